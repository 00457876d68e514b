//! The drawing context: graphic state on the client's side, figures into a display list.

use crate::ink::Stroke;
use crate::list::{Figure, Segment, Shape};
use crate::{Color, Corners, DisplayList, FillRule, Font, LineStyle, Matrix, Path, Point, Rect};

#[derive(Clone, Debug)]
struct State {
    matrix: Matrix,
    clip: Option<Rect>,
    color: Color,
    line: LineStyle,
    fill_rule: FillRule,
    font: Font,
}

/// Records figures under a current colour, line, font, matrix and clip.
///
/// ```
/// use quire_imagepoint::{Color, DrawingContext, Path};
///
/// let mut dc = DrawingContext::new();
/// dc.set_color(Color::rgb(0x2456d6)).fill(Path::circle((20.0, 20.0), 8.0));
/// dc.text((36.0, 15.0), "A dot");
/// let list = dc.finish();
/// assert_eq!(list.segments().count(), 1);
/// ```
#[derive(Clone, Debug)]
pub struct DrawingContext {
    state: State,
    list: DisplayList,
}

impl Default for DrawingContext {
    fn default() -> Self {
        let state = State {
            matrix: Matrix::IDENTITY,
            clip: None,
            color: Color::BLACK,
            line: LineStyle::default(),
            fill_rule: FillRule::default(),
            font: Font::default(),
        };
        Self { state, list: DisplayList::default() }
    }
}

impl DrawingContext {
    /// A context that draws in black, in logical pixels, into segment 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends the recording.
    pub fn finish(self) -> DisplayList {
        self.list
    }

    /// Sends the figures that follow to the segment `key`, which replaces a window's segment of
    /// that key. Segments paint in the order of their keys, and one left empty is removed.
    pub fn segment(&mut self, key: u64) -> &mut Self {
        self.list.segments.push((key, Segment::default()));
        self
    }

    /// Runs `draw`, then puts the graphic state back as it was.
    pub fn scoped(&mut self, draw: impl FnOnce(&mut Self)) -> &mut Self {
        let state = self.state.clone();
        draw(self);
        self.state = state;
        self
    }

    /// Sets the colour of everything but ink, which brings its own.
    pub fn set_color(&mut self, color: Color) -> &mut Self {
        self.state.color = color;
        self
    }

    /// Sets how paths are stroked.
    pub fn set_line(&mut self, line: LineStyle) -> &mut Self {
        self.state.line = line;
        self
    }

    /// Sets how paths are filled.
    pub fn set_fill_rule(&mut self, rule: FillRule) -> &mut Self {
        self.state.fill_rule = rule;
        self
    }

    /// Sets the font of text.
    pub fn set_font(&mut self, font: Font) -> &mut Self {
        self.state.font = font;
        self
    }

    /// Applies `matrix` to the figures that follow, before the matrices already set.
    pub fn transform(&mut self, matrix: Matrix) -> &mut Self {
        self.state.matrix = matrix.then(self.state.matrix);
        self
    }

    /// Confines drawing to the upright box around `rect`, or with `None` lifts that limit.
    pub fn set_clip(&mut self, rect: Option<Rect>) -> &mut Self {
        self.state.clip = rect.map(|rect| self.state.matrix.apply_to_rect(rect));
        self
    }

    /// Fills a path.
    pub fn fill(&mut self, path: Path) -> &mut Self {
        self.record(Shape::Fill { path, rule: self.state.fill_rule })
    }

    /// Strokes a path.
    pub fn stroke(&mut self, path: Path) -> &mut Self {
        self.record(Shape::Stroke { path, line: self.state.line.clone() })
    }

    /// Fills a rectangle. While it is upright its edges fall on whole device pixels.
    pub fn fill_box(&mut self, rect: Rect, corners: impl Into<Corners>) -> &mut Self {
        self.record(Shape::Box { rect, corners: corners.into(), border: 0.0 })
    }

    /// Draws a band of the line's width just inside a rectangle, on whole device pixels.
    pub fn frame_box(&mut self, rect: Rect, corners: impl Into<Corners>) -> &mut Self {
        match self.state.line.width {
            border if border > 0.0 => {
                self.record(Shape::Box { rect, corners: corners.into(), border })
            }
            _ => self,
        }
    }

    /// Draws one line of text whose baseline starts at `origin`.
    pub fn text(&mut self, origin: impl Into<Point>, text: &str) -> &mut Self {
        let font = self.state.font.clone();
        self.record(Shape::Text { origin: origin.into(), font, text: text.to_owned() })
    }

    /// Draws a pen stroke, exactly as the compositor drew it while it was being written.
    pub fn ink(&mut self, stroke: Stroke) -> &mut Self {
        self.scoped(|dc| _ = dc.set_color(stroke.pen.color).record(Shape::Ink(stroke)))
    }

    fn record(&mut self, shape: Shape) -> &mut Self {
        let State { matrix, clip, color, .. } = self.state;
        self.list.push(Figure { matrix, clip, color, shape });
        self
    }
}
