//! A key goes to the machine, or to the window that has bound it, or to the target window, or else
//! to the program on screen.

use std::collections::HashSet;
use std::time::Duration;

use calloop::RegistrationToken;
use quire_protocols::server::quire_window_v1::Modifiers;
use quire_windows::{Chord, Key, KeyPhase, KeyUse};
use smithay::backend::input::KeyState;
use smithay::input::keyboard::{
    KeyboardTarget, Keycode, Keysym, Layout, ModifiersState, XkbConfig, xkb,
};
use smithay::utils::SERIAL_COUNTER;

use crate::state::State;

/// XKB's key codes are evdev's plus this.
pub const XKB_OFFSET: u32 = 8;

/// A keyboard layout, as a host describes its own.
#[derive(Debug)]
pub enum Keymap {
    Text(String),
    /// Rules, model, layout, variant and options.
    Names([String; 5]),
}

#[derive(Default)]
pub(super) struct Keys {
    /// Keys whose press no program heard, so that none hears their release either.
    taken: HashSet<u32>,
    /// Those of them that went to the target.
    routed: HashSet<u32>,
    /// Programs repeat keys themselves; for the rest, the last one pressed repeats here.
    repeating: Option<(u32, RegistrationToken)>,
}

#[derive(Clone, Copy)]
struct Press {
    code: u32,
    keysym: Keysym,
    /// The key without its modifiers, in a Latin layout if there is one.
    plain: Keysym,
    modifiers: ModifiersState,
}

impl Press {
    fn chord(&self) -> Chord {
        let ModifiersState { shift, ctrl, alt, logo, .. } = self.modifiers;
        let held = [
            (shift, Modifiers::Shift),
            (ctrl, Modifiers::Ctrl),
            (alt, Modifiers::Alt),
            (logo, Modifiers::Logo),
        ];
        Chord {
            keysym: self.plain.raw(),
            modifiers: held
                .into_iter()
                .filter(|(is_held, _)| *is_held)
                .map(|(_, bit)| bit.bits())
                .sum(),
        }
    }

    fn key(&self, phase: KeyPhase) -> Key {
        let is_command = self.modifiers.ctrl || self.modifiers.logo;
        let character = char::from_u32(xkb::keysym_to_utf32(self.keysym))
            .filter(|character| *character != '\0' && !is_command);
        Key { phase, code: self.code, chord: self.chord(), character }
    }
}

/// What stays on until it is pressed again. A new keymap starts with none of it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Locks {
    caps: bool,
    num: bool,
    layout: u32,
}

impl State {
    pub fn locks(&self) -> Locks {
        let held = self.globals.seat.get_keyboard().map(|keyboard| keyboard.modifier_state());
        let ModifiersState { caps_lock, num_lock, serialized, .. } = held.unwrap_or_default();
        Locks { caps: caps_lock, num: num_lock, layout: serialized.layout_effective }
    }

    pub fn set_locks(&mut self, locks: Locks) {
        let keyboard = self.globals.seat.get_keyboard().filter(|_| locks != self.locks());
        let Some(keyboard) = keyboard else { return };
        // smithay goes back to the first layout as it sets modifiers, but reports the one before.
        keyboard.with_xkb_state(self, |mut keys| keys.set_layout(Layout(0)));
        let held = keyboard.modifier_state();
        keyboard.set_modifier_state(ModifiersState {
            caps_lock: locks.caps,
            num_lock: locks.num,
            ..held
        });
        keyboard.with_xkb_state(self, |mut keys| keys.set_layout(Layout(locks.layout)));
        if let Some(focus) = keyboard.current_focus() {
            let (seat, serial) = (self.globals.seat.clone(), SERIAL_COUNTER.next_serial());
            focus.modifiers(&seat, self, keyboard.modifier_state(), serial);
        }
    }

    /// That of the real keyboard, from the settings or from a host.
    pub fn adopt_keymap(&mut self, keymap: Keymap) {
        self.restore_real_keymap();
        let locks = Locks { layout: 0, ..self.locks() };
        self.set_keymap(keymap);
        self.set_locks(locks);
    }

