//! The lines near the view. The height of the text above and below them is only estimated.

use std::ops::Range;

use super::{Cursor, Line, Setter};
use crate::story::Story;

/// A place this near the start is reached by setting all that precedes it, so its y is exact.
const EXACT: usize = 16 << 10;
/// How much is set at a time on the way up.
const STRIDE: usize = 2 << 10;
/// Setting starts within a paragraph, at a word, if it began more than this before.
const LONGEST_RUN_UP: usize = 16 << 10;
/// The protocol's coordinates reach about twice as far.
const TALLEST: f64 = 4e6;

/// A line, and a number that no other has had.
pub type Numbered = (u64, Line);

pub struct Galley {
    pub setter: Setter,
    /// Consecutive, and never empty.
    lines: Vec<Numbered>,
    /// How many lines have been set.
    count: u64,
    /// That of the story as it was set.
    length: usize,
    /// Pixels to the byte, and the length of the story when that was measured.
    density: (f64, usize),
}

impl Galley {
    /// Starts with the line that holds an offset.
    pub fn new(setter: Setter, story: &Story, at: usize) -> Self {
        let density = (setter.em * setter.em / setter.width, 0);
        let mut galley = Self { setter, lines: Vec::new(), count: 0, length: story.len(), density };
        galley.restart(story, at, galley.estimate(at));
        galley
    }

    pub fn lines(&self) -> &[Numbered] {
        &self.lines
    }

    pub fn height(&self) -> f64 {
        self.last().bottom() + self.estimate(self.length.saturating_sub(self.last().end()))
    }

    fn is_at_end(&self) -> bool {
        self.last().end() > self.length
    }

    /// The line that holds an offset, if it has been set.
    pub fn line_of(&self, at: usize) -> Option<&Line> {
        let index = self.lines.partition_point(|(_, line)| line.end() <= at);
        self.lines.get(index).map(|(_, line)| line).filter(|line| line.start() <= at)
    }

    /// The line that is nearest to a y.
    pub fn line_near(&self, y: f64) -> &Line {
        let index = self.lines.partition_point(|(_, line)| line.bottom() <= y);
        self.lines.get(index).map_or(self.last(), |(_, line)| line)
    }

    /// Sets the line that holds an offset, and returns it.
    pub fn seek(&mut self, story: &Story, at: usize) -> &Line {
        let (first, last) = (self.first(), self.last());
        if at < first.start() {
            self.restart(story, at, first.top * at as f64 / first.start() as f64);
        } else if at > last.end() + EXACT {
            self.restart(story, at, last.bottom() + self.estimate(at - last.end()));
        }
        while self.last().end() <= at && self.append(story) {}
        self.line_of(at).unwrap_or(self.last())
    }

    /// Sets the lines between two y, and lets go of the others. Returns how far down they have all
    /// been moved, as they are when the estimate for the text above proves wrong.
    pub fn cover(&mut self, story: &Story, top: f64, bottom: f64) -> f64 {
        let (first, last, span) = (self.first(), self.last(), bottom - top);
        if bottom < first.top - span {
            self.restart(story, (first.start() as f64 * top / first.top) as usize, top);
        } else if top > last.bottom() + span && !self.is_at_end() {
            let share = (top - last.bottom()) / (self.height() - last.bottom()).max(1.0);
            let at = last.end() + ((self.length - last.end()) as f64 * share.min(1.0)) as usize;
            self.restart(story, at, top);
        }
        while self.last().bottom() < bottom && self.append(story) {}
        while self.first().top > top && self.first().start() > 0 {
            self.prepend(story);
        }
        let shift = match self.first() {
            first if first.start() == 0 || first.top <= 0.0 => {
                self.estimate(first.start()) - first.top
            }
            _ => 0.0,
        };
        let below = self.lines.partition_point(|(_, line)| line.top <= bottom).max(1);
        self.lines.truncate(below);
        self.lines
            .drain(..self.lines.partition_point(|(_, line)| line.bottom() < top).min(below - 1));
        self.lines.iter_mut().for_each(|(_, line)| line.top += shift);
        self.measure_density();
        shift
    }

