//! Ordinary programs: real ones, and a client that speaks each standard protocol by hand.

mod access;
mod faults;
mod pages;
mod panels;
mod pointing;
mod program;
mod real;
mod text;
mod windows;
mod x11;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::harness::{Desktop, Process, eventually};

const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];

impl Desktop {
    /// The rectangle of the program on screen.
    fn page(&self) -> [i64; 4] {
        self.tree().of_class("program")[0].rect
    }

    /// A point of the screen, from one of that rectangle.
    fn on_page(&self, x: i64, y: i64) -> (f64, f64) {
        let [left, top, ..] = self.page();
        ((left + x) as f64, (top + y) as f64)
    }

    fn tap_at(&self, (x, y): (f64, f64)) {
        self.replay(&[json!({"strokes": [[[x, y]]]})]);
    }

    /// Feeds in events that no pen file can hold, and leaves each device as they leave it.
    pub fn input(&self, events: &[Value]) {
        let events: Vec<_> = events.iter().map(|event| json!([0, event])).collect();
        let command = json!({"Replay": {"events": events, "is_fast": true, "is_first": false}});
        let mut script = self.quire();
        let mut script = script
            .args(["ctl", "script"])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        writeln!(script.stdin.take().unwrap(), "{command}").unwrap();
        assert!(script.wait().unwrap().success());
    }

    fn hold_pen(&self, at: (f64, f64), is_touching: bool) {
        self.pen(at, is_touching, false);
    }

    fn pen(&self, at: (f64, f64), is_touching: bool, barrel: bool) {
        self.input(&[crate::harness::pen_event(at, is_touching, barrel)]);
    }

    /// The smallest rectangle around all the pixels of one colour.
    fn extent_of(&self, color: [u8; 3]) -> Option<[i64; 4]> {
        let picture = self.screenshot();
        let places = picture.pixels.iter().enumerate().filter(|(_, pixel)| **pixel == color);
        let (xs, ys): (Vec<_>, Vec<_>) = places
            .map(|(index, _)| ((index % picture.width) as i64, (index / picture.width) as i64))
            .unzip();
        let (left, top) = (*xs.iter().min()?, *ys.first()?);
        Some([left, top, xs.iter().max()? + 1 - left, ys.last()? + 1 - top])
    }

    #[track_caller]
    fn await_title(&self, title: &str) {
        eventually(&format!("the page is {title}"), || self.title() == title);
    }

    /// A program that sees this desktop as its display.
    fn client(&self, program: &str) -> Command {
        let mut command = self.command(program);
        command.env("WAYLAND_DISPLAY", self.socket());
        command
    }

    /// Starts a program as a page, with settings that need no GPU and no services.
    fn launch(&self, command: &[&str]) {
        let settings = [
            ("GSK_RENDERER", "cairo"),
            ("GSETTINGS_BACKEND", "memory"),
            ("NO_AT_BRIDGE", "1"),
            ("GTK_A11Y", "none"),
            ("LC_ALL", "C.UTF-8"),
        ];
        let mut quire = self.quire();
        quire
            .args(["ctl", "run", "--", "sh", "-c", r#"exec "$@" 2>>errors"#, "sh"])
            .args(command)
            .envs(settings);
        assert!(quire.status().unwrap().success(), "{}", self.read("errors"));
    }

    /// Whether a menu, or anything else of a program's, shows above the notebook.
    fn has_canopy(&self) -> bool {
        !self.tree().of_class("canopy").is_empty()
    }

    /// The text is on the clipboard for as long as the process is kept.
    pub fn copy(&self, text: &str) -> Process {
        let owner = Process(self.client("wl-copy").args(["--foreground", text]).spawn().unwrap());
        eventually("it is on the clipboard", || self.paste() == text);
        owner
    }

    pub fn paste(&self) -> String {
        String::from_utf8(self.client("wl-paste").arg("-n").output().unwrap().stdout).unwrap()
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }
}
