//! The desktop as an object: what `quire ctl` asks of the compositor itself.

mod idle;
mod inspect;
mod replay;

use std::path::{Path, PathBuf};

use anyhow::bail;
use quire_protocols::{Message, decode};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::input::InputEvent;
use crate::mode::Rotation;
use crate::protocol::Caller;
use crate::state::State;

pub const MESSAGE: &str = "org.quire.desktop.control";

/// An input event, and its time in milliseconds from any start.
pub type Timed = (f64, InputEvent);

/// Each is answered once the desktop is up and idle, and its effect on screen.
#[derive(Debug, Serialize, Deserialize)]
pub enum Command {
    /// Answered as soon as the desktop is up, idle or not.
    Describe,
    Wait,
    /// A file comes in parts, of which only the first is a new visit of the hand.
    Replay {
        events: Vec<Timed>,
        is_fast: bool,
        is_first: bool,
    },
    Type(String),
    Key(String),
    /// By so many milliseconds.
    Advance(u32),
    Rotate(Rotation),
    Place(crate::wayland::Placing),
    Screenshot,
    Tree,
    Stats {
        then_resets: bool,
    },
    /// Never answered: the connection ends instead.
    Quit,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Answer {
    Done,
    Desktop { notebook: std::ffi::OsString, size: (u32, u32) },
    Bytes(ByteBuf),
}

impl Message for Command {
    const NAME: &'static str = MESSAGE;
    type Reply = Answer;
}

pub struct Control {
    notebook: PathBuf,
    allows_input: bool,
    /// Commands that wait for the desktop to be up, or idle.
    waiting: Vec<(Command, Caller)>,
    replays: replay::Replays,
    idle: idle::Idle,
}

impl Control {
    pub fn new(notebook: &Path, allows_input: bool) -> Self {
        let (waiting, replays, idle) = Default::default();
        Self { notebook: notebook.to_owned(), allows_input, waiting, replays, idle }
    }

    /// Something has happened that a client may react to.
    pub fn note_activity(&mut self) {
        self.idle.note_activity();
    }

    /// Whether a script is waiting, which no animation should hold up.
    pub fn is_awaited(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Whether the loop should come round again without sleeping.
    pub fn has_work(&self) -> bool {
        self.replays.is_due()
    }
}

fn reply(caller: Caller, answer: anyhow::Result<Answer>) {
    caller.reply(answer);
}

impl State {
    pub fn obey(&mut self, payload: &[u8], caller: Caller) {
        match decode(payload).map_err(anyhow::Error::from).and_then(|command| self.begin(command)) {
            Ok(Command::Replay { events, is_fast, is_first }) => {
                self.control.replays.add(events, is_fast, is_first, caller)
            }
            Ok(Command::Quit) => self.quit(None),
            Ok(command) => self.control.waiting.push((command, caller)),
            Err(error) => reply(caller, Err(error)),
        }
    }

    pub fn capture_when_idle(&mut self, caller: Caller) {
        self.control.idle.start_over();
        self.control.waiting.push((Command::Screenshot, caller));
    }

    /// Does the part of a command that comes before waiting.
    fn begin(&mut self, command: Command) -> anyhow::Result<Command> {
        let is_guarded = matches!(
            command,
            Command::Replay { .. }
                | Command::Type(_)
                | Command::Key(_)
                | Command::Advance(_)
                | Command::Screenshot
                | Command::Place(_)
        );
        if is_guarded && !self.control.allows_input {
            bail!(
                "input and screenshots need a desktop that is headless or was started with --allow-input"
            );
        }
        match &command {
            Command::Type(text) => {
                let time = self.control.replays.begin_visit();
                self.type_text(time, text);
            }
            Command::Key(chord) => {
                let time = self.control.replays.begin_visit();
                self.press_chord(time, chord)?;
            }
            Command::Advance(milliseconds) => {
                let time = self.control.replays.skip(*milliseconds);
                self.advance_clock(time, *milliseconds);
            }
            Command::Place(placing) => self.place_windows(placing),
            Command::Rotate(rotation) => self.rotate(*rotation),
            _ => {}
        }
        self.control.idle.start_over();
        Ok(command)
    }

    pub fn answer_when_idle(&mut self) {
        self.control.waiting.retain(|(_, caller)| caller.is_waiting());
        if !self.shell.is_up() {
            return;
        }
        let descriptions: Vec<_> = self
            .control
            .waiting
            .extract_if(.., |(command, _)| matches!(command, Command::Describe))
            .collect();
        descriptions.into_iter().for_each(|(command, caller)| self.finish(&command, caller));

        if (!self.control.waiting.is_empty() || self.control.replays.is_paused())
            && self.has_become_idle()
        {
            self.control.replays.resume();
            std::mem::take(&mut self.control.waiting)
                .into_iter()
                .for_each(|(command, caller)| self.finish(&command, caller));
        }
    }

    fn finish(&mut self, command: &Command, caller: Caller) {
        let json = |value: serde_json::Value| Answer::Bytes(ByteBuf::from(format!("{value:#}\n")));
        let answer = match command {
            Command::Screenshot => return self.take_screenshot(caller),
            Command::Tree => json(self.describe_window(self.tree.root())),
            Command::Stats { then_resets: false } => json(self.screen.stats.to_json()),
            Command::Stats { then_resets: true } => {
                json(std::mem::take(&mut self.screen.stats).to_json())
            }
            Command::Describe => {
                let screen = self.screen.mode().screen();
                Answer::Desktop {
                    notebook: self.control.notebook.clone().into(),
                    size: (screen.right as u32, screen.bottom as u32),
                }
            }
            _ => Answer::Done,
        };
        reply(caller, Ok(answer));
    }
}
