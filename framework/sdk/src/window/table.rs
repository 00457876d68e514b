//! Table layout.

use quire_protocols::client::quire_window_v1::{Order, Request, Spare, TrackFlags, TrackSize};
use wayland_client::WEnum::Value;

use super::{Align, Axis, Window, length};

/// The rule for all of a table's columns, or all of its rows.
///
/// By default there are as many as the children need, each as large as its largest child, and
/// children grow to their cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tracks {
    count: u16,
    size: (TrackSize, u32),
    gap: u32,
    cell_align: Align,
    grid_align: Align,
    spare: Spare,
    flags: TrackFlags,
}

impl Default for Tracks {
    fn default() -> Self {
        let (cell_align, grid_align) = Default::default();
        Self {
            count: 0,
            size: (TrackSize::GroupMax, 0),
            gap: 0,
            cell_align,
            grid_align,
            spare: Spare::Around,
            flags: TrackFlags::empty(),
        }
    }
}

impl Tracks {
    /// This many.
    pub fn count(count: u16) -> Self {
        Self { count: count.max(1), ..Self::default() }
    }

    /// As many as the table's size holds.
    pub fn fitting() -> Self {
        Self::default().with(TrackFlags::FittingCount)
    }

    /// Each of this size.
    pub fn sized(self, size: u32) -> Self {
        Self { size: (TrackSize::Exactly, size), ..self }
    }

    /// Each as large as the largest child of the table.
    pub fn uniform(self) -> Self {
        Self { size: (TrackSize::ChildrenMax, 0), ..self }
    }

    /// Each as large as the table allows.
    pub fn stretched(self) -> Self {
        Self { size: (TrackSize::Fitting, 0), ..self }
    }

    /// The same, but only while the table's size is imposed on it.
    pub fn stretched_if_constrained(self) -> Self {
        self.with(TrackFlags::FitsIfConstrained)
    }

    /// With this distance between neighbours.
    pub fn gap(self, gap: u32) -> Self {
        Self { gap, ..self }
    }

    /// With children lying so in their cells.
    pub fn cell_align(self, cell_align: Align) -> Self {
        Self { cell_align, ..self }
    }

    /// With children sharing a baseline, and room for all that is on either side of it.
    pub fn on_baselines(self) -> Self {
        self.cell_align(Align::Baseline).with(TrackFlags::BaselineBox)
    }

    /// With the grid lying so in the window.
    pub fn grid_align(self, grid_align: Align) -> Self {
        Self { grid_align, ..self }
    }

    /// With spare room going there.
    pub fn spare(self, spare: Spare) -> Self {
        Self { spare, ..self }
    }

    /// Running from the right, or from the bottom.
    pub fn reversed(self) -> Self {
        self.with(TrackFlags::Reversed)
    }

    fn with(self, flag: TrackFlags) -> Self {
        Self { flags: self.flags | flag, ..self }
    }

    fn request(self, axis: Axis) -> Request<'static> {
        Request::SetTracks {
            axis: axis.wire(),
            count: self.count.into(),
            size_rule: Value(self.size.0),
            size: length(self.size.1),
            gap: length(self.gap),
            cell_align: self.cell_align.wire(),
            grid_align: self.grid_align.wire(),
            spare: Value(self.spare),
            flags: Value(self.flags),
        }
    }
}

impl<A: 'static> Window<A> {
    /// Places the children in cells, row by row.
    pub fn table(&self, columns: Tracks, rows: Tracks) -> Self {
        self.keep(columns.request(Axis::X))
            .keep(rows.request(Axis::Y))
            .table_order(Order::Rows, true)
    }

    /// Sets the order in which children take cells, and whether a full line goes on in the next.
    pub fn table_order(&self, order: Order, wraps: bool) -> Self {
        self.keep(Request::LayoutTable { order: Value(order), one_line: (!wraps).into() })
    }
}
