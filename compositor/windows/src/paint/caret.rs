//! The caret and the selection in a label.

use std::cell::Cell;

use quire_imagepoint::text::Span;
use quire_imagepoint::{Color, DrawingContext, Point, Rect, Tone};

use super::label::PlacedLine;
use crate::{Tree, WindowId};

const WIDTH: f64 = 2.0;
/// So much of the text on each side of the caret is kept in view.
const CONTEXT: f64 = 24.0;

/// A place in a label's text, and a selection from `anchor` to it. Both are counted in bytes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Caret {
    anchor: usize,
    at: usize,
    /// How far a line that is too long has been moved to the left.
    scrolled: Cell<f64>,
}

impl Caret {
    /// Moves it. The text stays scrolled as it is, if the caret still shows.
    pub fn place(&mut self, anchor: usize, at: usize) {
        (self.anchor, self.at) = (anchor, at);
    }

    /// The anchor, and the caret's own place.
    pub fn ends(&self) -> [usize; 2] {
        [self.anchor, self.at]
    }

    /// How far to move a single line to the left, in a room of this length.
    pub(super) fn scroll(&self, spans: &[Span], width: f64, room: f64) -> f64 {
        let (x, context) = (x_of(spans, self.at), CONTEXT.min(room / 3.0));
        let wanted = self.scrolled.get().max(x + context - room).min(x - context);
        self.scrolled.set(wanted.min(width + WIDTH - room).max(0.0).round());
        self.scrolled.get()
    }

    pub(super) fn draw(&self, dc: &mut DrawingContext, lines: &[PlacedLine]) {
        let selected = self.anchor.min(self.at)..self.anchor.max(self.at);
        dc.set_color(Color::tone(Tone::Highlight));
        for line in lines {
            for span in
                line.spans.iter().filter(|span| selected.contains(&(line.start + span.byte)))
            {
                let [from, to] = [span.from, span.to].map(|x| (line.x + x).round());
                dc.fill_box(Rect::new(from, line.bottom, to - from, line.height), 0.0);
            }
        }
        if let Some(line) = lines.iter().rfind(|line| line.start <= self.at && selected.is_empty())
        {
            let x = (line.x + x_of(&line.spans, self.at - line.start)).round();
            dc.set_color(Color::tone(Tone::Accent));
            dc.fill_box(Rect::new((x - 1.0).max(0.0), line.bottom, WIDTH, line.height), 0.0);
        }
    }
}

fn x_of(spans: &[Span], byte: usize) -> f64 {
    let next = spans.iter().find(|span| span.byte >= byte).map(|span| span.from);
    next.or(spans.last().map(|span| span.to)).unwrap_or(0.0)
}

impl Tree {
    /// The byte of a window's text at which a caret is nearest to a point, which is measured from
    /// the window's origin.
    pub fn text_index(&self, id: WindowId, point: Point) -> usize {
        let Some((window, label)) = self.get(id).and_then(|window| Some((window, window.label()?)))
        else {
            return 0;
        };
        let point = point + window.origin_offset() - window.inner().origin();
        let lines = label.placed(window.inner().size, &self.fonts, true);
        let Some(line) = lines.iter().find(|line| point.y >= line.bottom).or(lines.last()) else {
            return 0;
        };
        let stops = line.spans.iter().map(|span| span.byte).chain([line.text.len()]);
        let distance = |byte: &usize| (line.x + x_of(&line.spans, *byte) - point.x).abs();
        let nearest = stops.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        label.text.floor_char_boundary(line.start + nearest.unwrap_or(0))
    }
}
