//! Who has a contact, and the scrolling that the server does with one itself.

use quire_imagepoint::Point;

use crate::{Axis, InputFlags, PerAxis, Pointer, Tool, Tree, WindowId};

/// A contact that travels this far along a scroll window is a drag, not a press.
const DRAG_DISTANCE: f64 = 10.0;

/// Who has a contact.
#[derive(Clone, Copy, Debug)]
pub(super) enum Grab {
    /// With `may_pan`, until the contact turns into a drag.
    Window {
        id: WindowId,
        start: Point,
        may_pan: bool,
    },
    Ink(WindowId),
    Surface(WindowId),
    Pan {
        scroller: WindowId,
        start: Point,
        offset: PerAxis<i64>,
    },
    /// `grip` is how far along the thumb it is held.
    Thumb {
        track: WindowId,
        grip: f64,
        scroller: WindowId,
        offset: PerAxis<i64>,
    },
    Nobody,
}

impl Grab {
    pub fn window(self) -> Option<WindowId> {
        match self {
            Self::Window { id, .. } | Self::Ink(id) | Self::Surface(id) => Some(id),
            Self::Pan { scroller: id, .. } | Self::Thumb { track: id, .. } => Some(id),
            Self::Nobody => None,
        }
    }
}

/// What window `id` would do with a new contact, if anything.
pub(super) fn claim(tree: &Tree, id: WindowId, pointer: &Pointer) -> Option<Grab> {
    let (window, start) = (&tree.windows[id], pointer.position);
    let kind = if pointer.tool == Tool::Finger { InputFlags::FINGER } else { InputFlags::PEN };
    if window.is_surface {
        Some(Grab::Surface(id))
    } else if window.input.ink.is_some() && pointer.tool == Tool::Pen {
        Some(Grab::Ink(id))
    } else if window.input.flags.contains(kind) {
        Some(Grab::Window { id, start, may_pan: !window.input.flags.contains(InputFlags::MOTION) })
    } else if let Some(bar) = tree.bar(id) {
        let along = bar.distance(start - tree.screen_bounds(id).origin()) - bar.thumb_start as f64;
        let length = bar.thumb_length as f64;
        let grip = if (0.0..length).contains(&along) { along } else { length / 2.0 };
        Some(Grab::Thumb {
            track: id,
            grip,
            scroller: bar.scroller,
            offset: tree.windows[bar.scroller].scroll_offset(),
        })
    } else {
        let can_scroll = window.solved.scroll_range != PerAxis::default();
        can_scroll.then(|| Grab::Pan { scroller: id, start, offset: window.scroll_offset() })
    }
}

pub(super) fn dragged_scroller(tree: &Tree, pressed: WindowId, travel: Point) -> Option<WindowId> {
    let travel = PerAxis::new(travel.x.abs(), travel.y.abs());
    tree.lineage(pressed).find_map(|(id, window)| {
        let is_dragged =
            |axis| window.solved.scroll_range[axis] > 0 && travel[axis] > DRAG_DISTANCE;
        Axis::BOTH.into_iter().any(is_dragged).then_some(id)
    })
}

/// Scrolls whatever the contact holds.
pub(super) fn follow(tree: &mut Tree, grab: Grab, position: Point) {
    match grab {
        Grab::Pan { scroller, start, offset } => {
            let moved = |offset: i64, by: f64| offset.saturating_add(by.round() as i64);
            let travel = position - start;
            tree.scroll_to(
                scroller,
                PerAxis::new(moved(offset.x, -travel.x), moved(offset.y, travel.y)),
            );
        }
        Grab::Thumb { track, grip, .. } => {
            let Some(bar) = tree.bar(track) else { return };
            let mut offset = tree.windows[bar.scroller].scroll_offset();
            offset[bar.axis] =
                bar.offset_for(bar.distance(position - tree.screen_bounds(track).origin()) - grip);
            tree.scroll_to(bar.scroller, offset);
        }
        _ => {}
    }
}
