use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::time::Duration;

use super::action::{Handler, handler};
use super::bars::{command_button, empty_command_bar};
use super::theme::THEME;
use super::{Button, Look};
use crate::window::{Input, Kind, WeakWindow};
use crate::{Align, Axis, Gesture, Key, Outcome, Result, Session, Timer, Window};

/// A card in the middle of the app that holds up the rest of it until it is answered. Other
/// documents and the notebook go on working.
///
/// One with no buttons is dismissed by a tap, unless it is [kept](Self::kept).
pub struct Note<A> {
    layer: Window<A>,
    card: Window<A>,
    contents: Window<A>,
    commands: Window<A>,
    inner: Rc<Inner<A>>,
}

struct Inner<A> {
    session: Session<A>,
    layer: WeakWindow<A>,
    is_kept: Cell<bool>,
    can_cancel: Cell<bool>,
    on_dismissed: RefCell<Option<Handler<A>>>,
    timeout: Cell<Option<Timer>>,
}

impl<A: 'static> Note<A> {
    /// A note with a title, and `text` unless that is empty. It is not shown yet.
    pub fn new(session: &Session<A>, title: &str, text: &str) -> Self {
        let contents = session
            .window("note-body")
            .column(12)
            .add(&super::paragraph(session, text).visible(!text.is_empty()));
        let heading = super::heading(session, title).text_flow(crate::Flow::Wrapped, Align::Min);
        let commands = empty_command_bar(session).visible(false).padding_each(0, 0, 0, 6);
        let card = session
            .window("note")
            .label(title)
            .kind(Kind::Dialog)
            .raised()
            .column(12)
            .padding(22, 20);
        card.limit(Axis::X, 340, 460).align(Align::Centre, Align::Centre).add(&heading);
        card.add(&session.window("scroll-window").scrolling(&[Axis::Y]).weight(1).add(&contents))
            .add(&commands);
        let layer = session.window("note-layer").background(THEME.scrim).padding(12, 12).add(&card);
        // No contact goes on to a host.
        layer.input(Input::Pen | Input::Finger | Input::NoInk, true);

        let (is_kept, can_cancel, on_dismissed, timeout) = Default::default();
        let inner = Rc::new(Inner {
            session: session.clone(),
            layer: layer.downgrade(),
            is_kept,
            can_cancel,
            on_dismissed,
            timeout,
        });
        let (tapped, escaped) = (inner.clone(), inner.clone());
        layer.on_gesture(Gesture::Tap, move |app, _| tapped.let_go(app));
        layer.on_key(Key::ESCAPE, move |app| {
            if escaped.can_cancel.get() { escaped.give_up(app) } else { escaped.let_go(app) }
        });
        Self { layer, card, contents, commands, inner }
    }

    /// With any window beneath the text.
    pub fn with(self, window: &Window<A>) -> Self {
        self.contents.add(window);
        self
    }

    /// With a button that only dismisses it, as Escape does too.
    pub fn cancel(self, text: &str) -> Self {
        let inner = Rc::downgrade(&self.inner);
        self.inner.can_cancel.set(true);
        self.add_button(text, Look::Plain)
            .on_press(move |app| inner.upgrade().map_or(Ok(()), |inner| inner.give_up(app)));
        self
    }

    /// With a button that dismisses it and then runs `then`.
    pub fn button<R: Outcome>(self, text: &str, then: impl Fn(&mut A) -> R + 'static) -> Self {
        self.add_button(text, Look::Plain).on_press(self.dismisser()).on_press(then);
        self
    }

    /// With the button that stands out, and that Return presses.
    pub fn accept<R: Outcome>(self, text: &str, then: impl Fn(&mut A) -> R + 'static) -> Self {
        self.add_button(text, Look::Primary)
            .key(Key::RETURN)
            .on_press(self.dismisser())
            .on_press(then);
        self
    }

    /// With a button that stands out, and dismisses the note only if `then` returns `true`.
    pub fn accept_if(self, text: &str, then: impl Fn(&mut A) -> Result<bool> + 'static) -> Self {
        let dismiss = self.dismisser();
        self.add_button(text, Look::Primary)
            .key(Key::RETURN)
            .on_press(move |app| then(app).map(|is_done| _ = is_done.then(|| dismiss(app))));
        self
    }

    /// Only its buttons and [`dismiss`](Self::dismiss) end it, as suits a note of progress.
    pub fn kept(self) -> Self {
        self.inner.is_kept.set(true);
        self
    }

    /// It dismisses itself after this long.
    pub fn timeout(self, delay: Duration) -> Self {
        let inner = Rc::downgrade(&self.inner);
        let expire = move |app: &mut A| inner.upgrade().map_or(Ok(()), |inner| inner.give_up(app));
        self.inner.timeout.set(Some(self.inner.session.after(delay, expire)));
        self
    }

    /// Runs `then` if it is cancelled, tapped away or timed out.
    pub fn on_dismissed<R: Outcome>(self, then: impl Fn(&mut A) -> R + 'static) -> Self {
        self.inner.on_dismissed.replace(Some(handler(then)));
        self
    }

    /// Shows it. It stays, whether or not the value returned is kept.
    pub fn show(self) -> Self {
        self.inner.session.stage.add_note(&self.layer);
        let is_field = |window: &Window<A>| window.has_input(Input::Entry);
        let first = self.contents.descendants().find(is_field).or(self.commands.children().pop());
        first.unwrap_or(self.card.clone()).become_target();
        self
    }

    /// Takes it away, and tells nobody.
    pub fn dismiss(&self) {
        self.inner.dismiss();
    }

    fn add_button(&self, text: &str, look: Look) -> Button<A> {
        let button = command_button(&self.inner.session, text, look);
        self.inner.is_kept.set(true);
        self.commands.visible(true).add(&button.window());
        button
    }

    fn dismisser(&self) -> impl Fn(&mut A) + use<A> {
        let inner: Weak<_> = Rc::downgrade(&self.inner);
        move |_| _ = inner.upgrade().inspect(|inner| inner.dismiss())
    }
}

impl<A: 'static> Inner<A> {
    fn dismiss(&self) {
        self.timeout.take();
        self.layer.upgrade().inspect(|layer| self.session.stage.remove_note(layer));
    }

    fn give_up(&self, app: &mut A) -> Result<()> {
        self.dismiss();
        self.on_dismissed.take().map_or(Ok(()), |then| then(app))
    }

    fn let_go(&self, app: &mut A) -> Result<()> {
        if self.is_kept.get() { Ok(()) } else { self.give_up(app) }
    }
}
