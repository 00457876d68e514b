//! The part of the roll that is on or near the screen.

use std::collections::BTreeSet;

use quire_sdk::imagepoint::ink::Pen;
use quire_sdk::imagepoint::{Color, DrawingContext, Rect};
use quire_sdk::storage::Stamp;
use quire_sdk::toolkit::ScrollView;
use quire_sdk::{Axis, Geometry, Origin, Result, Session, Window};

use crate::Paper;
use crate::roll::{Change, Mark, Roll, SHEET_HEIGHT, SHEETS, StrokeKey, sheet_at, sheet_top};

const LINE_SPACING: u32 = 32;
const LINE_COLOR: Color = Color::rgb(0xe9eaee);
/// Sheets this near the view are kept drawn, since the compositor scrolls without asking.
const LOOKAHEAD: f64 = SHEET_HEIGHT as f64;
const MARGIN: u32 = ScrollView::<Paper>::BAR;
const AS_WIDE_AS_ANY_SCREEN: f64 = 1e6;

pub struct Canvas {
    scroll: ScrollView<Paper>,
    roll_window: Window<Paper>,
    /// The part of the roll that shows.
    view: Rect,
    /// The sheets whose ink the compositor has.
    inked: BTreeSet<u32>,
    ruled: BTreeSet<u32>,
}

impl Canvas {
    pub fn new(session: &Session<Paper>) -> Self {
        let roll_window =
            session.window("paper").origin(Origin::UpperLeft).background(Color::rgb(0xfdfcf8));
        roll_window.on_stroke(Paper::write).on_pen(Paper::erase);
        let scroll = ScrollView::new(session, &roll_window, &[Axis::X, Axis::Y]);
        scroll.scroller().on_geometry(Paper::scrolled);
        Self {
            scroll,
            roll_window,
            view: Rect::default(),
            inked: BTreeSet::new(),
            ruled: BTreeSet::new(),
        }
    }

    pub fn window(&self) -> Window<Paper> {
        self.scroll.window()
    }

    pub fn set_pen(&self, pen: Option<Pen>) {
        self.roll_window.ink(pen);
    }

    /// Draws the first frame, for a view whose size is not known yet.
    pub fn open_at(&mut self, roll: &mut Roll, right: u32, down: u32) -> Result<()> {
        self.fit(roll);
        self.scroll.scroller().scroll_to(right, down);
        self.view = Rect::new(right.into(), -f64::from(down), 0.0, 0.0);
        self.load(roll)
    }

    pub fn follow(&mut self, roll: &mut Roll, geometry: Geometry) -> Result<()> {
        let Geometry { width, height, scrolled_right, scrolled_down, .. } = geometry;
        self.view = Rect::new(
            scrolled_right.into(),
            -f64::from(scrolled_down),
            width.into(),
            -f64::from(height),
        );
        self.load(roll)
    }

    /// Shows the strokes of a change as they now are.
    pub fn redraw(&mut self, roll: &mut Roll, change: &Change) -> Result<()> {
        if *change == Change::default() {
            return Ok(());
        }
        let mut dc = DrawingContext::new();
        for StrokeKey(sheet, stamp) in change.strokes().filter(|key| self.inked.contains(&key.0)) {
            roll.sheet(sheet)?.get(&stamp).inspect(|mark| draw_mark(&mut dc, stamp, mark));
        }
        self.roll_window.draw(&dc.finish());
        self.fit(roll);
        if change.strokes().all(|key| self.inked.contains(&key.0)) {
            Ok(())
        } else {
            self.load_around(roll, change)
        }
    }

    /// Scrolls to a change, if none of it shows.
    pub fn reveal(&self, roll: &Roll, change: &Change) {
        let changed = change.strokes().filter_map(|key| roll.bounds_of(key)).reduce(Rect::union);
        if let Some(changed) = changed.filter(|changed| !changed.touches(self.view)) {
            let right = changed.right + f64::from(MARGIN) - self.view.width();
            self.scroll
                .scroller()
                .scroll_to(right as u32, (-changed.top - self.view.height() / 3.0) as u32);
        }
    }

    /// Leaves at least two blank sheets below the ink, and keeps all of it within reach.
    fn fit(&self, roll: &Roll) {
        let (right, down) = roll.reach();
        let height = (down.div_ceil(SHEET_HEIGHT) + 2).min(SHEETS) * SHEET_HEIGHT;
        self.roll_window.limit(Axis::X, right, u32::MAX).limit(Axis::Y, height, u32::MAX);
    }

    fn load(&mut self, roll: &mut Roll) -> Result<()> {
        self.load_around(roll, &Change::default())
    }

    /// Gives the compositor the sheets near the view and those of `change`, and takes back the rest.
    fn load_around(&mut self, roll: &mut Roll, change: &Change) -> Result<()> {
        let near = self.view.grown(LOOKAHEAD);
        let ruled: BTreeSet<_> = (sheet_at(near.top)..=sheet_at(near.bottom)).collect();
        let changed = change.strokes().map(|key| key.0);
        let inked: BTreeSet<_> =
            roll.inked_between(near.top, near.bottom).into_iter().chain(changed).collect();

        for &sheet in self.ruled.symmetric_difference(&ruled) {
            let mut dc = DrawingContext::new();
            dc.segment(sheet.into());
            if ruled.contains(&sheet) {
                draw_lines(&mut dc, sheet, AS_WIDE_AS_ANY_SCREEN);
            }
            self.roll_window.draw(&dc.finish());
        }
        for &sheet in self.inked.symmetric_difference(&inked) {
            let mut dc = DrawingContext::new();
            for (stamp, mark) in roll.sheet(sheet)? {
                match inked.contains(&sheet) {
                    true => draw_mark(&mut dc, *stamp, mark),
                    false => _ = dc.segment(stamp.to_nanoseconds()),
                }
            }
            self.roll_window.draw(&dc.finish());
        }
        roll.unload(|sheet| inked.contains(&sheet));
        (self.ruled, self.inked) = (ruled, inked);
        Ok(())
    }
}

/// A stroke's segment is keyed by its stamp, which puts later ink on top and all ink over the lines.
pub fn draw_mark(dc: &mut DrawingContext, stamp: Stamp, mark: &Mark) {
    dc.segment(stamp.to_nanoseconds());
    if !mark.is_erased {
        dc.ink(mark.stroke.clone());
    }
}

pub fn draw_lines(dc: &mut DrawingContext, sheet: u32, width: f64) {
    dc.set_color(LINE_COLOR);
    let first = if sheet == 0 { 2 } else { 0 };
    for line in first..SHEET_HEIGHT / LINE_SPACING {
        let y = sheet_top(sheet) - f64::from(line * LINE_SPACING);
        dc.fill_box(Rect::new(0.0, y, width, -1.0), 0.0);
    }
}
