//! Tables: one rule for all rows, and one for all columns.

use crate::{Align, Axis, Bounds, LayoutError, PerAxis, Tree, WindowId};

/// How many rows or columns there are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Count {
    /// As many as the children need.
    #[default]
    Unlimited,
    /// This many.
    Exactly(u16),
    /// As many as the table's size holds.
    Fitting,
}

/// How large each is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TrackSize {
    /// That of the largest child in it.
    #[default]
    GroupMax,
    /// That of the largest child in the table.
    ChildrenMax,
    /// This.
    Exactly(i64),
    /// As large as the table's size allows.
    Fitting,
}

/// Where the room goes that the rows or columns leave.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "each says where")]
pub enum Spare {
    /// Around the grid, by its alignment.
    #[default]
    Left,
    BeforeFirst,
    AfterFirst,
    BeforeLast,
    AfterLast,
    IntoTracks,
    AfterEach,
}

/// The rules for the columns, or for the rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tracks {
    /// How many.
    pub count: Count,
    /// How large.
    pub size: TrackSize,
    /// The distance between neighbours.
    pub gap: i64,
    /// The size is `Fitting` whenever the table does not get the size it desires.
    pub fits_if_constrained: bool,
    /// A track holds its greatest ascent plus its greatest descent.
    pub is_baseline_box: bool,
    /// They run from the right, or from the bottom.
    pub is_reversed: bool,
    /// Where a child lies in its cell. `Fill` grows it to the cell.
    pub cell_align: Align,
    /// Where the grid lies in the window. `Fill` is where it starts.
    pub grid_align: Align,
    /// Where spare room goes.
    pub spare: Spare,
}

/// The order in which children take cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// Along each row.
    #[default]
    Rows,
    /// Down each column.
    Columns,
    /// All in the first cell.
    Stacked,
    /// By columns on a portrait screen, and otherwise by rows.
    Orientation,
}

/// A table layout.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Table {
    /// The columns (x) and the rows (y).
    pub tracks: PerAxis<Tracks>,
    /// The order of the cells.
    pub order: Order,
    /// Only the first row or column is used.
    pub is_one_line: bool,
}

/// A row or column.
#[derive(Clone, Copy, Default)]
struct Track {
    /// From the table's left or top.
    start: i64,
    length: i64,
    /// From its left or bottom.
    baseline: i64,
}

struct Grid {
    /// The column and row of each child that has a cell.
    cells: Vec<PerAxis<usize>>,
    /// What each of those desires.
    wishes: Vec<PerAxis<i64>>,
    tracks: PerAxis<Vec<Track>>,
    /// Without spare room.
    size: PerAxis<i64>,
    /// The axis along which neighbouring children lie.
    run: Axis,
}

/// One table, with its lengths in pixels.
struct Solver<'a> {
    tree: &'a Tree,
    id: WindowId,
    table: Table,
    children: &'a [WindowId],
    /// `None` where the table is being asked what it desires.
    room: PerAxis<Option<i64>>,
}

impl Tree {
    pub(super) fn table_size(
        &self,
        id: WindowId,
        children: &[WindowId],
        width: Option<i64>,
    ) -> PerAxis<i64> {
        let room =
            PerAxis::new(width.or(self.imposed_room(id, Axis::X)), self.imposed_room(id, Axis::Y));
        Solver::new(self, id, children, room).solve().size
    }

    /// Children beyond the last cell stay where they are.
    pub(super) fn table_places(&self, id: WindowId, children: &[WindowId]) -> Vec<Bounds> {
        let inner = self.windows[id].inner();
        let solver =
            Solver::new(self, id, children, PerAxis::from_fn(|axis| Some(inner.size[axis])));
        let grid = solver.solve();
        let place = |(index, child): (usize, &WindowId)| {
            let (Some(cell), Some(&wish)) = (grid.cells.get(index), grid.wishes.get(index)) else {
                return self.windows[*child].bounds;
            };
            let (track, align) = (
                PerAxis::from_fn(|axis| grid.tracks[axis][cell[axis]]),
                PerAxis::from_fn(|axis| solver.table.tracks[axis].cell_align),
            );
            let size = PerAxis::from_fn(|axis| {
                if align[axis] == Align::Fill {
                    track[axis].length.min(i32::MAX.into())
                } else {
                    wish[axis]
                }
            });
            let cell = PerAxis::new(
                inner.corner.x + track.x.start,
                inner.top() - track.y.start - track.y.length,
            );
            let within = |axis| match align[axis] {
                Align::Baseline => track[axis].baseline - self.baseline(*child, size)[axis],
                other => other.offset(track[axis].length - size[axis]),
            };
            Bounds { corner: cell + PerAxis::from_fn(within), size }
        };
        children.iter().enumerate().map(place).collect()
    }

