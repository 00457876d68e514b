//! Pen strokes: the samples as the pen gave them, and the one shape they are drawn as.

mod nib;
mod outline;
mod prediction;
mod trace;

pub use nib::{Nib, Pen};
pub use prediction::predict;
pub(crate) use trace::{Disc, Tracer};

use crate::{Color, Point, Rect};

/// One report of the pen. It is all whole numbers, so it is stored and sent without loss.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sample {
    /// The position along x, in 256ths of a unit.
    pub x: i32,
    /// The position along y, in 256ths of a unit.
    pub y: i32,
    /// Milliseconds since the stroke began.
    pub time: u32,
    /// From 0 to 65535.
    pub pressure: u16,
    /// The lean of the pen's top towards +x and towards +y, in degrees.
    pub tilt: [i8; 2],
}

impl Sample {
    /// The length of a sample in a display list or a protocol event.
    pub const BYTES: usize = 16;

    /// An upright sample at time 0, with a pressure from 0 to 1.
    pub fn new(position: Point, pressure: f64) -> Self {
        let [x, y] = [position.x, position.y].map(|value| (value * 256.0).round() as i32);
        Self { x, y, pressure: (pressure * 65535.0).round() as u16, ..Self::default() }
    }

    /// Where the pen was.
    pub fn position(self) -> Point {
        Point::new(f64::from(self.x) / 256.0, f64::from(self.y) / 256.0)
    }

    /// The fields in order, little-endian.
    pub fn to_bytes(self) -> [u8; Self::BYTES] {
        let [tilt_x, tilt_y] = self.tilt.map(|tilt| u128::from(tilt as u8));
        let position = u128::from(self.x as u32) | u128::from(self.y as u32) << 32;
        let rest = u128::from(self.time) | u128::from(self.pressure) << 32;
        (position | rest << 64 | tilt_x << 112 | tilt_y << 120).to_le_bytes()
    }

    /// Reads samples laid end to end, or `None` if the last is incomplete.
    pub fn from_bytes(bytes: &[u8]) -> Option<Vec<Self>> {
        let (samples, []) = bytes.as_chunks::<{ Self::BYTES }>() else { return None };
        let samples = samples.iter().map(|bytes| u128::from_le_bytes(*bytes)).map(|bits| Self {
            x: bits as i32,
            y: (bits >> 32) as i32,
            time: (bits >> 64) as u32,
            pressure: (bits >> 96) as u16,
            tilt: [(bits >> 112) as i8, (bits >> 120) as i8],
        });
        Some(samples.collect())
    }
}

/// Everything between the pen's touching and lifting.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// What it was written with.
    pub pen: Pen,
    /// The samples, unsmoothed.
    pub samples: Vec<Sample>,
}

impl Stroke {
    /// A stroke of these samples.
    pub fn new(pen: Pen, samples: Vec<Sample>) -> Self {
        Self { pen, samples }
    }

    /// A box that holds all the ink, or `None` if there are no samples.
    pub fn bounds(&self) -> Option<Rect> {
        Some(self.centre_bounds()?.grown(self.pen.greatest_radius()))
    }

    /// Whether a disc of `radius`, swept from `start` to `end`, touches the ink.
    pub fn is_swept_by(&self, start: Point, end: Point, radius: f64) -> bool {
        let mut touched = false;
        Tracer::trace(self, 1.0, |a, b| {
            let reach = radius + a.radius.max(b.radius);
            touched |= gap_between((start, end), (a.centre, b.centre)) <= reach;
        });
        touched
    }

    /// The one colour that stands for the stroke where its density cannot vary.
    pub fn mean_color(&self) -> Color {
        let total: f64 = self.samples.iter().map(|sample| self.pen.disc(*sample).density).sum();
        let alpha = f64::from(self.pen.color.alpha()) * total / self.samples.len().max(1) as f64;
        self.pen.color.with_alpha(alpha.round() as u8)
    }

    pub(crate) fn centre_bounds(&self) -> Option<Rect> {
        let mut places = self.samples.iter().map(|&Sample { x, y, .. }| [x, y, x, y]);
        let grow = |a: [i32; 4], b: [i32; 4]| {
            [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]
        };
        let edges = places.next().map(|first| places.fold(first, grow))?;
        let [left, bottom, right, top] = edges.map(|edge| f64::from(edge) / 256.0);
        Some(Rect { left, bottom, right, top })
    }
}

fn gap_between((a, b): (Point, Point), (c, d): (Point, Point)) -> f64 {
    let straddles = |from: Point, to: Point, p: Point, q: Point| {
        (to - from).cross(p - from) * (to - from).cross(q - from) < 0.0
    };
    if straddles(a, b, c, d) && straddles(c, d, a, b) {
        return 0.0;
    }
    let ends = [(a, c, d), (b, c, d), (c, a, b), (d, a, b)];
    ends.map(|(end, from, to)| end.distance_to_line(from, to)).into_iter().fold(f64::MAX, f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_keep_every_field() {
        let sample = Sample { x: -5, y: i32::MIN, time: 77, pressure: 65535, tilt: [-60, 3] };
        assert_eq!(Sample::from_bytes(&sample.to_bytes()), Some(vec![sample]));
        assert_eq!(Sample::from_bytes(&sample.to_bytes()[1..]), None);
    }

    #[test]
    fn a_quick_sweep_finds_a_stroke_between_its_samples() {
        let samples = [(0.0, 0.0), (100.0, 0.0)].map(|at| Sample::new(at.into(), 0.5));
        let stroke = Stroke::new(Pen::new(Color::BLACK, 2.0), samples.to_vec());
        assert!(stroke.is_swept_by((50.0, -80.0).into(), (50.0, 80.0).into(), 1.0));
        assert!(stroke.is_swept_by((50.0, 5.5).into(), (50.0, 80.0).into(), 5.0));
        assert!(!stroke.is_swept_by((50.0, 6.5).into(), (50.0, 80.0).into(), 5.0));
    }
}
