//! Paper: an endless ruled roll to write on.

mod canvas;
mod packing;
mod print;
mod roll;
mod toolbar;

use std::time::Duration;

use quire_sdk::imagepoint::ink::{Pen, Stroke};
use quire_sdk::imagepoint::{Color, Point};
use quire_sdk::storage::Storage;
use quire_sdk::{
    Context, Document, Geometry, Menus, Phase, Pointer, Printout, Result, Session, Timer, Window,
};
use serde::{Deserialize, Serialize};

use canvas::Canvas;
use roll::{Change, Roll};

const ERASER_RADIUS: f64 = 7.0;
/// The view is stored once it has been left alone this long.
const VIEW_DELAY: Duration = Duration::from_secs(2);

/// How the paper was left.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct View {
    scrolled_right: u32,
    scrolled_down: u32,
    color: u32,
    width: f64,
    /// Whether the tip erases too.
    is_erasing: bool,
}

impl Default for View {
    fn default() -> Self {
        let (color, width) = (toolbar::INKS[0].1.to_rgba(), toolbar::WIDTHS[1].1);
        Self { scrolled_right: 0, scrolled_down: 0, color, width, is_erasing: false }
    }
}

impl View {
    fn pen(&self) -> Option<Pen> {
        (!self.is_erasing).then(|| Pen::new(Color::rgba(self.color), self.width.clamp(0.25, 64.0)))
    }
}

/// One contact of the eraser, which is undone as a whole.
struct Sweep {
    device: u32,
    position: Point,
    change: Change,
}

/// A running Paper document.
pub struct Paper {
    session: Session<Self>,
    storage: Storage,
    roll: Roll,
    view: View,
    view_timer: Option<Timer>,
    canvas: Canvas,
    sweep: Option<Sweep>,
}

impl Document for Paper {
    fn activate(context: &Context<Self>) -> Result<Self> {
        let (session, storage) = (&**context, context.storage().clone());
        let (roll, view) = (Roll::open(&storage.journal())?, storage.view());
        let canvas = Canvas::new(session);
        Ok(Self {
            session: session.clone(),
            storage,
            roll,
            view,
            view_timer: None,
            canvas,
            sweep: None,
        })
    }

    fn open(&mut self, _: &Context<Self>) -> Result<Window<Self>> {
        self.canvas.open_at(&mut self.roll, self.view.scrolled_right, self.view.scrolled_down)?;
        self.show_tools();
        Ok(self.canvas.window())
    }

    fn menus(&self, menus: &mut Menus<Self>) {
        toolbar::fill(&self.session, menus);
    }

    fn close(&mut self) -> Result<()> {
        self.end_sweep()?;
        self.store_view()
    }

    fn print(storage: Storage) -> Result<Printout> {
        print::printout(&mut Roll::open(&storage.journal())?)
    }
}

impl Paper {
    fn write(&mut self, stroke: Stroke) -> Result<()> {
        let change = self.roll.write(stroke)?;
        self.canvas.redraw(&mut self.roll, &change)?;
        self.remember(change)
    }

    fn erase(&mut self, pointer: Pointer) -> Result<()> {
        let Pointer { device, position, phase, .. } = pointer;
        if phase == Phase::Down {
            self.end_sweep()?;
            self.sweep = Some(Sweep { device, position, change: Change::default() });
        }
        let Some(sweep) = self.sweep.as_mut().filter(|sweep| sweep.device == device) else {
            return Ok(());
        };
        let change = self.roll.erase(
            std::mem::replace(&mut sweep.position, position),
            position,
            ERASER_RADIUS,
        )?;
        self.canvas.redraw(&mut self.roll, &change)?;
        sweep.change.erased.extend(change.erased);
        if matches!(phase, Phase::Up | Phase::Cancel) { self.end_sweep() } else { Ok(()) }
    }

    fn end_sweep(&mut self) -> Result<()> {
        self.sweep.take().map_or(Ok(()), |sweep| self.remember(sweep.change))
    }

    fn remember(&mut self, change: Change) -> Result<()> {
        self.roll.remember(change)
    }

    fn undo(&mut self) -> Result<()> {
        self.travel(Roll::undo)
    }

    fn redo(&mut self) -> Result<()> {
        self.travel(Roll::redo)
    }

    fn travel(&mut self, step: fn(&mut Roll) -> Result<Change>) -> Result<()> {
        self.end_sweep()?;
        let change = step(&mut self.roll)?;
        self.canvas.redraw(&mut self.roll, &change)?;
        self.canvas.reveal(&self.roll, &change);
        Ok(())
    }

    fn scrolled(&mut self, geometry: Geometry) -> Result<()> {
        let Geometry { scrolled_right, scrolled_down, .. } = geometry;
        self.set_view(View { scrolled_right, scrolled_down, ..self.view });
        self.canvas.follow(&mut self.roll, geometry)
    }

    fn choose(&mut self, choice: impl FnOnce(&mut View)) {
        let mut view = View { is_erasing: false, ..self.view };
        choice(&mut view);
        self.set_view(view);
        self.show_tools();
    }

    fn show_tools(&self) {
        self.canvas.set_pen(self.view.pen());
    }

    fn set_view(&mut self, view: View) {
        if std::mem::replace(&mut self.view, view) != view {
            self.view_timer = Some(self.session.after(VIEW_DELAY, Self::store_view));
        }
    }

    fn store_view(&mut self) -> Result<()> {
        self.view_timer.take().map_or(Ok(()), |_| self.storage.set_view(&self.view))
    }
}
