//! A desktop in a directory of its own.

pub mod app;
pub mod bus;
pub mod client;
mod picture;
mod stored;
mod tree;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::rc::Rc;
use std::time::{Duration, Instant};

pub use picture::Picture;
use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use tempfile::TempDir;
pub use tree::Node;

pub const QUIRE: &str = env!("CARGO_BIN_EXE_quire");

/// A file of the sample data, or `None`, with a visible note, if there is none on this machine.
pub fn sample(path: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("QUIRE_SAMPLES").filter(|folder| !folder.is_empty());
    if folder.is_none() {
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        // Not eprintln, which the test runner would swallow.
        std::io::stderr()
            .write_all(format!("SKIPPED {test}: QUIRE_SAMPLES is not set\n").as_bytes())
            .unwrap();
    }
    Some(Path::new(&folder?).join(path))
}

/// Waits for what another process does in its own time.
#[track_caller]
pub fn eventually(what: &str, mut is_so: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !is_so() {
        assert!(Instant::now() < deadline, "it never came about that {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub fn signal(pid: i32, signal: Signal) {
    kill_process(Pid::from_raw(pid).unwrap(), signal).unwrap();
}

/// Whether a process is there and has not exited.
pub fn is_running(pid: i32) -> bool {
    std::fs::read_to_string(format!("/proc/{pid}/stat"))
        .is_ok_and(|status| !status.contains(") Z "))
}

/// The one line that a failed command wrote.
#[track_caller]
pub fn complaint(output: Output) -> String {
    let text = String::from_utf8(output.stderr).unwrap();
    assert!(
        !output.status.success() && output.stdout.is_empty(),
        "it did not fail cleanly: {text}"
    );
    assert_eq!(text.lines().count(), 1, "{text}");
    text
}

/// A process that ends with the test.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        if self.0.try_wait().unwrap().is_none() {
            signal(self.0.id() as i32, Signal::TERM);
            self.0.wait().unwrap();
        }
    }
}

pub struct Desktop {
    process: Option<Process>,
    name: &'static str,
    home: Rc<TempDir>,
}

impl Desktop {
    /// One that is not running yet.
    pub fn prepared() -> Self {
        Self { process: None, name: "first", home: Rc::new(tempfile::tempdir().unwrap()) }
    }

    pub fn headless(options: &[&str]) -> Self {
        let mut desktop = Self::prepared();
        desktop.start(options);
        desktop
    }

    /// A headless desktop, turned to a new Paper, and that Paper's id.
    pub fn on_paper(options: &[&str]) -> (Self, String) {
        let desktop = Self::headless(options);
        let paper = desktop.turn_to_new_paper();
        (desktop, paper)
    }

    /// Another, not running yet, in the same runtime directory.
    pub fn neighbour(&self) -> Self {
        Self { process: None, name: "second", home: self.home.clone() }
    }

    pub fn start(&mut self, options: &[&str]) {
        self.start_with(self.quire().args(["--backend", "headless"]).args(options));
    }

    pub fn start_with(&mut self, command: &mut Command) {
        self.spawn(command);
        self.ctl(&["wait"]);
    }

    pub fn spawn(&mut self, command: &mut Command) {
        self.process = Some(Process(command.spawn().unwrap()));
    }

    pub fn quit(&mut self) {
        self.ctl(&["quit"]);
        assert!(self.wait().success());
    }

    pub fn wait(&mut self) -> std::process::ExitStatus {
        self.process.take().unwrap().0.wait().unwrap()
    }

    pub fn pid(&self) -> i32 {
        self.process.as_ref().unwrap().0.id() as i32
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    pub fn notebook(&self) -> PathBuf {
        self.path(&format!("{} notebook", self.name))
    }

    pub fn socket(&self) -> PathBuf {
        self.path(self.name)
    }

    /// A program that sees this desktop's directories, and no display.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        for variable in
            ["WAYLAND_DISPLAY", "DISPLAY", "QUIRE_SOCKET", "XDG_DATA_HOME", "XDG_CONFIG_HOME"]
        {
            command.env_remove(variable);
        }
        // Whatever looks for a bus finds the test's own, or none.
        for bus in ["DBUS_SYSTEM_BUS_ADDRESS", "DBUS_SESSION_BUS_ADDRESS"] {
            command.env(bus, format!("unix:path={}", self.path("bus").display()));
        }
        command
            .env_remove("XDG_VTNR")
            .env_remove("XDG_SESSION_ID")
            .env_remove("NOTIFY_SOCKET")
            .stdin(Stdio::null());
        command
            .env("XDG_RUNTIME_DIR", self.home.path())
            .env("HOME", self.home.path())
            .current_dir(self.home.path());
        command
    }

