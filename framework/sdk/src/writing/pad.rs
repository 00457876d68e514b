use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::{Rc, Weak};

use super::mending::{self, Reading};
use super::{Guides, ScratchPaper, Scribble, Translation, Translator, Word, boxes};
use crate::toolkit::{Button, Look, THEME, command_button, label};
use crate::window::{Input, Kind, Placement, WeakWindow};
use crate::{Axis, Key, Outcome, Phase, Result, Session, Window};

type Handler<A> = RefCell<Option<Rc<dyn Fn(&mut A, &str) -> Result<()>>>>;

/// A place to write some text, see how it is read, mend that with a tap, and accept it.
///
/// With ruled guides what is written follows the pad's text. In boxes it replaces a character at a
/// time. A blank pad reads nothing, and is for a signature: ask its [`paper`](Self::paper) for the ink.
pub struct Pad<A> {
    window: Window<A>,
    inner: Rc<Inner<A>>,
}

struct Inner<A> {
    session: Session<A>,
    window: WeakWindow<A>,
    guides: Guides,
    paper: ScratchPaper<A>,
    preview: Window<A>,
    candidates: Window<A>,
    cancel: Button<A>,
    accept: Button<A>,
    text: RefCell<String>,
    reading: RefCell<Reading>,
    /// What was last read in each box.
    boxed: RefCell<HashMap<usize, Word>>,
    marked: Cell<Option<usize>>,
    is_touched: Cell<bool>,
    is_popup: Cell<bool>,
    accepts_on_pause: Cell<bool>,
    on_accept: Handler<A>,
    on_cancel: Handler<A>,
}

impl<A> Clone for Pad<A> {
    fn clone(&self) -> Self {
        Self { window: self.window.clone(), inner: self.inner.clone() }
    }
}

