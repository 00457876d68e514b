//! Ellipses and their arcs.

use std::f64::consts::TAU;

use super::Path;
use crate::{Matrix, Point, Rect};

impl Path {
    /// The ellipse that fits in `rect`.
    pub fn ellipse(rect: Rect) -> Self {
        let mut path = Self::sweep(rect, 0.0, TAU);
        path.close();
        path
    }

    /// The part of the ellipse in `rect` that runs anticlockwise from the ray through `from` to
    /// the ray through `to`, both cast from its centre. Equal rays give the whole ellipse.
    pub fn arc(rect: Rect, from: impl Into<Point>, to: impl Into<Point>) -> Self {
        let angle = |point: Point| {
            let ray = point - rect.centre();
            (ray.y * rect.width()).atan2(ray.x * rect.height())
        };
        let start = angle(from.into());
        let sweep = (angle(to.into()) - start).rem_euclid(TAU);
        Self::sweep(rect, start, if sweep > 1e-12 { sweep } else { TAU })
    }

    fn sweep(rect: Rect, start: f64, sweep: f64) -> Self {
        let arc = kurbo::Arc::new((0.0, 0.0), (1.0, 1.0), start, sweep, 0.0);
        let mut path = Self::new();
        path.extend(kurbo::Shape::path_elements(&arc, 1e-5));
        path.transformed(Matrix::fitting(Rect::new(-1.0, -1.0, 2.0, 2.0), rect))
    }
}
