//! Keys go to the window that has bound them, or else to the program on screen.

use std::collections::HashSet;

use quire_protocols::server::quire_window_v1::Modifiers;
use quire_windows::Chord;
use smithay::backend::input::KeyState;
use smithay::input::keyboard::{FilterResult, Keycode, ModifiersState, XkbConfig};
use smithay::utils::SERIAL_COUNTER;

use crate::state::State;

/// XKB's key codes are evdev's plus this.
pub(super) const XKB_OFFSET: u32 = 8;

/// A keyboard layout, as a host describes its own.
#[derive(Debug)]
pub enum Keymap {
    Text(String),
    /// Rules, model, layout, variant and options.
    Names([String; 5]),
}

#[derive(Default)]
pub(super) struct Keys {
    /// Keys whose press went to a binding, so that no program hears their release either.
    bound: HashSet<u32>,
}

fn modifier_bits(state: &ModifiersState) -> u32 {
    let held = [
        (state.shift, Modifiers::Shift),
        (state.ctrl, Modifiers::Ctrl),
        (state.alt, Modifiers::Alt),
        (state.logo, Modifiers::Logo),
    ];
    held.into_iter().filter(|(is_held, _)| *is_held).map(|(_, modifier)| modifier.bits()).sum()
}

impl State {
    pub fn set_keymap(&mut self, keymap: Keymap) {
        let Some(keyboard) = self.globals.seat.get_keyboard() else { return };
        let outcome = match keymap {
            Keymap::Text(text) => keyboard.set_keymap_from_string(self, text),
            Keymap::Names([rules, model, layout, variant, options]) => {
                let config = XkbConfig {
                    rules: &rules,
                    model: &model,
                    layout: &layout,
                    variant: &variant,
                    options: Some(options),
                };
                keyboard.set_xkb_config(self, config)
            }
        };
        if let Err(error) = outcome {
            tracing::warn!("the keyboard layout stays as it was: {error}");
        }
    }

    pub(super) fn press_key(&mut self, time: u32, code: u32, is_pressed: bool) {
        let Some(keyboard) = self.globals.seat.get_keyboard() else { return };
        self.focus_program();
        let (keycode, serial) =
            (Keycode::new(code.saturating_add(XKB_OFFSET)), SERIAL_COUNTER.next_serial());
        let key_state = if is_pressed { KeyState::Pressed } else { KeyState::Released };
        keyboard.input(self, keycode, key_state, serial, time, |state, modifiers, key| {
            let keysym = key.raw_latin_sym_or_raw_current_sym().map_or(0, |keysym| keysym.raw());
            let chord = Chord { keysym, modifiers: modifier_bits(modifiers) };
            let is_taken = match state.tree.bound_to(chord).filter(|_| is_pressed) {
                Some(window) => {
                    state.windows.send_key(window, chord);
                    state.input.keys.bound.insert(code);
                    true
                }
                None => state.input.keys.bound.remove(&code) && !is_pressed,
            };
            if is_taken { FilterResult::Intercept(()) } else { FilterResult::Forward }
        });
    }

    pub(super) fn release_keys(&mut self, time: u32) {
        let held = self
            .globals
            .seat
            .get_keyboard()
            .map(|keyboard| keyboard.pressed_keys())
            .unwrap_or_default();
        held.into_iter()
            .for_each(|keycode| self.press_key(time, keycode.raw() - XKB_OFFSET, false));
    }
}
