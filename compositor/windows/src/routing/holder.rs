//! Who has a contact, and what the server does with one itself: scrolling, dragging and resizing.

use quire_imagepoint::Point;

use super::handle::Handle;
use crate::{Axis, InputFlags, PerAxis, Pointer, ScrollStep, Tool, Tree, WindowId};

/// A contact that travels this far along a scroll window is a drag, not a press.
const DRAG_DISTANCE: f64 = 10.0;

#[derive(Clone, Copy, Debug)]
pub(super) enum Holder {
    Window(WindowId),
    Ink(WindowId),
    Surface(WindowId),
    Pan {
        scroller: WindowId,
        offset: PerAxis<i64>,
    },
    /// `grip` is how far along the thumb it is held.
    Thumb {
        track: WindowId,
        grip: f64,
        scroller: WindowId,
        offset: PerAxis<i64>,
    },
    Handle(Handle),
    Gesture,
    Carry,
    Nobody,
}

impl Holder {
    /// Whoever is first, on the way up from `hit`, to want a new contact.
    pub fn claiming(tree: &Tree, hit: WindowId, pointer: &Pointer) -> Self {
        let mut may_ink = pointer.tool == Tool::Pen;
        let claim = |(id, window): (WindowId, &crate::Window)| {
            may_ink &= !window.input.contains(InputFlags::NO_INK);
            let taps = if window.scroll_range() == PerAxis::default() {
                InputFlags::TAP | InputFlags::HOLD
            } else {
                InputFlags::empty()
            };
            if window.is_surface {
                Some(Self::Surface(id))
            } else if may_ink && window.ink().is_some() && id != tree.root {
                Some(Self::Ink(id))
            } else if window.input.intersects(InputFlags::for_tool(pointer.tool)) {
                Some(Self::Window(id))
            } else if let Some(handle) = Handle::at(tree, id, pointer.position) {
                Some(Self::Handle(handle))
            } else if window.input.intersects(taps) {
                Some(Self::Window(id))
            } else if let Some(bar) = tree.bar(id) {
                let along = bar.distance(pointer.position - tree.screen_bounds(id).origin())
                    - bar.thumb_start as f64;
                let length = bar.thumb_length as f64;
                let grip = if (0.0..length).contains(&along) { along } else { length / 2.0 };
                Some(Self::Thumb {
                    track: id,
                    grip,
                    scroller: bar.scroller,
                    offset: tree.windows[bar.scroller].scroll_offset(),
                })
            } else {
                (window.scroll_range() != PerAxis::default())
                    .then(|| Self::Pan { scroller: id, offset: window.scroll_offset() })
            }
        };
        // The grips that resize a window lie over its contents.
        let grip = tree
            .path(hit)
            .find_map(|(id, _)| Handle::at(tree, id, pointer.position).filter(Handle::resizes));
        grip.map(Self::Handle).or_else(|| tree.path(hit).find_map(claim)).unwrap_or(Self::Nobody)
    }

    /// The scrolling that a press turns into once it has travelled, if any.
    pub fn panning(self, tree: &Tree, travel: Point, tool: Tool) -> Option<Self> {
        let Self::Window(pressed) = self else { return None };
        let (travel, keeps) = (
            PerAxis::new(travel.x.abs(), travel.y.abs()),
            InputFlags::MOTION | InputFlags::for_tool(tool),
        );
        tree.lineage(pressed).take_while(|(_, window)| !window.input.contains(keeps)).find_map(
            |(scroller, window)| {
                let is_dragged =
                    |axis| window.scroll_range()[axis] > 0 && travel[axis] > DRAG_DISTANCE;
                Axis::BOTH
                    .into_iter()
                    .any(is_dragged)
                    .then(|| Self::Pan { scroller, offset: window.scroll_offset() })
            },
        )
    }

    /// Whether it leaves the pen free to draw a gesture.
    pub fn only_presses(self, tree: &Tree) -> bool {
        match self {
            Self::Window(id) => !tree.windows[id].input.contains(InputFlags::MOTION),
            other => matches!(other, Self::Pan { .. } | Self::Nobody),
        }
    }

    pub fn window(self) -> Option<WindowId> {
        match self {
            Self::Window(id) | Self::Ink(id) | Self::Surface(id) => Some(id),
            Self::Pan { scroller: id, .. } | Self::Thumb { track: id, .. } => Some(id),
            Self::Handle(handle) => Some(handle.touched),
            Self::Gesture | Self::Carry | Self::Nobody => None,
        }
    }

    /// Moves whatever the contact holds.
    pub fn follow(self, tree: &mut Tree, start: Point, position: Point) {
        let travel = PerAxis::new(
            (position.x - start.x).round() as i64,
            (position.y - start.y).round() as i64,
        );
        match self {
            Self::Pan { scroller, offset } => {
                tree.scroll_to(scroller, offset + PerAxis::new(-travel.x, travel.y))
            }
            Self::Thumb { track, grip, .. } => {
                let Some(bar) = tree.bar(track) else { return };
                let scroller = &tree.windows[bar.scroller];
                let mut offset = scroller.scroll_offset();
                offset[bar.axis] = scroller.snapped(
                    bar.axis,
                    bar.offset_for(
                        bar.distance(position - tree.screen_bounds(track).origin()) - grip,
                    ),
                );
                tree.scroll_to(bar.scroller, offset);
            }
            Self::Handle(handle) => handle.follow(tree, travel),
            _ => {}
        }
    }

    /// Puts back what the contact has moved.
    pub fn take_back(self, tree: &mut Tree) {
        match self {
            Self::Pan { scroller, offset } | Self::Thumb { scroller, offset, .. } => {
                tree.scroll_to(scroller, offset)
            }
            Self::Handle(handle) => handle.follow(tree, PerAxis::default()),
            _ => {}
        }
    }

    /// The scroll window that a contact has been dragged out of, and one step towards the contact.
    pub fn autoscroll(
        self,
        tree: &Tree,
        position: Point,
    ) -> Option<(WindowId, PerAxis<i64>, ScrollStep)> {
        let Self::Window(id) = self else { return None };
        tree.get(id).filter(|window| window.input.contains(InputFlags::AUTOSCROLL))?;
        let (scroller, window) =
            tree.lineage(id).find(|(_, window)| window.scroll_range() != PerAxis::default())?;
        let view = tree.screen_bounds(scroller).to_rect();
        let steps = PerAxis::new(
            i64::from(position.x > view.right) - i64::from(position.x < view.left),
            i64::from(position.y < view.bottom) - i64::from(position.y > view.top),
        );
        let can_move = |axis| {
            (0..=window.scroll_range()[axis])
                .contains(&(window.scroll_offset()[axis] + steps[axis]))
                && steps[axis] != 0
        };
        Axis::BOTH.into_iter().any(can_move).then_some((scroller, steps, ScrollStep::Unit))
    }
}
