//! Telling a gesture from a press and from scrolling, gathering its strokes, and finding who wants it.

use quire_imagepoint::{Point, Rect};

use super::holder::Holder;
use crate::{Axis, Device, InputFlags, Pointer, Tree, WindowId};

/// A pen that stays this near where it landed is still pressing.
const SHORTEST: f64 = 12.0;
/// A line this long along a scroll window drags it.
const SHORTEST_DRAG: f64 = 30.0;
/// So does one this long, even if it is well askew.
const LONG_DRAG: f64 = 110.0;
/// A stroke that lands this near the others is part of the same gesture.
const REACH: f64 = 48.0;
const MOST_STROKES: usize = 8;
pub(super) const MOST_SAMPLES: usize = 4096;

/// The strokes of one gesture, in the screen's coordinates.
pub type GestureInk = Vec<Vec<Pointer>>;

/// A gesture whose last stroke has lifted, and to which more may be added.
pub(super) struct Draft {
    pub ink: GestureInk,
    pub due: u32,
}

impl Draft {
    pub fn device(&self) -> Option<Device> {
        Some(self.ink.first()?.first()?.device)
    }

    pub fn is_joined_by(&self, pointer: &Pointer) -> bool {
        let spots = self
            .ink
            .iter()
            .flatten()
            .map(|sample| Rect::spanning(sample.position, sample.position));
        let is_near = |all: Rect| {
            all.grown(REACH).touches(Rect::spanning(pointer.position, pointer.position))
        };
        self.device() == Some(pointer.device)
            && self.ink.len() < MOST_STROKES
            && spots.reduce(Rect::union).is_some_and(is_near)
    }
}

impl Tree {
    /// The first window, from `from` upward, that has bound the gesture of this name.
    pub fn gesture_recipient(&self, from: WindowId, name: &str) -> Option<WindowId> {
        self.path(from).find(|(_, window)| window.rare().gestures.contains(&name)).map(|(id, _)| id)
    }

    pub(super) fn hears_gestures(&self, hit: WindowId) -> bool {
        self.path(hit)
            .take_while(|(_, window)| !window.input.contains(InputFlags::NO_INK))
            .any(|(_, window)| !window.rare().gestures.is_empty())
    }

    /// What a stroke that began on `hit` has shown itself to be, if it has yet.
    pub(super) fn judge_stroke(
        &self,
        hit: WindowId,
        trail: &[Pointer],
        is_over: bool,
    ) -> Option<Holder> {
        let (start, end) = (trail.first()?.position, trail.last()?.position);
        if trail.iter().all(|sample| sample.position.distance(start) <= SHORTEST) {
            return None;
        }
        let length: f64 =
            trail.windows(2).map(|pair| pair[0].position.distance(pair[1].position)).sum();
        let Point { x, y } = end - start;
        let (axis, along, flick) = match (x.abs() > y.abs(), x > 0.0, y > 0.0) {
            (true, true, _) => (Axis::X, x, "flick-right"),
            (true, false, _) => (Axis::X, -x, "flick-left"),
            (false, _, true) => (Axis::Y, y, "flick-up"),
            (false, _, false) => (Axis::Y, -y, "flick-down"),
        };
        let is_straight = along / length > if along < LONG_DRAG { 0.93 } else { 0.8 };
        let scroller = self
            .path(hit)
            .take_while(|(_, window)| !window.rare().gestures.contains(&flick))
            .find(|(_, window)| is_straight && window.scroll_range()[axis] > 0);
        match scroller {
            Some(_) if along < SHORTEST_DRAG && !is_over => None,
            Some((scroller, window)) => {
                Some(Holder::Pan { scroller, offset: window.scroll_offset() })
            }
            None => Some(Holder::Gesture),
        }
    }
}

/// Whether a stroke that is already being drawn has gone far enough to be judged a drag after all.
pub(super) fn is_long(travel: Point) -> bool {
    travel.x.abs().max(travel.y.abs()) >= LONG_DRAG
}
