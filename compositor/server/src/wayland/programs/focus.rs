//! Which client has the keyboard, and with it the clipboard and the input method.

use quire_windows::WindowId;
use smithay::utils::SERIAL_COUNTER;
use wayland_server::protocol::wl_surface::WlSurface;
use wayland_server::{Client, Resource};

use super::window::Window;
use super::{Area, Programs};
use crate::state::State;
use crate::wayland::seat::Focus;
use crate::wayland::surfaces::root_of;

impl State {
    /// The surface that gets the keys, if they go to an ordinary program and not to a window.
    pub fn focused_surface(&self) -> Option<WlSurface> {
        self.focus()?.surface().cloned()
    }

    /// Whether a launcher or the like has it, so that no window's keys apply.
    pub fn is_keyboard_in_panel(&self) -> bool {
        let Programs { panels, popups, .. } = &self.programs;
        self.focused_surface().is_some_and(|surface| panels.contains(&popups.base_of(&surface)))
    }

    /// Whether a surface is, or is in, the one that has the keyboard.
    pub fn has_keyboard(&self, surface: &WlSurface) -> bool {
        self.focused_surface() == Some(root_of(surface))
    }

    pub(in crate::wayland) fn keyboard_client(&self) -> Option<Client> {
        self.focus()?.client()
    }

    /// Whether a client has the keyboard, or was the last to be pressed.
    pub(in crate::wayland) fn is_in_use(&self, client: &Client) -> bool {
        [self.keyboard_client(), self.input.surfaces.last_pressed.clone()]
            .contains(&Some(client.clone()))
    }

    pub fn focus_program(&mut self) {
        let (wanted, before) = (self.wanted_focus(), self.focused_surface());
        if let Some(keyboard) =
            self.globals.seat.get_keyboard().filter(|keyboard| keyboard.current_focus() != wanted)
        {
            self.offer_selections(wanted.as_ref().and_then(Focus::client));
            keyboard.set_focus(self, wanted, SERIAL_COUNTER.next_serial());
            if self.focused_surface() != before {
                self.focus_text_inputs(self.focused_surface());
            }
        }
    }

    /// A contact has landed on a surface in a leaf, or on neither. A press beside a menu closes it.
    pub fn note_press(&mut self, leaf: Option<WindowId>, surface: Option<&WlSurface>) {
        self.input.surfaces.last_pressed = surface.and_then(Resource::client);
        let base = surface.map(|surface| self.programs.popups.base_of(&root_of(surface)));
        self.programs.panels.choose(base.as_ref());
        match &base {
            Some(base) => self.programs.raise(base),
            None => self.programs.popups.dismiss_grab(),
        }
        // A page shares the screen with a window that would otherwise keep the keys.
        if let Some(leaf) =
            leaf.filter(|leaf| !self.programs.is_canopy(*leaf) && self.tree.target().is_some())
        {
            self.tree.become_target(leaf);
        }
        self.focus_program();
    }

    pub(super) fn configure_windows(&mut self) {
        let active = self.focused_surface().map(|surface| self.programs.popups.base_of(&surface));
        let first_room = self.programs.first_size.map(Area::from_size);
        for index in 0..self.programs.windows.len() {
            let window = &self.programs.windows[index];
            // It is about to be shown, and should be drawn as it will be then.
            let is_new = !window.is_mapped || window.room.is_none();
            let is_active = is_new || window.surface() == active.as_ref();
            let is_hidden = !is_new && !self.is_leaf_shown(self.programs.host_of(window));
            self.programs.windows[index].configure(first_room, is_active, is_hidden);
        }
    }

    fn focus(&self) -> Option<Focus> {
        self.globals.seat.get_keyboard()?.current_focus()
    }

    fn wanted_focus(&self) -> Option<Focus> {
        let programs = &self.programs;
        if self.lock.is_locked() {
            return programs
                .lock_surfaces
                .last()
                .map(|(_, surface, _)| Focus::Surface(surface.clone()));
        }
        let above =
            programs.popups.grabber().or(programs.panels.keyboard_holder(!programs.are_free));
        let target = self.tree.target().filter(|_| above.is_none() && !programs.are_free);
        if let Some(window) = target.and_then(|target| self.windows.resource(target)) {
            return Some(Focus::Windows(window.client()?, window.id()));
        }
        let is_candidate = |window: &&Window| {
            let host = programs.host_of(window);
            window.is_mapped
                && !window.is_unmanaged()
                && target.map_or(self.is_leaf_shown(host), |leaf| leaf == host)
        };
        above
            .or_else(|| programs.windows.iter().rfind(is_candidate)?.surface())
            .cloned()
            .map(Focus::Surface)
    }
}
