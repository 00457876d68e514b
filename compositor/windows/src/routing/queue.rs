//! The input that waits its turn. No program's slowness or own events can hold the devices up for long.

use std::collections::VecDeque;

use crate::{Device, Event, Pointer};

/// While this many milliseconds of a device's reports wait, no answer is waited for.
const LONGEST_BACKLOG: u32 = 500;
/// So many injected events may go before the devices' waiting input.
const MOST_OVERTAKERS: u32 = 2;

pub(super) enum Input {
    Report(Pointer, bool),
    Leave { device: Device, takes_back: bool },
    Tick(u32),
    Other(Event),
}

#[derive(Default)]
pub(super) struct Queue {
    /// Each with its place in the order of both.
    devices: VecDeque<(i64, Input)>,
    injected: VecDeque<(i64, Input)>,
    count: i64,
    overtakers: u32,
}

impl Queue {
    pub fn add(&mut self, input: Input) {
        self.count += 1;
        let line = if matches!(input, Input::Other(Event::Injected(_))) {
            &mut self.injected
        } else {
            &mut self.devices
        };
        line.push_back((self.count, input));
    }

    /// For injected events only.
    pub fn add_first(&mut self, input: Input) {
        self.injected.push_front((0, input));
    }

    pub fn take(&mut self) -> Option<Input> {
        let is_injected_next = match (self.injected.front(), self.devices.front()) {
            (Some((injected, _)), Some((device, _))) => {
                injected < device && self.overtakers < MOST_OVERTAKERS
            }
            (_, device) => device.is_none(),
        };
        let (_, input) =
            if is_injected_next { self.injected.pop_front() } else { self.devices.pop_front() }?;
        self.overtakers =
            if self.devices.is_empty() { 0 } else { self.overtakers + u32::from(is_injected_next) };
        Some(input)
    }

    pub fn is_far_behind(&self) -> bool {
        let mut times = self.devices.iter().filter_map(|(_, input)| {
            if let Input::Report(pointer, _) = input { Some(pointer.time) } else { None }
        });
        times
            .next()
            .zip(times.next_back())
            .is_some_and(|(oldest, newest)| newest.wrapping_sub(oldest) > LONGEST_BACKLOG)
    }
}
