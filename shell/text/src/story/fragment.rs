//! Paragraphs apart from any story: what is copied, imported and exported.

use std::ops::Range;

use quire_sdk::Embedding;
use serde::{Deserialize, Serialize};

use super::{Form, GUEST, LINE_BREAK, Story, Style};

pub type Fragment = Vec<Paragraph>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Paragraph {
    pub form: Form,
    pub runs: Vec<Run>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Run {
    Text(String, Style),
    Guest(Embedding),
}

impl Paragraph {
    pub fn new(form: Form) -> Self {
        Self { form, runs: Vec::new() }
    }

    pub fn push(&mut self, text: &str, style: Style) {
        match self.runs.last_mut() {
            _ if text.is_empty() => {}
            Some(Run::Text(last, same)) if *same == style => last.push_str(text),
            _ => self.runs.push(Run::Text(text.to_owned(), style)),
        }
    }

    pub fn texts(&self) -> impl Iterator<Item = (&str, Style)> {
        self.runs.iter().filter_map(|run| match run {
            Run::Text(text, style) => Some((text.as_str(), *style)),
            Run::Guest(_) => None,
        })
    }

    /// Its characters, with line feeds for line breaks.
    pub fn plain(&self) -> String {
        self.texts().map(|(text, _)| text.replace(LINE_BREAK, "\n")).collect()
    }
}

impl Story {
    /// Text from elsewhere, with one kind of paragraph break and no character that cannot be set.
    pub fn cleaned(text: &str) -> String {
        let clean = |character: char| match character {
            '\n' | '\r' | '\u{c}' | '\u{85}' | '\u{2029}' => Some('\n'),
            '\u{b}' => Some(LINE_BREAK),
            GUEST | '\u{feff}' => None,
            _ => Some(character).filter(|_| character == '\t' || !character.is_control()),
        };
        text.replace("\r\n", "\n").chars().filter_map(clean).collect()
    }

    pub fn fragment(&self, range: Range<usize>) -> Fragment {
        let part = |whole: Range<usize>| {
            let mut paragraph = Paragraph::new(self.form(whole.start));
            for stretch in self.stretches(whole.start.max(range.start)..whole.end.min(range.end)) {
                let mut at = stretch.at;
                for text in stretch.text.split_inclusive(GUEST) {
                    at += text.len();
                    paragraph.push(text.trim_end_matches(GUEST), stretch.style);
                    let guest = text.ends_with(GUEST).then(|| self.guest_at(at - GUEST.len_utf8()));
                    paragraph.runs.extend(guest.flatten().cloned().map(Run::Guest));
                }
            }
            paragraph
        };
        self.paragraphs(range.clone()).map(part).collect()
    }

    /// Returns where it ends. Words that join a paragraph take its form, and whole paragraphs keep theirs.
    pub fn insert_fragment(&mut self, mut at: usize, fragment: &[Paragraph]) -> usize {
        let (host, host_form) = (self.paragraph(at), self.form(at));
        let (has_head, has_tail) = (at > host.start, at < host.end);
        for (index, paragraph) in fragment.iter().enumerate() {
            if index > 0 {
                at = self.insert(at, "\n", Style::empty());
            }
            let is_last = index + 1 == fragment.len();
            let is_shared = (index == 0 && has_head) || (is_last && has_tail);
            let is_blank = is_last && paragraph.runs.is_empty();
            self.set_form(at, if is_shared || is_blank { host_form } else { paragraph.form });
            for run in &paragraph.runs {
                at = match run {
                    Run::Text(text, style) => self.insert(at, &Self::cleaned(text), *style),
                    Run::Guest(guest) => self.insert_guest(at, guest),
                };
            }
        }
        at
    }
}
