//! The processes of documents, and `quire_document_v1`.

mod orders;

use std::collections::HashMap;
use std::os::fd::AsFd;
use std::time::Instant;

use quire_protocols::server::quire_document_v1::{self, Event, QuireDocumentV1};
use quire_protocols::server::quire_notebook_v1::QuireNotebookV1;
use quire_protocols::server::quire_process_v1::QuireProcessV1;
use quire_protocols::{CHUNK, sealed_file, wire_text};
use quire_windows::{Owner, StrokeId, WindowId};
use wayland_server::{Client, DataInit, Dispatch, DisplayHandle, GlobalDispatch, New, Resource};

use super::kept_strokes::KeptStrokes;
use super::window_id;
use crate::clients::{Peer, Role};
use crate::state::State;

const LARGEST_PICTURE: usize = 16 << 20;

struct Process {
    handle: QuireProcessV1,
    id: String,
    pid: i32,
    document: Option<QuireDocumentV1>,
    /// Events for a process that has not bound its global yet.
    waiting: Vec<Event<'static>>,
    host: Option<WindowId>,
    /// The window that is the document itself, without its bars.
    body: Option<WindowId>,
    is_ending: bool,
    last_order: Instant,
}

impl Process {
    fn tell(&mut self, event: Event<'static>) {
        self.last_order = Instant::now();
        match &self.document {
            // It fails only if the process has gone.
            Some(document) => _ = document.send_event(event),
            None => self.waiting.push(event),
        }
    }
}

#[derive(Default)]
pub struct Documents {
    pub notebook: Option<QuireNotebookV1>,
    processes: HashMap<Owner, Process>,
    /// The width and height of the notebook's page.
    page: (i64, i64),
    pub(super) strokes: KeptStrokes,
}

impl Documents {
    pub fn shell(&self) -> Option<Owner> {
        Some(Peer::of(&self.notebook.as_ref()?.client()?).owner)
    }

    pub fn report_slowness(&self, owner: Owner) {
        self.processes.get(&owner).inspect(|process| process.handle.slow());
    }

    /// The window that a document is open in.
    pub(super) fn host_of(&self, owner: Owner) -> Option<WindowId> {
        self.processes.get(&owner)?.host
    }

    /// Tells the shell why a document is being ended. No picture of it is taken, which might cost
    /// the shell as much.
    pub(super) fn report_refusal(&mut self, owner: Owner, reason: &str) {
        if let Some(process) = self.processes.get_mut(&owner) {
            process.host = None;
            process.handle.failed(wire_text(reason, CHUNK));
        }
    }

    pub fn report_departure(&self, owner: Owner, error: Option<&str>) {
        if let Some(process) = self.processes.get(&owner) {
            error.inspect(|error| process.handle.failed(wire_text(error, CHUNK)));
            process.handle.disconnected();
        }
    }

    pub fn ask_shell_to_quit(&self) {
        self.notebook.iter().for_each(QuireNotebookV1::quit);
    }

    pub fn send_notice(&self, text: &str) {
        self.notebook.iter().for_each(|notebook| notebook.notice(wire_text(text, CHUNK)));
    }

    /// The processes that are starting or ending, and since when.
    pub fn in_transition(&self) -> impl Iterator<Item = (i32, Instant)> {
        let is_steady = |process: &Process| {
            !process.is_ending && process.document.as_ref().is_some_and(Resource::is_alive)
        };
        self.processes
            .values()
            .filter(move |process| !is_steady(process))
            .map(|process| (process.pid, process.last_order))
    }
}

impl State {
    pub(super) fn send_picture(&self, owner: Owner) -> Option<()> {
        let process = self.documents.processes.get(&owner)?;
        let guests = self.tree.get(process.host?)?.children().iter().copied();
        let mut candidates = process.body.into_iter().chain(guests);
        let id = candidates.find(|id| self.tree.owner_of(*id) == Some(owner))?;
        let size = self.tree.get(id)?.bounds().size;
        let list = self.tree.record(id, LARGEST_PICTURE).filter(|_| size.x > 0 && size.y > 0)?;
        process.handle.picture(
            sealed_file(&list.encode()).ok()?.as_fd(),
            size.x as i32,
            size.y as i32,
        );
        Some(())
    }

