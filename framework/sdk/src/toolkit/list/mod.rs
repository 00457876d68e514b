mod selection;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

pub use selection::Selecting;
use selection::Selection;

use super::{Button, Look, ScrollView};
use crate::window::Kind;
use crate::{Axis, Bounds, Geometry, Gesture, Key, Origin, Outcome, Result, Session, Window};

/// So many lines beyond each end of the view are made, since the compositor scrolls without asking.
const SPARE_LINES: usize = 8;
const MARGIN: u32 = 8;
const GAP: u32 = 2;

type RowHandler<A> = Rc<dyn Fn(&mut A, usize) -> Result<()>>;
type RowMaker<A> = Box<dyn Fn(&A, usize) -> Window<A>>;

/// Any number of rows of one height, of which only those near the view have windows.
pub struct List<A> {
    view: Window<A>,
    inner: Rc<Inner<A>>,
}

struct Inner<A> {
    session: Session<A>,
    scroller: Window<A>,
    sheet: Window<A>,
    count: Box<dyn Fn(&A) -> usize>,
    make_row: RowMaker<A>,
    /// At the system font's usual size. A width of 0 is one column.
    item_size: Cell<(u32, u32)>,
    geometry: Cell<Option<Geometry>>,
    rows: RefCell<BTreeMap<usize, Button<A>>>,
    selection: RefCell<Selection>,
    /// The row to scroll to, and whether to give it the focus.
    wanted: Cell<Option<(usize, bool)>>,
    on_pick: RefCell<Vec<RowHandler<A>>>,
    on_gesture: RefCell<Vec<(Gesture, RowHandler<A>)>>,
}

/// Where the rows lie.
#[derive(Clone, Copy)]
struct Grid {
    columns: usize,
    width: u32,
    pitch: u32,
}

impl Grid {
    fn place(self, index: usize) -> Bounds {
        let (line, column) = ((index / self.columns) as i64, (index % self.columns) as u32);
        let bottom = i64::from(MARGIN) + (line + 1) * i64::from(self.pitch) - i64::from(GAP);
        Bounds::new(
            (MARGIN + column * self.width) as i32,
            -bottom.min(i32::MAX.into()) as i32,
            self.width,
            self.pitch - GAP,
        )
    }
}

impl<A> Clone for List<A> {
    fn clone(&self) -> Self {
        Self { view: self.view.clone(), inner: self.inner.clone() }
    }
}

