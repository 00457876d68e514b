//! The background, border and label of a window.
//!
//! They depend on the window's size, so the server draws them: a resize shows no stale frame.

use std::borrow::Cow;
use std::sync::Arc;

use quire_imagepoint::list::Segment;
use quire_imagepoint::text::Fonts;
use quire_imagepoint::{Color, Corners, DrawingContext, Font, LineStyle, Matrix, Rect};

use crate::{Align, Bounds, PerAxis, Window};

/// The box that is painted beneath a window's contents.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Look {
    /// The fill.
    pub background: Color,
    /// The colour of the line inside the edge.
    pub border_color: Color,
    /// The width of that line.
    pub border_width: f32,
    /// The radii of the corners, anticlockwise from the lower left.
    pub corners: [f32; 4],
}

/// Text that a window wraps around.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    /// The words.
    pub text: String,
    /// Their font.
    pub font: Font,
    /// Their colour.
    pub color: Color,
    /// Where each line lies along its direction.
    pub align: Align,
    /// Break into lines, instead of ending in an ellipsis, when the room is too short.
    pub wraps: bool,
    /// Run down the window, as on a notebook's tab.
    pub is_turned: bool,
}

impl Default for Label {
    fn default() -> Self {
        let (text, font) = Default::default();
        Self { text, font, color: Color::BLACK, align: Align::Min, wraps: false, is_turned: false }
    }
}

impl Label {
    pub(crate) fn natural_width(&self, fonts: &Fonts) -> i64 {
        if self.is_turned { self.line_height(fonts) } else { self.length(fonts) }
    }

    pub(crate) fn height_for(&self, width: i64, fonts: &Fonts) -> i64 {
        match self.is_turned {
            true => self.length(fonts),
            false if self.wraps => self.line_height(fonts) * self.lines(width, fonts).len() as i64,
            false => self.line_height(fonts),
        }
    }

    fn length(&self, fonts: &Fonts) -> i64 {
        let measure = |line: &str| fonts.measure(line, &self.font).ceil() as i64;
        match self.wraps {
            true => self.text.lines().map(measure).max().unwrap_or(0),
            false => measure(&self.on_one_line()),
        }
    }

    fn line_height(&self, fonts: &Fonts) -> i64 {
        fonts.metrics(&self.font).line_height.ceil() as i64
    }

    fn on_one_line(&self) -> String {
        self.text.replace(char::is_control, " ")
    }

    fn lines(&self, length: i64, fonts: &Fonts) -> Vec<Cow<'_, str>> {
        // Half a pixel's grace: a line alone measures a little differently than within its text.
        let length = length as f64 + 0.5;
        match self.wraps && !self.is_turned {
            true => fonts.wrap(&self.text, &self.font, length).into_iter().map(Cow::from).collect(),
            false => {
                vec![fonts.shorten(&self.on_one_line(), &self.font, length).into_owned().into()]
            }
        }
    }

    fn draw(&self, dc: &mut DrawingContext, room: Bounds, fonts: &Fonts) {
        let PerAxis { x: mut length, y: mut depth } = room.size;
        dc.transform(Matrix::translate(room.origin().x, room.origin().y));
        if self.is_turned {
            (length, depth) = (depth, length);
            dc.transform(Matrix::rotate(-90.0).then(Matrix::translate(0.0, length as f64)));
        }
        dc.set_color(self.color).set_font(self.font.clone());

        let (lines, metrics) = (self.lines(length, fonts), fonts.metrics(&self.font));
        let step = self.line_height(fonts) as f64;
        let top = (depth as f64 + step * lines.len() as f64) / 2.0;
        let first_baseline = (top - (step + metrics.ascender + metrics.descender) / 2.0).round();
        for (index, line) in lines.iter().enumerate() {
            let x = self.align.offset(length - fonts.measure(line, &self.font).round() as i64);
            dc.text((x as f64, first_baseline - step * index as f64), line);
        }
    }
}

impl Window {
    /// The look and label, measured from the window's lower left corner.
    pub(crate) fn decoration(&self, fonts: &Fonts) -> Option<&Arc<Segment>> {
        self.decoration.get_or_init(|| self.draw_decoration(fonts).map(Arc::new)).as_ref()
    }

    fn draw_decoration(&self, fonts: &Fonts) -> Option<Segment> {
        let Look { background, border_color, border_width, corners } = self.look;
        let size = self.bounds.size;
        let (rect, corners) =
            (Rect::new(0.0, 0.0, size.x as f64, size.y as f64), Corners(corners.map(f64::from)));
        let mut dc = DrawingContext::new();
        if background.alpha() > 0 {
            dc.set_color(background).fill_box(rect, corners);
        }
        dc.set_color(border_color)
            .set_line(LineStyle::new(border_width.into()))
            .frame_box(rect, corners);
        if let Some(label) = &self.label {
            label.draw(
                &mut dc,
                Bounds { size, ..Bounds::default() }.inset(self.rules.padding),
                fonts,
            );
        }
        dc.finish().into_segments().next().map(|(_, segment)| segment)
    }
}
