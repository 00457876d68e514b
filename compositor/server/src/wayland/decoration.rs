//! xdg-decoration, and KDE's older protocol, which is the one that GTK speaks.
//!
//! A page has the notebook's title bar, whatever its client would prefer.

use smithay::reexports::wayland_protocols::xdg::decoration::zv1::server::zxdg_toplevel_decoration_v1::Mode;
use smithay::reexports::wayland_protocols_misc::server_decoration::server::org_kde_kwin_server_decoration_manager::Mode as DefaultMode;
use smithay::wayland::shell::kde::decoration::{KdeDecorationHandler, KdeDecorationState};
use smithay::wayland::shell::xdg::ToplevelSurface;
use smithay::wayland::shell::xdg::decoration::{XdgDecorationHandler, XdgDecorationState};
use wayland_server::DisplayHandle;

use crate::state::State;

pub(super) fn advertise(display: &DisplayHandle) -> KdeDecorationState {
    XdgDecorationState::new::<State>(display);
    KdeDecorationState::new::<State>(display, DefaultMode::Server)
}

impl XdgDecorationHandler for State {
    fn new_decoration(&mut self, toplevel: ToplevelSurface) {
        self.unset_mode(toplevel);
    }

    fn request_mode(&mut self, toplevel: ToplevelSurface, _: Mode) {
        self.unset_mode(toplevel);
    }

    fn unset_mode(&mut self, toplevel: ToplevelSurface) {
        if let Some(window) = self.programs.window_mut(toplevel.wl_surface()) {
            window.is_owed_configure = true;
        }
    }
}

impl KdeDecorationHandler for State {
    fn kde_decoration_state(&self) -> &KdeDecorationState {
        &self.globals.decoration
    }
}

smithay::delegate_xdg_decoration!(State);
smithay::delegate_kde_decoration!(State);
