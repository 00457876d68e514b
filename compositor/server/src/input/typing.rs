//! Text and named keys as presses of the keyboard, for scripts.

use anyhow::{Context, bail};
use smithay::input::keyboard::{Keycode, Keysym, xkb};

use super::keyboard::{Locks, XKB_OFFSET};
use super::{InputEvent, Keymap};
use crate::state::State;

const MODIFIERS: [(&str, Keysym); 6] = [
    ("ctrl", Keysym::Control_L),
    ("control", Keysym::Control_L),
    ("shift", Keysym::Shift_L),
    ("alt", Keysym::Alt_L),
    ("super", Keysym::Super_L),
    ("logo", Keysym::Super_L),
];
const ALIASES: [(&str, &str); 5] = [
    ("enter", "Return"),
    ("esc", "Escape"),
    ("pageup", "Prior"),
    ("pagedown", "Next"),
    ("del", "Delete"),
];
/// X11 programs hear of no other keys.
const X11_CODES: std::ops::Range<u32> = XKB_OFFSET + 1..256;

impl State {
    /// Presses a chord such as `ctrl+z`.
    pub fn press_chord(&mut self, time: u32, chord: &str) -> anyhow::Result<()> {
        let (held, key) = match chord.strip_suffix("++") {
            Some(held) => (held, "+"),
            None => {
                chord.rsplit_once('+').filter(|(held, _)| !held.is_empty()).unwrap_or(("", chord))
            }
        };
        let mut keysyms = Vec::new();
        for name in held.split('+').filter(|name| !name.is_empty()) {
            let modifier = MODIFIERS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
            keysyms.push(
                modifier
                    .with_context(|| {
                        format!("{name:?} is not a modifier: use ctrl, shift, alt or super")
                    })?
                    .1,
            );
        }
        keysyms.push(keysym_named(key)?);
        self.strike(time, &keysyms);
        Ok(())
    }

    pub fn type_text(&mut self, time: u32, text: &str) {
        for character in text.chars() {
            self.strike(
                time,
                &[if character == '\n' {
                    Keysym::Return
                } else {
                    xkb::utf32_to_keysym(character.into())
                }],
            );
        }
    }

    /// Presses keys in order and releases them in reverse. A symbol that the layout lacks is put on
    /// a spare key; failing that, a layout that has it stands in meanwhile.
    pub fn strike(&mut self, time: u32, keysyms: &[Keysym]) {
        if keysyms.iter().all(|keysym| keysym.is_modifier_key()) {
            return self.strike_as_is(time, keysyms);
        }
        // Keys are looked for in the first layout, with nothing locked.
        self.restore_real_keymap();
        let locks = self.locks();
        self.set_locks(Locks::default());
        self.strike_as_is(time, keysyms);
        self.set_locks(locks);
    }

    fn strike_as_is(&mut self, time: u32, keysyms: &[Keysym]) {
        if let Some(wider) =
            self.keymap().zip(keysyms.last()).and_then(|(keymap, last)| widened(&keymap, *last))
        {
            self.set_keymap(Keymap::Text(wider));
        }
        let Some(keymap) = self.keymap() else { return };
        let codes: Option<Vec<_>> =
            keysyms.iter().map(|keysym| codes_for(&keymap, *keysym)).collect();
        let Some(codes) = codes.map(|codes| codes.concat()) else {
            self.set_keymap(Keymap::Text(stand_in_keymap(keysyms)));
            self.press_codes(time, &(1..=keysyms.len() as u32).collect::<Vec<_>>());
            return self.set_keymap(Keymap::Text(keymap.get_as_string(xkb::KEYMAP_FORMAT_TEXT_V1)));
        };
        self.press_codes(time, &codes);
    }

    fn press_codes(&mut self, time: u32, codes: &[u32]) {
        let strokes = codes
            .iter()
            .map(|code| (*code, true))
            .chain(codes.iter().rev().map(|code| (*code, false)));
        strokes.for_each(|(code, is_pressed)| {
            self.handle_input(time, InputEvent::Key { code, is_pressed })
        });
    }

