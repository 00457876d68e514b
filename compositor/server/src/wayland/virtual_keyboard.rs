//! virtual-keyboard-v1. Its keys take the path of a real keyboard's, so they reach documents too.
//!
//! The seat has one layout: a virtual keyboard's stands in from its first key until another
//! keyboard is used.

use std::collections::HashSet;
use std::fs::File;
use std::os::unix::fs::FileExt;

use smithay::input::keyboard::{KeyboardTarget, ModifiersState, xkb};
use smithay::reexports::wayland_protocols_misc::zwp_virtual_keyboard_v1::server::{
    zwp_virtual_keyboard_manager_v1::{self as manager, ZwpVirtualKeyboardManagerV1},
    zwp_virtual_keyboard_v1::{Error, Request, ZwpVirtualKeyboardV1},
};
use smithay::utils::SERIAL_COUNTER;
use wayland_server::protocol::wl_keyboard::{KeyState, WlKeyboard};
use wayland_server::{DataInit, DisplayHandle, Resource};

use super::objects::{Audience, Object, Served};
use crate::input::{InputEvent, Keymap, Locks, now};
use crate::state::State;

const LARGEST_KEYMAP: u32 = 1 << 20;

struct VirtualKeyboard {
    resource: ZwpVirtualKeyboardV1,
    keymap: xkb::Keymap,
    pressed: HashSet<u32>,
}

#[derive(Default)]
pub(super) struct VirtualKeyboards {
    /// Those that have given a layout.
    all: Vec<VirtualKeyboard>,
    /// The one whose layout stands in, and the real layout with its locks.
    borrower: Option<(ZwpVirtualKeyboardV1, String, Locks)>,
    is_pressing: bool,
}

impl VirtualKeyboards {
    pub fn new(display: &DisplayHandle) -> Self {
        display.create_global::<State, ZwpVirtualKeyboardManagerV1, _>(1, Audience::Privileged);
        Self::default()
    }

    fn get(&mut self, resource: &ZwpVirtualKeyboardV1) -> Option<&mut VirtualKeyboard> {
        self.all.iter_mut().find(|keyboard| keyboard.resource == *resource)
    }
}

/// It is read and not mapped, since a file that is shorter than claimed would fault.
fn read_keymap(file: File, size: u32) -> Option<xkb::Keymap> {
    let mut bytes = vec![0; size.min(LARGEST_KEYMAP) as usize];
    file.read_at(&mut bytes, 0).ok()?;
    let text = String::from_utf8_lossy(bytes.split(|byte| *byte == 0).next()?).into_owned();
    let context = xkb::Context::new(xkb::CONTEXT_NO_FLAGS);
    xkb::Keymap::new_from_string(&context, text, xkb::KEYMAP_FORMAT_TEXT_V1, xkb::COMPILE_NO_FLAGS)
}

impl State {
    /// Called before any other keyboard is used.
    pub fn restore_real_keymap(&mut self) {
        let keyboards = &mut self.globals.virtual_keyboards;
        if let Some((_, real, locks)) = keyboards.borrower.take_if(|_| !keyboards.is_pressing) {
            self.set_keymap(Keymap::Text(real));
            self.set_locks(locks);
        }
    }

    fn lend_seat_to(&mut self, resource: &ZwpVirtualKeyboardV1) -> Option<()> {
        let keyboards = &mut self.globals.virtual_keyboards;
        if keyboards.borrower.as_ref().is_none_or(|(borrower, ..)| borrower != resource) {
            let theirs = keyboards.get(resource)?.keymap.get_as_string(xkb::KEYMAP_FORMAT_TEXT_V1);
            let real = self.keymap()?.get_as_string(xkb::KEYMAP_FORMAT_TEXT_V1);
            let locks = self.locks();
            self.set_keymap(Keymap::Text(theirs));
            self.globals.virtual_keyboards.borrower = Some((resource.clone(), real, locks));
        }
        Some(())
    }

    fn press_virtual_key(
        &mut self,
        resource: &ZwpVirtualKeyboardV1,
        code: u32,
        is_pressed: bool,
    ) -> Option<()> {
        self.lend_seat_to(resource)?;
        let pressed = &mut self.globals.virtual_keyboards.get(resource)?.pressed;
        _ = if is_pressed { pressed.insert(code) } else { pressed.remove(&code) };
        self.globals.virtual_keyboards.is_pressing = true;
        self.handle_input(now(), InputEvent::Key { code, is_pressed });
        self.globals.virtual_keyboards.is_pressing = false;
        Some(())
    }

