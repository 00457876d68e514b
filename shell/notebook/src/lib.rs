//! The notebook: its tree of directories, the shell that shows it, and the commands that read it.

mod catalog;
mod commands;
mod shell;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, bail};
use quire_sdk::storage::Storage;
use quire_sdk::toolkit::Icon;
use quire_sdk::{Document, Printout};

/// A type of document that this executable can be.
#[derive(Clone, Copy)]
pub struct App {
    id: &'static str,
    name: &'static str,
    icon: Icon,
    run: fn() -> quire_sdk::Result<()>,
    print: fn(Storage) -> quire_sdk::Result<Printout>,
}

impl App {
    /// `id` is stored in its documents, and `name` is shown to the user.
    pub const fn new<D: Document>(id: &'static str, name: &'static str, icon: Icon) -> Self {
        Self { id, name, icon, run: quire_sdk::run::<D>, print: D::print }
    }

    fn find(apps: &[Self], id: &str) -> anyhow::Result<Self> {
        let app = apps.iter().find(|app| app.id == id).copied();
        app.with_context(|| format!("the document type {id:?} is not installed"))
    }
}

/// Runs as the shell, as a document or as a command, according to the arguments that `quire` gave.
pub fn main(apps: &'static [App]) -> ExitCode {
    match run(apps, &std::env::args_os().skip(1).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("quire: {}", format!("{error:#}").replace('\n', " "));
            ExitCode::FAILURE
        }
    }
}

fn run(apps: &'static [App], arguments: &[OsString]) -> anyhow::Result<()> {
    let role = arguments.first().and_then(|role| role.to_str());
    match (role, arguments.get(1..).unwrap_or_default()) {
        (Some("notebook"), [notebook]) => shell::run(apps, Path::new(notebook)),
        (Some("document"), [app]) => Ok((App::find(apps, &app.to_string_lossy())?.run)()?),
        (Some("list"), [notebook, form]) => commands::list(Path::new(notebook), form == "json"),
        (Some("export"), [notebook, id, file]) => {
            commands::export(apps, Path::new(notebook), &id.to_string_lossy(), Path::new(file))
        }
        (Some("recognize"), [mode, file, only @ ..]) => {
            let (mode, only) =
                (mode.to_string_lossy().parse()?, only.first().map(|only| only.to_string_lossy()));
            Ok(quire_handwriting::recognize_file(
                mode,
                only.as_deref(),
                Path::new(file),
                std::io::stdout().lock(),
            )?)
        }
        _ => bail!("quire-shell is started by quire; see quire --help"),
    }
}
