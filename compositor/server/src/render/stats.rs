//! What `quire ctl stats` reports.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// Each figure is of this many of the latest events.
const REMEMBERED: usize = 8192;

#[derive(Default)]
struct Times(VecDeque<Duration>);

impl Times {
    fn add(&mut self, times: impl IntoIterator<Item = Duration>) {
        self.0.extend(times);
        self.0.drain(..self.0.len().saturating_sub(REMEMBERED));
    }

    fn to_json(&self) -> Value {
        let mut sorted = Vec::from(self.0.clone());
        sorted.sort();
        let percentile = |rank: usize| {
            let index = (sorted.len() * rank).div_ceil(100).saturating_sub(1);
            sorted.get(index).map_or(0.0, |time| time.as_secs_f64() * 1000.0)
        };
        json!({"p50": percentile(50), "p99": percentile(99), "events": sorted.len()})
    }
}

/// Events that wait for a frame, each with the revision of the tree that the frame must show.
#[derive(Default)]
struct Latency {
    waiting: Vec<(Instant, u64)>,
    times: Times,
}

impl Latency {
    fn wait(&mut self, events: impl IntoIterator<Item = Instant>, revision: u64) {
        let room = REMEMBERED.saturating_sub(self.waiting.len());
        self.waiting.extend(events.into_iter().take(room).map(|event| (event, revision)));
    }

    fn show(&mut self, shown: u64) {
        let met = self.waiting.extract_if(.., |(_, revision)| *revision <= shown);
        self.times.add(met.map(|(event, _)| event.elapsed()));
    }
}

#[derive(Default)]
pub struct Stats {
    frames: u64,
    ink: Latency,
    program_ink: Latency,
    scroll: Latency,
    turn: Latency,
    replay_delay: Times,
    /// Pen events that have gone to an ordinary program, which has not drawn since.
    unanswered: Vec<Instant>,
    /// When the user or a script last asked for anything.
    last_order: Option<Instant>,
}

impl Stats {
    pub fn note_order(&mut self) {
        self.last_order = Some(Instant::now());
    }

    pub(super) fn note_ink(&mut self) {
        self.ink.wait(self.last_order, 0);
    }

    pub fn note_pen_in_program(&mut self) {
        self.unanswered.extend(self.last_order.filter(|_| self.unanswered.len() < REMEMBERED));
    }

    pub fn note_program_commit(&mut self) {
        self.program_ink.wait(self.unanswered.drain(..), 0);
    }

    pub fn note_scroll(&mut self, revision: u64) {
        self.scroll.wait(self.last_order, revision);
    }

    pub(super) fn note_turn(&mut self, revision: u64) {
        self.turn.wait(self.last_order, revision);
    }

    pub fn note_replay_delay(&mut self, delay: Duration) {
        self.replay_delay.add([delay]);
    }

    pub(super) fn note_drawn(&mut self, is_new_frame: bool, revision: u64) {
        self.frames += u64::from(is_new_frame);
        for latency in [&mut self.ink, &mut self.program_ink, &mut self.scroll, &mut self.turn] {
            latency.show(revision);
        }
    }

    pub fn to_json(&self) -> Value {
        json!({
            "frames": self.frames,
            "ink_ms": self.ink.times.to_json(),
            "program_ink_ms": self.program_ink.times.to_json(),
            "scroll_ms": self.scroll.times.to_json(),
            "turn_ms": self.turn.times.to_json(),
            "replay_delay_ms": self.replay_delay.to_json(),
        })
    }
}
