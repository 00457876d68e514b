//! The process that reads handwriting and shows the writing panel, and the field that it writes in.

use std::time::Instant;

use quire_protocols::server::quire_panel_v1::{Purpose, QuirePanelV1, Request};
use quire_protocols::server::quire_window_v1::{Kind, Modifiers};
use quire_protocols::{CHUNK, wire_text};
use quire_windows::{Chord, Device, InputFlags, Key, KeyPhase, Place, Pointer, WindowId};
use smithay::input::keyboard::Keysym;
use smithay::reexports::wayland_protocols::wp::text_input::zv3::server::zwp_text_input_v3::ContentPurpose;
use wayland_server::{Client, DataInit, Dispatch, DisplayHandle, GlobalDispatch, New};

use super::window_id;
use crate::back_off::BackOff;
use crate::clients::{Peer, Role};
use crate::shell::{SHELL, executable};
use crate::state::State;

/// So many bytes of the text before the caret are told.
const CONTEXT: usize = 120;
const CARET_REACH: f64 = 20.0;

#[derive(Default)]
pub struct Panel {
    resource: Option<QuirePanelV1>,
    /// While it starts, its process and since when.
    starting: Option<(i32, Instant)>,
    back_off: BackOff,
    told: Option<Field>,
    /// How many fields of programs have become active.
    program_fields: u64,
    /// Whether the last thing done was a press or a gesture, by pen or finger.
    is_led_by_touch: bool,
    is_pressing_keys: bool,
    /// The height that the notebook last had.
    room: i64,
}

#[derive(Clone, Copy, PartialEq)]
enum Holder {
    Window(WindowId),
    Program(u64),
}

#[derive(PartialEq)]
struct Field {
    holder: Holder,
    purpose: Purpose,
    before: Option<String>,
    rules: Vec<u8>,
}

impl Panel {
    pub fn starting(&self) -> Option<(i32, Instant)> {
        self.starting
    }

    pub fn note_program_field(&mut self) {
        self.program_fields += 1;
    }

    pub fn note_press(&mut self, device: Device) {
        self.is_led_by_touch = device != Device::Mouse;
    }

    /// Whoever writes in a field has no need of the panel.
    pub fn note_ink(&mut self) {
        self.is_led_by_touch = false;
    }

    pub fn note_key(&mut self) {
        if !self.is_pressing_keys {
            self.is_led_by_touch = false;
            self.resource.iter().filter(|_| self.told.is_some()).for_each(QuirePanelV1::dismissed);
        }
    }
}

fn tail(text: &str) -> String {
    wire_text(&text[text.ceil_char_boundary(text.len().saturating_sub(CONTEXT))..], CHUNK)
}

impl State {
    pub fn start_panel(&mut self) {
        let started = executable(SHELL).and_then(|mut command| {
            command.arg("writing");
            self.start_client(command, Role::Panel, |state, _| state.restart_panel())
        });
        let pid = started.inspect_err(|error| tracing::warn!("{error:#}")).ok();
        self.panel.starting = pid.map(|pid| (pid.as_raw_pid(), Instant::now()));
    }

    fn restart_panel(&mut self) {
        let panel = &mut self.panel;
        let delay = panel.back_off.after_crash(Instant::now());
        (panel.resource, panel.starting, panel.told) = (None, None, None);
        self.after(delay, Self::start_panel);
    }

    /// Tells the panel of the field that has the keyboard, if that has changed.
    pub fn follow_field(&mut self) {
        let field =
            self.entry_field().or_else(|| self.program_field()).filter(|_| !self.lock.is_locked());
        let Some(resource) = self.panel.resource.clone().filter(|_| field != self.panel.told)
        else {
            return;
        };
        let before = std::mem::replace(&mut self.panel.told, field).map(|field| field.holder);
        self.control.note_activity();
        let Some(field) = &self.panel.told else { return resource.no_field() };
        let is_new = before != Some(field.holder);
        let context = field.before.clone().filter(|_| field.purpose != Purpose::Password);
        resource.field(field.purpose, context, field.rules.clone(), is_new.into());
        if is_new && self.panel.is_led_by_touch {
            resource.summoned();
        }
    }

    /// A tap on the field that has the keyboard brings the panel back.
    pub fn summon_panel_at(&self, tap: &Pointer) {
        let hit = self.tree.reachable_at(tap.position).filter(|_| tap.device != Device::Mouse);
        let mut lineage = hit.into_iter().flat_map(|hit| self.tree.lineage(hit));
        if lineage.any(|(id, _)| {
            self.panel.told.as_ref().is_some_and(|field| field.holder == Holder::Window(id))
        }) {
            self.panel.resource.iter().for_each(QuirePanelV1::summoned);
        }
    }

