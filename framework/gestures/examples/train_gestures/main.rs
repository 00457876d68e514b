//! Trains the outline classifier on real ink and generated variations, in about a minute.
//!
//!     cargo run --release --example train_gestures -- INK_FOLDER assets/models/gestures.bin

mod learner;

use std::error::Error;
use std::path::Path;

use fastrand::Rng;
use learner::Learner;
use quire_gestures::Gesture::{DownLeftFlick, RightUpFlick};
use quire_gestures::training::{
    Ink, OUTLINES, Split, distorted, features, generated, generated_junk, gesture_in,
    is_no_gesture, load,
};

const STEPS: usize = 20_000;
const BATCH: usize = 96;
const PEAK_RATE: f32 = 2e-3;
const JUNK_SHARE: f32 = 0.25;

/// The real ink of one collection, by class. Class 0 is "no gesture".
type Collection = Vec<Vec<Ink>>;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [folder, output] = &arguments[..] else {
        return Err("usage: train_gestures INK_FOLDER WEIGHTS_FILE".into());
    };
    let collections = ["dollar1", "mmg", "unipen-chars", "unipen-words"]
        .into_iter()
        .map(|name| collection(Path::new(folder), name))
        .collect::<Result<Vec<_>, _>>()?;

    let mut rng = Rng::with_seed(1);
    let mut learner = Learner::new(&mut rng);
    let mut loss = 0.0;
    for step in 1..=STEPS {
        for _ in 0..BATCH {
            let class = if rng.f32() < JUNK_SHARE { 0 } else { rng.usize(1..=OUTLINES.len()) };
            if let Some(input) = example(&mut rng, &collections, class).as_ref().and_then(features)
            {
                loss += learner.study(&input, class);
            }
        }
        let done = step as f32 / STEPS as f32;
        learner.update(PEAK_RATE * (50.0 * done).min(1.0 - done));
        if step.is_multiple_of(2000) {
            println!("step {step}: loss {:.4}", std::mem::take(&mut loss) / (2000 * BATCH) as f32);
        }
    }
    Ok(std::fs::write(output, learner.to_bytes())?)
}

fn collection(folder: &Path, name: &str) -> Result<Collection, Box<dyn Error>> {
    let mut classes = vec![Vec::new(); OUTLINES.len() + 1];
    for sample in load(folder, name, Split::Train)? {
        if is_no_gesture(&sample) {
            classes[0].push(sample.strokes);
        } else if let Some(index) = OUTLINES.iter().position(|&g| Some(g) == gesture_in(&sample))
            && name != "unipen-words"
        {
            classes[index + 1].push(sample.strokes);
        }
    }
    Ok(classes)
}

/// Draws from each collection that has the class, and from the generator, about equally.
fn example(rng: &mut Rng, collections: &[Collection], class: usize) -> Option<Ink> {
    let sources: Vec<_> = collections.iter().map(|c| &c[class]).filter(|s| !s.is_empty()).collect();
    if rng.usize(0..=sources.len()) == 0 {
        let ink = match class {
            0 => Some(generated_junk(rng)),
            // The two share an outline, but their flicks are made at different ends.
            _ if OUTLINES[class - 1] == DownLeftFlick && rng.bool() => generated(rng, RightUpFlick),
            _ => generated(rng, OUTLINES[class - 1]),
        };
        if ink.is_some() {
            return ink;
        }
    }
    let source = rng.choice(sources)?;
    let ink = rng.choice(source)?;
    Some(distorted(rng, ink))
}
