//! Points and rectangles, with y growing upward.

/// One sample of the pen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// Grows rightward.
    pub x: f32,
    /// Grows upward.
    pub y: f32,
    /// Milliseconds on any clock, which may wrap. Only a press depends on it.
    pub time_ms: u32,
}

impl Point {
    /// A point without a time.
    pub const fn new(x: f32, y: f32) -> Self {
        Self { x, y, time_ms: 0 }
    }

    /// The same point at the given time.
    pub const fn at(self, time_ms: u32) -> Self {
        Self { time_ms, ..self }
    }

    pub(crate) fn distance(self, other: Self) -> f32 {
        let (dx, dy) = self.to(other);
        (dx * dx + dy * dy).sqrt()
    }

    pub(crate) fn to(self, other: Self) -> (f32, f32) {
        (other.x - self.x, other.y - self.y)
    }

    pub(crate) fn towards(self, other: Self, share: f32) -> Self {
        let (dx, dy) = self.to(other);
        Self::new(self.x + dx * share, self.y + dy * share)
    }
}

/// The smallest upright rectangle around some ink.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// The least x.
    pub left: f32,
    /// The least y.
    pub bottom: f32,
    /// The greatest x.
    pub right: f32,
    /// The greatest y.
    pub top: f32,
}

impl Bounds {
    pub(crate) fn around<'a>(points: impl IntoIterator<Item = &'a Point>) -> Self {
        let nothing = Self { left: f32::MAX, bottom: f32::MAX, right: f32::MIN, top: f32::MIN };
        points.into_iter().fold(nothing, |bounds, point| Self {
            left: bounds.left.min(point.x),
            bottom: bounds.bottom.min(point.y),
            right: bounds.right.max(point.x),
            top: bounds.top.max(point.y),
        })
    }

    pub(crate) fn width(self) -> f32 {
        self.right - self.left
    }

    pub(crate) fn height(self) -> f32 {
        self.top - self.bottom
    }

    pub(crate) fn extent(self) -> f32 {
        self.width().max(self.height())
    }

    pub(crate) fn centre(self) -> Point {
        Point::new(self.left.midpoint(self.right), self.bottom.midpoint(self.top))
    }
}

pub(crate) fn cross(a: (f32, f32), b: (f32, f32)) -> f32 {
    a.0 * b.1 - a.1 * b.0
}

pub(crate) fn dot(a: (f32, f32), b: (f32, f32)) -> f32 {
    a.0 * b.0 + a.1 * b.1
}

/// The signed angle by which a path through three points turns at the middle one.
pub(crate) fn turn(before: Point, at: Point, after: Point) -> f32 {
    let (a, b) = (before.to(at), at.to(after));
    cross(a, b).atan2(dot(a, b))
}
