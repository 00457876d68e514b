//! How a button looks in each of its states.

use std::cell::{Cell, RefCell};

use quire_imagepoint::Color;

use super::Icon;
use super::theme::THEME;
use crate::Window;
use crate::window::{Condition, Input, WeakWindow};

/// How much a button stands out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Look {
    /// It has no ground until it is touched, as in a bar.
    #[default]
    Quiet,
    /// It lies on a tint.
    Plain,
    /// It lies on the accent: the one thing most likely wanted.
    Primary,
    /// Like `Quiet`, but what is in it keeps its colours while it is selected.
    Row,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct State {
    pub look: Look,
    pub is_hovered: bool,
    pub is_pressed: bool,
    pub is_selected: bool,
    pub is_checked: Option<bool>,
    pub is_disabled: bool,
    /// Tab passes it by.
    pub is_skipped: bool,
}

type Painter<A> = Box<dyn Fn(&Window<A>, State)>;

pub(super) struct Face<A> {
    window: WeakWindow<A>,
    pub state: Cell<State>,
    /// The windows whose look depends on the state, besides the ground.
    parts: RefCell<Vec<(WeakWindow<A>, Painter<A>)>>,
}

impl State {
    pub fn ink(self) -> Color {
        match self.look {
            _ if self.is_disabled => THEME.disabled,
            Look::Primary if self.is_pressed => THEME.on_selected,
            Look::Primary => THEME.on_accent,
            Look::Quiet | Look::Plain if self.is_selected && !self.is_pressed => THEME.on_selected,
            _ => THEME.ink,
        }
    }

    fn ground(self) -> Color {
        match self.look {
            Look::Plain | Look::Primary if self.is_disabled => THEME.well,
            _ if self.is_disabled => Color::CLEAR,
            Look::Primary if self.is_pressed => THEME.selected,
            Look::Primary => THEME.accent,
            _ if self.is_pressed => THEME.pressed,
            Look::Row if self.is_selected => THEME.highlight,
            _ if self.is_selected => THEME.selected,
            Look::Plain => THEME.well,
            _ if self.is_hovered => THEME.hovered,
            _ => Color::CLEAR,
        }
    }

    /// All that the parts may depend on, so that a hovering pen redraws nothing.
    fn foreground(self) -> (Color, bool, Option<bool>) {
        (self.ink(), self.is_selected, self.is_checked)
    }
}

impl<A: 'static> Face<A> {
    pub fn new(window: &Window<A>) -> Self {
        window.input(Input::Focusable, true);
        Self { window: window.downgrade(), state: Cell::default(), parts: RefCell::default() }
    }

    pub fn add_part(&self, part: &Window<A>, paint: impl Fn(&Window<A>, State) + 'static) {
        paint(part, self.state.get());
        self.parts.borrow_mut().push((part.downgrade(), Box::new(paint)));
    }

    pub fn tint_text(&self, part: &Window<A>) {
        self.add_part(part, |part, state| _ = part.text_color(state.ink()));
    }

    pub fn tint_icon(&self, part: &Window<A>, icon: Icon) {
        self.add_part(part, move |part, state| _ = part.draw(&icon.drawing(state.ink())));
    }

    pub fn change(&self, change: impl FnOnce(&mut State)) {
        let (before, mut state) = (self.state.get(), self.state.get());
        change(&mut state);
        self.state.set(state);
        let Some(window) = self.window.upgrade().filter(|_| state != before) else { return };
        window
            .background(state.ground())
            .input(Input::Focusable, !state.is_disabled && !state.is_skipped);
        if state.look == Look::Plain {
            window.border(THEME.outline, 1.0);
        }
        window.condition(Condition::Unavailable, state.is_disabled);
        window.condition(Condition::Selected, state.is_selected);
        window.condition(Condition::Checkable, state.is_checked.is_some());
        window.condition(Condition::Checked, state.is_checked == Some(true));
        if state.foreground() != before.foreground() {
            for (part, paint) in self.parts.borrow().iter() {
                part.upgrade().inspect(|part| paint(part, state));
            }
        }
    }
}
