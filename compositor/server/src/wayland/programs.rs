//! xdg-shell. Each toplevel is a leaf of the window tree, which the shell shows as a page.

use std::time::Duration;

use quire_protocols::{CHUNK, wire_text};
use quire_windows::WindowId;
use smithay::backend::renderer::utils::with_renderer_surface_state;
use smithay::desktop::{PopupKind, PopupManager, find_popup_root_surface, get_popup_toplevel_coords};
use smithay::desktop::utils::{send_frames_surface_tree, with_surfaces_surface_tree};
use smithay::output::Output;
use smithay::reexports::wayland_protocols::ext::session_lock::v1::server::ext_session_lock_surface_v1::ExtSessionLockSurfaceV1;
use smithay::reexports::wayland_protocols::xdg::decoration::zv1::server::zxdg_toplevel_decoration_v1::Mode;
use smithay::reexports::wayland_protocols::xdg::shell::server::xdg_toplevel::State as Status;
use smithay::utils::{Logical, Rectangle, SERIAL_COUNTER, Serial, Size};
use smithay::wayland::compositor::{get_parent, with_states};
use smithay::wayland::shell::xdg::decoration::XdgDecorationHandler;
use smithay::wayland::shell::xdg::{
    PopupSurface, PositionerState, ToplevelSurface, XdgShellHandler, XdgShellState, XdgToplevelSurfaceData,
};
use wayland_server::Resource;
use wayland_server::protocol::wl_seat::WlSeat;
use wayland_server::protocol::wl_surface::WlSurface;

use super::surfaces::send_scale;
use crate::clients::Peer;
use crate::state::State;

/// Clients may draw this often, whatever the back end.
const FRAME_INTERVAL: Duration = Duration::from_millis(16);

struct Program {
    handle: u32,
    leaf: WindowId,
    toplevel: ToplevelSurface,
    pid: i32,
    is_mapped: bool,
}

impl Program {
    fn title(&self) -> String {
        with_states(self.toplevel.wl_surface(), |data| {
            let role = data.data_map.get::<XdgToplevelSurfaceData>()?.lock().ok()?;
            role.title.clone().or(role.app_id.clone())
        })
        .unwrap_or_default()
    }
}

#[derive(Default)]
pub struct Programs {
    all: Vec<Program>,
    pub(super) lock_surfaces: Vec<(WindowId, WlSurface, ExtSessionLockSurfaceV1)>,
    popups: PopupManager,
    first_size: Option<Size<i32, Logical>>,
    last_handle: u32,
    is_frame_due: bool,
}

impl Programs {
    /// The main surface that a leaf shows.
    pub fn surface(&self, leaf: WindowId) -> Option<&WlSurface> {
        self.leaves().find(|(other, _)| *other == leaf).map(|(_, surface)| surface)
    }

    pub fn title(&self, leaf: WindowId) -> Option<String> {
        self.by_leaf(leaf).map(Program::title)
    }

    pub fn leaf(&self, handle: u32) -> Option<WindowId> {
        self.by_handle(handle).map(|program| program.leaf)
    }

    pub fn close(&self, handle: u32) {
        self.by_handle(handle).inspect(|program| program.toplevel.send_close());
    }

    /// A name for one more page.
    pub fn new_handle(&mut self) -> u32 {
        self.last_handle = self.last_handle.wrapping_add(1);
        self.last_handle
    }

    pub fn set_first_size(&mut self, width: i32, height: i32) {
        self.first_size = Some((width.max(1), height.max(1)).into());
    }

    pub fn resize(&self, leaf: WindowId, width: i32, height: i32) {
        for (.., lock_surface) in self.lock_surfaces.iter().filter(|(other, ..)| *other == leaf) {
            lock_surface.configure(
                SERIAL_COUNTER.next_serial().into(),
                width as u32,
                height as u32,
            );
        }
        if let Some(program) = self.by_leaf(leaf) {
            program.toplevel.with_pending_state(|state| {
                state.size = Some((width.max(1), height.max(1)).into())
            });
            program.toplevel.send_pending_configure();
        }
    }

    pub fn rescale(&self, output: &Output) {
        for (tree, _) in self.leaves().flat_map(|(_, main)| super::parts(main)) {
            with_surfaces_surface_tree(&tree, |surface, data| send_scale(output, surface, data));
        }
    }

    fn leaves(&self) -> impl Iterator<Item = (WindowId, &WlSurface)> {
        let programs = self.all.iter().map(|program| (program.leaf, program.toplevel.wl_surface()));
        programs.chain(self.lock_surfaces.iter().map(|(leaf, surface, _)| (*leaf, surface)))
    }

    fn by_leaf(&self, leaf: WindowId) -> Option<&Program> {
        self.all.iter().find(|program| program.leaf == leaf)
    }

    fn by_handle(&self, handle: u32) -> Option<&Program> {
        self.all.iter().find(|program| program.handle == handle)
    }

    fn index_of(&self, surface: &WlSurface) -> Option<usize> {
        self.all.iter().position(|program| program.toplevel.wl_surface() == surface)
    }
}

impl State {
    pub fn announce_programs(&self) {
        (0..self.programs.all.len()).for_each(|index| self.announce(index));
    }

    /// Gives the keyboard to the program on screen, if there is one.
    pub fn focus_program(&mut self) {
        let focus = self.programs_on_screen().last().cloned();
        if let Some(keyboard) =
            self.globals.seat.get_keyboard().filter(|keyboard| keyboard.current_focus() != focus)
        {
            keyboard.set_focus(self, focus, SERIAL_COUNTER.next_serial());
        }
    }

