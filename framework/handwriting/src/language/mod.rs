//! How plausible a text is, worked out one character at a time for the beam search.
//!
//! A run of letters is scored as a listed word or by its spelling, whichever is better. Changes
//! of case, and between letters and digits, cost extra. A personal word is exempt from all of it.
//! Scores are log probabilities; the constants were chosen on the tuning writers.

mod near;
mod spelling;
mod trie;
mod word_list;

use std::sync::Arc;

use spelling::Context;
use trie::{Place, Trie};
use word_list::NAME_MARK;
pub use word_list::WordList;

use crate::ctc::IMPOSSIBLE;

/// How much the language counts against the network, which has learnt some English itself.
const WEIGHT: f32 = 0.6;
/// Offsets the cost of each character, which would otherwise favour dropping some.
const CHARACTER_BONUS: f32 = 1.7;
const UNLISTED_WORD: f32 = -5.5;
/// With the word list ignored.
const ANY_WORD: f32 = -1.5;
const PERSONAL_WORD: f32 = -5.0;
const DIGIT: f32 = -2.5;
const NUMBER_START: f32 = -1.5;
const COMMON_PUNCTUATION: f32 = -3.0;
const OTHER_PUNCTUATION: f32 = -5.5;
/// A bonus: most of what the network has seen is single words, so it is shy of spaces.
const SPACE: f32 = 2.0;
const CAPITAL_START: f32 = -0.3;
const NAME_IN_LOWER_CASE: f32 = -3.0;
const ODD_CASE: f32 = -6.0;
const LETTER_BY_DIGIT: f32 = -4.0;

#[derive(Clone)]
pub(crate) struct Language {
    list: Arc<WordList>,
    personal: Arc<Trie>,
    /// What a word that is not listed costs, besides its spelling.
    unlisted: f32,
    uses_list: bool,
    is_verbatim: bool,
}

/// What must be known of a text to score its continuations.
#[derive(Clone, Copy)]
pub(crate) struct Prefix {
    /// The score of everything but the letters of `word`.
    settled: f32,
    word: Option<Word>,
    /// The personal word being matched, and the score before it began.
    personal: Option<(Place, f32)>,
    recent: [u8; 2],
    length: u16,
}

impl Prefix {
    pub const EMPTY: Self = Self {
        settled: 0.0,
        word: None,
        personal: Some((Place::ROOT, 0.0)),
        recent: [b' '; 2],
        length: 0,
    };
}

/// An unfinished run of letters.
#[derive(Clone, Copy)]
struct Word {
    listed: Option<Place>,
    spelled: f32,
    context: Context,
    capitalised: bool,
}

impl Word {
    fn before(first: u8, language: &Language) -> Self {
        Self {
            listed: language.uses_list.then_some(Place::ROOT),
            spelled: language.unlisted,
            context: Context::START,
            capitalised: first.is_ascii_uppercase(),
        }
    }
}

impl Language {
    pub fn new(list: WordList) -> Self {
        let (list, personal) = (Arc::new(list), Arc::new(Trie::new()));
        Self { list, personal, unlisted: UNLISTED_WORD, uses_list: true, is_verbatim: false }
    }

    /// The same, perhaps without its words, and perhaps without its rules of case and punctuation.
    pub fn leaning(&self, uses_list: bool, is_verbatim: bool) -> Self {
        let (personal, unlisted) = if uses_list {
            (self.personal.clone(), self.unlisted)
        } else {
            (Arc::new(Trie::new()), ANY_WORD)
        };
        Self { list: self.list.clone(), personal, unlisted, uses_list, is_verbatim }
    }

    /// Whether all the words of a text are listed or personal.
    pub fn knows(&self, text: &[u8]) -> bool {
        Self { unlisted: IMPOSSIBLE, ..self.clone() }.score(text).is_finite()
    }

    pub fn score(&self, text: &[u8]) -> f32 {
        self.finish(&text.iter().fold(Prefix::EMPTY, |prefix, byte| self.extend(&prefix, *byte)))
    }

    /// That of a text from a short list, which is as good as a personal word.
    pub fn score_of_entry(text: &[u8]) -> f32 {
        WEIGHT * (PERSONAL_WORD + CHARACTER_BONUS * text.len() as f32)
    }

