//! A desktop in a directory of its own.

pub mod app;
pub mod bus;
pub mod client;
mod stored;

use std::io::Write;
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output};
use std::time::{Duration, Instant};

pub use quire_sdk::Gesture;
pub use quire_testing::Picture;
use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};
pub use stored::strokes_in;

pub const QUIRE: &str = env!("CARGO_BIN_EXE_quire");

/// `cargo test` builds the examples, unless it is told to build only one test.
pub fn example(name: &str) -> PathBuf {
    Path::new(QUIRE).with_file_name("examples").join(name)
}

/// A file of the repository.
pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A file of the sample data, or `None`, with a visible note, if there is none on this machine.
pub fn sample(path: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("QUIRE_SAMPLES").filter(|folder| !folder.is_empty());
    if folder.is_none() {
        note_skip("QUIRE_SAMPLES is not set");
    }
    Some(Path::new(&folder?).join(path))
}

pub fn note_skip(reason: &str) {
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    // Not eprintln, which the test runner would swallow.
    std::io::stderr().write_all(format!("SKIPPED {test}: {reason}\n").as_bytes()).unwrap();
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

/// The desktop that app authors test with, and what only our own tests need of one.
pub struct Desktop(quire_testing::Desktop);

impl Deref for Desktop {
    type Target = quire_testing::Desktop;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Desktop {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl Desktop {
    /// One that is not running yet.
    pub fn prepared() -> Self {
        Self(quire_testing::Desktop::new(QUIRE))
    }

    /// A headless desktop, turned to a new document of one of the examples, and that document's id.
    pub fn on_example(name: &str) -> (Self, String) {
        let mut desktop = Self::headless(&[]);
        let id = desktop.open_example(name);
        (desktop, id)
    }

    pub fn open_example(&mut self, name: &str) -> String {
        self.open_app(source(&format!("examples/{name}")), example(name))
    }

    pub fn install_example(&self, name: &str) {
        let (folder, executable) = (source(&format!("examples/{name}")), example(name));
        let [folder, executable] = [&folder, &executable].map(|path| path.to_str().unwrap());
        self.run(&["app", "install", folder, "--executable", executable]);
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
        Self(self.0.neighbour("second"))
    }

    /// One whose `PATH` starts with a shell script of this name.
    pub fn with_script(name: &str, script: &str) -> Self {
        let mut desktop = Self::prepared();
        let (folder, file) = (desktop.path("bin"), desktop.path("bin").join(name));
        std::fs::create_dir(&folder).unwrap();
        std::fs::write(&file, format!("#!/bin/sh\n{script}\n")).unwrap();
        std::fs::set_permissions(file, std::os::unix::fs::PermissionsExt::from_mode(0o755))
            .unwrap();
        let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
        desktop.start_with(desktop.quire().args(["--backend", "headless"]).env("PATH", path));
        desktop
    }

    pub fn start_with(&mut self, command: &mut Command) {
        self.spawn(command);
        self.ctl(&["wait"]);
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

    /// Taps each of a list of labels, which commas divide.
    #[track_caller]
    pub fn taps(&self, labels: &str) {
        labels.split(',').for_each(|label| self.tap(label));
    }

    /// Presses and holds, after a tap if it is to copy, and then drags.
    pub fn carry(&self, from: (f64, f64), to: (f64, f64), copies: bool) {
        let at = |share: f64, time: u32| {
            json!([from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share, time])
        };
        let drag = [at(0.0, 150), at(0.0, 800), at(0.0, 820)]
            .into_iter()
            .chain((1..=10).map(|step| at(f64::from(step) / 10.0, 820 + 16 * step)));
        let strokes: Vec<Vec<_>> = copies
            .then(|| vec![at(0.0, 0), at(0.0, 40)])
            .into_iter()
            .chain([drag.collect()])
            .collect();
        self.replay(&[json!({ "strokes": strokes })]);
    }

    /// The document then gets all of that input at once, as on a busy machine.
    pub fn while_stopped(&self, id: &str, input: impl FnOnce()) {
        let pid = self.pid_of(id).unwrap();
        signal(pid, Signal::STOP);
        input();
        signal(pid, Signal::CONT);
    }

    /// That of a top-level document.
    pub fn data_of(&self, id: &str) -> PathBuf {
        self.notebook().join(id).join("data")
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

    pub fn title(&self) -> String {
        self.tree().of_class("title")[0].label.clone()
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

pub fn pen_event(at: (f64, f64), is_touching: bool, barrel: bool) -> Value {
    let pen = json!({"is_eraser": false, "is_touching": is_touching, "buttons": [barrel, false], "pressure": 0.5, "tilt": [0, 0]});
    json!({"Pen": [at, pen]})
}
