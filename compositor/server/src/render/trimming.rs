//! Keeping the memory of tiles that have left the screen for a while, and then giving it back.

use std::time::Duration;

use crate::state::State;

/// Until the picture has stood this long, the memory is likely to be wanted again.
const DELAY: Duration = Duration::from_secs(3);

impl State {
    pub(super) fn trim_memory_later(&mut self) {
        self.screen.trimming.take().into_iter().for_each(|timer| self.events.remove(timer));
        self.screen.trimming = self.after(DELAY, |state| {
            state.screen.trimming = None;
            // The stroke will bring another picture.
            if !state.acetate.is_being_written() {
                trim();
            }
        });
    }
}

/// Otherwise glibc gives back some at once, and the next page's tiles cost more in page faults than
/// in painting. It must come before any thread starts.
pub fn hold_freed_memory() {
    // `malloc_trim` shortens only the first arena.
    #[cfg(target_env = "gnu")]
    for (setting, value) in [
        (libc::M_ARENA_MAX, 1),
        (libc::M_TRIM_THRESHOLD, 64 << 20),
        (libc::M_MMAP_THRESHOLD, 4 << 20),
    ] {
        // SAFETY: these settings change only how memory is found.
        unsafe { libc::mallopt(setting, value) };
    }
}

fn trim() {
    #[cfg(target_env = "gnu")]
    // SAFETY: it may be called at any time, and touches only free memory.
    unsafe {
        libc::malloc_trim(0);
    }
}
