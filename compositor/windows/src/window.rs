//! What one window is made of. What few windows use is boxed, so that a plain one stays small.

use std::sync::LazyLock;

use quire_imagepoint::Point;
use quire_imagepoint::ink::Pen;

use crate::layout::{OwnLayout, Scrolling, Solved};
use crate::paint::Paint;
use crate::{
    Axis, Bounds, Chord, Constraint, InputFlags, Insets, Label, PerAxis, PopupPlace, Rules, Table,
    Unit,
};

slotmap::new_key_type! {
    /// Names a window. It is never reused, so a stale one is harmless.
    pub struct WindowId;
}

/// The process that a window belongs to, by a number the server chooses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Owner(pub u64);

/// The point of a window from which its drawing, input and free children are measured. They stay
/// with it when the window is resized.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the point of its name")]
pub enum Origin {
    #[default]
    LowerLeft,
    UpperLeft,
    Centre,
    LowerRight,
    UpperRight,
}

impl Origin {
    /// Where it lies in a window of this size, from the lower left corner.
    pub(crate) fn offset(self, size: PerAxis<i64>) -> PerAxis<i64> {
        match self {
            Self::LowerLeft => PerAxis::default(),
            Self::UpperLeft => PerAxis::new(0, size.y),
            Self::Centre => PerAxis::new(size.x / 2, size.y / 2),
            Self::LowerRight => PerAxis::new(size.x, 0),
            Self::UpperRight => size,
        }
    }
}

bitflags::bitflags! {
    /// How a window behaves. The bits are the protocol's.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Style: u32 {
        /// Drawing has no effect, and no repaint is asked for.
        const UNPAINTABLE = 1;
        /// Its drawing lands on its children too.
        const OVER_CHILDREN = 1 << 1;
        /// Its drawing lands on the siblings in front of it too.
        const OVER_SIBLINGS = 1 << 2;
        /// Its drawing is cut at its parent's edges, not its own.
        const PARENT_CLIP = 1 << 3;
        /// Its owner is asked to repaint what is dirty and shows.
        const REPAINTS = 1 << 4;
        /// Its owner is consulted before a child is inserted, extracted or given bounds.
        const CAPTURES_GEOMETRY = 1 << 5;
        /// Its owner is told when it or an ancestor is inserted, extracted, moved or resized.
        const NOTICES = 1 << 6;
        /// It never desires to be larger than the screen.
        const LIMIT_TO_ROOT = 1 << 7;
        /// A contact drags it at once.
        const DRAG_AT_ONCE = 1 << 8;
        /// A contact drags it after a hold.
        const DRAG_ON_HOLD = 1 << 9;
        /// A contact drags it once it has travelled.
        const DRAG_ON_TRAVEL = 1 << 10;
        /// Its lower right corner resizes it.
        const RESIZE_CORNER = 1 << 11;
        /// Its lower edge sets its height.
        const RESIZE_BOTTOM = 1 << 12;
        /// Its right edge sets its width.
        const RESIZE_RIGHT = 1 << 13;
        /// A tap brings it to the front, or from there to the back.
        const RAISE_ON_TAP = 1 << 14;
        /// A drag brings it to the front.
        const RAISE_ON_DRAG = 1 << 15;
        /// Dragging, resizing and raising act on its parent instead.
        const DELEGATES = 1 << 16;
    }
}

/// What few windows have.
#[derive(Debug, Default)]
pub(crate) struct Rare {
    pub ink: Option<Pen>,
    /// Its ink lies over all windows, until the pen leaves.
    pub is_acetate: bool,
    pub keys: Vec<Chord>,
    pub gestures: Vec<&'static str>,
    /// Where it goes as a pop-up.
    pub placement: PopupPlace,
    pub table: Table,
    /// For a parent with a custom layout: x, y, width and height.
    pub constraints: [Constraint; 4],
    pub own_layout: OwnLayout,
    pub scrolling: Scrolling,
    pub baseline: Option<PerAxis<i64>>,
    /// Its desired size is rounded up to a multiple of this.
    pub step: PerAxis<i64>,
    /// The size and scroll offset that its owner was last told.
    pub reported: Option<[i32; 4]>,
    pub still: Option<std::sync::Arc<crate::Still>>,
}

