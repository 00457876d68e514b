//! Ordinary programs, whose windows are pages for as long as they are open.

use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use quire_sdk::objects::Call;
use quire_sdk::objects::notebook::Run;
use quire_sdk::toolkit::Note;
use quire_sdk::{Timer, Window};

use super::Shell;
use super::pages::{Page, Program};
use super::requests::Waiter;

/// These would lead a program to another display than ours.
const DISPLAY_VARIABLES: [&str; 5] =
    ["QUIRE_SOCKET", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "DISPLAY", "XDG_RUNTIME_DIR"];
const WINDOW_DEADLINE: Duration = Duration::from_secs(30);
/// A launcher may exit before the program that it started opens a window.
const LAUNCHER_GRACE: Duration = Duration::from_secs(3);

/// Who has started a program.
pub enum Purpose {
    Script(Call<Run>),
    /// The user, for a page of its own.
    Page,
    /// The document with this id.
    Kept(String),
}

struct Launch {
    number: u64,
    pid: i32,
    name: String,
    desktop_entry: Option<String>,
    purpose: Purpose,
    _deadline: Timer,
}

/// The programs that were started and have not opened a window yet, oldest first.
#[derive(Default)]
pub struct Launches {
    waiting: Vec<Launch>,
    started: u64,
}

impl Launches {
    pub fn is_starting(&self, document: &str) -> bool {
        self.waiting
            .iter()
            .any(|launch| matches!(&launch.purpose, Purpose::Kept(id) if id == document))
    }
}

