//! Chooses among taps, flicks, the scratch-out and the shapes.

use std::time::Duration;

use crate::flick::flick;
use crate::hot_point::hot_point;
use crate::stroke::{Stroke, bounds_of};
use crate::{Bounds, Gesture, Point, scratch_out, shape};

const MAX_STROKES: usize = 6;
/// How far apart the taps of one gesture may land, in tap sizes.
const TAP_SCATTER: f32 = 5.0;
/// In tap sizes. A scribbled full stop is narrower.
const MIN_SCRATCH_WIDTH: f32 = 2.5;

/// One reading of some ink.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// What was drawn.
    pub gesture: Gesture,
    /// From 0 to 1.
    pub confidence: f32,
    /// The place that the gesture acts on.
    pub hot_point: Point,
    /// Around all of the ink.
    pub bounds: Bounds,
}

/// The gesture recogniser. It holds only its settings, so making one costs nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recognizer {
    /// The largest stroke that is still a tap. The default of 6 is 1.5 mm at 96 pixels an inch.
    pub tap_size: f32,
    /// A tap held this long is a press. The default is 500 ms.
    pub hold_time: Duration,
}

impl Default for Recognizer {
    fn default() -> Self {
        Self::new()
    }
}

impl Recognizer {
    /// A recogniser with the default settings.
    pub const fn new() -> Self {
        Self { tap_size: 6.0, hold_time: Duration::from_millis(500) }
    }

    /// Reads the strokes as one gesture, best reading first. No candidates means rejected.
    ///
    /// Points that are not finite are skipped. For a press to be seen, its stroke must end with
    /// a point that carries the time of lifting, or the present time if the pen is still down.
    pub fn recognize(&self, strokes: &[impl AsRef<[Point]>]) -> Vec<Candidate> {
        let usable = strokes.iter().filter_map(|stroke| Stroke::new(stroke.as_ref()));
        let strokes: Vec<Stroke> = usable.take(MAX_STROKES + 1).collect();
        if strokes.is_empty() || strokes.len() > MAX_STROKES {
            return Vec::new();
        }
        let bounds = bounds_of(&strokes);
        let (readings, body) = if strokes.iter().all(|s| s.bounds.extent() <= self.tap_size) {
            (certain(self.taps(&strokes)), strokes)
        } else {
            let (body, dots) = self.separate_dots(strokes);
            (self.drawn(&body, dots), body)
        };
        let candidate = |(gesture, confidence)| {
            Some(Candidate { gesture, confidence, hot_point: hot_point(gesture, &body)?, bounds })
        };
        readings.into_iter().filter_map(candidate).collect()
    }

    /// Whether one stroke is a scratch-out: the only test to make where the pen otherwise inks.
    pub fn is_scratch_out(&self, stroke: &[Point]) -> bool {
        Stroke::new(stroke).is_some_and(|stroke| self.scratches(&stroke))
    }

    fn scratches(&self, stroke: &Stroke) -> bool {
        scratch_out::is_scratch_out(stroke, MIN_SCRATCH_WIDTH * self.tap_size)
    }

    fn taps(&self, taps: &[Stroke]) -> Option<Gesture> {
        if bounds_of(taps).extent() > TAP_SCATTER * self.tap_size {
            return None;
        }
        let held = |tap: &Stroke| Duration::from_millis(tap.duration_ms().into()) >= self.hold_time;
        match taps.iter().map(held).collect::<Vec<_>>()[..] {
            [false] => Some(Gesture::Tap),
            [false, false] => Some(Gesture::DoubleTap),
            [false, false, false] => Some(Gesture::TripleTap),
            [false, false, false, false] => Some(Gesture::QuadrupleTap),
            [true] => Some(Gesture::Press),
            [false, true] => Some(Gesture::TapPress),
            _ => None,
        }
    }

    /// Returns the strokes that are not dots, and the number of dots that were meant.
    pub(crate) fn separate_dots(&self, strokes: Vec<Stroke>) -> (Vec<Stroke>, usize) {
        let largest = strokes.iter().map(|s| s.bounds.extent()).fold(0.0, f32::max);
        let dot_size = self.tap_size.min(0.3 * largest).max(0.17 * largest);
        let (dots, body): (Vec<_>, Vec<_>) =
            strokes.into_iter().partition(|s| s.bounds.extent() <= dot_size);
        // A pen that bounces on landing or lifting leaves a dot at the end of a stroke.
        let bounced = |dot: &Stroke| {
            let mut ends = body.iter().flat_map(|stroke| [stroke.start, stroke.end]);
            ends.any(|end| end.distance(dot.start).min(end.distance(dot.end)) < 0.08 * largest)
        };
        let meant = dots.iter().filter(|dot| !bounced(dot)).count();
        (body, meant)
    }

    fn drawn(&self, body: &[Stroke], dots: usize) -> Vec<(Gesture, f32)> {
        let geometric = match body {
            [stroke] if self.scratches(stroke) => Some(Gesture::ScratchOut),
            _ => flick(body),
        };
        match (geometric, dots) {
            (Some(_), 0) => certain(geometric),
            (None, 0 | 1) => shape::read(body, dots == 1),
            _ => Vec::new(),
        }
    }
}

fn certain(gesture: Option<Gesture>) -> Vec<(Gesture, f32)> {
    gesture.map(|gesture| (gesture, 1.0)).into_iter().collect()
}
