use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use quire_gestures::Recognizer;
use quire_imagepoint::ink::{Pen, Stroke};
use quire_imagepoint::{DrawingContext, Point, Rect};

use super::{Boxes, Scribble, Translation, Translator, boxes};
use crate::link::with_app;
use crate::toolkit::THEME;
use crate::window::{Edges, Input, Kind, Line, WeakWindow};
use crate::{Align, Axis, Origin, Outcome, Phase, Result, Session, Tool, Window};

const PEN_WIDTH: f64 = 2.2;
const ERASER_RADIUS: f64 = 8.0;
/// Ink no larger than this is a dot.
const DOT_SIZE: f64 = 10.0;
/// Input waits no longer than this for ink to be read.
const LONGEST_HOLD: Duration = Duration::from_secs(3);

/// What is printed on [`ScratchPaper`], which also gives it its size.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Guides {
    /// Nothing, and no size of its own.
    Blank,
    /// Lines to write on.
    Ruled {
        /// How many.
        lines: u16,
        /// How far apart, at the least.
        height: u32,
    },
    /// A box for each character.
    Boxed(Boxes),
}

impl Guides {
    /// So many lines, of a comfortable height.
    pub const fn ruled(lines: u16) -> Self {
        Self::Ruled { lines, height: 76 }
    }

    /// So many boxes, of a comfortable size.
    pub const fn boxed(columns: u16, rows: u16) -> Self {
        Self::Boxed(Boxes { width: 40.0, height: 56.0, columns, rows })
    }
}

type Listeners<A, T> = RefCell<Vec<Rc<dyn Fn(&mut A, &T) -> Result<()>>>>;
type Continuation<A> = Box<dyn FnOnce(&mut A) -> Result<()>>;

/// A place to write, whose ink is read when the writer pauses. A scratch-out or the pen's eraser
/// takes strokes away.
///
/// Its ink is measured from its upper left corner, and stays with that in a resize.
pub struct ScratchPaper<A> {
    window: Window<A>,
    inner: Rc<Inner<A>>,
}

struct Inner<A> {
    session: Session<A>,
    window: WeakWindow<A>,
    guides: Cell<Guides>,
    scribble: RefCell<Scribble>,
    translator: RefCell<Translator>,
    keeps_ink: Cell<bool>,
    waits: Cell<bool>,
    is_editable: Cell<bool>,
    is_enabled: Cell<bool>,
    /// The ink has changed since it was last sent to be read.
    is_unread: Cell<bool>,
    /// An answer is dropped if the ink has been replaced since it was asked for.
    generation: Cell<u64>,
    unanswered: Cell<usize>,
    continuations: RefCell<Vec<Continuation<A>>>,
    on_translated: Listeners<A, Translation>,
    on_ink: Listeners<A, Scribble>,
    on_erased: Listeners<A, Rect>,
}

impl<A> Clone for ScratchPaper<A> {
    fn clone(&self) -> Self {
        Self { window: self.window.clone(), inner: self.inner.clone() }
    }
}

