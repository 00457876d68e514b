//! Long work on another thread, behind a note that shows its progress.

use std::cell::Cell;
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use quire_sdk::toolkit::{Note, Progress};
use quire_sdk::{Axis, Report, Result, Timer};

use crate::Paper;

const STEPS: usize = 1000;
const INTERVAL: Duration = Duration::from_millis(150);

/// What the work has to say.
#[derive(Default)]
pub struct Findings {
    pub warnings: Vec<String>,
    /// Whether it wanted a password and got none, or a wrong one.
    pub lacks_password: bool,
    password: Option<String>,
    done: Arc<AtomicUsize>,
}

impl Report for Findings {
    fn warn(&mut self, warning: &str) {
        self.warnings.warn(warning);
    }

    fn progress(&mut self, done: usize, total: usize) {
        self.done.store(done * STEPS / total.max(1), Ordering::Relaxed);
    }

    fn password(&mut self) -> Option<String> {
        self.lacks_password = self.password.is_none();
        self.password.take()
    }
}

struct Gauge {
    bar: Progress<Paper>,
    done: Arc<AtomicUsize>,
    timer: Cell<Option<Timer>>,
}

impl Paper {
    pub(super) fn run_task<T: Send + 'static>(
        &mut self,
        title: &str,
        password: Option<String>,
        work: impl FnOnce(&mut Findings) -> T + Send + 'static,
        then: impl FnOnce(&mut Self, T, Findings) -> Result<()> + 'static,
    ) -> Result<()> {
        let mut findings = Findings { password, ..Findings::default() };
        let bar = Progress::new(&self.session, title, Axis::X);
        let note = Rc::new(Note::new(&self.session, title, "").with(&bar.window()).kept().show());
        let gauge = Rc::new(Gauge { bar, done: findings.done.clone(), timer: Cell::new(None) });
        self.show_progress(Rc::downgrade(&gauge));
        let shown = note.clone();
        let finish = move |paper: &mut Self, (outcome, findings)| {
            drop(gauge);
            shown.dismiss();
            then(paper, outcome, findings)
        };
        let started = self.session.in_background(move || (work(&mut findings), findings), finish);
        started.inspect_err(|_| note.dismiss())
    }

    fn show_progress(&self, gauge: Weak<Gauge>) {
        let Some(alive) = gauge.upgrade() else { return };
        alive.bar.set(alive.done.load(Ordering::Relaxed), STEPS);
        alive
            .timer
            .set(Some(self.session.after(INTERVAL, |paper: &mut Self| paper.show_progress(gauge))));
    }
}
