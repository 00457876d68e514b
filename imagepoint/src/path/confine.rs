//! Brings the far parts of a path near, so that it survives the `f32` of rasterisers and files.

use std::borrow::Cow;

use super::Path;
use super::contours::Piece;
use crate::{Point, Rect};

/// How far beyond the part that matters a path is left alone.
const MARGIN: f64 = 4096.0;
const MOST_HALVINGS: u32 = 40;

impl Path {
    /// A path that is the same within `near`, and goes nowhere far from it.
    pub(crate) fn confined(&self, near: Rect) -> Cow<'_, Self> {
        self.confine(near, false)
    }

    /// A path that fills the same within `near`, and goes nowhere far from it.
    pub(crate) fn confined_area(&self, near: Rect) -> Cow<'_, Self> {
        self.confine(near, true)
    }

    fn confine(&self, near: Rect, closes_all: bool) -> Cow<'_, Self> {
        let far = near.grown(MARGIN);
        if self.bounds().is_none_or(|bounds| far.holds(bounds)) {
            return Cow::Borrowed(self);
        }
        let mut fence = Fence { near, far, path: Self::new() };
        for mut contour in self.contours() {
            if closes_all {
                contour.close();
            }
            fence.path.move_to(fence.nearest(contour.start));
            contour.pieces.into_iter().for_each(|piece| fence.add(piece, MOST_HALVINGS));
            if contour.is_closed {
                fence.path.close();
            }
        }
        Cow::Owned(fence.path)
    }
}

struct Fence {
    near: Rect,
    far: Rect,
    path: Path,
}

impl Fence {
    fn nearest(&self, point: Point) -> Point {
        let Rect { left, bottom, right, top } = self.far;
        Point::new(point.x.max(left).min(right), point.y.max(bottom).min(top))
    }

    fn add(&mut self, piece: Piece, halvings: u32) {
        let bounds = Rect::around(piece.points().iter().copied()).unwrap_or_default();
        let fits = self.far.holds(bounds);
        let is_finite = (bounds.width() + bounds.height()).is_finite();
        match piece {
            Piece::Curve([_, a, b, end]) if fits => _ = self.path.curve_to(a, b, end),
            _ if !fits && is_finite && halvings > 0 && bounds.touches(self.near) => {
                piece.split(0.5).into_iter().for_each(|half| self.add(half, halvings - 1));
            }
            // What lies wholly to one side of `near` stays on that side, so no winding changes.
            _ => _ = self.path.line_to(self.nearest(piece.end())),
        }
    }
}