    pub fn set_keymap(&mut self, keymap: Keymap) {
        let Some(keyboard) = self.globals.seat.get_keyboard() else { return };
        let outcome = match keymap {
            Keymap::Text(text) => keyboard.set_keymap_from_string(self, text),
            Keymap::Names([rules, model, layout, variant, options]) => {
                let options = Some(options).filter(|options| !options.is_empty());
                keyboard.set_xkb_config(
                    self,
                    XkbConfig {
                        rules: &rules,
                        model: &model,
                        layout: &layout,
                        variant: &variant,
                        options,
                    },
                )
            }
        };
        if let Err(error) = outcome {
            tracing::warn!("the keyboard layout stays as it was: {error}");
        }
        self.send_keymap_to_input_method();
    }

    pub fn configure_keyboard(&mut self) {
        let config = self.session.config.keyboard.clone();
        self.globals.seat.get_keyboard().inspect(|keyboard| {
            keyboard.change_repeat_info(config.repeat_rate.0 as i32, config.repeat_delay.0 as i32)
        });
        self.adopt_keymap(Keymap::Names([
            String::new(),
            String::new(),
            config.layout,
            config.variant,
            config.options,
        ]));
    }

    pub(super) fn press_key(&mut self, time: u32, code: u32, is_pressed: bool) {
        let (Some(keyboard), keycode) =
            (self.globals.seat.get_keyboard(), Keycode::new(code.saturating_add(XKB_OFFSET)))
        else {
            return;
        };
        if keyboard.pressed_keys().contains(&keycode) == is_pressed {
            return;
        }
        self.focus_program();
        let ended =
            self.input.keys.repeating.take_if(|(repeating, _)| is_pressed || *repeating == code);
        ended.into_iter().for_each(|(_, timer)| self.events.remove(timer));

        let key_state = if is_pressed { KeyState::Pressed } else { KeyState::Released };
        let (press, modifiers_changed) =
            keyboard.input_intercept(self, keycode, key_state, |_, modifiers, key| {
                let plain = key.raw_latin_sym_or_raw_current_sym().unwrap_or_default();
                Press { code, keysym: key.modified_sym(), plain, modifiers: *modifiers }
            });
        let is_taken = match is_pressed {
            true => {
                self.take_key(press, self.session.config.keyboard.repeat_delay.0)
                    && self.input.keys.taken.insert(code)
            }
            false => self.input.keys.taken.remove(&code),
        };
        if !is_pressed && self.input.keys.routed.remove(&code) {
            self.input.router.key(press.key(KeyPhase::Up));
        }
        if !is_taken {
            keyboard.input_forward(
                self,
                keycode,
                key_state,
                SERIAL_COUNTER.next_serial(),
                time,
                modifiers_changed,
            );
        }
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

    /// Returns whether the key was used here. If it is one that repeats, it does so after `delay` ms.
    fn take_key(&mut self, press: Press, delay: f64) -> bool {
        if self.press_system_key(press.keysym, &press.modifiers) {
            let levels = [
                Keysym::XF86_MonBrightnessUp,
                Keysym::XF86_MonBrightnessDown,
                Keysym::XF86_AudioRaiseVolume,
                Keysym::XF86_AudioLowerVolume,
            ];
            if levels.contains(&press.keysym) {
                self.repeat(press, delay.max(150.0));
            }
            return true;
        }
        if press.keysym.is_modifier_key() || self.is_keyboard_in_panel() {
            return false;
        }
        self.input.router.note_key();
        self.panel.note_key();
        let has_program = self.focused_surface().is_some();
        match self.tree.use_of(press.chord(), has_program) {
            KeyUse::Bound(window) => {
                self.note_user_in(window);
                self.windows.send_bound_key(window, press.chord())
            }
            KeyUse::Target if has_program => return false,
            KeyUse::Target if self.input.keys.routed.insert(press.code) => {
                [KeyPhase::Down, KeyPhase::Typed]
                    .into_iter()
                    .for_each(|phase| self.input.router.key(press.key(phase)));
            }
            KeyUse::Target => self.input.router.key(press.key(KeyPhase::Repeated(1))),
            KeyUse::Advance(is_forward) => self.tree.advance_focus(is_forward),
            KeyUse::Unfocus => self.tree.unfocus(),
            KeyUse::Nobody => return false,
        }
        self.repeat(press, delay);
        true
    }

    fn repeat(&mut self, press: Press, delay: f64) {
        let rate = self.session.config.keyboard.repeat_rate.0;
        if rate >= 1.0 {
            let again = move |state: &mut Self| {
                state.input.keys.repeating = None;
                state.take_key(press, 1000.0 / rate);
            };
            self.input.keys.repeating = self
                .after(Duration::from_secs_f64(delay / 1000.0), again)
                .map(|timer| (press.code, timer));
        }
    }
}
