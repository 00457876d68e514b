//! A stroke as a path, for vector devices.

use std::f64::consts::PI;

use super::{Disc, Stroke, Tracer};
use crate::{Path, Point};

/// Vector output stays smooth when enlarged this much.
const ENLARGEMENT: f64 = 2.0;
/// A sharper turn than this, in radians, would show as a corner in the outline.
const SHARPEST_TURN: f64 = PI / 8.0;

impl Stroke {
    /// The edge of the ink, to be filled by the winding rule.
    ///
    /// The stroke is cut at sharp turns into runs, each outlined with round ends.
    pub fn outline(&self) -> Path {
        let mut discs: Vec<Disc> = Vec::new();
        Tracer::trace(self, ENLARGEMENT, |from, to| {
            for disc in [from, to] {
                match discs.last_mut() {
                    Some(last) if last.centre.distance(disc.centre) < 1e-3 => {
                        last.radius = last.radius.max(disc.radius);
                    }
                    _ => discs.push(disc),
                }
            }
        });
        let mut path = Path::new();
        let mut start = 0;
        for index in 1..discs.len().saturating_sub(1) {
            if turns_sharply(discs[index - 1], discs[index], discs[index + 1]) {
                outline_run(&discs[start..=index], &mut path);
                start = index;
            }
        }
        outline_run(&discs[start..], &mut path);
        path
    }
}

fn turns_sharply(before: Disc, at: Disc, after: Disc) -> bool {
    let (inward, outward) = (at.centre - before.centre, after.centre - at.centre);
    let turn = inward.cross(outward).atan2(inward.dot(outward)).abs();
    let shorter = at.centre.distance(before.centre).min(at.centre.distance(after.centre));
    // On a bend tighter than the nib, the inner edge would fold over itself.
    turn > SHARPEST_TURN || turn * at.radius > shorter
}

fn outline_run(run: &[Disc], path: &mut Path) {
    let unit = |from: Point, to: Point| match from.distance(to) {
        length if length > 0.0 => (to - from) * length.recip(),
        _ => Point::default(),
    };
    let heading = |index: usize| {
        let (before, after) = (run[index.saturating_sub(1)], run[(index + 1).min(run.len() - 1)]);
        let sum = unit(before.centre, run[index].centre) + unit(run[index].centre, after.centre);
        if run.len() > 1 { unit(Point::default(), sum) } else { Point::new(1.0, 0.0) }
    };
    let forward = (0..run.len()).map(|index| (run[index], heading(index)));
    let backward = (0..run.len()).rev().map(|index| (run[index], heading(index) * -1.0));
    let mut contour = Path::new();
    side_and_cap(forward, &mut contour);
    side_and_cap(backward, &mut contour);
    if !run.is_empty() {
        contour.close();
    }
    path.append(contour);
}

/// Follows the right-hand side of the discs, then goes round the last.
fn side_and_cap(discs: impl Iterator<Item = (Disc, Point)>, path: &mut Path) {
    const CONTROL: f64 = 0.552_284_749_8;
    let mut end = None;
    for (disc, heading) in discs {
        let ahead = heading * disc.radius;
        let right = Point::new(ahead.y, -ahead.x);
        path.line_to(disc.centre + right);
        end = Some((disc.centre, ahead, right));
    }
    let Some((centre, ahead, right)) = end else { return };
    for (from, to) in [(right, ahead), (ahead, right * -1.0)] {
        path.curve_to(centre + from + to * CONTROL, centre + to + from * CONTROL, centre + to);
    }
}
