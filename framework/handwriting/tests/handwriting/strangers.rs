//! Guards against a broken model or pipeline, on a few hundred samples by the tuning writers.
//! The floors are not the accuracy targets: `evaluate_handwriting` measures those.

use quire_gestures::training::{Split, load, samples_folder};
use quire_handwriting::{CharacterSet, Point, Recognizer, Unit};

/// The share read exactly and the character error rate, or `None` without the samples.
fn measure(file: &str, unit: Unit, only: CharacterSet, count: usize) -> Option<(f32, f32)> {
    let mut samples = load(&samples_folder(file)?, file, Split::Tuning).expect("readable samples");
    samples.retain(|sample| sample.label.chars().all(|character| only.contains(character)));
    fastrand::Rng::with_seed(1).shuffle(&mut samples);
    let recognizer = Recognizer::new();
    let (mut exact, mut edits, mut characters) = (0.0, 0.0, 0.0);
    for sample in &samples[..count] {
        let candidates = recognizer.recognize(&sample.strokes, unit, only);
        let best = candidates.first().map_or("", |candidate| &candidate.text);
        exact += f32::from(best == sample.label);
        edits += strsim::levenshtein(best, &sample.label) as f32;
        characters += sample.label.len() as f32;
    }
    Some((exact / count as f32, edits / characters))
}

#[test]
fn digits() {
    let digits = ('0'..='9').collect();
    let Some((exact, _)) = measure("pendigits", Unit::Character, digits, 300) else { return };
    assert!(exact >= 0.98, "{exact}");
}

#[test]
fn capitals() {
    let capitals = ('A'..='Z').collect();
    let Some((exact, _)) = measure("unipen-chars", Unit::Character, capitals, 300) else { return };
    assert!(exact >= 0.9, "{exact}");
}

#[test]
fn words() {
    let Some((exact, _)) = measure("unipen-words", Unit::Word, CharacterSet::ALL, 300) else {
        return;
    };
    assert!(exact >= 0.7, "{exact}");
}

#[test]
fn lines() {
    let Some((_, error)) = measure("unipen-lines", Unit::Line, CharacterSet::ALL, 80) else {
        return;
    };
    assert!(error <= 0.12, "{error}");
}

#[test]
fn lines_written_one_under_another_are_told_apart() {
    let Some(folder) = samples_folder("paragraphs") else { return };
    let mut lines = load(&folder, "unipen-lines", Split::Tuning).expect("readable samples");
    fastrand::Rng::with_seed(1).shuffle(&mut lines);
    let (recognizer, mut wrong) = (Recognizer::new(), Vec::new());
    for pair in lines[..120].chunks(2) {
        let mut ink = Vec::new();
        for (line, top) in pair.iter().zip([0.0, -1.1]) {
            let heights = || line.strokes.iter().flatten().map(|at| at.y);
            let (low, high) =
                (heights().fold(f32::MAX, f32::min), heights().fold(f32::MIN, f32::max));
            let place =
                |at: &Point| Point::new(at.x / (high - low), top + (at.y - high) / (high - low));
            ink.extend(
                line.strokes.iter().map(|stroke| stroke.iter().map(place).collect::<Vec<_>>()),
            );
        }
        let read = recognizer
            .translate(&ink, &Default::default(), &Default::default())
            .expect("sound rules")
            .text();
        wrong.extend(
            (read.lines().count() != 2)
                .then(|| (format!("{} / {}", pair[0].label, pair[1].label), read)),
        );
    }
    assert!(wrong.len() <= 1, "{wrong:#?}");
}
