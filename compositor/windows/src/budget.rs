//! The time that each client's drawing takes for one picture.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};

use crate::Owner;

/// The processor time, summed over all cores, that one client's display lists may take for a picture.
pub const LONGEST_PAINTING: Duration = Duration::from_secs(4);
/// Reading the clock costs as much as a small item.
const ITEMS_PER_READING: usize = 16;

#[derive(Default)]
pub(crate) struct Budget(Mutex<HashMap<Owner, Duration>>);

impl Budget {
    /// Draws items for as long as their client has time left.
    pub fn spend<T>(&self, drawer: Option<Owner>, items: &[T], mut draw: impl FnMut(&T)) {
        let Some(drawer) = drawer else { return items.iter().for_each(draw) };
        let mut start = thread_time();
        for some in items.chunks(ITEMS_PER_READING) {
            if self.spent().get(&drawer).is_some_and(|spent| *spent > LONGEST_PAINTING) {
                return;
            }
            some.iter().for_each(&mut draw);
            let earlier = std::mem::replace(&mut start, thread_time());
            *self.spent().entry(drawer).or_default() += start.saturating_sub(earlier);
        }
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