    /// Sets again what an edit has touched, and stops at the first line that starts as it did before.
    pub fn repair(&mut self, story: &Story, reach: Range<usize>) {
        let growth =
            story.len() as isize - std::mem::replace(&mut self.length, story.len()) as isize;
        let moved = |at: usize| at.saturating_add_signed(growth);
        // A word may now fit on the line before, and that one may have been cut from a longer.
        let untouched = self.lines.partition_point(|(_, line)| line.start() < reach.start);
        let mut kept = untouched.saturating_sub(3);
        while kept > 0 && !self.lines[kept].1.cursor.holds(story) {
            kept -= 1;
        }
        let (old, from) = (self.lines[kept].1.cursor, self.lines[kept].1.top);
        let (start, bottom) = if untouched > 0 || old.at == reach.start {
            (old.at, self.last().bottom())
        } else {
            (run_up(story, moved(old.at).max(reach.start)), self.last().bottom())
        };
        let mut rest = self.lines.split_off(kept).into_iter().peekable();
        let is_sound = untouched > 0 && old.holds(story);
        self.push(story, if is_sound { old } else { Cursor::new(story, start) }, from);

        while let Some(next) =
            Cursor::after(self.last(), story).filter(|_| self.last().bottom() < bottom)
        {
            while rest.next_if(|(_, line)| moved(line.start()) < next.at).is_some() {}
            let is_as_before =
                |(_, line): &&Numbered| Cursor { at: moved(line.start()), ..line.cursor } == next;
            if let Some((_, same)) =
                rest.peek().filter(is_as_before).filter(|_| next.at >= reach.end)
            {
                let drop = self.last().bottom() - same.top;
                return self.lines.extend(rest.map(|(number, mut line)| {
                    (line.cursor.at, line.top) = (moved(line.start()), line.top + drop);
                    (number, line)
                }));
            }
            self.push(story, next, self.last().bottom());
        }
    }

    fn first(&self) -> &Line {
        &self.lines[0].1
    }

    fn last(&self) -> &Line {
        &self.lines[self.lines.len() - 1].1
    }

    fn estimate(&self, bytes: usize) -> f64 {
        (bytes as f64 * self.density.0.min(TALLEST / self.length.max(1) as f64)).ceil()
    }

    /// Only now and then, or the scroll bar would tremble.
    fn measure_density(&mut self) {
        let (height, bytes) =
            (self.last().bottom() - self.first().top, self.last().end() - self.first().start());
        if self.density.1.abs_diff(self.length) > self.length / 4 && self.lines.len() > 8 {
            self.density = (height / bytes as f64, self.length);
        }
    }

    /// Starts afresh at the line that holds an offset, at about this y.
    fn restart(&mut self, story: &Story, at: usize, y: f64) {
        let start = if at < EXACT { 0 } else { run_up(story, at) };
        self.lines.clear();
        self.push(story, Cursor::new(story, start), 0.0);
        while self.last().end() <= at && self.append(story) {}
        let shift = if start == 0 { 0.0 } else { (y - self.last().top).round().max(1.0) };
        self.lines.iter_mut().for_each(|(_, line)| line.top += shift);
    }

    fn set(&mut self, story: &Story, cursor: Cursor, top: f64, limit: usize) -> Numbered {
        self.count += 1;
        (self.count, self.setter.line(story, cursor, top, limit))
    }

    fn push(&mut self, story: &Story, cursor: Cursor, top: f64) {
        let line = self.set(story, cursor, top, usize::MAX);
        self.lines.push(line);
    }

    /// Returns whether there was another line.
    fn append(&mut self, story: &Story) -> bool {
        Cursor::after(self.last(), story)
            .map(|next| self.push(story, next, self.last().bottom()))
            .is_some()
    }

    fn prepend(&mut self, story: &Story) {
        let (end, mut lines, mut height) = (self.first().start(), Vec::new(), 0.0);
        let mut next = Some(Cursor::new(story, run_up(story, end.saturating_sub(STRIDE))));
        while let Some(cursor) = next.filter(|cursor| cursor.at < end) {
            let (number, line) = self.set(story, cursor, height, end);
            (next, height) = (Cursor::after(&line, story), line.bottom());
            lines.push((number, line));
        }
        lines.iter_mut().for_each(|(_, line)| line.top += self.first().top - height);
        self.lines.splice(..0, lines);
    }
}

/// Where to start setting, to come to an offset.
fn run_up(story: &Story, at: usize) -> usize {
    let (at, start) = (at.min(story.len()), story.paragraph_start(at));
    if at - start <= LONGEST_RUN_UP { start } else { story.word(at - 1).start }
}
