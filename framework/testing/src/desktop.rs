//! Starting a desktop, and asking it things.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::rc::Rc;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

use crate::{Node, Picture};

/// These would lead out of the test's own home, or to the user's own session.
const HOSTS_VARIABLES: [&str; 10] = [
    "WAYLAND_DISPLAY",
    "DISPLAY",
    "QUIRE_SOCKET",
    "XDG_DATA_HOME",
    "XDG_CONFIG_HOME",
    "XDG_CACHE_HOME",
    "XDG_VTNR",
    "XDG_SESSION_ID",
    "NOTIFY_SOCKET",
    "AT_SPI_BUS_ADDRESS",
];

/// A desktop in a temporary home. Dropping it ends the desktop and removes the home.
pub struct Desktop {
    process: Option<Child>,
    executable: PathBuf,
    name: String,
    home: Rc<TempDir>,
    document: Option<String>,
}

impl Desktop {
    /// A running desktop, turned to a new document of the app whose manifest is in `folder`.
    /// `executable` takes the place of the one that the manifest names.
    #[track_caller]
    pub fn with_app(folder: impl AsRef<Path>, executable: impl AsRef<Path>) -> Self {
        let mut desktop = Self::new(std::env::var_os("QUIRE").unwrap_or("quire".into()));
        desktop.start(&[]);
        desktop.open_app(folder, executable);
        desktop
    }

    /// A home for this `quire`, which is not running yet.
    pub fn new(quire: impl Into<PathBuf>) -> Self {
        let home = Rc::new(tempfile::tempdir().unwrap());
        Self {
            process: None,
            executable: quire.into(),
            name: "first".to_owned(),
            home,
            document: None,
        }
    }

    /// Another desktop in the same home, with a notebook and a socket of its own.
    #[doc(hidden)]
    pub fn neighbour(&self, name: &str) -> Self {
        let (executable, home) = (self.executable.clone(), self.home.clone());
        Self { process: None, executable, name: name.to_owned(), home, document: None }
    }

    /// Starts it headless, with options such as `--scale 2`, and waits until it is up.
    #[track_caller]
    pub fn start(&mut self, options: &[&str]) {
        self.spawn(self.quire().args(["--backend", "headless"]).args(options));
        self.ctl(&["wait"]);
    }

    /// Starts it by a command made from [`quire`](Self::quire), and does not wait.
    #[track_caller]
    #[doc(hidden)]
    pub fn spawn(&mut self, command: &mut Command) {
        // A notebook that is not there yet would be given a first page.
        if std::fs::create_dir(self.notebook()).is_ok() {
            std::fs::write(self.notebook().join("notebook.json"), r#"{"format": 1}"#).unwrap();
        }
        let failure = |error| {
            panic!("cannot start {:?}: {error}; install Quire, or set QUIRE", self.executable)
        };
        self.process = Some(command.spawn().unwrap_or_else(failure));
    }

    /// Installs an app, and turns to a new document of it. Returns the document's id.
    #[track_caller]
    pub fn open_app(&mut self, folder: impl AsRef<Path>, executable: impl AsRef<Path>) -> String {
        let [folder, executable] = [folder.as_ref(), executable.as_ref()]
            .map(|path| std::path::absolute(path).unwrap().display().to_string());
        let document = self
            .ctl(&["new", &self.run(&["app", "install", &folder, "--executable", &executable])]);
        self.ctl(&["turn", &document]);
        self.document.insert(document).clone()
    }

    /// Turns to the contents, which ends the app's process, and then to its document again.
    #[track_caller]
    pub fn turn_away_and_back(&self) {
        self.ctl(&["turn", "contents"]);
        self.ctl(&["turn", self.document.as_deref().expect("no app has been opened")]);
    }

    /// Lets time pass at once, for the timers and clocks of every app.
    #[track_caller]
    pub fn advance(&self, time: Duration) {
        self.ctl(&["advance", &time.as_millis().to_string()]);
    }

    /// The windows on screen.
    #[track_caller]
    pub fn tree(&self) -> Node {
        serde_json::from_str(&self.ctl(&["tree"])).unwrap()
    }

    /// The screen.
    #[track_caller]
    pub fn screenshot(&self) -> Picture {
        self.save_screenshot(self.path("screenshot.png"));
        Picture::read(&self.path("screenshot.png"))
    }

    /// Writes the screen to a PNG file, to be looked at.
    #[track_caller]
    pub fn save_screenshot(&self, file: impl AsRef<Path>) {
        self.ctl(&["screenshot", &std::path::absolute(file).unwrap().to_string_lossy()]);
    }

    /// Runs `quire ctl`, and returns what it prints.
    #[track_caller]
    pub fn ctl(&self, arguments: &[&str]) -> String {
        self.run(&[&["ctl"], arguments].concat())
    }

    /// Runs `quire`, which must succeed without a complaint, and returns what it prints.
    #[track_caller]
    pub fn run(&self, arguments: &[&str]) -> String {
        let output = self.quire().args(arguments).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && errors.is_empty(), "{arguments:?}: {errors}");
        String::from_utf8_lossy(&output.stdout).trim_end().to_owned()
    }

    /// Saves and ends everything. It can be started again.
    #[track_caller]
    pub fn quit(&mut self) {
        self.ctl(&["quit"]);
        assert!(self.wait().success());
    }

    /// Waits until it has ended.
    pub fn wait(&mut self) -> ExitStatus {
        self.process.take().expect("the desktop is not running").wait().unwrap()
    }

    /// The compositor's process.
    pub fn pid(&self) -> i32 {
        self.process.as_ref().expect("the desktop is not running").id() as i32
    }

    /// A file in its home.
    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    /// Its notebook's directory.
    pub fn notebook(&self) -> PathBuf {
        self.path(&format!("{} notebook", self.name))
    }

    /// Its Wayland socket.
    #[doc(hidden)]
    pub fn socket(&self) -> PathBuf {
        self.path(&self.name)
    }

    /// `quire`, for this desktop.
    pub fn quire(&self) -> Command {
        let mut command = self.command(&self.executable);
        command.args(["--socket", &self.name, "--notebook"]).arg(self.notebook());
        command
    }

    /// A program that sees this desktop's home, and no display, bus or printer of the user's.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        HOSTS_VARIABLES.into_iter().for_each(|variable| _ = command.env_remove(variable));
        let bus = format!("unix:path={}", self.path("bus").display());
        command.env("DBUS_SYSTEM_BUS_ADDRESS", &bus).env("DBUS_SESSION_BUS_ADDRESS", &bus);
        command.env("XDG_RUNTIME_DIR", self.home.path()).env("HOME", self.home.path());
        command.env("CUPS_SERVER", self.path("no-printer")).env("QUIRE_FIXED_TIME", "10:42");
        command.current_dir(self.home.path()).stdin(Stdio::null());
        command
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        if let Some(child) = &mut self.process
            && let Ok(None) = child.try_wait()
        {
            kill_process(Pid::from_child(child), Signal::TERM).ok();
            child.wait().ok();
        }
    }
}
