//! Key bindings. The server holds them, so the notebook's keys work while a document hangs.

use crate::{InputFlags, Tree, WindowId};

/// A key with the modifiers held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chord {
    /// The XKB keysym of the key without modifiers.
    pub keysym: u32,
    /// The protocol's modifier bits.
    pub modifiers: u32,
}

impl Tree {
    /// The frontmost window on screen that has bound `chord`.
    pub fn bound_to(&self, chord: Chord) -> Option<WindowId> {
        self.find_binding(self.root, chord)
    }

    /// Gives a window the keys that nobody has bound, whenever it is on screen and no later
    /// target is.
    pub fn become_target(&mut self, id: WindowId) {
        self.targets.retain(|target| *target != id);
        self.targets.extend(self.windows.contains_key(id).then_some(id));
    }

    /// The window that gets the keys that nobody has bound.
    pub fn target(&self) -> Option<WindowId> {
        self.targets.iter().copied().rfind(|target| {
            self.is_on_screen(*target)
                && self
                    .lineage(*target)
                    .all(|(_, window)| !window.input.contains(InputFlags::DISABLED))
        })
    }

    fn find_binding(&self, id: WindowId, chord: Chord) -> Option<WindowId> {
        let window = Some(&self.windows[id]).filter(|window| {
            window.rules.visible && !window.input.contains(InputFlags::DISABLED)
        })?;
        let within =
            window.children.iter().rev().find_map(|child| self.find_binding(*child, chord));
        within.or(window.rare().keys.contains(&chord).then_some(id))
    }
}
