//! From ink and a translator's rules to words, each with its candidates.

mod case;
mod grouping;
mod pattern;
mod placement;

use grouping::{Placed, bounds_of};
pub use pattern::BadPicture;
use pattern::Pattern;
use quire_protocols::handwriting::{
    self as wire, Case, Class, Insistence, Translation, Translator, Word,
};

use crate::alignment::align;
use crate::language::Language;
use crate::network::Output;
use crate::recognizer::{Scored, characters, fit, ranked, texts};
use crate::{Candidate, CharacterSet, Habits, Point, Recognizer};

/// What a text gains by matching the template, in log probability.
const MATCH_BONUS: f32 = 5.0;
/// A match that fits the ink so much worse than the best free reading is offered only on demand.
const FAR_FETCHED: f32 = 14.0;
/// So few leave room for the template's proposals.
const FREE_READINGS: usize = 4;
const COMMON_PUNCTUATION: &str = ".,'!?;:%$#+-/*()\"=";
/// Several dense pages. Grouping takes a time that grows with the square of this.
const MOST_STROKES: usize = 5_000;

/// Why ink could not be translated.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TranslateError {
    /// The template is not well formed.
    #[error(transparent)]
    Picture(#[from] BadPicture),
    /// There is too much ink.
    #[error("there are more than 5,000 strokes to read at once")]
    TooMuch,
}

struct Reader<'a> {
    recognizer: &'a Recognizer,
    rules: &'a Translator,
    language: Language,
    pattern: Option<Pattern>,
    only: CharacterSet,
    /// Capitals are read, and stand for small letters.
    lowers: bool,
}

impl Recognizer {
    /// Reads ink by a translator's rules. The personal words of `habits` count once they have been
    /// [set](Self::set_personal_words).
    pub fn translate(
        &self,
        strokes: &[impl AsRef<[Point]>],
        rules: &Translator,
        habits: &Habits,
    ) -> Result<Translation, TranslateError> {
        if strokes.len() > MOST_STROKES {
            return Err(TranslateError::TooMuch);
        }
        let reader = Reader::new(self, rules, habits)?;
        let strokes: Vec<_> =
            strokes.iter().filter_map(|stroke| Placed::new(stroke.as_ref())).collect();
        let words: Vec<_> = match (rules.boxes, rules.unit) {
            (Some(boxes), _) => {
                let filled = grouping::in_boxes(&strokes, boxes).into_iter();
                filled.filter_map(|(place, ink)| reader.character(&ink, place)).collect()
            }
            (None, wire::Unit::Character) => reader.character(&strokes, 0).into_iter().collect(),
            (None, wire::Unit::Word) => reader.line(&strokes, 0),
            _ => grouping::lines(&strokes)
                .iter()
                .zip(0..)
                .flat_map(|(ink, place)| reader.line(ink, place))
                .collect(),
        };

        let (mut translation, mut before) = (Translation::default(), rules.context.clone());
        for mut word in words {
            reader.mend_case(&mut word.candidates, &before);
            habits.reorder(&mut word.candidates);
            before = format!("{} ", word.text());
            translation.words.extend((!word.candidates.is_empty()).then_some(word));
        }
        Ok(translation)
    }
}

fn class_of(character: char) -> Option<Class> {
    Some(match character {
        ' ' => return None,
        'A'..='Z' => Class::Capitals,
        'a'..='z' => Class::LowerCase,
        '0'..='9' => Class::Digits,
        _ if COMMON_PUNCTUATION.contains(character) => Class::CommonPunctuation,
        _ => Class::OtherPunctuation,
    })
}

fn vetoes(insistence: Insistence) -> bool {
    matches!(insistence, Insistence::Veto | Insistence::Coerce)
}

fn proposes(insistence: Insistence) -> bool {
    matches!(insistence, Insistence::Propose | Insistence::Coerce)
}

