//! One entry of a display list.

use std::sync::Arc;

use crate::image::{Filter, Image};
use crate::ink::Stroke;
use crate::{
    Color, Corners, FillRule, Font, LineStyle, Matrix, Path, Pattern, Point, Rect, TextStyle,
};

/// No number in a list, and no figure once its matrix is applied, goes beyond this.
pub(super) const GREATEST: f64 = (1u64 << 32) as f64;
/// How far the pixel rules can move an edge, beyond the pixel that every device allows for.
const SNAPPING: f64 = 2.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Figure {
    pub matrix: Matrix,
    pub clip: Option<Arc<Clip>>,
    pub color: Color,
    /// Whether its foreground inverts what is below it.
    pub is_dynamic: bool,
    pub shape: Shape,
}

/// Rectangles outside which nothing is painted. They are not subject to a figure's matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Clip {
    /// Covers the pixels that a box would.
    pub rounded: Option<Rect>,
    /// Covers the pixels that a rectangle would, drawn from an origin at the point.
    pub truncated: Option<(Rect, Point)>,
}

/// Rare and large shapes are boxed, since a page of ink holds thousands of these.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Fill {
        path: Path,
        rule: FillRule,
    },
    Drawn(Box<Drawn>),
    /// Filled when `border` is 0.
    Box {
        rect: Rect,
        corners: Corners,
        border: f64,
    },
    Text(Box<Text>),
    Ink(Stroke),
    Pixel(Point),
    Image(PlacedImage),
}

/// A line, and the inside of the line less its band.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Drawn {
    pub outline: Outline,
    pub rule: FillRule,
    pub fit: Fit,
    pub line: LineStyle,
    pub line_pattern: Option<Pattern>,
    pub fill_pattern: Option<Pattern>,
    pub background: Color,
    /// A corner of the patterns' tiles. Not subject to the matrix.
    pub anchor: Point,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Outline {
    Path(Path),
    Rectangle(Rect),
    /// A path that moves with the edges of a rectangle as they go to whole pixels.
    Framed(Rect, Path),
}

