//! The scratch-out. It deletes what it covers, so handwriting must not pass for one: writing
//! moves on as it goes up and down, while a scratch-out crosses the same ground again and again.

use crate::geometry::{cross, dot};
use crate::stroke::Stroke;

/// About 22 degrees. The loops of a steeply slanted hand lie not far beyond.
const MAX_TILT: f32 = 0.38;
/// The share of the whole width that one pass must cover.
const MIN_PASS: f32 = 0.45;
/// Shorter runs than this share are tremor or hooks.
const MIN_RUN: f32 = 0.1;

pub(crate) fn is_scratch_out(stroke: &Stroke, min_width: f32) -> bool {
    let tilt = main_orientation(stroke);
    let axis = (tilt.cos(), tilt.sin());
    let positions: Vec<f32> =
        stroke.points.iter().map(|&p| dot(axis, stroke.start.to(p))).collect();
    let (least, most) = positions.iter().fold((0.0, 0.0), |(a, b), &x| (x.min(a), x.max(b)));
    let width = most - least;
    if tilt.abs() > MAX_TILT || width < min_width {
        return false;
    }
    let (along, across) = stroke.segments().fold((0.0, 0.0), |(along, across), (from, to)| {
        (along + dot(axis, from.to(to)).abs(), across + cross(axis, from.to(to)).abs())
    });
    let passes = count_passes(&positions, MIN_PASS * width);
    // Joined letters mix long runs with short ones.
    if count_passes(&positions, MIN_RUN * width) > passes + passes.div_ceil(3) {
        return false;
    }
    match passes {
        // Three passes are a Z. Four could be a 3, an E or a double circle, unless they are flat.
        0..=3 => false,
        4 => across < 0.19 * along,
        5 => across < 0.28 * along,
        _ => across < 0.36 * along,
    }
}

/// The angle along which the pen mostly travels. Doubling the angles makes opposite passes agree.
fn main_orientation(stroke: &Stroke) -> f32 {
    let (cos, sin) = stroke.segments().fold((0.0, 0.0), |(cos, sin), (from, to)| {
        let ((dx, dy), length) = (from.to(to), from.distance(to).max(f32::MIN_POSITIVE));
        (cos + (dx * dx - dy * dy) / length, sin + 2.0 * dx * dy / length)
    });
    f32::atan2(sin, cos) / 2.0
}

/// Counts the runs in alternating directions that are longer than `min_length`.
fn count_passes(positions: &[f32], min_length: f32) -> usize {
    let (mut least, mut most) = (f32::MAX, f32::MIN);
    let (mut passes, mut forward) = (0, None);
    for &x in positions {
        (least, most) = (least.min(x), most.max(x));
        let turned_forward = forward != Some(true) && x - least > min_length;
        let turned_back = forward != Some(false) && most - x > min_length;
        if turned_forward || turned_back {
            (passes, forward) = (passes + 1, Some(turned_forward));
            (least, most) = (x, x);
        }
    }
    passes
}
