//! What owners are told without having asked just now.

use std::collections::HashMap;

use crate::{Bounds, LayoutError, Outcome, Owner, PerAxis, Proposal, Tree, WindowId};

/// What has happened to a window or to one of its ancestors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// It was inserted.
    Inserted,
    /// It was extracted.
    Extracted,
    /// It moved, from these bounds.
    Moved(Bounds),
    /// It was resized, from these bounds.
    Sized(Bounds),
}

/// Something that a window's owner needs to know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Notice {
    /// The size or scroll position changed, of a window that asked to be told.
    Geometry(WindowId),
    /// A pop-up was taken off the screen.
    Dismissed(WindowId),
    /// A window's parent was destroyed.
    Orphaned(WindowId),
    /// `cause`, which is `window` or an ancestor, has changed.
    Changed { window: WindowId, cause: WindowId, change: Change },
    /// `parent` is consulted. [`Tree::decide`] takes its answer.
    Proposed { parent: WindowId, child: WindowId, serial: u32, proposal: Proposal },
    /// What became of a proposal, or of the user's drag, with the bounds that apply or would be accepted.
    Decided { child: WindowId, outcome: Outcome, bounds: Bounds },
    /// The owner is to lay out a window of `size`. [`Tree::answer_layout`] takes its answer.
    LayOut { window: WindowId, size: PerAxis<i64>, children: Vec<(WindowId, PerAxis<i64>)> },
    /// A window's rules have no solution.
    LayoutFailed(WindowId, LayoutError),
    /// The owner is to repaint these parts of its windows, which are in order from back to front.
    Repaint(Owner, Vec<(WindowId, Bounds)>),
}

#[derive(Default)]
pub(super) struct Watchers {
    windows: Vec<WindowId>,
    /// The bounds, before this episode, of the windows that it has changed.
    before: HashMap<WindowId, Bounds>,
}

impl Tree {
    /// The notices raised since this was last called.
    pub fn take_notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.notices)
    }

    pub(super) fn watch(&mut self, id: WindowId, is_watching: bool) {
        self.watchers.windows.retain(|watcher| *watcher != id);
        self.watchers.windows.extend(is_watching.then_some(id));
    }

    pub(super) fn tell_subtree(&mut self, cause: WindowId, change: Change) {
        let within = self
            .watchers
            .windows
            .iter()
            .filter(|watcher| self.lineage(**watcher).any(|(id, _)| id == cause));
        let notices: Vec<_> =
            within.map(|&window| Notice::Changed { window, cause, change }).collect();
        self.notices.extend(notices);
    }

    pub(crate) fn note_change(&mut self, id: WindowId, before: Bounds) {
        if !self.watchers.windows.is_empty() && before != self.windows[id].bounds {
            self.watchers.before.entry(id).or_insert(before);
        }
    }

    /// The cause of each change is the outermost window that it happened to.
    pub(crate) fn tell_watchers(&mut self) {
        let before = std::mem::take(&mut self.watchers.before);
        for &window in self.watchers.windows.iter().filter(|_| !before.is_empty()) {
            let changed: Vec<_> = self
                .lineage(window)
                .filter_map(|(id, now)| Some((id, *before.get(&id)?, now.bounds)))
                .collect();
            let travel = changed
                .iter()
                .fold(PerAxis::default(), |sum, (_, old, new)| sum + new.corner + -old.corner);
            let moved = changed
                .iter()
                .rfind(|(_, old, new)| old.corner != new.corner && travel != PerAxis::default());
            let sized = changed.iter().rfind(|(_, old, new)| old.size != new.size);
            self.notices.extend(moved.map(|&(cause, old, _)| Notice::Changed {
                window,
                cause,
                change: Change::Moved(old),
            }));
            self.notices.extend(sized.map(|&(cause, old, _)| Notice::Changed {
                window,
                cause,
                change: Change::Sized(old),
            }));
        }
    }
}