    fn hold_virtual_modifiers(
        &mut self,
        resource: &ZwpVirtualKeyboardV1,
        [depressed, latched, locked, group]: [u32; 4],
    ) -> Option<()> {
        self.lend_seat_to(resource)?;
        let mut keys = xkb::State::new(&self.globals.virtual_keyboards.get(resource)?.keymap);
        keys.update_mask(depressed, latched, locked, 0, 0, group);
        let (mut held, keyboard) = (ModifiersState::default(), self.globals.seat.get_keyboard()?);
        held.update_with(&keys);
        keyboard.set_modifier_state(held);
        keyboard.current_focus()?.modifiers(
            &self.globals.seat.clone(),
            self,
            held,
            SERIAL_COUNTER.next_serial(),
        );
        Some(())
    }

    fn unplug(&mut self, resource: &ZwpVirtualKeyboardV1) {
        let keyboard = self.globals.virtual_keyboards.get(resource);
        for code in keyboard.map(|keyboard| keyboard.pressed.clone()).unwrap_or_default() {
            self.press_virtual_key(resource, code, false);
        }
        let keyboards = &mut self.globals.virtual_keyboards;
        keyboards.all.retain(|keyboard| keyboard.resource != *resource);
        if keyboards.borrower.as_ref().is_some_and(|(borrower, ..)| borrower == resource) {
            self.restore_real_keymap();
        }
    }

    fn focused_keyboards(&self) -> Vec<WlKeyboard> {
        let client = self.focused_surface().and_then(|surface| surface.client());
        let keyboard = self.globals.seat.get_keyboard().zip(client);
        keyboard
            .map(|(keyboard, client)| keyboard.client_keyboards(&client).collect())
            .unwrap_or_default()
    }
}

impl Object for ZwpVirtualKeyboardManagerV1 {
    fn hear(&self, _: &mut State, request: manager::Request, init: &mut DataInit<State>) {
        if let manager::Request::CreateVirtualKeyboard { id, .. } = request {
            init.init(id, Served);
        }
    }
}

impl Object for ZwpVirtualKeyboardV1 {
    fn hear(&self, state: &mut State, request: Request, _: &mut DataInit<State>) {
        // An input method hands back the real keys that it has no use for. The seat knows of those.
        let is_handed_back = state.globals.input_method.is_grab_of(self);
        let serial = SERIAL_COUNTER.next_serial().into();
        match request {
            Request::Keymap { fd, size, .. } => {
                state.unplug(self);
                let keyboard = |keymap| VirtualKeyboard {
                    resource: self.clone(),
                    keymap,
                    pressed: HashSet::new(),
                };
                state
                    .globals
                    .virtual_keyboards
                    .all
                    .extend(read_keymap(fd.into(), size).map(keyboard));
            }
            Request::Destroy => {}
            _ if state.globals.virtual_keyboards.get(self).is_none() => {
                self.post_error(Error::NoKeymap, "no readable keymap was given")
            }
            Request::Key { time, key, state: pressed } if is_handed_back => {
                let pressed = if pressed == 0 { KeyState::Released } else { KeyState::Pressed };
                state.focused_keyboards().iter().for_each(|to| to.key(serial, time, key, pressed));
            }
            Request::Key { key, state: pressed, .. } => {
                _ = state.press_virtual_key(self, key, pressed != 0)
            }
            Request::Modifiers { mods_depressed, mods_latched, mods_locked, group }
                if is_handed_back =>
            {
                let send = |to: &WlKeyboard| {
                    to.modifiers(serial, mods_depressed, mods_latched, mods_locked, group)
                };
                state.focused_keyboards().iter().for_each(send);
            }
            Request::Modifiers { mods_depressed, mods_latched, mods_locked, group } => {
                state.hold_virtual_modifiers(
                    self,
                    [mods_depressed, mods_latched, mods_locked, group],
                );
            }
            _ => {}
        }
    }

    fn end(&self, state: &mut State) {
        state.unplug(self);
    }
}
