use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use super::action::{Handler, handler};
use super::face::Face;
use super::theme::THEME;
use super::{Action, Icon, Look};
use crate::window::{Input, Kind, WeakWindow};
use crate::{
    Align, Axis, Flow, Key, Origin, Outcome, Phase, Pointer, Result, Session, Timer, Window,
};

const FIRST_REPEAT: Duration = Duration::from_millis(600);
const NEXT_REPEAT: Duration = Duration::from_millis(100);

/// A window that acts when a press ends on it.
pub struct Button<A> {
    window: Window<A>,
    inner: Rc<Inner<A>>,
}

struct Inner<A> {
    session: Session<A>,
    face: Face<A>,
    handlers: RefCell<Vec<Handler<A>>>,
    /// Absent for a key of the keyboard, which is part of the typing.
    settles_for: RefCell<Option<WeakWindow<A>>>,
    repeats: Cell<bool>,
    has_repeated: Cell<bool>,
    repetition: Cell<Option<Timer>>,
}

impl<A> Clone for Button<A> {
    fn clone(&self) -> Self {
        Self { window: self.window.clone(), inner: self.inner.clone() }
    }
}

impl<A: 'static> Button<A> {
    /// A button that shows words.
    pub fn text(session: &Session<A>, text: &str) -> Self {
        let window = session.window("button").text(text).text_flow(Flow::Line, Align::Centre);
        let button =
            Self::around(session, &window.padding(12, 0).limit(Axis::X, THEME.target, u32::MAX));
        button.face().tint_text(&window);
        button
    }

    /// A button that shows an icon. `label` says what it does.
    pub fn icon(session: &Session<A>, icon: Icon, label: &str) -> Self {
        let window = session.window("button").label(label).origin(Origin::Centre);
        let button = Self::around(session, &window.width(THEME.target).help(label));
        button.face().tint_icon(&window, icon);
        button
    }

    /// A button that shows an icon with its name below it, or with `Axis::X` beside it.
    pub fn captioned(session: &Session<A>, icon: Icon, name: &str, axis: Axis) -> Self {
        let (picture, words) = (icon.window(session, THEME.ink), super::label(session, name));
        let window = session.window("button").label(name).add(&picture).add(&words);
        match axis {
            Axis::X => window.row(8).padding(10, 0),
            Axis::Y => {
                picture.height(26);
                words.font(&THEME.small).text_flow(Flow::Line, Align::Centre);
                window.column(1).padding(8, 5).limit(Axis::X, 64, 120)
            }
        };
        let button = Self::around(session, &window);
        button.face().tint_icon(&picture, icon);
        button.face().tint_text(&words);
        button
    }

    /// A button that performs an action, and follows whether that is enabled and checked.
    pub fn for_action(session: &Session<A>, action: &Action<A>) -> Self {
        let name = &action.name;
        let button = action
            .icon
            .map_or_else(|| Self::text(session, name), |icon| Self::icon(session, icon, name));
        button.performing(action)
    }

    /// Makes any window a button, and takes over its background.
    pub fn around(session: &Session<A>, window: &Window<A>) -> Self {
        window.limit(Axis::Y, THEME.target, u32::MAX).corners(THEME.radius).kind(Kind::Button);
        let (handlers, repeats, has_repeated, repetition) = Default::default();
        let (session, face) = (session.clone(), Face::new(window));
        let settles_for = RefCell::new(Some(window.downgrade()));
        let inner = Rc::new(Inner {
            session,
            face,
            handlers,
            settles_for,
            repeats,
            has_repeated,
            repetition,
        });
        let [pressed, typed, activated] = [(); 3].map(|()| inner.clone());
        window.on_pointer(
            Input::Pen | Input::Finger | Input::Hover | Input::Crossing,
            move |app, pointer| pressed.follow(app, pointer),
        );
        window.on_typing(move |app, key, _| match key {
            Key::RETURN | Key::SPACE => typed.press(app),
            _ => Ok(()),
        });
        window.on_activated(move |app| activated.press(app));
        Self { window: window.clone(), inner }
    }

    /// The button's window.
    pub fn window(&self) -> Window<A> {
        self.window.clone()
    }

    /// Says what the button does. Handlers run in the order they were given.
    pub fn on_press<R: Outcome>(&self, run: impl Fn(&mut A) -> R + 'static) -> Self {
        self.inner.handlers.borrow_mut().push(handler(run));
        self.clone()
    }

    /// Has the button perform an action, and follow whether that is enabled and checked.
    pub fn performing(&self, action: &Action<A>) -> Self {
        action.help.as_deref().inspect(|help| _ = self.window.help(help));
        let (followed, performed, inner) = (action.clone(), action.clone(), self.inner.clone());
        self.window.follow(move |app, _| {
            let (is_enabled, is_checked) = (followed.is_enabled(app), followed.is_checked(app));
            inner.face.change(|state| {
                (state.is_disabled, state.is_checked) = (!is_enabled, is_checked);
                state.is_selected = is_checked == Some(true) && state.look != Look::Row;
            });
        });
        self.on_press(move |app| performed.perform(app))
    }

    /// Gives the button a key, for as long as it is on screen.
    pub fn key(&self, key: Key) -> Self {
        let inner = self.inner.clone();
        self.window.on_key(key, move |app| inner.press(app));
        self.clone()
    }

    /// Has the button act again and again while it is held.
    pub fn repeating(&self) -> Self {
        self.inner.repeats.set(true);
        self.clone()
    }

    /// Says how much the button stands out.
    pub fn look(&self, look: Look) -> Self {
        self.face().change(|state| state.look = look);
        self.clone()
    }

    /// Shows the button as the current choice, or not.
    pub fn selected(&self, is_selected: bool) -> Self {
        self.face().change(|state| state.is_selected = is_selected);
        self.clone()
    }

    /// A button that is not enabled is grey, and does nothing.
    pub fn enabled(&self, is_enabled: bool) -> Self {
        self.face().change(|state| state.is_disabled = !is_enabled);
        self.clone()
    }

    /// Does what a tap would.
    pub fn press(&self, app: &mut A) -> Result<()> {
        self.inner.press(app)
    }

    pub(super) fn as_a_key(&self) -> &Self {
        self.inner.settles_for.take();
        self
    }

    pub(super) fn face(&self) -> &Face<A> {
        &self.inner.face
    }
}

