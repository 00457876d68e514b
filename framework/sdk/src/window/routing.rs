//! Taking part in the routing of input: answers, filters, grabs and events of one's own.

use std::cell::Cell;

use quire_imagepoint::Point;
use quire_protocols::client::quire_window_v1::{Event, GrabFlags, InjectionFlags, Input, Role};
use quire_protocols::client::quire_windows_v1::{self, Verdict};
use wayland_client::WEnum::Value;

use super::{Key, Pointer, Window};
use crate::Outcome;
use crate::link::with_app;

/// Anything that is routed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum InputEvent {
    /// Of a pen, mouse or finger.
    Pointer(Pointer),
    /// The key with this evdev `code` has gone down or up.
    KeyState { key: Key, code: u32, is_pressed: bool },
    /// A key has typed `text`, `count` times.
    Typed { key: Key, text: String, count: u32 },
    /// The app's own, at `position` from the window's origin if it has one.
    Injected { kind: u32, data: u32, time: u32, position: Point },
}

impl InputEvent {
    fn from_event(event: &Event) -> Option<Self> {
        Some(match *event {
            Event::KeyState { code, pressed, keysym, modifiers } => Self::KeyState {
                key: Key::from_wire(keysym, modifiers),
                code,
                is_pressed: pressed != 0,
            },
            Event::Character { ref text, keysym, modifiers, count } => {
                Self::Typed { key: Key::from_wire(keysym, modifiers), text: text.clone(), count }
            }
            Event::Injected { kind, value: data, time, x, y, .. } => {
                Self::Injected { kind, data, time, position: Point::new(x, y) }
            }
            _ => Self::Pointer(Pointer::from_event(event)?),
        })
    }
}

/// What becomes of an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answer {
    verdict: Verdict,
    priority: u16,
    grabs: bool,
}

impl Answer {
    /// It goes on to the next recipient.
    pub const CONTINUE: Self = Self { verdict: Verdict::GoOn, priority: 0, grabs: false };
    /// It ends here.
    pub const TERMINATE: Self = Self { verdict: Verdict::Terminate, ..Self::CONTINUE };
    /// For a filter: it ends here, and so does the rest of its contact.
    pub const PURGE: Self = Self { verdict: Verdict::Purge, ..Self::CONTINUE };

    /// For a filter: it goes on to the first filter of at least this priority. 256 skips them all.
    pub const fn skip_to(priority: u16) -> Self {
        Self { verdict: Verdict::Skip, priority, grabs: false }
    }

    /// The same, and the window takes or keeps the grab.
    pub const fn and_grab(self) -> Self {
        Self { grabs: true, ..self }
    }
}

/// An event of the app's own. With no position and no listener it goes to the target.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Injection {
    /// Its type, which means what the app likes.
    pub kind: u32,
    /// Its data, likewise.
    pub data: u32,
    /// It rises from the window at this point, which is measured from the injecting window's origin.
    pub position: Option<Point>,
    /// It goes before all that is queued.
    pub is_urgent: bool,
}

impl<A: 'static> Window<A> {
    /// Handles the kinds of event in `flags`, and answers for each. The answer counts if the window
    /// is a filter, has the grab, or has [`Input::Answers`]; all input then waits up to 100 ms for it.
    pub fn on_input(
        &self,
        flags: Input,
        handler: impl Fn(&mut A, InputEvent) -> Answer + 'static,
    ) -> Self {
        let itself = self.downgrade();
        self.input(flags, true).on_event(move |app, event| {
            let answer = handler(app, InputEvent::from_event(event)?);
            itself.upgrade()?.node.answer.set(answer);
            Some(())
        })
    }

    /// Makes the window see this app's events before the windows they are for, 0 being served
    /// first; or with `None`, no longer.
    pub fn filter(&self, priority: Option<u8>) -> Self {
        self.set(|window| window.set_filter(priority.map_or(-1, i32::from)))
    }

    /// Takes this app's events, of these kinds besides those it handles, for as long as each
    /// answer keeps the grab.
    pub fn grab(&self, kinds: Input, flags: GrabFlags) -> Self {
        self.set(|window| window.grab(kinds, flags))
    }

    /// Ends the grab.
    pub fn ungrab(&self) -> Self {
        self.set(|window| window.ungrab())
    }

    /// Handles the gain and loss of the target, the grab and filtering. The window given is the
    /// one that took or let go of the grab, if it is this app's.
    pub fn on_role<R: Outcome>(
        &self,
        handler: impl Fn(&mut A, Role, Option<Self>) -> R + 'static,
    ) -> Self {
        let link = self.node.link.clone();
        self.on_event(move |app, event| {
            let Event::Role { role: Value(role), other } = event else { return None };
            Some(handler(app, *role, Self::named(&link, other.as_ref())))
        })
    }

    /// Routes an event among this app's windows. `then` learns whether anybody ended it.
    pub fn inject<R: Outcome>(
        &self,
        injection: Injection,
        listener: Option<&Self>,
        then: impl FnOnce(&mut A, bool) -> R + 'static,
    ) {
        let (link, mut flags, at) =
            (&self.node.link, InjectionFlags::empty(), injection.position.unwrap_or_default());
        flags.set(InjectionFlags::AtHead, injection.is_urgent);
        flags.set(InjectionFlags::Positioned, injection.position.is_some());
        let (mine, then) = (link.next_serial(), Cell::new(Some(then)));
        self.edit().inject(
            mine,
            injection.kind,
            injection.data,
            at.x,
            at.y,
            listener.map(Self::edit),
            flags,
        );
        link.listen_once(&link.windows, move |app, event| match *event {
            quire_windows_v1::Event::InjectionEnded { serial, terminated } if serial == mine => {
                then.take().map(|then| with_app(app, |app| then(app, terminated != 0)))
            }
            _ => None,
        });
    }
}

impl super::Node {
    /// Runs after the handlers of each event, so that every question gets exactly one answer.
    pub(super) fn answer_for(&self, event: &Event) {
        match event {
            Event::Question { question } => self.question.set(Some(*question)),
            _ => {
                let Answer { verdict, priority, grabs } = self.answer.replace(Answer::CONTINUE);
                self.question.take().inspect(|question| {
                    self.link.edit().answer(*question, verdict, priority.into(), grabs.into())
                });
            }
        }
    }
}
