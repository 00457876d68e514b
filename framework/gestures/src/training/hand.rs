//! Imitates an unsteady hand, to make variations of ideal figures and of real ink.

use std::f32::consts::TAU;

use fastrand::Rng;

use super::Ink;
use crate::geometry::{Bounds, Point};
use crate::stroke::Stroke;

pub(super) fn between(rng: &mut Rng, low: f32, high: f32) -> f32 {
    low + (high - low) * rng.f32()
}

/// Bell-shaped about zero, and never beyond `limit`.
pub(super) fn error(rng: &mut Rng, limit: f32) -> f32 {
    (rng.f32() - rng.f32()) * limit
}

/// Draws through the corners, rounding them to a random degree and sometimes adding a hook.
pub(super) fn trace(rng: &mut Rng, corners: &[Point]) -> Vec<Point> {
    let Some(ideal) = Stroke::new(corners) else { return Vec::new() };
    let size = ideal.bounds.extent();
    let mut points = ideal.resampled((ideal.length / size * 24.0) as usize + 2);
    for _ in 0..rng.usize(0..5) {
        let rough = points.clone();
        for (point, run) in points.iter_mut().skip(1).zip(rough.windows(3)) {
            *point = run[1].towards(run[0].towards(run[2], 0.5), 0.5);
        }
    }
    for (end, index) in [(ideal.end, points.len()), (ideal.start, 0)] {
        if rng.f32() < 0.25 {
            let (dx, dy) = (error(rng, 0.09 * size), error(rng, 0.09 * size));
            points.insert(index, Point::new(end.x + dx, end.y + dy));
        }
    }
    points
}

/// Bends, slants, stretches and turns ink, and gives it a size from 30 to 200 pixels.
pub fn distorted(rng: &mut Rng, ink: &Ink) -> Ink {
    let bounds = Bounds::around(ink.iter().flatten());
    let (centre, extent) = (bounds.centre(), bounds.extent().max(1e-3));
    let waves: [[f32; 4]; 2] = std::array::from_fn(|_| {
        [error(rng, 0.06), error(rng, 6.0), error(rng, 6.0), between(rng, 0.0, TAU)]
    });
    let (slant, stretch, size) = (error(rng, 0.2), error(rng, 0.35).exp(), between(rng, 30., 200.));
    let (sin, cos) = error(rng, 0.22).sin_cos();
    let moved = |point: &Point, (dx, dy): (f32, f32)| {
        let (x, y) = ((point.x - centre.x) / extent + dx, (point.y - centre.y) / extent + dy);
        let [bend_x, bend_y] =
            waves.map(|[gain, fx, fy, phase]| gain * (fx * x + fy * y + phase).sin());
        let (x, y) = ((x + bend_x + slant * y) * stretch, y + bend_y);
        Point::new((x * cos - y * sin) * size, (x * sin + y * cos) * size)
    };
    let redrawn = |stroke: &Vec<Point>| {
        let shift = (error(rng, 0.05), error(rng, 0.05));
        stroke.iter().map(|point| moved(point, shift)).collect()
    };
    ink.iter().map(redrawn).collect()
}
