//! Smooths samples into a chain of discs.
//!
//! The curve near a sample depends only on its neighbours, so the compositor can draw a stroke
//! piece by piece as it is written and arrive at the very shape the whole stroke has. Every
//! threshold is a multiple of the pen's width, so the shape is the same at any zoom.

use super::{Nib, Pen, Sample, Stroke};
use crate::Point;

/// Samples nearer than this to the last one kept are the digitiser's noise.
const LEAST_STEP: f64 = 0.6;
/// A corner is rounded no further than this, so that sparse samples keep their angles.
const LONGEST_BEND: f64 = 6.0;
/// How far a chord may stray from its curve, in device pixels.
const TOLERANCE: f64 = 0.06;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Disc {
    pub centre: Point,
    pub radius: f64,
    /// The share of the ink's colour that it lays down.
    pub density: f64,
}

impl Disc {
    fn toward(self, other: Self, share: f64) -> Self {
        Self {
            centre: self.centre + (other.centre - self.centre) * share,
            radius: self.radius + (other.radius - self.radius) * share,
            density: self.density + (other.density - self.density) * share,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Progress {
    /// The end of what no later sample can change.
    settled: Disc,
    /// The point at which the bend around `knot` starts.
    bend: Disc,
    /// The last sample kept.
    knot: Disc,
    /// The last sample.
    latest: Disc,
}

#[derive(Clone, Debug)]
pub(crate) struct Tracer {
    pen: Pen,
    scale: f64,
    progress: Option<Progress>,
}

impl Tracer {
    /// `scale` is device pixels per unit, and sets how finely curves are divided.
    pub fn new(pen: Pen, scale: f64) -> Self {
        Self { pen, scale, progress: None }
    }

    /// Gives `link` every pair of neighbouring discs of a whole stroke.
    pub fn trace(stroke: &Stroke, scale: f64, mut link: impl FnMut(Disc, Disc)) {
        let mut tracer = Self::new(stroke.pen, scale);
        stroke.samples.iter().for_each(|sample| tracer.push(*sample, &mut link));
        tracer.tail(link);
    }

    /// Takes a sample, and gives `link` the links that it settles.
    pub fn push(&mut self, sample: Sample, mut link: impl FnMut(Disc, Disc)) {
        let disc = self.pen.disc(sample);
        let start = Progress { settled: disc, bend: disc, knot: disc, latest: disc };
        let progress = self.progress.get_or_insert(start);
        if self.pen.nib == Nib::Exact {
            return link(std::mem::replace(progress, start).settled, disc);
        }
        progress.latest = disc;
        let step = progress.knot.centre.distance(disc.centre);
        if step <= LEAST_STEP * self.pen.width {
            // A pen pressed down on one spot leaves a dot as heavy as the press.
            progress.knot.radius = progress.knot.radius.max(disc.radius);
            return;
        }

        let Progress { mut settled, bend, knot, .. } = *progress;
        let share = (LONGEST_BEND * self.pen.width / step).min(0.5);
        let exit = knot.toward(disc, share);
        let mut extend = |to: Disc| link(std::mem::replace(&mut settled, to), to);
        if progress.settled != bend {
            extend(bend);
        }
        let bulge = (knot.centre - bend.centre).distance(exit.centre - knot.centre);
        let pieces = (bulge * self.scale / (4.0 * TOLERANCE)).sqrt().ceil().clamp(1.0, 32.0);
        for piece in 1..pieces as u32 {
            let t = f64::from(piece) / pieces;
            extend(bend.toward(knot, t).toward(knot.toward(exit, t), t));
        }
        extend(exit);
        let bend = if share < 0.5 { disc.toward(knot, share) } else { exit };
        *progress = Progress { settled: exit, bend, knot: disc, latest: disc };
    }

    /// Gives `link` the links from the settled part to the last sample.
    pub fn tail(&self, mut link: impl FnMut(Disc, Disc)) {
        if let Some(Progress { settled, knot, latest, .. }) = self.progress {
            link(settled, knot);
            link(knot, latest);
        }
    }
}
