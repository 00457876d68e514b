//! One line that has been set, and where its characters are.

use std::ops::Range;

use quire_sdk::Embedding;
use quire_sdk::imagepoint::{Font, Rect, TextStyle};

use super::Cursor;

/// Characters that are drawn together.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub left: f64,
    pub text: String,
    pub font: Font,
    pub style: TextStyle,
}

/// The room of one character with its accents. In right-to-left text `from` is its right side.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// Counted from the start of the line.
    pub bytes: Range<usize>,
    pub from: f64,
    pub to: f64,
}

/// Its x is measured from the left of the column.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub cursor: Cursor,
    /// Its bytes with the break that ends it. The end of the story counts as one.
    pub length: usize,
    /// How far into it the caret can go.
    pub last: usize,
    pub top: f64,
    /// The part of its height that parts it from the paragraph above.
    pub gap: f64,
    pub height: f64,
    /// From its top.
    pub baseline: f64,
    /// Where its text begins: on the right, if it is read from there.
    pub edge: f64,
    pub runs: Vec<Run>,
    /// In the order of reading.
    pub cells: Vec<Cell>,
    pub guest: Option<Embedding>,
}

impl Line {
    pub fn start(&self) -> usize {
        self.cursor.at
    }

    /// Where the next line starts.
    pub fn end(&self) -> usize {
        self.start() + self.length
    }

    pub fn bottom(&self) -> f64 {
        self.top + self.height
    }

    pub fn middle(&self) -> f64 {
        (self.top + self.gap + self.bottom()) / 2.0
    }

    /// The part of the line between two x, with y upward as in a drawing.
    pub fn rect(&self, from: f64, to: f64) -> Rect {
        Rect::new(from, -self.bottom(), to - from, self.height - self.gap)
    }

    pub fn caret_x(&self, at: usize) -> f64 {
        let before =
            self.cells.iter().take_while(|cell| self.start() + cell.bytes.start < at).last();
        before.map(|cell| cell.to).or(self.cells.first().map(|cell| cell.from)).unwrap_or(self.edge)
    }

    /// The place for a caret that is nearest to an x.
    pub fn caret_near(&self, x: f64) -> usize {
        let ends = self.cells.iter().map(|cell| (cell.bytes.end, cell.to));
        let places =
            [(0, self.caret_x(0))].into_iter().chain(ends.filter(|(end, _)| *end <= self.last));
        let nearest = places.min_by(|a, b| (a.1 - x).abs().total_cmp(&(b.1 - x).abs()));
        self.start() + nearest.map_or(0, |(offset, _)| offset)
    }

    /// The start of the character that is nearest to an x, and how far away that is.
    pub fn character_near(&self, x: f64) -> Option<(usize, f64)> {
        let distance = |cell: &Cell| (cell.from.min(cell.to) - x).max(x - cell.from.max(cell.to));
        let each = self.cells.iter().map(|cell| (self.start() + cell.bytes.start, distance(cell)));
        each.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The characters whose middles lie between two x.
    pub fn covered(&self, left: f64, right: f64) -> Option<Range<usize>> {
        let mut within =
            self.cells.iter().filter(|cell| (left..=right).contains(&cell.from.midpoint(cell.to)));
        let first = within.next()?;
        Some(
            self.start() + first.bytes.start
                ..self.start() + within.next_back().unwrap_or(first).bytes.end,
        )
    }

    /// What a range covers of it. Text of two directions can make that several boxes.
    pub fn boxes(&self, range: &Range<usize>) -> Vec<Rect> {
        const BREAK_WIDTH: f64 = 6.0;
        let is_selected = |offset| range.contains(&(self.start() + offset));
        let selected = self.cells.iter().filter(|cell| is_selected(cell.bytes.start));
        let mut boxes: Vec<_> = selected.map(|cell| self.rect(cell.from, cell.to)).collect();
        if self.cells.is_empty() && is_selected(0) {
            boxes.push(self.rect(self.edge, self.edge + BREAK_WIDTH));
        }
        boxes.sort_by(|a, b| a.left.total_cmp(&b.left));
        boxes.dedup_by(|next, joined| {
            let touches = next.left <= joined.right + 0.5;
            if touches {
                *joined = joined.union(*next);
            }
            touches
        });
        boxes
    }
}
