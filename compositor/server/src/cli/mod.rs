//! The command line.

mod arguments;
mod ctl;
mod evemu;
mod pen_file;
mod remote;

use std::ffi::OsStr;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Context;
use arguments::{AppCommand, Arguments, Command};
use clap::{CommandFactory, Parser};
pub use pen_file::parse_pen_file;
use quire_protocols::notebook;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use crate::{backend, shell, state};

/// Runs `quire`.
pub fn main() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(help)
            if !help.use_stderr()
                || help.kind()
                    == clap::error::ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand =>
        {
            help.exit()
        }
        Err(mistake) => {
            let text = mistake.to_string();
            let cause: Vec<_> =
                text.lines().take_while(|line| !line.is_empty()).map(str::trim).collect();
            eprintln!(
                "quire: {} (see quire --help)",
                cause.join(" ").trim_start_matches("error: ")
            );
            return ExitCode::from(2);
        }
    };
    match run(arguments) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("quire: {}", format!("{error:#}").replace('\n', " "));
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: Arguments) -> anyhow::Result<bool> {
    let Arguments {
        notebook,
        socket,
        backend: kind,
        size,
        scale,
        allow_input,
        session,
        config,
        command,
    } = arguments;
    let directory = || notebook_directory(notebook.as_deref());
    match command {
        None => {
            start_logging();
            let (backend, config_path) = (backend::Options { kind, size }, config_path(config)?);
            let (config, is_login) = (
                crate::session::first_config(config_path.as_ref()),
                session || backend.takes_the_seat(),
            );
            let session = crate::session::Options {
                config_path,
                config,
                is_login,
                announces: session,
                scale,
            };
            state::run(state::Options {
                backend,
                session,
                notebook: directory()?,
                socket,
                allow_input,
            })
        }
        Some(Command::Config { default: true }) => {
            ctl::print(crate::config::DEFAULT_TEXT.as_bytes()).map(|()| true)
        }
        Some(Command::Config { default: false }) => {
            let config = crate::session::first_config(config_path(config)?.as_ref())
                .map_err(anyhow::Error::msg)?;
            ctl::print(format!("{:#}\n", serde_json::to_value(config)?).as_bytes()).map(|()| true)
        }
        Some(Command::Ctl(action)) => {
            let notebook = notebook.is_some().then(directory).transpose()?;
            ctl::run(action, &remote::Target { socket, notebook }).map(|()| true)
        }
        Some(Command::App(AppCommand::Install { path, executable })) => become_shell(
            "install-app",
            [&path].into_iter().chain(&executable).map(|path| path.as_os_str()),
        ),
        Some(Command::App(AppCommand::New { name, sdk })) => become_shell(
            "new-app",
            [name.as_os_str()].into_iter().chain(sdk.as_deref().map(OsStr::new)),
        ),
        Some(Command::App(AppCommand::List)) => become_shell("list-apps", []),
        Some(Command::App(AppCommand::Remove { name })) => {
            become_shell("remove-app", [name.as_ref()])
        }
        Some(Command::Check { repair }) => become_shell(
            "check",
            [directory()?.as_os_str(), if repair { "repair" } else { "report" }.as_ref()],
        ),
        Some(Command::List { json }) => become_shell(
            "list",
            [directory()?.as_os_str(), if json { "json" } else { "text" }.as_ref()],
        ),
        Some(Command::Search { text, json }) => become_shell(
            "search",
            [directory()?.as_os_str(), if json { "json" } else { "text" }.as_ref(), text.as_ref()],
        ),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "quire", &mut script);
            ctl::print(&script).map(|()| true)
        }
        Some(Command::Manual { folder }) => clap_mangen::generate_to(Arguments::command(), &folder)
            .map(|()| true)
            .with_context(|| format!("cannot write in {}", folder.display())),
        Some(Command::Import { files, password }) => {
            let (notebook, mut command) = (directory()?, shell::executable(shell::SHELL)?);
            command.arg("import").arg(&notebook).args(files);
            command.env("QUIRE_IMPORT_PASSWORD", password.unwrap_or_default());
            let status = command.status().context("cannot start the importer")?;
            // A desktop that has the notebook open shows the new documents at once.
            let target = remote::Target { socket, notebook: Some(notebook) };
            if let Ok(mut desktop) = remote::Remote::connect(&target) {
                desktop.send(notebook::ADDRESS, &notebook::Rescan {})?;
            }
            status.code().map(|code| code == 0).context(format!("the importer ended by {status}"))
        }
        Some(Command::Export { id, output, page }) => {
            let page = page.map(|page| page.to_string()).unwrap_or_default();
            let arguments = [id.as_ref(), output.as_os_str(), page.as_ref()];
            become_shell("export", [directory()?.as_os_str()].into_iter().chain(arguments))
        }
        Some(Command::Recognize { kind, only, file }) => become_shell(
            "recognize",
            [kind.as_ref(), file.as_os_str()].into_iter().chain(only.as_deref().map(OsStr::new)),
        ),
    }
}

/// The shell's executable knows the notebook's files and the recognisers; this one does not.
fn become_shell<'a>(
    role: &str,
    arguments: impl IntoIterator<Item = &'a OsStr>,
) -> anyhow::Result<bool> {
    let mut command = shell::executable(shell::SHELL)?;
    let error = command.arg(role).args(arguments).exec();
    Err(error).with_context(|| format!("cannot start {}", command.get_program().display()))
}

fn notebook_directory(given: Option<&Path>) -> anyhow::Result<PathBuf> {
    if let Some(given) = given {
        return std::path::absolute(given)
            .with_context(|| format!("cannot use the notebook {}", given.display()));
    }
    let default = xdg::BaseDirectories::with_prefix("quire").get_data_file("notebook");
    default.context("neither XDG_DATA_HOME nor HOME is set: name a notebook with --notebook")
}

/// A file that was named must exist; the default one need not.
fn config_path(given: Option<PathBuf>) -> anyhow::Result<Option<PathBuf>> {
    let Some(given) = given else {
        return Ok(xdg::BaseDirectories::with_prefix("quire").get_config_file("config.toml"));
    };
    given
        .metadata()
        .and_then(|_| std::path::absolute(&given))
        .map(Some)
        .with_context(|| format!("cannot read {}", given.display()))
}

fn start_logging() {
    let ours = Targets::new().with_target(env!("CARGO_CRATE_NAME"), tracing::Level::WARN);
    let filter =
        std::env::var("QUIRE_LOG").ok().and_then(|filter| filter.parse().ok()).unwrap_or(ours);
    let lines = tracing_subscriber::fmt::layer().with_writer(std::io::stderr).without_time();
    tracing_subscriber::registry().with(lines).with(filter).init();
}
