//! Display lists: what a drawing context records and a device replays.

mod decode;
mod encode;

pub use decode::ListError;

use crate::ink::Stroke;
use crate::{Color, Corners, FillRule, Font, LineStyle, Matrix, Path, Point, Rect};

const MAGIC: &[u8; 4] = b"QIPL";
const VERSION: u32 = 1;

/// The command codes of the encoding, which `docs/display-lists.md` describes.
mod op {
    pub const SEGMENT: u32 = 1;
    pub const MATRIX: u32 = 2;
    pub const CLIP: u32 = 3;
    pub const FILL: u32 = 4;
    pub const STROKE: u32 = 5;
    pub const BOX: u32 = 6;
    pub const TEXT: u32 = 7;
    pub const INK: u32 = 8;
}

/// Keyed segments of figures.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DisplayList {
    pub(crate) segments: Vec<(u64, Segment)>,
}

impl DisplayList {
    /// The segments with their keys, in the order they were recorded.
    pub fn segments(&self) -> impl Iterator<Item = (u64, &Segment)> {
        self.segments.iter().map(|(key, segment)| (*key, segment))
    }

    /// Takes the list apart.
    pub fn into_segments(self) -> impl Iterator<Item = (u64, Segment)> {
        self.segments.into_iter()
    }

    /// The segments as a window given this list would paint them: by key, the last of each.
    pub(crate) fn in_paint_order(&self) -> impl Iterator<Item = &Segment> {
        self.segments().collect::<std::collections::BTreeMap<_, _>>().into_values()
    }

    pub(crate) fn push(&mut self, figure: Figure) {
        if self.segments.is_empty() {
            self.segments.push((0, Segment::default()));
        }
        if let (Some((_, segment)), Some(bounds)) = (self.segments.last_mut(), figure.bounds()) {
            segment.bounds = Some(segment.bounds.map_or(bounds, |all| all.union(bounds)));
            segment.figures.push(figure);
        }
    }
}

/// Figures that are replaced or removed together.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Segment {
    pub(crate) figures: Vec<Figure>,
    bounds: Option<Rect>,
}

impl Segment {
    /// A box outside which the segment paints nothing, or `None` if it is empty.
    pub fn bounds(&self) -> Option<Rect> {
        self.bounds
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Figure {
    pub matrix: Matrix,
    /// Not subject to `matrix`.
    pub clip: Option<Rect>,
    pub color: Color,
    pub shape: Shape,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Fill {
        path: Path,
        rule: FillRule,
    },
    Stroke {
        path: Path,
        line: LineStyle,
    },
    /// Filled when `border` is 0.
    Box {
        rect: Rect,
        corners: Corners,
        border: f64,
    },
    Text {
        origin: Point,
        font: Font,
        text: String,
    },
    Ink(Stroke),
}

impl Figure {
    pub fn bounds(&self) -> Option<Rect> {
        let (rect, reach) = match &self.shape {
            Shape::Fill { path, .. } => (path.bounds()?, 0.0),
            Shape::Stroke { path, line } => (path.bounds()?, line.reach()),
            Shape::Box { rect, .. } => (*rect, 0.0),
            // Generous, so that a list can be read and placed with no font at hand.
            Shape::Text { origin, font, text } => {
                let width = font.size * 1.5 * text.len() as f64;
                (Rect::new(origin.x, origin.y, width, 0.0).grown(font.size * 2.0), 0.0)
            }
            Shape::Ink(stroke) => (stroke.centre_bounds()?, stroke.pen.greatest_radius()),
        };
        Some(self.matrix.apply_to_rect(rect).grown(reach * self.matrix.mean_scale()))
    }
}

#[cfg(test)]
mod tests;
