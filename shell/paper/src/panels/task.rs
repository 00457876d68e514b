//! Long work on another thread, behind a note that shows its progress.

use std::cell::Cell;
use std::rc::{Rc, Weak};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use quire_sdk::toolkit::{Note, Progress};
use quire_sdk::{Axis, Error, Report, Result, Timer};

use crate::Paper;

const STEPS: usize = 1000;
const INTERVAL: Duration = Duration::from_millis(150);

/// What the work has to say.
#[derive(Default)]
pub struct Findings {
    pub warnings: Vec<String>,
    /// Whether it wanted a password and got none, or a wrong one.
    pub lacks_password: bool,
    /// The page has been turned, so the user can be neither asked nor shown a note.
    pub is_unattended: bool,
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

/// Waits for the work, and acts on it. It is told whether that is unattended.
type Finish = Box<dyn FnOnce(&mut Paper, bool) -> Result<()>>;

pub struct Task {
    outlasts_page: bool,
    finish: Finish,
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
        let (sender, result) = mpsc::channel();
        let finish = Box::new(move |paper: &mut Self, is_unattended| {
            drop(gauge);
            shown.dismiss();
            let (outcome, findings) =
                result.recv().map_err(|_| Error::App("the work has broken off".into()))?;
            then(paper, outcome, Findings { is_unattended, ..findings })
        });
        let work = move || sender.send((work(&mut findings), findings)).is_ok();
        let done = |paper: &mut Self, is_awaited: bool| {
            paper.task.take_if(|_| is_awaited).map_or(Ok(()), |task| (task.finish)(paper, false))
        };
        self.session.in_background(work, done).inspect_err(|_| note.dismiss())?;
        self.task = Some(Task { outlasts_page: false, finish });
        Ok(())
    }

    /// Has the task under way be finished even if the page is turned.
    pub(super) fn insist_on_task(&mut self) {
        self.task.iter_mut().for_each(|task| task.outlasts_page = true);
    }

    pub(crate) fn leave_task(&mut self) -> Result<()> {
        let task = self.task.take().filter(|task| task.outlasts_page);
        task.map_or(Ok(()), |task| (task.finish)(self, true))
    }

    fn show_progress(&self, gauge: Weak<Gauge>) {
        let Some(alive) = gauge.upgrade() else { return };
        alive.bar.set(alive.done.load(Ordering::Relaxed), STEPS);
        alive
            .timer
            .set(Some(self.session.after(INTERVAL, |paper: &mut Self| paper.show_progress(gauge))));
    }
}
