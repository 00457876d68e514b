//! Menus and tooltips.
//!
//! smithay's popup grabs know of no pen, so a grab here is only a mark on the popup, which hit
//! testing and the keyboard's focus take into account.

use smithay::wayland::compositor::with_states;
use smithay::wayland::shell::xdg::{PopupSurface, PositionerState, XdgPopupSurfaceData};
use wayland_server::protocol::wl_surface::WlSurface;

use super::{Area, Programs, Spot, geometry_of};
use crate::wayland::objects::is_same_client;
use crate::wayland::surfaces::has_buffer;

struct Popup {
    popup: PopupSurface,
    is_grabbing: bool,
    /// It has been committed, and so may be configured.
    is_ready: bool,
    /// Of a request to move that has not been answered yet.
    token: Option<u32>,
}

/// Those that have not been dismissed, each after its parent.
#[derive(Default)]
pub struct Popups(Vec<Popup>);

impl Popups {
    pub fn add(&mut self, popup: PopupSurface) {
        self.0.push(Popup { popup, is_grabbing: false, is_ready: false, token: None });
    }

    pub fn reposition(&mut self, popup: &PopupSurface, positioner: PositionerState, token: u32) {
        if let Some(known) = self.find(popup.wl_surface()) {
            known.token = Some(token);
            popup.with_pending_state(|state| state.positioner = positioner);
        }
    }

    pub fn grab(&mut self, popup: &PopupSurface, is_allowed: bool) {
        let surface = popup.wl_surface();
        if !is_allowed {
            return self.dismiss(|other| other.popup == *popup);
        }
        self.dismiss(|other| {
            other.is_grabbing && !is_same_client(other.popup.wl_surface(), surface)
        });
        self.find(surface).into_iter().for_each(|popup| popup.is_grabbing = true);
    }

    pub(super) fn committed(&mut self, surface: &WlSurface) {
        self.find(surface).into_iter().for_each(|popup| popup.is_ready = true);
    }

    /// The foremost open menu.
    pub(super) fn grabber(&self) -> Option<&WlSurface> {
        let menus = self.0.iter().filter(|popup| popup.is_grabbing && popup.popup.alive());
        menus.map(|popup| popup.popup.wl_surface()).rfind(|surface| has_buffer(surface))
    }

    /// The surface that a popup's ancestors are all popups of, or else `surface` itself.
    pub(super) fn base_of(&self, surface: &WlSurface) -> WlSurface {
        self.0.iter().rev().fold(surface.clone(), |surface, Popup { popup, .. }| {
            popup.get_parent_surface().filter(|_| *popup.wl_surface() == surface).unwrap_or(surface)
        })
    }

    pub(super) fn dismiss_grab(&mut self) {
        self.dismiss(|popup| popup.is_grabbing);
    }

    /// Configures them within `screen`, and has each shown at its origin. A menu ends when its
    /// parent leaves the screen; any other popup waits for it to return.
    pub(super) fn arrange(
        &mut self,
        screen: Area,
        programs: &mut Programs,
        show: impl Fn(&mut Programs, WlSurface, Spot),
    ) {
        self.0.retain(|popup| popup.popup.alive());
        let mut orphans = Vec::new();
        for popup in self.0.iter_mut().filter(|popup| popup.is_ready) {
            let parent = popup.popup.get_parent_surface();
            let corner = parent
                .and_then(|parent| Some(programs.origin_of(&parent)? + geometry_of(&parent).loc));
            popup.configure(corner.map(|corner| Area::new(screen.loc - corner, screen.size)));
            let surface = popup.popup.wl_surface().clone();
            match corner {
                Some(corner) => show(
                    programs,
                    surface.clone(),
                    corner + popup.place() - geometry_of(&surface).loc,
                ),
                None => orphans.push(surface),
            }
        }
        self.dismiss(|popup| popup.is_grabbing && orphans.contains(popup.popup.wl_surface()));
    }

    fn find(&mut self, surface: &WlSurface) -> Option<&mut Popup> {
        self.0.iter_mut().rfind(|popup| popup.popup.wl_surface() == surface)
    }

    /// Their descendants go too, and first.
    fn dismiss(&mut self, is_chosen: impl Fn(&Popup) -> bool) {
        let mut gone: Vec<PopupSurface> = Vec::new();
        self.0.retain(|popup| {
            let is_child_of = |other: &PopupSurface| {
                popup.popup.get_parent_surface().as_ref() == Some(other.wl_surface())
            };
            let goes = is_chosen(popup) || gone.iter().any(is_child_of);
            gone.extend(goes.then(|| popup.popup.clone()));
            !goes
        });
        gone.iter().rev().for_each(PopupSurface::send_popup_done);
    }
}

impl Popup {
    /// `room` is measured from the parent's corner.
    fn configure(&mut self, room: Option<Area>) {
        let (popup, token) = (&self.popup, self.token.take());
        let is_due = token.is_some() || !popup.is_initial_configure_sent();
        popup.with_pending_state(|state| match room {
            Some(room) if is_due || state.positioner.reactive => {
                state.geometry = state.positioner.get_unconstrained_geometry(room)
            }
            None if is_due => state.geometry = state.positioner.get_geometry(),
            _ => {}
        });
        match token {
            Some(token) => _ = popup.send_repositioned(token),
            // It is refused only for a popup that must stay as it is.
            None => _ = popup.send_pending_configure(),
        }
    }

    /// From the parent's corner, as the client has last acknowledged it, if it has.
    fn place(&self) -> Spot {
        let place = with_states(self.popup.wl_surface(), |data| {
            let role = data.data_map.get::<XdgPopupSurfaceData>()?.lock().ok()?;
            role.current_serial.map(|_| role.current.geometry.loc)
        });
        place.unwrap_or_else(|| self.popup.with_pending_state(|state| state.geometry.loc))
    }
}
