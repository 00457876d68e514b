//! The powers of the notebook shell. The compositor grants them to no other process.

mod process;

use std::os::fd::BorrowedFd;

pub use process::{Activation, Process};
use quire_protocols::client::quire_notebook_v1::{self, QuireNotebookV1};
pub use quire_protocols::session;

use crate::link::with_app;
use crate::{Error, Outcome, Result, Session, Window};

/// What the compositor tells the shell.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum DeskEvent {
    /// An ordinary program has opened or renamed a window.
    Program {
        /// Names the window.
        handle: u32,
        /// Its title.
        title: String,
        /// The program's process.
        pid: i32,
    },
    /// The window with this handle has closed.
    ProgramGone(u32),
    /// It is out of sight, and the user has asked for it, as by following a link in another program.
    ProgramActivated(u32),
    /// The window with this handle asks to fill the screen, or no longer.
    ProgramFullscreen(u32, bool),
    /// A problem to tell the user of; or, if empty, word that it is mended.
    Notice(String),
    /// The desktop is ending.
    Quit,
}

/// The shell's hold on the screen, on document processes and on ordinary programs.
pub struct Desk<A> {
    session: Session<A>,
    proxy: QuireNotebookV1,
}

impl<A> Clone for Desk<A> {
    fn clone(&self) -> Self {
        Self { session: self.session.clone(), proxy: self.proxy.clone() }
    }
}

impl<A: 'static> Desk<A> {
    /// Connects as the shell.
    pub fn connect() -> Result<Self> {
        let session = Session::connect()?;
        Ok(Self {
            proxy: session.link.bind("only the compositor can start the notebook shell")?,
            session,
        })
    }

    /// The connection.
    pub fn session(&self) -> &Session<A> {
        &self.session
    }

    /// Runs handlers until `is_done` or the compositor ends. `report` gets the errors they return.
    pub fn run(
        &self,
        app: &mut A,
        is_done: impl Fn(&A) -> bool,
        report: impl Fn(&mut A, Error),
    ) -> Result<()> {
        self.session.run(app, is_done, report)
    }

    /// Handles what the compositor tells the shell.
    pub fn on_event<R: Outcome>(&self, handler: impl Fn(&mut A, DeskEvent) -> R + 'static) {
        use quire_notebook_v1::Event;
        self.session.link.listen(&self.proxy, move |app, event| {
            let event = match event {
                Event::Program { handle, title, pid } => {
                    DeskEvent::Program { handle: *handle, title: title.clone(), pid: *pid }
                }
                Event::ProgramGone { handle } => DeskEvent::ProgramGone(*handle),
                Event::ProgramActivated { handle } => DeskEvent::ProgramActivated(*handle),
                Event::ProgramFullscreen { handle, wanted } => {
                    DeskEvent::ProgramFullscreen(*handle, *wanted != 0)
                }
                Event::Notice { text } => DeskEvent::Notice(text.clone()),
                Event::Quit => DeskEvent::Quit,
                _ => return Ok(()),
            };
            with_app(app, |app| handler(app, event))
        });
    }

    /// Fills the screen with a window.
    pub fn set_root(&self, window: &Window<A>) {
        self.proxy.set_root(self.session.stage.show(window).edit());
    }

    /// Sweeps a leaf across a window, as if a page were turned.
    pub fn show_turn(&self, window: &Window<A>, is_forward: bool) {
        self.proxy.show_turn(window.edit(), is_forward.into());
    }

    /// Says what size ordinary programs should open their windows at.
    pub fn set_program_size(&self, width: u32, height: u32) {
        self.proxy.set_program_size(width as i32, height as i32);
    }

    /// Makes an ordinary program's window the guest of `host`.
    pub fn show_program(&self, handle: u32, host: &Window<A>) {
        self.proxy.show_program(handle, host.edit());
    }

    /// Asks an ordinary program to close a window.
    pub fn close_program(&self, handle: u32) {
        self.proxy.close_program(handle);
    }

    /// Cuts off the program that has this window, with all its others.
    pub fn disconnect_program(&self, handle: u32) {
        self.proxy.disconnect_program(handle);
    }

    /// Has a file go with the next answer to a message.
    pub fn attach_file(&self, file: BorrowedFd) {
        self.proxy.attach_file(file);
    }
}
