//! Text that the server measures and draws.

use std::sync::Arc;

use quire_imagepoint::text::{Direction, Fonts};
use quire_imagepoint::{Color, DrawingContext, Font, Matrix, TextStyle};

use crate::{Align, Bounds, PerAxis, Unit};

/// The installed fonts, and the user's choice among them.
#[derive(Clone)]
pub struct SystemFont {
    /// The catalog, whose default face is the user's.
    pub fonts: Arc<Fonts>,
    /// The em of ordinary text.
    pub size: f64,
}

impl SystemFont {
    /// The size at which labels in the system's face are given.
    pub const NOMINAL_SIZE: f64 = 15.0;

    /// The catalog's default face, at the nominal size.
    pub fn new(fonts: Arc<Fonts>) -> Self {
        Self { fonts, size: Self::NOMINAL_SIZE }
    }

    pub(crate) fn pixels_per(&self, unit: Unit) -> f32 {
        unit.pixels(self.size, self.fonts.metrics(&Font::new(self.size)).line_height.ceil())
    }
}

/// Text that a window wraps around.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    /// The words.
    pub text: String,
    /// Their font. One with no family grows with the system font.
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
    pub(crate) fn natural_width(&self, system: &SystemFont) -> i64 {
        if self.is_turned { self.line_height(system) } else { self.length(system) }
    }

    pub(crate) fn height_for(&self, width: i64, system: &SystemFont) -> i64 {
        match self.is_turned {
            true => self.length(system),
            false if self.wraps => {
                self.line_height(system) * self.lines(width, system).len() as i64
            }
            false => self.line_height(system),
        }
    }

    /// Where the first line starts, in a window that has this room for it.
    pub(crate) fn baseline(&self, room: Bounds, system: &SystemFont) -> PerAxis<i64> {
        let lines = if self.wraps { self.lines(room.size.x, system).len() } else { 1 };
        room.corner + PerAxis::new(0, self.first_baseline(room.size.y, lines, system) as i64)
    }

    pub(super) fn draw(&self, dc: &mut DrawingContext, room: Bounds, system: &SystemFont) {
        let (PerAxis { x: mut length, y: mut depth }, font) = (room.size, self.scaled_font(system));
        dc.transform(Matrix::translate(room.origin().x, room.origin().y));
        if self.is_turned {
            (length, depth) = (depth, length);
            dc.transform(Matrix::rotate(-90.0).then(Matrix::translate(0.0, length as f64)));
        }
        dc.set_color(self.color).set_font(font.clone());

        let lines = self.lines(length, system);
        let (first, step) =
            (self.first_baseline(depth, lines.len(), system), self.line_height(system) as f64);
        for (index, (line, direction)) in lines.iter().enumerate() {
            let style = TextStyle::default().with_direction(*direction);
            let spare =
                length - system.fonts.extent(line, &font, &style, None).width.round() as i64;
            let x = if *direction == Direction::RightToLeft {
                spare - self.align.offset(spare)
            } else {
                self.align.offset(spare)
            };
            dc.set_text_style(style).text((x as f64, first - step * index as f64), line);
        }
    }

    fn scaled_font(&self, system: &SystemFont) -> Font {
        let mut font = self.font.clone();
        font.size *=
            if font.family.is_empty() { system.size / SystemFont::NOMINAL_SIZE } else { 1.0 };
        font
    }

    fn first_baseline(&self, depth: i64, lines: usize, system: &SystemFont) -> f64 {
        let (metrics, step) =
            (system.fonts.metrics(&self.scaled_font(system)), self.line_height(system) as f64);
        ((depth as f64 + step * lines as f64 - step - metrics.ascender - metrics.descender) / 2.0)
            .round()
    }

    fn length(&self, system: &SystemFont) -> i64 {
        let measure =
            |line: &str| system.fonts.measure(line, &self.scaled_font(system)).ceil() as i64;
        match self.wraps {
            true => self.text.lines().map(measure).max().unwrap_or(0),
            false => measure(&self.on_one_line()),
        }
    }

    fn line_height(&self, system: &SystemFont) -> i64 {
        system.fonts.metrics(&self.scaled_font(system)).line_height.ceil() as i64
    }

    fn on_one_line(&self) -> String {
        self.text.replace(char::is_control, " ")
    }

    fn lines(&self, length: i64, system: &SystemFont) -> Vec<(String, Direction)> {
        // Half a pixel's grace: a line alone measures a little differently than within its text.
        let (length, font) = (length as f64 + 0.5, self.scaled_font(system));
        match self.wraps && !self.is_turned {
            true => system
                .fonts
                .lines(&self.text, &font, &TextStyle::default(), length)
                .iter()
                .map(|line| (line.text.to_owned(), line.direction))
                .collect(),
            false => vec![(
                system.fonts.shorten(&self.on_one_line(), &font, length).into_owned(),
                Direction::default(),
            )],
        }
    }
}
