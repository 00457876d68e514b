//! Times the gesture recogniser on generated gestures and on extreme input.

use std::hint::black_box;
use std::time::{Duration, Instant};

use quire_gestures::training::{Ink, generated};
use quire_gestures::{Gesture, Point, Recognizer};

fn report(title: &str, inks: &[Ink]) {
    let time = |ink: &Ink| {
        let started = Instant::now();
        black_box(Recognizer::new().recognize(black_box(ink)));
        started.elapsed()
    };
    let mut times: Vec<Duration> = inks.iter().map(time).collect();
    times.sort();
    let (median, slow) = (times[times.len() / 2], times[times.len() * 99 / 100]);
    println!("{title:28} median {median:9.1?}   99th percentile {slow:9.1?}");
}

fn main() {
    let mut rng = fastrand::Rng::with_seed(1);
    let circle: Vec<Ink> = generated(&mut rng, Gesture::Circle).into_iter().collect();
    report("first call", &circle);
    let every = Gesture::ALL.iter().cycle().take(20_000);
    report("a gesture", &every.filter_map(|&g| generated(&mut rng, g)).collect::<Vec<_>>());
    report("no points", &vec![vec![]; 100]);
    report("one point", &vec![vec![vec![Point::new(1.0, 1.0)]]; 100]);
    let noise = (0..1_000_000).map(|_| Point::new(rng.f32() * 500.0, rng.f32() * 500.0)).collect();
    report("a million random points", &vec![vec![noise]; 5]);
}
