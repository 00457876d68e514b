//! From strokes to ranked texts.

use crate::alphabet::{BLANK, class_of};
use crate::beam_search::search;
use crate::ctc::{IMPOSSIBLE, log_add, log_likelihood};
use crate::features::{Ink, View, features};
use crate::language::Language;
use crate::network::{Network, Scores};
use crate::{CharacterSet, Point, WordList};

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
/// Text is longer than a character, so it gets fewer views.
const TEXT_VIEWS: usize = 3;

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

/// One reading of some ink.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// Printable ASCII, never empty.
    pub text: String,
    /// Its share of the belief in all the candidates, from 0 to 1.
    pub confidence: f32,
}

/// The handwriting recogniser. Making one loads the network and a word list, so keep it.
pub struct Recognizer {
    network: &'static Network,
    language: Language,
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
    /// An entry may hold digits and punctuation. It matches as given, or with a capital first.
    pub fn set_personal_words(&mut self, words: impl IntoIterator<Item = impl AsRef<str>>) {
        self.language.set_personal_words(words);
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
        let scored = Ink::new(strokes).and_then(|ink| match unit {
            Unit::Character => self.characters(&ink, only),
            Unit::Word => self.texts(&ink, only.without_space()),
            Unit::Line => self.texts(&ink, only),
        });
        ranked(scored.unwrap_or_default())
    }

    fn characters(&self, ink: &Ink, only: CharacterSet) -> Option<Vec<(Vec<u8>, f32)>> {
        let views = in_views(ink, &VIEWS, |features| self.network.character(features))?;
        let score = |byte| mean(views.iter().map(|scores| scores[class_of(byte)]));
        Some(only.without_space().bytes().map(|byte| (vec![byte], score(byte))).collect())
    }

    fn texts(&self, ink: &Ink, only: CharacterSet) -> Option<Vec<(Vec<u8>, f32)>> {
        let mut views =
            in_views(ink, &VIEWS[..TEXT_VIEWS], |features| self.network.frames(features))?;
        if !only.contains(' ') {
            views.iter_mut().flatten().for_each(ignore_space);
        }
        let readings = search(&views[0], &self.language, only);
        if readings.is_empty() {
            // The network saw no text, yet there is ink.
            return self.characters(ink, only);
        }
        let rescored = readings.into_iter().take(SHORTLIST).map(|reading| {
            // A view may have too few frames for a crowded text, and then has no say.
            let fits = views.iter().map(|frames| log_likelihood(frames, &reading.text));
            let score = mean(fits.filter(|fit| fit.is_finite())) + reading.prior;
            (reading.text, score)
        });
        Some(rescored.collect())
    }
}

fn in_views<T>(ink: &Ink, views: &[View], run: impl Fn(Vec<f32>) -> T) -> Option<Vec<T>> {
    views.iter().map(|&view| features(ink, view).map(&run)).collect()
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

fn ranked(mut scored: Vec<(Vec<u8>, f32)>) -> Vec<Candidate> {
    scored.retain(|(_, score)| score.is_finite());
    scored.sort_by(|a, b| b.1.total_cmp(&a.1));
    scored.truncate(MAX_CANDIDATES);
    let total = scored.iter().fold(IMPOSSIBLE, |total, &(_, score)| log_add(total, score));
    let candidate = |(text, score): (Vec<u8>, f32)| Candidate {
        text: text.into_iter().map(char::from).collect(),
        confidence: (score - total).exp(),
    };
    scored.into_iter().map(candidate).collect()
}
