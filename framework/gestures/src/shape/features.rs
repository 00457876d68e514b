//! Describes an outline in numbers that do not depend on its size, its speed, or the order and
//! direction of its strokes: maps of line orientation, stroke ends and corners, and a few totals.

use std::f32::consts::{PI, TAU};

use crate::geometry::{Point, turn};
use crate::stroke::{Stroke, bounds_of};

const SIDE: usize = 7;
const MAP: usize = SIDE * SIDE;
const ORIENTATIONS: usize = 4;
const END_MAP: usize = ORIENTATIONS;
const CORNER_MAP: usize = ORIENTATIONS + 1;
const MAPS: usize = ORIENTATIONS + 2;
/// Each total is spread over this many inputs, so that a particular value is easy to learn.
const BINS: usize = 8;
const TOTALS: usize = 6;

/// The length of the classifier's input.
pub const INPUTS: usize = MAPS * MAP + TOTALS * BINS;

/// In extents. No gesture takes more ink, and the limit bounds the work.
const MAX_LENGTH: f32 = 20.0;
const PIECES_PER_EXTENT: f32 = 20.0;

pub(crate) fn features(strokes: &[Stroke]) -> Option<Vec<f32>> {
    let bounds = bounds_of(strokes);
    let extent = bounds.extent();
    let length = strokes.iter().map(|stroke| stroke.length).sum::<f32>() / extent;
    if strokes.is_empty() || !(0.0..MAX_LENGTH).contains(&length) {
        return None;
    }
    // A narrow shape is widened half-way to a square: more detail, but it still looks narrow.
    let frame = |side: f32| (side.max(0.1 * extent) * extent).sqrt();
    let (centre, width, height) = (bounds.centre(), frame(bounds.width()), frame(bounds.height()));
    let place = |p: Point| ((p.x - centre.x) / width + 0.5, (p.y - centre.y) / height + 0.5);

    let mut input = vec![0.0; INPUTS];
    let (maps, totals) = input.split_at_mut(MAPS * MAP);
    let mut mark = |map: usize, at: Point, weight: f32| {
        splat(&mut maps[map * MAP..][..MAP], place(at), weight);
    };
    let (mut winding, mut bending) = (0.0, 0.0);
    for stroke in strokes {
        let pieces = (stroke.length / extent * PIECES_PER_EXTENT).round().max(2.0);
        let points = stroke.resampled(pieces as usize);
        for pair in points.windows(2) {
            let (dx, dy) = pair[0].to(pair[1]);
            let orientation = dy.atan2(dx).rem_euclid(PI) / PI * ORIENTATIONS as f32;
            let (lower, share) = (orientation as usize, orientation.fract());
            let middle = pair[0].towards(pair[1], 0.5);
            mark(lower % ORIENTATIONS, middle, 0.3 * (1.0 - share));
            mark((lower + 1) % ORIENTATIONS, middle, 0.3 * share);
        }
        mark(END_MAP, stroke.start, 1.0);
        mark(END_MAP, stroke.end, 1.0);
        let mut net_turn = 0.0;
        for run in points.windows(5) {
            let angle = turn(run[0], run[2], run[4]);
            mark(CORNER_MAP, run[2], 0.15 * angle * angle);
            // Which way a hairpin turns is an accident, so it adds less to the winding.
            net_turn += angle.sin() / 2.0;
            bending += angle.abs() / 2.0;
        }
        winding += net_turn.abs();
    }
    maps.iter_mut().for_each(|value| *value = 2.0 * *value / (1.0 + *value));

    let aspect = (width / height).ln();
    let straightest = strokes.iter().map(Stroke::straightness).fold(0.0, f32::max);
    let shares = [
        (strokes.len() - 1) as f32 / (BINS - 1) as f32,
        0.5 + aspect / 2.0,
        length / 8.0,
        winding / (2.5 * TAU),
        bending / (3.5 * TAU),
        straightest,
    ];
    for (bins, share) in totals.chunks_mut(BINS).zip(shares) {
        let (bin, rest) = locate(share, BINS);
        (bins[bin], bins[bin + 1]) = (1.0 - rest, rest);
    }
    Some(input)
}

/// Which two of `count` neighbouring cells a share from 0 to 1 falls between, and how far along.
fn locate(share: f32, count: usize) -> (usize, f32) {
    let position = share.clamp(0.0, 1.0) * (count - 1) as f32;
    let cell = (position as usize).min(count - 2);
    (cell, position - cell as f32)
}

fn splat(map: &mut [f32], (x, y): (f32, f32), weight: f32) {
    let ((column, u), (row, v)) = (locate(x, SIDE), locate(y, SIDE));
    let cell = row * SIDE + column;
    map[cell] += weight * (1.0 - u) * (1.0 - v);
    map[cell + 1] += weight * u * (1.0 - v);
    map[cell + SIDE] += weight * (1.0 - u) * v;
    map[cell + SIDE + 1] += weight * u * v;
}
