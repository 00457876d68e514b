//! The notebook: its tree of directories, the shell that shows it, and the commands that read it.

mod apps;
mod cache;
mod catalog;
mod commands;
mod desktop_entries;
mod exchange;
mod files;
mod pictures;
mod printing;
mod sandbox;
mod search;
mod shell;

use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, bail};
pub use apps::App;

/// Runs as the shell, as a document or as a command, according to the arguments that `quire` gave.
pub fn main(apps: &'static [App]) -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    become_role(apps, &arguments).unwrap_or_else(|error| {
        eprintln!("quire: {}", format!("{error:#}").replace('\n', " "));
        ExitCode::FAILURE
    })
}

fn become_role(apps: &'static [App], arguments: &[OsString]) -> anyhow::Result<ExitCode> {
    let Some((_, sandbox)) = arguments.split_first().filter(|(role, _)| *role == "confine") else {
        return run(apps, arguments).map(|()| ExitCode::SUCCESS);
    };
    let (program, arguments) = sandbox::enter(sandbox)?;
    let is_own = program == Path::new(apps::OWN_EXECUTABLE);
    match apps.iter().find(|app| is_own && arguments == ["document", app.id]) {
        Some(app) => Ok((app.run)()),
        None => Err(Command::new(program).args(arguments).exec())
            .with_context(|| format!("cannot start {}", program.display())),
    }
}

fn run(apps: &'static [App], arguments: &[OsString]) -> anyhow::Result<()> {
    let role = arguments.first().and_then(|role| role.to_str());
    match (role, arguments.get(1..).unwrap_or_default()) {
        (Some("notebook"), [notebook]) => shell::run(apps, Path::new(notebook)),
        (Some("new-app"), [folder, source @ ..]) => apps::scaffold::create(
            Path::new(folder),
            source.first().map(|source| source.to_string_lossy()).as_deref(),
        ),
        (Some("install-app"), [path, executable @ ..]) => {
            apps::commands::install(Path::new(path), executable.first().map(Path::new))
        }
        (Some("list-apps"), []) => apps::commands::list(apps),
        (Some("remove-app"), [name]) => apps::commands::remove(apps, &name.to_string_lossy()),
        (Some("list"), [notebook, form]) => commands::list(Path::new(notebook), form == "json"),
        (Some("search"), [notebook, form, text]) => {
            search::command::run(apps, Path::new(notebook), &text.to_string_lossy(), form == "json")
        }
        (Some("check"), [notebook, mode]) => {
            catalog::check::run(Path::new(notebook), mode == "repair")
        }
        (Some("import"), [notebook, files @ ..]) => {
            let password = std::env::var(exchange::PASSWORD_VARIABLE).ok();
            let password = password.as_deref().filter(|password| !password.is_empty());
            let files: Vec<_> = files.iter().map(Path::new).collect();
            exchange::import(apps, Path::new(notebook), password, &files)
        }
        (Some("export"), [notebook, id, file, extent @ ..]) => {
            let extent = match extent.first().and_then(|extent| extent.to_str()) {
                Some("paged") => exchange::Extent::Paged,
                page => page
                    .and_then(|page| page.parse().ok())
                    .map_or(exchange::Extent::Whole, exchange::Extent::Page),
            };
            exchange::export(
                apps,
                Path::new(notebook),
                &id.to_string_lossy(),
                Path::new(file),
                extent,
            )
        }
        (Some("index"), [notebook, depth, ids @ ..]) => {
            let ids: Vec<_> = ids.iter().map(|id| id.to_string_lossy().into_owned()).collect();
            search::indexer::run(apps, Path::new(notebook), depth == "ink", &ids)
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
