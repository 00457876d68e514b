//! Setting one line at a time. A line needs only the text from its own start, so a long paragraph
//! costs no more than a short one.

use std::ops::Range;
use std::rc::Rc;

use quire_sdk::imagepoint::text::{Direction, Fonts, Underline};
use quire_sdk::imagepoint::{Font, TextStyle};
use quire_sdk::{Embedding, Error, Result};
use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_segmentation::UnicodeSegmentation;

use super::Cursor;
use super::line::{Cell, Line, Run};
use crate::story::{Form, GUEST, Kind, LINE_BREAK, Story, Style};

/// No line holds more bytes.
const LONGEST_LINE: usize = 768;
/// In ems, as are the tab stops.
pub const INDENT: f64 = 1.75;
const TAB: f64 = 3.5;
const HEADING_SIZES: [f64; Form::LEVELS] = [1.7, 1.35, 1.15, 1.0, 1.0, 1.0];
/// Around a guest, so that it shows when it is selected.
pub const GUEST_MARGIN: f64 = 4.0;

pub fn system_fonts() -> Result<Fonts> {
    Fonts::system().map_err(|error| Error::App(format!("cannot set text: {error}")))
}

#[derive(Clone)]
pub struct Setter {
    pub fonts: Rc<Fonts>,
    /// The size of body text.
    pub em: f64,
    /// That of the column.
    pub width: f64,
}

/// The text that a line may take.
struct Supply {
    text: String,
    /// Where each style ends.
    styles: Vec<(usize, Style)>,
    form: Form,
}

impl Supply {
    /// The parts of a range that have one style. A tab is a part by itself.
    fn parts(&self, range: Range<usize>) -> Vec<(Range<usize>, Style)> {
        let (mut parts, mut start) = (Vec::new(), range.start);
        for &(end, style) in &self.styles {
            while start < end.min(range.end) {
                let rest = &self.text[start..end.min(range.end)];
                let length = rest.find('\t').map_or(rest.len(), |tab| tab.max(1));
                parts.push((start..start + length, style));
                start += length;
            }
        }
        parts
    }
}

impl Setter {
    /// Sets the line that starts at a cursor. It ends at `limit` if not before.
    pub fn line(&self, story: &Story, cursor: Cursor, top: f64, limit: usize) -> Line {
        let mut supply = Supply { text: String::new(), styles: Vec::new(), form: cursor.form };
        for stretch in story.stretches(cursor.at..limit.min(cursor.at + LONGEST_LINE)) {
            supply.text.push_str(stretch.text);
            supply.styles.pop_if(|(_, style)| *style == stretch.style);
            supply.styles.push((supply.text.len(), stretch.style));
        }
        if cursor.at + supply.text.len() == story.len() && limit > story.len() {
            supply.text.push('\n');
        }
        let mut line = self.blank_line(cursor, top);
        let room = self.width - self.indent(cursor.form);
        let taken = if supply.text.starts_with(GUEST) {
            // A guest whose record is damaged still takes a place, so that it can be deleted.
            self.place_guest(&mut line, story.guest_at(cursor.at), room);
            GUEST.len_utf8()
        } else {
            let end = supply.text.find(['\n', LINE_BREAK, GUEST]).unwrap_or(supply.text.len());
            let fitting = self.fit(&supply, end, room);
            self.place_text(&mut line, &supply, fitting);
            fitting
        };
        (line.length, line.last) = match supply.text[taken..].chars().next() {
            Some(ending @ ('\n' | LINE_BREAK)) => (taken + ending.len_utf8(), taken),
            _ => (taken.max(1), line.cells.last().map_or(0, |cell| cell.bytes.start)),
        };
        line
    }

    pub fn font(&self, form: Form, style: Style) -> Font {
        let is_code = form.kind == Kind::Code || style.contains(Style::CODE);
        let (size, weight) = match (form.kind, style.contains(Style::BOLD)) {
            (Kind::Heading, _) => (HEADING_SIZES[form.level()], 700),
            (_, is_bold) => (1.0, if is_bold { 700 } else { 400 }),
        };
        Font::new(self.em * size * if is_code { 0.9 } else { 1.0 })
            .with_weight(weight)
            .with_italic(style.contains(Style::ITALIC))
            .with_monospaced(is_code)
    }

    fn indent(&self, form: Form) -> f64 {
        let steps = match form.kind {
            Kind::Heading => 0.0,
            Kind::Body => form.level() as f64,
            Kind::Quote | Kind::Code => form.level() as f64 + 0.6,
            _ => form.level() as f64 + 1.0,
        };
        (steps * INDENT * self.em).min(self.width * 0.7).round()
    }

    fn blank_line(&self, cursor: Cursor, top: f64) -> Line {
        let (kind, size) = (cursor.form.kind, self.font(cursor.form, Style::empty()).size);
        let gap = match (cursor.above.filter(|_| cursor.starts_paragraph), kind) {
            (None, _) | (Some(Kind::Code), Kind::Code) => 0.0,
            (_, Kind::Heading) => 1.1,
            (Some(above), _) if above.is_item() && kind.is_item() => 0.25,
            _ => 0.55,
        };
        let (gap, indent) = ((gap * self.em).round(), self.indent(cursor.form));
        let height = (size * if kind == Kind::Heading { 1.3 } else { 1.55 }).round();
        let edge = if cursor.is_backward { self.width - indent } else { indent };
        let (baseline, height) = (gap + (height / 2.0 + size * 0.36).round(), gap + height);
        let (length, last, runs, cells, guest) = Default::default();
        Line { cursor, length, last, top, gap, height, baseline, edge, runs, cells, guest }
    }

