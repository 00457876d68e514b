//! An app's handle on the desktop.

use std::os::fd::OwnedFd;
use std::rc::Rc;
use std::time::{Duration, Instant};

use quire_protocols::client::quire_windows_v1::Event;

use crate::link::{Link, with_app};
use crate::objects::Post;
use crate::toolkit::stage::Stage;
use crate::toolkit::{THEME, Theme};
use crate::{Error, Outcome, Result, Window};

pub use quire_protocols::client::quire_windows_v1::Scheme;

/// The screen, the system font and the theme.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Environment {
    /// The screen's width and height, in logical pixels.
    pub size: (u32, u32),
    /// Device pixels to the logical pixel.
    pub scale: f64,
    /// The system font's family, which is empty for the default.
    pub font_family: String,
    /// Its em.
    pub font_size: f64,
    /// The theme. On e-ink nothing should be animated.
    pub scheme: Scheme,
    /// Whether the user writes with the left hand.
    pub is_left_handed: bool,
}

impl Default for Environment {
    fn default() -> Self {
        let (size, font_family, is_left_handed) = Default::default();
        Self {
            size,
            scale: 1.0,
            font_family,
            font_size: 15.0,
            scheme: Scheme::Light,
            is_left_handed,
        }
    }
}

/// The connection of an app whose state is an `A`. Clones share it.
pub struct Session<A> {
    pub(crate) link: Rc<Link>,
    pub(crate) post: Rc<Post>,
    pub(crate) stage: Rc<Stage<A>>,
}

impl<A> Clone for Session<A> {
    fn clone(&self) -> Self {
        Self { link: self.link.clone(), post: self.post.clone(), stage: self.stage.clone() }
    }
}

impl<A: 'static> Session<A> {
    pub(crate) fn connect() -> Result<Self> {
        Self::over(Link::connect()?)
    }

    pub(crate) fn over(link: Rc<Link>) -> Result<Self> {
        Ok(Self { post: Post::bind(&link)?, stage: Rc::new(Stage::new(&link)), link })
    }

    /// Runs handlers until `is_done` or the compositor ends. `report` gets the errors they return.
    pub(crate) fn run(
        &self,
        app: &mut A,
        is_done: impl Fn(&A) -> bool,
        report: impl Fn(&mut A, Error),
    ) -> Result<()> {
        let mut serve = || {
            self.link.commit(app);
            while !is_done(app) && self.link.dispatch(app, || false)? {
                self.link.errors.take().into_iter().for_each(|error| report(app, error));
                self.link.commit(app);
            }
            Ok(())
        };
        let outcome = serve();
        self.stage.clear();
        outcome
    }

    /// Runs `handler` once, when a pipe, a socket or the like has something to read.
    pub fn on_readable<R: Outcome>(
        &self,
        fd: OwnedFd,
        handler: impl FnOnce(&mut A) -> R + 'static,
    ) {
        self.link.watch(fd, Box::new(|app| with_app(app, handler)));
    }

    /// The time that timers go by. A test can advance it.
    pub fn now(&self) -> Instant {
        self.link.now()
    }

    /// The time of day, advanced likewise.
    pub fn wall_clock(&self) -> std::time::SystemTime {
        std::time::SystemTime::now() + self.link.skipped.get()
    }

    /// Does `work` on another thread, and then runs `handler` on its result.
    pub fn in_background<T: Send + 'static, R: Outcome>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
        handler: impl FnOnce(&mut A, T) -> R + 'static,
    ) -> Result<()> {
        let failed = |error| Error::App(format!("cannot start a thread: {error}"));
        let (ended, running) = std::io::pipe().map_err(failed)?;
        let thread = std::thread::Builder::new().spawn(move || {
            let _closed_at_the_end = running;
            work()
        });
        let thread = thread.map_err(failed)?;
        self.link.watch(
            ended.into(),
            Box::new(move |app| {
                let result = thread
                    .join()
                    .map_err(|_| Error::App("work in the background has failed".to_owned()))?;
                with_app(app, |app| handler(app, result))
            }),
        );
        Ok(())
    }

    /// Makes a window. `class` says what kind of thing it is, for tools that read the tree.
    pub fn window(&self, class: &str) -> Window<A> {
        Window::new(&self.link, class)
    }

    /// The screen, the system font and the theme, as they are now.
    pub fn environment(&self) -> Environment {
        self.link.environment.borrow().clone()
    }

    /// Runs `handler` when any of that changes. Windows are laid out and coloured anew without it.
    pub fn on_environment<R: Outcome>(&self, handler: impl Fn(&mut A) -> R + 'static) {
        self.link.listen(&self.link.windows, move |app, event| match event {
            Event::Environment { .. } => with_app(app, &handler),
            _ => Ok(()),
        });
    }

    /// The colours and fonts of the desktop.
    pub fn theme(&self) -> &'static Theme {
        &THEME
    }

    /// Runs `handler` after `delay`, unless the timer has been dropped.
    pub fn after<R: Outcome>(
        &self,
        delay: Duration,
        handler: impl FnOnce(&mut A) -> R + 'static,
    ) -> Timer {
        let key = (self.now() + delay, self.link.next_serial());
        self.link.timers.borrow_mut().insert(key, Box::new(|app| with_app(app, handler)));
        Timer { link: self.link.clone(), key }
    }
}

/// A handler that waits for its time. Dropping this calls it off.
#[must_use = "a timer that is dropped never runs"]
pub struct Timer {
    link: Rc<Link>,
    key: (Instant, u32),
}

impl Timer {
    pub(crate) fn is_waiting(&self) -> bool {
        self.link.timers.borrow().contains_key(&self.key)
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        let handler = self.link.timers.borrow_mut().remove(&self.key);
        drop(handler);
    }
}
