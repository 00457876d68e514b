//! text-input-v3: the text field of the program that has the keyboard.
//!
//! Whatever enters text learns of the field in [`State::text_field_changed`], and writes with
//! [`State::commit_text`] and [`State::delete_character`]. smithay's handler is not used because it
//! discards every request until an input method has connected.

use smithay::reexports::wayland_protocols::wp::text_input::zv3::server::{
    zwp_text_input_manager_v3::{self as manager, ZwpTextInputManagerV3},
    zwp_text_input_v3::{ChangeCause, ContentHint, ContentPurpose, Request, ZwpTextInputV3},
};
use smithay::utils::Rectangle;
use wayland_server::protocol::wl_surface::WlSurface;
use wayland_server::{DataInit, DisplayHandle, Resource};

use super::objects::{Audience, Object, Served, is_same_client};
use super::programs::Area;
use crate::state::State;

/// The protocol's limit on a string, in bytes.
const LONGEST: usize = 4000;

/// The text near the caret. The offsets are in bytes, and are not checked.
#[derive(Clone, Debug, PartialEq)]
pub struct Surrounding {
    pub text: String,
    pub caret: u32,
    pub anchor: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TextField {
    pub purpose: ContentPurpose,
    pub hint: ContentHint,
    /// A terminal tells none.
    pub surrounding: Option<Surrounding>,
    pub cause: ChangeCause,
    /// In the coordinates of the surface that has the keyboard.
    pub caret: Area,
}

impl TextField {
    fn new() -> Self {
        Self {
            purpose: ContentPurpose::Normal,
            hint: ContentHint::None,
            surrounding: None,
            cause: ChangeCause::InputMethod,
            caret: Area::default(),
        }
    }

    /// Whether what is entered must be neither shown nor remembered.
    pub fn is_password(&self) -> bool {
        matches!(self.purpose, ContentPurpose::Password | ContentPurpose::Pin)
            || self.hint.intersects(ContentHint::HiddenText | ContentHint::SensitiveData)
    }

    /// The bytes of the character before the caret, if that is known and nothing is selected.
    pub(super) fn last_character_length(&self) -> Option<u32> {
        let Surrounding { text, caret, anchor } = self.surrounding.as_ref()?;
        let last = text.get(..*caret as usize).filter(|_| caret == anchor)?.chars().next_back()?;
        Some(last.len_utf8() as u32)
    }

    /// Keeps our copy right until the client sends its own, so that edits need not wait for that.
    fn foresee(&mut self, edit: &Edit) -> Option<()> {
        let Surrounding { text, caret, anchor } = self.surrounding.as_mut()?;
        let before =
            text.get(..(*caret).min(*anchor).saturating_sub(edit.delete_before) as usize)?;
        let after = text.get((*caret).max(*anchor).saturating_add(edit.delete_after) as usize..)?;
        let written = [before, &edit.text].concat();
        (*caret, *anchor) = (written.len() as u32, written.len() as u32);
        *text = written + after;
        Some(())
    }
}

/// One change of a field, with lengths in bytes.
#[derive(Default, PartialEq)]
pub(super) struct Edit {
    pub delete_before: u32,
    pub delete_after: u32,
    pub text: String,
    /// Text that is still being composed, with the start and end of its caret.
    pub preedit: Option<(String, i32, i32)>,
}

struct TextInput {
    resource: ZwpTextInputV3,
    commits: u32,
    /// Present while it is enabled, as of its next commit.
    pending: Option<TextField>,
    /// Whether that commit is of another field than the last.
    is_fresh: bool,
}

pub(super) struct TextInputs {
    all: Vec<TextInput>,
    focus: Option<WlSurface>,
    active: Option<(ZwpTextInputV3, TextField)>,
    /// That of the last edit of the active field.
    preedit: Option<(String, i32, i32)>,
}

impl TextInputs {
    pub fn new(display: &DisplayHandle) -> Self {
        display.create_global::<State, ZwpTextInputManagerV3, _>(1, Audience::Everyone);
        Self { all: Vec::new(), focus: None, active: None, preedit: None }
    }
}

impl State {
    /// The active text field of the program that has the keyboard.
    pub fn text_field(&self) -> Option<&TextField> {
        self.globals.text_inputs.active.as_ref().map(|(_, field)| field)
    }

    /// The field has become active (`is_new`), has changed, or has ceased to be.
    fn text_field_changed(&mut self, is_new: bool) {
        if is_new {
            self.panel.note_program_field();
        }
        self.tell_input_method(is_new);
    }

    /// Enters text at the caret. Where there is no active field, as in X11, it is typed.
    pub fn commit_text(&mut self, text: &str) {
        if self.text_field().is_none() {
            return self.type_text(crate::input::now(), text);
        }
        let mut rest = text;
        while !rest.is_empty() {
            let part;
            (part, rest) = rest.split_at(rest.floor_char_boundary(LONGEST));
            self.edit_text(Edit { text: part.replace('\0', ""), ..Edit::default() });
        }
    }

