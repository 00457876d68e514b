//! Who gets a key. The server holds the bindings, so the notebook's keys work while a document hangs.

use crate::{InputFlags, Tree, WindowId};

const SHIFT: u32 = 1;
const CTRL: u32 = 2;

const SPACE: u32 = 0x20;
const BACKSPACE: u32 = 0xff08;
const TAB: u32 = 0xff09;
const RETURN: u32 = 0xff0d;
const ESCAPE: u32 = 0xff1b;
const HOME: u32 = 0xff50;
const UP: u32 = 0xff52;
const DOWN: u32 = 0xff54;
const PAGE_UP: u32 = 0xff55;
const PAGE_DOWN: u32 = 0xff56;
const END: u32 = 0xff57;
const F1: u32 = 0xffbe;
const F6: u32 = 0xffc3;
const F12: u32 = 0xffc9;
const DELETE: u32 = 0xffff;

/// A key with the modifiers held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chord {
    /// The XKB keysym of the key without modifiers.
    pub keysym: u32,
    /// The protocol's modifier bits.
    pub modifiers: u32,
}

impl Chord {
    fn edits_text(self) -> bool {
        let is_clipboard = char::from_u32(self.keysym).is_some_and(|key| "acvxz".contains(key));
        match self.modifiers & !SHIFT {
            0 => !matches!(self.keysym, TAB | ESCAPE | PAGE_UP | PAGE_DOWN | F1..=F12),
            CTRL => is_clipboard || matches!(self.keysym, BACKSPACE | DELETE | HOME..=DOWN | END),
            _ => false,
        }
    }

    fn works_a_control(self) -> bool {
        self.modifiers & !SHIFT == 0 && matches!(self.keysym, SPACE | RETURN | HOME..=DOWN | END)
    }
}

/// What becomes of a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyUse {
    /// It goes to the window that has bound it.
    Bound(WindowId),
    /// It goes to the target.
    Target,
    /// It makes the next control the target, or with `false` the one before.
    Advance(bool),
    /// It ends a control's being the target.
    Unfocus,
    /// It is left to the program on screen.
    Nobody,
}

impl Tree {
    /// What becomes of a key. `has_program` says whether one would take it, Tab included.
    pub fn use_of(&self, chord: Chord, has_program: bool) -> KeyUse {
        let popup = self
            .popups
            .last()
            .map(|(popup, _)| *popup)
            .filter(|id| !self.focusable_in(*id).is_empty());
        let target =
            self.target().filter(|id| popup.is_none_or(|popup| self.is_within(*id, popup)));
        let flags = target.map_or(InputFlags::empty(), |id| self.windows[id].input);
        let (is_plain, is_control) =
            (chord.modifiers & !SHIFT == 0, flags.contains(InputFlags::FOCUSABLE));
        let takes_tab = !is_control && popup.is_none() && (has_program || target.is_some());
        match (chord.keysym, self.find_binding(chord)) {
            _ if flags.contains(InputFlags::ENTRY) && chord.edits_text() => KeyUse::Target,
            (UP | DOWN, _) if is_plain && popup.is_some() => KeyUse::Advance(chord.keysym == DOWN),
            _ if is_control && chord.works_a_control() => KeyUse::Target,
            (_, Some(window)) => KeyUse::Bound(window),
            (TAB, _) if is_plain && !takes_tab => KeyUse::Advance(chord.modifiers == 0),
            (F6, _) if is_plain && !has_program => KeyUse::Advance(chord.modifiers == 0),
            (ESCAPE, _) if is_control => KeyUse::Unfocus,
            _ if target.is_some() => KeyUse::Target,
            _ => KeyUse::Nobody,
        }
    }

    /// Of the windows that have bound it, those around the target come first, then the frontmost.
    fn find_binding(&self, chord: Chord) -> Option<WindowId> {
        let around = self
            .target()
            .into_iter()
            .filter(|_| self.popups.is_empty())
            .flat_map(|target| self.lineage(target));
        let own = around.take_while(|(_, window)| {
            Some(window.owner) == self.target().and_then(|id| self.owner_of(id))
        });
        let nearest =
            own.filter(|(_, window)| window.rare().keys.contains(&chord)).map(|(id, _)| id).next();
        nearest.or_else(|| self.frontmost_binding(self.root, chord))
    }

    fn frontmost_binding(&self, id: WindowId, chord: Chord) -> Option<WindowId> {
        let window = Some(&self.windows[id]).filter(|window| window.takes_input())?;
        let within =
            window.children.iter().rev().find_map(|child| self.frontmost_binding(*child, chord));
        within.or(window.rare().keys.contains(&chord).then_some(id))
    }
}
