use std::cell::Cell;
use std::rc::Rc;

use quire_imagepoint::Color;

use super::{Icon, Theme};
use crate::window::WeakWindow;
use crate::{Align, Axis, Flow, Key, Origin, Outcome, Phase, Session, Window};

/// A window that acts when a press ends on it. Clones are the same button.
pub struct Button<A> {
    window: Window<A>,
    face: Rc<Face<A>>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct State {
    is_hovered: bool,
    is_pressed: bool,
    is_selected: bool,
    is_disabled: bool,
}

struct Face<A> {
    window: WeakWindow<A>,
    theme: &'static Theme,
    icon: Option<Icon>,
    state: Cell<State>,
}

impl<A> Clone for Button<A> {
    fn clone(&self) -> Self {
        Self { window: self.window.clone(), face: self.face.clone() }
    }
}

impl<A: 'static> Button<A> {
    /// A button that shows words.
    pub fn text(session: &Session<A>, text: &str) -> Self {
        let window = session.window("button").text(text).font(&session.theme().body);
        Self::new(session, &window.text_flow(Flow::Line, Align::Centre).padding(12, 0), None)
    }

    /// A button that shows an icon. `label` says what it does.
    pub fn icon(session: &Session<A>, icon: Icon, label: &str) -> Self {
        let window = session.window("button").label(label).origin(Origin::Centre);
        Self::new(session, &window.width(session.theme().target), Some(icon))
    }

    /// Makes any window a button, and takes over its background.
    pub fn around(session: &Session<A>, window: &Window<A>) -> Self {
        Self::new(session, window, None)
    }

    fn new(session: &Session<A>, window: &Window<A>, icon: Option<Icon>) -> Self {
        let theme = session.theme();
        let face =
            Rc::new(Face { window: window.downgrade(), theme, icon, state: Cell::default() });
        face.paint_foreground(window);
        let button = Self {
            window: window.limit(Axis::Y, theme.target, u32::MAX).corners(theme.radius),
            face: face.clone(),
        };
        window.on_press(move |_, pointer| {
            face.change(|state| match pointer.phase {
                Phase::Enter | Phase::Leave => state.is_hovered = pointer.phase == Phase::Enter,
                Phase::Cancel => (state.is_pressed, state.is_hovered) = (false, false),
                phase => state.is_pressed = phase != Phase::Up,
            });
        });
        button
    }

    /// The button's window.
    pub fn window(&self) -> Window<A> {
        self.window.clone()
    }

    /// Says what the button does.
    pub fn on_press<R: Outcome>(&self, handler: impl Fn(&mut A) -> R + 'static) -> Self {
        let action = self.while_enabled(handler);
        self.window.on_press(move |app, pointer| match pointer.phase {
            Phase::Up if pointer.is_inside => action(app),
            _ => Ok(()),
        });
        self.clone()
    }

    /// Says what the button does, and gives it a key that does the same.
    pub fn on_press_or_key<R: Outcome>(
        &self,
        key: Key,
        handler: impl Fn(&mut A) -> R + Clone + 'static,
    ) -> Self {
        self.window.on_key(key, self.while_enabled(handler.clone()));
        self.on_press(handler)
    }

    /// Shows the button as the current choice, or not.
    pub fn selected(&self, is_selected: bool) -> Self {
        self.face.change(|state| state.is_selected = is_selected);
        self.clone()
    }

    /// A button that is not enabled is grey, and does nothing.
    pub fn enabled(&self, is_enabled: bool) -> Self {
        self.face.change(|state| state.is_disabled = !is_enabled);
        self.clone()
    }

    fn while_enabled<R: Outcome, F: Fn(&mut A) -> R>(
        &self,
        handler: F,
    ) -> impl Fn(&mut A) -> crate::Result<()> + use<A, R, F> {
        let face = self.face.clone();
        move |app| if face.state.get().is_disabled { Ok(()) } else { handler(app).into_result() }
    }
}

impl<A: 'static> Face<A> {
    fn change(&self, change: impl FnOnce(&mut State)) {
        let (mut state, colors) = (self.state.get(), (self.background(), self.foreground()));
        change(&mut state);
        self.state.set(state);
        let Some(window) = self.window.upgrade() else { return };
        if self.background() != colors.0 {
            window.background(self.background());
        }
        if self.foreground() != colors.1 {
            self.paint_foreground(&window);
        }
    }

    fn paint_foreground(&self, window: &Window<A>) {
        match self.icon {
            Some(icon) => window.draw(&icon.drawing(self.foreground())),
            None => window.text_color(self.foreground()),
        };
    }

    fn background(&self) -> Color {
        match self.state.get() {
            State { is_disabled: true, .. } => Color::CLEAR,
            State { is_pressed: true, .. } => self.theme.pressed,
            State { is_selected: true, .. } => self.theme.selected,
            State { is_hovered: true, .. } => self.theme.hovered,
            _ => Color::CLEAR,
        }
    }

    fn foreground(&self) -> Color {
        match self.state.get() {
            State { is_disabled: true, .. } => self.theme.disabled,
            State { is_selected: true, .. } => self.theme.accent,
            _ => self.theme.ink,
        }
    }
}
