//! Times the handwriting recogniser on extreme input, and on real ink if `QUIRE_SAMPLES` is set.

use std::hint::black_box;
use std::time::{Duration, Instant};

use quire_gestures::ink_file;
use quire_gestures::training::{Ink, Split, load, samples_folder};
use quire_handwriting::{CharacterSet, Point, Recognizer, Unit};

fn main() -> Result<(), ink_file::Error> {
    let started = Instant::now();
    let recognizer = Recognizer::new();
    println!("{:28} {:.1?}", "start-up", started.elapsed());
    let report = |title: &str, unit: Unit, inks: Vec<Ink>| {
        let time = |ink: &Ink| {
            let started = Instant::now();
            black_box(recognizer.recognize(black_box(ink), unit, CharacterSet::ALL));
            started.elapsed()
        };
        let mut times: Vec<Duration> = inks.iter().map(time).collect();
        times.sort();
        let (median, slow) = (times[times.len() / 2], times[times.len() * 99 / 100]);
        println!("{title:28} median {median:9.1?}   99th percentile {slow:9.1?}");
    };

    let mut rng = fastrand::Rng::with_seed(1);
    let noise = (0..1_000_000).map(|_| Point::new(rng.f32(), rng.f32())).collect();
    let loops = (0..1_000_000).map(|step| step as f32 / 30_000.0);
    let loops = loops.map(|t| Point::new(0.5 * t + t.sin(), -2.0 * t.cos())).collect();
    report("no points", Unit::Word, vec![vec![]; 100]);
    report("one point", Unit::Word, vec![vec![vec![Point::new(1.0, 1.0)]]; 100]);
    report("a million random points", Unit::Word, vec![vec![noise]; 5]);
    report("a word of a million points", Unit::Word, vec![vec![loops]; 5]);

    let Some(folder) = samples_folder("real ink") else { return Ok(()) };
    for (title, file, unit, every) in [
        ("a character", "unipen-chars", Unit::Character, 10),
        ("a word", "unipen-words", Unit::Word, 5),
        ("a line", "unipen-lines", Unit::Line, 5),
    ] {
        let samples = load(&folder, file, Split::Test)?.into_iter().step_by(every);
        report(title, unit, samples.map(|sample| sample.strokes).collect());
    }
    Ok(())
}
