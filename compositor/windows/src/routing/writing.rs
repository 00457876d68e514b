//! Strokes that belong together as one piece of handwriting, until the writer pauses.

use crate::{InputFlags, Pointer, Tool, Tree, WindowId};

/// How far above a small window, and beside it, writing that has begun there may go on.
const HEADROOM: f64 = 28.0;
const SIDE_ROOM: f64 = 8.0;

#[derive(Clone, Copy)]
pub(super) struct Writing {
    pub window: WindowId,
    /// The latest lift, or none during the first stroke.
    pub lift: Option<Pointer>,
}

impl Writing {
    pub fn begin(tree: &Tree, window: WindowId) -> Option<Self> {
        tree.get(window)?.input.contains(InputFlags::WRITING).then_some(Self { window, lift: None })
    }

    /// Whether a new contact is the dot of an i, say, although it has landed outside the window.
    pub fn catches(&self, tree: &Tree, pointer: &Pointer) -> bool {
        let is_open = tree
            .get(self.window)
            .is_some_and(|window| window.is_acetate() && window.ink().is_some());
        is_open
            && pointer.tool == Tool::Pen
            && !pointer.barrel
            && tree.is_reachable(self.window)
            && {
                let (room, at) = (tree.screen_bounds(self.window).to_rect(), pointer.position);
                (room.left - SIDE_ROOM..=room.right + SIDE_ROOM).contains(&at.x)
                    && (room.bottom..=room.top + HEADROOM).contains(&at.y)
            }
    }
}