    pub fn set_personal_words(&mut self, words: impl IntoIterator<Item = impl AsRef<str>>) {
        let mut personal = Trie::new();
        for word in words {
            let word = word.as_ref().trim();
            if let Some((&first, rest)) = word.as_bytes().split_first() {
                for first in [first, first.to_ascii_uppercase()] {
                    personal.insert([first].into_iter().chain(rest.iter().copied()), PERSONAL_WORD);
                }
                personal.insert(word.to_ascii_uppercase().into_bytes(), PERSONAL_WORD);
            }
        }
        self.personal = Arc::new(personal);
    }

    pub fn extend(&self, prefix: &Prefix, byte: u8) -> Prefix {
        let in_list = |word: Word| self.list.words.child(word.listed?, byte.to_ascii_lowercase());
        let inner_apostrophe = byte == b'\'' && prefix.word.and_then(in_list).is_some();
        let (settled, word) = if byte.is_ascii_alphabetic() || inner_apostrophe {
            let word = prefix.word.unwrap_or(Word::before(byte, self));
            let spelled = word.spelled + self.list.spelling.score(word.context, byte);
            let word =
                Word { listed: in_list(word), spelled, context: word.context.then(byte), ..word };
            let letter = if self.is_verbatim { 0.0 } else { letter_score(prefix.recent, byte) };
            (prefix.settled + letter, Some(word))
        } else {
            let symbol = if self.is_verbatim && byte != b' ' {
                DIGIT
            } else {
                symbol_score(prefix.recent[1], byte)
            };
            (self.closed(prefix) + symbol, None)
        };
        let continued = prefix
            .personal
            .and_then(|(place, before)| Some((self.personal.child(place, byte)?, before)));
        let restarted = (!byte.is_ascii_alphanumeric()).then_some((Place::ROOT, settled));
        Prefix {
            settled,
            word,
            personal: continued.or(restarted),
            recent: [prefix.recent[1], byte],
            length: prefix.length.saturating_add(1),
        }
    }

    /// The weighted score of a text that may go on, assuming that its last word ends well.
    pub fn outlook(&self, prefix: &Prefix) -> f32 {
        let word = prefix.word.map_or(0.0, |word| {
            word.spelled.max(word.listed.map_or(IMPOSSIBLE, |place| self.list.words.best(place)))
        });
        let personal = prefix.personal.map(|(place, before)| before + self.personal.best(place));
        weighted((prefix.settled + word).max(personal.unwrap_or(IMPOSSIBLE)), prefix)
    }

    /// The weighted score of a text that ends here.
    pub fn finish(&self, prefix: &Prefix) -> f32 {
        weighted(self.closed(prefix), prefix)
    }

    fn closed(&self, prefix: &Prefix) -> f32 {
        let word = prefix.word.map_or(0.0, |word| {
            let spelled = word.spelled + self.list.spelling.score(word.context, b' ');
            let listed =
                |place: Option<Place>| place.map_or(IMPOSSIBLE, |p| self.list.words.word(p));
            let name =
                listed(word.listed.and_then(|place| self.list.words.child(place, NAME_MARK)));
            let slight = if word.capitalised { 0.0 } else { NAME_IN_LOWER_CASE };
            spelled.max(listed(word.listed)).max(name + slight)
        });
        let personal = prefix.personal.map(|(place, before)| before + self.personal.word(place));
        (prefix.settled + word).max(personal.unwrap_or(IMPOSSIBLE))
    }
}

fn weighted(score: f32, prefix: &Prefix) -> f32 {
    WEIGHT * (score + CHARACTER_BONUS * f32::from(prefix.length))
}

/// Words are in lower case, capitalised, or all in capitals.
fn letter_score([earlier, last]: [u8; 2], letter: u8) -> f32 {
    match (earlier, last, letter) {
        (_, b'0'..=b'9', _) => LETTER_BY_DIGIT,
        (_, b'a'..=b'z', b'A'..=b'Z') | (b'A'..=b'Z', b'A'..=b'Z', b'a'..=b'z') => ODD_CASE,
        (b'A'..=b'Z', b'A'..=b'Z', _) => 0.0,
        (_, _, b'A'..=b'Z') => CAPITAL_START,
        _ => 0.0,
    }
}

fn symbol_score(last: u8, symbol: u8) -> f32 {
    match symbol {
        b' ' => SPACE,
        b'0'..=b'9' if last.is_ascii_digit() => DIGIT,
        b'0'..=b'9' if last.is_ascii_alphabetic() => DIGIT + NUMBER_START + LETTER_BY_DIGIT,
        b'0'..=b'9' => DIGIT + NUMBER_START,
        b'.' | b',' | b'-' | b'\'' => COMMON_PUNCTUATION,
        _ => OTHER_PUNCTUATION,
    }
}
