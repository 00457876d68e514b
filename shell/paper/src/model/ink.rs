//! A stroke, with what other programs' strokes can have besides.

use quire_sdk::imagepoint::ink::{Nib, Pen, Sample, Stroke};
use quire_sdk::imagepoint::{Color, Matrix, Point};
use serde::{Deserialize, Serialize};

use super::packing::{pack, unpack};

/// A display list takes a path of little more.
pub const MOST_SAMPLES: usize = 90_000;
const WIDEST: f64 = 10_000.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub struct Ink {
    pub stroke: Stroke,
    pub is_highlight: bool,
    pub style: Style,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Style {
    /// Dash and gap in turn.
    pub dashes: Vec<f64>,
    /// The colour of what the stroke encloses.
    pub fill: Option<u32>,
    pub ends: Ends,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ends {
    #[default]
    Round,
    Butt,
    Square,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    nib: u32,
    color: u32,
    width: f64,
    #[serde(with = "serde_bytes")]
    samples: Vec<u8>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    highlight: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    style: Option<Style>,
}

impl From<Ink> for Stored {
    fn from(Ink { stroke, is_highlight, style }: Ink) -> Self {
        let Pen { nib, color, width, .. } = stroke.pen;
        Self {
            nib: nib as u32,
            color: color.to_rgba(),
            width,
            samples: pack(&stroke.samples),
            highlight: is_highlight,
            style: Some(style).filter(|style| *style != Style::default()),
        }
    }
}

impl TryFrom<Stored> for Ink {
    type Error = &'static str;

    fn try_from(stored: Stored) -> Result<Self, Self::Error> {
        let nib = Nib::from_code(stored.nib).ok_or("a stroke has an unknown nib")?;
        let pen = Pen::new(Color::rgba(stored.color), stored.width).with_nib(nib);
        let stroke = Stroke::new(pen, unpack(&stored.samples).ok_or("a stroke is garbled")?);
        Ok(Self { stroke, is_highlight: stored.highlight, style: stored.style.unwrap_or_default() })
    }
}

impl Ink {
    pub fn new(stroke: Stroke) -> Self {
        Self { stroke, is_highlight: false, style: Style::default() }
    }

    /// A line through exactly these points, as wide as each says.
    pub fn traced(color: Color, points: &[(Point, f64)]) -> Self {
        let widest = points.iter().map(|(_, width)| *width).fold(0.0, f64::max);
        let samples = points.iter().map(|(point, width)| Sample::new(*point, width / widest));
        Self::new(Stroke::new(Pen::new(color, widest).with_nib(Nib::Exact), samples.collect()))
    }

    pub fn points(&self) -> impl Iterator<Item = Point> + Clone {
        self.stroke.samples.iter().map(|sample| sample.position())
    }

    pub fn widths(&self) -> impl Iterator<Item = f64> {
        self.stroke.samples.iter().map(|sample| self.stroke.pen.width_at(*sample))
    }

    pub fn mean_width(&self) -> f64 {
        self.widths().sum::<f64>() / self.stroke.samples.len().max(1) as f64
    }

    pub(super) fn is_valid(&self) -> bool {
        let mut lengths = self.style.dashes.iter().chain([&self.stroke.pen.width]);
        lengths.all(|length| (0.0..=WIDEST).contains(length))
            && self.style.dashes.len() <= 16
            && self.stroke.samples.len() <= MOST_SAMPLES
    }

    pub fn transform(&mut self, by: Matrix) {
        for sample in &mut self.stroke.samples {
            let Sample { x, y, .. } = Sample::new(by.apply(sample.position()), 0.0);
            (sample.x, sample.y) = (x, y);
        }
        let lengths = self.style.dashes.iter_mut().chain([&mut self.stroke.pen.width]);
        lengths.for_each(|length| *length *= by.mean_scale());
    }

    pub(super) fn recolor(&mut self, recolor: impl Fn(u32) -> u32) {
        self.stroke.pen.color = Color::rgba(recolor(self.stroke.pen.color.to_rgba()));
        self.style.fill = self.style.fill.map(recolor);
    }
}