impl<A: 'static> List<A> {
    /// A list of `count` rows, which is asked after every event. `row` makes the window of one,
    /// when that comes near the view.
    pub fn new(
        session: &Session<A>,
        label: &str,
        count: impl Fn(&A) -> usize + 'static,
        row: impl Fn(&A, usize) -> Window<A> + 'static,
    ) -> Self {
        let sheet = session
            .window("rows")
            .label(label)
            .kind(Kind::List)
            .free()
            .origin(Origin::UpperLeft)
            .shrink_wrap(&[]);
        let scroll = ScrollView::new(session, &sheet, &[Axis::Y]);
        let (geometry, rows, selection, wanted, on_pick, on_gesture) = Default::default();
        let inner = Rc::new(Inner {
            session: session.clone(),
            scroller: scroll.scroller().shrink_wrap(&[]),
            sheet,
            count: Box::new(count),
            make_row: Box::new(row),
            item_size: Cell::new((0, 44)),
            geometry,
            rows,
            selection,
            wanted,
            on_pick,
            on_gesture,
        });
        let (measured, followed) = (Rc::downgrade(&inner), inner.clone());
        inner.scroller.on_geometry(move |_, geometry| {
            _ = measured.upgrade().map(|inner| inner.geometry.set(Some(geometry)))
        });
        let view = session
            .window("list")
            .add(&scroll.window())
            .limit(Axis::Y, 140, u32::MAX)
            .limit(Axis::X, 160, u32::MAX);
        // The compositor holds a frame back for a window that is laid out in code, so the rows for a new
        // size show in the same frame as that size.
        view.add_first(
            &session.window("gate").on_layout(|_, arrangement| arrangement.desired = (0, 0)),
        );
        Self { view: view.follow(move |app, _| followed.fill(app)), inner }
    }

    /// A list of lines of text.
    pub fn of_text(
        session: &Session<A>,
        label: &str,
        count: impl Fn(&A) -> usize + 'static,
        text: impl Fn(&A, usize) -> String + 'static,
    ) -> Self {
        let maker = session.clone();
        Self::new(session, label, count, move |app, index| {
            super::label(&maker, &text(app, index)).padding(12, 0)
        })
    }

    /// The window to put in a parent.
    pub fn window(&self) -> Window<A> {
        self.view.clone()
    }

    /// The window that scrolls.
    pub fn scroller(&self) -> Window<A> {
        self.inner.scroller.clone()
    }

    /// Sets the size of a row, which grows with the system font. With a width, the list has as many
    /// columns as fit.
    pub fn item_size(&self, width: Option<u32>, height: u32) -> Self {
        self.inner.item_size.set((width.unwrap_or(0), height.max(1)));
        self.refresh()
    }

    /// Says how many rows can be selected. At first none can.
    pub fn selecting(&self, selecting: Selecting) -> Self {
        self.inner.selection.borrow_mut().set_mode(selecting);
        self.clone()
    }

    /// The selected rows, in order.
    pub fn selected(&self) -> Vec<usize> {
        self.inner.selection.borrow().rows.iter().copied().collect()
    }

    /// Selects just these rows, and tells nobody.
    pub fn select(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        self.inner.selection.borrow_mut().set(rows);
        self.clone()
    }

    /// Handles a tap or Return on a row, after the selection has followed it.
    pub fn on_pick<R: Outcome>(&self, handler: impl Fn(&mut A, usize) -> R + 'static) -> Self {
        self.inner
            .on_pick
            .borrow_mut()
            .push(Rc::new(move |app, row| handler(app, row).into_result()));
        self.clone()
    }

    /// Handles a gesture on a row, which selects it.
    pub fn on_gesture<R: Outcome>(
        &self,
        gesture: Gesture,
        handler: impl Fn(&mut A, usize) -> R + 'static,
    ) -> Self {
        self.inner
            .on_gesture
            .borrow_mut()
            .push((gesture, Rc::new(move |app, row| handler(app, row).into_result())));
        self.refresh()
    }

    /// Runs `handler` whenever the list is scrolled or resized with its last row in view, so that
    /// more can be fetched.
    pub fn on_end<R: Outcome>(&self, handler: impl Fn(&mut A) -> R + 'static) -> Self {
        let inner = Rc::downgrade(&self.inner);
        self.inner.scroller.on_geometry(move |app, geometry| {
            let last = inner
                .upgrade()
                .map(|inner| inner.grid(geometry).place((inner.count)(app).saturating_sub(1)));
            let shows = last.is_some_and(|last| {
                last.y.unsigned_abs() <= geometry.scrolled_down + geometry.height + last.height
            });
            if shows { handler(app).into_result() } else { Ok(()) }
        });
        self.clone()
    }

    /// What gives the window that was made for a row, while that is near the view. It does not keep
    /// the list alive, so the list's own handlers can hold it.
    pub fn row_finder(&self) -> impl Fn(usize) -> Option<Window<A>> + use<A> {
        let inner = Rc::downgrade(&self.inner);
        move |index| inner.upgrade()?.rows.borrow().get(&index)?.window().children().pop()
    }

    /// Has the rows made anew, because what they show has changed.
    pub fn refresh(&self) -> Self {
        self.inner.rows.take();
        self.inner.sheet.remove_children();
        self.clone()
    }

    /// Says that `inserted` rows have taken the place of `removed` ones, so that the selection stays
    /// with its rows.
    pub fn splice(&self, removed: std::ops::Range<usize>, inserted: usize) -> Self {
        self.inner.selection.borrow_mut().splice(removed, inserted);
        self.refresh()
    }

    /// Scrolls no further than needed to show a row.
    pub fn reveal(&self, row: usize) -> Self {
        self.inner.wanted.set(Some((row, false)));
        self.clone()
    }
}

