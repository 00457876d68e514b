//! Outlines made of lines and curves, and how they are filled and stroked.

mod band;
mod confine;
mod contours;
mod oval;

use kurbo::{PathEl, Shape};

use crate::{Corners, Matrix, Point, Rect};
use contours::Piece;

/// One step of a [`Path`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PathStep {
    /// Starts a new contour.
    Move(Point),
    /// A straight line.
    Line(Point),
    /// A cubic Bézier curve: two control points, then the end.
    Curve(Point, Point, Point),
    /// Joins the contour to its start.
    Close,
}

/// An outline of any number of contours.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    pub(crate) steps: Vec<PathStep>,
}

impl Path {
    /// An empty path.
    pub fn new() -> Self {
        Self::default()
    }

    /// The path that SVG path data describes, or `None` if the data is malformed.
    pub fn from_svg(data: &str) -> Option<Self> {
        let mut path = Self::new();
        path.extend(kurbo::BezPath::from_svg(data).ok()?);
        Some(path)
    }

    /// A circle.
    pub fn circle(centre: impl Into<Point>, radius: f64) -> Self {
        let centre = centre.into();
        let mut path = Self::new();
        let circle = kurbo::Circle::new((centre.x, centre.y), radius);
        path.extend(circle.path_elements(radius.abs() * 1e-3));
        path
    }

    /// Straight lines through the points.
    pub fn through(points: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        let mut path = Self::new();
        points.into_iter().for_each(|point| _ = path.line_to(point));
        path
    }

    /// A rectangle with rounded corners. No radius exceeds half the shorter side.
    pub fn rounded(rect: Rect, corners: impl Into<Corners>) -> Self {
        // The distance from a quarter circle's control points to the corner it rounds.
        const CONTROL: f64 = 1.0 - 0.552_284_749_8;
        let limit = rect.width().min(rect.height()) / 2.0;
        let sides =
            [(0.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(Point::from);
        let mut path = Self::new();
        for (index, (corner, radius)) in
            rect.corners().into_iter().zip(corners.into().0).enumerate()
        {
            let radius = radius.min(limit).max(0.0);
            let (back, on) = (sides[index] * -radius, sides[index + 1] * radius);
            path.line_to(corner + back);
            if radius > 0.0 {
                path.curve_to(corner + back * CONTROL, corner + on * CONTROL, corner + on);
            }
        }
        path.close();
        path
    }

    /// Starts a new contour at `point`.
    pub fn move_to(&mut self, point: impl Into<Point>) -> &mut Self {
        self.push(PathStep::Move(point.into()))
    }

    /// Adds a line, or starts the first contour.
    pub fn line_to(&mut self, point: impl Into<Point>) -> &mut Self {
        let step = if self.steps.is_empty() { PathStep::Move } else { PathStep::Line };
        self.push(step(point.into()))
    }

    /// Adds a cubic Bézier curve.
    pub fn curve_to(
        &mut self,
        first: impl Into<Point>,
        second: impl Into<Point>,
        end: impl Into<Point>,
    ) -> &mut Self {
        self.push(PathStep::Curve(first.into(), second.into(), end.into()))
    }

    /// Closes the current contour.
    pub fn close(&mut self) -> &mut Self {
        self.push(PathStep::Close)
    }

    /// The steps, in order.
    pub fn steps(&self) -> &[PathStep] {
        &self.steps
    }

    /// The path under `matrix`.
    pub fn transformed(&self, matrix: Matrix) -> Self {
        let to = |point| matrix.apply(point);
        let steps = self.steps.iter().map(|step| match *step {
            PathStep::Move(point) => PathStep::Move(to(point)),
            PathStep::Line(point) => PathStep::Line(to(point)),
            PathStep::Curve(a, b, c) => PathStep::Curve(to(a), to(b), to(c)),
            PathStep::Close => PathStep::Close,
        });
        Self { steps: steps.collect() }
    }

    /// A box that holds the path and its control points.
    pub fn bounds(&self) -> Option<Rect> {
        Rect::around(
            self.steps
                .iter()
                .flat_map(|step| match *step {
                    PathStep::Move(point) | PathStep::Line(point) => [Some(point), None, None],
                    PathStep::Curve(a, b, c) => [Some(a), Some(b), Some(c)],
                    PathStep::Close => [None; 3],
                })
                .flatten(),
        )
    }

    /// The least box that holds the path itself.
    pub(crate) fn tight_bounds(&self) -> Option<Rect> {
        let at = |point: Point| kurbo::Point::new(point.x, point.y);
        let boxes = self.contours().into_iter().flat_map(|contour| contour.pieces).map(|piece| {
            let kurbo::Rect { x0, y0, x1, y1 } = match piece {
                Piece::Line([a, b]) => kurbo::Rect::from_points(at(a), at(b)),
                Piece::Curve([a, b, c, d]) => {
                    kurbo::CubicBez::new(at(a), at(b), at(c), at(d)).bounding_box()
                }
            };
            Rect { left: x0, bottom: y0, right: x1, top: y1 }
        });
        boxes.reduce(Rect::union)
    }

    fn push(&mut self, step: PathStep) -> &mut Self {
        self.steps.push(step);
        self
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.steps.extend(other.steps);
    }

    pub(crate) fn quad_to(&mut self, control: Point, end: Point) {
        let start = match self.steps.last() {
            Some(PathStep::Move(at) | PathStep::Line(at) | PathStep::Curve(.., at)) => *at,
            _ => control,
        };
        let toward_control = |point: Point| point + (control - point) * (2.0 / 3.0);
        self.curve_to(toward_control(start), toward_control(end), end);
    }

    pub(crate) fn extend(&mut self, elements: impl IntoIterator<Item = PathEl>) {
        let point = |point: kurbo::Point| Point::new(point.x, point.y);
        for element in elements {
            match element {
                PathEl::MoveTo(to) => _ = self.move_to(point(to)),
                PathEl::LineTo(to) => _ = self.line_to(point(to)),
                PathEl::QuadTo(control, to) => self.quad_to(point(control), point(to)),
                PathEl::CurveTo(a, b, to) => _ = self.curve_to(point(a), point(b), point(to)),
                PathEl::ClosePath => _ = self.close(),
            }
        }
    }
}

/// Which parts of a path that crosses itself are inside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FillRule {
    /// Points enclosed an odd number of times.
    #[default]
    EvenOdd,
    /// Points around which the path winds.
    Winding,
}

impl FillRule {
    pub(crate) fn includes(self, winding: i64) -> bool {
        match self {
            Self::EvenOdd => winding % 2 != 0,
            Self::Winding => winding != 0,
        }
    }
}
