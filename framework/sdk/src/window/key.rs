use std::fmt;

use quire_protocols::client::quire_window_v1::Modifiers;
use wayland_client::WEnum;

/// A key with the modifiers held. It displays as in `Ctrl+Z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub(crate) keysym: u32,
    held: u32,
}

const F1: u32 = 0xffbe;

macro_rules! named_keys {
    ($($constant:ident $keysym:literal $name:literal),*) => {
        impl Key {
            $(#[doc = concat!("The ", $name, " key.")] pub const $constant: Self = Self::from_keysym($keysym);)*
        }

        const NAMES: &[(u32, &str)] = &[$(($keysym, $name)),*];
    };
}

named_keys! {
    SPACE 0x20 "Space", BACKSPACE 0xff08 "Backspace", TAB 0xff09 "Tab", RETURN 0xff0d "Return",
    ESCAPE 0xff1b "Esc", HOME 0xff50 "Home", LEFT 0xff51 "Left", UP 0xff52 "Up",
    RIGHT 0xff53 "Right", DOWN 0xff54 "Down", PAGE_UP 0xff55 "Page Up", PAGE_DOWN 0xff56 "Page Down",
    END 0xff57 "End", DELETE 0xffff "Delete"
}

impl Key {
    /// The key that types this Latin letter, digit or sign without Shift.
    pub const fn new(character: char) -> Self {
        Self::from_keysym(character.to_ascii_lowercase() as u32)
    }

    /// F1, F2 and so on.
    pub const fn function(number: u8) -> Self {
        Self::from_keysym(F1 - 1 + number as u32)
    }

    /// The key with this XKB keysym.
    pub const fn from_keysym(keysym: u32) -> Self {
        Self { keysym, held: 0 }
    }

    /// The same key with Ctrl held too.
    pub const fn ctrl(self) -> Self {
        self.with(Modifiers::Ctrl)
    }

    /// The same key with Shift held too.
    pub const fn shift(self) -> Self {
        self.with(Modifiers::Shift)
    }

    /// The same key with Alt held too.
    pub const fn alt(self) -> Self {
        self.with(Modifiers::Alt)
    }

    /// The same key with nothing held.
    pub const fn unmodified(self) -> Self {
        Self::from_keysym(self.keysym)
    }

    /// Whether Ctrl is held.
    pub fn has_ctrl(self) -> bool {
        self == self.ctrl()
    }

    /// Whether Shift is held.
    pub fn has_shift(self) -> bool {
        self == self.shift()
    }

    pub(super) fn from_wire(keysym: u32, modifiers: WEnum<Modifiers>) -> Self {
        // The Enter of the number pad is Return.
        Self {
            keysym: if keysym == 0xff8d { Self::RETURN.keysym } else { keysym },
            held: modifiers.into(),
        }
    }

    pub(crate) fn modifiers(self) -> Modifiers {
        Modifiers::from_bits_truncate(self.held)
    }

    const fn with(self, modifier: Modifiers) -> Self {
        Self { held: self.held | modifier.bits(), ..self }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let held =
            [(Modifiers::Ctrl, "Ctrl+"), (Modifiers::Alt, "Alt+"), (Modifiers::Shift, "Shift+")];
        held.iter()
            .filter(|(bit, _)| self.modifiers().contains(*bit))
            .try_for_each(|(_, name)| out.write_str(name))?;
        match (NAMES.iter().find(|(keysym, _)| *keysym == self.keysym), u8::try_from(self.keysym)) {
            (Some((_, name)), _) => out.write_str(name),
            (_, Ok(latin)) => write!(out, "{}", char::from(latin).to_ascii_uppercase()),
            _ if (F1..F1 + 35).contains(&self.keysym) => write!(out, "F{}", self.keysym - F1 + 1),
            _ => write!(out, "{:#x}", self.keysym),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_read_as_menus_show_them() {
        let keys = [Key::new('z').shift().ctrl(), Key::function(10), Key::PAGE_UP.alt()];
        assert_eq!(keys.map(|key| key.to_string()), ["Ctrl+Shift+Z", "F10", "Alt+Page Up"]);
    }
}