    /// The index at which a new child of a table would land on a point, from its lower left corner.
    pub fn table_index(&self, id: WindowId, point: PerAxis<i64>) -> usize {
        let Some(inner) = self.get(id).map(crate::Window::inner) else { return 0 };
        let children = self.children_in_layout(id);
        let solver =
            Solver::new(self, id, &children, PerAxis::from_fn(|axis| Some(inner.size[axis])));
        let (grid, distance) =
            (solver.solve(), PerAxis::new(point.x - inner.corner.x, inner.top() - point.y));
        let passed = PerAxis::from_fn(|axis| {
            let is_passed = |track: &&Track| match solver.table.tracks[axis].is_reversed {
                true => distance[axis] < track.start,
                false => distance[axis] >= track.start + track.length,
            };
            grid.tracks[axis].iter().take_while(is_passed).count()
        });
        let order = |cell: &PerAxis<usize>| (cell[grid.run.other()], cell[grid.run]);
        grid.cells.iter().take_while(|cell| order(cell) < order(&passed)).count()
    }
}

impl<'a> Solver<'a> {
    fn new(
        tree: &'a Tree,
        id: WindowId,
        children: &'a [WindowId],
        room: PerAxis<Option<i64>>,
    ) -> Self {
        let window = &tree.windows[id];
        let mut table = window.rare().table;
        for axis in Axis::BOTH {
            let tracks = &mut table.tracks[axis];
            tracks.gap = window.pixels(tracks.gap);
            match (tracks.count, &mut tracks.size) {
                (_, TrackSize::Exactly(length)) => *length = window.pixels(*length),
                (Count::Fitting, size @ TrackSize::Fitting) => {
                    window.solved.failure.set(Some(LayoutError::TableLoop));
                    *size = TrackSize::ChildrenMax;
                }
                _ => {}
            }
        }
        Self { tree, id, table, children, room }
    }

    fn solve(&self) -> Grid {
        let screen = self.tree.windows[self.tree.root].bounds.size;
        let is_by_columns = self.table.order == Order::Columns
            || (self.table.order == Order::Orientation && screen.y > screen.x);
        let run = if is_by_columns { Axis::Y } else { Axis::X };
        let mut wishes: Vec<_> =
            self.children.iter().map(|child| self.tree.desired_size(*child)).collect();
        let limits = PerAxis::from_fn(|axis| self.most_tracks(axis, &wishes));

        let (per_line, lines) = (
            limits[run].unwrap_or(usize::MAX),
            if self.table.is_one_line { Some(1) } else { limits[run.other()] },
        );
        let cell = |index: usize| match self.table.order {
            Order::Stacked => Some(PerAxis::default()),
            _ if index / per_line >= lines.unwrap_or(usize::MAX) => None,
            _ => Some(PerAxis::from_fn(|axis| {
                if axis == run { index % per_line } else { index / per_line }
            })),
        };
        let cells: Vec<_> = (0..self.children.len()).map_while(cell).collect();
        wishes.truncate(cells.len());

        let (columns, width) = self.tracks(Axis::X, &cells, &wishes);
        if self.table.tracks.x.cell_align == Align::Fill {
            for ((wish, cell), child) in wishes.iter_mut().zip(&cells).zip(self.children) {
                wish.y =
                    self.tree.desired_height(*child, columns[cell.x].length.min(i32::MAX.into()));
            }
        }
        let (rows, height) = self.tracks(Axis::Y, &cells, &wishes);
        Grid {
            cells,
            wishes,
            tracks: PerAxis::new(columns, rows),
            size: PerAxis::new(width, height),
            run,
        }
    }

