//! One line of text with a caret and a selection, apart from any window.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use crate::Key;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Editor {
    pub text: String,
    /// In bytes, and always between two graphemes.
    pub anchor: usize,
    pub caret: usize,
}

impl Editor {
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned(), anchor: text.len(), caret: text.len() }
    }

    pub fn selection(&self) -> Range<usize> {
        self.anchor.min(self.caret)..self.anchor.max(self.caret)
    }

    pub fn select(&mut self, range: Range<usize>) {
        let boundary = |byte| self.boundaries().take_while(|at| *at <= byte).last().unwrap_or(0);
        (self.anchor, self.caret) = (boundary(range.start), boundary(range.end));
    }

    /// The word at a byte, or else the one that ends before it.
    pub fn word_at(&self, byte: usize) -> Range<usize> {
        let words = self.words();
        let word = words.iter().rfind(|word| word.start <= byte).or(words.first());
        word.cloned().unwrap_or(byte..byte)
    }

    /// The grapheme that starts at a byte, or else the last.
    pub fn character_at(&self, byte: usize) -> Range<usize> {
        let start = byte.min(self.step(self.text.len(), false, false));
        start..self.step(start, true, false)
    }

    /// Puts as much of `text` in place of the selection as leaves at most `most` characters.
    pub fn insert(&mut self, text: &str, most: usize) {
        let selection = self.selection();
        let kept = self.text.chars().count() - self.text[selection.clone()].chars().count();
        let fitting = text.graphemes(true).scan(kept, |count, grapheme| {
            *count += grapheme.chars().count();
            (*count <= most).then_some(grapheme)
        });
        let fitting: String = fitting.collect();
        self.text.replace_range(selection.clone(), &fitting);
        let end = selection.start + fitting.len();
        let end = self.boundaries().find(|at| *at >= end).unwrap_or(end);
        self.select(end..end);
    }

    pub fn delete(&mut self, range: Range<usize>) {
        self.select(range);
        self.insert("", 0);
    }

    /// Returns whether the key is one that moves or deletes.
    pub fn press(&mut self, key: Key) -> bool {
        let (extends, by_words, selection) = (key.has_shift(), key.has_ctrl(), self.selection());
        let to = match key.unmodified() {
            _ if key == Key::new('a').ctrl() => {
                self.select(0..self.text.len());
                return true;
            }
            plain @ (Key::BACKSPACE | Key::DELETE) => {
                if selection.is_empty() {
                    self.caret = self.step(self.caret, plain == Key::DELETE, by_words);
                }
                self.insert("", 0);
                return true;
            }
            Key::LEFT if !extends && !selection.is_empty() => selection.start,
            Key::RIGHT if !extends && !selection.is_empty() => selection.end,
            plain @ (Key::LEFT | Key::RIGHT) => {
                self.step(self.caret, plain == Key::RIGHT, by_words)
            }
            Key::HOME => 0,
            Key::END => self.text.len(),
            _ => return false,
        };
        (self.anchor, self.caret) = (if extends { self.anchor } else { to }, to);
        true
    }

    pub fn boundaries(&self) -> impl Iterator<Item = usize> {
        self.text.grapheme_indices(true).map(|(at, _)| at).chain([self.text.len()])
    }

    fn words(&self) -> Vec<Range<usize>> {
        self.text.unicode_word_indices().map(|(at, word)| at..at + word.len()).collect()
    }

    fn step(&self, from: usize, is_forward: bool, by_words: bool) -> usize {
        let stops: Vec<_> = match by_words {
            true => self
                .words()
                .iter()
                .map(|word| if is_forward { word.end } else { word.start })
                .collect(),
            false => self.boundaries().collect(),
        };
        match is_forward {
            true => stops.into_iter().find(|at| *at > from).unwrap_or(self.text.len()),
            false => stops.into_iter().rfind(|at| *at < from).unwrap_or(0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(text: &str, keys: &[Key]) -> String {
        let mut editor = Editor::new(text);
        keys.iter().for_each(|key| assert!(editor.press(*key)));
        editor.insert("|", 99);
        editor.text
    }

    #[test]
    fn keys_move_and_delete_by_graphemes_and_words() {
        assert_eq!(after("ae\u{301}👨‍👩‍👧", &[Key::BACKSPACE, Key::LEFT]), "a|e\u{301}");
        assert_eq!(
            after("one two, three", &[Key::LEFT.ctrl(), Key::BACKSPACE.ctrl()]),
            "one |three"
        );
        assert_eq!(after("one two", &[Key::HOME, Key::RIGHT.ctrl().shift()]), "| two");
        assert_eq!(after("one", &[Key::new('a').ctrl(), Key::LEFT, Key::DELETE]), "|ne");
        assert_eq!(after("", &[Key::BACKSPACE, Key::DELETE, Key::RIGHT]), "|");
    }

    #[test]
    fn what_does_not_fit_is_cut_between_graphemes() {
        let mut editor = Editor::new("abc");
        editor.insert("de\u{301}f", 5);
        assert_eq!(editor, Editor::new("abcd"));
    }
}
