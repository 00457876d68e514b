//! The stills of the pages that were left last.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use calloop::LoopHandle;
use calloop::channel::{Event, Sender, channel};
use quire_windows::{Still, WindowId};

use crate::state::{State, watch};

/// A dense page takes 3 MB at 2560 by 1600.
const MOST_BYTES: usize = 16 << 20;
/// The next page has the processor first.
const DELAY: Duration = Duration::from_millis(100);

pub struct Stills {
    /// By document, the oldest first. One that is still being painted has only its number.
    kept: VecDeque<(String, u64, Option<Arc<Still>>)>,
    count: u64,
    painted: Sender<(u64, Still)>,
}

impl Stills {
    pub fn new(events: &LoopHandle<'static, State>) -> anyhow::Result<Self> {
        let (painted, stills) = channel();
        watch(events, stills, |event, _, state| {
            if let Event::Msg((number, still)) = event {
                state.screen.stills.keep(number, still);
            }
        })?;
        Ok(Self { kept: VecDeque::new(), count: 0, painted })
    }

    /// Once the document runs, its still is out of date.
    pub fn take(&mut self, document: &str) -> Option<Arc<Still>> {
        self.kept.remove(self.kept.iter().position(|(id, ..)| id == document)?)?.2
    }

    fn keep(&mut self, number: u64, still: Still) {
        if let Some((.., slot)) = self.kept.iter_mut().find(|(_, awaited, _)| *awaited == number) {
            *slot = Some(Arc::new(still));
        }
        while self
            .kept
            .iter()
            .flat_map(|(.., still)| still)
            .map(|still| still.bytes())
            .sum::<usize>()
            > MOST_BYTES
        {
            self.kept.pop_front();
        }
    }
}

impl State {
    pub fn take_still(&mut self, document: &str, host: WindowId) {
        let (mode, stills) = (self.screen.mode, &mut self.screen.stills);
        let Some((scene, setting)) = self.tree.scene_of(host, mode.screen(), mode.scale) else {
            return;
        };
        stills.take(document);
        stills.count += 1;
        stills.kept.push_back((document.to_owned(), stills.count, None));
        let (number, painted) = (stills.count, stills.painted.clone());
        let paint = move || painted.send((number, Still::paint(scene, setting))).ok();
        // Without a still, the page only shows later.
        self.after(DELAY, |_| _ = std::thread::Builder::new().spawn(paint));
    }
}