    /// A program does not say where its field is, so the tap must be level with the caret.
    pub fn summon_panel_in_program(&self, window: WindowId, tap: &Pointer) {
        let origin = self.focused_surface().and_then(|surface| self.programs.origin_of(&surface));
        let Some((origin, field)) = origin.zip(self.text_field()) else { return };
        let height = self.tree.screen_origin(window).y + tap.position.y;
        let down = self.screen.mode().logical_size().1 as f64 - height;
        let middle = f64::from(origin.y)
            + f64::from(field.caret.loc.y)
            + f64::from(field.caret.size.h) / 2.0;
        // Where it has told of no caret, any tap will do.
        if tap.device != Device::Mouse
            && (field.caret.size.h == 0 || (down - middle).abs() <= CARET_REACH)
        {
            self.panel.resource.iter().for_each(QuirePanelV1::summoned);
        }
    }

    /// The panel has changed the room that the notebook has, so the field may need scrolling to.
    pub fn keep_field_in_view(&mut self) {
        let height = self.tree.screen_bounds(self.lock.notebook).size.y;
        if std::mem::replace(&mut self.panel.room, height) != height
            && let Some(Field { holder: Holder::Window(id), .. }) = self.panel.told
            && self.tree.target() == Some(id)
        {
            self.tree.focus(id);
            self.settle_windows();
            self.settle_windows();
        }
    }

    fn entry_field(&self) -> Option<Field> {
        let (id, window) = self.tree.target().and_then(|id| Some((id, self.tree.get(id)?)))?;
        let names = self.windows.names(id).filter(|_| window.input().contains(InputFlags::ENTRY));
        let before = window.label().and_then(|label| {
            let [anchor, caret] = label.caret.as_ref()?.ends();
            label.text.get(..anchor.min(caret)).map(tail)
        });
        let purpose = if names?.kind == Some(Kind::PasswordField) {
            Purpose::Password
        } else {
            Purpose::Text
        };
        Some(Field {
            holder: Holder::Window(id),
            purpose,
            before,
            rules: names?.writing_rules.clone(),
        })
    }

    fn program_field(&self) -> Option<Field> {
        let field = self.text_field()?;
        let purpose = match field.purpose {
            _ if field.is_password() => Purpose::Password,
            ContentPurpose::Digits | ContentPurpose::Number | ContentPurpose::Phone => {
                Purpose::Number
            }
            ContentPurpose::Url | ContentPurpose::Email => Purpose::Address,
            _ => Purpose::Text,
        };
        let around = field.surrounding.as_ref();
        let before = around
            .and_then(|around| around.text.get(..around.caret.min(around.anchor) as usize))
            .map(tail);
        Some(Field {
            holder: Holder::Program(self.panel.program_fields),
            purpose,
            before,
            rules: Vec::new(),
        })
    }

    fn enter_for_panel(&mut self, request: Request) {
        self.panel.is_pressing_keys = true;
        match request {
            Request::EnterText { text } if self.entry_field().is_some() => {
                let typed = |character| Key {
                    phase: KeyPhase::Typed,
                    code: 0,
                    chord: Chord { keysym: Keysym::from_char(character).raw(), modifiers: 0 },
                    character: Some(character),
                };
                text.chars().for_each(|character| self.input.router.key(typed(character)));
            }
            Request::EnterText { text } => self.commit_text(&text),
            Request::PressKey { keysym, modifiers } => {
                let held = modifiers.into_result().unwrap_or(Modifiers::empty());
                let keys =
                    [(Modifiers::Ctrl, Keysym::Control_L), (Modifiers::Shift, Keysym::Shift_L)];
                let keys =
                    keys.into_iter().filter(|(bit, _)| held.contains(*bit)).map(|(_, key)| key);
                match keys.chain([Keysym::new(keysym)]).collect::<Vec<_>>()[..] {
                    [Keysym::BackSpace] if self.entry_field().is_none() => self.delete_character(),
                    ref keysyms => self.strike(crate::input::now(), keysyms),
                }
            }
            _ => {}
        }
        self.panel.is_pressing_keys = false;
        self.control.note_activity();
    }
}

impl GlobalDispatch<QuirePanelV1, ()> for State {
    fn can_view(client: Client, _: &()) -> bool {
        Peer::of(&client).role == Role::Panel
    }

    fn bind(
        _: &mut Self,
        _: &DisplayHandle,
        _: &Client,
        new: New<QuirePanelV1>,
        _: &(),
        init: &mut DataInit<Self>,
    ) {
        init.init(new, ());
    }
}

impl Dispatch<QuirePanelV1, ()> for State {
    fn request(
        state: &mut Self,
        client: &Client,
        resource: &QuirePanelV1,
        request: Request,
        _: &(),
        _: &DisplayHandle,
        _: &mut DataInit<Self>,
    ) {
        match request {
            Request::SetPanel { window } => {
                (state.panel.resource, state.panel.starting) = (Some(resource.clone()), None);
                state.windows.queue(Peer::of(client).owner, move |state| {
                    state.tree.insert(window_id(&window), state.lock.panel, Place::Front)
                });
            }
            _ if state.lock.is_locked() => {}
            request => state.enter_for_panel(request),
        }
    }
}