    /// Does what Backspace does.
    pub fn delete_character(&mut self) {
        // A toolkit may handle the key after text that was sent later, so it is the second choice.
        // But GTK 4.8 takes the bytes to delete for characters.
        match self.text_field().and_then(TextField::last_character_length) {
            Some(1) => self.edit_text(Edit { delete_before: 1, ..Edit::default() }),
            _ => _ = self.press_chord(crate::input::now(), "BackSpace"),
        }
    }

    pub(super) fn edit_text(&mut self, edit: Edit) {
        let TextInputs { all, active: Some((resource, field)), preedit, .. } =
            &mut self.globals.text_inputs
        else {
            return;
        };
        if !edit.text.is_empty() || (edit.delete_before, edit.delete_after) != (0, 0) {
            field.foresee(&edit);
        }
        preedit.clone_from(&edit.preedit);
        if (edit.delete_before, edit.delete_after) != (0, 0) {
            resource.delete_surrounding_text(edit.delete_before, edit.delete_after);
        }
        if !edit.text.is_empty() {
            resource.commit_string(Some(edit.text));
        }
        if let Some((text, begin, end)) = edit.preedit {
            resource.preedit_string(Some(text), begin, end);
        }
        let input = all.iter().find(|input| input.resource == *resource);
        resource.done(input.map_or(0, |input| input.commits));
    }

    pub(super) fn focus_text_inputs(&mut self, focus: Option<WlSurface>) {
        let inputs = &mut self.globals.text_inputs;
        let before = std::mem::replace(&mut inputs.focus, focus);
        for input in &mut inputs.all {
            let is_theirs = |surface: &&WlSurface| is_same_client(*surface, &input.resource);
            before
                .iter()
                .filter(is_theirs)
                .filter(|old| old.is_alive())
                .for_each(|old| input.resource.leave(old));
            inputs.focus.iter().filter(is_theirs).for_each(|new| input.resource.enter(new));
            input.pending = None;
        }
        if inputs.active.take().is_some() {
            self.text_field_changed(false);
        }
    }

    fn commit_text_input(&mut self, resource: &ZwpTextInputV3) -> Option<()> {
        let TextInputs { all, active, preedit, .. } = &mut self.globals.text_inputs;
        let input = all.iter_mut().find(|input| input.resource == *resource)?;
        input.commits = input.commits.wrapping_add(1);
        let is_new = std::mem::take(&mut input.is_fresh) || active.is_none();
        let committed = input.pending.clone().map(|field| (resource.clone(), field));
        input.pending.iter_mut().for_each(|field| field.cause = ChangeCause::InputMethod);
        let is_concerned =
            active.as_ref().map_or(committed.is_some(), |(other, _)| other == resource);
        if is_concerned {
            let is_new = is_new && committed.is_some();
            *active = committed;
            // foot holds back an edit that has crossed this commit until it hears that we are up to date.
            let preedit = preedit.take().filter(|_| !is_new);
            self.edit_text(Edit { preedit, ..Edit::default() });
            self.text_field_changed(is_new);
        }
        Some(())
    }
}

impl Object for ZwpTextInputManagerV3 {
    fn hear(&self, state: &mut State, request: manager::Request, init: &mut DataInit<State>) {
        let manager::Request::GetTextInput { id, .. } = request else { return };
        let (resource, inputs) = (init.init(id, Served), &mut state.globals.text_inputs);
        inputs
            .focus
            .iter()
            .filter(|focus| is_same_client(*focus, self))
            .for_each(|focus| resource.enter(focus));
        inputs.all.push(TextInput { resource, commits: 0, pending: None, is_fresh: false });
    }
}

impl Object for ZwpTextInputV3 {
    fn hear(&self, state: &mut State, request: Request, _: &mut DataInit<State>) {
        let TextInputs { all, focus, .. } = &mut state.globals.text_inputs;
        let Some(input) = all.iter_mut().find(|input| input.resource == *self) else { return };
        match (request, &mut input.pending) {
            (Request::Commit, _) => _ = state.commit_text_input(self),
            (Request::Enable, pending)
                if focus.as_ref().is_some_and(|focus| is_same_client(focus, self)) =>
            {
                (*pending, input.is_fresh) = (Some(TextField::new()), true);
            }
            (Request::Disable, pending) => *pending = None,
            (Request::SetSurroundingText { text, cursor, anchor }, Some(field)) => {
                field.surrounding =
                    Some(Surrounding { text, caret: cursor as u32, anchor: anchor as u32 });
            }
            (Request::SetTextChangeCause { cause }, Some(field)) => {
                field.cause = cause.into_result().unwrap_or(ChangeCause::Other);
            }
            (Request::SetContentType { hint, purpose }, Some(field)) => {
                field.hint = ContentHint::from_bits_truncate(hint.into());
                field.purpose = purpose.into_result().unwrap_or(ContentPurpose::Normal);
            }
            (Request::SetCursorRectangle { x, y, width, height }, Some(field)) => {
                field.caret = Rectangle::new((x, y).into(), (width.max(0), height.max(0)).into());
            }
            _ => {}
        }
    }

    fn end(&self, state: &mut State) {
        let inputs = &mut state.globals.text_inputs;
        inputs.all.retain(|input| input.resource != *self);
        if inputs.active.take_if(|(active, _)| active == self).is_some() {
            state.text_field_changed(false);
        }
    }
}
