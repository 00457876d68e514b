//! Measures the gesture recogniser on the writers of one split, and on generated variations.
//!
//!     cargo run --release --example evaluate_gestures -- INK_FOLDER test

use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;

use quire_gestures::training::{Ink, Split, generated, gesture_in, is_no_gesture, load};
use quire_gestures::{Gesture, Recognizer};

/// How often each answer was given.
#[derive(Default)]
struct Tally(BTreeMap<Option<Gesture>, usize>);

impl Tally {
    fn add(&mut self, ink: &Ink) {
        let best = Recognizer::new().recognize(ink).first().map(|candidate| candidate.gesture);
        *self.0.entry(best).or_default() += 1;
    }

    fn print(mut self, title: &str, expected: Option<Gesture>) {
        let total: usize = self.0.values().sum();
        let right = self.0.remove(&expected).unwrap_or(0);
        let mut wrong: Vec<_> = self.0.into_iter().collect();
        wrong.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        print!("{title:34} {right:5}/{total:<5} {:6.2}%", 100.0 * right as f64 / total as f64);
        for (answer, count) in wrong.into_iter().take(4) {
            print!("  {} {count}", answer.map_or("rejected", Gesture::name));
        }
        println!();
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    const USAGE: &str = "usage: evaluate_gestures INK_FOLDER train|tuning|test";
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [folder, split] = &arguments[..] else { return Err(USAGE.into()) };
    let (folder, split) = (Path::new(folder), Split::from_name(split).ok_or(USAGE)?);

    for name in ["dollar1", "mmg", "unipen-chars"] {
        let mut tallies = BTreeMap::<_, Tally>::new();
        for sample in load(folder, name, split)? {
            if is_no_gesture(&sample) {
                tallies.entry((None, "others, rejected".into())).or_default().add(&sample.strokes);
            } else if let Some(gesture) = gesture_in(&sample) {
                tallies.entry((Some(gesture), sample.label)).or_default().add(&sample.strokes);
            }
        }
        for ((expected, label), tally) in tallies {
            tally.print(&format!("{name} {label}"), expected);
        }
    }

    let words = load(folder, "unipen-words", split)?;
    let mut tally = Tally::default();
    words.iter().filter(|word| is_no_gesture(word)).for_each(|word| tally.add(&word.strokes));
    tally.print("unipen-words, rejected", None);
    let scratches = |ink: &Ink| ink.iter().any(|stroke| Recognizer::new().is_scratch_out(stroke));
    let scratched = words.iter().filter(|word| scratches(&word.strokes)).count();
    println!("words with a stroke taken for a scratch-out: {scratched}/{}", words.len());

    let mut rng = fastrand::Rng::with_seed(2 + split as u64);
    for &gesture in Gesture::ALL {
        let mut tally = Tally::default();
        (0..500).filter_map(|_| generated(&mut rng, gesture)).for_each(|ink| tally.add(&ink));
        if !tally.0.is_empty() {
            tally.print(&format!("generated {gesture}"), Some(gesture));
        }
    }
    Ok(())
}