impl<A: 'static> Pad<A> {
    /// An empty pad.
    pub fn new(session: &Session<A>, guides: Guides) -> Self {
        let paper = ScratchPaper::new(session, "Writing area", guides);
        match guides {
            Guides::Blank => {
                _ = paper.waiting(true).editable(false).window().limit(Axis::Y, 110, u32::MAX)
            }
            Guides::Boxed(_) => _ = paper.keeping_ink(false),
            Guides::Ruled { .. } => {}
        }
        let (candidates, strip) = mending::strip(session);
        let preview = label(session, "").shrink_wrap(&[Axis::Y]).height(24);
        let [clear, cancel, accept] =
            [("Clear", Look::Plain), ("Cancel", Look::Plain), ("OK", Look::Primary)]
                .map(|(name, look)| command_button(session, name, look));
        let foot = session.window("pad-foot").row(8).add(&strip.weight(1));
        foot.add(&clear.window()).add(&cancel.window().visible(false)).add(&accept.window());
        let window =
            session.window("pad").label("Pad").kind(Kind::Group).raised().column(4).padding(14, 12);
        window.limit(Axis::X, 320, u32::MAX).input(Input::NoInk | Input::Pen | Input::Finger, true);
        window.add(&preview).add(&paper.window().weight(1)).add(&foot);

        let (
            text,
            reading,
            boxed,
            marked,
            is_touched,
            is_popup,
            accepts_on_pause,
            on_accept,
            on_cancel,
        ) = Default::default();
        let inner = Rc::new(Inner {
            session: session.clone(),
            window: window.downgrade(),
            guides,
            paper,
            preview,
            candidates,
            cancel,
            accept,
            text,
            reading,
            boxed,
            marked,
            is_touched,
            is_popup,
            accepts_on_pause,
            on_accept,
            on_cancel,
        });
        clear.on_press(calling(&inner, |inner, _| {
            inner.reset(true);
            Ok(())
        }));
        inner.cancel.on_press(calling(&inner, Inner::give_up));
        inner.accept.on_press(calling(&inner, Inner::accept));
        inner.listen();
        inner.show();
        Self { window: window.hold(inner.clone()), inner }
    }

    /// The window to put in a parent, for a pad that does not pop up.
    pub fn window(&self) -> Window<A> {
        self.window.clone()
    }

    /// Where its ink is.
    pub fn paper(&self) -> ScratchPaper<A> {
        self.inner.paper.clone()
    }

    /// Gives it rules to read by.
    pub fn translator(&self, translator: Translator) -> Self {
        self.inner.paper.translator(translator);
        self.clone()
    }

    /// Gives it a text to start from, in place of all that it held.
    pub fn text(&self, text: &str) -> Self {
        self.inner.reset(false);
        self.inner.text.replace(text.to_owned());
        self.inner.show();
        self.clone()
    }

    /// Its text, with what has been read so far.
    pub fn current_text(&self) -> String {
        self.inner.current_text()
    }

    /// Gives its OK button another name.
    pub fn accept_label(&self, name: &str) -> Self {
        self.inner.accept.window().text(name);
        self.clone()
    }

    /// Has it accept what is written at each pause, without waiting for its button.
    pub fn accepting_on_pause(&self) -> Self {
        self.inner.accepts_on_pause.set(true);
        self.clone()
    }

    /// Handles the text that the user accepts. The pad is then empty, unless it is blank.
    pub fn on_accept<R: Outcome>(&self, handler: impl Fn(&mut A, &str) -> R + 'static) -> Self {
        self.inner
            .on_accept
            .replace(Some(Rc::new(move |app, text| handler(app, text).into_result())));
        self.clone()
    }

    /// Gives it a Cancel button, and handles that.
    pub fn on_cancel<R: Outcome>(&self, handler: impl Fn(&mut A) -> R + 'static) -> Self {
        self.inner.cancel.window().visible(true);
        self.inner.on_cancel.replace(Some(Rc::new(move |app, _| handler(app).into_result())));
        self.clone()
    }

    /// Does what its OK button does.
    pub fn accept(&self, app: &mut A) -> Result<()> {
        self.inner.accept(app)
    }

    /// Shows it in front of all, until it is accepted or cancelled. A press elsewhere accepts
    /// whatever has been written, so that a stray stroke loses nothing.
    pub fn pop_up(&self, anchor: &Window<A>, placement: Placement) {
        if !self.inner.is_popup.replace(true) {
            let leave = |inner: &Rc<Inner<A>>, app: &mut A| {
                if inner.is_touched.get() { inner.accept(app) } else { inner.give_up(app) }
            };
            self.inner.cancel.key(Key::ESCAPE).window().visible(true);
            self.inner.accept.key(Key::RETURN);
            self.window.on_dismissed(calling(&self.inner, leave));
        }
        let width = self.inner.session.environment().size.0.saturating_sub(24).min(600);
        self.window.limit(Axis::X, width, u32::MAX).pop_up(anchor, placement);
    }
}

fn calling<A: 'static>(
    inner: &Rc<Inner<A>>,
    method: fn(&Rc<Inner<A>>, &mut A) -> Result<()>,
) -> impl Fn(&mut A) -> Result<()> + use<A> {
    let inner = Rc::downgrade(inner);
    move |app| inner.upgrade().map_or(Ok(()), |inner| method(&inner, app))
}

