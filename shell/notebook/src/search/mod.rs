//! What each document says, and finding words in that.

pub mod command;
pub mod indexer;
mod summary;

use std::ops::Range;

use quire_sdk::search::Target;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
pub use summary::Summary;

/// So many bytes before a hit, and thrice that after it, are quoted.
const QUOTED: usize = 30;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Piece {
    Text {
        token: ByteBuf,
        text: String,
        /// The same, [folded](fold).
        #[serde(skip)]
        folded: String,
        is_editable: bool,
    },
    Ink {
        token: ByteBuf,
        /// Of its strokes, so that they are read only once.
        digest: u64,
        words: Vec<InkWord>,
    },
    Guest(String),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct InkWord {
    /// Best first, and folded.
    pub readings: Vec<String>,
    pub area: [f32; 4],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hit {
    pub target: Target,
    /// What was found, with a little around it.
    pub quote: String,
    /// Its bytes in the quote.
    pub marked: Range<usize>,
    /// The very text, if it can be replaced.
    pub editable: Option<String>,
}

/// In lower case, with every byte where it was.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let lower = |character: char| {
        let lower = if character == 'ς' {
            'σ'
        } else {
            character.to_lowercase().next().unwrap_or(character)
        };
        if lower.len_utf8() == character.len_utf8() { lower } else { character }
    };
    text.chars().map(lower).collect()
}

impl Piece {
    /// Makes one that has been read from a file ready for searching.
    fn prepare(&mut self) {
        if let Self::Text { text, folded, .. } = self {
            *folded = fold(text);
        }
    }

    /// `query` is folded, and not empty. In ink, any reading of a word will do.
    pub fn hits<'a>(&'a self, query: &'a str) -> Box<dyn Iterator<Item = Hit> + 'a> {
        match self {
            Self::Text { folded, .. } => Box::new(
                memchr::memmem::find_iter(folded.as_bytes(), query)
                    .filter_map(|at| self.hit_at(at..at + query.len())),
            ),
            Self::Ink { token, words, .. } => {
                let count = query.split_whitespace().count().max(1);
                let has = |(word, part): (&InkWord, &str)| {
                    word.readings.iter().any(|reading| reading.contains(part))
                };
                let runs = words
                    .windows(count)
                    .enumerate()
                    .filter(move |(_, run)| run.iter().zip(query.split_whitespace()).all(has));
                Box::new(runs.map(move |(at, run)| {
                    let union = |a: [f32; 4], b: [f32; 4]| {
                        [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]
                    };
                    let area = run.iter().map(|word| word.area).reduce(union).unwrap_or_default();
                    let read = |words: &[InkWord]| -> String {
                        let best = words.iter().filter_map(|word| word.readings.first());
                        best.flat_map(|reading| [reading, " "]).collect()
                    };
                    let after = &words[at + count..words.len().min(at + count + 7)];
                    let [before, found, after] =
                        [&words[at.saturating_sub(3)..at], run, after].map(read);
                    Hit {
                        target: Target::Ink { token: token.clone(), area },
                        quote: [&before[..], &found, &after].concat().trim_end().to_owned(),
                        marked: before.len()..before.len() + found.trim_end().len(),
                        editable: None,
                    }
                }))
            }
            Self::Guest(_) => Box::new(std::iter::empty()),
        }
    }

    pub fn hit_at(&self, bytes: Range<usize>) -> Option<Hit> {
        let Self::Text { token, text, is_editable, .. } = self else { return None };
        let (start, end) = (
            text.floor_char_boundary(bytes.start.saturating_sub(QUOTED)),
            text.ceil_char_boundary(bytes.end + 3 * QUOTED),
        );
        let spaced = |part| text.get(part).map(|part: &str| part.replace(char::is_whitespace, " "));
        let before = if start > 0 { "…" } else { "" }.to_owned() + &spaced(start..bytes.start)?;
        let found = spaced(bytes.clone())?;
        Some(Hit {
            editable: text.get(bytes.clone()).filter(|_| *is_editable).map(str::to_owned),
            target: Target::Text { token: token.clone(), bytes: [bytes.start, bytes.end] },
            marked: before.len()..before.len() + found.len(),
            quote: before + &found + &spaced(bytes.end..end)?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_found_in_any_case_at_its_own_bytes() {
        let text = "İstanbul: ÉCOLE, école".to_owned();
        let mut piece =
            Piece::Text { token: ByteBuf::new(), text, folded: String::new(), is_editable: true };
        piece.prepare();
        assert_eq!(
            piece.hits(&fold("École")).map(|hit| hit.editable.unwrap()).collect::<Vec<_>>(),
            ["ÉCOLE", "école"]
        );
        assert!(
            piece.hits("école").all(|hit| Some(&hit.quote[hit.marked]) == hit.editable.as_deref())
        );
    }

    #[test]
    fn ink_is_found_by_any_reading_of_each_word() {
        let word = |readings: &[&str], x| InkWord {
            readings: readings.iter().map(|one| one.to_string()).collect(),
            area: [x, 0.0, x + 5.0, 9.0],
        };
        let words = vec![word(&["the"], 0.0), word(&["cot", "cat"], 10.0), word(&["sat."], 20.0)];
        let piece = Piece::Ink { token: ByteBuf::new(), digest: 0, words };
        let found = |query| piece.hits(query).map(|hit| hit.target).collect::<Vec<_>>();
        assert_eq!(
            found("cat sat"),
            [Target::Ink { token: ByteBuf::new(), area: [10.0, 0.0, 25.0, 9.0] }]
        );
        assert_eq!(found("the sat"), []);
        let hit = piece.hits("cat").next().unwrap();
        assert_eq!((&hit.quote[..], hit.marked), ("the cot sat.", 4..7));
    }
}
