//! Paper: sheets, or an endless roll, to write on. `docs/paper.md` is its manual.

mod art;
mod canvas;
mod draw;
mod exchange;
mod export;
mod geometry;
mod guests;
mod import;
mod losses;
mod model;
mod panels;
mod places;
mod tools;

use std::time::Duration;

use quire_sdk::imagepoint::Rect;
use quire_sdk::search::{Passage, Replacement, Target};
use quire_sdk::storage::Storage;
use quire_sdk::toolkit::Card;
use quire_sdk::window::Input;
use quire_sdk::{
    Context, Document, Embedding, Geometry, Gesture, Menus, Printout, Result, Timer, Window,
};
use serde::{Deserialize, Serialize};

use canvas::{Canvas, Viewpoint};
use model::{Change, Pad};
use panels::Overview;
use tools::{Contact, Fingers, Kit, Selection};

/// The view is stored once it has been left alone this long.
const VIEW_DELAY: Duration = Duration::from_secs(2);

/// How the paper was left.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct View {
    viewpoint: Viewpoint,
    kit: Kit,
}

impl View {
    /// The zoom and the layer, which decide where a stroke goes.
    fn bearing(self) -> (Option<f64>, u16) {
        (self.viewpoint.zoom, self.kit.layer)
    }
}

/// A running Paper document.
pub struct Paper {
    session: Context<Self>,
    pad: Pad,
    canvas: Canvas,
    kit: Kit,
    /// As it is stored, or will be once the timer has run.
    view: (View, Option<Timer>),
    /// As it is stored.
    bearing: (Option<f64>, u16),
    contact: Option<Contact>,
    fingers: Fingers,
    selection: Option<Selection>,
    /// How often the last copy has been pasted.
    pasted: u32,
    /// What a find or a link has led to, in the column.
    found: Option<Rect>,
    guests: guests::Guests,
    overview: Option<Overview>,
    typing: Option<panels::Typing>,
    task: Option<panels::Task>,
}

impl Document for Paper {
    fn activate(context: &Context<Self>) -> Result<Self> {
        let (pad, view) = (Pad::open(context.storage())?, context.storage().view::<View>());
        let canvas = Canvas::new(context, &pad, view.viewpoint);
        canvas.paper.on_stroke(Self::write).on_pen(Self::point).on_drop(Self::take_drop);
        for gesture in [Gesture::Caret, Gesture::CaretTap, Gesture::DoubleCaret] {
            canvas.paper.on_gesture(gesture, |paper, drawn| {
                paper.choose_guest(Some(
                    paper.canvas.projection().to_column().apply(drawn.hot_point),
                ))
            });
        }
        canvas.scroller().on_geometry(Self::scrolled).on_pointer(Input::Finger, Self::touch);
        context.on_environment(|paper: &mut Self| paper.canvas.open(&mut paper.pad));
        let (contact, fingers, selection, pasted, found, guests, overview, typing, task) =
            Default::default();
        let (session, kit, view) = (context.clone(), view.kit, (view, None));
        Ok(Self {
            session,
            pad,
            canvas,
            kit,
            bearing: view.0.bearing(),
            view,
            contact,
            fingers,
            selection,
            pasted,
            found,
            guests,
            overview,
            typing,
            task,
        })
    }

    fn open(&mut self, _: &Context<Self>) -> Result<Window<Self>> {
        // A sheet or a picture that cannot be read must not keep the rest from showing.
        if let Err(error) = self.canvas.open(&mut self.pad) {
            self.canvas.paper.hold(self.session.after(Duration::ZERO, move |_| Err(error)));
        }
        self.show_state();
        Ok(self.canvas.window())
    }

    fn close(&mut self) -> Result<()> {
        self.end_contact(false)?;
        self.end_typing()?;
        let left = self.leave_task();
        self.drop_guests();
        left.and(self.store_view())
    }

    fn menus(&self, menus: &mut Menus<Self>) {
        panels::fill_menus(&self.session, menus);
    }