impl<'a> Reader<'a> {
    fn new(
        recognizer: &'a Recognizer,
        rules: &'a Translator,
        habits: &Habits,
    ) -> Result<Self, BadPicture> {
        let template = rules.template.as_ref().filter(|_| rules.insistence != Insistence::Ignore);
        let pattern =
            template.map(|template| Pattern::new(template, rules.matching)).transpose()?;
        let is_allowed = |character: char| {
            rules.only.as_ref().is_none_or(|only| only.contains(character))
                && class_of(character)
                    .map_or(rules.has_spaces(), |class| !rules.barred.contains(&class))
        };
        let lowers = habits.capitals_only
            && pattern.is_none()
            && !rules.is_verbatim
            && ('a'..='z').all(is_allowed);
        let is_read = |character: &char| match class_of(*character) {
            Some(class @ (Class::Capitals | Class::LowerCase)) if lowers => {
                class == Class::Capitals
            }
            _ => is_allowed(*character),
        };
        let language =
            recognizer.language.leaning(rules.dictionary != Insistence::Ignore, rules.is_verbatim);
        Ok(Self {
            recognizer,
            rules,
            language,
            pattern,
            only: (' '..='~').filter(is_read).collect(),
            lowers,
        })
    }

    fn character(&self, ink: &[Placed], place: usize) -> Option<Word> {
        let expected = self.pattern.as_ref().map(|pattern| pattern.characters(Some(place)));
        let only = expected
            .filter(|_| vetoes(self.rules.insistence))
            .map_or(self.only, |set| set & self.only);
        let mut scored = characters(&self.recognizer.look_at(ink)?, only);
        if self.rules.boxes.is_some() {
            placement::pool_cases(&mut scored);
        }
        for (text, score) in &mut scored {
            let is_expected = expected.is_some_and(|set| set.contains(text[0].into()));
            *score += MATCH_BONUS * f32::from(u8::from(is_expected));
            *score += self
                .rules
                .boxes
                .map_or(0.0, |boxes| placement::score(text[0], bounds_of(ink), boxes, place));
        }
        Some(Word::new(ranked(scored), bounds_of(ink), place))
    }

    fn line(&self, ink: &[Placed], place: usize) -> Vec<Word> {
        let Some(mut views) = self.recognizer.look_at(ink) else { return Vec::new() };
        let readings = match &self.pattern {
            Some(pattern) => vec![ranked(self.by_pattern(&mut views, pattern))],
            None => self.words(&mut views),
        };
        let bounds = grouping::word_bounds(ink, readings.len());
        readings
            .into_iter()
            .zip(bounds)
            .map(|(candidates, bounds)| Word::new(candidates, bounds, place))
            .collect()
    }

    /// The line is read whole, and then each word of it again for its other candidates.
    fn words(&self, views: &mut [Output]) -> Vec<Vec<Candidate>> {
        let whole = texts(&self.language, views, self.only);
        let Some(best) = ranked(whole.clone()).into_iter().next().map(|best| best.text) else {
            return Vec::new();
        };
        let sets: Vec<_> = best.chars().map(CharacterSet::of).collect();
        let aligned = align(&views[0].frames, &sets).filter(|_| best.contains(' '));
        let Some(aligned) = aligned else { return vec![self.by_dictionary(views, whole)] };

        let spaces = aligned.into_iter().filter(|(byte, _)| *byte == b' ').map(|(_, frame)| frame);
        let cuts: Vec<_> = [0].into_iter().chain(spaces).chain([views[0].frames.len()]).collect();
        let word = |(text, cut): (&str, &[usize])| {
            let mut part = [Output {
                frames: views[0].frames[cut[0]..cut[1]].to_vec(),
                character: views[0].character,
            }];
            let mut scored = texts(&self.language, &mut part, self.only.without_space());
            // The whole line was seen in more views, so its reading stays ahead.
            let top = scored.iter().map(|(_, score)| *score).fold(f32::MIN, f32::max);
            scored.insert(0, (text.into(), top.next_up()));
            self.by_dictionary(&part, scored)
        };
        best.split(' ').zip(cuts.windows(2)).map(word).collect()
    }

    fn by_dictionary(&self, views: &[Output], mut scored: Vec<Scored>) -> Vec<Candidate> {
        if proposes(self.rules.dictionary) {
            let near: Vec<_> = scored
                .iter()
                .take(FREE_READINGS)
                .flat_map(|(text, _)| self.language.near(text))
                .collect();
            let near = near
                .into_iter()
                .filter(|text| text.iter().all(|byte| self.only.contains((*byte).into())));
            scored.extend(
                near.map(|text| (text.clone(), fit(views, &text) + self.language.score(&text))),
            );
        }
        scored.retain(|(text, _)| !vetoes(self.rules.dictionary) || self.language.knows(text));
        ranked(scored)
    }

