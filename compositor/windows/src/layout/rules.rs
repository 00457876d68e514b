//! What a window says about its own size and place, and about its children's.

use crate::{Axis, Insets, PerAxis, WindowId};

/// How a window places its children.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// All in the same room, one in front of another.
    #[default]
    Stack,
    /// Each at its own position and desired size.
    Free,
    /// Left to right, or top to bottom. Room to spare or lacking is shared by weight.
    Line {
        /// The direction of the line.
        axis: Axis,
        /// The distance between neighbours.
        gap: i64,
    },
    /// Stacked at their desired size on the given axes, and seen through the window.
    Scroll(PerAxis<bool>),
    /// As the thumb of a scroll bar.
    Track {
        /// The window that the bar scrolls.
        scroller: WindowId,
        /// The direction of the bar.
        axis: Axis,
    },
    /// In the cells of its [`Table`](crate::Table).
    Table,
    /// Each by its own [`Constraint`](crate::Constraint)s.
    Custom,
    /// As its owner last answered.
    Own,
}

/// Where a window lies in room larger than it wants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Align {
    /// It grows to the room, or is centred if its size is limited.
    #[default]
    Fill,
    /// At the left or the bottom.
    Min,
    /// In the middle.
    Centre,
    /// At the right or the top.
    Max,
    /// In a table, on the line that its row or column shares. Elsewhere as `Min`.
    Baseline,
}

impl Align {
    pub(crate) fn offset(self, spare: i64) -> i64 {
        match self {
            Self::Min | Self::Baseline => 0,
            Self::Fill | Self::Centre => spare / 2,
            Self::Max => spare,
        }
    }
}

/// What a window's padding, limits, gaps, table and constraints are counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// An eighth of the system font's em.
    Layout,
    /// 1/72 inch.
    Point,
    /// 1/20 point.
    Twip,
    /// A line of the system font.
    Line,
    /// 1/20 of that.
    TwentiethLine,
    /// 1/100 millimetre.
    Metric,
    /// 1/1000 inch.
    Mil,
}

impl Unit {
    pub(crate) fn pixels(self, em: f64, line: f64) -> f32 {
        const INCH: f64 = 96.0;
        (match self {
            Self::Layout => em / 8.0,
            Self::Point => INCH / 72.0,
            Self::Twip => INCH / 1440.0,
            Self::Line => line,
            Self::TwentiethLine => line / 20.0,
            Self::Metric => INCH / 2540.0,
            Self::Mil => INCH / 1000.0,
        }) as f32
    }
}

/// The rules that most windows use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rules {
    /// How it places its children.
    pub layout: Layout,
    /// The margin around its children and label.
    pub padding: Insets,
    /// Its least size.
    pub min: PerAxis<i64>,
    /// Its greatest size. The least wins where they conflict.
    pub max: PerAxis<i64>,
    /// Its share of a line's spare room.
    pub weight: u16,
    /// Where it lies in its room.
    pub align: PerAxis<Align>,
    /// Its lower left corner in a free layout, from its parent's origin. Always in pixels.
    pub position: PerAxis<i64>,
    /// The axes on which it desires just enough room for its contents.
    pub wraps: PerAxis<bool>,
    /// What it desires on the others. Always in pixels.
    pub size: PerAxis<i64>,
    /// A hidden window takes no room and no input.
    pub visible: bool,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            layout: Layout::default(),
            padding: Insets::default(),
            min: PerAxis::default(),
            max: PerAxis::new(i32::MAX.into(), i32::MAX.into()),
            weight: 0,
            align: PerAxis::default(),
            position: PerAxis::default(),
            wraps: PerAxis::new(true, true),
            size: PerAxis::default(),
            visible: true,
        }
    }
}

/// Rules that have no solution. The window keeps the last result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LayoutError {
    /// A table's count and size on one axis each wait for the other.
    #[error("a table cannot fit both the number and the size of its rows or columns")]
    TableLoop,
    /// Constraints go round in a circle, or grow the window that they depend on.
    #[error("the constraints of a custom layout depend on themselves")]
    CustomLoop,
    /// An owner's answers keep changing the question.
    #[error("a window's own layout does not settle")]
    Endless,
}