impl Shell {
    pub(super) fn run_for_script(&mut self, run: Run, call: Call<Run>) {
        let Some((program, arguments)) = run.command.split_first() else {
            return call.refuse("no command was given");
        };
        let is_display = |(name, _): &(std::ffi::OsString, _)| {
            DISPLAY_VARIABLES.iter().any(|variable| name == variable)
        };
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&run.directory).env_clear();
        command
            .envs(run.environment.into_iter().filter(|pair| !is_display(pair)))
            .envs(std::env::vars_os().filter(is_display));
        self.launch(command, None, Purpose::Script(call));
    }

    pub(super) fn launch(
        &mut self,
        mut command: Command,
        desktop_entry: Option<String>,
        purpose: Purpose,
    ) {
        self.launches.started += 1;
        let (number, name) = (self.launches.started, command.get_program().display().to_string());
        match self.desk.spawn(command.stdin(Stdio::null()), move |shell, status| {
            shell.launch_exited(number, status)
        }) {
            Ok(pid) => {
                let _deadline = self.give_up_after(
                    WINDOW_DEADLINE,
                    number,
                    "opened no window within 30 seconds",
                );
                self.launches.waiting.push(Launch {
                    number,
                    pid,
                    name,
                    desktop_entry,
                    purpose,
                    _deadline,
                });
            }
            Err(error) => self.launch_failed(purpose, &error.to_string()),
        }
    }

    pub(super) fn show_program(&mut self, handle: u32, host: &Window<Self>) {
        let program = self.pages.programs.iter_mut().find(|program| program.handle == handle);
        if program.is_some_and(|program| {
            program.host.replace(host.downgrade()).and_then(|old| old.upgrade()).as_ref()
                != Some(host)
        }) {
            self.desk.show_program(handle, host);
        }
    }

    /// From the second time on, the user may end one that does not listen.
    pub(super) fn close_current_program(&mut self) {
        let handle = self.pages.program_on(&self.place.current);
        let program = self.pages.programs.iter_mut().find(|program| Some(program.handle) == handle);
        let Some(Program { handle, title, is_asked_to_close, .. }) = program else { return };
        let handle = *handle;
        if !std::mem::replace(is_asked_to_close, true) {
            return self.desk.close_program(handle);
        }
        let text = format!("If you end “{title}”, what it has not saved is lost.");
        Note::new(self.desk.session(), "It has not closed", &text)
            .button("End it", move |shell| shell.desk.disconnect_program(handle))
            .accept("Ask it again", move |shell| shell.desk.close_program(handle))
            .show();
    }

    pub(super) fn program_appeared(&mut self, handle: u32, title: String, pid: i32) {
        if let Some(known) = self.pages.programs.iter_mut().find(|program| program.handle == handle)
        {
            known.title = title;
            return self.refresh();
        }
        // A launcher may hand over to another process, but not to one that is another application.
        let running = self.pages.programs.iter().find(|program| program.pid == pid);
        let running = running.and_then(|program| program.desktop_entry.as_ref());
        let may_be = |launch: &Launch| {
            launch.desktop_entry.as_ref().zip(running).is_none_or(|(wanted, it)| wanted == it)
        };
        let waiting = &mut self.launches.waiting;
        let launch = waiting
            .iter()
            .position(|launch| launch.pid == pid)
            .or_else(|| waiting.iter().position(may_be));
        let (desktop_entry, purpose) = launch
            .map(|index| waiting.remove(index))
            .map(|launch| (launch.desktop_entry, launch.purpose))
            .unzip();
        let desktop_entry = desktop_entry.flatten().or(running.cloned());
        let (document, waiter) = match purpose {
            Some(Purpose::Kept(id)) => {
                (Some(id).filter(|id| self.pages.document(id).is_ok()), None)
            }
            Some(Purpose::Script(call)) => (None, Some(Waiter::Run(call))),
            _ => (None, None),
        };
        let is_kept = document.is_some();
        self.pages.programs.push(Program {
            handle,
            title,
            pid,
            desktop_entry,
            document,
            host: None,
            is_asked_to_close: false,
        });
        if is_kept {
            self.start_documents();
            self.refresh();
        } else {
            self.turn(Page::Program(handle), waiter);
        }
    }

    pub(super) fn turn_to_program(&mut self, handle: u32) {
        let program = self.pages.programs.iter().find(|program| program.handle == handle);
        match program.map(|program| program.document.clone()) {
            Some(Some(id)) => self.visit(&id, None, |_, _| ()),
            Some(None) => self.turn(Page::Program(handle), None),
            None => {}
        }
    }

    pub(super) fn program_left(&mut self, handle: u32) {
        let (page, left) = (
            Page::Program(handle),
            self.pages.programs.extract_if(.., |program| program.handle == handle).next(),
        );
        if self.pages.program_on(&self.place.current).is_none() {
            self.chrome.fill_screen(false);
        }
        if let Some(id) = left.and_then(|program| program.document) {
            self.show_failure(&Page::Document(id), "its window has been closed");
        }
        self.leave(&page);
        self.refresh();
    }

    fn launch_failed(&mut self, purpose: Purpose, why: &str) {
        match purpose {
            Purpose::Script(call) => call.refuse(why),
            Purpose::Page => self.complain(&why),
            Purpose::Kept(id) => self.show_failure(&Page::Document(id), why),
        }
    }

    fn give_up(&mut self, number: u64, why: &str) {
        let launch = self.launches.waiting.extract_if(.., |launch| launch.number == number).next();
        launch.into_iter().for_each(|launch| {
            self.launch_failed(launch.purpose, &format!("{} {why}", launch.name))
        });
    }

    fn launch_exited(&mut self, number: u64, status: ExitStatus) {
        if !status.success() {
            return self.give_up(number, &format!("ended without opening a window ({status})"));
        }
        let deadline = self.give_up_after(LAUNCHER_GRACE, number, "ended without opening a window");
        if let Some(launch) =
            self.launches.waiting.iter_mut().find(|launch| launch.number == number)
        {
            launch._deadline = deadline;
        }
    }

    fn give_up_after(&self, delay: Duration, number: u64, why: &'static str) -> Timer {
        self.desk.session().after(delay, move |shell| shell.give_up(number, why))
    }
}
