//! input-method-v2: an outside program, such as fcitx or squeekboard, enters the text.

use std::collections::HashSet;

use smithay::backend::input::KeyState;
use smithay::input::keyboard::{Keycode, KeymapFile, ModifiersState};
use smithay::reexports::wayland_protocols::wp::text_input::zv3::server::zwp_text_input_v3::ContentHint;
use smithay::reexports::wayland_protocols_misc::zwp_input_method_v2::server::{
    zwp_input_method_keyboard_grab_v2::ZwpInputMethodKeyboardGrabV2,
    zwp_input_method_manager_v2::{self as manager, ZwpInputMethodManagerV2},
    zwp_input_method_v2::{Request, ZwpInputMethodV2},
    zwp_input_popup_surface_v2::ZwpInputPopupSurfaceV2,
};
use smithay::utils::{SERIAL_COUNTER, Serial};
use smithay::wayland::compositor::give_role;
use wayland_server::protocol::wl_keyboard::KeymapFormat;
use wayland_server::protocol::wl_surface::WlSurface;
use wayland_server::{DataInit, DisplayHandle, Resource};

use super::objects::{Audience, Object, Served, is_same_client};
use super::programs::{Area, Spot, geometry_of};
use super::text_input::Edit;
use crate::input::XKB_OFFSET;
use crate::state::State;

/// The protocol names this error, but gives it no entry.
const ROLE_ERROR: u32 = 0;

/// A list of candidates, shown beside the caret.
struct Popup {
    resource: ZwpInputPopupSurfaceV2,
    surface: WlSurface,
    /// The caret, as it was last told.
    caret: Option<Area>,
}

#[derive(Default)]
pub(super) struct InputMethod {
    resource: Option<ZwpInputMethodV2>,
    pending: Edit,
    grab: Option<ZwpInputMethodKeyboardGrabV2>,
    /// The keys whose press it has had. It may hand those back late, so it gets their release too.
    pressed: HashSet<Keycode>,
    popups: Vec<Popup>,
}

impl InputMethod {
    pub fn new(display: &DisplayHandle) -> Self {
        display.create_global::<State, ZwpInputMethodManagerV2, _>(1, Audience::Privileged);
        Self::default()
    }

    pub fn is_grab_of(&self, client: &impl Resource) -> bool {
        self.grab.as_ref().is_some_and(|grab| is_same_client(grab, client))
    }

    pub fn send_modifiers(&self, held: ModifiersState, serial: Serial) {
        let held = held.serialized;
        self.grab.iter().for_each(|grab| {
            grab.modifiers(
                serial.into(),
                held.depressed,
                held.latched,
                held.locked,
                held.layout_effective,
            )
        });
    }

    /// Each popup with its corner: below `caret`, or above it where there is no room.
    pub fn place_popups(&mut self, caret: Area, room: Area) -> Vec<(WlSurface, Spot)> {
        let place = |popup: &mut Popup| {
            let (size, end) = (geometry_of(&popup.surface).size, room.loc + room.size);
            let below = caret.loc.y.saturating_add(caret.size.h);
            let y = if below > end.y - size.h { caret.loc.y.saturating_sub(size.h) } else { below };
            let corner = Spot::from((
                caret.loc.x.min(end.x - size.w).max(room.loc.x),
                y.min(end.y - size.h).max(room.loc.y),
            ));
            let seen = Area::new(caret.loc - corner, caret.size);
            if popup.caret.replace(seen) != Some(seen) {
                popup.resource.text_input_rectangle(
                    seen.loc.x,
                    seen.loc.y,
                    seen.size.w,
                    seen.size.h,
                );
            }
            (popup.surface.clone(), corner)
        };
        self.popups.iter_mut().map(place).collect()
    }
}

impl State {
    pub(super) fn tell_input_method(&mut self, is_new: bool) {
        let Some(method) = self.globals.input_method.resource.clone() else { return };
        if is_new {
            self.globals.input_method.pending = Edit::default();
            method.activate();
        }
        match self.text_field() {
            Some(field) => {
                if let Some(around) = &field.surrounding {
                    method.surrounding_text(around.text.clone(), around.caret, around.anchor);
                }
                let secrecy = if field.is_password() {
                    ContentHint::SensitiveData
                } else {
                    ContentHint::None
                };
                method.text_change_cause(field.cause);
                method.content_type(field.hint | secrecy, field.purpose);
            }
            None => method.deactivate(),
        }
        method.done();
    }

