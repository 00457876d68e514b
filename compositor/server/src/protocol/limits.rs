//! What one client may ask of the compositor. `docs/security.md` lists it.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use quire_protocols::server::quire_messages_v1::QuireMessagesV1;
use quire_protocols::server::{quire_window_v1, quire_windows_v1};
use quire_windows::{LONGEST_PAINTING, Lease, Owner};
use wayland_server::Resource;

use crate::clients::Peer;
use crate::state::State;

const MOST_WINDOWS: usize = 200_000;
/// These two count from one commit to the next.
const MOST_CHANGES: usize = 1_000_000;
const MOST_LIST_BYTES: usize = 256 << 20;
/// A list counts for as long as any of it is drawn.
const MOST_RETAINED_BYTES: usize = 512 << 20;
pub(super) const MOST_ADDRESSES: usize = 100_000;
pub(super) const MOST_CALLS: usize = 20_000;
/// Half of the events that may wait for a client, so that no sender can have it disconnected.
const MOST_UNREAD_MAIL: usize = 32 << 20;
/// More than the names and the heads of a message take.
const ENVELOPE: usize = 1024;

type Verdict = Result<(), String>;

fn add(used: &mut usize, amount: usize, most: usize, what: &str) -> Verdict {
    *used = used.saturating_add(amount);
    if *used > most { Err(format!("a client may have at most {most} {what}")) } else { Ok(()) }
}

#[derive(Default)]
pub(super) struct Usage {
    windows: usize,
    changes: usize,
    list_bytes: usize,
    retained_bytes: Arc<AtomicUsize>,
}

/// The bytes of one list, which count until this is dropped.
struct Retention(Arc<AtomicUsize>, usize);

impl Drop for Retention {
    fn drop(&mut self) {
        self.0.fetch_sub(self.1, Ordering::Relaxed);
    }
}

impl Usage {
    pub fn count(&mut self, request: &quire_windows_v1::Request) -> Verdict {
        use quire_windows_v1::Request;
        match request {
            Request::CreateWindow { .. } => add(&mut self.windows, 1, MOST_WINDOWS, "windows"),
            Request::Commit => {
                (self.changes, self.list_bytes) = (0, 0);
                Ok(())
            }
            Request::Pong { .. } => Ok(()),
            _ => self.add_change(),
        }
    }

    /// Returns what a list must be kept with.
    pub fn count_change(
        &mut self,
        request: &quire_window_v1::Request,
    ) -> Result<Option<Lease>, String> {
        let (bytes, is_list) = match request {
            quire_window_v1::Request::Draw { list } => {
                (rustix::fs::fstat(list).map_or(0, |file| file.st_size as usize), true)
            }
            quire_window_v1::Request::SetText { text } => (text.len(), false),
            _ => (0, false),
        };
        let what = "bytes of display lists and text in one commit";
        add(&mut self.list_bytes, bytes, MOST_LIST_BYTES, what).and(self.add_change())?;
        is_list.then(|| self.retain(bytes)).transpose()
    }

    fn retain(&self, bytes: usize) -> Result<Lease, String> {
        let mut before = self.retained_bytes.fetch_add(bytes, Ordering::Relaxed);
        let lease = Arc::new(Retention(self.retained_bytes.clone(), bytes));
        add(&mut before, bytes, MOST_RETAINED_BYTES, "bytes of drawing").map(|()| lease as Lease)
    }

    pub fn remove_window(&mut self) {
        self.windows = self.windows.saturating_sub(1);
    }

    fn add_change(&mut self) -> Verdict {
        add(&mut self.changes, 1, MOST_CHANGES, "changes in one commit")
    }
}

/// How many of something each client has.
#[derive(Default)]
pub(super) struct Tally(HashMap<Owner, usize>);

impl Tally {
    /// Returns how many it now has.
    pub fn add(&mut self, owner: Owner) -> usize {
        *self.0.entry(owner).and_modify(|count| *count += 1).or_insert(1)
    }

    pub fn remove(&mut self, owner: Owner) {
        if let Some(count @ 2..) = self.0.remove(&owner) {
            self.0.insert(owner, count - 1);
        }
    }

    pub fn retain(&mut self, is_kept: impl Fn(Owner) -> bool) {
        self.0.retain(|owner, _| is_kept(*owner));
    }
}

/// If so, the message is counted as sent.
pub(super) fn has_room_for_mail(receiver: &QuireMessagesV1, bytes: usize) -> bool {
    let with_it = |unread| Some(unread + bytes + ENVELOPE).filter(|all| *all <= MOST_UNREAD_MAIL);
    receiver.client().is_none_or(|client| {
        let unread = &Peer::of(&client).unread_mail;
        with_it(unread.load(Ordering::Relaxed))
            .map(|all| unread.store(all, Ordering::Relaxed))
            .is_some()
    })
}

impl State {
    /// Ends a client if what it asks for takes it past a limit.
    pub(super) fn charge<T>(
        &mut self,
        owner: Owner,
        count: impl FnOnce(&mut Usage) -> Result<T, String>,
    ) -> Option<T> {
        let verdict = count(&mut self.windows.bindings.get_mut(&owner)?.usage);
        verdict.map_err(|reason| self.refuse(owner, reason)).ok()
    }

    /// The shell shows the last pictures of documents, so its drawing is only cut short.
    pub fn refuse_slow_drawing(&mut self, owner: Owner) {
        if self.documents.shell() == Some(owner) {
            return;
        }
        let seconds = LONGEST_PAINTING.as_secs();
        let reason = format!("a client's drawing may take at most {seconds} s to paint");
        self.windows_of(owner).into_iter().for_each(|id| self.tree.erase(id, None));
        self.refuse(owner, reason);
    }

    fn refuse(&mut self, owner: Owner, reason: String) {
        self.documents.report_refusal(owner, &reason);
        self.windows.admit(owner, Err((quire_windows_v1::Error::OverLimit, reason)));
    }
}
