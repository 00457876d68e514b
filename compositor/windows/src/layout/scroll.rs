//! Scroll windows.

use crate::{Axis, Bounds, Layout, PerAxis, Tree, Window, WindowId};

/// A scroll window's state.
#[derive(Debug)]
pub(crate) struct Scrolling {
    /// Right and down from the contents' upper left corner.
    pub offset: PerAxis<i64>,
    /// The greatest offset.
    pub range: PerAxis<i64>,
    pub unit: PerAxis<i64>,
    /// Whether pages and the thumb keep to whole units.
    pub snaps: bool,
}

impl Default for Scrolling {
    fn default() -> Self {
        Self {
            offset: PerAxis::default(),
            range: PerAxis::default(),
            unit: PerAxis::new(16, 16),
            snaps: false,
        }
    }
}

/// What a scroll is counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScrollStep {
    /// The window's scroll unit.
    Unit,
    /// The window's size.
    Page,
}

impl Tree {
    /// Scrolls a window. The next episode pulls the offset back to what the contents allow.
    pub fn scroll_to(&mut self, id: WindowId, offset: PerAxis<i64>) {
        let Some(before) =
            self.get(id).map(Window::scroll_offset).filter(|before| *before != offset)
        else {
            return;
        };
        self.set_offset(id, offset);
        for (follower, leader, axis) in self.followers.clone() {
            if follower == id && before[axis] != offset[axis] {
                self.scroll_along(leader, axis, offset[axis]);
            }
        }
    }

    /// Scrolls right and down by so many steps.
    pub fn scroll_by(&mut self, id: WindowId, steps: PerAxis<i64>, step: ScrollStep) {
        let Some(window) = self.get(id) else { return };
        let Scrolling { offset, unit, .. } = window.rare().scrolling;
        let moved = |axis| match step {
            _ if steps[axis] == 0 => offset[axis],
            ScrollStep::Unit => offset[axis].saturating_add(steps[axis] * unit[axis]),
            ScrollStep::Page => window.snapped(
                axis,
                offset[axis].saturating_add(steps[axis] * window.inner().size[axis]),
            ),
        };
        self.scroll_to(id, PerAxis::from_fn(moved));
    }

    /// Sets how far a step scrolls a window, and whether pages and the thumb keep to whole steps.
    pub fn set_scroll_unit(&mut self, id: WindowId, unit: PerAxis<i64>, snaps: bool) {
        if let Some(scrolling) =
            self.windows.get_mut(id).map(|window| &mut window.rare_mut().scrolling)
        {
            (scrolling.unit, scrolling.snaps) = (PerAxis::from_fn(|axis| unit[axis].max(1)), snaps);
        }
    }

    /// Makes two scroll windows move together along an axis, so that one bar drives both.
    pub fn scroll_with(&mut self, id: WindowId, leader: WindowId, axis: Axis) {
        self.followers.retain(|(follower, _, along)| (*follower, *along) != (id, axis));
        self.followers.extend((id != leader).then_some((id, leader, axis)));
        self.invalidate(leader);
    }

    /// Scrolls the ancestors of a window, no further than needed, until at least `least` of a
    /// rectangle shows. The rectangle is measured from the window's origin.
    pub fn reveal(&mut self, id: WindowId, rect: Bounds, least: PerAxis<i64>) {
        self.lay_out();
        let Some(window) = self.get(id) else { return };
        let mut rect = rect.moved(window.origin.offset(window.bounds.size));
        let lineage: Vec<_> = self
            .lineage(id)
            .filter_map(|(_, window)| Some((window.bounds.corner, window.parent?)))
            .collect();
        for (corner, parent) in lineage {
            rect = rect.moved(corner);
            let (view, Scrolling { offset, range, .. }) =
                (self.windows[parent].inner(), &self.windows[parent].rare().scrolling);
            let wanted = PerAxis::from_fn(|axis| {
                let least = least[axis].min(rect.size[axis]).min(view.size[axis]);
                let start = if axis == Axis::X {
                    rect.corner.x - view.corner.x
                } else {
                    view.top() - rect.top()
                };
                let travel =
                    0.max(start + least - view.size[axis]).min(start + rect.size[axis] - least);
                (offset[axis].clamp(0, range[axis]) + travel).clamp(0, range[axis])
            });
            rect = rect.moved(PerAxis::new(offset.x - wanted.x, wanted.y - offset.y));
            self.scroll_to(parent, wanted);
        }
    }

    pub(super) fn lead_followers(&mut self) {
        for (follower, leader, axis) in self.followers.clone() {
            if let (Some(lead), Some(range)) = (
                self.get(leader).map(Window::scroll_offset),
                self.get(follower).map(Window::scroll_range),
            ) {
                self.scroll_along(follower, axis, lead[axis].min(range[axis]));
            }
        }
    }

    fn scroll_along(&mut self, id: WindowId, axis: Axis, to: i64) {
        if let Some(mut offset) =
            self.get(id).map(Window::scroll_offset).filter(|offset| offset[axis] != to)
        {
            offset[axis] = to;
            self.set_offset(id, offset);
        }
    }

    fn set_offset(&mut self, id: WindowId, offset: PerAxis<i64>) {
        self.windows[id].rare_mut().scrolling.offset =
            PerAxis::from_fn(|axis| offset[axis].clamp(0, i32::MAX.into()));
        self.scrolls += 1;
        self.invalidate(id);
    }

    /// The room that children of these sizes lie in, once a scroll window has moved it.
    pub(super) fn scrolled_room(
        &mut self,
        id: WindowId,
        view: Bounds,
        sizes: &[PerAxis<i64>],
    ) -> Bounds {
        let window = &mut self.windows[id];
        let Layout::Scroll(scrolls) = window.rules.layout else { return view };
        let (mut room, Scrolling { offset, range, .. }) = (view, &mut window.rare_mut().scrolling);
        for axis in Axis::BOTH {
            if scrolls[axis] {
                room.size[axis] =
                    sizes.iter().map(|size| size[axis]).fold(view.size[axis], i64::max);
            }
            range[axis] = room.size[axis] - view.size[axis];
            offset[axis] = offset[axis].clamp(0, range[axis]);
        }
        room.moved(PerAxis::new(-offset.x, offset.y - range.y))
    }
}

impl Window {
    /// An offset, held to whole units if the window snaps. The end can always be reached.
    pub(crate) fn snapped(&self, axis: Axis, offset: i64) -> i64 {
        let Scrolling { unit, range, snaps, .. } = self.rare().scrolling;
        if snaps && offset < range[axis] { offset / unit[axis] * unit[axis] } else { offset }
    }
}
