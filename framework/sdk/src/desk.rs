//! The powers of the notebook shell. The compositor grants them to no other process.

use std::any::Any;
use std::cell::RefCell;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::rc::Rc;

use quire_protocols::client::quire_notebook_v1::{self, QuireNotebookV1};
use quire_protocols::client::quire_process_v1::{self, QuireProcessV1};
pub use quire_protocols::session;
use quire_protocols::{CHUNK, wire_text};
use rustix::io::{FdFlags, fcntl_setfd};
use rustix::process::{Pid, PidfdFlags, Signal, kill_process, pidfd_open};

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

/// Which document a new process is to be.
#[derive(Clone, Copy, Debug)]
pub struct Activation<'a> {
    /// The document's id.
    pub id: &'a str,
    /// Its type.
    pub app: &'a str,
    /// Its directory.
    pub directory: &'a Path,
    /// Names this copy of the notebook.
    pub device: &'a str,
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

    /// Starts a program, and runs `on_exit` when it has ended. Returns its process id.
    pub fn spawn<R: Outcome>(
        &self,
        command: &mut Command,
        on_exit: impl FnOnce(&mut A, ExitStatus) -> R + 'static,
    ) -> Result<i32> {
        let (child, ended) = start(command)?;
        let pid = Pid::from_child(&child).as_raw_pid();
        self.session.link.watch(ended, Box::new(|app| reap(app, child, on_exit)));
        Ok(pid)
    }

    /// Has a file go with the next answer to a message.
    pub fn attach_file(&self, file: BorrowedFd) {
        self.proxy.attach_file(file);
    }

    /// Starts a document's process. `on_exit` gets the reason, if it did not end well.
    pub fn activate<R: Outcome>(
        &self,
        mut command: Command,
        document: Activation,
        on_exit: impl FnOnce(&mut A, Option<String>) -> R + 'static,
    ) -> Result<Process> {
        let Activation { id, app, directory, device } = document;
        if directory.as_os_str().len() > CHUNK {
            return Err(Error::App(format!("the path {} is too long", directory.display())));
        }
        let (ours, theirs) = UnixStream::pair().map_err(Error::connection)?;
        fcntl_setfd(&theirs, FdFlags::empty()).map_err(Error::connection)?;
        command.env("WAYLAND_SOCKET", theirs.as_raw_fd().to_string()).env_remove("WAYLAND_DISPLAY");

        let (child, ended) = start(&mut command)?;
        let (pid, link) = (Pid::from_child(&child).as_raw_pid(), self.session.link.clone());
        let [id, app, device] = [id, app, device].map(|name| wire_text(name, 255));
        let directory = directory.as_os_str().as_bytes().to_vec();
        let proxy =
            self.proxy.activate(ours.as_fd(), pid, id, app, directory, device, &link.handle, ());

        let reason = Rc::new(RefCell::new(None));
        let (given, dead, own_link) = (reason.clone(), proxy.clone(), link.clone());
        let report = move |app: &mut A, status: ExitStatus| {
            let fallback = || format!("the document ended unexpectedly ({status})");
            on_exit(app, (!status.success()).then(|| given.take().unwrap_or_else(fallback)))
        };
        // We may see the exit before the compositor does, which has yet to give the last picture.
        let catch_up = move |_: &mut dyn Any| {
            dead.take_picture();
            own_link.after_round_trip(Box::new(|app| reap(app, child, report)));
            Ok(())
        };
        link.watch(ended, Box::new(catch_up));
        link.listen(&proxy, move |_, event| {
            if let quire_process_v1::Event::Failed { reason: text } = event {
                reason.replace(Some(text.clone()));
            }
            Ok(())
        });
        Ok(Process { link, proxy, pid })
    }
}

/// The descriptor can be read once the process has ended.
fn start(command: &mut Command) -> Result<(Child, OwnedFd)> {
    let program = Path::new(command.get_program()).to_owned();
    let child = command.spawn().map_err(Error::file("start", &program))?;
    let ended = pidfd_open(Pid::from_child(&child), PidfdFlags::empty());
    Ok((child, ended.map_err(Error::file("watch", &program))?))
}

fn reap<A: 'static, R: Outcome>(
    app: &mut dyn Any,
    mut child: Child,
    on_exit: impl FnOnce(&mut A, ExitStatus) -> R,
) -> Result<()> {
    let status =
        child.wait().map_err(|error| Error::App(format!("cannot wait for a process: {error}")))?;
    with_app(app, |app| on_exit(app, status))
}

/// A document's process. Keep it until the process has exited, and no longer.
pub struct Process {
    link: Rc<crate::link::Link>,
    proxy: QuireProcessV1,
    pid: i32,
}

impl Process {
    /// Brings the document on screen, as the guest of `host`.
    pub fn open<A: 'static>(&self, host: &Window<A>) {
        self.proxy.open(host.edit());
    }

    /// Takes the document off the screen, and leaves it running.
    pub fn close(&self) {
        self.proxy.close();
    }

    /// Handles the pictures of the document that come as it closes, and when they are asked for: each
    /// as an encoded display list, with its width and height.
    pub fn on_picture<A: 'static, R: Outcome>(
        &self,
        handler: impl Fn(&mut A, Vec<u8>, (u32, u32)) -> R + 'static,
    ) {
        self.link.listen(&self.proxy, move |app, event| {
            let quire_process_v1::Event::Picture { list, width, height } = event else {
                return Ok(());
            };
            let list = list
                .try_clone()
                .and_then(quire_protocols::read_sealed_file)
                .map_err(Error::connection)?;
            with_app(app, |app| handler(app, list, (*width as u32, *height as u32)))
        });
    }

    /// Handles a press on the document's going unanswered.
    pub fn on_slow<A: 'static, R: Outcome>(&self, handler: impl Fn(&mut A) -> R + 'static) {
        self.link.listen(&self.proxy, move |app, event| match event {
            quire_process_v1::Event::Slow => with_app(app, &handler),
            _ => Ok(()),
        });
    }

    /// Handles its host's showing it as it last looked, until it has drawn.
    pub fn on_still<A: 'static, R: Outcome>(&self, handler: impl Fn(&mut A) -> R + 'static) {
        self.link.listen(&self.proxy, move |app, event| match event {
            quire_process_v1::Event::Still => with_app(app, &handler),
            _ => Ok(()),
        });
    }

    /// Handles the end of its connection.
    pub fn on_disconnected<A: 'static, R: Outcome>(&self, handler: impl Fn(&mut A) -> R + 'static) {
        self.link.listen(&self.proxy, move |app, event| match event {
            quire_process_v1::Event::Disconnected => with_app(app, &handler),
            _ => Ok(()),
        });
    }

    /// Asks for a picture now.
    pub fn take_picture(&self) {
        self.proxy.take_picture();
    }

    /// Asks the document to save and exit.
    pub fn terminate(&self) {
        self.proxy.terminate();
    }

    /// Lets a stopped process run again.
    pub fn resume(&self) {
        self.signal(Signal::CONT);
    }

    /// Ends the process without asking.
    pub fn kill(&self) {
        self.signal(Signal::KILL);
    }

    fn signal(&self, signal: Signal) {
        // The only failure is that the process has already gone.
        let _ = Pid::from_raw(self.pid).map(|pid| kill_process(pid, signal));
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.link.forget(&self.proxy);
        self.proxy.destroy();
    }
}