    fn place_guest(&self, line: &mut Line, guest: Option<&Embedding>, room: f64) {
        let [width, height] = guest
            .map_or(Embedding::CLOSED, Embedding::extent)
            .map(|side| f64::from(side.min(10_000)));
        let width = width.min(room) * if line.cursor.is_backward { -1.0 } else { 1.0 };
        line.cells.push(Cell {
            bytes: 0..GUEST.len_utf8(),
            from: line.edge,
            to: line.edge + width,
        });
        (line.height, line.guest) = (line.gap + height + 2.0 * GUEST_MARGIN, guest.cloned());
    }

    /// How much of the text up to `end` fits. Spaces hang beyond the room.
    fn fit(&self, supply: &Supply, end: usize, room: f64) -> usize {
        let (text, mut fitting, mut x) = (&supply.text[..end], 0, 0.0);
        for (next, _) in unicode_linebreak::linebreaks(text) {
            let word_end = text[..next].trim_end_matches(' ').len().max(fitting);
            x = self.advance(supply, fitting..word_end, x);
            if x > room {
                return if fitting > 0 { fitting } else { self.cut(supply, word_end, room) };
            }
            (x, fitting) = (self.advance(supply, word_end..next, x), next);
        }
        end
    }

    /// How much fits of a word that is wider than the column: at least one character.
    fn cut(&self, supply: &Supply, end: usize, room: f64) -> usize {
        let mut x = 0.0;
        let overflows = |(start, character): &(usize, &str)| {
            x = self.advance(supply, *start..start + character.len(), x);
            x > room && *start > 0
        };
        supply.text[..end].grapheme_indices(true).find(overflows).map_or(end, |(start, _)| start)
    }

    /// Where a range ends if it starts at `x`.
    fn advance(&self, supply: &Supply, range: Range<usize>, x: f64) -> f64 {
        supply.parts(range).into_iter().fold(x, |x, (part, style)| match &supply.text[part] {
            "\t" => self.tab_stop(x),
            text => x + self.fonts.measure(text, &self.font(supply.form, style)),
        })
    }

    fn tab_stop(&self, x: f64) -> f64 {
        ((x / (TAB * self.em) + 0.1).floor() + 1.0) * TAB * self.em
    }

    /// Places the parts one after another from the line's edge, each in its own direction.
    fn place_text(&self, line: &mut Line, supply: &Supply, end: usize) {
        let (is_backward, mut used) = (line.cursor.is_backward, 0.0);
        for (part, style, is_part_backward) in ordered(supply, end, is_backward) {
            let (text, font) = (&supply.text[part.clone()], self.font(supply.form, style));
            let direction =
                if is_part_backward { Direction::RightToLeft } else { Direction::LeftToRight };
            let style = TextStyle::default()
                .with_direction(direction)
                .with_underline(if style.contains(Style::UNDERLINE) {
                    Underline::Thin
                } else {
                    Underline::None
                })
                .with_strikeout(style.contains(Style::STRUCK));
            let spans = self.fonts.spans(text, &font, &style);
            let width = match text {
                "\t" => self.tab_stop(used) - used,
                _ => spans.iter().map(|span| span.from.max(span.to)).fold(0.0, f64::max),
            };
            let left = if is_backward { line.edge - used - width } else { line.edge + used };
            used += width;
            if text == "\t" {
                let [from, to] =
                    if is_part_backward { [left + width, left] } else { [left, left + width] };
                line.cells.push(Cell { bytes: part, from, to });
                continue;
            }
            for (start, character) in text.grapheme_indices(true) {
                let end = start + character.len();
                let [first, after] =
                    [start, end].map(|byte| spans.partition_point(|span| span.byte < byte));
                let own = &spans[first..after];
                let [from, to] = own
                    .first()
                    .zip(own.last())
                    .map_or([0.0; 2], |(first, last)| [first.from, last.to]);
                line.cells.push(Cell {
                    bytes: part.start + start..part.start + end,
                    from: left + from,
                    to: left + to,
                });
            }
            line.runs.push(Run { left, text: text.to_owned(), font, style });
        }
        line.cells.sort_by_key(|cell| cell.bytes.start);
    }
}

/// The parts of a line as they lie from its edge, and whether each runs backward.
fn ordered(supply: &Supply, end: usize, is_backward: bool) -> Vec<(Range<usize>, Style, bool)> {
    let text = &supply.text[..end];
    let runs = if text.is_empty() || (text.is_ascii() && !is_backward) {
        vec![(0..end, false)]
    } else {
        let level = if is_backward { Level::rtl() } else { Level::ltr() };
        let (levels, runs) = ParagraphBidiInfo::new(text, Some(level)).visual_runs(0..end);
        runs.into_iter().map(|run| (run.clone(), levels[run.start].is_rtl())).collect()
    };
    let mut parts = Vec::new();
    for (run, is_run_backward) in runs {
        let first = parts.len();
        parts.extend(
            supply.parts(run).into_iter().map(|(part, style)| (part, style, is_run_backward)),
        );
        if is_run_backward {
            parts[first..].reverse();
        }
    }
    if is_backward {
        parts.reverse();
    }
    parts
}
