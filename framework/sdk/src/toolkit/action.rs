use std::rc::Rc;

use quire_imagepoint::Color;

use super::Icon;
use crate::{Gesture, Key, Outcome, Result, Window};

pub(crate) type Handler<A> = Rc<dyn Fn(&mut A) -> Result<()>>;
pub(crate) type Test<A> = Rc<dyn Fn(&A) -> bool>;

pub(crate) fn handler<A, R: Outcome>(run: impl Fn(&mut A) -> R + 'static) -> Handler<A> {
    Rc::new(move |app| run(app).into_result())
}

/// Something that the user can ask for. One action feeds its menu item, its button, its keys and
/// its gestures, and they all follow whether it is enabled and checked.
pub struct Action<A> {
    pub(super) name: String,
    pub(super) icon: Option<Icon>,
    pub(super) swatch: Option<Color>,
    pub(super) help: Option<String>,
    pub(super) keys: Vec<Key>,
    gestures: Vec<Gesture>,
    is_enabled: Option<Test<A>>,
    is_checked: Option<Test<A>>,
    run: Handler<A>,
}

impl<A> Clone for Action<A> {
    fn clone(&self) -> Self {
        Self {
            name: self.name.clone(),
            icon: self.icon,
            swatch: self.swatch,
            help: self.help.clone(),
            keys: self.keys.clone(),
            gestures: self.gestures.clone(),
            is_enabled: self.is_enabled.clone(),
            is_checked: self.is_checked.clone(),
            run: self.run.clone(),
        }
    }
}

impl<A: 'static> Action<A> {
    /// An action that is always enabled.
    pub fn new<R: Outcome>(name: &str, run: impl Fn(&mut A) -> R + 'static) -> Self {
        let (icon, swatch, help, keys, gestures, is_enabled, is_checked) = Default::default();
        Self {
            name: name.to_owned(),
            icon,
            swatch,
            help,
            keys,
            gestures,
            is_enabled,
            is_checked,
            run: handler(run),
        }
    }

    /// With an icon, which its button shows in place of the name.
    pub fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }

    /// With a dot of this colour in its menu item.
    pub fn swatch(self, color: Color) -> Self {
        Self { swatch: Some(color), ..self }
    }

    /// With a line of Quick Help.
    pub fn help(self, help: &str) -> Self {
        Self { help: Some(help.to_owned()), ..self }
    }

    /// With one more key. Menus show the first.
    pub fn key(mut self, key: Key) -> Self {
        self.keys.push(key);
        self
    }

    /// With one more gesture.
    pub fn gesture(mut self, gesture: Gesture) -> Self {
        self.gestures.push(gesture);
        self
    }

    /// Grey, and without effect, unless `test` holds.
    pub fn enabled_when(self, test: impl Fn(&A) -> bool + 'static) -> Self {
        Self { is_enabled: Some(Rc::new(test)), ..self }
    }

    /// Shown as on while `test` holds.
    pub fn checked_when(self, test: impl Fn(&A) -> bool + 'static) -> Self {
        Self { is_checked: Some(Rc::new(test)), ..self }
    }

    /// What it is called.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it would do anything now.
    pub fn is_enabled(&self, app: &A) -> bool {
        self.is_enabled.as_ref().is_none_or(|test| test(app))
    }

    /// Whether it is on, if it is of the kind that can be.
    pub fn is_checked(&self, app: &A) -> Option<bool> {
        self.is_checked.as_ref().map(|test| test(app))
    }

    /// Does it, if it is enabled.
    pub fn perform(&self, app: &mut A) -> Result<()> {
        if self.is_enabled(app) { (self.run)(app) } else { Ok(()) }
    }
}

impl<A: 'static> Window<A> {
    /// Gives the window an action's keys and gestures. A gesture whose action is not enabled goes
    /// on to the ancestors, except that for undo: one too many must not undo in a host.
    pub fn bind(&self, action: &Action<A>) -> Self {
        for &key in &action.keys {
            let action = action.clone();
            self.on_key(key, move |app| action.perform(app));
        }
        for &gesture in &action.gestures {
            let action = action.clone();
            self.on_gesture(gesture, move |app, drawn| {
                if !action.is_enabled(app) && gesture != Gesture::CircleCrossOut {
                    drawn.decline();
                }
                action.perform(app)
            });
        }
        self.clone()
    }
}