    fn most_tracks(&self, axis: Axis, wishes: &[PerAxis<i64>]) -> Option<usize> {
        let Tracks { count, size, gap, .. } = self.table.tracks[axis];
        match (count, size) {
            (Count::Unlimited, _) => None,
            (Count::Exactly(count), _) => Some(usize::from(count).max(1)),
            (Count::Fitting, size) => {
                let length = if let TrackSize::Exactly(length) = size {
                    length
                } else {
                    wishes.iter().map(|wish| wish[axis]).max()?
                };
                Some(((self.room[axis]? + gap) / (length + gap).max(1)).max(1) as usize)
            }
        }
    }

    /// The tracks along an axis, and the length they need.
    fn tracks(
        &self,
        axis: Axis,
        cells: &[PerAxis<usize>],
        wishes: &[PerAxis<i64>],
    ) -> (Vec<Track>, i64) {
        let rules = self.table.tracks[axis];
        let used = cells.iter().map(|cell| cell[axis] + 1).max().unwrap_or(0);
        let count = match rules.count {
            Count::Exactly(count) if used > 0 => usize::from(count).max(used),
            _ => used,
        };
        // The greatest length, and the greatest reach to either side of the baseline.
        let mut needs = vec![[0; 3]; count];
        let widest = |a: [i64; 3], b: [i64; 3]| std::array::from_fn(|index| a[index].max(b[index]));
        for ((cell, wish), child) in cells.iter().zip(wishes).zip(self.children) {
            let has_baseline = rules.is_baseline_box || rules.cell_align == Align::Baseline;
            let baseline = if has_baseline { self.tree.baseline(*child, *wish)[axis] } else { 0 };
            needs[cell[axis]] =
                widest(needs[cell[axis]], [wish[axis], baseline, wish[axis] - baseline]);
        }
        let overall = needs.iter().copied().fold([0; 3], widest);
        let track = |[length, before, after]: [i64; 3]| Track {
            start: 0,
            length: if rules.is_baseline_box { before + after } else { length },
            baseline: before,
        };
        let mut tracks: Vec<_> = (needs.into_iter())
            .map(|need| match rules.size {
                TrackSize::GroupMax => track(need),
                TrackSize::Exactly(length) => Track { length, ..track(need) },
                TrackSize::ChildrenMax | TrackSize::Fitting => track(overall),
            })
            .collect();

        let gaps = super::line::gaps(count, rules.gap);
        let needed = tracks.iter().map(|track| track.length).sum::<i64>() + gaps;
        let Some(room) = self.room[axis] else { return (tracks, needed) };
        let is_constrained = room != needed || !self.tree.windows[self.id].rules.wraps[axis];
        if rules.size == TrackSize::Fitting || (rules.fits_if_constrained && is_constrained) {
            tracks.iter_mut().for_each(|track| track.length = (room - gaps).max(0) / count as i64);
        }
        spread(&mut tracks, &rules, axis, room);
        (tracks, needed)
    }
}

/// Gives the tracks their starts.
fn spread(tracks: &mut [Track], rules: &Tracks, axis: Axis, room: i64) {
    let (count, last) = (tracks.len() as i64, tracks.len().saturating_sub(1));
    let spare = room
        - tracks.iter().map(|track| track.length).sum::<i64>()
        - super::line::gaps(tracks.len(), rules.gap);
    let rule = if spare > 0 { rules.spare } else { Spare::Left };
    let share = |index: usize| spare * (index as i64 + 1) / count - spare * index as i64 / count;
    let mut at = 0;
    for (index, track) in tracks.iter_mut().enumerate() {
        let (before, into, after) = match rule {
            Spare::BeforeFirst if index == 0 => (spare, 0, 0),
            Spare::BeforeLast if index == last => (spare, 0, 0),
            Spare::AfterFirst if index == 0 => (0, 0, spare),
            Spare::IntoTracks => (0, share(index), 0),
            Spare::AfterEach => (0, 0, share(index)),
            _ => (0, 0, 0),
        };
        (track.start, track.length) = (at + before, track.length + into);
        at = track.start + track.length + after + rules.gap;
    }
    let shift = match (rule, rules.grid_align) {
        (Spare::Left, Align::Fill) => None,
        (Spare::Left, align) => {
            Some(if axis == Axis::X { align.offset(spare) } else { spare - align.offset(spare) })
        }
        _ => None,
    };
    for track in tracks {
        track.start = match rules.is_reversed {
            true => room - track.start - track.length + shift.map_or(0, |shift| shift - spare),
            false => track.start + shift.unwrap_or(0),
        };
    }
}
