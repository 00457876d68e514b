use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::{Button, Control, Field, Look, Template, Value};
use crate::window::{Input, Tracks};
use crate::{Align, Error, Outcome, Result, Session, Window};

type Report<A> = Rc<dyn Fn(&mut A, Option<Value>) -> Result<()>>;
type Client<A> = Rc<dyn Fn(&mut A, &str, Option<Value>) -> Result<()>>;
type Maker<A> = Box<dyn Fn(&Session<A>, &Template) -> Part<A>>;

/// What one [`Template`] becomes. Its children are added to its window.
pub struct Part<A> {
    window: Window<A>,
    control: Option<Box<dyn AnyControl<A>>>,
}

trait AnyControl<A> {
    fn get(&self) -> Option<Value>;
    /// Returns whether the value is of the right type.
    fn set(&self, value: Value) -> bool;
    fn enable(&self, is_enabled: bool);
    fn is_touched(&self) -> bool;
    fn report_to(&self, report: Report<A>);
}

impl<A: 'static, T: Clone + Into<Value> + TryFrom<Value> + 'static> AnyControl<A>
    for Control<A, T>
{
    fn get(&self) -> Option<Value> {
        Some(self.value().into())
    }

    fn set(&self, value: Value) -> bool {
        T::try_from(value).map(|value| self.set_value(value)).is_ok()
    }

    fn enable(&self, is_enabled: bool) {
        self.enabled(is_enabled);
    }

    fn is_touched(&self) -> bool {
        self.is_dirty()
    }

    fn report_to(&self, report: Report<A>) {
        self.on_change(move |app, value| report(app, Some(value.into())));
    }
}

impl<A: 'static> AnyControl<A> for Button<A> {
    fn get(&self) -> Option<Value> {
        None
    }

    fn set(&self, _: Value) -> bool {
        false
    }

    fn enable(&self, is_enabled: bool) {
        self.enabled(is_enabled);
    }

    fn is_touched(&self) -> bool {
        false
    }

    fn report_to(&self, report: Report<A>) {
        self.on_press(move |app| report(app, None));
    }
}

impl<A> From<Window<A>> for Part<A> {
    fn from(window: Window<A>) -> Self {
        Self { window, control: None }
    }
}

impl<A: 'static> From<Button<A>> for Part<A> {
    fn from(button: Button<A>) -> Self {
        Self { window: button.window(), control: Some(Box::new(button)) }
    }
}

impl<A: 'static, T: Clone + Into<Value> + TryFrom<Value> + 'static> From<Control<A, T>>
    for Part<A>
{
    fn from(control: Control<A, T>) -> Self {
        Self { window: control.window(), control: Some(Box::new(control)) }
    }
}

/// An app's own kinds of template. They come before the standard ones of the same name.
pub struct Kinds<A>(HashMap<String, Maker<A>>);

impl<A> Default for Kinds<A> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<A: 'static> Kinds<A> {
    /// With one more kind.
    pub fn with<P: Into<Part<A>>>(
        mut self,
        kind: &str,
        make: impl Fn(&Session<A>, &Template) -> P + 'static,
    ) -> Self {
        self.0.insert(
            kind.to_owned(),
            Box::new(move |session, template| make(session, template).into()),
        );
        self
    }

    fn make(&self, session: &Session<A>, template: &Template) -> Result<Part<A>> {
        let Template { kind, id, text, range: [min, max], .. } = template;
        let items: Vec<_> =
            template.items.iter().map(|item| (item.clone(), item.as_str())).collect();
        let (name, first) = (
            if text.is_empty() { id } else { text },
            template.items.first().cloned().unwrap_or_default(),
        );
        Ok(match kind.as_str() {
            _ if let Some(make) = self.0.get(kind) => make(session, template),
            "column" => session.window("column").column(8).into(),
            "row" => session.window("row").row(8).into(),
            "table" => {
                let columns =
                    Tracks::count(template.columns).gap(16).spare(crate::window::Spare::IntoTracks);
                session.window("table").table(columns, Tracks::default().gap(8)).into()
            }
            "heading" => super::heading(session, text).into(),
            "label" => super::label(session, text).into(),
            "paragraph" => super::paragraph(session, text).into(),
            "divider" => super::divider(session).into(),
            "button" => {
                let button = super::bars::command_button(session, text, Look::Plain);
                button.window().align(Align::Min, Align::Centre);
                button.into()
            }
            "check-box" => super::check_box(session, text).into(),
            "switch" => super::switch(session, text).into(),
            "choice" => super::radio_buttons(session, name, first, &items).into(),
            "segments" => super::segments(session, name, first, &items).into(),
            "pop-up-choice" => super::pop_up_choice(session, name, first, &items).into(),
            "field" => Control::clone(&Field::new(session, name).placeholder(text)).into(),
            "slider" => super::slider(session, name, *min, *min..=*max).into(),
            _ => return Err(Error::App(format!("a template has the unknown kind {kind:?}"))),
        })
    }
}

