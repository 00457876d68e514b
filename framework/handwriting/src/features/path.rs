//! Resamples normalised ink at even distances, which removes speed and sampling rate.

use super::ink::{Ink, Position, distance, length};

const STEP: f64 = 0.42;
const MAX_JUMP_POINTS: usize = 3;
/// Room for about 350 characters. It bounds the time that any input can take.
const MAX_POINTS: usize = 8000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pen {
    Landing,
    Down,
    Lifted,
}

pub(super) fn resample(ink: &Ink) -> Option<Vec<(Position, Pen)>> {
    let mut path: Vec<(Position, Pen)> = Vec::new();
    for stroke in &ink.strokes {
        let start = stroke[0];
        if let Some(&(lift, _)) = path.last() {
            let count =
                ((distance(lift, start) / (2.0 * STEP)) as usize).min(MAX_JUMP_POINTS - 1) + 1;
            let share = |k: usize| k as f64 / (count + 1) as f64;
            path.extend((1..=count).map(|k| (between(lift, start, share(k)), Pen::Lifted)));
        }
        path.push((start, Pen::Landing));

        let length = length(stroke);
        let count = (length / STEP + 0.75) as usize;
        if path.len().saturating_add(count) > MAX_POINTS {
            return None;
        }
        let (mut segment, mut travelled) = (0, 0.0);
        for k in 1..=count {
            let goal = length * k as f64 / count as f64;
            let span = |segment: usize| distance(stroke[segment], stroke[segment + 1]);
            while segment + 2 < stroke.len() && travelled + span(segment) < goal {
                travelled += span(segment);
                segment += 1;
            }
            let share = (goal - travelled) / span(segment).max(1e-12);
            path.push((between(stroke[segment], stroke[segment + 1], share), Pen::Down));
        }
    }
    Some(path)
}

fn between(a: Position, b: Position, share: f64) -> Position {
    [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share]
}
