//! What one window is made of.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use quire_imagepoint::Point;
use quire_imagepoint::ink::Pen;
use quire_imagepoint::list::Segment;

use crate::layout::Solved;
use crate::{Axis, Bounds, Chord, Insets, Label, Look, PerAxis};

slotmap::new_key_type! {
    /// Names a window. It is never reused, so a stale one is harmless.
    pub struct WindowId;
}

/// The process that a window belongs to, by a number the server chooses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Owner(pub u64);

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
}

impl Align {
    pub(crate) fn offset(self, spare: i64) -> i64 {
        match self {
            Self::Min => 0,
            Self::Fill | Self::Centre => spare / 2,
            Self::Max => spare,
        }
    }
}

/// All that layout reads from a window, but for its label.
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
    /// Its lower left corner in a free layout.
    pub position: PerAxis<i64>,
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
            visible: true,
        }
    }
}

impl Rules {
    pub(crate) fn limit(&self, axis: Axis, length: i64) -> i64 {
        length.min(self.max[axis]).max(self.min[axis]).max(0)
    }
}

/// The point of a window from which its drawing and input are measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// The lower left corner.
    #[default]
    LowerLeft,
    /// The upper left corner: contents stay put while the window grows downward.
    UpperLeft,
    /// The middle, to a whole pixel.
    Centre,
}

bitflags::bitflags! {
    /// The events a window asks for.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct InputFlags: u32 {
        /// Contacts of the pen, its eraser and the mouse.
        const PEN = 1;
        /// Contacts of a finger.
        const FINGER = 2;
        /// Every move of a contact, which then never turns into scrolling.
        const MOTION = 4;
        /// The pen's or mouse's coming and going above the window.
        const HOVER = 8;
        /// Changes of size and of scroll position.
        const GEOMETRY = 16;
    }
}

/// How a window takes input.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Input {
    /// The events it asks for.
    pub flags: InputFlags,
    /// With a pen set, the tip writes live ink here, and the window gets whole strokes.
    pub ink: Option<Pen>,
    /// Keys it gets while it is on screen.
    pub keys: Vec<Chord>,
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
    pub(crate) look: Look,
    pub(crate) label: Option<Box<Label>>,
    /// The look and label as drawn at the present size.
    pub(crate) decoration: OnceCell<Option<Arc<Segment>>>,
    pub(crate) origin: Origin,
    pub(crate) drawing: BTreeMap<u64, Arc<Segment>>,
    pub(crate) input: Input,
    /// It shows an ordinary client's surface.
    pub(crate) is_surface: bool,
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

    /// Its layout rules.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// Its text.
    pub fn label(&self) -> Option<&Label> {
        self.label.as_deref()
    }

    /// The pen that writes live ink on it.
    pub fn ink(&self) -> Option<Pen> {
        self.input.ink
    }

    /// How far it is scrolled right and down from its contents' upper left corner.
    pub fn scroll_offset(&self) -> PerAxis<i64> {
        self.solved.scroll_offset
    }

    /// Where its origin lies, from its lower left corner.
    pub(crate) fn origin_offset(&self) -> Point {
        let PerAxis { x: width, y: height } = self.bounds.size;
        match self.origin {
            Origin::LowerLeft => Point::default(),
            Origin::UpperLeft => Point::new(0.0, height as f64),
            Origin::Centre => Point::new((width / 2) as f64, (height / 2) as f64),
        }
    }
}
