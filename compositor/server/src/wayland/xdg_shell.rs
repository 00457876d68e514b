//! xdg-shell, and xdg-foreign, by which a dialog may belong to another client's window.

use smithay::reexports::wayland_protocols::xdg::shell::server::xdg_toplevel::{
    ResizeEdge, WmCapabilities,
};
use smithay::utils::Serial;
use smithay::wayland::shell::xdg::{
    PopupSurface, PositionerState, ToplevelSurface, XdgShellHandler, XdgShellState,
};
use smithay::wayland::xdg_foreign::{XdgForeignHandler, XdgForeignState};
use wayland_server::protocol::wl_output::WlOutput;
use wayland_server::protocol::wl_seat::WlSeat;
use wayland_server::{DisplayHandle, Resource};

use super::programs::{Kind, Wishes};
use crate::clients::Peer;
use crate::state::State;

pub(super) fn advertise(display: &DisplayHandle) -> XdgShellState {
    XdgShellState::new_with_capabilities::<State>(display, [WmCapabilities::Fullscreen])
}

impl State {
    fn note_wish(&mut self, toplevel: &ToplevelSurface, edit: impl FnOnce(&mut Wishes)) {
        if let Some(window) = self.programs.window_mut(toplevel.wl_surface()) {
            edit(&mut window.wishes);
            window.is_owed_configure = true;
        }
    }
}

impl XdgShellHandler for State {
    fn xdg_shell_state(&mut self) -> &mut XdgShellState {
        &mut self.globals.xdg_shell
    }

    fn new_toplevel(&mut self, toplevel: ToplevelSurface) {
        if let Some(client) = toplevel.wl_surface().client() {
            let &Peer { owner, pid, .. } = Peer::of(&client);
            self.add_window(Kind::Xdg(toplevel), owner, pid);
        }
    }

    fn toplevel_destroyed(&mut self, toplevel: ToplevelSurface) {
        self.take_pointer_from(toplevel.wl_surface());
        self.remove_windows(|kind| matches!(kind, Kind::Xdg(other) if *other == toplevel));
    }

    fn maximize_request(&mut self, toplevel: ToplevelSurface) {
        self.note_wish(&toplevel, |wishes| wishes.is_maximized = true);
    }

    fn unmaximize_request(&mut self, toplevel: ToplevelSurface) {
        self.note_wish(&toplevel, |wishes| wishes.is_maximized = false);
    }

    fn fullscreen_request(&mut self, toplevel: ToplevelSurface, _: Option<WlOutput>) {
        self.note_wish(&toplevel, |wishes| wishes.is_fullscreen = true);
    }

    fn unfullscreen_request(&mut self, toplevel: ToplevelSurface) {
        self.note_wish(&toplevel, |wishes| wishes.is_fullscreen = false);
    }

    fn move_request(&mut self, toplevel: ToplevelSurface, seat: WlSeat, serial: Serial) {
        self.resize_request(toplevel, seat, serial, ResizeEdge::None);
    }

    fn resize_request(
        &mut self,
        toplevel: ToplevelSurface,
        _: WlSeat,
        serial: Serial,
        edges: ResizeEdge,
    ) {
        self.start_carrying(toplevel.wl_surface(), serial, edges);
    }

    fn new_popup(&mut self, popup: PopupSurface, _: PositionerState) {
        self.programs.popups.add(popup);
    }

    fn popup_destroyed(&mut self, popup: PopupSurface) {
        self.take_pointer_from(popup.wl_surface());
    }

    fn reposition_request(&mut self, popup: PopupSurface, positioner: PositionerState, token: u32) {
        self.programs.popups.reposition(&popup, positioner, token);
    }

    /// The serial is not checked, since toolkits give that of whichever device they last heard.
    fn grab(&mut self, popup: PopupSurface, _: WlSeat, _: Serial) {
        let is_in_use = popup.wl_surface().client().is_some_and(|client| self.is_in_use(&client));
        self.programs.popups.grab(&popup, is_in_use);
    }
}

impl XdgForeignHandler for State {
    fn xdg_foreign_state(&mut self) -> &mut XdgForeignState {
        &mut self.globals.foreign
    }
}

smithay::delegate_xdg_foreign!(State);
