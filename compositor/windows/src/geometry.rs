//! Window coordinates: whole logical pixels, y upward.
//!
//! Clients speak in 32 bits; 64 are kept so that no sum of theirs overflows.

use std::ops::{Add, Index, IndexMut, Neg};

use quire_imagepoint::{Point, Rect};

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

    pub(crate) fn other(self) -> Self {
        if self == Self::X { Self::Y } else { Self::X }
    }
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

impl Add for PerAxis<i64> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Neg for PerAxis<i64> {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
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

    /// The rectangle moved right and up.
    pub fn moved(self, by: PerAxis<i64>) -> Self {
        Self { corner: self.corner + by, ..self }
    }

    pub(crate) fn from_edges(left: i64, bottom: i64, right: i64, top: i64) -> Self {
        Self::new(left, bottom, (right - left).max(0), (top - bottom).max(0))
    }

    pub(crate) fn right(self) -> i64 {
        self.corner.x + self.size.x
    }

    pub(crate) fn is_empty(self) -> bool {
        self.size.x <= 0 || self.size.y <= 0
    }

    /// The same, in fractions.
    pub fn to_rect(self) -> Rect {
        Rect::new(
            self.corner.x as f64,
            self.corner.y as f64,
            self.size.x as f64,
            self.size.y as f64,
        )
    }

    pub(crate) fn within(self, other: Self) -> Self {
        let (left, bottom) = (self.corner.x.max(other.corner.x), self.corner.y.max(other.corner.y));
        Self::from_edges(left, bottom, self.right().min(other.right()), self.top().min(other.top()))
    }

    pub(crate) fn union(self, other: Self) -> Self {
        let (left, bottom) = (self.corner.x.min(other.corner.x), self.corner.y.min(other.corner.y));
        Self::from_edges(left, bottom, self.right().max(other.right()), self.top().max(other.top()))
    }

    /// What is left when `hole` is cut out, as at most four rectangles.
    pub(crate) fn without(self, hole: Self) -> impl Iterator<Item = Self> {
        let (hole, PerAxis { x: left, y: bottom }) = (hole.within(self), self.corner);
        let parts = match hole.is_empty() {
            true => [self, hole, hole, hole],
            false => [
                Self::from_edges(left, hole.top(), self.right(), self.top()),
                Self::from_edges(left, bottom, self.right(), hole.corner.y),
                Self::from_edges(left, hole.corner.y, hole.corner.x, hole.top()),
                Self::from_edges(hole.right(), hole.corner.y, self.right(), hole.top()),
            ],
        };
        parts.into_iter().filter(|part| !part.is_empty())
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
