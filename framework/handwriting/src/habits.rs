//! What has been learnt of one writer.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::Candidate;

const LONGEST_WORD: usize = 64;
const MOST_WORDS: usize = 20_000;
/// The oldest are forgotten first.
const MOST_CORRECTIONS: usize = 2_000;
const MOST_TIMES: u8 = 3;
/// Each time that a correction was made, it becomes so many times likelier.
const ODDS_PER_TIME: f32 = 20.0;

/// A word cannot go in the personal dictionary.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadWord {
    /// It could never be read.
    #[error("a word is 1 to 64 letters, digits and signs of ASCII, with no space")]
    Unreadable,
    /// There is no room.
    #[error("the personal dictionary is full, with 20,000 words")]
    Full,
}

/// A writer's own words, and the corrections that they have made.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct Habits {
    /// They write only capitals, which stand for small letters too.
    pub capitals_only: bool,
    words: BTreeSet<String>,
    /// What was read, what was meant, and how often.
    corrections: Vec<(String, String, u8)>,
}

impl Habits {
    /// The personal dictionary, in order.
    pub fn words(&self) -> impl Iterator<Item = &String> {
        self.words.iter()
    }

    /// Puts a word in it.
    pub fn add_word(&mut self, word: &str) -> Result<(), BadWord> {
        if !is_word(word) {
            return Err(BadWord::Unreadable);
        }
        (self.words.len() < MOST_WORDS)
            .then(|| _ = self.words.insert(word.to_owned()))
            .ok_or(BadWord::Full)
    }

    /// Takes a word out, with the corrections that led to it.
    pub fn remove_word(&mut self, word: &str) {
        self.words.remove(word);
        self.corrections.retain(|(_, meant, _)| meant != word);
    }

    /// How many corrections are remembered.
    pub fn corrections(&self) -> usize {
        self.corrections.len()
    }

    /// Forgets them all.
    pub fn forget_corrections(&mut self) {
        self.corrections.clear();
    }

    /// Remembers a correction, unless it only takes back an earlier one.
    pub fn correct(&mut self, read: &str, meant: &str) {
        let mut take = |from: &str, to: &str| {
            self.corrections.extract_if(.., |(read, meant, _)| read == from && meant == to).next()
        };
        let are_words = [read, meant].iter().all(|text| is_word(&text.replace(' ', "_")));
        if read != meant && are_words && take(meant, read).is_none() {
            let times = take(read, meant).map_or(0, |(.., times)| times).min(MOST_TIMES - 1) + 1;
            self.corrections.push((read.to_owned(), meant.to_owned(), times));
            self.corrections.drain(..self.corrections.len().saturating_sub(MOST_CORRECTIONS));
        }
    }

    /// Favours what the best candidate has been corrected to before.
    pub(crate) fn reorder(&self, candidates: &mut [Candidate]) {
        let Some(best) = candidates.first().map(|best| best.text.clone()) else { return };
        for (_, meant, times) in self.corrections.iter().filter(|(read, ..)| *read == best) {
            let odds = ODDS_PER_TIME.powi((*times).min(MOST_TIMES).into());
            candidates
                .iter_mut()
                .filter(|other| other.text == *meant)
                .for_each(|other| other.confidence *= odds);
        }
        let total: f32 = candidates.iter().map(|candidate| candidate.confidence).sum();
        candidates
            .iter_mut()
            .for_each(|candidate| candidate.confidence /= total.max(f32::MIN_POSITIVE));
        candidates.sort_by(|a, b| b.confidence.total_cmp(&a.confidence));
    }
}

fn is_word(word: &str) -> bool {
    (1..=LONGEST_WORD).contains(&word.len()) && word.bytes().all(|byte| byte.is_ascii_graphic())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn best(habits: &Habits, share_of_cat: f32) -> String {
        let mut candidates = [
            Candidate::new("cot".into(), 1.0 - share_of_cat),
            Candidate::new("cat".into(), share_of_cat),
        ];
        habits.reorder(&mut candidates);
        candidates[0].text.clone()
    }

    #[test]
    fn a_correction_settles_a_doubt_but_not_a_certainty_and_can_be_taken_back() {
        let mut habits = Habits::default();
        habits.correct("cot", "cat");
        assert_eq!([best(&habits, 0.1), best(&habits, 0.01)], ["cat", "cot"]);
        (0..9).for_each(|_| habits.correct("cot", "cat"));
        assert_eq!([best(&habits, 0.01), best(&habits, 0.00001)], ["cat", "cot"]);
        habits.correct("cat", "cot");
        assert_eq!((best(&habits, 0.4), habits.corrections()), ("cot".to_owned(), 0));
    }
}
