//! Starting a crashed helper again, ever more slowly.

use std::time::{Duration, Instant};

const SECOND_DELAY: Duration = Duration::from_millis(125);
/// One that has run this long starts with a clean record. No delay is longer.
const FORGIVEN_AFTER: Duration = Duration::from_secs(30);

#[derive(Default)]
pub struct BackOff {
    crashes: u32,
    restarted: Option<Instant>,
}

impl BackOff {
    /// Returns how long to wait.
    pub fn after_crash(&mut self, now: Instant) -> Duration {
        let is_recent = |at| now.saturating_duration_since(at) < FORGIVEN_AFTER;
        self.crashes = if self.restarted.is_some_and(is_recent) { self.crashes + 1 } else { 1 };
        let doublings = self.crashes.checked_sub(2);
        let delay = doublings.map_or(Duration::ZERO, |count| SECOND_DELAY * (1 << count.min(16)));
        let delay = delay.min(FORGIVEN_AFTER);
        self.restarted = Some(now + delay);
        delay
    }

    pub fn crashes_in_a_row(&self) -> u32 {
        self.crashes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_delay_doubles_up_to_a_limit_and_a_long_run_clears_it() {
        let (mut back_off, now) = (BackOff::default(), Instant::now());
        let delays: Vec<_> = (0..40).map(|_| back_off.after_crash(now).as_millis()).collect();
        assert_eq!((&delays[..4], delays[39]), (&[0, 125, 250, 500][..], 30_000));
        assert_eq!(back_off.after_crash(now + FORGIVEN_AFTER * 2), Duration::ZERO);
    }
}
