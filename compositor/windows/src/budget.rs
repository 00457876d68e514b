//! The time that each client's drawing takes for one picture.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};

use crate::Owner;

/// The processor time, summed over all cores, that one client's display lists may take for a picture.
pub const LONGEST_PAINTING: Duration = Duration::from_secs(4);
/// Reading the clock costs as much as a small figure.
const FIGURES_PER_READING: u32 = 16;

#[derive(Default)]
pub(crate) struct Budget(Mutex<HashMap<Owner, Duration>>);

impl Budget {
    /// `draw` gets a function to ask before each figure, which says whether its client has time left.
    pub fn spend(&self, drawer: Option<Owner>, draw: impl FnOnce(&mut dyn FnMut() -> bool)) {
        let Some(drawer) = drawer else { return draw(&mut || true) };
        let mut last = thread_time();
        let mut pay = || {
            let earlier = std::mem::replace(&mut last, thread_time());
            let mut all = self.spent();
            let spent = all.entry(drawer).or_default();
            *spent += last.saturating_sub(earlier);
            *spent <= LONGEST_PAINTING
        };
        let (mut count, mut has_time) = (0, true);
        draw(&mut || {
            if has_time && count % FIGURES_PER_READING == 0 {
                has_time = pay();
            }
            count += 1;
            has_time
        });
        pay();
    }

    pub fn overspent(&self) -> Vec<Owner> {
        let spent = self.spent();
        spent
            .iter()
            .filter(|(_, spent)| **spent > LONGEST_PAINTING)
            .map(|(owner, _)| *owner)
            .collect()
    }

    fn spent(&self) -> MutexGuard<'_, HashMap<Owner, Duration>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Not the time of day, so that a busy machine is nobody's fault.
fn thread_time() -> Duration {
    clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}
