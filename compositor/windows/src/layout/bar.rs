//! Scroll bars: a track, whose children are the thumb.

use quire_imagepoint::Point;

use crate::{Axis, Bounds, Layout, Tree, WindowId};

/// Long enough to be caught with a pen.
const SHORTEST_THUMB: i64 = 40;

/// A scroll bar's geometry. Distances run right or down from the start of its track.
pub(crate) struct Bar {
    pub scroller: WindowId,
    pub axis: Axis,
    pub thumb_start: i64,
    pub thumb_length: i64,
    room: Bounds,
    range: i64,
}

impl Bar {
    /// How far along the track a point is, given from the track window's lower left.
    pub fn distance(&self, point: Point) -> f64 {
        match self.axis {
            Axis::X => point.x - self.room.corner.x as f64,
            Axis::Y => self.room.top() as f64 - point.y,
        }
    }

    /// The scroll offset that puts the thumb at `start`.
    pub fn offset_for(&self, start: f64) -> i64 {
        (start / self.travel().max(1) as f64 * self.range as f64).round() as i64
    }

    fn travel(&self) -> i64 {
        self.room.size[self.axis] - self.thumb_length
    }

    fn thumb(&self) -> Bounds {
        let mut thumb = self.room;
        thumb.size[self.axis] = self.thumb_length;
        thumb.corner[self.axis] += match self.axis {
            Axis::X => self.thumb_start,
            Axis::Y => self.travel() - self.thumb_start,
        };
        thumb
    }
}

impl Tree {
    pub(super) fn place_thumbs(&mut self) {
        for track in self.tracks.clone() {
            if matches!(self.windows[track].rules.layout, Layout::Track { .. })
                && self.is_on_screen(track)
            {
                let thumb = self.bar(track).map(|bar| bar.thumb()).unwrap_or_default();
                self.windows[track]
                    .children
                    .clone()
                    .into_iter()
                    .for_each(|child| self.place(child, thumb));
            }
        }
    }

    /// The bar that a window is, if it is a track and there is anything to scroll.
    pub(crate) fn bar(&self, track: WindowId) -> Option<Bar> {
        let window = self.get(track)?;
        let Layout::Track { scroller, axis } = window.rules.layout else { return None };
        let scrolled = self.get(scroller).filter(|_| self.is_on_screen(scroller))?;
        let (view, range) = (scrolled.bounds.size[axis], scrolled.scroll_range()[axis]);
        if range == 0 {
            return None;
        }
        let room = window.inner();
        let length = room.size[axis];
        let thumb_length = (length * view / (view + range)).max(SHORTEST_THUMB).min(length);
        let thumb_start =
            (length - thumb_length) * scrolled.scroll_offset()[axis].clamp(0, range) / range;
        Some(Bar { scroller, axis, thumb_start, thumb_length, room, range })
    }
}
