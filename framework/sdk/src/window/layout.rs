//! A window's layout rules. The compositor solves them.

use quire_protocols::client::quire_window_v1::{self as wire, Request, Unit};
use wayland_client::WEnum::{self, Value};

use super::{Bounds, Window, length};

/// A direction on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// Across.
    X,
    /// Up and down.
    Y,
}

/// Where something lies in more room than it needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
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

impl Axis {
    /// The one across this.
    pub fn other(self) -> Self {
        if self == Self::X { Self::Y } else { Self::X }
    }

    pub(super) fn wire(self) -> WEnum<wire::Axis> {
        Value(if self == Self::X { wire::Axis::X } else { wire::Axis::Y })
    }
}

impl Align {
    pub(super) fn wire(self) -> WEnum<wire::Align> {
        Value(match self {
            Self::Fill => wire::Align::Fill,
            Self::Min => wire::Align::Min,
            Self::Centre => wire::Align::Centre,
            Self::Max => wire::Align::Max,
            Self::Baseline => wire::Align::Baseline,
        })
    }
}

/// Until it is told otherwise, a window stacks its children in the same room, and desires just
/// enough room for them and its text. Lengths are logical pixels.
impl<A: 'static> Window<A> {
    /// Places the children from left to right.
    pub fn row(&self, gap: u32) -> Self {
        self.line(Axis::X, gap)
    }

    /// Places the children from top to bottom.
    pub fn column(&self, gap: u32) -> Self {
        self.line(Axis::Y, gap)
    }

    /// Places all the children in the same room.
    pub fn stack(&self) -> Self {
        self.keep(Request::LayoutStack)
    }

    /// Gives each child its own [`position`](Self::position) and desired size.
    pub fn free(&self) -> Self {
        self.keep(Request::LayoutFree)
    }

    /// Sets the unit of padding, limits, gaps, steps, tracks and constraints.
    pub fn unit(&self, unit: Unit) -> Self {
        self.keep(Request::SetUnit { unit: Value(unit) })
    }

    /// Keeps text and children `x` from the sides and `y` from the top and bottom.
    pub fn padding(&self, x: u32, y: u32) -> Self {
        self.padding_each(x, y, x, y)
    }

    /// Keeps text and children from each edge.
    pub fn padding_each(&self, left: u32, bottom: u32, right: u32, top: u32) -> Self {
        let [left, bottom, right, top] = [left, bottom, right, top].map(length);
        self.keep(Request::SetPadding { left, bottom, right, top })
    }

    /// Fixes the width.
    pub fn width(&self, width: u32) -> Self {
        self.limit(Axis::X, width, width)
    }

    /// Fixes the height.
    pub fn height(&self, height: u32) -> Self {
        self.limit(Axis::Y, height, height)
    }

    /// Sets the least and greatest length along an axis.
    pub fn limit(&self, axis: Axis, min: u32, max: u32) -> Self {
        self.keep(Request::SetLimits { axis: axis.wire(), min: length(min), max: length(max) })
    }

    /// Desires just enough room along these axes, and the size of its [`bounds`](Self::bounds) along others.
    pub fn shrink_wrap(&self, axes: &[Axis]) -> Self {
        self.keep(Request::SetShrinkWrap {
            x: axes.contains(&Axis::X).into(),
            y: axes.contains(&Axis::Y).into(),
        })
    }

    /// Rounds the desired size up to whole steps, such as pages. 0 is no rounding.
    pub fn step(&self, width: u32, height: u32) -> Self {
        self.keep(Request::SetStep { width: length(width), height: length(height) })
    }

    /// Says where siblings line up, from the lower left corner. By default that is where the text begins.
    pub fn baseline(&self, x: i32, y: i32) -> Self {
        self.keep(Request::SetBaseline { x, y })
    }

    /// Sets the window's share of the room that its row or column has to spare, or lacks.
    pub fn weight(&self, weight: u16) -> Self {
        self.keep(Request::SetWeight { weight: weight.into() })
    }

    /// Says where the window lies in more room than it desires.
    pub fn align(&self, x: Align, y: Align) -> Self {
        self.keep(Request::SetAlign { x: x.wire(), y: y.wire() })
    }

    pub(super) fn line(&self, axis: Axis, gap: u32) -> Self {
        self.keep(Request::LayoutLine { axis: axis.wire(), gap: length(gap) })
            .node
            .line
            .set(Some(axis));
        self.clone()
    }
}

/// The compositor scrolls, so it stays smooth while the app is busy.
impl<A: 'static> Window<A> {
    /// Shows part of children that may be larger along these axes.
    pub fn scrolling(&self, axes: &[Axis]) -> Self {
        self.keep(Request::LayoutScroll {
            x: axes.contains(&Axis::X).into(),
            y: axes.contains(&Axis::Y).into(),
        })
    }

    /// Makes the window a scroll bar for `scroller`, with its children as the thumb.
    pub fn track(&self, scroller: &Self, axis: Axis) -> Self {
        self.keep(Request::LayoutTrack { scroller: scroller.edit().clone(), axis: axis.wire() })
    }

    /// Scrolls together with `leader` along an axis, as a table's headings do.
    pub fn scroll_with(&self, leader: &Self, axis: Axis) -> Self {
        self.keep(Request::ScrollWith { leader: leader.edit().clone(), axis: axis.wire() })
    }

    /// Says how far a step scrolls, and whether pages and the thumb keep to whole steps.
    pub fn scroll_unit(&self, x: u32, y: u32, snaps: bool) -> Self {
        self.keep(Request::SetScrollUnit { x: length(x), y: length(y), snaps: snaps.into() })
    }

    /// Scrolls so far right and down from the contents' upper left corner.
    pub fn scroll_to(&self, right: u32, down: u32) -> Self {
        self.set(|window| window.scroll_to(length(right), length(down)))
    }

    /// Scrolls right and down by so many steps.
    pub fn scroll_by(&self, right: i32, down: i32) -> Self {
        self.set(|window| window.scroll_by(right, down, 0))
    }

    /// Scrolls right and down by so many times the window's size.
    pub fn scroll_pages(&self, right: i32, down: i32) -> Self {
        self.set(|window| window.scroll_by(right, down, 1))
    }

    /// Scrolls the ancestors, no further than needed, until a rectangle of this window shows: all of
    /// it, or `least`.
    pub fn reveal(&self, rect: Bounds, least: Option<(u32, u32)>) -> Self {
        let ([x, y, width, height], least) =
            (rect.wire(), least.unwrap_or((rect.width, rect.height)));
        self.set(|window| window.reveal(x, y, width, height, length(least.0), length(least.1)))
    }
}