    pub fn quire(&self) -> Command {
        let mut command = self.command(QUIRE);
        command.args(["--socket", self.name, "--notebook"]).arg(self.notebook());
        command
    }

    #[track_caller]
    pub fn run(&self, arguments: &[&str]) -> String {
        let output = self.quire().args(arguments).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && errors.is_empty(), "{arguments:?}: {errors}");
        String::from_utf8(output.stdout).unwrap().trim_end().to_owned()
    }

    #[track_caller]
    pub fn ctl(&self, arguments: &[&str]) -> String {
        self.run(&[&["ctl"], arguments].concat())
    }

    #[track_caller]
    pub fn refusal(&self, arguments: &[&str]) -> String {
        complaint(self.quire().args(arguments).output().unwrap())
    }

    pub fn config(&self) -> PathBuf {
        self.path(".config/quire/config.toml")
    }

    pub fn configure(&self, text: &str) {
        std::fs::create_dir_all(self.config().parent().unwrap()).unwrap();
        std::fs::write(self.config(), text).unwrap();
    }

    /// A login session without a screen.
    pub fn session(config: &str) -> Self {
        let mut desktop = Self::prepared();
        desktop.configure(config);
        desktop.start(&["--session"]);
        desktop
    }

    pub fn is_locked(&self) -> bool {
        self.tree().of_class("desk").is_empty()
    }

    pub fn turn_to_new_paper(&self) -> String {
        let paper = self.ctl(&["new", "paper"]);
        self.ctl(&["turn", &paper]);
        paper
    }

    pub fn list(&self) -> Vec<Value> {
        serde_json::from_str(&self.run(&["list", "--json"])).unwrap()
    }

    pub fn pid_of(&self, id: &str) -> Option<i32> {
        self.list().iter().find(|entry| entry["id"] == id).unwrap()["pid"]
            .as_i64()
            .map(|pid| pid as i32)
    }

    pub fn stats(&self) -> Value {
        serde_json::from_str(&self.ctl(&["stats"])).unwrap()
    }

    pub fn tree(&self) -> Node {
        serde_json::from_str(&self.ctl(&["tree"])).unwrap()
    }

    pub fn title(&self) -> String {
        self.tree().of_class("title")[0].label.clone()
    }

    pub fn screenshot(&self) -> Picture {
        self.ctl(&["screenshot", "screenshot.png"]);
        Picture::read(&self.path("screenshot.png"))
    }

    /// Replays lines of strokes.
    pub fn replay(&self, lines: &[Value]) {
        let mut pen =
            self.quire().args(["ctl", "pen", "-", "--fast"]).stdin(Stdio::piped()).spawn().unwrap();
        let text: String = lines.iter().map(|line| format!("{line}\n")).collect();
        pen.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        assert!(pen.wait().unwrap().success());
    }

    pub fn drag(&self, tool: &str, from: (f64, f64), to: (f64, f64)) {
        self.replay(&[json!({"tool": tool, "strokes": [line(from, to, 0.5)]})]);
    }

    /// Taps the frontmost window that has this label.
    #[track_caller]
    pub fn tap(&self, label: &str) {
        let (x, y) = self.tree().labelled(label).centre();
        self.replay(&[json!({"strokes": [[[x, y]]]})]);
    }
}

/// The samples of a straight stroke.
pub fn line(from: (f64, f64), to: (f64, f64), pressure: f64) -> Value {
    let at = |share: f64| {
        json!([from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share, null, pressure])
    };
    (0..=20).map(|step| at(f64::from(step) / 20.0)).collect()
}

/// The samples of a row of loops, with changing pressure.
pub fn loops(x: f64, y: f64) -> Value {
    let at = |t: f64| {
        json!([
            x + 6.0 * t + 14.0 * t.cos(),
            y + 22.0 * t.sin(),
            null,
            0.5 + 0.45 * (t * 0.7).sin()
        ])
    };
    (0..120).map(|step| at(f64::from(step) * 0.3)).collect()
}
