//! Window coordinates: whole logical pixels, y upward.
//!
//! Clients speak in 32 bits; 64 are kept so that no sum of theirs overflows.

use std::ops::{Index, IndexMut};

use quire_imagepoint::Point;

/// A direction on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// Across.
    X,
    /// Up and down.
    Y,
}

impl Axis {
    pub(crate) const BOTH: [Self; 2] = [Self::X, Self::Y];
}

/// One value for each axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PerAxis<T> {
    /// Across.
    pub x: T,
    /// Up and down.
    pub y: T,
}

impl<T> PerAxis<T> {
    /// The pair (x, y).
    pub const fn new(x: T, y: T) -> Self {
        Self { x, y }
    }

    pub(crate) fn from_fn(mut value: impl FnMut(Axis) -> T) -> Self {
        Self { x: value(Axis::X), y: value(Axis::Y) }
    }
}

impl<T> Index<Axis> for PerAxis<T> {
    type Output = T;
    fn index(&self, axis: Axis) -> &T {
        if axis == Axis::X { &self.x } else { &self.y }
    }
}

impl<T> IndexMut<Axis> for PerAxis<T> {
    fn index_mut(&mut self, axis: Axis) -> &mut T {
        if axis == Axis::X { &mut self.x } else { &mut self.y }
    }
}

/// A window's lower left corner and size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    /// The lower left corner.
    pub corner: PerAxis<i64>,
    /// The width and height.
    pub size: PerAxis<i64>,
}

impl Bounds {
    /// The rectangle with its lower left corner at (x, y).
    pub const fn new(x: i64, y: i64, width: i64, height: i64) -> Self {
        Self { corner: PerAxis::new(x, y), size: PerAxis::new(width, height) }
    }

    /// The y of the upper edge.
    pub fn top(self) -> i64 {
        self.corner.y + self.size.y
    }

    /// The lower left corner, as a point.
    pub fn origin(self) -> Point {
        Point::new(self.corner.x as f64, self.corner.y as f64)
    }

    pub(crate) fn contains(self, point: Point) -> bool {
        let Point { x, y } = point - self.origin();
        (0.0..self.size.x as f64).contains(&x) && y > 0.0 && y <= self.size.y as f64
    }

    pub(crate) fn inset(self, by: Insets) -> Self {
        Self {
            corner: PerAxis::new(self.corner.x + by.left, self.corner.y + by.bottom),
            size: PerAxis::from_fn(|axis| (self.size[axis] - by.along(axis)).max(0)),
        }
    }
}

/// Distances inward from the four edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Insets {
    /// From the left edge.
    pub left: i64,
    /// From the lower edge.
    pub bottom: i64,
    /// From the right edge.
    pub right: i64,
    /// From the upper edge.
    pub top: i64,
}

impl Insets {
    pub(crate) fn along(self, axis: Axis) -> i64 {
        if axis == Axis::X { self.left + self.right } else { self.bottom + self.top }
    }
}
