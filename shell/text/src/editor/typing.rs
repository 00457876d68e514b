//! What the keys that change text do.

use std::ops::Range;

use super::{Burst, Editor};
use crate::story::{Form, Kind, LINE_BREAK, Style};

const LONGEST_OPENING: usize = 7;

impl Editor {
    pub fn type_text(&mut self, text: &str) {
        let (is_gap, was_selected) = (text.trim().is_empty(), !self.selection().is_empty());
        if text == " " && !was_selected && self.take_opening() {
            return;
        }
        self.insert(text);
        self.keystroke = Some(if is_gap { Burst::Gap } else { Burst::Word });
    }

    pub fn break_line(&mut self) {
        self.type_text(LINE_BREAK.encode_utf8(&mut [0; 4]));
    }

    /// Starts a paragraph. In an empty item or quotation it ends that instead.
    pub fn break_paragraph(&mut self) {
        self.delete(self.selection());
        let (paragraph, form) = (self.story.paragraph(self.caret), self.story.form(self.caret));
        if paragraph.is_empty() && form != Form::default() && form.kind != Kind::Code {
            return self.relax();
        }
        let start = self.caret;
        let end = self.story.insert(start, "\n", self.style());
        // The words keep their form, whichever side of the break they are on.
        let (before, after) = match (start == paragraph.start, start == paragraph.end) {
            (true, false) => (form.following(), form),
            (false, false) if form.kind == Kind::Heading => (form, form),
            _ => (form, form.following()),
        };
        self.story.set_form(start, before);
        self.story.set_form(end, after);
        self.place(end);
        self.keystroke = Some(Burst::Gap);
    }

    /// At the start of a paragraph, this first takes away its bullet or the like.
    pub fn erase_backward(&mut self, is_by_word: bool) {
        let (at, story) = (self.caret, &self.story);
        let kind = story.form(at).kind;
        let is_marked = kind.is_item() || kind == Kind::Quote || at == 0;
        if is_marked && self.selection().is_empty() && story.paragraph_start(at) == at {
            return self.relax();
        }
        self.erase(if is_by_word {
            story.word_start_before(at)..at
        } else {
            story.character_before(at)
        });
    }

    pub fn erase_forward(&mut self, is_by_word: bool) {
        let (at, story) = (self.caret, &self.story);
        self.erase(if is_by_word { at..story.word_end_after(at) } else { story.character(at) });
    }

    /// Indents an item, or several paragraphs. Elsewhere it is a character.
    pub fn tab(&mut self) {
        let is_many = self.story.paragraphs(self.selection()).nth(1).is_some();
        if is_many || self.form().kind.is_item() { self.indent(1) } else { self.type_text("\t") }
    }

    fn erase(&mut self, unselected: Range<usize>) {
        if !self.selection().is_empty() {
            return self.delete(self.selection());
        }
        let text = self.story.text(unselected.clone());
        self.delete(unselected);
        // Erasing is undone a word at a time, as typing is.
        self.burst.take_if(|_| text.contains(char::is_whitespace));
        self.keystroke = Some(Burst::Erasing);
    }

    /// Takes the paragraph one step towards plain text.
    fn relax(&mut self) {
        let form = self.story.form(self.caret);
        let relaxed = match (form.kind, form.level()) {
            (Kind::Heading, _) | (_, 0) => Form::default(),
            (kind, level) => Form::new(kind, level - 1),
        };
        self.story.set_form(self.caret, relaxed);
    }

    /// Turns a start such as Markdown has into the paragraph's form, and returns whether there was one.
    fn take_opening(&mut self) -> bool {
        let opening = self.story.paragraph_start(self.caret)..self.caret;
        if opening.len() > LONGEST_OPENING || self.style().contains(Style::CODE) {
            return false;
        }
        let (text, now) = (self.story.text(opening.clone()), self.story.form(self.caret));
        let is_heading =
            !text.is_empty() && text.len() <= Form::LEVELS && text.bytes().all(|byte| byte == b'#');
        let kind = match (now.kind, &text[..]) {
            (Kind::Body | Kind::Bullet, "[]" | "[ ]") => Kind::Task,
            (Kind::Body | Kind::Bullet, "[x]") => Kind::Done,
            (Kind::Body, "-" | "*") => Kind::Bullet,
            (Kind::Body, "1." | "1)") => Kind::Number,
            (Kind::Body, ">") => Kind::Quote,
            (Kind::Body, "```") => Kind::Code,
            (Kind::Body, _) if is_heading => Kind::Heading,
            _ => return false,
        };
        self.delete(opening);
        self.story.set_form(
            self.caret,
            Form::new(kind, if is_heading { text.len() - 1 } else { now.level() }),
        );
        true
    }
}
