//! What a window is to a screen reader. The toolkit's controls say it by themselves.

use std::ops::RangeInclusive;

use quire_protocols::client::quire_window_v1::{Condition, Event, Kind, Request};
use quire_protocols::{CHUNK, wire_text};
use wayland_client::WEnum::Value;

use super::Window;
use crate::Outcome;

impl<A: 'static> Window<A> {
    /// Says what sort of control the window is. Its name is its [label](Self::label), or else its text.
    pub fn kind(&self, kind: Kind) -> Self {
        self.keep(Request::SetKind { kind: Value(kind) })
    }

    /// Says how the control stands.
    pub fn condition(&self, condition: Condition, holds: bool) -> Self {
        let before = self.node.condition.get();
        self.node.condition.set(if holds { before | condition } else { before - condition });
        match self.node.condition.get() {
            same if same == before => self.clone(),
            all => self.keep(Request::SetCondition { condition: Value(all) }),
        }
    }

    /// Gives the value of a slider or a progress bar.
    pub fn range(&self, range: RangeInclusive<i32>, value: i32) -> Self {
        self.keep(Request::SetRange { min: *range.start(), max: *range.end(), value })
    }

    /// Says what the window is for.
    pub fn description(&self, text: &str) -> Self {
        self.keep(Request::SetDescription { text: wire_text(text, CHUNK) })
    }

    /// Handles a screen reader's asking for what a tap would do.
    pub fn on_activated<R: Outcome>(&self, handler: impl Fn(&mut A) -> R + 'static) -> Self {
        self.on_event(move |app, event| matches!(event, Event::Activated).then(|| handler(app)))
    }

    /// Handles a screen reader's asking for a value within the [range](Self::range).
    pub fn on_value_asked<R: Outcome>(&self, handler: impl Fn(&mut A, i32) -> R + 'static) -> Self {
        self.on_event(move |app, event| {
            if let Event::ValueAsked { value } = event { Some(handler(app, *value)) } else { None }
        })
    }
}