/// The controls that a [`Template`] describes, known by their ids.
pub struct Form<A> {
    template: Template,
    window: Window<A>,
    parts: HashMap<String, Part<A>>,
    clients: Rc<RefCell<Vec<Client<A>>>>,
}

impl<A: 'static> Form<A> {
    /// Builds a template from the standard kinds.
    pub fn new(session: &Session<A>, template: &Template) -> Result<Self> {
        Self::with_kinds(session, template, &Kinds::default())
    }

    /// Builds a template from the app's own kinds too.
    pub fn with_kinds(session: &Session<A>, template: &Template, kinds: &Kinds<A>) -> Result<Self> {
        let (parts, clients) = Default::default();
        let mut form =
            Self { template: template.clone(), window: session.window("form"), parts, clients };
        let top = form.build(session, template, kinds)?;
        form.window.add(&top);
        Ok(form)
    }

    /// The window to put in a parent.
    pub fn window(&self) -> Window<A> {
        self.window.clone()
    }

    /// The window of the part with this id.
    pub fn find(&self, id: &str) -> Option<Window<A>> {
        Some(self.parts.get(id)?.window.clone())
    }

    /// Handles every control: it gets the id, and the new value unless it is a button.
    pub fn on_change<R: Outcome>(
        &self,
        handler: impl Fn(&mut A, &str, Option<Value>) -> R + 'static,
    ) -> &Self {
        self.clients
            .borrow_mut()
            .push(Rc::new(move |app, id, value| handler(app, id, value).into_result()));
        self
    }

    /// The value of a control.
    pub fn value(&self, id: &str) -> Option<Value> {
        self.control(id).ok()?.get()
    }

    /// Sets the value of a control, and tells nobody.
    pub fn set_value(&self, id: &str, value: impl Into<Value>) -> Result<()> {
        set(self.control(id)?, id, value.into())
    }

    /// Makes a control grey, or not.
    pub fn enable(&self, id: &str, is_enabled: bool) -> Result<()> {
        self.control(id).map(|control| control.enable(is_enabled))
    }

    /// Whether the user has touched a control.
    pub fn is_dirty(&self, id: &str) -> bool {
        self.control(id).is_ok_and(AnyControl::is_touched)
    }

    /// The template, with the values that the controls now have.
    pub fn template(&self) -> Template {
        let mut template = self.template.clone();
        let mut rest = vec![&mut template];
        while let Some(Template { id, value, children, .. }) = rest.pop() {
            *value = self.value(id).or(value.take());
            rest.extend(children);
        }
        template
    }

    fn control(&self, id: &str) -> Result<&dyn AnyControl<A>> {
        let control = self.parts.get(id).and_then(|part| part.control.as_deref());
        control.ok_or_else(|| Error::App(format!("a form has no control with the id {id:?}")))
    }

    fn build(
        &mut self,
        session: &Session<A>,
        template: &Template,
        kinds: &Kinds<A>,
    ) -> Result<Window<A>> {
        let (part, id) = (kinds.make(session, template)?, template.id.clone());
        let window = part.window.weight(template.weight);
        for child in &template.children {
            window.add(&self.build(session, child, kinds)?);
        }
        let focusable = [window.clone()]
            .into_iter()
            .chain(window.descendants())
            .find(|window| window.has_input(Input::Focusable));
        if !template.help.is_empty() {
            focusable
                .as_ref()
                .filter(|_| part.control.is_some())
                .unwrap_or(&window)
                .help(&template.help);
        }
        focusable.filter(|_| template.focus).map(|window| window.become_target());
        if let Some(control) = part.control.as_deref() {
            template.value.clone().map_or(Ok(()), |value| set(control, &id, value))?;
            control.enable(!template.disabled);
            let (clients, id) = (self.clients.clone(), id.clone());
            control.report_to(Rc::new(move |app, value| {
                let clients = clients.borrow().clone();
                clients.iter().try_for_each(|client| client(app, &id, value.clone()))
            }));
        }
        if !id.is_empty() && self.parts.insert(id, part).is_some() {
            return Err(Error::App(format!("a template has the id {:?} twice", template.id)));
        }
        Ok(window)
    }
}

fn set<A>(control: &dyn AnyControl<A>, id: &str, value: Value) -> Result<()> {
    let problem = Error::App(format!("the control {id:?} cannot have the value {value:?}"));
    control.set(value).then_some(()).ok_or(problem)
}