    fn by_pattern(&self, views: &mut [Output], pattern: &Pattern) -> Vec<Scored> {
        let insistence = self.rules.insistence;
        let mut free = texts(&self.language, views, self.only);
        free.truncate(FREE_READINGS);
        let floor =
            free.iter().map(|(text, _)| fit(views, text)).fold(f32::MIN, f32::max) - FAR_FETCHED;
        let length = free.first().map_or(1, |(text, _)| text.len());

        let narrowed =
            texts(&self.language, &mut views.to_vec(), self.only & pattern.characters(None));
        let forced = pattern
            .forms_near(length)
            .into_iter()
            .filter_map(|sets| align(&views[0].frames, &sets));
        let forced = forced.map(|read| read.into_iter().map(|(byte, _)| byte).collect::<Vec<_>>());
        let matches = narrowed
            .into_iter()
            .map(|(text, _)| text)
            .chain(forced)
            .filter(|text| pattern.matches(text));
        let matches = matches.map(|text| (fit(views, &text), text));
        let entries = pattern.entries.iter().filter(|entry| is_readable(entry)).map(|entry| {
            let cases = [entry.clone(), entry.to_ascii_lowercase(), entry.to_ascii_uppercase()];
            (
                cases
                    .iter()
                    .map(|text| fit(views, text.as_bytes()))
                    .fold(f32::NEG_INFINITY, f32::max),
                entry.clone().into_bytes(),
            )
        });

        let proposals =
            matches.chain(entries).filter(|(fit, _)| proposes(insistence) || *fit >= floor);
        let proposals = proposals.map(|(fit, text)| {
            let prior = if pattern.entries.is_empty() {
                self.language.score(&text)
            } else {
                Language::score_of_entry(&text)
            };
            (text, fit + prior)
        });
        let judge = |(text, score): Scored| match pattern.matches(&text) {
            true => Some((text, score + MATCH_BONUS)),
            false => (!vetoes(insistence)).then_some((text, score)),
        };
        free.into_iter().chain(proposals).filter_map(judge).collect()
    }

    /// Candidates that differed only by their case become one.
    fn mend_case(&self, candidates: &mut Vec<Candidate>, before: &str) {
        let case = if self.lowers && self.rules.case == Case::AsWritten {
            Case::Sentence
        } else {
            self.rules.case
        };
        // In boxes a character may lie anywhere in a word.
        let is_by_word = !matches!(case, Case::Lower | Case::Upper);
        let case = if is_by_word && self.rules.boxes.is_some() { Case::AsWritten } else { case };
        for candidate in std::mem::take(candidates) {
            let read =
                if self.lowers { candidate.text.to_ascii_lowercase() } else { candidate.text };
            let is_pronoun =
                self.lowers && case == Case::Sentence && read.split('\'').next() == Some("i");
            let text =
                if is_pronoun { capitalised(&read) } else { case::corrected(&read, before, case) };
            match candidates.iter_mut().find(|other| other.text == text) {
                Some(same) => same.confidence += candidate.confidence,
                None => candidates.push(Candidate::new(text, candidate.confidence)),
            }
        }
        if self.lowers && self.rules.case == Case::AsWritten && self.rules.template.is_none() {
            offer_capital(candidates);
        }
    }
}

/// One who writes only capitals gets a real one by choosing it, so it is the second candidate.
fn offer_capital(candidates: &mut Vec<Candidate>) {
    let Some(best) = candidates.first() else { return };
    let text = capitalised(&best.text);
    if candidates.iter().all(|other| other.text != text) {
        let share =
            candidates.get(1).map_or(0.0, |next| next.confidence).max(best.confidence / 10.0);
        candidates.insert(1, Candidate::new(text, share));
        candidates.iter_mut().for_each(|candidate| candidate.confidence /= 1.0 + share);
    }
}

fn capitalised(word: &str) -> String {
    let mut word = word.to_owned();
    word.get_mut(..1).map(str::make_ascii_uppercase);
    word
}

fn is_readable(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|character| CharacterSet::ALL.contains(character))
}
