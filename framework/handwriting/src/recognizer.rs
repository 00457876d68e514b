//! From strokes to ranked texts.

use crate::alphabet::{BLANK, class_of};
use crate::beam_search::search;
use crate::ctc::{IMPOSSIBLE, log_add, log_likelihood};
use crate::features::{Ink, View, features};
use crate::language::Language;
use crate::network::{Network, Output, Scores};
use crate::{Candidate, CharacterSet, Point, WordList};

const MAX_CANDIDATES: usize = 8;
/// How many readings from the search are scored again in every view.
const SHORTLIST: usize = 12;

const VIEWS: [View; 5] = [
    View::PLAIN,
    View { slant: 0.12, stretch: 1.1, scale: 1.08 },
    View { slant: -0.12, stretch: 0.9, scale: 1.08 },
    View { slant: 0.12, stretch: 0.9, scale: 0.95 },
    View { slant: -0.12, stretch: 1.1, scale: 0.95 },
];
/// Long ink gets fewer views: no more are run once this many frames have been.
const FRAME_BUDGET: usize = 250;
const MIN_VIEWS: usize = 3;
const FRAME_HEAD_SHARE: f32 = 0.6;

/// How much has been written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// Exactly one character.
    Character,
    /// Text without spaces.
    Word,
    /// One line of text, written from left to right.
    Line,
}

/// A text, and its log probability.
pub(crate) type Scored = (Vec<u8>, f32);

/// The handwriting recogniser. Making one loads the network and a word list, so keep it.
pub struct Recognizer {
    network: &'static Network,
    pub(crate) language: Language,
}

impl Default for Recognizer {
    fn default() -> Self {
        Self::new()
    }
}

impl Recognizer {
    /// A recogniser with [the system's word list](WordList::system).
    pub fn new() -> Self {
        Self::with_word_list(WordList::system())
    }

    /// A recogniser with another word list.
    pub fn with_word_list(list: WordList) -> Self {
        Self { network: Network::embedded(), language: Language::new(list) }
    }

    /// Replaces the personal dictionary, whose words are favoured like the commonest English.
    ///
    /// An entry may hold digits and punctuation. It matches as given, with a capital first, or all
    /// in capitals.
    pub fn set_personal_words(&mut self, words: impl IntoIterator<Item = impl AsRef<str>>) {
        self.language.set_personal_words(words);
    }

    /// Whether a word is in the word list or the personal dictionary.
    pub fn knows(&self, word: &str) -> bool {
        word.bytes().all(|byte| byte.is_ascii_graphic()) && self.language.knows(word.as_bytes())
    }

    /// The known words that are spelt most nearly like this one, the commonest first.
    pub fn suggest(&self, word: &str) -> Vec<String> {
        let near = if word.is_ascii() { self.language.near(word.as_bytes()) } else { Vec::new() };
        near.into_iter().map(|word| word.into_iter().map(char::from).collect()).collect()
    }

    /// Reads the strokes, best reading first, using only characters from `only`.
    ///
    /// Points that are not finite are skipped. There are no candidates if there is no ink, if
    /// there is far more than one line could hold, or if `only` allows nothing visible.
    pub fn recognize(
        &self,
        strokes: &[impl AsRef<[Point]>],
        unit: Unit,
        only: CharacterSet,
    ) -> Vec<Candidate> {
        let Some(mut views) = self.look_at(strokes) else { return Vec::new() };
        ranked(match unit {
            Unit::Character => characters(&views, only),
            Unit::Word => texts(&self.language, &mut views, only.without_space()),
            Unit::Line => texts(&self.language, &mut views, only),
        })
    }

    pub(crate) fn look_at(&self, strokes: &[impl AsRef<[Point]>]) -> Option<Vec<Output>> {
        let ink = Ink::new(strokes)?;
        let mut views: Vec<Output> = Vec::new();
        for view in VIEWS {
            views.push(self.network.run(features(&ink, view)?));
            if views.len() >= MIN_VIEWS && views.len() * views[0].frames.len() > FRAME_BUDGET {
                break;
            }
        }
        Some(views)
    }
}

pub(crate) fn texts(language: &Language, views: &mut [Output], only: CharacterSet) -> Vec<Scored> {
    if !only.contains(' ') {
        views.iter_mut().flat_map(|view| &mut view.frames).for_each(ignore_space);
    }
    let readings = search(&views[0].frames, language, only);
    if readings.is_empty() {
        // The network saw no text, yet there is ink.
        return characters(views, only);
    }
    let rescored = readings.into_iter().take(SHORTLIST).map(|reading| {
        let score = fit(views, &reading.text) + reading.prior;
        (reading.text, score)
    });
    rescored.collect()
}

/// A view may have too few frames for a crowded text, and then has no say.
pub(crate) fn fit(views: &[Output], text: &[u8]) -> f32 {
    let fits = views.iter().map(|view| log_likelihood(&view.frames, text));
    mean(fits.filter(|fit| fit.is_finite())).max(IMPOSSIBLE)
}

/// The network's two heads make different mistakes, so both have a say.
pub(crate) fn characters(views: &[Output], only: CharacterSet) -> Vec<Scored> {
    let score = |view: &Output, byte: u8| {
        FRAME_HEAD_SHARE * log_likelihood(&view.frames, &[byte])
            + (1.0 - FRAME_HEAD_SHARE) * view.character[class_of(byte)]
    };
    let scored = |byte| (vec![byte], mean(views.iter().map(|view| score(view, byte))));
    only.without_space().bytes().map(scored).collect()
}

/// Where spaces are barred, a gap in the writing is just a gap.
fn ignore_space(scores: &mut Scores) {
    let space = std::mem::replace(&mut scores[class_of(b' ')], IMPOSSIBLE);
    scores[BLANK] = log_add(scores[BLANK], space);
}

fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

pub(crate) fn ranked(mut scored: Vec<Scored>) -> Vec<Candidate> {
    scored.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut seen = std::collections::HashSet::new();
    scored.retain(|(text, score)| score.is_finite() && seen.insert(text.clone()));
    scored.truncate(MAX_CANDIDATES);
    let total = scored.iter().fold(IMPOSSIBLE, |total, &(_, score)| log_add(total, score));
    let candidate = |(text, score): Scored| {
        Candidate::new(text.into_iter().map(char::from).collect(), (score - total).exp())
    };
    scored.into_iter().map(candidate).collect()
}
