//! Quire's windows for a program that is not a document.

use std::cell::Cell;
use std::os::unix::net::UnixStream;
use std::rc::Rc;

use quire_protocols::client::quire_window_v1::Event;
use quire_protocols::{CHUNK, wire_text};

use crate::link::Link;
use crate::{Error, Result, Session, Window};

/// A program that the notebook shows as a page for as long as it runs. It has no storage.
pub struct Page<A> {
    session: Session<A>,
}

impl<A: 'static> Page<A> {
    /// Connects to the desktop that `WAYLAND_DISPLAY` names.
    pub fn connect() -> Result<Self> {
        Self::primed(Session::connect()?)
    }

    /// Connects through a stream to a desktop's socket.
    pub fn over(stream: UnixStream) -> Result<Self> {
        Self::primed(Session::over(Link::over(stream)?)?)
    }

    /// The connection.
    pub fn session(&self) -> &Session<A> {
        &self.session
    }

    /// Shows `window`, and runs handlers until `is_done`, the user closes the page, or the desktop
    /// ends. `report` gets the errors that they return.
    pub fn run(
        &self,
        title: &str,
        window: &Window<A>,
        app: &mut A,
        is_done: impl Fn(&A) -> bool,
        report: impl Fn(&mut A, Error),
    ) -> Result<()> {
        let is_closed = Rc::new(Cell::new(false));
        let asked = is_closed.clone();
        let window = self.session.stage.show(window);
        window.on_event(move |_, event| {
            matches!(event, Event::CloseRequested).then(|| asked.set(true))
        });
        window.edit().become_page(wire_text(title, CHUNK));
        self.session.run(app, |app| is_closed.get() || is_done(app), report)
    }

    /// The same with no page, for a program whose windows are [guests](Window::embed) of another's.
    pub fn run_unseen(
        &self,
        app: &mut A,
        is_done: impl Fn(&A) -> bool,
        report: impl Fn(&mut A, Error),
    ) -> Result<()> {
        self.session.run(app, is_done, report)
    }

    /// Reads the first event, which is the environment.
    fn primed(session: Session<A>) -> Result<Self> {
        session.link.dispatch(&mut (), || false)?;
        Ok(Self { session })
    }
}