/// A rectangle in the tree.
#[derive(Debug, Default)]
pub struct Window {
    pub(crate) owner: Owner,
    pub(crate) parent: Option<WindowId>,
    /// From back to front.
    pub(crate) children: Vec<WindowId>,
    pub(crate) bounds: Bounds,
    pub(crate) rules: Rules,
    pub(crate) solved: Solved,
    pub(crate) style: Style,
    pub(crate) input: InputFlags,
    pub(crate) tag: u32,
    pub(crate) origin: Origin,
    /// The unit of its rules with its length in pixels, unless it is the pixel.
    pub(crate) unit: Option<(Unit, f32)>,
    /// It shows an ordinary client's surface.
    pub(crate) is_surface: bool,
    pub(crate) paint: Option<Box<Paint>>,
    pub(crate) rare: Option<Box<Rare>>,
}

impl Window {
    /// The process it belongs to.
    pub fn owner(&self) -> Owner {
        self.owner
    }

    /// The window it is inserted in.
    pub fn parent(&self) -> Option<WindowId> {
        self.parent
    }

    /// Its children, from back to front.
    pub fn children(&self) -> &[WindowId] {
        &self.children
    }

    /// Its place in its parent, as of the last episode.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// What its shadow, border and padding leave, measured from its own lower left corner.
    pub fn inner(&self) -> Bounds {
        Bounds { size: self.bounds.size, ..Bounds::default() }.inset(self.insets())
    }

    /// Its layout rules.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The events it asks for.
    pub fn input(&self) -> InputFlags {
        self.input
    }

    /// The number its owner gave it.
    pub fn tag(&self) -> u32 {
        self.tag
    }

    /// Its text.
    pub fn label(&self) -> Option<&Label> {
        self.paint.as_ref()?.label.as_ref()
    }

    /// The pen that writes live ink on it.
    pub fn ink(&self) -> Option<Pen> {
        self.rare().ink
    }

    /// Whether its ink lies over all windows, until the pen leaves.
    pub fn is_acetate(&self) -> bool {
        self.rare().is_acetate
    }

    /// How far it is scrolled right and down from its contents' upper left corner.
    pub fn scroll_offset(&self) -> PerAxis<i64> {
        self.rare().scrolling.offset
    }

    pub(crate) fn scroll_range(&self) -> PerAxis<i64> {
        self.rare().scrolling.range
    }

    pub(crate) fn rare(&self) -> &Rare {
        static NOTHING: LazyLock<Rare> = LazyLock::new(Rare::default);
        self.rare.as_deref().unwrap_or(&NOTHING)
    }

    pub(crate) fn rare_mut(&mut self) -> &mut Rare {
        self.rare.get_or_insert_default()
    }

    /// Where its origin lies, from its lower left corner.
    pub(crate) fn origin_offset(&self) -> Point {
        Bounds { corner: self.origin.offset(self.bounds.size), ..self.bounds }.origin()
    }

    /// A length of its rules, in pixels.
    pub(crate) fn pixels(&self, length: i64) -> i64 {
        self.unit.map_or(length, |(_, pixels)| {
            i64::from((length as f64 * f64::from(pixels)).round() as i32)
        })
    }

    pub(crate) fn limit(&self, axis: Axis, length: i64) -> i64 {
        length
            .min(self.pixels(self.rules.max[axis]))
            .max(self.pixels(self.rules.min[axis]))
            .clamp(0, i32::MAX.into())
    }

    pub(crate) fn insets(&self) -> Insets {
        let Insets { left, bottom, right, top } = self.rules.padding;
        let frame = self.paint.as_ref().map(|paint| paint.look.frame()).unwrap_or_default();
        Insets {
            left: self.pixels(left) + frame.left,
            bottom: self.pixels(bottom) + frame.bottom,
            right: self.pixels(right) + frame.right,
            top: self.pixels(top) + frame.top,
        }
    }
}