    /// Soon lets the programs on screen draw again. Hidden ones are left waiting.
    pub fn schedule_program_frames(&mut self) {
        if self.programs_on_screen().next().is_none()
            || std::mem::replace(&mut self.programs.is_frame_due, true)
        {
            return;
        }
        self.after(FRAME_INTERVAL, |state| {
            state.programs.is_frame_due = false;
            let (output, now) =
                (&state.globals.output, Duration::from_millis(crate::input::now().into()));
            for (tree, _) in state.programs_on_screen().flat_map(super::parts) {
                send_frames_surface_tree(&tree, output, now, None, |_, _| Some(output.clone()));
            }
        });
    }

    pub(super) fn surface_committed(&mut self, surface: &WlSurface) {
        self.programs.popups.commit(surface);
        let mut root = std::iter::successors(Some(surface.clone()), get_parent)
            .last()
            .unwrap_or(surface.clone());
        if let Some(kind @ PopupKind::Xdg(popup)) = &self.programs.popups.find_popup(&root) {
            if !popup.is_initial_configure_sent() {
                // Only a second configure can be refused.
                let _ = popup.send_configure();
            }
            root = find_popup_root_surface(kind).unwrap_or(root);
        }
        if self.programs_on_screen().any(|main| *main == root) {
            self.screen.invalidate();
        }
        let Some(index) = self.programs.index_of(&root) else { return };
        let program = &mut self.programs.all[index];
        if !program.toplevel.is_initial_configure_sent() {
            program.toplevel.send_configure();
        }

        let has_buffer =
            with_renderer_surface_state(&root, |state| state.buffer().is_some()).unwrap_or(false);
        match (std::mem::replace(&mut program.is_mapped, has_buffer), has_buffer) {
            (false, true) => {
                self.globals.output.enter(&root);
                self.announce(index);
            }
            (true, false) => self.withdraw(index),
            _ => {}
        }
    }

    fn programs_on_screen(&self) -> impl Iterator<Item = &WlSurface> {
        self.programs
            .leaves()
            .filter(|(leaf, _)| self.tree.is_on_screen(*leaf))
            .map(|(_, surface)| surface)
    }

    fn announce(&self, index: usize) {
        let program = &self.programs.all[index];
        for notebook in self.documents.notebook.iter().filter(|_| program.is_mapped) {
            notebook.program(program.handle, wire_text(&program.title(), CHUNK), program.pid);
        }
    }

    fn withdraw(&mut self, index: usize) {
        self.control.note_activity();
        self.documents
            .notebook
            .iter()
            .for_each(|notebook| notebook.program_gone(self.programs.all[index].handle));
    }

    /// Keeps a popup within its page.
    fn place_popup(&self, popup: &PopupSurface, positioner: PositionerState) {
        let kind = PopupKind::Xdg(popup.clone());
        let program =
            find_popup_root_surface(&kind).ok().and_then(|root| self.programs.index_of(&root));
        let page = program
            .and_then(|index| self.programs.all[index].toplevel.current_state().size)
            .unwrap_or_default();
        let room = Rectangle::new(
            smithay::utils::Point::default() - get_popup_toplevel_coords(&kind),
            page,
        );
        popup.with_pending_state(|state| {
            (state.geometry, state.positioner) =
                (positioner.get_unconstrained_geometry(room), positioner)
        });
    }
}

impl XdgShellHandler for State {
    fn xdg_shell_state(&mut self) -> &mut XdgShellState {
        &mut self.globals.xdg_shell
    }

    fn new_toplevel(&mut self, toplevel: ToplevelSurface) {
        let Some(client) = toplevel.wl_surface().client() else { return };
        let &Peer { owner, pid, .. } = Peer::of(&client);
        toplevel.with_pending_state(|state| {
            (state.size, state.decoration_mode) =
                (self.programs.first_size, Some(Mode::ServerSide));
            [Status::Maximized, Status::Activated]
                .into_iter()
                .for_each(|status| _ = state.states.set(status));
        });
        let (handle, leaf) = (self.programs.new_handle(), self.tree.create_surface(owner));

        self.programs.all.push(Program { handle, leaf, toplevel, pid, is_mapped: false });
    }

    fn title_changed(&mut self, toplevel: ToplevelSurface) {
        self.programs.index_of(toplevel.wl_surface()).inspect(|index| self.announce(*index));
    }

    fn toplevel_destroyed(&mut self, toplevel: ToplevelSurface) {
        if let Some(index) = self.programs.index_of(toplevel.wl_surface()) {
            self.withdraw(index);
            self.tree.destroy(self.programs.all.remove(index).leaf);
        }
    }

    fn new_popup(&mut self, popup: PopupSurface, positioner: PositionerState) {
        self.place_popup(&popup, positioner);
        // It fails only if the popup is already dead.
        let _ = self.programs.popups.track_popup(popup.into());
    }

    fn reposition_request(&mut self, popup: PopupSurface, positioner: PositionerState, token: u32) {
        self.place_popup(&popup, positioner);
        popup.send_repositioned(token);
    }

    fn popup_destroyed(&mut self, _: PopupSurface) {
        self.programs.popups.cleanup();
        self.screen.invalidate();
    }

    /// A popup already lies in front of its program, which has all input on its page.
    fn grab(&mut self, _: PopupSurface, _: WlSeat, _: Serial) {}
}

/// A page has the notebook's title bar, whatever the client would prefer.
impl XdgDecorationHandler for State {
    fn new_decoration(&mut self, _: ToplevelSurface) {}

    fn request_mode(&mut self, toplevel: ToplevelSurface, _: Mode) {
        self.unset_mode(toplevel);
    }

    fn unset_mode(&mut self, toplevel: ToplevelSurface) {
        if toplevel.is_initial_configure_sent() {
            toplevel.send_configure();
        }
    }
}

smithay::delegate_xdg_shell!(State);
smithay::delegate_xdg_decoration!(State);
