//! Starting a crashed document again, ever more slowly, and at last not at all.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use quire_sdk::Timer;

use super::Shell;

/// Before each restart in a row.
const DELAYS: [Duration; 3] = [Duration::ZERO, Duration::from_millis(250), Duration::from_secs(1)];
/// A document that has run this long starts with a clean record.
const FORGIVEN_AFTER: Duration = Duration::from_secs(60);

struct Record {
    count: usize,
    last: Instant,
    delay: Option<Timer>,
}

#[derive(Default)]
pub struct Crashes(HashMap<String, Record>);

impl Crashes {
    pub fn is_backing_off(&self, id: &str) -> bool {
        self.0.get(id).is_some_and(|record| record.delay.is_some())
    }
}

impl Shell {
    /// Returns whether the document is to start again by itself. One that never drew would only fail
    /// again, and a guest is not what the user is working in.
    pub(super) fn restart_after_crash(&mut self, id: &str) -> bool {
        let mut own_seats =
            self.place.seat.iter().chain(&self.place.beside).chain(self.floats.seats());
        if self.is_quitting
            || !self.has_drawn(id)
            || !own_seats.any(|seat| seat.page.id() == Some(id))
        {
            return false;
        }
        drop(own_seats);
        let (session, records) = (self.desk.session(), &mut self.crashes.0);
        let last = session.now();
        records.retain(|_, record| last.saturating_duration_since(record.last) < FORGIVEN_AFTER);
        let count = records.get(id).map_or(0, |record| record.count);
        let (delay, crashed) = (DELAYS.get(count), id.to_owned());
        let start = move |shell: &mut Self| {
            shell.crashes.0.entry(crashed).and_modify(|record| record.delay = None);
            shell.start_documents();
        };
        let timer =
            delay.filter(|delay| !delay.is_zero()).map(|delay| session.after(*delay, start));
        records.insert(id.to_owned(), Record { count: count + 1, last, delay: timer });
        delay.is_some()
    }
}