/// How a figure meets the device's pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    Exact,
    Snapped,
    /// Snapped, with a line of at least one pixel.
    HoldingDetail,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Text {
    pub origin: Point,
    pub font: Font,
    pub style: TextStyle,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PlacedImage {
    pub image: Image,
    pub rect: Rect,
    pub filter: Filter,
}

impl Figure {
    /// Generous, so that a list can be read and placed with no font at hand.
    pub fn bounds(&self) -> Option<Rect> {
        let (rect, reach, margin) = match &self.shape {
            Shape::Fill { path, .. } => (path.bounds()?, 0.0, 0.0),
            Shape::Drawn(drawn) => {
                let rect = match &drawn.outline {
                    Outline::Path(path) | Outline::Framed(_, path) => path.bounds()?,
                    Outline::Rectangle(rect) => *rect,
                };
                (rect, drawn.line.reach(), if drawn.fit == Fit::Exact { 0.0 } else { SNAPPING })
            }
            Shape::Box { rect, .. } | Shape::Image(PlacedImage { rect, .. }) => (*rect, 0.0, 0.0),
            Shape::Text(text) => (text.greatest_bounds(), 0.0, 0.0),
            Shape::Ink(stroke) => (stroke.centre_bounds()?, stroke.pen.greatest_radius(), 0.0),
            Shape::Pixel(point) => (Rect::spanning(*point, *point), 0.0, SNAPPING),
        };
        Some(self.matrix.apply_to_rect(rect).grown(reach * self.matrix.mean_scale() + margin))
    }

    pub fn weight(&self) -> usize {
        size_of::<Self>()
            + match &self.shape {
                Shape::Fill { path, .. } => size_of_val(path.steps()),
                Shape::Drawn(drawn) => match &drawn.outline {
                    Outline::Path(path) | Outline::Framed(_, path) => size_of_val(path.steps()),
                    Outline::Rectangle(_) => 0,
                },
                Shape::Text(text) => text.text.len() + text.font.family.len(),
                Shape::Ink(stroke) => size_of_val(&stroke.samples[..]),
                Shape::Image(placed) => size_of_val(placed.image.pixels()),
                Shape::Box { .. } | Shape::Pixel(_) => 0,
            }
    }

    pub fn tints(&self) -> bool {
        matches!(&self.shape, Shape::Ink(stroke) if stroke.pen.tints) && !self.is_dynamic
    }

    /// The bounds, unless they are out of range. A list that was never decoded can hold anything.
    pub fn drawable_bounds(&self) -> Option<Rect> {
        self.bounds().filter(|bounds| is_drawable(*bounds))
    }

    /// The part of `rect` that the clip lets through.
    pub fn visible(&self, rect: Rect) -> Option<Rect> {
        self.clip.iter().flat_map(|clip| clip.rects()).try_fold(rect, Rect::intersection)
    }

    /// The figure under a further matrix and clip, or `None` if the clips leave nothing.
    pub fn placed(&self, matrix: Matrix, outer: Option<&Arc<Clip>>) -> Option<Self> {
        let clip = match (&self.clip, outer) {
            (None, outer) => outer.cloned(),
            (Some(own), None) => own.transformed(matrix).shared(),
            (Some(own), Some(outer)) => own.transformed(matrix).within(outer)?.shared(),
        };
        let mut figure = Self { matrix: self.matrix.then(matrix), clip, ..self.clone() };
        if let Shape::Drawn(drawn) = &mut figure.shape {
            drawn.anchor = matrix.apply(drawn.anchor);
        }
        Some(figure)
    }
}

pub(super) fn is_drawable(bounds: Rect) -> bool {
    Rect::default().grown(GREATEST).holds(bounds)
}

impl Clip {
    pub fn shared(self) -> Option<Arc<Self>> {
        (self != Self::default()).then(|| Arc::new(self))
    }

    fn rects(&self) -> impl Iterator<Item = Rect> {
        self.rounded.into_iter().chain(self.truncated.map(|(rect, _)| rect))
    }

    fn transformed(self, matrix: Matrix) -> Self {
        let moved = |(rect, origin)| (matrix.apply_to_rect(rect), matrix.apply(origin));
        Self {
            rounded: self.rounded.map(|rect| matrix.apply_to_rect(rect)),
            truncated: self.truncated.map(moved),
        }
    }

    pub fn within(self, outer: &Self) -> Option<Self> {
        let displaced = outer.truncated.and(self.truncated).map(|(rect, _)| rect);
        let mut rects = [self.rounded, outer.rounded, displaced].into_iter().flatten();
        let rounded = match rects.next() {
            Some(first) => Some(rects.try_fold(first, Rect::intersection)?),
            None => None,
        };
        Some(Self { rounded, truncated: outer.truncated.or(self.truncated) })
    }
}

impl Drawn {
    /// The middle of the line under `matrix`, before any pixel rule.
    pub fn path(&self, matrix: Matrix) -> Path {
        match &self.outline {
            Outline::Path(path) | Outline::Framed(_, path) => path.transformed(matrix),
            Outline::Rectangle(rect) if matrix.keeps_upright() => {
                self.rectangle(matrix.apply_to_rect(*rect), matrix)
            }
            Outline::Rectangle(rect) => Path::rounded(*rect, self.line.radius).transformed(matrix),
        }
    }

    /// A rectangle that `matrix` has already placed. Its corners stay circular under any scale,
    /// and it starts at the same corner on every device, so that its dashes agree.
    pub fn rectangle(&self, placed: Rect, matrix: Matrix) -> Path {
        let path = Path::rounded(placed, self.line.radius * matrix.mean_scale());
        let [a, b, c, d, ..] = matrix.0;
        match a * d < b * c {
            true => {
                path.transformed(Matrix([1.0, 0.0, 0.0, -1.0, 0.0, placed.bottom + placed.top]))
            }
            false => path,
        }
    }
}

impl Text {
    fn greatest_bounds(&self) -> Rect {
        let (size, bytes) = (self.font.size, self.text.len() as f64);
        let extra = (self.style.letter_spacing.abs() + self.style.word_spacing.abs()) * bytes;
        let Point { x, y } = self.origin;
        Rect::new(x - extra, y, size * 1.5 * bytes + extra * 2.0, 0.0).grown(size * 2.0)
    }
}

impl PlacedImage {
    /// From samples, counted from the top left, to the figure's coordinates.
    pub fn sample_matrix(&self) -> Matrix {
        let (width, height) = (f64::from(self.image.width()), f64::from(self.image.height()));
        let Rect { left, top, .. } = self.rect;
        Matrix([self.rect.width() / width, 0.0, 0.0, -self.rect.height() / height, left, top])
    }
}

/// A box, or the band inside its edge, to be filled by the even-odd rule.
pub(crate) fn box_outline(rect: Rect, corners: Corners, border: f64) -> Path {
    let mut path = Path::rounded(rect, corners);
    if border > 0.0 && border * 2.0 < rect.width().min(rect.height()) {
        let inner_corners = Corners(corners.0.map(|radius| radius - border));
        path.append(Path::rounded(rect.grown(-border), inner_corners));
    }
    path
}
