//! What a sheet looks like before it is written on.

use quire_sdk::imagepoint::Rect;
use serde::{Deserialize, Serialize};

use super::FilePage;

/// Units to the point.
pub const POINT: f64 = 96.0 / 72.0;
pub const A4: (f64, f64) = (793.7, 1122.52);
pub const LETTER: (f64, f64) = (816.0, 1056.0);
pub const LONGEST_SIDE: f64 = 100_000.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Face {
    pub width: f64,
    pub height: f64,
    /// `None` is the theme's paper on screen, and white elsewhere.
    pub color: Option<u32>,
    pub ruling: Ruling,
    /// Stretched over the whole sheet.
    pub backdrop: Option<FilePage>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Pattern {
    Blank,
    Ruled,
    Grid,
    Dots,
    Staves,
    IsometricGrid,
    IsometricDots,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ruling {
    pub pattern: Pattern,
    pub spacing: f64,
    /// `None` is faint.
    pub color: Option<u32>,
    /// Of a line or a dot.
    pub weight: f64,
    /// Left unruled at the top, at the bottom, and at each side.
    pub clear: [f64; 3],
    /// An upright line: its distance from the left edge, and its colour.
    pub margin: Option<(f64, u32)>,
}

impl Ruling {
    pub fn new(pattern: Pattern) -> Self {
        let (spacing, weight, clear) = match pattern {
            Pattern::Ruled => (32.0, 1.0, [64.0, 0.0, 0.0]),
            Pattern::Staves => (7.0, 1.0, [96.0, 32.0, 64.0]),
            Pattern::Dots | Pattern::IsometricDots => (20.0, 2.5, [0.0; 3]),
            _ => (20.0, 1.0, [0.0; 3]),
        };
        Self { pattern, spacing, color: None, weight, clear, margin: None }
    }

    fn is_valid(&self) -> bool {
        let mut lengths = self.clear.into_iter().chain(self.margin.map(|(x, _)| x));
        (1.0..=LONGEST_SIDE).contains(&self.spacing)
            && (0.0..=100.0).contains(&self.weight)
            && lengths.all(|length| length.abs() <= LONGEST_SIDE)
    }
}

impl Face {
    pub fn blank((width, height): (f64, f64)) -> Self {
        Self { width, height, color: None, ruling: Ruling::new(Pattern::Blank), backdrop: None }
    }

    /// One stretch of a new roll: about A4, and a whole number of lines of every ruling.
    pub fn roll() -> Self {
        Self { ruling: Ruling::new(Pattern::Ruled), ..Self::blank((794.0, 1120.0)) }
    }

    pub fn rect(&self) -> Rect {
        Rect::new(0.0, 0.0, self.width, -self.height)
    }

    pub fn is_valid(&self) -> bool {
        [self.width, self.height].iter().all(|side| (1.0..=LONGEST_SIDE).contains(side))
            && self.ruling.is_valid()
    }
}
