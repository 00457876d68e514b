//! Editing by whole words, as the pen does: the spaces between them look after themselves.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::Editor;
use crate::story::{Paragraph, Story};

#[derive(Clone, Copy)]
pub enum Case {
    Initial,
    Upper,
    Lower,
}

impl Editor {
    /// The selection if it holds this byte, or else the word that does.
    pub fn subject(&self, at: usize) -> Range<usize> {
        let selection = self.selection();
        if selection.contains(&at) { selection } else { self.word_near(at) }
    }

    /// The word that holds a byte, or else that ends there.
    pub fn word_near(&self, at: usize) -> Range<usize> {
        let is_blank = |word: &Range<usize>| self.story.text(word.clone()).trim().is_empty();
        let before = self.story.word(at.saturating_sub(1));
        Some(self.story.word(at))
            .filter(|word| !is_blank(word) || is_blank(&before))
            .unwrap_or(before)
    }

    /// The nearer edge of the word around an offset.
    pub fn word_edge(&self, at: usize) -> usize {
        let word = self.story.word(at);
        if at - word.start.min(at) <= word.end - at { word.start } else { word.end }
    }

    pub fn delete_words(&mut self, range: Range<usize>) {
        let paragraph = self.story.paragraph(range.start);
        let is_whole = range == paragraph && !range.is_empty() && range.end < self.story.len();
        self.delete(if is_whole {
            range.start..range.end + 1
        } else {
            self.story.with_spare_space(range)
        });
    }

    /// Deletes what a scratch-out covers. An end that misses a word's edge by one character meant that edge.
    pub fn strike(&mut self, range: Range<usize>) {
        let snapped = |at: usize| {
            let edge = self.word_edge(at);
            if self.story.text(edge.min(at)..edge.max(at)).chars().count() <= 1 { edge } else { at }
        };
        let whole = snapped(range.start)..snapped(range.end);
        let text = self.story.text(whole.clone());
        let words = whole.end - text.trim_start().len()..whole.start + text.trim_end().len();
        if words.is_empty() { self.delete(range) } else { self.delete_words(words) }
    }

    /// Breaks the paragraph at the caret, in place of a space that is there.
    pub fn part_paragraph(&mut self) {
        let is_space = |side: &Range<usize>| self.story.text(side.clone()) == " ";
        let sides = [self.story.character(self.caret), self.story.character_before(self.caret)];
        sides.into_iter().find(is_space).into_iter().for_each(|space| self.select(space));
        self.break_paragraph();
    }

    /// Puts words in place of the selection.
    pub fn write_words(&mut self, text: &str) {
        self.spaced(|editor| editor.insert(text));
    }

    /// Returns where they are.
    pub fn append_words(&mut self, text: &str) -> Range<usize> {
        self.move_caret(self.story.len(), false);
        self.spaced(|editor| editor.insert(text))
    }

    /// Puts dragged words at a place, and selects them. Returns whether any guest was left out.
    pub fn drop_words(&mut self, at: usize, fragment: Vec<Paragraph>) -> bool {
        self.move_caret(at, false);
        let mut has_lost = false;
        let dropped = self.spaced(|editor| has_lost = editor.paste(fragment));
        self.select(dropped);
        has_lost
    }

    pub fn move_selection(&mut self, to: usize) {
        let (fragment, from) =
            (self.story.fragment(self.selection()), self.story.with_spare_space(self.selection()));
        if !(from.start..=from.end).contains(&to) {
            self.delete(from.clone());
            self.drop_words(if to > from.end { to - from.len() } else { to }, fragment);
        }
    }

    /// Replaces only what differs, so that the rest keeps its styles and its marks.
    pub fn rewrite(&mut self, range: Range<usize>, text: &str) {
        let (old, new) = (self.story.text(range.clone()), Story::cleaned(text));
        let same = |(a, b): (char, char)| (a == b).then_some(a.len_utf8());
        let head: usize = old.chars().zip(new.chars()).map_while(same).sum();
        let tail: usize =
            old[head..].chars().rev().zip(new[head..].chars().rev()).map_while(same).sum();
        self.select(range.start + head..range.end - tail);
        self.next_style =
            self.story.stretches(range.start + head..range.end).next().map(|first| first.style);
        self.insert(&new[head..new.len() - tail]);
        self.move_caret(range.start + new.len(), false);
    }

    pub fn set_case(&mut self, case: Case) {
        let selection = self.selection();
        let range =
            if selection.is_empty() { self.word_near(self.caret) } else { selection.clone() };
        let (text, before) = (self.story.text(range.clone()), self.story.len());
        for (offset, word) in text.unicode_word_indices().rev() {
            let (initial, rest) = word.split_at(word.ceil_char_boundary(1));
            let cased = match case {
                Case::Initial => initial.to_uppercase() + &rest.to_lowercase(),
                Case::Upper => word.to_uppercase(),
                Case::Lower => word.to_lowercase(),
            };
            self.rewrite(range.start + offset..range.start + offset + word.len(), &cased);
        }
        let end = range.end + self.story.len() - before;
        self.select(if selection.is_empty() { end..end } else { range.start..end });
    }

    /// Has `insert` replace the selection, and parts what it inserts from the words on either side.
    fn spaced(&mut self, insert: impl FnOnce(&mut Self)) -> Range<usize> {
        let start = self.selection().start;
        insert(self);
        let end = self.caret;
        if start == end {
            return start..end;
        }
        let after = usize::from(self.part_words(end));
        let before = usize::from(self.part_words(start));
        self.place(end + before + after);
        start + before..end + before
    }

    /// Returns whether a space was needed here.
    fn part_words(&mut self, at: usize) -> bool {
        let [before, after] = [self.story.character_before(at), self.story.character(at)]
            .map(|side| self.story.text(side));
        // Chinese, Japanese, Thai and the like are written without spaces.
        let is_letter = |c: char| {
            c.is_alphanumeric() && !matches!(c, '\u{e00}'..='\u{109f}' | '\u{2e80}'..='\u{9fff}')
        };
        let is_needed = before.starts_with(|c| is_letter(c) || ".,;:!?)".contains(c))
            && after.starts_with(|c| is_letter(c) || c == '(');
        if is_needed {
            let style = |range| {
                self.story.stretches(range).last().map(|side| side.style).unwrap_or_default()
            };
            self.story.insert(at, " ", style(at - before.len()..at) & style(at..at + 1));
        }
        is_needed
    }
}
