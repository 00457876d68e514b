//! `quire ctl`.

use std::ffi::OsString;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;

use anyhow::{Context, bail};
use quire_protocols::notebook::{self, Create, Delete, Duplicate, Move, Rename, Run, Turn};

use super::pen_file;
use super::remote::{Remote, Target};
use crate::control::{Answer, Command};
use crate::mode::Rotation;

/// Keeps each payload far below the protocol's limit, and quick for the compositor to read.
const EVENTS_PER_MESSAGE: usize = 10_000;

/// Positions are output pixels from the top left. Each command returns once its effect is on screen.
#[derive(clap::Subcommand)]
pub enum Action {
    /// Wait, up to 30 s, until the desktop is up and idle
    Wait,
    /// Create a document, and print its id
    New {
        /// paper, text, section, or the id or name of an installed app
        app: String,
        /// The section to file it in, or the document to embed it in
        #[arg(long = "in", value_name = "ID")]
        parent: Option<String>,
        /// Its name
        #[arg(long, allow_hyphen_values = true)]
        name: Option<String>,
        /// The app's stationery to start from
        #[arg(long, value_name = "NAME")]
        stationery: Option<String>,
    },
    /// Give a document another name
    Rename {
        id: String,
        #[arg(allow_hyphen_values = true)]
        name: String,
    },
    /// Move a document, or take it out of the Trash, and print the name it then has
    Move {
        id: String,
        /// Its new parent [default: the top of the notebook]
        #[arg(long = "in", value_name = "ID")]
        parent: Option<String>,
    },
    /// Copy a document, and print the copy's id
    Copy {
        id: String,
        /// The copy's parent [default: the top of the notebook]
        #[arg(long = "in", value_name = "ID")]
        parent: Option<String>,
    },
    /// Move a document to the Trash
    Delete { id: String },
    /// Turn to a page
    Turn {
        /// A document's id, or `contents`
        id: String,
    },
    /// Replay an evemu recording, or JSON Lines of strokes
    Pen {
        /// The file, or - for standard input
        file: PathBuf,
        /// Without pauses
        #[arg(long)]
        fast: bool,
    },
    /// Type text on the keyboard
    Type {
        #[arg(allow_hyphen_values = true)]
        text: String,
    },
    /// Press a key, such as ctrl+z
    Key { key: String },
    /// Let time pass at once, for the timers of documents
    Advance {
        #[arg(value_parser = clap::value_parser!(u32).range(..=i64::from(i32::MAX)))]
        milliseconds: u32,
    },
    /// Start an ordinary Wayland program as a page
    Run {
        #[arg(required = true, trailing_var_arg = true)]
        command: Vec<OsString>,
    },
    /// Turn the picture clockwise on the output
    Rotate { degrees: Rotation },
    /// Write the composited frame as a PNG file
    Screenshot { file: PathBuf },
    /// Print the window tree as JSON
    Tree,
    /// Print the count of frames, and the latency of ink, scrolling and turning, as JSON
    Stats {
        /// Then start counting anew
        #[arg(long)]
        reset: bool,
    },
    /// Obey the desktop's own commands, one JSON value a line, printing a line after each
    #[command(hide = true)]
    Script,
    /// Save and end everything
    Quit,
}

pub fn run(action: Action, target: &Target) -> anyhow::Result<()> {
    let mut remote = if matches!(action, Action::Wait) {
        Remote::wait_for(target)?
    } else {
        Remote::connect(target)?
    };
    match action {
        Action::New { app, parent, name, stationery } => {
            let mut create = Create::new(&app);
            (create.parent, create.name, create.stationery) = (parent, name, stationery);
            print_line(remote.send(notebook::ADDRESS, &create)?)?;
        }
        Action::Rename { id, name } => remote.send(notebook::ADDRESS, &Rename { id, name })?,
        Action::Move { id, parent } => {
            print_line(remote.send(notebook::ADDRESS, &Move { id, parent })?)?
        }
        Action::Copy { id, parent } => {
            print_line(remote.send(notebook::ADDRESS, &Duplicate { id, parent })?)?
        }
        Action::Delete { id } => remote.send(notebook::ADDRESS, &Delete { id })?,
        Action::Turn { id } => remote.send(notebook::ADDRESS, &Turn { page: id })?,
        Action::Run { command } => {
            let directory =
                std::env::current_dir().context("cannot find the working directory")?.into();
            remote.send(
                notebook::ADDRESS,
                &Run { command, directory, environment: std::env::vars_os().collect() },
            )?;
        }
        Action::Pen { file, fast } => {
            remote.set_deadline(None);
            for (index, events) in
                pen_file::read(&file, remote.size)?.chunks(EVENTS_PER_MESSAGE).enumerate()
            {
                remote.control(&Command::Replay {
                    events: events.to_vec(),
                    is_fast: fast,
                    is_first: index == 0,
                })?;
            }
            return Ok(());
        }
        Action::Type { text } => return remote.control(&Command::Type(text)).map(drop),
        Action::Key { key } => return remote.control(&Command::Key(key)).map(drop),
        Action::Advance { milliseconds } => {
            return remote.control(&Command::Advance(milliseconds)).map(drop);
        }
        Action::Rotate { degrees } => return remote.control(&Command::Rotate(degrees)).map(drop),
        Action::Screenshot { file } => {
            let png = bytes(remote.control(&Command::Screenshot)?)?;
            return std::fs::write(&file, png)
                .with_context(|| format!("cannot write {}", file.display()));
        }
        Action::Tree => return print(&bytes(remote.control(&Command::Tree)?)?),
        Action::Stats { reset } => {
            return print(&bytes(remote.control(&Command::Stats { then_resets: reset })?)?);
        }
        Action::Script => {
            remote.set_deadline(None);
            return std::io::stdin().lines().try_for_each(|line| {
                remote.control(&serde_json::from_str(&line?).context("a line is no command")?)?;
                print(b"done\n")
            });
        }
        Action::Quit => return remote.quit(),
        Action::Wait => {}
    }
    remote.control(&Command::Wait).map(drop)
}

fn bytes(answer: Answer) -> anyhow::Result<Vec<u8>> {
    let Answer::Bytes(bytes) = answer else { bail!("the desktop is of another version") };
    Ok(bytes.into_vec())
}

fn print_line(line: String) -> anyhow::Result<()> {
    print((line + "\n").as_bytes())
}

pub fn print(bytes: &[u8]) -> anyhow::Result<()> {
    match std::io::stdout().write_all(bytes) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(error).context("cannot write the result")
        }
        _ => Ok(()),
    }
}
