//! The mark that a pen makes at one sample.

use super::{Disc, Sample};
use crate::Color;

/// A pencil writes with its point until it leans this many degrees, and with its side from the next.
const SHADING_LEAN: (f64, f64) = (35.0, 60.0);
const SHADING_BREADTH: f64 = 5.0;

/// How samples become a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Nib {
    /// Round, from 0.45 of the pen's width with no pressure to 1.55 with full pressure.
    #[default]
    Round,
    /// Darker with pressure; broader and paler as it leans.
    Pencil,
    /// Of the pen's width, whatever the pressure.
    Felt,
    /// The pen's width times the pressure, along straight lines through every sample.
    Exact,
}

impl Nib {
    /// The nib that `nib as u32` names, if this version knows it.
    pub fn from_code(code: u32) -> Option<Self> {
        [Self::Round, Self::Pencil, Self::Felt, Self::Exact].get(code as usize).copied()
    }
}

/// What a stroke is written with.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pen {
    /// The shape of the tip.
    pub nib: Nib,
    /// The colour of the ink.
    pub color: Color,
    /// The width of the line, as the nib reckons it.
    pub width: f64,
    /// Whether the ink only darkens what is below it, as a highlighter does. Live ink never does.
    pub tints: bool,
}

impl Pen {
    /// A pen with a round nib.
    pub const fn new(color: Color, width: f64) -> Self {
        Self { nib: Nib::Round, color, width, tints: false }
    }

    /// The same pen with another nib.
    pub const fn with_nib(self, nib: Nib) -> Self {
        Self { nib, ..self }
    }

    /// The width of the line at a sample.
    pub fn width_at(&self, sample: Sample) -> f64 {
        self.disc(sample).radius * 2.0
    }

    pub(crate) fn disc(&self, sample: Sample) -> Disc {
        let pressure = f64::from(sample.pressure) / 65535.0;
        let (breadth, density) = match self.nib {
            Nib::Round => (0.45 + 1.1 * pressure, 1.0),
            Nib::Felt => (1.0, 1.0),
            Nib::Exact => (pressure, 1.0),
            Nib::Pencil => {
                let [x, y] = sample.tilt.map(f64::from);
                let (least, most) = SHADING_LEAN;
                let side = ((x.hypot(y) - least) / (most - least)).clamp(0.0, 1.0);
                let point = 0.7 + 0.6 * pressure;
                (
                    point + (SHADING_BREADTH - point) * side,
                    (0.35 + 0.65 * pressure) * (1.0 - 0.6 * side),
                )
            }
        };
        Disc { centre: sample.position(), radius: self.width / 2.0 * breadth, density }
    }

    pub(crate) fn greatest_radius(&self) -> f64 {
        self.disc(Sample { pressure: u16::MAX, tilt: [90, 0], ..Sample::default() }).radius
    }
}
