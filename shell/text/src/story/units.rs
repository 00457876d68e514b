//! Characters, words and sentences.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::Story;

/// How far to look for an edge, so that the length of a paragraph costs nothing.
const REACH: usize = 1024;

impl Story {
    /// The range within the story and on the edges of characters.
    pub fn whole(&self, range: Range<usize>) -> Range<usize> {
        let edge = |at: usize| {
            self.stretches(at..at.saturating_add(4)).next().map_or(self.len(), |next| next.at)
        };
        edge(range.start)..edge(range.end.max(range.start))
    }

    /// The character that follows an offset, with its accents. It is empty at the end.
    pub fn character(&self, at: usize) -> Range<usize> {
        self.unit(at, |text| text.grapheme_indices(true).collect())
    }

    pub fn character_before(&self, at: usize) -> Range<usize> {
        if at == 0 { 0..0 } else { self.character(at - 1).start..at }
    }

    /// The word, the sign or the gap that holds a byte.
    pub fn word(&self, at: usize) -> Range<usize> {
        self.unit(at, |text| text.split_word_bound_indices().collect())
    }

    pub fn sentence(&self, at: usize) -> Range<usize> {
        let sentence = self.unit(at, |text| text.split_sentence_bound_indices().collect());
        sentence.start..sentence.start + self.text(sentence).trim_end().len()
    }

    /// The end of the next word.
    pub fn word_end_after(&self, at: usize) -> usize {
        let word = self.word(at);
        if self.is_gap(word.clone()) { self.word(word.end).end } else { word.end }
    }

    /// The start of the word before.
    pub fn word_start_before(&self, at: usize) -> usize {
        let before = |at: usize| self.word(at.saturating_sub(1));
        if self.is_gap(before(at)) { before(before(at).start).start } else { before(at).start }
    }

    /// The range with one of the spaces beside it, if deleting it would leave one too many.
    pub fn with_spare_space(&self, range: Range<usize>) -> Range<usize> {
        let before = self.text(self.character_before(range.start));
        let after = self.text(self.character(range.end));
        match (&before[..], &after[..]) {
            _ if range.is_empty() => range,
            (" " | "\n" | "", " ") => range.start..range.end + 1,
            (" ", after) if !after.starts_with(char::is_alphanumeric) => range.start - 1..range.end,
            _ => range,
        }
    }

    fn is_gap(&self, range: Range<usize>) -> bool {
        self.text(range).chars().all(|character| matches!(character, ' ' | '\t'))
    }

    fn unit(&self, at: usize, split: fn(&str) -> Vec<(usize, &str)>) -> Range<usize> {
        let from = self.paragraph_start(at).max(at.saturating_sub(REACH));
        let near = self.whole(from..at + REACH);
        let text = self.text(near.clone());
        let units = split(&text).into_iter().map(|(start, unit)| (near.start + start, unit.len()));
        let mut units = units.map(|(start, length)| start..start + length);
        units.find(|unit| unit.end > at).unwrap_or(near.end..near.end)
    }
}
