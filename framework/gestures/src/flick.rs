//! Flicks: one to three straight, parallel lines along an axis.

use crate::Gesture::{self, *};
use crate::geometry::dot;
use crate::stroke::Stroke;

const MIN_STRAIGHTNESS: f32 = 0.82;
const MAX_BOW: f32 = 0.14;
/// The tangent of 32 degrees. Nearer the diagonal, the direction would be a guess.
const MAX_SLOPE: f32 = 0.62;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Up,
    Down,
    Left,
    Right,
}

pub(crate) fn flick(strokes: &[Stroke]) -> Option<Gesture> {
    let (first, rest) = strokes.split_first()?;
    let direction = direction_of(first)?;
    if !rest.iter().all(|other| direction_of(other) == Some(direction) && abreast(first, other)) {
        return None;
    }
    let by_count = match direction {
        Direction::Up => [FlickUp, DoubleFlickUp, TripleFlickUp],
        Direction::Down => [FlickDown, DoubleFlickDown, TripleFlickDown],
        Direction::Left => [FlickLeft, DoubleFlickLeft, TripleFlickLeft],
        Direction::Right => [FlickRight, DoubleFlickRight, TripleFlickRight],
    };
    by_count.get(rest.len()).copied()
}

fn direction_of(stroke: &Stroke) -> Option<Direction> {
    let (dx, dy) = stroke.chord();
    if stroke.straightness() < MIN_STRAIGHTNESS || stroke.bow() > MAX_BOW {
        None
    } else if dy.abs() < MAX_SLOPE * dx.abs() {
        Some(if dx > 0.0 { Direction::Right } else { Direction::Left })
    } else if dx.abs() < MAX_SLOPE * dy.abs() {
        Some(if dy > 0.0 { Direction::Up } else { Direction::Down })
    } else {
        None
    }
}

/// Parallel, alike in length and near each other. A narrow X fails the first.
fn abreast(a: &Stroke, b: &Stroke) -> bool {
    let (length_a, length_b) = (a.start.distance(a.end), b.start.distance(b.end));
    let longer = length_a.max(length_b);
    dot(a.chord(), b.chord()) > 0.94 * length_a * length_b
        && length_a.min(length_b) > 0.4 * longer
        && a.bounds.centre().distance(b.bounds.centre()) < 2.0 * longer
}
