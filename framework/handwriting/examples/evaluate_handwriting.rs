//! Measures the handwriting recogniser on the writers of one split.
//!
//!     cargo run --release --example evaluate_handwriting -- INK_FOLDER test [TASK...]
//!
//! Any further arguments select the tasks whose titles contain one of them.

use std::collections::BTreeSet;
use std::error::Error;
use std::path::Path;

use quire_gestures::ink_file::Sample;
use quire_gestures::training::{Split, load};
use quire_handwriting::{CharacterSet, Point, Recognizer, Unit, WordList};

const USAGE: &str = "usage: evaluate_handwriting INK_FOLDER train|tuning|test [TASK...]";

#[derive(Clone, Copy, PartialEq)]
enum Condition {
    Usual,
    NoWordList,
    /// Only texts that no training writer wrote. Many writers copied the same prompts.
    NewText,
    /// Forty times the scale, four times the samples, and jitter.
    OtherDevice,
}

fn main() -> Result<(), Box<dyn Error>> {
    use {Condition::*, Unit::*};
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [folder, split, chosen @ ..] = &arguments[..] else { return Err(USAGE.into()) };
    let split = Split::from_name(split).ok_or(USAGE)?;

    let all = CharacterSet::ALL;
    let [digits, capitals, small] = ['0'..='9', 'A'..='Z', 'a'..='z'].map(CharacterSet::from_iter);
    let symbols = ('!'..='~').filter(char::is_ascii_punctuation).collect();
    let tasks = [
        ("Pendigits, only digits", "pendigits", Character, digits, Usual),
        ("Pendigits, any character", "pendigits", Character, all, Usual),
        ("UNIPEN, only digits", "unipen-chars", Character, digits, Usual),
        ("UNIPEN, only capitals", "unipen-chars", Character, capitals, Usual),
        ("UNIPEN, only lower case", "unipen-chars", Character, small, Usual),
        ("UNIPEN, only symbols", "unipen-chars", Character, symbols, Usual),
        ("UNIPEN, any character", "unipen-chars", Character, all, Usual),
        ("UJI, only lower case", "uji1", Character, small, Usual),
        ("Omniglot, only lower case", "omniglot-latin", Character, small, Usual),
        ("UNIPEN words", "unipen-words", Word, all, Usual),
        ("Words, no word list", "unipen-words", Word, all, NoWordList),
        ("Words, new to the network", "unipen-words", Word, all, NewText),
        ("Words, imitated device", "unipen-words", Word, all, OtherDevice),
        ("UNIPEN lines", "unipen-lines", Line, all, Usual),
    ];

    let list = WordList::system();
    println!("The word list has {} entries.", list.len());
    let with_list = Recognizer::with_word_list(list);
    let without_list = Recognizer::with_word_list(WordList::default());
    for (title, file, unit, only, condition) in tasks {
        if !chosen.is_empty() && !chosen.iter().any(|part| title.contains(part)) {
            continue;
        }
        let mut samples = load(Path::new(folder), file, split)?;
        samples.retain(|sample| sample.label.chars().all(|character| only.contains(character)));
        if condition == NewText {
            let seen = training_words(Path::new(folder))?;
            samples.retain(|sample| !seen.contains(&letters_of(&sample.label)));
        }
        if condition == OtherDevice {
            samples.iter_mut().flat_map(|s| &mut s.strokes).for_each(imitate_other_device);
        }
        let recognizer = if condition == NoWordList { &without_list } else { &with_list };
        if !samples.is_empty() {
            println!("{title:26} {}", measure(recognizer, &samples, unit, only));
        }
    }
    Ok(())
}

fn training_words(folder: &Path) -> Result<BTreeSet<String>, Box<dyn Error>> {
    let mut words = BTreeSet::new();
    for file in ["unipen-words", "unipen-lines"] {
        for sample in load(folder, file, Split::Train)? {
            words.extend(sample.label.split(' ').map(letters_of));
        }
    }
    Ok(words)
}

fn letters_of(word: &str) -> String {
    word.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

fn imitate_other_device(stroke: &mut Vec<Point>) {
    let mut rng = fastrand::Rng::with_seed(stroke.len() as u64);
    let mut place =
        |from: f32, to: f32, share: f32| 40.0 * (from + (to - from) * share + rng.f32());
    let next = stroke.iter().skip(1).chain(stroke.last());
    let steps = stroke.iter().zip(next).flat_map(|pair| [0.0, 0.25, 0.5, 0.75].map(|t| (pair, t)));
    *stroke = steps.map(|((a, b), t)| Point::new(place(a.x, b.x, t), place(a.y, b.y, t))).collect();
}

fn measure(recognizer: &Recognizer, samples: &[Sample], unit: Unit, only: CharacterSet) -> String {
    let (mut first, mut among_five, mut edits, mut characters) = (0, 0, 0, 0);
    for sample in samples {
        let candidates = recognizer.recognize(&sample.strokes, unit, only);
        let best = candidates.first().map_or("", |candidate| &candidate.text);
        first += usize::from(best == sample.label);
        among_five += usize::from(candidates.iter().take(5).any(|c| c.text == sample.label));
        edits += strsim::levenshtein(best, &sample.label);
        characters += sample.label.len();
    }
    let percent = |part: usize, whole: usize| 100.0 * part as f64 / whole as f64;
    format!(
        "{:5} samples {:3} writers   top-1 {:6.2}%   top-5 {:6.2}%   character error {:5.2}%",
        samples.len(),
        samples.iter().map(|sample| &sample.writer).collect::<BTreeSet<_>>().len(),
        percent(first, samples.len()),
        percent(among_five, samples.len()),
        percent(edits, characters),
    )
}
