//! Display lists: what a drawing context records and a device replays.

mod decode;
mod encode;
mod figure;
mod query;
mod reader;

pub use decode::ListError;
pub(crate) use figure::{Clip, Drawn, Figure, Fit, Outline, PlacedImage, Shape, Text, box_outline};
pub use query::Hit;

use crate::{Matrix, Palette, Rect};

const MAGIC: &[u8; 4] = b"QIPL";
/// Added to the code of a nib.
const TINTS: u32 = 256;
const VERSION: u32 = 1;

/// The command codes of the encoding, which `docs/display-lists.md` describes.
mod op {
    pub const SEGMENT: u32 = 1;
    pub const MATRIX: u32 = 2;
    pub const CLIP: u32 = 3;
    pub const FILL: u32 = 4;
    pub const FIGURE: u32 = 5;
    pub const BOX: u32 = 6;
    pub const TEXT: u32 = 7;
    pub const INK: u32 = 8;
    pub const PIXEL: u32 = 9;
    pub const IMAGE: u32 = 10;
    pub const SAMPLES: u32 = 11;
    pub const DYNAMIC: u32 = 12;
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

    /// Adds the figures of `other`, in the order they paint, to the end of the last segment.
    ///
    /// They go through `matrix` and are then confined to `clip`, which is not subject to it.
    pub fn append(&mut self, other: &Self, matrix: Matrix, clip: Option<Rect>) {
        other.in_paint_order().for_each(|segment| self.append_segment(segment, matrix, clip));
    }

    /// The same, for one segment.
    pub fn append_segment(&mut self, segment: &Segment, matrix: Matrix, clip: Option<Rect>) {
        let clip = Clip { rounded: clip, truncated: None }.shared();
        (segment.figures.iter())
            .filter_map(|figure| figure.placed(matrix, clip.as_ref()))
            .for_each(|figure| self.push(figure));
    }

    pub(crate) fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.in_paint_order().flat_map(|segment| &segment.figures)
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
            match segment.bounds {
                // Most segments are one stroke.
                None => segment.figures.reserve_exact(1),
                Some(first) if segment.each_bounds.is_empty() => {
                    segment.each_bounds = vec![first, bounds]
                }
                Some(_) => segment.each_bounds.push(bounds),
            }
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
    /// Those of each figure, if there are several. Every tile needs them.
    each_bounds: Vec<Rect>,
}

impl Segment {
    /// A box outside which the segment paints nothing, or `None` if it is empty.
    pub fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    /// The figures that are within range, with their bounds.
    pub(crate) fn drawable(&self) -> impl Iterator<Item = (&Figure, Rect)> {
        let bounds = self.each_bounds.iter().copied().chain(self.bounds);
        self.figures.iter().zip(bounds).filter(|(_, bounds)| figure::is_drawable(*bounds))
    }

    /// About how many bytes it takes.
    pub fn weight(&self) -> usize {
        self.figures.iter().map(Figure::weight).sum()
    }

    /// The segment with its tones made plain colours, or `None` if it has no tones.
    pub fn resolved(&self, palette: Palette) -> Option<Self> {
        let is_toned = |figure: &Figure| {
            figure.color.tone_index().is_some()
                || matches!(&figure.shape, Shape::Drawn(drawn) if drawn.background.tone_index().is_some())
        };
        let mut segment = self.figures.iter().any(is_toned).then(|| self.clone())?;
        for Figure { color, shape, .. } in &mut segment.figures {
            *color = palette.resolve(*color);
            match shape {
                Shape::Drawn(drawn) => drawn.background = palette.resolve(drawn.background),
                Shape::Ink(stroke) => stroke.pen.color = *color,
                _ => {}
            }
        }
        Some(segment)
    }
}

#[cfg(test)]
mod tests;