    /// That of the real keyboard.
    pub fn keymap(&mut self) -> Option<xkb::Keymap> {
        self.restore_real_keymap();
        self.keymap_in_use()
    }

    pub fn keymap_in_use(&mut self) -> Option<xkb::Keymap> {
        self.globals.seat.get_keyboard()?.with_xkb_state(self, |context| {
            let xkb = context.xkb().lock().ok()?;
            // SAFETY: libxkbcommon's counts are not atomic, so the clone must not meet the original
            // on another thread. The keyboard and the clone are used only on the event loop's.
            Some(unsafe { xkb.keymap() }.clone())
        })
    }
}

fn keysym_named(name: &str) -> anyhow::Result<Keysym> {
    let name = ALIASES
        .iter()
        .find(|(alias, _)| alias.eq_ignore_ascii_case(name))
        .map_or(name, |(_, name)| name);
    let keysym = match name.parse::<char>() {
        Ok(character) => xkb::utf32_to_keysym(character.to_ascii_lowercase().into()),
        Err(_) => xkb::keysym_from_name(&name.replace('\0', ""), xkb::KEYSYM_CASE_INSENSITIVE),
    };
    if keysym == Keysym::NoSymbol {
        bail!("there is no key named {name:?}");
    }
    Ok(keysym)
}

/// The evdev codes that give `keysym`: a key, after Shift if need be.
fn codes_for(keymap: &xkb::Keymap, keysym: Keysym) -> Option<Vec<u32>> {
    let find = |keysym: Keysym, level| {
        X11_CODES
            .into_iter()
            .find(|code| keymap.key_get_syms_by_level(Keycode::new(*code), 0, level) == [keysym])
            .map(|code| code - XKB_OFFSET)
    };
    find(keysym, 0)
        .map(|code| vec![code])
        .or_else(|| Some(vec![find(Keysym::Shift_L, 0)?, find(keysym, 1)?]))
}

/// The layout with `keysym` on a key that had no use, unless it has that symbol already. It is left
/// so, because an X11 program asks for the layout only after it has heard the key.
fn widened(keymap: &xkb::Keymap, keysym: Keysym) -> Option<String> {
    let with = |level, symbols: &[Keysym]| -> Vec<_> {
        let keys = X11_CODES
            .map(Keycode::new)
            .filter(|key| keymap.key_get_syms_by_level(*key, 0, level) == symbols);
        keys.filter_map(|key| keymap.key_get_name(key)).collect()
    };
    if codes_for(keymap, keysym).is_some() {
        return None;
    }
    // The second level marks the keys that have been used in this way.
    let (unused, used) = (with(0, &[]), with(1, &[Keysym::VoidSymbol]));
    let name =
        unused.last().or_else(|| used.get((keysym.raw() as usize).checked_rem(used.len())?))?;
    let mut text = keymap.get_as_string(xkb::KEYMAP_FORMAT_TEXT_V1);
    let end_of_symbols = text[..text.rfind('}')?].rfind('}')?;
    let key = format!(
        r#"replace key <{name}> {{ type = "TWO_LEVEL", [{:#x}, VoidSymbol] }};"#,
        keysym.raw()
    );
    text.insert_str(end_of_symbols, &key);
    Some(text)
}

/// A layout whose evdev codes 1, 2 and so on give these symbols.
fn stand_in_keymap(keysyms: &[Keysym]) -> String {
    let keys = || keysyms.iter().zip(XKB_OFFSET + 1..);
    let codes: String = keys().map(|(_, code)| format!("<K{code}> = {code};")).collect();
    let symbols: String =
        keys().map(|(keysym, code)| format!("key <K{code}> {{[{:#x}]}};", keysym.raw())).collect();
    format!(
        r#"xkb_keymap {{
            xkb_keycodes {{ minimum = 8; maximum = 255; {codes} }};
            xkb_types {{ include "complete" }};
            xkb_compatibility {{ include "complete" }};
            xkb_symbols {{ {symbols} }};
        }};"#
    )
}