    /// That of a host, or of a page if the host is not on screen yet.
    fn size_in(&self, host: Option<WindowId>) -> (i64, i64) {
        let size = host
            .filter(|host| self.tree.is_on_screen(*host))
            .map(|host| self.tree.screen_bounds(host).size);
        size.map_or(self.documents.page, |size| (size.x, size.y))
    }

    fn open_document(&mut self, owner: Owner, host: WindowId) {
        self.close_document(owner);
        let (size, scale) = (self.size_in(Some(host)), self.screen.mode().scale);
        let Some(process) = self.documents.processes.get_mut(&owner) else { return };
        process.host = Some(host);
        process.tell(Event::Open { token: self.windows.offer(host) });
        let still = self.screen.stills.take(&process.id);
        if let Some(still) = still.filter(|still| still.suits(&self.tree, size, scale)) {
            self.tree.set_still(host, Some(still));
            process.handle.still();
        }
    }

    fn close_document(&mut self, owner: Owner) {
        self.send_picture(owner);
        let Some(process) = self.documents.processes.get_mut(&owner) else { return };
        let (id, Some(host)) = (process.id.clone(), process.host.take()) else { return };
        self.tree.set_still(host, None);
        let mut guests = self.tree.get(host).into_iter().flat_map(|host| host.children());
        if guests.any(|guest| self.tree.owner_of(*guest) == Some(owner))
            && self.size_in(Some(host)) == self.documents.page
        {
            self.take_still(&id, host);
        }
        self.release_contacts(owner);
        self.documents.processes.entry(owner).and_modify(|process| process.tell(Event::Close));
    }

    fn terminate_document(&mut self, owner: Owner) {
        self.close_document(owner);
        if let Some(process) =
            self.documents.processes.get_mut(&owner).filter(|process| !process.is_ending)
        {
            process.is_ending = true;
            process.tell(Event::Terminate);
        }
    }
}

impl GlobalDispatch<QuireDocumentV1, ()> for State {
    fn can_view(client: Client, _: &()) -> bool {
        matches!(Peer::of(&client).role, Role::Document(_))
    }

    fn bind(
        state: &mut Self,
        _: &DisplayHandle,
        client: &Client,
        new: New<QuireDocumentV1>,
        _: &(),
        init: &mut DataInit<Self>,
    ) {
        let owner = Peer::of(client).owner;
        let document = init.init(new, owner);
        let (width, height) = state.size_in(state.documents.host_of(owner));
        let Some(process) = state.documents.processes.get_mut(&owner) else {
            return document.terminate();
        };
        document.expect_size(width as i32, height as i32);
        process.document = Some(document);
        std::mem::take(&mut process.waiting).into_iter().for_each(|event| process.tell(event));
        state.control.note_activity();
    }
}

impl Dispatch<QuireDocumentV1, Owner> for State {
    fn request(
        state: &mut Self,
        client: &Client,
        _: &QuireDocumentV1,
        request: quire_document_v1::Request,
        owner: &Owner,
        _: &DisplayHandle,
        _: &mut DataInit<Self>,
    ) {
        use quire_document_v1::Request;
        match (request, state.documents.processes.get_mut(owner)) {
            (Request::Fail { reason }, Some(process)) => {
                process.handle.failed(wire_text(&reason, CHUNK))
            }
            (Request::SetBody { window }, Some(process)) => process.body = Some(window_id(&window)),
            (Request::KeepStrokes, Some(_)) => {
                if let Role::Document(id) = &Peer::of(client).role {
                    state.documents.strokes.enrol(*owner, id);
                }
            }
            (Request::StrokeStored { id_hi, id_lo }, _) => {
                if let Role::Document(id) = &Peer::of(client).role {
                    let stroke = StrokeId(u64::from(id_hi) << 32 | u64::from(id_lo));
                    state.documents.strokes.confirm(id, stroke);
                }
            }
            _ => {}
        }
    }
}