impl<A: 'static> Inner<A> {
    fn listen(self: &Rc<Self>) {
        let [read, inked, erased, tapped]: [Weak<_>; 4] = [(); 4].map(|()| Rc::downgrade(self));
        self.paper.on_translated(move |app, translation| {
            read.upgrade().map_or(Ok(()), |inner| inner.take(app, translation))
        });
        self.paper.on_ink(move |_, _| _ = inked.upgrade().map(|inner| inner.is_touched.set(true)));
        let Guides::Boxed(table) = self.guides else { return };
        self.paper.on_erased(move |_, area| {
            let Some(inner) = erased.upgrade() else { return };
            inner.text.replace_with(|text| boxes::erased(text, table, area));
            inner.boxed.take();
            inner.is_touched.set(true);
            inner.mark(None);
        });
        self.paper.window().on_pointer(Input::Tap, move |_, pointer| {
            let index = table.index_at(pointer.position.x as f32, pointer.position.y as f32);
            tapped
                .upgrade()
                .filter(|_| matches!(pointer.phase, Phase::Tap(_)))
                .inspect(|inner| inner.mark(Some(index)));
        });
    }

    fn take(self: &Rc<Self>, app: &mut A, translation: &Translation) -> Result<()> {
        if let Guides::Boxed(_) = self.guides {
            for word in &translation.words {
                self.text.replace_with(|text| boxes::overwritten(text, word.place, word.text()));
                self.boxed.borrow_mut().insert(word.place, word.clone());
            }
            let doubt = |word: &&Word| {
                word.candidates.first().map_or(0, |best| (best.confidence * 1000.0) as u32)
            };
            self.mark(translation.words.iter().min_by_key(doubt).map(|word| word.place));
        } else {
            self.reading.borrow_mut().update(translation);
            self.offer();
        }
        if self.accepts_on_pause.get() { self.finish(app) } else { Ok(()) }
    }

    /// Offers the candidates of one box.
    fn mark(self: &Rc<Self>, index: Option<usize>) {
        let mut alone = Translation::default();
        alone.words.extend(index.and_then(|index| self.boxed.borrow().get(&index).cloned()));
        self.marked.set(index);
        self.reading.take().teach(&self.session).ok();
        self.reading.borrow_mut().update(&alone);
        self.offer();
    }

    fn offer(self: &Rc<Self>) {
        let itself = Rc::downgrade(self);
        let pick = move |_: &mut A, word, candidate| {
            Ok(_ = itself.upgrade().inspect(|inner| inner.pick(word, candidate)))
        };
        self.reading.borrow().offer(&self.session, &self.candidates, pick);
        self.show();
    }

    fn pick(&self, word: usize, candidate: usize) {
        let picked = self.reading.borrow_mut().choose(word, candidate);
        if let (Guides::Boxed(_), Some((index, character))) = (self.guides, picked) {
            self.text.replace_with(|text| boxes::overwritten(text, index, &character));
            if let Some(word) = self.boxed.borrow_mut().get_mut(&index) {
                word.candidates.sort_by_key(|other| other.text != character)
            }
        }
        self.show();
    }

    fn current_text(&self) -> String {
        let (text, reading) = (self.text.borrow(), self.reading.borrow());
        match self.guides {
            Guides::Boxed(_) => text.trim_end().to_owned(),
            _ if reading.is_empty() => text.clone(),
            _ => format!("{} {}", text.trim_end(), reading.text()).trim_start().to_owned(),
        }
    }

    fn show(&self) {
        let (shown, color) = match (self.guides, self.current_text()) {
            (Guides::Boxed(_), text) => {
                boxes::show(&self.paper.window(), &text, self.marked.get());
                ("Write in the boxes, or over them".to_owned(), THEME.faint)
            }
            (Guides::Blank, _) => ("Sign here".to_owned(), THEME.faint),
            (_, text) if text.is_empty() => ("Write here".to_owned(), THEME.faint),
            (_, text) => (text, THEME.ink),
        };
        self.preview.text(&shown).text_color(color);
    }

    fn reset(&self, is_by_user: bool) {
        self.paper.replace_scribble(Scribble::default());
        _ = (self.text.take(), self.reading.take(), self.boxed.take(), self.marked.take());
        self.is_touched.set(is_by_user);
        self.candidates.remove_children();
        self.show();
    }

    fn accept(self: &Rc<Self>, app: &mut A) -> Result<()> {
        // A pop-up that has been dismissed must last until the answer comes.
        let itself = self.clone();
        if self.guides == Guides::Blank {
            self.finish(app)
        } else {
            self.paper.when_read(app, move |app| itself.finish(app))
        }
    }

    fn finish(&self, app: &mut A) -> Result<()> {
        let text = self.current_text();
        self.reading.borrow().teach(&self.session)?;
        if self.guides != Guides::Blank {
            self.reset(false);
        }
        self.leave(app, &self.on_accept, &text)
    }

    fn give_up(self: &Rc<Self>, app: &mut A) -> Result<()> {
        self.reset(false);
        self.leave(app, &self.on_cancel, "")
    }

    fn leave(&self, app: &mut A, handler: &Handler<A>, text: &str) -> Result<()> {
        self.window.upgrade().filter(|_| self.is_popup.get()).inspect(|window| window.extract());
        let handler = handler.borrow().clone();
        handler.map_or(Ok(()), |handler| handler(app, text))
    }
}
