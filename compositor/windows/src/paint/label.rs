//! Text that the server measures and draws.

use std::sync::Arc;

use quire_imagepoint::text::{Direction, Fonts, Span, Underline};
use quire_imagepoint::{Color, DrawingContext, Font, Matrix, Rect, TextStyle, Tone};

use super::Caret;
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
    const NOMINAL_SIZE: f64 = 15.0;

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
    /// The line beneath the words.
    pub underline: Underline,
    /// Whether a line runs through them.
    pub is_struck_out: bool,
    /// Where they are being edited.
    pub caret: Option<Caret>,
}

impl Default for Label {
    fn default() -> Self {
        let (text, font, wraps, is_turned, is_struck_out, caret) = Default::default();
        let (color, align, underline) = (Color::tone(Tone::Ink), Align::Min, Underline::None);
        Self { text, font, color, align, wraps, is_turned, underline, is_struck_out, caret }
    }
}

/// One line, measured from the lower left corner of the label's room.
pub(super) struct PlacedLine {
    pub text: String,
    /// The byte of the label at which it starts.
    pub start: usize,
    pub x: f64,
    pub bottom: f64,
    pub height: f64,
    /// Empty unless they were asked for.
    pub spans: Vec<Span>,
    baseline: f64,
    style: TextStyle,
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
        let mut size = room.size;
        dc.transform(Matrix::translate(room.origin().x, room.origin().y));
        if self.is_turned {
            size = PerAxis::new(size.y, size.x);
            dc.transform(Matrix::rotate(-90.0).then(Matrix::translate(0.0, size.x as f64)));
        }
        let lines = self.placed(size, system, self.caret.is_some());
        if let Some(caret) = &self.caret {
            caret
                .draw(dc.set_clip(Some(Rect::new(0.0, 0.0, size.x as f64, size.y as f64))), &lines);
        }
        dc.set_color(self.color).set_font(self.scaled_font(system));
        for PlacedLine { text, x, baseline, style, .. } in lines {
            dc.set_text_style(style).text((x, baseline), &text);
        }
    }

    pub(super) fn placed(
        &self,
        room: PerAxis<i64>,
        system: &SystemFont,
        needs_spans: bool,
    ) -> Vec<PlacedLine> {
        let (lines, font) = (self.lines(room.x, system), self.scaled_font(system));
        let (first, height) =
            (self.first_baseline(room.y, lines.len(), system), self.line_height(system) as f64);
        let top = (room.y as f64 + height * lines.len() as f64) / 2.0;
        let place = |((start, text, direction), index): ((usize, String, Direction), u32)| {
            let style = TextStyle::default().with_direction(direction);
            let style = style.with_underline(self.underline).with_strikeout(self.is_struck_out);
            let width = system.fonts.extent(&text, &font, &style, None).width;
            let spans =
                if needs_spans { system.fonts.spans(&text, &font, &style) } else { Vec::new() };
            let spare = room.x - width.round() as i64;
            let x = match &self.caret {
                Some(caret) if spare < 2 && !self.wraps => {
                    -caret.scroll(&spans, width, room.x as f64)
                }
                _ if direction == Direction::RightToLeft => {
                    (spare - self.align.offset(spare)) as f64
                }
                _ => self.align.offset(spare) as f64,
            };
            let above = height * f64::from(index);
            let (bottom, baseline) = ((top - above - height).round(), first - above);
            PlacedLine { text, start, x, bottom, height, spans, baseline, style }
        };
        lines.into_iter().zip(0..).map(place).collect()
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

    /// Each with the byte at which it starts.
    fn lines(&self, length: i64, system: &SystemFont) -> Vec<(usize, String, Direction)> {
        // Half a pixel's grace: a line alone measures a little differently than within its text.
        let (length, font) = (length as f64 + 0.5, self.scaled_font(system));
        if !self.wraps || self.is_turned {
            let whole = self.on_one_line();
            let shown = match self.caret {
                Some(_) => whole,
                None => system.fonts.shorten(&whole, &font, length).into_owned(),
            };
            return vec![(0, shown, Direction::default())];
        }
        let start = |line: &str| line.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        let lines = system.fonts.lines(&self.text, &font, &TextStyle::default(), length);
        let mut lines: Vec<_> = lines
            .iter()
            .map(|line| (start(line.text), line.text.to_owned(), line.direction))
            .collect();
        let ends_open = self.text.ends_with('\n')
            && lines.last().is_some_and(|(start, ..)| *start < self.text.len());
        if self.caret.is_some() && (ends_open || lines.is_empty()) {
            lines.push((self.text.len(), String::new(), Direction::default()));
        }
        lines
    }
}
