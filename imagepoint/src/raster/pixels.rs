//! Device coordinates: whole pixels, y downward.

use std::ops::Range;

use crate::{Matrix, Point, Rect};

/// A rectangle of device pixels, without its right and bottom edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PixelRect {
    /// The first column.
    pub left: i64,
    /// The first row.
    pub top: i64,
    /// The column after the last.
    pub right: i64,
    /// The row after the last.
    pub bottom: i64,
}

impl PixelRect {
    /// The rectangle whose top left pixel is (x, y).
    pub const fn new(x: i64, y: i64, width: i64, height: i64) -> Self {
        Self { left: x, top: y, right: x + width, bottom: y + height }
    }

    /// The number of columns.
    pub fn width(self) -> usize {
        (self.right - self.left).max(0) as usize
    }

    /// The number of rows.
    pub fn height(self) -> usize {
        (self.bottom - self.top).max(0) as usize
    }

    /// Whether it holds no pixel.
    pub fn is_empty(self) -> bool {
        self.right <= self.left || self.bottom <= self.top
    }

    /// The pixels in both. All empty results are equal.
    pub fn within(self, other: Self) -> Self {
        let both = Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        };
        if both.is_empty() { Self::default() } else { both }
    }

    /// The least rectangle that holds the pixels of both.
    pub fn union(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self {
                left: self.left.min(other.left),
                top: self.top.min(other.top),
                right: self.right.max(other.right),
                bottom: self.bottom.max(other.bottom),
            },
        }
    }

    /// The rectangle moved right by `x` and down by `y`.
    pub fn moved(self, x: i64, y: i64) -> Self {
        Self {
            left: self.left + x,
            top: self.top + y,
            right: self.right + x,
            bottom: self.bottom + y,
        }
    }

    /// The rectangle with every edge moved outward by `margin`.
    pub fn grown(self, margin: i64) -> Self {
        let Self { left, top, right, bottom } = self;
        Self {
            left: left - margin,
            top: top - margin,
            right: right + margin,
            bottom: bottom + margin,
        }
    }

    /// The squares of a grid, `side` pixels each, that hold any of these pixels.
    pub fn tiles(self, side: i64) -> impl Iterator<Item = Self> {
        let cells = move |from: i64, to: i64| match self.is_empty() {
            true => 0..0,
            false => from.div_euclid(side)..(to - 1).div_euclid(side) + 1,
        };
        cells(self.top, self.bottom).flat_map(move |row| {
            cells(self.left, self.right)
                .map(move |column| Self::new(column * side, row * side, side, side))
        })
    }

    /// The y of each row.
    pub fn rows(self) -> Range<i64> {
        self.top..self.bottom
    }

    /// Where row `y` of `part` lies in a buffer that covers this rectangle.
    pub fn span(self, part: Self, y: i64) -> Range<usize> {
        let start = (y - self.top) as usize * self.width() + (part.left - self.left) as usize;
        start..start + part.width()
    }

    /// The pixels that a rectangle already in device coordinates touches.
    pub(super) fn covering(rect: Rect) -> Self {
        let [left, top] = [rect.left, rect.bottom].map(floor);
        let [right, bottom] = [rect.right, rect.top].map(|edge| -floor(-edge));
        Self { left, top, right, bottom }
    }

    /// A rectangle already in device coordinates, with each edge on the nearest pixel boundary.
    pub(super) fn nearest(rect: Rect) -> Self {
        let [left, top, right, bottom] =
            [rect.left, rect.bottom, rect.right, rect.top].map(|edge| floor(edge + 0.5));
        Self { left, top, right, bottom }
    }

    pub(crate) fn to_rect(self) -> Rect {
        Rect::new(self.left as f64, self.top as f64, self.width() as f64, self.height() as f64)
    }
}

/// Leaves room to add coordinates without overflow. `f64::floor` would be a call on plain x86-64.
fn floor(coordinate: f64) -> i64 {
    let coordinate = coordinate.clamp(-1e15, 1e15);
    let truncated = coordinate as i64;
    truncated - i64::from(truncated as f64 > coordinate)
}

/// Where a drawing lies on a device. This is the one place where y is turned over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    /// The device position of the drawing's origin.
    pub origin: (f64, f64),
    /// Device pixels per unit.
    pub scale: f64,
}

impl Placement {
    /// The placement that puts the top left of `rect` on the device's first pixel.
    pub fn showing(rect: Rect, scale: f64) -> Self {
        Self { origin: (-rect.left * scale, rect.top * scale), scale }
    }

    /// The pixels that anything drawn in `rect` can change.
    pub fn cover(self, rect: Rect) -> PixelRect {
        PixelRect::covering(self.on_device(rect)).grown(1)
    }

    /// The pixels of `rect`, rounded so that neighbours neither overlap nor leave a gap.
    pub fn snap(self, rect: Rect) -> PixelRect {
        PixelRect::nearest(self.on_device(rect))
    }

    /// The part of the drawing that lies on these pixels.
    pub fn drawing_in(self, pixels: PixelRect) -> Rect {
        let place = |x: i64, y: i64| {
            Point::new(x as f64 - self.origin.0, self.origin.1 - y as f64) * self.scale.recip()
        };
        Rect::spanning(place(pixels.left, pixels.top), place(pixels.right, pixels.bottom))
    }

    fn on_device(self, rect: Rect) -> Rect {
        let place = |x: f64, y: f64| {
            Point::new(x * self.scale + self.origin.0, self.origin.1 - y * self.scale)
        };
        Rect::spanning(place(rect.left, rect.top), place(rect.right, rect.bottom))
    }

    pub(crate) fn matrix(self) -> Matrix {
        Matrix([self.scale, 0.0, 0.0, -self.scale, self.origin.0, self.origin.1])
    }
}
