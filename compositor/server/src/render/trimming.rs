//! Giving back the memory of tiles that have left the screen, which glibc would otherwise keep.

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

fn trim() {
    #[cfg(target_env = "gnu")]
    // SAFETY: it may be called at any time, and touches only free memory.
    unsafe {
        libc::malloc_trim(0);
    }
}
