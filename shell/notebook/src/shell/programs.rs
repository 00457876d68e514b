//! Ordinary Wayland programs, whose windows are pages for as long as they are open.

use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use quire_sdk::Timer;
use quire_sdk::objects::Call;
use quire_sdk::objects::notebook::Run;

use super::Shell;
use super::pages::{Page, Program};
use super::requests::Waiter;

/// These would lead a program to another display than ours.
const DISPLAY_VARIABLES: [&str; 5] =
    ["QUIRE_SOCKET", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "DISPLAY", "XDG_RUNTIME_DIR"];
const WINDOW_DEADLINE: Duration = Duration::from_secs(30);
/// A launcher may exit before the program that it started opens a window.
const LAUNCHER_GRACE: Duration = Duration::from_secs(3);

struct Launch {
    number: u64,
    pid: i32,
    name: String,
    call: Call<Run>,
    _deadline: Timer,
}

/// The programs that were started and have not opened a window yet, oldest first.
#[derive(Default)]
pub struct Launches {
    waiting: Vec<Launch>,
    started: u64,
}

impl Launches {
    fn give_up(&mut self, number: u64, why: &str) {
        for launch in self.waiting.extract_if(.., |launch| launch.number == number) {
            launch.call.refuse(format!("{} {why}", launch.name));
        }
    }
}

impl Shell {
    pub(super) fn launch(&mut self, run: Run, call: Call<Run>) {
        let Some((program, arguments)) = run.command.split_first() else {
            return call.refuse("no command was given");
        };
        let is_display = |(name, _): &(std::ffi::OsString, _)| {
            DISPLAY_VARIABLES.iter().any(|variable| name == variable)
        };
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&run.directory).stdin(Stdio::null()).env_clear();
        command
            .envs(run.environment.into_iter().filter(|pair| !is_display(pair)))
            .envs(std::env::vars_os().filter(is_display));

        self.launches.started += 1;
        let number = self.launches.started;
        match self
            .desk
            .spawn(&mut command, move |shell, status| shell.launch_exited(number, status))
        {
            Ok(pid) => {
                let _deadline = self.give_up_after(
                    WINDOW_DEADLINE,
                    number,
                    "opened no window within 30 seconds",
                );
                self.launches.waiting.push(Launch {
                    number,
                    pid,
                    name: program.display().to_string(),
                    call,
                    _deadline,
                });
            }
            Err(error) => call.refuse(error),
        }
    }

    pub(super) fn program_appeared(&mut self, handle: u32, title: String, pid: i32) {
        if let Some(known) = self.pages.programs.iter_mut().find(|program| program.handle == handle)
        {
            known.title = title;
            return self.refresh();
        }
        self.pages.programs.push(Program { handle, title });
        let waiting = &mut self.launches.waiting;
        let launch = waiting
            .iter()
            .position(|launch| launch.pid == pid)
            .or((!waiting.is_empty()).then_some(0));
        let waiter = launch.map(|index| Waiter::Run(waiting.remove(index).call));
        self.turn(Page::Program(handle), waiter);
    }

    pub(super) fn program_left(&mut self, handle: u32) {
        self.pages.programs.retain(|program| program.handle != handle);
        if self.place.current == Page::Program(handle) {
            let back =
                Some(self.place.previous.clone()).filter(|page| self.pages.number(page).is_some());
            self.turn(back.unwrap_or(Page::Contents), None);
        } else {
            self.refresh();
        }
    }

    fn launch_exited(&mut self, number: u64, status: ExitStatus) {
        if !status.success() {
            return self
                .launches
                .give_up(number, &format!("ended without opening a window ({status})"));
        }
        let deadline = self.give_up_after(LAUNCHER_GRACE, number, "ended without opening a window");
        if let Some(launch) =
            self.launches.waiting.iter_mut().find(|launch| launch.number == number)
        {
            launch._deadline = deadline;
        }
    }

    fn give_up_after(&self, delay: Duration, number: u64, why: &'static str) -> Timer {
        self.desk.session().after(delay, move |shell| shell.launches.give_up(number, why))
    }
}