    /// Returns whether the input method has taken the key. It never hears those of the lock screen.
    pub(super) fn give_key_to_input_method(
        &mut self,
        code: Keycode,
        state: KeyState,
        serial: Serial,
        time: u32,
    ) -> bool {
        let is_composing = self.text_field().is_some() && !self.lock.is_locked();
        let InputMethod { grab, pressed, .. } = &mut self.globals.input_method;
        let grab = grab.as_ref().filter(|_| match state {
            KeyState::Pressed => {
                _ = if is_composing { pressed.insert(code) } else { pressed.remove(&code) };
                is_composing
            }
            KeyState::Released => pressed.remove(&code),
        });
        grab.inspect(|grab| grab.key(serial.into(), time, code.raw() - XKB_OFFSET, state.into()))
            .is_some()
    }

    pub fn send_keymap_to_input_method(&mut self) -> Option<()> {
        let grab = self.globals.input_method.grab.clone()?;
        let send = |file: std::os::fd::BorrowedFd, size| {
            grab.keymap(KeymapFormat::XkbV1, file, size as u32)
        };
        KeymapFile::new(&self.keymap_in_use()?).with_fd(true, send).ok()
    }

    fn grab_keyboard(&mut self, grab: ZwpInputMethodKeyboardGrabV2) -> Option<()> {
        self.restore_real_keymap();
        self.globals.input_method.grab = Some(grab.clone());
        self.globals.input_method.pressed.clear();
        self.send_keymap_to_input_method()?;
        let keys = &self.session.config.keyboard;
        grab.repeat_info(keys.repeat_rate.0 as i32, keys.repeat_delay.0 as i32);
        let held = self.globals.seat.get_keyboard()?.modifier_state();
        self.globals.input_method.send_modifiers(held, SERIAL_COUNTER.next_serial());
        Some(())
    }

    /// The two plain edits also work in a field that tells nothing of its text.
    fn apply_edit(&mut self, edit: Edit) {
        let Some(field) = self.text_field() else { return };
        let backspace =
            Edit { delete_before: field.last_character_length().unwrap_or(1), ..Edit::default() };
        match edit {
            _ if edit == backspace => self.delete_character(),
            Edit { delete_before: 0, delete_after: 0, preedit: None, text } if !text.is_empty() => {
                self.commit_text(&text)
            }
            _ => self.edit_text(edit),
        }
    }
}

impl Object for ZwpInputMethodManagerV2 {
    fn hear(&self, state: &mut State, request: manager::Request, init: &mut DataInit<State>) {
        let manager::Request::GetInputMethod { input_method, .. } = request else { return };
        let method = init.init(input_method, Served);
        if state.globals.input_method.resource.is_some() {
            return method.unavailable();
        }
        state.globals.input_method.resource = Some(method);
        if state.text_field().is_some() {
            state.tell_input_method(true);
        }
    }
}

impl Object for ZwpInputMethodV2 {
    fn hear(&self, state: &mut State, request: Request, init: &mut DataInit<State>) {
        let method = &mut state.globals.input_method;
        let is_ours = method.resource.as_ref() == Some(self);
        match request {
            Request::GetInputPopupSurface { id, surface } => {
                let resource = init.init(id, Served);
                if give_role(&surface, "zwp_input_popup_surface_v2").is_err() {
                    self.post_error(ROLE_ERROR, "the surface has another role");
                } else if is_ours {
                    method.popups.push(Popup { resource, surface, caret: None });
                }
            }
            Request::GrabKeyboard { keyboard } => {
                let grab = init.init(keyboard, Served);
                if is_ours {
                    state.grab_keyboard(grab);
                }
            }
            _ if !is_ours => {}
            Request::CommitString { text } => method.pending.text = text,
            Request::SetPreeditString { text, cursor_begin, cursor_end } => {
                method.pending.preedit = Some((text, cursor_begin, cursor_end));
            }
            Request::DeleteSurroundingText { before_length, after_length } => {
                (method.pending.delete_before, method.pending.delete_after) =
                    (before_length, after_length);
            }
            Request::Commit { .. } => {
                let edit = std::mem::take(&mut method.pending);
                state.apply_edit(edit);
            }
            _ => {}
        }
    }

    fn end(&self, state: &mut State) {
        if state.globals.input_method.resource.as_ref() == Some(self) {
            state.globals.input_method = InputMethod::default();
            // This takes away what it was composing.
            state.edit_text(Edit::default());
        }
    }
}

impl Object for ZwpInputPopupSurfaceV2 {
    fn end(&self, state: &mut State) {
        state.globals.input_method.popups.retain(|popup| popup.resource != *self);
    }
}

impl Object for ZwpInputMethodKeyboardGrabV2 {
    fn end(&self, state: &mut State) {
        state.globals.input_method.grab.take_if(|grab| grab == self);
    }
}
