//! The calls that draw text.

use super::DrawingContext;
use crate::list::{Shape, Text};
use crate::text::{Direction, Fonts};
use crate::{Font, Point, Size, TextStyle};

impl DrawingContext {
    /// Sets the font of text.
    pub fn set_font(&mut self, font: Font) -> &mut Self {
        self.state.font = font;
        self
    }

    /// Multiplies the font's size.
    pub fn scale_font(&mut self, factor: f64) -> &mut Self {
        self.state.font.size *= factor;
        self
    }

    /// Sets how text is placed, spaced and ruled.
    pub fn set_text_style(&mut self, style: TextStyle) -> &mut Self {
        self.state.text_style = style;
        self
    }

    /// The font's em once the matrix has stretched it, in units.
    pub fn em(&self) -> Size {
        self.state.matrix.apply_to_size(Size::new(self.state.font.size, self.state.font.size))
    }

    /// Draws one line of text whose left end is at `origin`, on the baseline by default.
    pub fn text(&mut self, origin: impl Into<Point>, text: &str) -> &mut Self {
        self.styled_text(origin.into(), text, self.state.text_style)
    }

    /// Draws a piece of a line, and returns the origin of the piece to its right.
    pub fn text_run(&mut self, origin: impl Into<Point>, text: &str, fonts: &Fonts) -> Point {
        let origin = origin.into();
        let extent = fonts.extent(text, &self.state.font, &self.state.text_style, None);
        self.text(origin, text);
        origin + Point::new(extent.advance, 0.0)
    }

    /// Draws text broken into lines of `width`, the first at `origin`, and returns the origin of
    /// the line below the last. Lines of a right-to-left paragraph end flush on the right.
    pub fn paragraph(
        &mut self,
        origin: impl Into<Point>,
        width: f64,
        text: &str,
        fonts: &Fonts,
    ) -> Point {
        let (mut origin, font, style) =
            (origin.into(), self.state.font.clone(), self.state.text_style);
        for line in fonts.lines(text, &font, &style, width) {
            let style = style.with_direction(line.direction);
            let indent = match line.direction {
                Direction::RightToLeft => {
                    width - fonts.extent(line.text, &font, &style, None).width
                }
                _ => 0.0,
            };
            self.styled_text(origin + Point::new(indent, 0.0), line.text, style);
            origin.y -= fonts.metrics(&font).line_height;
        }
        origin
    }

    fn styled_text(&mut self, origin: Point, text: &str, style: TextStyle) -> &mut Self {
        let (font, text) = (self.state.font.clone(), text.to_owned());
        self.record(Shape::Text(Box::new(Text { origin, font, style, text })))
    }
}
