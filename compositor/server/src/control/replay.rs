//! Recorded input, fed through the ordinary input path.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::{Command, Timed};
use crate::input::{InputEvent, now};
use crate::protocol::Caller;
use crate::state::State;

/// Without pauses, a frame is still drawn after this many events.
const BATCH: usize = 8;

/// Separate commands are taken to be this far apart, so that no palm or waking press spans two.
const VISIT_GAP_MS: u32 = 2000;

struct Replay {
    events: VecDeque<Timed>,
    is_fast: bool,
    is_first: bool,
    caller: Caller,
    /// When the event before the next was due, and its recorded time.
    last: Option<(Instant, f64)>,
}

#[derive(Default, PartialEq)]
enum Pace {
    #[default]
    Running,
    /// Until the next event is due.
    Sleeping,
    /// Until the desktop has reacted to a tap, as a person would wait for a menu.
    Paused,
}

/// Replays take turns, since they share the one pen.
#[derive(Default)]
pub(super) struct Replays {
    queue: VecDeque<Replay>,
    pace: Pace,
    was_paused: bool,
    /// The time given to the last event. It runs ahead of the real clock in a fast replay.
    clock: f64,
}

impl Replays {
    pub fn add(&mut self, events: Vec<Timed>, is_fast: bool, is_first: bool, caller: Caller) {
        self.queue.push_back(Replay {
            events: events.into(),
            is_fast,
            is_first,
            caller,
            last: None,
        });
    }

    /// The time for the first event of a command.
    pub fn begin_visit(&mut self) -> u32 {
        self.skip(VISIT_GAP_MS)
    }

    /// The time after so many more milliseconds.
    pub fn skip(&mut self, milliseconds: u32) -> u32 {
        self.clock = self.clock.max(now().into()) + f64::from(milliseconds);
        self.clock as u64 as u32
    }

    pub fn is_due(&self) -> bool {
        self.pace == Pace::Running && !self.queue.is_empty()
    }

    pub fn is_paused(&self) -> bool {
        self.pace == Pace::Paused
    }

    pub fn resume(&mut self) {
        if self.is_paused() {
            (self.pace, self.was_paused) = (Pace::Running, true);
        }
    }
}

impl State {
    pub fn advance_replay(&mut self) {
        for _ in 0..BATCH {
            if self.input.router.awaited().is_some() {
                return;
            }
            let Some((time, event)) = self.next_replayed() else { return };
            let presses = self.input.presses_ended;
            self.handle_input(time, event);
            if self.input.presses_ended != presses {
                self.control.replays.pace = Pace::Paused;
                self.control.idle.start_over();
            }
        }
    }

    fn next_replayed(&mut self) -> Option<(u32, InputEvent)> {
        let replays = &mut self.control.replays;
        if replays.queue.front_mut().is_some_and(|replay| std::mem::take(&mut replay.is_first)) {
            replays.begin_visit();
        }
        let replay = replays.queue.front_mut().filter(|_| replays.pace == Pace::Running)?;
        let Some(&(time, event)) = replay.events.front().filter(|_| replay.caller.is_waiting())
        else {
            let replay = replays.queue.pop_front()?;
            if !replay.events.is_empty() {
                [InputEvent::PenOut, InputEvent::TouchCancel]
                    .into_iter()
                    .for_each(|event| self.handle_input(now(), event));
            }
            self.control.waiting.push((Command::Wait, replay.caller));
            self.control.idle.start_over();
            return None;
        };

        let (last_due, last_time) = *replay.last.get_or_insert((Instant::now(), time));
        let gap =
            Duration::try_from_secs_f64(((time - last_time) / 1000.0).min(1e6)).unwrap_or_default();
        // What follows a pause is not rushed.
        let was_paused = std::mem::take(&mut replays.was_paused);
        let due = if was_paused { Instant::now().max(last_due + gap) } else { last_due + gap };
        if !replay.is_fast && due > Instant::now() {
            // In steps, so that a script that is interrupted during a long pause frees the pen.
            let nap = due.saturating_duration_since(Instant::now()).min(Duration::from_millis(200));
            replays.pace = Pace::Sleeping;
            self.after(nap, |state| state.control.replays.pace = Pace::Running);
            return None;
        }
        if !replay.is_fast {
            self.screen.stats.note_replay_delay(due.elapsed());
        }
        replay.events.pop_front();
        replay.last = Some((due, time));
        replays.clock += gap.as_secs_f64() * 1000.0;
        Some((replays.clock.round() as u64 as u32, event))
    }
}