    fn cards(&self, _: &Context<Self>) -> Vec<Card<Self>> {
        panels::cards()
    }

    fn selection(&self) -> quire_sdk::Selection {
        self.selection
            .as_ref()
            .map_or(quire_sdk::Selection::None, |_| quire_sdk::Selection::Editable)
    }

    fn deselect(&mut self) {
        self.selection.take().inspect(|_| self.show_state());
    }

    fn print(storage: Storage) -> Result<Printout> {
        export::printout(&mut export::Job::new(&storage, None, &mut Vec::new())?)
    }

    fn passages(storage: Storage) -> Result<Vec<Passage>> {
        places::passages(&storage)
    }

    fn reveal(&mut self, target: &Target) -> Result<bool> {
        self.go_to_target(target)
    }

    fn mark(&mut self) -> Result<Option<Vec<u8>>> {
        self.make_mark().map(Some)
    }

    fn replace(&mut self, replacements: &[Replacement]) -> Result<usize> {
        self.replace_text(replacements)
    }

    fn guest_changed(&mut self, key: &str, now: Option<&Embedding>) -> Result<()> {
        self.change_guest(key, now)
    }
}

impl Paper {
    /// Makes one step of undo, and shows it. What was done before a failure is kept.
    fn edit(&mut self, edit: impl FnOnce(&mut Pad, &mut Change) -> Result<()>) -> Result<Change> {
        let mut change = Change::default();
        let outcome = edit(&mut self.pad, &mut change);
        self.pad.remember(change.clone())?;
        outcome.and(self.show(&change)).map(|()| change)
    }

    fn undo(&mut self) -> Result<()> {
        self.travel(Pad::undo)
    }

    fn redo(&mut self) -> Result<()> {
        self.travel(Pad::redo)
    }

    fn travel(&mut self, step: fn(&mut Pad) -> Result<Change>) -> Result<()> {
        self.end_contact(false)?;
        let change = step(&mut self.pad)?;
        self.show(&change)?;
        let first = change.items().next().map(|key| self.pad.lifted(key)).transpose()?;
        let bounds = first.flatten().and_then(|item| item.bounds());
        bounds.map_or(Ok(()), |bounds| self.canvas.reveal(&mut self.pad, bounds))
    }

    fn show(&mut self, change: &Change) -> Result<()> {
        self.discard_guests(change).and(self.show_only(change))
    }

    fn show_only(&mut self, change: &Change) -> Result<()> {
        (self.selection, self.found) = (None, None);
        self.overview.iter().for_each(Overview::refresh);
        let shown = self.canvas.show(&mut self.pad, change);
        self.show_state();
        shown
    }

    fn scrolled(&mut self, geometry: Geometry) -> Result<()> {
        let followed = self.canvas.follow(&mut self.pad, geometry);
        self.show_state();
        followed
    }

    /// Brings the live ink, the overlay and the stored view into line with the tools and the canvas.
    fn show_state(&mut self) {
        self.kit.layer = self.kit.layer.min(self.pad.outline.layers.len() as u16 - 1);
        self.canvas.set_pen(&self.pad, self.kit.pen());
        self.canvas.paper.input(Input::Hold, self.selection.is_some());
        self.draw_overlay();
        self.place_guests();
        let view = View { viewpoint: self.canvas.viewpoint(&self.pad.layout), kit: self.kit };
        if view != self.view.0 {
            self.view = (view, Some(self.session.after(VIEW_DELAY, Self::store_view)));
        }
        // A stroke that the next process gets again must land where it would have in this one.
        let bearing = view.bearing();
        if !self.canvas.is_pinching() && std::mem::replace(&mut self.bearing, bearing) != bearing {
            // If that fails, the timer tries again and tells the user.
            self.session.storage().set_view(&view).ok();
        }
    }

    fn store_view(&mut self) -> Result<()> {
        self.view.1.take().map_or(Ok(()), |_| self.session.storage().set_view(&self.view.0))
    }
}
