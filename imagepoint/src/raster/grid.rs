//! The pixel rules: how upright edges and line widths go to whole pixels.

use super::PixelRect;
use crate::list::{Drawn, Fit, Outline};
use crate::{Cap, LineStyle, Matrix, Path, PathStep, Point, Rect};

/// Keeps 95.9999999, the arithmetic's way of saying 96, from being cut to 95.
const SLACK: f64 = 1e-4;

/// The device's pixels as a figure's coordinates see them.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    origin: Point,
    /// One pixel towards greater x and greater y of the figure's own.
    forward: Point,
}

impl From<Point> for Grid {
    fn from(origin: Point) -> Self {
        Self { origin, forward: Point::new(1.0, -1.0) }
    }
}

impl Grid {
    pub fn of(matrix: Matrix) -> Self {
        let [a, b, c, d, ..] = matrix.0;
        Self { origin: matrix.origin(), forward: Point::new((a + c).signum(), (b + d).signum()) }
    }

    /// The crossing next to a device point, on the origin's side.
    pub fn point(self, point: Point) -> Point {
        let truncated = |value: f64, origin: f64| {
            let offset = value - origin;
            (origin + 0.5).floor() + (offset + SLACK.copysign(offset)).trunc()
        };
        Point::new(truncated(point.x, self.origin.x), truncated(point.y, self.origin.y))
    }

    pub fn rect(self, rect: Rect) -> Rect {
        let [first, _, opposite, _] = rect.corners();
        Rect::spanning(self.point(first), self.point(opposite))
    }

    pub fn pixel(self, point: Point) -> PixelRect {
        let corner = self.point(point);
        PixelRect::nearest(Rect::spanning(corner, corner + self.forward))
    }
}

/// The middle of a figure's line, and the line, in device coordinates.
pub(super) fn fitted(drawn: &Drawn, matrix: Matrix) -> (Path, LineStyle) {
    let mut line = drawn.line.scaled(matrix.mean_scale());
    line.width = match drawn.fit {
        Fit::Exact => return (drawn.path(matrix), line),
        Fit::HoldingDetail if line.width > 0.0 => line.width.round().max(1.0),
        _ => line.width.round(),
    };
    if !matrix.keeps_upright() {
        return (drawn.path(matrix), line);
    }

    // A line of odd width has whole pixels only if it runs along their middles.
    let (grid, spare) = (Grid::of(matrix), line.width % 2.0 / 2.0);
    let framed = |rect: Rect| {
        let rect = grid.rect(matrix.apply_to_rect(rect));
        rect.grown(-spare.min(rect.width() / 2.0).min(rect.height() / 2.0))
    };
    let path = match &drawn.outline {
        Outline::Rectangle(rect) => drawn.rectangle(framed(*rect), matrix),
        Outline::Framed(frame, path) => {
            let nudge = Matrix::fitting(matrix.apply_to_rect(*frame), framed(*frame));
            path.transformed(matrix.then(nudge))
        }
        Outline::Path(path) => snapped(path.transformed(matrix), grid, spare, line.cap),
    };
    (path, line)
}

/// Moves a polygon's corners, or the ends of the level and upright lines of an open figure.
/// Curves and the rest of a polyline keep their places, so that a plotted graph stays smooth.
fn snapped(mut path: Path, grid: Grid, spare: f64, cap: Cap) -> Path {
    if path.steps.iter().any(|step| matches!(step, PathStep::Curve(..))) {
        return path;
    }
    let is_polygon = path.steps.last() == Some(&PathStep::Close);
    let steps = path.steps.clone();
    let end_of = |index: usize| match steps.get(index) {
        Some(PathStep::Move(point) | PathStep::Line(point)) => Some(*point),
        _ => None,
    };
    let is_line = |index: usize| matches!(steps.get(index), Some(PathStep::Line(_)));
    for (index, step) in path.steps.iter_mut().enumerate() {
        let (PathStep::Move(point) | PathStep::Line(point)) = step else { continue };
        let before = index.checked_sub(1).filter(|_| is_line(index)).and_then(end_of);
        let after = end_of(index + 1).filter(|_| is_line(index + 1));
        let is_level = [before, after].iter().flatten().any(|other| other.y == point.y);
        let is_upright = [before, after].iter().flatten().any(|other| other.x == point.x);
        if is_polygon || is_level || is_upright {
            // A flat end stays on its crossing, or it would cover half a pixel.
            let is_flat_end = !is_polygon && cap == Cap::Butt && before.and(after).is_none();
            let shift = |stays: bool| if is_flat_end && stays { 0.0 } else { spare };
            let Point { x, y } = grid.forward;
            *point = grid.point(*point) + Point::new(x * shift(is_level), y * shift(is_upright));
        }
    }
    path
}
