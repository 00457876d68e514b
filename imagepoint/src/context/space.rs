//! Units, matrices, and what a context knows of the surface it draws for.

use super::DrawingContext;
use crate::{Matrix, Size};

const PIXELS_TO_THE_INCH: f64 = 96.0;

/// What 1 measures in a figure's coordinates, before the matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Unit {
    /// A logical pixel, 1/96 inch.
    #[default]
    Logical,
    /// 1/72 inch.
    Point,
    /// 1/20 point.
    Twip,
    /// 1/1000 inch.
    Mil,
    /// 1/100 millimetre.
    Metric,
    /// A pixel of the target's device.
    Device,
    /// An eighth of the system font's em.
    Layout,
    /// The thickness of the system font's underline.
    Rule,
    /// The target is this many units wide and high.
    World(Size),
}

/// The window, page or image that a context draws for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Target {
    /// Its size in logical pixels.
    pub size: Size,
    /// Device pixels to a logical pixel.
    pub scale: f64,
    /// The system font's em, in logical pixels.
    pub system_font_size: f64,
    /// The thickness of the system font's underline, in logical pixels.
    pub system_rule: f64,
    /// Whether the drawing is for paper, where selections and cursors do not belong.
    pub is_printing: bool,
}

impl Target {
    /// A surface on the screen, under the default system font.
    pub const fn new(size: Size, scale: f64) -> Self {
        Self { size, scale, system_font_size: 15.0, system_rule: 1.0, is_printing: false }
    }

    /// A page to be printed at 600 dots to the inch.
    pub const fn page(size: Size) -> Self {
        Self { is_printing: true, ..Self::new(size, 600.0 / PIXELS_TO_THE_INCH) }
    }
}

impl Default for Target {
    fn default() -> Self {
        Self::new(Size::default(), 1.0)
    }
}

impl Unit {
    /// The unit's width and height in logical pixels.
    pub fn size(self, target: &Target) -> Size {
        let side = match self {
            Self::Logical => 1.0,
            Self::Point => PIXELS_TO_THE_INCH / 72.0,
            Self::Twip => PIXELS_TO_THE_INCH / 1440.0,
            Self::Mil => PIXELS_TO_THE_INCH / 1000.0,
            Self::Metric => PIXELS_TO_THE_INCH / 2540.0,
            Self::Device => target.scale.recip(),
            Self::Layout => target.system_font_size / 8.0,
            Self::Rule => target.system_rule,
            Self::World(Size { width, height }) => {
                let share = |whole: f64, parts: f64| if parts != 0.0 { whole / parts } else { 0.0 };
                return Size::new(
                    share(target.size.width, width),
                    share(target.size.height, height),
                );
            }
        };
        Size::new(side, side)
    }
}

impl DrawingContext {
    /// A new context for `target`.
    pub fn for_target(target: Target) -> Self {
        Self { target, ..Self::default() }
    }

    /// What the context draws for. Unless it was told, that has no size and a scale of 1.
    pub fn target(&self) -> &Target {
        &self.target
    }

    /// Draws for another target from now on, and returns the last.
    pub fn bind(&mut self, target: Target) -> Target {
        std::mem::replace(&mut self.target, target)
    }

    /// Sets what 1 measures. The matrix is left alone.
    pub fn set_unit(&mut self, unit: Unit) -> &mut Self {
        self.state.unit = unit;
        self
    }

    /// Applies `matrix` to the figures that follow, before the matrices already set.
    pub fn transform(&mut self, matrix: Matrix) -> &mut Self {
        self.set_matrix(matrix.then(self.state.matrix))
    }

    /// Applies `matrix` to the figures that follow, after the matrices already set.
    pub fn transform_after(&mut self, matrix: Matrix) -> &mut Self {
        self.set_matrix(self.state.matrix.then(matrix))
    }

    /// Replaces the matrix. The unit and the font are left alone.
    pub fn set_matrix(&mut self, matrix: Matrix) -> &mut Self {
        self.state.matrix = matrix;
        self
    }

    /// From a figure's coordinates to the window's logical pixels: the matrix, then the unit.
    pub fn to_window(&self) -> Matrix {
        let unit = self.state.unit.size(&self.target);
        self.state.matrix.then(Matrix::scale(unit.width, unit.height))
    }

    /// From the window's logical pixels to a figure's coordinates, unless a scale is 0.
    pub fn from_window(&self) -> Option<Matrix> {
        self.to_window().inverse()
    }
}
