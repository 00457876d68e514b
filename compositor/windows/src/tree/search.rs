//! Listing and finding windows.

use std::collections::VecDeque;

use crate::{Tree, WindowId};

/// Which windows to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// The window itself.
    Itself,
    /// Its children, from back to front.
    Children,
    /// All that is in it, breadth first.
    Descendants,
    /// Its parent, and so on upward.
    Ancestors,
}

impl Tree {
    /// The windows in `scope` that have the same owner as `id`.
    pub fn list(&self, id: WindowId, scope: Scope) -> Vec<WindowId> {
        let Some(window) = self.get(id) else { return Vec::new() };
        let mut found = match scope {
            Scope::Itself => vec![id],
            Scope::Children => window.children.clone(),
            Scope::Ancestors => self.lineage(id).skip(1).map(|(id, _)| id).collect(),
            Scope::Descendants => {
                let mut queue: VecDeque<_> = window.children.iter().copied().collect();
                std::iter::from_fn(|| {
                    queue.pop_front().inspect(|next| queue.extend(&self.windows[*next].children))
                })
                .collect()
            }
        };
        found.retain(|other| self.windows[*other].owner == window.owner);
        found
    }
}
