//! The windows of a field, and what the keys and the pen do in them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use quire_imagepoint::{Color, Point};

use super::Editor;
use super::writing::Inking;
use crate::toolkit::theme::THEME;
use crate::toolkit::{Setter, label, paragraph};
use crate::window::{Condition, Input, Kind, Role};
use crate::{Axis, Gesture, Key, Parcel, Result, Session, Window};

const DOT: &str = "●";
const MOST_UNDONE: usize = 100;

type Listeners<A> = RefCell<Vec<Rc<dyn Fn(&mut A, &str) -> Result<()>>>>;
type Rewrite<T> = Rc<dyn Fn(&str) -> T>;

#[derive(Clone)]
pub(super) struct Rules {
    pub most: usize,
    pub is_secret: bool,
    pub filters: Vec<Rewrite<String>>,
    pub check: Option<Rewrite<Result<String, String>>>,
}

pub(super) struct Entry<A> {
    pub line: Window<A>,
    pub hint: Window<A>,
    pub inking: Inking<A>,
    complaint: Window<A>,
    setter: Setter<A, String>,
    pub rules: RefCell<Rules>,
    pub editor: RefCell<Editor>,
    /// The control's value, as last seen here.
    value: RefCell<String>,
    earlier: RefCell<Vec<Editor>>,
    has_focus: Cell<bool>,
    pub is_enabled: Cell<bool>,
    is_invalid: Cell<bool>,
    pub on_edit: Listeners<A>,
    pub on_submit: Listeners<A>,
}

