//! Starting processes, and the shell's hold on those of documents.

use std::any::Any;
use std::cell::RefCell;
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::rc::Rc;

use quire_protocols::client::quire_process_v1::{self, QuireProcessV1};
use quire_protocols::{CHUNK, wire_text};
use rustix::io::{FdFlags, fcntl_setfd};
use rustix::process::{Pid, PidfdFlags, Signal, kill_process, pidfd_open};

use super::Desk;
use crate::link::with_app;
use crate::{Error, Outcome, Result, Window};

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

impl<A: 'static> Desk<A> {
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
