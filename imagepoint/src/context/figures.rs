//! The calls that draw lines and areas.

use super::{DrawingContext, GraphicState};
use crate::ink::Stroke;
use crate::list::{Drawn, Figure, Fit, Outline, Shape};
use crate::{Corners, Matrix, Path, Pattern, Point, Rect};

/// Paths exactly as given, boxes and ink.
impl DrawingContext {
    /// Fills a path in the foreground colour.
    pub fn fill(&mut self, path: Path) -> &mut Self {
        self.record(Shape::Fill { path, rule: self.state.fill_rule })
    }

    /// Strokes a path. No pixel rule moves or widens it.
    pub fn stroke(&mut self, path: Path) -> &mut Self {
        let drawn = Drawn { fit: Fit::Exact, ..self.drawn(Outline::Path(path), None) };
        self.record(Shape::Drawn(Box::new(drawn)))
    }

    /// Fills a rectangle. While it is upright its edges fall on whole device pixels.
    pub fn fill_box(&mut self, rect: Rect, corners: impl Into<Corners>) -> &mut Self {
        self.record(Shape::Box { rect, corners: corners.into(), border: 0.0 })
    }

    /// Draws a band of the line's width just inside a rectangle, on whole device pixels.
    pub fn frame_box(&mut self, rect: Rect, corners: impl Into<Corners>) -> &mut Self {
        match self.state.line.width * self.hold_factor() {
            border if border > 0.0 => {
                self.record(Shape::Box { rect, corners: corners.into(), border })
            }
            _ => self,
        }
    }

    /// Draws a pen stroke, exactly as the compositor drew it while it was being written.
    pub fn ink(&mut self, stroke: Stroke) -> &mut Self {
        let color = stroke.pen.color;
        self.list.push(Figure { color, ..self.figure(Shape::Ink(stroke)) });
        self
    }
}

/// Figures, which follow the pixel rules. A closed one is filled in the fill pattern and outlined
/// in the line pattern, and no pixel gets both.
impl DrawingContext {
    /// Draws lines through two or more points.
    pub fn polyline(&mut self, points: impl IntoIterator<Item = impl Into<Point>>) -> &mut Self {
        self.open(Outline::Path(Path::through(points)))
    }

    /// Draws a cubic Bézier curve: the start, two control points, and the end.
    pub fn bezier(&mut self, points: [impl Into<Point>; 4]) -> &mut Self {
        let [start, rest @ ..] = points.map(Into::into);
        self.spline(start, [rest])
    }

    /// Draws a chain of Bézier curves, each given by two control points and its end.
    pub fn spline(
        &mut self,
        start: impl Into<Point>,
        curves: impl IntoIterator<Item = [impl Into<Point>; 3]>,
    ) -> &mut Self {
        let mut path = Path::through([start]);
        curves.into_iter().for_each(|[first, second, end]| _ = path.curve_to(first, second, end));
        self.open(Outline::Path(path))
    }

    /// Draws the arc that [`Path::arc`] describes.
    pub fn arc(&mut self, rect: Rect, from: impl Into<Point>, to: impl Into<Point>) -> &mut Self {
        self.open(Outline::Framed(rect, Path::arc(rect, from, to)))
    }

    /// Draws an arc closed by two lines to the centre.
    pub fn sector(
        &mut self,
        rect: Rect,
        from: impl Into<Point>,
        to: impl Into<Point>,
    ) -> &mut Self {
        let mut path = Path::arc(rect, from, to);
        path.line_to(rect.centre()).close();
        self.closed(Outline::Framed(rect, path))
    }

    /// Draws an arc closed by a line between its ends.
    pub fn chord(&mut self, rect: Rect, from: impl Into<Point>, to: impl Into<Point>) -> &mut Self {
        let mut path = Path::arc(rect, from, to);
        path.close();
        self.closed(Outline::Framed(rect, path))
    }

    /// Draws a rectangle, rounded by the line's radius. Half of the line falls outside it.
    pub fn rectangle(&mut self, rect: Rect) -> &mut Self {
        self.closed(Outline::Rectangle(rect))
    }

    /// Draws the ellipse that fits in a rectangle.
    pub fn ellipse(&mut self, rect: Rect) -> &mut Self {
        self.closed(Outline::Framed(rect, Path::ellipse(rect)))
    }

    /// Draws the polygon with these corners.
    pub fn polygon(&mut self, points: impl IntoIterator<Item = impl Into<Point>>) -> &mut Self {
        let mut path = Path::through(points);
        path.close();
        self.shape(path)
    }

    /// Fills and outlines any path.
    pub fn shape(&mut self, path: Path) -> &mut Self {
        self.closed(Outline::Path(path))
    }

    /// Draws a rectangle as large as the target, whatever the matrix. Half of its line shows.
    pub fn fill_window(&mut self) -> &mut Self {
        let (size, scale) = (self.target.size, self.target.scale);
        let [width, height] = [size.width, size.height].map(|side| (side * scale).ceil() / scale);
        let outline = Outline::Rectangle(Rect::new(0.0, 0.0, width, height));
        let mut drawn = self.drawn(outline, self.state.fill_pattern);
        drawn.line = drawn.line.scaled(self.to_window().mean_scale());
        let figure = self.figure(Shape::Drawn(Box::new(drawn)));
        self.list.push(Figure { matrix: Matrix::IDENTITY, ..figure });
        self
    }

    /// Paints the one device pixel at `point` in the foreground colour.
    pub fn pixel(&mut self, point: impl Into<Point>) -> &mut Self {
        self.record(Shape::Pixel(point.into()))
    }

    fn open(&mut self, outline: Outline) -> &mut Self {
        self.record(Shape::Drawn(Box::new(self.drawn(outline, None))))
    }

    fn closed(&mut self, outline: Outline) -> &mut Self {
        self.record(Shape::Drawn(Box::new(self.drawn(outline, self.state.fill_pattern))))
    }

    fn drawn(&self, outline: Outline, fill_pattern: Option<Pattern>) -> Drawn {
        let GraphicState { fill_rule: rule, line_pattern, background, anchor, .. } = self.state;
        let fit = if self.state.holds_detail { Fit::HoldingDetail } else { Fit::Snapped };
        let line = self.state.line.scaled(self.hold_factor());
        let anchor = anchor.unwrap_or(self.to_window().origin());
        Drawn { outline, rule, fit, line, line_pattern, fill_pattern, background, anchor }
    }

    /// What makes up for the change of scale since lines were held.
    fn hold_factor(&self) -> f64 {
        let factor = self.state.held_scale.map(|held| held / self.to_window().mean_scale());
        factor.filter(|factor| factor.is_finite()).unwrap_or(1.0)
    }
}
