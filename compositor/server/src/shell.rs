//! The notebook shell's process. The desktop lasts exactly as long as it has a shell.

use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow};
use calloop::generic::Generic;
use calloop::{Interest, LoopHandle, Mode, PostAction};
use rustix::io::{FdFlags, fcntl_setfd};
use rustix::process::{Pid, PidfdFlags, Signal, kill_process, pidfd_open};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use crate::back_off::BackOff;
use crate::clients::Role;
use crate::state::{State, watch};

/// The executable that is the shell, the built-in documents and the notebook commands.
pub const SHELL: &str = "quire-shell";
/// A shell that crashes this often in a row ends the desktop.
const MOST_CRASHES: u32 = 8;
/// Longer than the shell waits for a document.
const QUIT_DEADLINE: Duration = Duration::from_secs(20);

/// One of those installed beside this one.
pub fn executable(name: &str) -> anyhow::Result<Command> {
    let path =
        std::env::current_exe().context("cannot find our own executable")?.with_file_name(name);
    anyhow::ensure!(
        path.is_file(),
        "{} is missing: it must be installed beside quire",
        path.display()
    );
    Ok(Command::new(path))
}

pub struct Shell {
    notebook: PathBuf,
    socket: String,
    /// Said once the desktop is up, so that a failure to start is the only line.
    greeting: Option<String>,
    pid: Option<Pid>,
    is_up: bool,
    has_been_up: bool,
    back_off: BackOff,
    is_quitting: bool,
    failure: Option<anyhow::Error>,
    ended_well: Option<bool>,
}

impl Shell {
    pub fn new(
        notebook: PathBuf,
        socket: &str,
        greeting: Option<String>,
        events: &LoopHandle<'static, State>,
    ) -> anyhow::Result<Self> {
        let (signals, alarm) = UnixStream::pair()?;
        for signal in [SIGINT, SIGTERM, SIGHUP] {
            signal_hook::low_level::pipe::register(signal, alarm.try_clone()?)?;
        }
        watch(events, Generic::new(signals, Interest::READ, Mode::Edge), |_, _, state| {
            state.quit(None);
            Ok(PostAction::Continue)
        })?;
        let (pid, is_up, has_been_up, back_off, is_quitting, failure, ended_well) =
            Default::default();
        Ok(Self {
            notebook,
            socket: socket.to_owned(),
            greeting,
            pid,
            is_up,
            has_been_up,
            back_off,
            is_quitting,
            failure,
            ended_well,
        })
    }

    /// Whether the shell has filled the screen.
    pub fn is_up(&self) -> bool {
        self.is_up
    }

    pub fn socket(&self) -> &str {
        &self.socket
    }

    pub fn is_quitting(&self) -> bool {
        self.is_quitting
    }

    pub fn came_up(&mut self) {
        (self.is_up, self.has_been_up) = (true, true);
        self.greeting.take().inspect(|greeting| eprintln!("quire: {greeting}"));
    }

    /// How the desktop ended, once it has.
    pub fn take_outcome(&mut self) -> Option<anyhow::Result<bool>> {
        self.ended_well.map(|ended_well| self.failure.take().map_or(Ok(ended_well), Err))
    }

    fn signal(&self, signal: Signal) {
        // The only failure is that the process has already gone.
        let _ = self.pid.map(|pid| kill_process(pid, signal));
    }
}

impl State {
    pub fn start_shell(&mut self) -> anyhow::Result<()> {
        let mut command = executable(SHELL)?;
        command.arg("notebook").arg(&self.shell.notebook);
        self.shell.pid = Some(self.start_client(command, Role::Shell, Self::shell_ended)?);
        Ok(())
    }

    /// Starts a process whose connection is ready made, which is what gives it its role.
    pub fn start_client(
        &mut self,
        mut command: Command,
        role: Role,
        on_exit: fn(&mut Self, ExitStatus),
    ) -> anyhow::Result<Pid> {
        let (ours, theirs) = UnixStream::pair()?;
        fcntl_setfd(&theirs, FdFlags::empty())?;
        command.env("WAYLAND_SOCKET", theirs.as_raw_fd().to_string()).stdin(Stdio::null());
        command.env("WAYLAND_DISPLAY", &self.shell.socket).env("QUIRE_SOCKET", &self.shell.socket);
        command.env_remove("DISPLAY").envs(self.xwayland.display().map(|name| ("DISPLAY", name)));
        // In a group of its own, so that Ctrl+C reaches only us and documents get to save.
        let child = command.env_remove("NOTIFY_SOCKET").process_group(0).spawn();
        let mut child =
            child.with_context(|| format!("cannot start {}", command.get_program().display()))?;

        let pid = Pid::from_child(&child);
        self.clients.admit(ours, role, pid.as_raw_pid())?;
        let ended =
            Generic::new(pidfd_open(pid, PidfdFlags::empty())?, Interest::READ, Mode::Level);
        watch(&self.events, ended, move |_, _, state| {
            on_exit(state, child.wait()?);
            Ok(PostAction::Remove)
        })?;
        Ok(pid)
    }

    /// Has every document saved, and then ends the desktop.
    pub fn quit(&mut self, failure: Option<anyhow::Error>) {
        if std::mem::replace(&mut self.shell.is_quitting, true) {
            return;
        }
        self.shell.failure = failure;
        if self.shell.pid.is_none() {
            self.shell.ended_well = Some(true);
        }
        self.shell.signal(Signal::CONT);
        self.documents.ask_shell_to_quit();
        self.after(QUIT_DEADLINE, |state| state.shell.signal(Signal::KILL));
    }

    fn shell_ended(&mut self, status: ExitStatus) {
        let shell = &mut self.shell;
        (shell.is_up, shell.pid) = (false, None);
        let delay = shell.back_off.after_crash(Instant::now());
        let is_worth_another =
            shell.has_been_up && shell.back_off.crashes_in_a_row() < MOST_CRASHES;
        if is_worth_another && !status.success() && !shell.is_quitting {
            tracing::warn!("the notebook shell ended ({status}), and is being started again");
            self.after(delay, |state| {
                state.start_shell().unwrap_or_else(|error| state.quit(Some(error)))
            });
            return;
        }
        // With status 1 it has named the cause itself.
        if !matches!(status.code(), Some(0 | 1)) {
            shell.failure.get_or_insert(anyhow!("the notebook shell ended ({status})"));
        }
        shell.ended_well = Some(status.success());
    }
}
