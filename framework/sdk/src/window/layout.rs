//! A window's layout rules. The compositor solves them.

use quire_protocols::client::quire_window_v1 as wire;

use super::Window;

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
}

impl Axis {
    fn wire(self) -> wire::Axis {
        if self == Self::X { wire::Axis::X } else { wire::Axis::Y }
    }
}

impl Align {
    pub(super) fn wire(self) -> wire::Align {
        match self {
            Self::Fill => wire::Align::Fill,
            Self::Min => wire::Align::Min,
            Self::Centre => wire::Align::Centre,
            Self::Max => wire::Align::Max,
        }
    }
}

fn length(pixels: u32) -> i32 {
    pixels.try_into().unwrap_or(i32::MAX)
}

/// Until it is told otherwise, a window stacks its children in the same room, and desires just
/// enough room for them and its text. Lengths are logical pixels.
impl<A: 'static> Window<A> {
    /// Places the children from left to right.
    pub fn row(&self, gap: u32) -> Self {
        self.set(|window| window.layout_line(wire::Axis::X, length(gap)))
    }

    /// Places the children from top to bottom.
    pub fn column(&self, gap: u32) -> Self {
        self.set(|window| window.layout_line(wire::Axis::Y, length(gap)))
    }

    /// Gives each child its own [`position`](Self::position) and desired size.
    pub fn free(&self) -> Self {
        self.set(|window| window.layout_free())
    }

    /// Shows part of children that may be larger along these axes.
    pub fn scrolling(&self, axes: &[Axis]) -> Self {
        self.set(|window| {
            window.layout_scroll(axes.contains(&Axis::X).into(), axes.contains(&Axis::Y).into())
        })
    }

    /// Makes the window a scroll bar for `scroller`, with its children as the thumb.
    pub fn track(&self, scroller: &Self, axis: Axis) -> Self {
        self.set(|window| window.layout_track(scroller.edit(), axis.wire()))
    }

    /// Scrolls so far right and down from the contents' upper left corner.
    pub fn scroll_to(&self, right: u32, down: u32) -> Self {
        self.set(|window| window.scroll_to(length(right), length(down)))
    }

    /// Keeps text and children `x` from the sides and `y` from the top and bottom.
    pub fn padding(&self, x: u32, y: u32) -> Self {
        self.padding_each(x, y, x, y)
    }

    /// Keeps text and children from each edge.
    pub fn padding_each(&self, left: u32, bottom: u32, right: u32, top: u32) -> Self {
        self.set(|window| {
            window.set_padding(length(left), length(bottom), length(right), length(top))
        })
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
        self.set(|window| window.set_limits(axis.wire(), length(min), length(max)))
    }

    /// Sets the window's share of the room that its row or column has to spare, or lacks.
    pub fn weight(&self, weight: u16) -> Self {
        self.set(|window| window.set_weight(weight.into()))
    }

    /// Says where the window lies in more room than it desires.
    pub fn align(&self, x: Align, y: Align) -> Self {
        self.set(|window| window.set_align(x.wire(), y.wire()))
    }

    /// Places the lower left corner, in a parent whose layout is [`free`](Self::free).
    pub fn position(&self, x: i32, y: i32) -> Self {
        self.set(|window| window.set_position(x, y))
    }
}
