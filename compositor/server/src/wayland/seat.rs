//! The seat: what can have the keyboard, and the pointer's protocols.

use std::borrow::Cow;

use smithay::backend::input::KeyState;
use smithay::input::keyboard::{KeyboardTarget, KeysymHandle, LedState, ModifiersState};
use smithay::input::pointer::{CursorImageStatus, PointerHandle};
use smithay::input::{Seat, SeatHandler, SeatState};
use smithay::utils::{IsAlive, Serial};
use smithay::wayland::pointer_constraints::PointerConstraintsHandler;
use smithay::wayland::seat::WaylandFocus;
use smithay::wayland::tablet_manager::TabletSeatHandler;
use wayland_server::backend::ObjectId;
use wayland_server::protocol::wl_keyboard::WlKeyboard;
use wayland_server::protocol::wl_surface::WlSurface;
use wayland_server::{Client, Resource};

use super::Position;
use crate::state::State;

/// What has the keyboard, and with it the clipboard.
#[derive(Clone, Debug, PartialEq)]
pub enum Focus {
    Surface(WlSurface),
    /// The owner of the target window, and that window. Its keys come through the router instead.
    Windows(Client, ObjectId),
}

impl Focus {
    pub fn surface(&self) -> Option<&WlSurface> {
        match self {
            Self::Surface(surface) => Some(surface),
            Self::Windows(..) => None,
        }
    }

    pub fn client(&self) -> Option<Client> {
        match self {
            Self::Surface(surface) => surface.client(),
            Self::Windows(client, _) => Some(client.clone()),
        }
    }
}

impl IsAlive for Focus {
    fn alive(&self) -> bool {
        self.surface().is_none_or(IsAlive::alive)
    }
}

impl WaylandFocus for Focus {
    fn wl_surface(&self) -> Option<Cow<'_, WlSurface>> {
        self.surface().map(Cow::Borrowed)
    }

    fn same_client_as(&self, object: &ObjectId) -> bool {
        match self {
            Self::Surface(surface) => surface.same_client_as(object),
            // smithay would want a surface for a new keyboard to enter.
            Self::Windows(..) if object.interface().name == WlKeyboard::interface().name => false,
            Self::Windows(_, window) => window.same_client_as(object),
        }
    }
}

impl KeyboardTarget<State> for Focus {
    fn enter(
        &self,
        seat: &Seat<State>,
        state: &mut State,
        keys: Vec<KeysymHandle>,
        serial: Serial,
    ) {
        if let Self::Surface(surface) = self {
            KeyboardTarget::enter(surface, seat, state, keys, serial);
        }
    }

    fn leave(&self, seat: &Seat<State>, state: &mut State, serial: Serial) {
        self.surface().inspect(|surface| KeyboardTarget::leave(*surface, seat, state, serial));
    }

    fn key(
        &self,
        seat: &Seat<State>,
        state: &mut State,
        key: KeysymHandle,
        key_state: KeyState,
        serial: Serial,
        time: u32,
    ) {
        if let Self::Surface(surface) = self
            && !state.give_key_to_input_method(key.raw_code(), key_state, serial, time)
        {
            surface.key(seat, state, key, key_state, serial, time);
        }
    }

    fn modifiers(
        &self,
        seat: &Seat<State>,
        state: &mut State,
        held: ModifiersState,
        serial: Serial,
    ) {
        state.globals.input_method.send_modifiers(held, serial);
        self.surface().inspect(|surface| surface.modifiers(seat, state, held, serial));
    }
}

impl SeatHandler for State {
    type KeyboardFocus = Focus;
    type PointerFocus = WlSurface;
    type TouchFocus = WlSurface;

    fn seat_state(&mut self) -> &mut SeatState<Self> {
        &mut self.globals.seats
    }

    fn led_state_changed(&mut self, _: &Seat<Self>, lights: LedState) {
        self.screen.backend.console().inspect(|console| console.set_keyboard_lights(lights));
    }

    fn cursor_image(&mut self, _: &Seat<Self>, image: CursorImageStatus) {
        self.input.surfaces.cursor = Some(image);
    }
}

impl PointerConstraintsHandler for State {
    /// Constraints are looked up at every turn of the loop.
    fn new_constraint(&mut self, _: &WlSurface, _: &PointerHandle<Self>) {}

    fn cursor_position_hint(&mut self, surface: &WlSurface, _: &PointerHandle<Self>, at: Position) {
        self.move_locked_mouse(surface, at);
    }
}

/// A hovering pen is always a dot.
impl TabletSeatHandler for State {}

smithay::delegate_seat!(State);
smithay::delegate_cursor_shape!(State);
smithay::delegate_pointer_constraints!(State);
smithay::delegate_pointer_gestures!(State);
smithay::delegate_relative_pointer!(State);
