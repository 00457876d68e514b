//! Affine maps.

use crate::{Point, Rect, Size};

/// The affine map `[a, b, c, d, e, f]`, which takes (x, y) to (ax + cy + e, bx + dy + f).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix(pub [f64; 6]);

impl Default for Matrix {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl Matrix {
    /// Leaves every point where it is.
    pub const IDENTITY: Self = Self::scale(1.0, 1.0);

    /// Moves by (x, y).
    pub const fn translate(x: f64, y: f64) -> Self {
        Self([1.0, 0.0, 0.0, 1.0, x, y])
    }

    /// Stretches about the origin.
    pub const fn scale(x: f64, y: f64) -> Self {
        Self([x, 0.0, 0.0, y, 0.0, 0.0])
    }

    /// Turns anticlockwise about the origin. Quarter turns are exact.
    pub fn rotate(degrees: f64) -> Self {
        let (mut sin, mut cos) = degrees.to_radians().sin_cos();
        if degrees % 90.0 == 0.0 {
            (sin, cos) = (sin.round(), cos.round());
        }
        Self([cos, sin, -sin, cos, 0.0, 0.0])
    }

    /// This map followed by `outer`.
    pub fn then(self, outer: Self) -> Self {
        let [a, b, c, d, e, f] = self.0;
        let [p, q, r, s, ..] = outer.0;
        let origin = outer.apply(Point::new(e, f));
        Self([p * a + r * b, q * a + s * b, p * c + r * d, q * c + s * d, origin.x, origin.y])
    }

    /// Where `point` goes.
    pub fn apply(self, point: Point) -> Point {
        let [a, b, c, d, e, f] = self.0;
        Point::new(a * point.x + c * point.y + e, b * point.x + d * point.y + f)
    }

    /// The upright box around where `rect` goes.
    pub fn apply_to_rect(self, rect: Rect) -> Rect {
        Rect::around(rect.corners().map(|corner| self.apply(corner))).unwrap_or_default()
    }

    /// The lengths that a rectangle's two sides take on.
    pub fn apply_to_size(self, size: Size) -> Size {
        let [a, b, c, d, ..] = self.0;
        Size::new(size.width * a.hypot(b), size.height * c.hypot(d))
    }

    /// The map that undoes this one, or `None` if this one flattens the plane.
    pub fn inverse(self) -> Option<Self> {
        let [a, b, c, d, e, f] = self.0;
        let determinant = a * d - b * c;
        let inverse = [d, -b, -c, a, c * f - d * e, b * e - a * f].map(|term| term / determinant);
        inverse.iter().all(|term| term.is_finite()).then_some(Self(inverse))
    }

    /// Takes `from` onto `to`. Along a side of no length it only moves.
    pub fn fitting(from: Rect, to: Rect) -> Self {
        let ratio = |to: f64, from: f64| if from > 0.0 { to / from } else { 1.0 };
        Self::translate(-from.left, -from.bottom)
            .then(Self::scale(ratio(to.width(), from.width()), ratio(to.height(), from.height())))
            .then(Self::translate(to.left, to.bottom))
    }

    /// Whether upright rectangles stay upright.
    pub(crate) fn keeps_upright(self) -> bool {
        let [a, b, c, d, ..] = self.0;
        (b == 0.0 && c == 0.0) || (a == 0.0 && d == 0.0)
    }

    /// Where (0, 0) goes.
    pub(crate) fn origin(self) -> Point {
        Point::new(self.0[4], self.0[5])
    }

    /// The mean of the x and y scale factors, by which line widths grow.
    pub fn mean_scale(self) -> f64 {
        let [a, b, c, d, ..] = self.0;
        ((a * a + b * b).sqrt() + (c * c + d * d).sqrt()) / 2.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matrices_apply_in_the_order_they_are_chained() {
        let matrix = Matrix::scale(2.0, 3.0).then(Matrix::rotate(90.0));
        let matrix = matrix.then(Matrix::translate(10.0, 0.0));
        assert_eq!(matrix.apply(Point::new(1.0, 1.0)), Point::new(7.0, 2.0));
        assert_eq!(matrix.mean_scale(), 2.5);
    }

    #[test]
    fn an_inverse_undoes_its_matrix() {
        let matrix = Matrix([2.0, 1.0, -1.0, 3.0, 5.0, 7.0]);
        let back = matrix.inverse().unwrap().apply(matrix.apply(Point::new(4.0, -9.0)));
        assert!(back.distance(Point::new(4.0, -9.0)) < 1e-12);
        assert_eq!(Matrix::scale(1.0, 0.0).inverse(), None);
    }
}
