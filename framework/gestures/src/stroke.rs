//! A stroke made safe to measure: finite, not empty, and free of digitiser jitter.

use crate::geometry::{Bounds, Point, cross};

/// Beyond this, squared distances could overflow.
const MAX_COORDINATE: f32 = 1e12;
/// Points closer together than the stroke's extent over this are jitter.
const RESOLUTION: f32 = 40.0;

#[derive(Clone, Debug)]
pub(crate) struct Stroke {
    pub points: Vec<Point>,
    pub start: Point,
    pub end: Point,
    pub bounds: Bounds,
    pub length: f32,
}

impl Stroke {
    /// `None` if no point is usable.
    pub fn new(raw: &[Point]) -> Option<Self> {
        let mut usable =
            raw.iter().filter(|p| p.x.abs() < MAX_COORDINATE && p.y.abs() < MAX_COORDINATE);
        let bounds = Bounds::around(usable.clone());
        let start = *usable.next()?;
        let end = usable.next_back().copied().unwrap_or(start);
        let spacing = bounds.extent() / RESOLUTION;
        let (mut points, mut last, mut length) = (vec![start], start, 0.0);
        for &point in usable {
            let step = last.distance(point);
            if step > spacing {
                points.push(point);
                (last, length) = (point, length + step);
            }
        }
        points.push(end);
        Some(Self { points, start, end, bounds, length: length + last.distance(end) })
    }

    pub fn segments(&self) -> impl Iterator<Item = (Point, Point)> + Clone {
        self.points.windows(2).map(|pair| (pair[0], pair[1]))
    }

    pub fn chord(&self) -> (f32, f32) {
        self.start.to(self.end)
    }

    pub fn duration_ms(&self) -> u32 {
        // Read as signed, so that a clock that steps back gives no long hold.
        self.end.time_ms.wrapping_sub(self.start.time_ms).cast_signed().max(0).cast_unsigned()
    }

    /// 1 for a straight line, 0 for a closed loop.
    pub fn straightness(&self) -> f32 {
        self.start.distance(self.end) / self.length.max(f32::MIN_POSITIVE)
    }

    /// The furthest the stroke strays from its chord, as a share of the chord.
    pub fn bow(&self) -> f32 {
        let offsets = self.points.iter().map(|&p| cross(self.chord(), self.start.to(p)).abs());
        offsets.fold(0.0, f32::max) / self.start.distance(self.end).powi(2).max(f32::MIN_POSITIVE)
    }

    /// The ends of `pieces` parts of equal length.
    pub fn resampled(&self, pieces: usize) -> Vec<Point> {
        let step = self.length / pieces as f32;
        let mut points = vec![self.start];
        let mut travelled = 0.0;
        for (from, to) in self.segments() {
            let length = from.distance(to);
            while points.len() < pieces && points.len() as f32 * step < travelled + length {
                points.push(from.towards(to, (points.len() as f32 * step - travelled) / length));
            }
            travelled += length;
        }
        points.push(self.end);
        points
    }
}

pub(crate) fn bounds_of(strokes: &[Stroke]) -> Bounds {
    let corners: Vec<Point> = strokes
        .iter()
        .flat_map(|Stroke { bounds: b, .. }| {
            [Point::new(b.left, b.bottom), Point::new(b.right, b.top)]
        })
        .collect();
    Bounds::around(&corners)
}
