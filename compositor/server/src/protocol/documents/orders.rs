//! `quire_notebook_v1` and `quire_process_v1`: the shell's orders.

use std::time::Instant;

use quire_protocols::server::quire_document_v1::Event;
use quire_protocols::server::quire_notebook_v1::{self, QuireNotebookV1};
use quire_protocols::server::quire_process_v1::{self, QuireProcessV1};
use quire_protocols::wire_text;
use quire_windows::Owner;
use wayland_server::backend::ClientId;
use wayland_server::{Client, DataInit, Dispatch, DisplayHandle, GlobalDispatch, New};

use super::Process;
use crate::clients::{Peer, Role};
use crate::protocol::window_id;
use crate::state::State;

impl GlobalDispatch<QuireNotebookV1, ()> for State {
    fn can_view(client: Client, _: &()) -> bool {
        Peer::of(&client).role == Role::Shell
    }

    fn bind(
        state: &mut Self,
        _: &DisplayHandle,
        _: &Client,
        new: New<QuireNotebookV1>,
        _: &(),
        init: &mut DataInit<Self>,
    ) {
        state.documents.notebook = Some(init.init(new, ()));
        state.announce_programs();
        state.announce_pages();
        if state.shell.is_quitting() {
            state.documents.ask_shell_to_quit();
        }
    }
}

impl Dispatch<QuireNotebookV1, ()> for State {
    fn request(
        state: &mut Self,
        client: &Client,
        _: &QuireNotebookV1,
        request: quire_notebook_v1::Request,
        _: &(),
        _: &DisplayHandle,
        init: &mut DataInit<Self>,
    ) {
        use quire_notebook_v1::Request;
        let shell = Peer::of(client).owner;
        state.control.note_activity();
        match request {
            Request::SetRoot { window } => state.windows.queue(shell, move |state| {
                state.shell.came_up();
                state.session_came_up();
                state.tree.insert(
                    window_id(&window),
                    state.lock.notebook,
                    quire_windows::Place::Front,
                )
            }),
            Request::Activate { process, connection, pid, id, app, directory, device } => {
                let admitted = state.clients.admit(
                    connection.into(),
                    Role::Document(wire_text(&id, 255)),
                    pid,
                );
                // If that failed, the process finds its connection closed and exits.
                let owner = admitted.map(|client| Peer::of(&client).owner).unwrap_or_default();
                let (handle, waiting) = (
                    init.init(process, owner),
                    vec![Event::Activate { id: id.clone(), app, directory, device }],
                );
                let process = Process {
                    handle,
                    id,
                    pid,
                    document: None,
                    waiting,
                    host: None,
                    body: None,
                    is_ending: false,
                    last_order: Instant::now(),
                };
                state.documents.processes.insert(owner, process);
            }
            Request::ShowTurn { window, forward } => state.windows.queue(shell, move |state| {
                state.show_turn(window_id(&window), forward != 0);
                Ok(())
            }),
            Request::SetProgramSize { width, height } => {
                state.documents.page = (width.into(), height.into());
                state.programs.set_first_size(width, height)
            }
            Request::ShowProgram { handle, host } => state.windows.queue(shell, move |state| {
                state.tree.unfocus();
                state
                    .programs
                    .leaf(handle)
                    .or(state.pages.window(handle))
                    .map(|leaf| state.embed(leaf, window_id(&host)));
                // A page that cannot be shown is its program's fault, and must not end the shell.
                Ok(())
            }),
            Request::AttachFile { file } => state.messages.attachment = Some(file),
            Request::DisconnectProgram { handle } => state.programs.disconnect(handle),
            Request::CloseProgram { handle } => {
                state.programs.close(handle);
                state.ask_page_to_close(handle);
            }
            _ => {}
        }
    }
}

impl Dispatch<QuireProcessV1, Owner> for State {
    fn request(
        state: &mut Self,
        _: &Client,
        _: &QuireProcessV1,
        request: quire_process_v1::Request,
        &owner: &Owner,
        _: &DisplayHandle,
        _: &mut DataInit<Self>,
    ) {
        use quire_process_v1::Request;
        state.control.note_activity();
        match request {
            Request::Open { host } => state.open_document(owner, window_id(&host)),
            Request::TakePicture => _ = state.send_picture(owner),
            Request::Close => state.close_document(owner),
            Request::Terminate => {
                state.terminate_document(owner);
                state.documents.strokes.note_orderly_end(owner);
            }
            _ => {}
        }
    }

    fn destroyed(state: &mut Self, _: ClientId, _: &QuireProcessV1, &owner: &Owner) {
        state.terminate_document(owner);
        state.documents.processes.remove(&owner);
        state.documents.strokes.withdraw(owner);
    }
}
