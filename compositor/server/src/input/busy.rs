//! The busy clock, which shows where a press has had no answer for a while.

use quire_imagepoint::Point;
use quire_windows::{InputFlags, WindowId};

use super::badge::Badge;
use crate::state::State;

const HANDS: &str = "M0 8V0L5.5-3.5";

#[derive(Clone, Copy)]
pub struct BusyClock {
    /// The window that is slow.
    pressed: WindowId,
    pub badge: Badge,
}

impl State {
    pub(super) fn watch_for_slowness(&mut self, pressed: WindowId, at: Point) {
        let window = self
            .tree
            .get(pressed)
            .filter(|window| !window.input().contains(InputFlags::NO_BUSY_CLOCK));
        let Some(owner) = window.map(|window| window.owner()) else { return };
        let patience = self.session.config.timing.busy.duration();
        self.windows.ping(owner);
        self.after(patience, move |state| {
            if state.input.busy.is_none()
                && state
                    .windows
                    .behind_since(owner)
                    .is_some_and(|since| since.elapsed() >= patience)
            {
                state.documents.report_slowness(owner);
                state.input.busy = Some(BusyClock {
                    pressed,
                    badge: Badge::show(&mut state.tree, "busy-clock", HANDS, at),
                });
            }
        });
    }

    pub(super) fn hide_busy_clock_if_done(&mut self) {
        let is_slow = |id| {
            self.tree.is_on_screen(id)
                && self
                    .tree
                    .owner_of(id)
                    .and_then(|owner| self.windows.behind_since(owner))
                    .is_some()
        };
        if let Some(clock) = self.input.busy.take_if(|clock| !is_slow(clock.pressed)) {
            clock.badge.hide(&mut self.tree);
        }
    }
}
