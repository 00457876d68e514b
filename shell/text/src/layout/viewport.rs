//! The part of a story that is in view, and its drawing.

use std::collections::HashMap;
use std::ops::Range;

use quire_sdk::imagepoint::{Color, DisplayList, DrawingContext, Matrix, Point, Rect, Size, Tone};

use super::galley::Galley;
use super::{Line, Setter};
use crate::story::Story;

/// The widest that the column gets, in ems.
const MEASURE: f64 = 38.0;
/// Segments paint in the order of their keys. A line has two, which its number is added to.
const BACKDROPS: u64 = 0;
const SELECTION: u64 = 1 << 60;
const LINES: u64 = SELECTION + 1;
const CARET: u64 = 1 << 62;

/// Its points and rectangles are measured from the upper left corner of the page, with y upward.
pub struct Viewport {
    galley: Galley,
    size: Size,
    /// From the corner of the page to that of the column, rightward and downward.
    margin: Point,
    /// How far the page is scrolled.
    pub scrolled: f64,
    /// The top of each line that the screen has, by its number.
    drawn: HashMap<u64, f64>,
}

impl Viewport {
    /// A view whose top line holds an offset. The setter's width is made to suit the size.
    pub fn new(mut setter: Setter, size: Size, story: &Story, top: usize) -> Self {
        let side = (size.width * 0.06).clamp(14.0, 44.0);
        setter.width =
            (size.width - 2.0 * side).clamp(setter.em * 4.0, setter.em * MEASURE).floor();
        let margin =
            Point::new(((size.width - setter.width) / 2.0).max(0.0).floor(), (side * 0.7).round());
        let mut galley = Galley::new(setter, story, top);
        let line = galley.seek(story, top);
        let scrolled = if line.start() == 0 { 0.0 } else { line.top + margin.y };
        let mut viewport = Self { galley, size, margin, scrolled, drawn: HashMap::new() };
        viewport.settle(story);
        viewport
    }

    pub fn setter(&self) -> &Setter {
        &self.galley.setter
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn lines(&self) -> impl Iterator<Item = &Line> {
        self.galley.lines().iter().map(|(_, line)| line)
    }

    /// How far down the page the text ends.
    pub fn text_bottom(&self) -> f64 {
        self.margin.y + self.galley.height()
    }

    /// With room to write after the text.
    pub fn page_height(&self) -> f64 {
        (self.text_bottom() + (self.size.height * 0.4).round()).max(self.size.height)
    }

    /// The start of the first line in view.
    pub fn top(&self) -> usize {
        self.galley.line_near(self.scrolled - self.margin.y).start()
    }

    pub fn shows(&self, at: usize) -> bool {
        let view = self.scrolled..self.scrolled + self.size.height;
        self.line_of(at).is_some_and(|line| view.contains(&(self.margin.y + line.middle())))
    }

    pub fn line_of(&self, at: usize) -> Option<&Line> {
        self.galley.line_of(at)
    }

    /// The line that is nearest to a point, and the point's x in the column.
    pub fn line_near(&self, point: Point) -> (&Line, f64) {
        (self.galley.line_near(-point.y - self.margin.y), point.x - self.margin.x)
    }

    pub fn caret_near(&self, point: Point) -> usize {
        let (line, x) = self.line_near(point);
        if -point.y > self.text_bottom() { line.start() + line.last } else { line.caret_near(x) }
    }

    /// From the column to the page.
    pub fn on_page(&self, rect: Rect) -> Rect {
        self.matrix().apply_to_rect(rect)
    }

    /// What a range covers of the lines near the view.
    pub fn boxes(&self, range: Range<usize>) -> Vec<Rect> {
        let touched =
            self.lines().filter(|line| line.start() < range.end && range.start < line.end());
        touched.flat_map(|line| line.boxes(&range)).map(|rect| self.on_page(rect)).collect()
    }

    pub fn caret_box(&self, at: usize) -> Option<Rect> {
        let line = self.line_of(at)?;
        Some(self.on_page(line.rect(line.caret_x(at) - 0.75, line.caret_x(at) + 0.75)))
    }

    /// Follows an edit.
    pub fn repair(&mut self, story: &Story, reach: Range<usize>) {
        self.galley.repair(story, reach);
        self.settle(story);
    }

    /// Scrolls no further than is needed to show an offset.
    pub fn reveal(&mut self, story: &Story, at: usize) {
        // The first try may find that the line was not where it was thought to be.
        for _ in 0..2 {
            let (line, air) = (self.galley.seek(story, at), self.margin.y);
            let (highest, lowest) = (line.top, line.bottom() + 2.0 * air - self.size.height);
            let wanted = self.scrolled.max(lowest).min(highest);
            if std::mem::replace(&mut self.scrolled, wanted) == wanted {
                return;
            }
            self.settle(story);
        }
    }

    /// Sets the lines in view, and for a screen above and below.
    pub fn settle(&mut self, story: &Story) {
        for _ in 0..4 {
            let (before, top, height) =
                (self.scrolled, self.scrolled - self.margin.y, self.size.height);
            self.scrolled += self.galley.cover(story, top - height, top + 2.0 * height);
            self.scrolled = self.scrolled.clamp(0.0, self.page_height() - height).round();
            if self.scrolled == before {
                break;
            }
        }
    }

    /// The segments that bring the screen up to date.
    pub fn redraw(&mut self, selection: Range<usize>, caret: Option<usize>) -> DisplayList {
        let (mut dc, setter) = (DrawingContext::new(), &self.galley.setter);
        dc.segment(SELECTION).set_color(Color::tone(Tone::Highlight));
        self.boxes(selection).into_iter().for_each(|rect| _ = dc.fill_box(rect, 0.0));
        dc.segment(CARET).set_color(Color::tone(Tone::Accent));
        caret.and_then(|at| self.caret_box(at)).map(|rect| dc.fill_box(rect, 0.0));

        dc.transform(self.matrix());
        let now = self.galley.lines().iter().map(|(number, line)| (*number, line.top)).collect();
        let mut before = std::mem::replace(&mut self.drawn, now);
        for (number, line) in self.galley.lines() {
            if before.remove(number) != Some(line.top) {
                setter.draw_backdrop(line, dc.segment(BACKDROPS + number));
                setter.draw(line, dc.segment(LINES + number));
            }
        }
        before
            .into_keys()
            .for_each(|number| _ = dc.segment(BACKDROPS + number).segment(LINES + number));
        dc.finish()
    }

    fn matrix(&self) -> Matrix {
        Matrix::translate(self.margin.x, -self.margin.y)
    }
}