impl<A: 'static> Entry<A> {
    pub fn new(
        session: &Session<A>,
        parent: &Window<A>,
        name: &str,
        setter: Setter<A, String>,
    ) -> Rc<Self> {
        let hint = label(session, "").text_color(THEME.faint).shrink_wrap(&[Axis::Y]);
        let line = session
            .window("field")
            .label(name)
            .background(THEME.well)
            .corners(THEME.radius)
            .padding(10, 0);
        let inking = Inking::new(session);
        line.shrink_wrap(&[Axis::Y])
            .limit(Axis::X, 140, u32::MAX)
            .limit(Axis::Y, THEME.target, u32::MAX)
            .add(&hint)
            .add(&inking.row);
        let complaint = paragraph(session, "")
            .font(&THEME.small)
            .text_color(THEME.alarm)
            .kind(Kind::Alert)
            .padding(4, 0);
        parent.add(&line).add(&inking.candidates.window()).add(&complaint.visible(false));

        let rules =
            RefCell::new(Rules { most: 256, is_secret: false, filters: Vec::new(), check: None });
        let (editor, value, earlier, has_focus, is_invalid, on_edit, on_submit) =
            Default::default();
        let is_enabled = Cell::new(true);
        let entry = Rc::new(Self {
            line,
            hint,
            inking,
            complaint,
            setter,
            rules,
            editor,
            value,
            earlier,
            has_focus,
            is_enabled,
            is_invalid,
            on_edit,
            on_submit,
        });
        entry.listen();
        entry.take_writing();
        entry
    }

    fn listen(self: &Rc<Self>) {
        let [typed, focused, activated] = [(); 3].map(|()| Rc::downgrade(self));
        self.line.on_typing(move |app, key, text| {
            typed.upgrade().map_or(Ok(()), |entry| entry.type_key(app, key, text))
        });
        self.line
            .on_activated(move |_| _ = activated.upgrade().map(|entry| entry.line.become_target()));
        self.line.on_role(move |app, role, _| {
            let Some(entry) = focused.upgrade() else { return Ok(()) };
            entry.has_focus.set(role == Role::Target);
            if role == Role::NotTarget {
                entry.inking.candidates.withdraw();
            }
            entry.show();
            if role == Role::NotTarget && entry.is_edited() {
                entry.settle(app).map(drop)
            } else {
                Ok(())
            }
        });
        self.at_gesture(Gesture::Tap, |editor, at| editor.select(at..at));
        self.at_gesture(Gesture::DoubleTap, |editor, at| editor.select(editor.word_at(at)));
        self.at_gesture(Gesture::TripleTap, |editor, _| editor.select(0..usize::MAX));
        self.at_gesture(Gesture::LeftBracket, |editor, at| {
            editor.select(at..editor.selection().end.max(at))
        });
        self.at_gesture(Gesture::RightBracket, |editor, at| {
            editor.select(editor.selection().start.min(at)..at)
        });
        self.at_gesture(Gesture::Pigtail, |editor, at| editor.delete(editor.character_at(at)));
        self.at_gesture(Gesture::CrossOut, |editor, at| editor.delete(editor.word_at(at)));
        self.at_text(Gesture::DownRight, |entry, app, at| {
            entry.edit(app, |editor| {
                editor.select(at..at);
                entry.insert(editor, " ")
            })
        });
        let scratched = Rc::downgrade(self);
        self.line.on_gesture(Gesture::ScratchOut, move |_, drawn| {
            let Some(entry) = scratched.upgrade() else { return };
            let end = Point::new(drawn.bounds.right, drawn.hot_point.y);
            entry.locate(Point::new(drawn.bounds.left, end.y), move |entry, _, start| {
                entry.locate(end, move |entry, app, end| {
                    entry.edit(app, |editor| editor.delete(start..end))
                });
                Ok(())
            });
        });
    }

    fn at_gesture(self: &Rc<Self>, gesture: Gesture, edit: fn(&mut Editor, usize)) {
        self.at_text(gesture, move |entry, app, at| entry.edit(app, |editor| edit(editor, at)));
    }

    /// `act` gets the byte of the text that the gesture was drawn at.
    pub fn at_text(
        self: &Rc<Self>,
        gesture: Gesture,
        act: impl Fn(&Rc<Self>, &mut A, usize) -> Result<()> + Copy + 'static,
    ) {
        let itself = Rc::downgrade(self);
        self.line.on_gesture(gesture, move |_, drawn| {
            _ = itself.upgrade().map(|entry| entry.locate(drawn.hot_point, act))
        });
    }

    fn locate(
        self: &Rc<Self>,
        point: Point,
        act: impl FnOnce(&Rc<Self>, &mut A, usize) -> Result<()> + 'static,
    ) {
        if !self.is_enabled.get() {
            return;
        }
        let entry = self.clone();
        self.line.become_target().locate_text(point, move |app, shown| {
            let dotted = || {
                entry.editor.borrow().boundaries().take(1 + shown / DOT.len()).last().unwrap_or(0)
            };
            let at = if entry.rules.borrow().is_secret { dotted() } else { shown };
            act(&entry, app, at)
        });
    }

    /// What is being typed stays, unless the value is another than before.
    pub fn take_value(&self, value: &str, is_enabled: bool) {
        self.is_enabled.set(is_enabled);
        if self.value.replace(value.to_owned()) != value {
            self.set_text(value)
        } else {
            self.show()
        }
    }

    pub fn set_text(&self, text: &str) {
        if self.editor.borrow().text != text {
            self.editor.replace(Editor::new(text));
            self.inking.candidates.withdraw();
        }
        self.is_invalid.set(false);
        self.show();
    }

    /// Checks the text, and makes it the control's value if it is valid and new.
    pub fn settle(&self, app: &mut A) -> Result<bool> {
        if self.inking.paper.is_translating() {
            return Ok(false);
        }
        let (text, check) = (self.editor.borrow().text.clone(), self.rules.borrow().check.clone());
        match check.map_or(Ok(text.clone()), |check| check(&text)) {
            Ok(proper) => {
                let is_new = self.is_edited() || proper != text;
                self.set_text(&proper);
                if is_new { self.setter.choose(app, proper).map(|()| true) } else { Ok(true) }
            }
            Err(problem) => {
                self.complaint.text(&problem);
                self.is_invalid.set(true);
                self.show();
                Ok(false)
            }
        }
    }

    pub fn show(&self) {
        let (editor, is_secret) = (self.editor.borrow(), self.rules.borrow().is_secret);
        let shown = |byte| {
            if is_secret {
                DOT.len() * editor.boundaries().take_while(|at| *at < byte).count()
            } else {
                byte
            }
        };
        let text = if is_secret {
            DOT.repeat(shown(editor.text.len()) / DOT.len())
        } else {
            editor.text.clone()
        };
        let (has_focus, is_enabled, is_invalid) =
            (self.has_focus.get(), self.is_enabled.get(), self.is_invalid.get());
        let edge = if is_invalid {
            THEME.alarm
        } else if has_focus {
            THEME.accent
        } else {
            THEME.outline
        };
        let ink = if is_enabled { THEME.ink } else { THEME.disabled };
        let (is_boxed, caret) =
            (self.inking.table().is_some(), (shown(editor.anchor), shown(editor.caret)));
        let [edge, ink] = if is_boxed { [Color::CLEAR; 2] } else { [edge, ink] };
        self.line
            .text(&text)
            .caret((has_focus && !is_boxed).then_some(caret))
            .border(edge, 1.5)
            .text_color(ink);
        let marked =
            has_focus.then(|| editor.boundaries().take_while(|at| *at < editor.caret).count());
        self.inking.show(&text, marked, is_enabled && !is_secret);
        self.line.kind(if is_secret { Kind::PasswordField } else { Kind::TextField });
        self.line.input(Input::Focusable | Input::Entry, is_enabled);
        self.line
            .condition(Condition::Invalid, is_invalid)
            .condition(Condition::Unavailable, !is_enabled);
        self.hint.visible(text.is_empty() && !is_boxed && self.inking.paper.scribble().is_empty());
        self.complaint.visible(is_invalid);
    }

    fn is_edited(&self) -> bool {
        self.editor.borrow().text != *self.value.borrow()
    }

    fn type_key(self: &Rc<Self>, app: &mut A, key: Key, text: &str) -> Result<()> {
        match key {
            _ if !self.is_enabled.get() => Ok(()),
            Key::RETURN => self.submit(app),
            _ if key == Key::new('c').ctrl() => self.copy(),
            _ if key == Key::new('x').ctrl() => self
                .copy()
                .and_then(|()| self.edit(app, |editor| editor.delete(editor.selection()))),
            _ if key == Key::new('v').ctrl() => {
                let entry = self.clone();
                self.inking.session.paste(&[Parcel::TEXT], move |app, parcel| {
                    let text = parcel.text().unwrap_or_default();
                    entry.edit(app, |editor| {
                        entry
                            .insert(editor, &text.trim_end_matches(['\r', '\n']).replace('\n', " "))
                    })
                });
                Ok(())
            }
            _ if key == Key::new('z').ctrl() => {
                let earlier = self.earlier.borrow_mut().pop();
                earlier.map_or(Ok(()), |earlier| self.take_edit(app, earlier))
            }
            _ => self.edit(app, |editor| {
                if !editor.press(key) {
                    self.insert(editor, text);
                }
            }),
        }
    }

    fn copy(&self) -> Result<()> {
        let editor = self.editor.borrow();
        let selected = Some(&editor.text[editor.selection()])
            .filter(|text| !text.is_empty() && !self.rules.borrow().is_secret);
        selected.map_or(Ok(()), |text| self.inking.session.copy(&Parcel::of_text(text)))
    }

    pub fn insert(&self, editor: &mut Editor, text: &str) {
        let rules = self.rules.borrow().clone();
        let text = rules
            .filters
            .iter()
            .fold(text.replace(char::is_control, ""), |text, filter| filter(&text));
        if !text.is_empty() {
            editor.insert(&text, rules.most);
        }
    }

    pub fn edit(self: &Rc<Self>, app: &mut A, edit: impl FnOnce(&mut Editor)) -> Result<()> {
        let (before, mut editor) = (self.editor.borrow().clone(), self.editor.borrow().clone());
        edit(&mut editor);
        if editor.text != before.text {
            let mut earlier = self.earlier.borrow_mut();
            let excess = earlier.len().saturating_sub(MOST_UNDONE);
            earlier.drain(..excess);
            earlier.push(before);
        }
        self.take_edit(app, editor)
    }

    fn take_edit(self: &Rc<Self>, app: &mut A, editor: Editor) -> Result<()> {
        let is_changed = self.editor.replace(editor.clone()).text != editor.text;
        if is_changed {
            self.inking.candidates.withdraw();
            self.await_settling();
        }
        self.is_invalid.update(|is_invalid| is_invalid && !is_changed);
        self.show();
        if is_changed { tell(&self.on_edit, app, &editor.text) } else { Ok(()) }
    }

    fn await_settling(self: &Rc<Self>) {
        let itself = Rc::downgrade(self);
        self.inking.session.stage.unsettled.set(Some(Box::new(move |app, button| {
            let Some(entry) = itself.upgrade().filter(|entry| entry.is_edited()) else {
                return Ok(());
            };
            let strip = entry.inking.candidates.window();
            match std::iter::successors(button.cloned(), Window::parent).any(|up| up == strip) {
                true => entry.await_settling(),
                false => _ = entry.settle(app)?,
            }
            Ok(())
        })));
    }

    /// With no handler, Return goes on to the button that stands out, if there is one.
    fn submit(&self, app: &mut A) -> Result<()> {
        if !self.settle(app)? {
            return Ok(());
        }
        if self.on_submit.borrow().is_empty() {
            self.line.pass_key(Key::RETURN);
        }
        let text = self.editor.borrow().text.clone();
        tell(&self.on_submit, app, &text)
    }
}

fn tell<A>(listeners: &Listeners<A>, app: &mut A, text: &str) -> Result<()> {
    let listeners = listeners.borrow().clone();
    listeners.iter().try_for_each(|listener| listener(app, text))
}