impl<A: 'static> ScratchPaper<A> {
    /// Paper that keeps its ink, and reads all of it again at each pause.
    pub fn new(session: &Session<A>, label: &str, guides: Guides) -> Self {
        let window = session
            .window("scratch-paper")
            .label(label)
            .kind(Kind::Canvas)
            .origin(Origin::UpperLeft);
        let (scribble, translator, waits, is_unread, generation, unanswered) = Default::default();
        let (continuations, on_translated, on_ink, on_erased) = Default::default();
        let [keeps_ink, is_editable, is_enabled] = [true; 3].map(Cell::new);
        let inner = Rc::new(Inner {
            session: session.clone(),
            window: window.downgrade(),
            guides: Cell::new(guides),
            scribble,
            translator,
            keeps_ink,
            waits,
            is_editable,
            is_enabled,
            is_unread,
            generation,
            unanswered,
            continuations,
            on_translated,
            on_ink,
            on_erased,
        });
        let (written, touched) = (inner.clone(), inner.clone());
        window.on_stroke(move |app, stroke| written.take_stroke(app, stroke));
        window.on_pointer(Input::Writing | Input::Pen | Input::Motion, move |app, pointer| {
            match pointer.phase {
                Phase::Down | Phase::Move if pointer.tool == Tool::Eraser => {
                    touched.rub(app, pointer.position)
                }
                Phase::Up if pointer.tool == Tool::Eraser => touched.pause(app),
                Phase::Pause => touched.pause(app),
                _ => Ok(()),
            }
        });
        inner.offer_pen();
        Self { window, inner }.guides(guides)
    }

    /// The window to put in a parent.
    pub fn window(&self) -> Window<A> {
        self.window.clone()
    }

    /// Gives it other guides.
    pub fn guides(&self, guides: Guides) -> Self {
        self.inner.guides.set(guides);
        self.window.remove_children().column(0);
        match guides {
            Guides::Blank => {}
            Guides::Ruled { lines, height } => (0..lines).for_each(|_| {
                let rule = self.window.another("rule").border(THEME.track, 1.0);
                rule.limit(Axis::Y, height * 3 / 4, u32::MAX).weight(3);
                self.window.add(&rule.border_style(Edges::Bottom, Line::Solid, false));
                self.window.add(
                    &self.window.another("descent").limit(Axis::Y, height / 4, u32::MAX).weight(1),
                );
            }),
            Guides::Boxed(table) => {
                _ = self
                    .window
                    .add(&boxes::window(&self.window, table).align(Align::Min, Align::Max))
            }
        }
        self.clone()
    }

    /// Gives it other rules to read by. Ink that it has kept can then be [read](Self::translate) again.
    pub fn translator(&self, translator: Translator) -> Self {
        self.inner.translator.replace(translator);
        self.clone()
    }

    /// Without this, ink goes as soon as it is read, each translation is of new ink alone, and a
    /// lone dot is a tap. That ink may also stray above the window, as suits a small one.
    pub fn keeping_ink(&self, keeps_ink: bool) -> Self {
        self.inner.keeps_ink.set(keeps_ink);
        self.inner.offer_pen();
        self.clone()
    }

    /// With this, nothing is read until [`translate`](Self::translate).
    pub fn waiting(&self, waits: bool) -> Self {
        self.inner.waits.set(waits);
        self.inner.offer_pen();
        self.clone()
    }

    /// Without this, a zigzag is only ink, as in a signature, and the eraser does nothing.
    pub fn editable(&self, is_editable: bool) -> Self {
        self.inner.is_editable.set(is_editable);
        self.clone()
    }

    /// Paper that is not enabled takes no ink.
    pub fn enabled(&self, is_enabled: bool) -> Self {
        if self.inner.is_enabled.replace(is_enabled) != is_enabled {
            self.inner.offer_pen();
        }
        self.clone()
    }

    /// Its ink.
    pub fn scribble(&self) -> Scribble {
        self.inner.scribble.borrow().clone()
    }

    /// Gives it other ink, and returns the old. What was being read is called off.
    pub fn replace_scribble(&self, scribble: Scribble) -> Scribble {
        self.inner.generation.update(|generation| generation + 1);
        self.inner.is_unread.set(!scribble.is_empty());
        let old = self.inner.scribble.replace(scribble);
        self.inner.redraw();
        old
    }

    /// Reads its ink now.
    pub fn translate(&self) -> Result<()> {
        self.inner.translate()
    }

    /// Whether ink has been sent to be read, and the answer has not come.
    pub fn is_translating(&self) -> bool {
        self.inner.unanswered.get() > 0
    }

    /// Runs `then` once all that has been written is read, which may be at once.
    pub fn when_read<R: Outcome>(
        &self,
        app: &mut A,
        then: impl FnOnce(&mut A) -> R + 'static,
    ) -> Result<()> {
        if self.inner.is_unread.get() {
            self.translate()?;
        }
        self.inner.continuations.borrow_mut().push(Box::new(|app| then(app).into_result()));
        self.inner.go_on(app)
    }

    /// Handles each translation.
    pub fn on_translated<R: Outcome>(
        &self,
        handler: impl Fn(&mut A, &Translation) -> R + 'static,
    ) -> Self {
        self.inner
            .on_translated
            .borrow_mut()
            .push(Rc::new(move |app, read| handler(app, read).into_result()));
        self.clone()
    }

    /// Handles each stroke that the user adds or takes away.
    pub fn on_ink<R: Outcome>(&self, handler: impl Fn(&mut A, &Scribble) -> R + 'static) -> Self {
        self.inner
            .on_ink
            .borrow_mut()
            .push(Rc::new(move |app, ink| handler(app, ink).into_result()));
        self.clone()
    }

    /// Handles a scratch-out, or a touch of the eraser, that meets no ink.
    pub fn on_erased<R: Outcome>(&self, handler: impl Fn(&mut A, Rect) -> R + 'static) -> Self {
        self.inner
            .on_erased
            .borrow_mut()
            .push(Rc::new(move |app, area| handler(app, *area).into_result()));
        self.clone()
    }
}

fn tell<A, T>(listeners: &Listeners<A, T>, app: &mut A, news: &T) -> Result<()> {
    let listeners = listeners.borrow().clone();
    listeners.iter().try_for_each(|listener| listener(app, news))
}

