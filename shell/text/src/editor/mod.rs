//! A story with a selection in it, and what can be done there. It needs no screen.

mod styling;
mod typing;
mod words;

use std::ops::Range;

use quire_sdk::storage::{History, Storage};
use quire_sdk::{Embedding, Result};
pub use words::Case;

use crate::story::{Commit, GUEST, Paragraph, Run, Step, Story, Style};

const HISTORY: u64 = 1;

/// Keystrokes of one sort in a row are one step to undo.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Burst {
    Word,
    Gap,
    Erasing,
}

pub struct Editor {
    pub story: Story,
    history: History<Step>,
    anchor: usize,
    caret: usize,
    /// What was chosen for the text that is yet to be typed.
    next_style: Option<Style>,
    /// What the last step was, while more can join it.
    burst: Option<Burst>,
    /// What the edit under way is.
    keystroke: Option<Burst>,
}

impl Editor {
    pub fn open(storage: &Storage) -> Result<Self> {
        let (story, history) = (Story::open(storage)?, History::open(&storage.journal(), HISTORY)?);
        Ok(Self {
            story,
            history,
            anchor: 0,
            caret: 0,
            next_style: None,
            burst: None,
            keystroke: None,
        })
    }

    pub fn caret(&self) -> usize {
        self.caret
    }

    pub fn selection(&self) -> Range<usize> {
        self.anchor.min(self.caret)..self.anchor.max(self.caret)
    }

    pub fn select(&mut self, range: Range<usize>) {
        Range { start: self.anchor, end: self.caret } = self.story.whole(range);
        (self.next_style, self.burst) = (None, None);
    }

    /// Moves the caret, and with it one end of the selection or else both.
    pub fn move_caret(&mut self, to: usize, extends: bool) {
        let anchor = self.anchor;
        self.select(to..to);
        if extends {
            self.anchor = anchor;
        }
    }

    /// Stores what has been done since the last commit, and returns what that has touched.
    pub fn commit(&mut self) -> Result<Option<Range<usize>>> {
        use Burst::{Erasing, Gap, Word};
        let now = self.keystroke.take();
        let goes_on = matches!(
            (self.burst, now),
            (Some(Word), Some(Word | Gap))
                | (Some(Gap), Some(Gap))
                | (Some(Erasing), Some(Erasing))
        );
        let Some(Commit { step, reach }) = self.story.commit(goes_on)? else { return Ok(None) };
        self.burst = now;
        if !goes_on {
            self.history.record(step)?;
        }
        Ok(Some(reach))
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    /// Redoes a step, or with `false` undoes one. The caret goes to what that touches, which is returned.
    pub fn travel(&mut self, is_forward: bool) -> Result<Option<Range<usize>>> {
        let step = if is_forward { self.history.redo()? } else { self.history.undo()? };
        self.burst = None;
        let reach = step.map(|step| self.story.set_done(step, is_forward)).transpose()?.flatten();
        Ok(reach.inspect(|reach| self.move_caret(reach.end, false)))
    }

    /// Deletes a range, and leaves the caret there.
    pub fn delete(&mut self, range: Range<usize>) {
        let Range { start, end } = self.story.whole(range);
        let is_from_start = start < end && self.story.paragraph_start(start) == start;
        let last = self.story.paragraph(end);
        if is_from_start && start > 0 && last.start == end {
            // Whole paragraphs go with their own breaks, so the next keeps its name.
            self.story.delete(start - 1..end - 1);
        } else {
            let form = self.story.form(end);
            self.story.delete(start..end);
            if is_from_start && (end < last.end || last.is_empty()) {
                self.story.set_form(start, form);
            }
        }
        self.place(start);
    }

    /// Puts plain text in place of the selection.
    pub fn insert(&mut self, text: &str) {
        let (text, style, selection) = (Story::cleaned(text), self.style(), self.selection());
        self.delete(selection.clone());
        let form = self.story.form(selection.start).following();
        let end = self.story.insert(selection.start, &text, style);
        for (offset, _) in text.match_indices('\n') {
            self.story.set_form(selection.start + offset + 1, form);
        }
        self.place(end);
    }

    /// Puts paragraphs in place of the selection. A guest can be in one place only, so any but those
    /// that were cut from this story are left out. Returns whether any was.
    pub fn paste(&mut self, mut fragment: Vec<Paragraph>) -> bool {
        self.delete(self.selection());
        let is_stranger =
            |run: &mut Run| matches!(run, Run::Guest(guest) if !self.story.has_lost(&guest.key));
        let left_out: usize = fragment
            .iter_mut()
            .map(|paragraph| paragraph.runs.extract_if(.., is_stranger).count())
            .sum();
        let end = self.story.insert_fragment(self.caret, &fragment);
        self.place(end);
        left_out > 0
    }

    /// Gives a guest a paragraph of its own at the caret.
    pub fn embed(&mut self, guest: &Embedding) {
        self.place(self.caret);
        let paragraph = self.story.paragraph(self.caret);
        let has_tail = self.caret < paragraph.end;
        if self.caret > paragraph.start {
            self.insert("\n");
        }
        let end = self.story.insert_guest(self.caret, guest);
        self.place(end);
        if has_tail || end == self.story.len() {
            self.insert("\n");
        }
    }

    /// Deletes the selection but for its guests, which cannot follow it to another document.
    pub fn delete_selected_text(&mut self) {
        let selection = self.story.with_spare_space(self.selection());
        let (text, mut end) = (self.story.text(selection.clone()), selection.end);
        for part in text.rsplit(GUEST) {
            self.delete(end - part.len()..end);
            end = end.saturating_sub(part.len() + GUEST.len_utf8());
        }
    }

    /// Makes a change elsewhere, and keeps the selection on its text.
    pub fn aside<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.story.mark(self.selection());
        let outcome = change(self);
        self.select(self.story.marked(&mark).unwrap_or_default());
        outcome
    }

    /// Moves the caret in the course of an edit.
    fn place(&mut self, at: usize) {
        (self.anchor, self.caret) = (at, at);
    }
}

#[cfg(test)]
pub mod tests;
