mod editor;
mod entry;
mod kinds;
mod writing;

use std::ops::Deref;
use std::rc::Rc;

use editor::Editor;
use entry::Entry;
use quire_imagepoint::{Color, Font};

pub use writing::Writing;

use super::Control;
use crate::window::Role;
use crate::writing::{Guides, ScratchPaper, Translator};
use crate::{Align, Axis, Outcome, Session};

/// One line of text that the user types or [writes](Writing).
///
/// It is a [`Control`] whose value changes when the user presses Return or a button, or leaves the
/// field or the page, and only if the text is then valid.
/// Otherwise the field says what is wrong, and keeps the text.
pub struct Field<A> {
    control: Control<A, String>,
    entry: Rc<Entry<A>>,
}

impl<A> Clone for Field<A> {
    fn clone(&self) -> Self {
        Self { control: self.control.clone(), entry: self.entry.clone() }
    }
}

impl<A> Deref for Field<A> {
    type Target = Control<A, String>;

    fn deref(&self) -> &Self::Target {
        &self.control
    }
}

impl<A: 'static> Field<A> {
    /// An empty field for up to 256 characters. `label` says what it is for.
    pub fn new(session: &Session<A>, label: &str) -> Self {
        let (window, mut made) = (session.window("control").column(3), None);
        let control = Control::new(&window, String::new(), |setter| {
            let entry = made.insert(Entry::new(session, &window, label, setter)).clone();
            move |value: &String, is_enabled| entry.take_value(value, is_enabled)
        });
        let entry = made.unwrap_or_else(|| unreachable!("the control has been built"));
        let settled = entry.clone();
        control.set_settler(move |app| settled.settle(app));
        Self { control, entry }
    }

    /// Sets the text, and tells nobody.
    pub fn text(&self, text: &str) -> Self {
        self.entry.set_text(text);
        self.control.set_value(text);
        self.clone()
    }

    /// The text as it now stands, valid or not.
    pub fn current_text(&self) -> String {
        self.entry.editor.borrow().text.clone()
    }

    /// Shows a hint while it is empty.
    pub fn placeholder(&self, hint: &str) -> Self {
        self.entry.hint.text(hint);
        self.clone()
    }

    /// Takes at most this many characters, up to 768.
    pub fn max_length(&self, length: usize) -> Self {
        self.entry.rules.borrow_mut().most = length.min(quire_protocols::CHUNK / 4);
        self.clone()
    }

    /// Says how it takes handwriting.
    pub fn writing(&self, style: Writing) -> Self {
        let inking = &self.entry.inking;
        inking.style.set(style);
        inking.paper.guides(inking.table().map_or(Guides::Blank, Guides::Boxed));
        if let Writing::Overwrite(boxes) = style {
            inking.row.shrink_wrap(&[Axis::X, Axis::Y]);
            self.entry.line.background(Color::CLEAR).padding(0, 0).align(Align::Min, Align::Centre);
            self.entry
                .line
                .shrink_wrap(&[Axis::X, Axis::Y])
                .limit(Axis::X, 0, u32::MAX)
                .font(&Font::new(1.0));
            self.max_length(boxes.into());
        }
        self.entry.show();
        self.clone()
    }

    /// Gives it the rules to read handwriting by, in itself, its pads and the writing panel.
    pub fn translator(&self, translator: Translator) -> Self {
        self.entry.line.writing_rules(&translator);
        self.entry.inking.translator.replace(translator);
        self.clone()
    }

    /// Where it takes ink. If that is [waiting](ScratchPaper::waiting), the field keeps the ink
    /// until it is told to [translate](ScratchPaper::translate).
    pub fn paper(&self) -> ScratchPaper<A> {
        self.entry.inking.paper.clone()
    }

    /// Shows a dot for each character, to screen readers too, and takes no handwriting.
    pub fn password(&self) -> Self {
        self.entry.rules.borrow_mut().is_secret = true;
        self.entry.show();
        self.clone()
    }

    /// Takes only these characters.
    pub fn only(&self, characters: &str) -> Self {
        let (translator, characters) =
            (self.entry.inking.translator.take().only(characters), characters.to_owned());
        self.translator(translator).filter(move |text| {
            text.chars().filter(|character| characters.contains(*character)).collect()
        })
    }

    /// Puts whatever is typed or written through `filter` first: `str::to_uppercase`, say.
    pub fn filter(&self, filter: impl Fn(&str) -> String + 'static) -> Self {
        self.entry.rules.borrow_mut().filters.push(Rc::new(filter));
        self.clone()
    }

    /// Has `check` give the text in its proper form, or else one line on what is wrong with it.
    pub fn validate(&self, check: impl Fn(&str) -> Result<String, String> + 'static) -> Self {
        self.entry.rules.borrow_mut().check = Some(Rc::new(check));
        self.clone()
    }

    /// Handles every edit, before any validation.
    pub fn on_edit<R: Outcome>(&self, handler: impl Fn(&mut A, &str) -> R + 'static) -> Self {
        self.entry
            .on_edit
            .borrow_mut()
            .push(Rc::new(move |app, text| handler(app, text).into_result()));
        self.clone()
    }

    /// Handles Return, if the text is valid.
    pub fn on_submit<R: Outcome>(&self, handler: impl Fn(&mut A, &str) -> R + 'static) -> Self {
        self.entry
            .on_submit
            .borrow_mut()
            .push(Rc::new(move |app, text| handler(app, text).into_result()));
        self.clone()
    }

    /// Handles its getting the keyboard.
    pub fn on_focus<R: Outcome>(&self, handler: impl Fn(&mut A) -> R + 'static) -> Self {
        self.entry.line.on_role(move |app, role, _| {
            (role == Role::Target).then(|| handler(app)).map_or(Ok(()), Outcome::into_result)
        });
        self.clone()
    }

    /// Selects all of the text, so that typing replaces it.
    pub fn select_all(&self) -> Self {
        self.entry.editor.borrow_mut().select(0..usize::MAX);
        self.entry.show();
        self.clone()
    }

    /// Takes the keyboard from it.
    pub fn blur(&self) -> Self {
        self.entry.line.resign_target();
        self.clone()
    }

    /// Gives it the keyboard.
    pub fn focus(&self) -> Self {
        self.entry.line.become_target();
        self.clone()
    }
}
