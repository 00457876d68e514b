//! Telling when the desktop has finished reacting.
//!
//! All clients are pinged. If anything happened before they had all answered, they are pinged
//! again; a quiet round, with its picture on screen, means idle. Only scripts wait for this.

use std::time::{Duration, Instant};

use crate::state::State;

/// A running process that takes longer than this is taken to have hung.
const PATIENCE: Duration = Duration::from_secs(10);
/// A desktop that keeps changing, under an animation or a moving pen, is idle enough after this.
const MOST_ROUNDS: u32 = 40;
/// Nothing wakes the loop when a process is stopped, so that is polled for.
const POLL_INTERVAL: Duration = Duration::from_millis(20);

#[derive(Default)]
pub(super) struct Idle {
    /// Rounds of pings since a command last came.
    rounds: u32,
    is_disturbed: bool,
    /// Once the clients are quiet, the revision of the tree that must be shown.
    awaited: Option<u64>,
    is_polling: bool,
}

impl Idle {
    pub fn note_activity(&mut self) {
        self.is_disturbed = true;
    }

    pub fn start_over(&mut self) {
        (self.rounds, self.awaited) = (0, None);
    }
}

fn is_stalled((pid, since): (i32, Instant)) -> bool {
    // The state follows the command's name, which is in parentheses and may hold anything.
    let status = std::fs::read_to_string(format!("/proc/{pid}/stat")).unwrap_or_default();
    let is_stopped = status.rsplit_once(") ").is_some_and(|(_, rest)| rest.starts_with(['T', 't']));
    is_stopped || since.elapsed() > PATIENCE
}

impl State {
    pub(super) fn has_become_idle(&mut self) -> bool {
        if self.control.idle.awaited.is_none() && self.are_clients_quiet() {
            self.control.idle.awaited = Some(self.tree.revision());
        }
        let is_idle =
            self.control.idle.awaited.is_some_and(|revision| self.screen.has_shown(revision));
        if is_idle {
            self.control.idle.start_over();
        } else if !std::mem::replace(&mut self.control.idle.is_polling, true) {
            self.after(POLL_INTERVAL, |state| state.control.idle.is_polling = false);
        }
        is_idle
    }

    fn are_clients_quiet(&mut self) -> bool {
        // A replay that is paused has more of its gesture to come.
        let is_under_way = self.input.router.is_under_way() && !self.control.replays.is_paused();
        if self.input.router.awaited().is_some() || is_under_way {
            return false;
        }
        let idle = &mut self.control.idle;
        if idle.rounds > 0
            && !self
                .windows
                .unanswered()
                .chain(self.documents.in_transition())
                .chain(self.panel.starting())
                .all(is_stalled)
        {
            return false;
        }
        let needs_round = idle.rounds == 0 || (idle.is_disturbed && idle.rounds < MOST_ROUNDS);
        if needs_round {
            (idle.rounds, idle.is_disturbed) = (idle.rounds + 1, false);
            self.windows.ping_all();
        }
        !needs_round
    }
}