impl<A: 'static> Inner<A> {
    fn grid(&self, geometry: Geometry) -> Grid {
        let growth = (self.session.environment().font_size / 15.0).max(1.0);
        let [width, height] = <[u32; 2]>::from(self.item_size.get())
            .map(|length| (f64::from(length) * growth) as u32);
        let room = geometry.width.saturating_sub(2 * MARGIN);
        let columns = room.checked_div(width).unwrap_or(1).max(1);
        Grid { columns: columns as usize, width: room / columns, pitch: height + GAP }
    }

    /// Makes the rows that have come near the view, and drops those that have left it.
    fn fill(self: &Rc<Self>, app: &A) {
        let (count, mut selection) = ((self.count)(app), self.selection.borrow_mut());
        selection.confine(count);
        let Some(geometry) = self.geometry.get() else {
            // Its height lets a stored scroll position hold before the list is laid out.
            let unknown = Geometry { width: 0, height: 0, scrolled_right: 0, scrolled_down: 0 };
            return self.size_sheet(self.grid(unknown), count);
        };
        let grid = self.grid(geometry);
        self.size_sheet(grid, count);
        let line_at = |down: u32| (down / grid.pitch) as usize;
        let first = line_at(geometry.scrolled_down).saturating_sub(SPARE_LINES) * grid.columns;
        let end =
            (line_at(geometry.scrolled_down.saturating_add(geometry.height)) + 1 + SPARE_LINES)
                * grid.columns;
        let cursor = selection.cursor;
        drop(selection);

        // The row that Tab stops on stays, so that the keys are never lost.
        let is_wanted =
            |index: usize| index < count && ((first..end).contains(&index) || index == cursor);
        let mut rows = self.rows.take();
        rows.extract_if(.., |index, _| !is_wanted(*index))
            .for_each(|(_, row)| row.window().extract());
        for index in (first..end).chain([cursor]).filter(|index| is_wanted(*index)) {
            if !rows.contains_key(&index) {
                let row = self.row(app, index);
                match rows.range(index..).next() {
                    Some((_, next)) => {
                        row.window().insert_beside(&next.window(), crate::window::Place::Back)
                    }
                    None => self.sheet.add(&row.window()),
                };
                rows.insert(index, row);
            }
        }
        for (index, row) in &rows {
            let Bounds { x, y, width, height } = grid.place(*index);
            row.window().width(width).height(height).stay_at(x, y);
            let is_selected = self.selection.borrow().rows.contains(index);
            row.selected(is_selected).face().change(|state| state.is_skipped = *index != cursor);
        }
        if let Some((index, takes_focus)) = self.wanted.take().filter(|(index, _)| *index < count) {
            self.sheet.reveal(grid.place(index), None);
            rows.get(&index).filter(|_| takes_focus).map(|row| row.window().become_target());
        }
        self.rows.replace(rows);
    }

    fn size_sheet(&self, grid: Grid, count: usize) {
        let height =
            count.checked_sub(1).map_or(0, |last| grid.place(last).y.unsigned_abs() + MARGIN);
        self.sheet.limit(Axis::Y, height, u32::MAX);
    }

    fn row(self: &Rc<Self>, app: &A, index: usize) -> Button<A> {
        let window = self.session.window("list-row").add(&(self.make_row)(app, index));
        let (picked, keyed) = (Rc::downgrade(self), Rc::downgrade(self));
        let row = Button::around(&self.session, &window).look(Look::Row).on_press(move |app| {
            let Some(inner) = picked.upgrade() else { return Ok(()) };
            inner.selection.borrow_mut().pick(index);
            let handlers = inner.on_pick.borrow().clone();
            handlers.iter().try_for_each(|handler| handler(app, index))
        });
        window.kind(Kind::ListItem).on_typing(move |app, key, _| {
            _ = keyed.upgrade().map(|inner| inner.move_cursor(app, key))
        });
        for (gesture, handler) in self.on_gesture.borrow().iter().cloned() {
            let itself = Rc::downgrade(self);
            window.on_gesture(gesture, move |app, _| {
                itself.upgrade().inspect(|inner| inner.selection.borrow_mut().include(index));
                handler(app, index)
            });
        }
        row
    }

    fn move_cursor(&self, app: &A, key: Key) -> Option<()> {
        let (columns, last) =
            (self.grid(self.geometry.get()?).columns, (self.count)(app).checked_sub(1)?);
        let cursor = &mut self.selection.borrow_mut().cursor;
        *cursor = match key {
            Key::UP => cursor.checked_sub(columns)?,
            Key::DOWN => *cursor + columns,
            Key::LEFT if columns > 1 => cursor.checked_sub(1)?,
            Key::RIGHT if columns > 1 => *cursor + 1,
            Key::HOME => 0,
            Key::END => last,
            _ => return None,
        }
        .min(last);
        self.wanted.set(Some((*cursor, true)));
        Some(())
    }
}
