//! Telling windows whether any part of them can be seen.

use std::collections::HashMap;

use quire_windows::{Tree, WindowId};

use crate::state::State;

#[derive(Default)]
pub struct Exposures {
    /// What each has last been told.
    watched: HashMap<WindowId, bool>,
}

impl Exposures {
    pub fn watch(&mut self, id: WindowId) {
        self.watched.entry(id).or_default();
    }
}

/// What lies in front of it does not count.
fn is_exposed(tree: &Tree, id: WindowId) -> bool {
    let mut clips = tree.lineage(id).map(|(id, _)| tree.screen_bounds(id).to_rect());
    let first = clips.next().filter(|_| tree.is_on_screen(id));
    first.and_then(|first| clips.try_fold(first, |seen, clip| seen.intersection(clip))).is_some()
}

impl State {
    pub fn report_exposures(&mut self) {
        self.exposures.watched.retain(|id, was_exposed| {
            let Some(window) = self.windows.resource(*id) else { return false };
            let is_exposed = is_exposed(&self.tree, *id);
            if std::mem::replace(was_exposed, is_exposed) != is_exposed {
                window.exposure(is_exposed.into());
                self.control.note_activity();
            }
            true
        });
    }
}
