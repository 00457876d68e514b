//! Drawing coordinates: floating point, y upward.

use std::ops::{Add, Mul, Sub};

/// A position, or the offset between two.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// Grows to the right.
    pub x: f64,
    /// Grows upward.
    pub y: f64,
}

impl Point {
    /// The point (x, y).
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The distance to `other`.
    pub fn distance(self, other: Self) -> f64 {
        let offset = other - self;
        offset.dot(offset).sqrt()
    }

    /// The distance to the nearest point of the line from `start` to `end`.
    pub fn distance_to_line(self, start: Self, end: Self) -> f64 {
        let line = end - start;
        let along = (self - start).dot(line) / line.dot(line).max(f64::MIN_POSITIVE);
        self.distance(start + line * along.clamp(0.0, 1.0))
    }

    /// The dot product.
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// The cross product: positive when `other` points to the left.
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }
}

impl From<(f64, f64)> for Point {
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y }
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// A width and a height.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    /// The extent along x.
    pub width: f64,
    /// The extent along y.
    pub height: f64,
}

impl Size {
    /// The size `width` by `height`.
    pub const fn new(width: f64, height: f64) -> Self {
        Self { width, height }
    }
}

/// An upright rectangle, given by its edges.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The least x.
    pub left: f64,
    /// The least y.
    pub bottom: f64,
    /// The greatest x.
    pub right: f64,
    /// The greatest y.
    pub top: f64,
}

impl Rect {
    /// The rectangle with a corner at (x, y). A negative size extends left or down.
    pub fn new(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self::spanning(Point::new(x, y), Point::new(x + width, y + height))
    }

    /// The rectangle with two opposite corners at `a` and `b`.
    pub fn spanning(a: Point, b: Point) -> Self {
        let ordered = |a: f64, b: f64| if a <= b { (a, b) } else { (b, a) };
        let ((left, right), (bottom, top)) = (ordered(a.x, b.x), ordered(a.y, b.y));
        Self { left, bottom, right, top }
    }

    /// The least rectangle that holds all the points, if there are any.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(|point| Self::spanning(point, point)).reduce(Self::union)
    }

    /// The extent along x.
    pub fn width(self) -> f64 {
        self.right - self.left
    }

    /// The extent along y.
    pub fn height(self) -> f64 {
        self.top - self.bottom
    }

    /// The least rectangle that holds both.
    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            bottom: self.bottom.min(other.bottom),
            right: self.right.max(other.right),
            top: self.top.max(other.top),
        }
    }

    /// What the two share, if they touch.
    pub fn intersection(self, other: Self) -> Option<Self> {
        self.touches(other).then(|| Self {
            left: self.left.max(other.left),
            bottom: self.bottom.max(other.bottom),
            right: self.right.min(other.right),
            top: self.top.min(other.top),
        })
    }

    /// The point midway between the edges.
    pub fn centre(self) -> Point {
        Point::new(self.left.midpoint(self.right), self.bottom.midpoint(self.top))
    }

    /// Whether all of `other` lies inside.
    pub fn holds(self, other: Self) -> bool {
        self.left <= other.left
            && other.right <= self.right
            && self.bottom <= other.bottom
            && other.top <= self.top
    }

    /// Whether the two share a point, edges included.
    pub fn touches(self, other: Self) -> bool {
        self.left <= other.right
            && other.left <= self.right
            && self.bottom <= other.top
            && other.bottom <= self.top
    }

    /// The rectangle with every edge moved outward by `margin`.
    pub fn grown(self, margin: f64) -> Self {
        Self {
            left: self.left - margin,
            bottom: self.bottom - margin,
            right: self.right + margin,
            top: self.top + margin,
        }
    }

    /// The four corners, anticlockwise from the lower left.
    pub fn corners(self) -> [Point; 4] {
        let Self { left, bottom, right, top } = self;
        [(left, bottom), (right, bottom), (right, top), (left, top)].map(Point::from)
    }
}

/// The corner radii of a rectangle, anticlockwise from the lower left.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Corners(pub [f64; 4]);

impl From<f64> for Corners {
    fn from(radius: f64) -> Self {
        Self([radius; 4])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distance_to_a_line_stops_at_its_ends() {
        let (start, end) = (Point::new(0.0, 0.0), Point::new(10.0, 0.0));
        assert_eq!(Point::new(5.0, 2.0).distance_to_line(start, end), 2.0);
        assert_eq!(Point::new(13.0, 4.0).distance_to_line(start, end), 5.0);
        assert_eq!(Point::new(3.0, 4.0).distance_to_line(start, start), 5.0);
    }
}
