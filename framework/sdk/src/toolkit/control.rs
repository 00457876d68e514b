use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use crate::{Outcome, Result, Window};

type Listener<A, T> = Rc<dyn Fn(&mut A, T) -> Result<()>>;
type Show<T> = Box<dyn Fn(&T, bool)>;
pub(super) type Settler<A> = Rc<dyn Fn(&mut A) -> Result<bool>>;

/// A window in which the user sets a value: a toggle, a choice, a slider or a field.
pub struct Control<A, T> {
    window: Window<A>,
    core: Rc<Core<A, T>>,
}

struct Core<A, T> {
    value: RefCell<T>,
    is_dirty: Cell<bool>,
    is_enabled: Cell<bool>,
    show: Show<T>,
    listeners: RefCell<Vec<Listener<A, T>>>,
    settler: RefCell<Option<Settler<A>>>,
}

/// What the parts of a control hold, to tell it what the user has done.
pub struct Setter<A, T>(Weak<Core<A, T>>);

impl<A, T> Clone for Control<A, T> {
    fn clone(&self) -> Self {
        Self { window: self.window.clone(), core: self.core.clone() }
    }
}

impl<A, T> Clone for Setter<A, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<A: 'static, T: Clone + 'static> Control<A, T> {
    /// A kind of control of your own. `build` fills `window`, and returns what shows a value and
    /// whether the control is enabled. That must not hold `window` itself.
    pub fn new<S: Fn(&T, bool) + 'static>(
        window: &Window<A>,
        value: T,
        build: impl FnOnce(Setter<A, T>) -> S,
    ) -> Self {
        let core = Rc::new_cyclic(|core| Core {
            value: RefCell::new(value),
            is_dirty: Cell::new(false),
            is_enabled: Cell::new(true),
            show: Box::new(build(Setter(core.clone()))),
            listeners: RefCell::default(),
            settler: RefCell::default(),
        });
        core.show();
        Self { window: window.hold(core.clone()), core }
    }

    /// The control's window.
    pub fn window(&self) -> Window<A> {
        self.window.clone()
    }

    /// Its value.
    pub fn value(&self) -> T {
        self.core.value.borrow().clone()
    }

    /// Sets the value, and tells nobody.
    pub fn set_value(&self, value: impl Into<T>) -> Self {
        self.core.value.replace(value.into());
        self.core.show();
        self.clone()
    }

    /// Sets the value as the user would: the control becomes dirty, and its handlers run.
    pub fn choose(&self, app: &mut A, value: T) -> Result<()> {
        self.setter().choose(app, value)
    }

    /// Handles each value that the user gives, even one that it already had.
    pub fn on_change<R: Outcome>(&self, handler: impl Fn(&mut A, T) -> R + 'static) -> Self {
        let listener = move |app: &mut A, value| handler(app, value).into_result();
        self.core.listeners.borrow_mut().push(Rc::new(listener));
        self.clone()
    }

    /// Keeps the value at what `source` gives, whatever changes that: an undo, say.
    pub fn showing(&self, source: impl Fn(&A) -> T + 'static) -> Self
    where
        T: PartialEq,
    {
        let core = self.core.clone();
        self.window.follow(move |app, _| {
            let value = source(app);
            if core.value.replace(value.clone()) != value {
                core.show();
            }
        });
        self.clone()
    }

    /// A control that is not enabled is grey, and ignores the user.
    pub fn enabled(&self, is_enabled: bool) -> Self {
        if self.core.is_enabled.replace(is_enabled) != is_enabled {
            self.core.show();
        }
        self.clone()
    }

    /// Whether it takes the user's input.
    pub fn is_enabled(&self) -> bool {
        self.core.is_enabled.get()
    }

    /// Whether the user has given it a value since it was last marked clean.
    pub fn is_dirty(&self) -> bool {
        self.core.is_dirty.get()
    }

    /// Marks it dirty or clean.
    pub fn set_dirty(&self, is_dirty: bool) -> Self {
        self.core.is_dirty.set(is_dirty);
        self.clone()
    }

    /// Has a field take what is being typed in it. Returns whether the control's contents are valid.
    pub fn settle(&self, app: &mut A) -> Result<bool> {
        let settler = self.core.settler.borrow().clone();
        settler.map_or(Ok(true), |settle| settle(app))
    }

    pub(super) fn set_settler(&self, settle: impl Fn(&mut A) -> Result<bool> + 'static) {
        self.core.settler.replace(Some(Rc::new(settle)));
    }

    pub(super) fn setter(&self) -> Setter<A, T> {
        Setter(Rc::downgrade(&self.core))
    }
}

impl<A, T: Clone> Setter<A, T> {
    /// The control's value, if it still exists.
    pub fn value(&self) -> Option<T> {
        Some(self.0.upgrade()?.value.borrow().clone())
    }

    /// Gives the control a value from the user, unless it is not enabled.
    pub fn choose(&self, app: &mut A, value: T) -> Result<()> {
        let Some(core) = self.0.upgrade().filter(|core| core.is_enabled.get()) else {
            return Ok(());
        };
        core.value.replace(value.clone());
        core.is_dirty.set(true);
        core.show();
        let listeners = core.listeners.borrow().clone();
        listeners.iter().try_for_each(|listener| listener(app, value.clone()))
    }

    /// The same, with a value made from the present one.
    pub fn change(&self, app: &mut A, change: impl FnOnce(T) -> T) -> Result<()> {
        self.value().map_or(Ok(()), |value| self.choose(app, change(value)))
    }
}

impl<A, T> Core<A, T> {
    fn show(&self) {
        (self.show)(&self.value.borrow(), self.is_enabled.get());
    }
}
