use std::cell::RefCell;
use std::rc::Rc;

use super::Control;
use super::action::{Handler, Test};
use super::control::Settler;
use super::theme::THEME;
use crate::window::Unit;
use crate::{Align, Flow, Outcome, Result, Session, Window};

type Builder<A> = Rc<dyn Fn(&A, &Rows<A>)>;

/// One page of an [`OptionSheet`](super::OptionSheet). Its rows are made when the user turns to it.
pub struct Card<A> {
    pub(super) name: String,
    build: Builder<A>,
    pub(super) applies: Option<Test<A>>,
}

impl<A> Clone for Card<A> {
    fn clone(&self) -> Self {
        Self { name: self.name.clone(), build: self.build.clone(), applies: self.applies.clone() }
    }
}

impl<A: 'static> Card<A> {
    /// `build` adds the rows, with the values that they now have.
    pub fn new(name: &str, build: impl Fn(&A, &Rows<A>) + 'static) -> Self {
        Self { name: name.to_owned(), build: Rc::new(build), applies: None }
    }

    /// Apply is grey unless `test` holds: unless something suitable is selected, say.
    pub fn applies_when(self, test: impl Fn(&A) -> bool + 'static) -> Self {
        Self { applies: Some(Rc::new(test)), ..self }
    }

    /// What it is called.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn build(&self, session: &Session<A>, app: &A) -> Rows<A> {
        let window = session.window("option-card").label(&self.name).column(8).padding(18, 14);
        let rows = Rows { session: session.clone(), window, settings: RefCell::default() };
        (self.build)(app, &rows);
        rows
    }
}

/// The rows of a [`Card`].
pub struct Rows<A> {
    session: Session<A>,
    pub(super) window: Window<A>,
    settings: RefCell<Vec<Setting<A>>>,
}

struct Setting<A> {
    settle: Settler<A>,
    apply_if_dirty: Handler<A>,
    make_dirty: Box<dyn Fn()>,
}

impl<A: 'static> Rows<A> {
    /// The session, to make controls with.
    pub fn session(&self) -> &Session<A> {
        &self.session
    }

    /// Adds a control after a name. Apply runs `apply` only if the user has touched the control, so
    /// a mixed selection keeps what was left alone.
    pub fn setting<T: Clone + 'static, R: Outcome>(
        &self,
        name: &str,
        control: &Control<A, T>,
        apply: impl Fn(&mut A, T) -> R + 'static,
    ) -> &Self {
        let [settled, applied, dirtied] = [(); 3].map(|()| control.clone());
        self.settings.borrow_mut().push(Setting {
            settle: Rc::new(move |app| settled.settle(app)),
            apply_if_dirty: Rc::new(move |app| match applied.is_dirty() {
                true => apply(app, applied.set_dirty(false).value()).into_result(),
                false => Ok(()),
            }),
            make_dirty: Box::new(move || _ = dirtied.set_dirty(true)),
        });
        self.row(name, &control.window())
    }

    /// Adds any window after a name.
    pub fn row(&self, name: &str, window: &Window<A>) -> &Self {
        let words = super::label(&self.session, name)
            .font(&THEME.strong)
            .text_flow(Flow::Wrapped, Align::Min);
        // Eight ems wide, and level with the first line of a control.
        words
            .unit(Unit::Layout)
            .width(64)
            .limit(crate::Axis::Y, 21, u32::MAX)
            .align(Align::Fill, Align::Max);
        self.window.add(
            &self
                .session
                .window("option")
                .row(12)
                .add(&words)
                .add(&self.session.window("value").weight(1).add(window)),
        );
        self
    }

    /// Adds any window across the whole card.
    pub fn add(&self, window: &Window<A>) -> &Self {
        self.window.add(window);
        self
    }

    pub(super) fn has_settings(&self) -> bool {
        !self.settings.borrow().is_empty()
    }

    pub(super) fn make_dirty(&self) {
        self.settings.borrow().iter().for_each(|setting| (setting.make_dirty)());
    }

    /// Applies nothing unless every field is valid, and returns whether they were.
    pub(super) fn apply(&self, app: &mut A) -> Result<bool> {
        let settings = self.settings.borrow();
        let verdicts: Vec<_> =
            settings.iter().map(|setting| (setting.settle)(app)).collect::<Result<_>>()?;
        let is_valid = !verdicts.contains(&false);
        settings
            .iter()
            .filter(|_| is_valid)
            .try_for_each(|setting| (setting.apply_if_dirty)(app))?;
        Ok(is_valid)
    }
}