impl<A: 'static> Inner<A> {
    fn press(&self, app: &mut A) -> Result<()> {
        if self.face.state.get().is_disabled {
            return Ok(());
        }
        let window = self.settles_for.borrow().as_ref().and_then(WeakWindow::upgrade);
        let settled = window.map_or(Ok(()), |window| self.session.stage.settle(app, Some(&window)));
        let handlers = self.handlers.borrow().clone();
        handlers.iter().try_for_each(|run| run(app)).and(settled)
    }

    fn follow(self: &Rc<Self>, app: &mut A, pointer: Pointer) -> Result<()> {
        self.face.change(|state| match pointer.phase {
            Phase::Enter | Phase::Leave => state.is_hovered = pointer.phase == Phase::Enter,
            Phase::Down => state.is_pressed = true,
            Phase::Up | Phase::DragOut => state.is_pressed = false,
            Phase::Cancel => (state.is_pressed, state.is_hovered) = (false, false),
            _ => {}
        });
        if !self.face.state.get().is_pressed {
            self.repetition.take();
        } else if pointer.phase == Phase::Down {
            self.has_repeated.set(false);
            self.repeat_after(FIRST_REPEAT);
        }
        let acts = pointer.phase == Phase::Up && pointer.is_inside && !self.has_repeated.get();
        if acts { self.press(app) } else { Ok(()) }
    }

    fn repeat_after(self: &Rc<Self>, delay: Duration) {
        let itself = Rc::downgrade(self);
        let again = move |app: &mut A| {
            let Some(inner) = itself.upgrade() else { return Ok(()) };
            inner.has_repeated.set(true);
            inner.repeat_after(NEXT_REPEAT);
            inner.press(app)
        };
        self.repetition.set(self.repeats.get().then(|| self.session.after(delay, again)));
    }
}