impl<A: 'static> Inner<A> {
    /// Whether the compositor draws the ink, and wipes it at each pause.
    fn is_fleeting(&self) -> bool {
        !self.keeps_ink.get() && !self.waits.get()
    }

    fn offer_pen(&self) {
        let pen = self.is_enabled.get().then_some(Pen::new(THEME.ink, PEN_WIDTH));
        self.window
            .upgrade()
            .map(|window| if self.is_fleeting() { window.acetate(pen) } else { window.ink(pen) });
    }

    fn redraw(&self) {
        let mut drawing = DrawingContext::new();
        if !self.is_fleeting() {
            self.scribble.borrow().draw(&mut drawing);
        }
        self.window.upgrade().map(|window| window.clear().draw(&drawing.finish()));
    }

    fn take_stroke(self: &Rc<Self>, app: &mut A, mut stroke: Stroke) -> Result<()> {
        let point = |at: Point| quire_gestures::Point::new(at.x as f32, at.y as f32);
        let points: Vec<_> = stroke.samples.iter().map(|sample| point(sample.position())).collect();
        if let Some(area) = stroke
            .bounds()
            .filter(|_| self.is_editable.get() && Recognizer::new().is_scratch_out(&points))
        {
            let is_covered = |bounds: Rect| {
                (area.left..=area.right).contains(&bounds.centre().x)
                    && bounds.grown(12.0).touches(area)
            };
            return self.erase(app, area, |stroke| stroke.bounds().is_some_and(is_covered));
        }
        stroke.pen.color = THEME.ink;
        self.scribble.borrow_mut().add(stroke);
        let itself = Rc::downgrade(self);
        let pause = move |app: &mut A| itself.upgrade().map_or(Ok(()), |inner| inner.pause(app));
        self.session.link.backlog.pause.set(Some(Box::new(|app| with_app(app, pause))));
        self.ink_changed(app)
    }

    fn rub(&self, app: &mut A, at: Point) -> Result<()> {
        match self.is_editable.get() && self.is_enabled.get() {
            true => self.erase(app, Rect::spanning(at, at), |stroke| {
                stroke.is_swept_by(at, at, ERASER_RADIUS)
            }),
            false => Ok(()),
        }
    }

    fn erase(&self, app: &mut A, area: Rect, test: impl Fn(&Stroke) -> bool) -> Result<()> {
        let count = self.scribble.borrow_mut().delete_if(test);
        if count > 0 { self.ink_changed(app) } else { tell(&self.on_erased, app, &area) }
    }

    fn ink_changed(&self, app: &mut A) -> Result<()> {
        self.is_unread.set(true);
        self.redraw();
        let scribble = self.scribble.borrow().clone();
        tell(&self.on_ink, app, &scribble)
    }

    fn pause(self: &Rc<Self>, app: &mut A) -> Result<()> {
        let is_dot = |bounds: Rect| bounds.width().max(bounds.height()) <= DOT_SIZE;
        if !self.keeps_ink.get() && self.scribble.borrow().bounds().is_some_and(is_dot) {
            self.scribble.take();
            self.ink_changed(app)?;
            self.is_unread.set(false);
        }
        if self.is_unread.get() && !self.waits.get() { self.translate() } else { Ok(()) }
    }

    fn translate(self: &Rc<Self>) -> Result<()> {
        let (itself, generation) = (Rc::downgrade(self), self.generation.get());
        let mut translator = self.translator.borrow().clone();
        if let Guides::Boxed(boxes) = self.guides.get() {
            translator.boxes = Some(boxes);
        }
        let hold = self.session.link.backlog.hold(self.session.after(LONGEST_HOLD, |_| ()));
        let answered = move |app: &mut A, answer| {
            drop(hold);
            itself.upgrade().map_or(Ok(()), |inner| inner.hear(app, generation, answer))
        };
        self.session.translate(self.scribble.borrow().strokes(), &translator, answered)?;
        self.is_unread.set(false);
        self.unanswered.update(|count| count + 1);
        if !self.keeps_ink.get() {
            self.scribble.take();
            self.redraw();
        }
        Ok(())
    }

    fn hear(&self, app: &mut A, generation: u64, answer: Result<Translation>) -> Result<()> {
        self.unanswered.update(|count| count - 1);
        if answer.is_err() {
            self.is_unread.set(!self.scribble.borrow().is_empty());
            self.continuations.take();
        }
        if generation == self.generation.get() {
            tell(&self.on_translated, app, &answer?)?;
        }
        self.go_on(app)
    }

    fn go_on(&self, app: &mut A) -> Result<()> {
        let due = if self.unanswered.get() == 0 { self.continuations.take() } else { Vec::new() };
        due.into_iter().try_for_each(|then| then(app))
    }
}
