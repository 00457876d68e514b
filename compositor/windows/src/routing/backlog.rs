//! Compression: a window that is slow gets the latest move, or a count of repeats, not all of them.

use std::collections::HashMap;

use crate::{Event, Key, KeyPhase, Phase, WindowId};

#[derive(Default)]
pub(super) struct Backlogs {
    /// The question that each window has yet to answer, and what has come for it since.
    unanswered: HashMap<WindowId, (u32, Option<Event>)>,
}

pub(super) fn is_compressible(event: &Event) -> bool {
    matches!(
        event,
        Event::Pointer(Phase::Move | Phase::Hover, _)
            | Event::Key(Key { phase: KeyPhase::Typed | KeyPhase::Repeated(_), .. })
    )
}

impl Backlogs {
    /// The events to send now, in order.
    pub fn admit(&mut self, window: WindowId, event: Event) -> [Option<Event>; 2] {
        let Some((_, held)) = self.unanswered.get_mut(&window) else { return [None, Some(event)] };
        let repeats =
            |key: Key| if let KeyPhase::Repeated(count) = key.phase { Some(count) } else { None };
        match (*held, event) {
            (
                None,
                Event::Pointer(Phase::Move | Phase::Hover, _)
                | Event::Key(Key { phase: KeyPhase::Repeated(_), .. }),
            ) => *held = Some(event),
            (Some(Event::Pointer(before, old)), Event::Pointer(phase, new))
                if (before, old.device) == (phase, new.device) =>
            {
                *held = Some(event)
            }
            (Some(Event::Key(old)), Event::Key(new))
                if let (Some(before), Some(more), true) =
                    (repeats(old), repeats(new), old.code == new.code) =>
            {
                *held = Some(Event::Key(Key {
                    phase: KeyPhase::Repeated(before.saturating_add(more)),
                    ..new
                }));
            }
            _ => return [held.take(), Some(event)],
        }
        [None, None]
    }

    pub fn sent(&mut self, window: WindowId, question: u32) {
        self.unanswered.insert(window, (question, None));
    }

    /// What was held back until this answer.
    pub fn answered(
        &mut self,
        question: u32,
        may_answer: impl Fn(WindowId) -> bool,
    ) -> Option<(WindowId, Event)> {
        let (window, (_, held)) = self
            .unanswered
            .extract_if(|window, (asked, _)| *asked == question && may_answer(*window))
            .next()?;
        Some((window, held?))
    }

    pub fn sweep(&mut self, exists: impl Fn(WindowId) -> bool) {
        self.unanswered.retain(|window, _| exists(*window));
    }
}
