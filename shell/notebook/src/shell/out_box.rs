//! The Out box: PDF files that wait to be printed or sent. The work is done in other processes.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::Context;
use quire_sdk::objects::notebook::ADDRESS;
use quire_sdk::objects::standard::Describe;
use quire_sdk::toolkit::{Action, Icon, Menu, Note};

use super::Shell;
use crate::apps::{files_in, output_of, own_executable};
use crate::catalog::Entry;
use crate::desktop_entries::find_program;
use crate::files::{documents_folder, from_home, unused};

const FOLDER: &str = "out-box";
const SPOOLER: &str = "lp";
const MAILER: &str = "xdg-email";

/// How many files wait in the In box and in the Out box.
#[derive(Default)]
pub struct Boxes {
    pub waiting_in: usize,
    pub waiting_out: usize,
    /// The printer that each was last sent to.
    printers: HashMap<PathBuf, String>,
}

#[derive(Clone, PartialEq)]
pub enum Route {
    /// That of this name, or the default one.
    Printer(Option<String>),
    Mail,
    Folder,
}

fn folder(shell: &Shell) -> PathBuf {
    shell.pages.catalog.root().join(FOLDER)
}

pub fn count(shell: &mut Shell) {
    shell.boxes.waiting_out = files_in(&folder(shell)).len();
}

pub fn can_mail() -> bool {
    find_program(MAILER).is_some()
}

pub fn menu(shell: &Shell) -> Menu<Shell> {
    let job = |file: PathBuf| {
        let routes = [
            ("Print", Icon::PRINT, Route::Printer(shell.boxes.printers.get(&file).cloned())),
            ("Send by mail", Icon::OUT_BOX, Route::Mail),
            ("Save in my documents", Icon::EXPORT, Route::Folder),
        ];
        let routes = routes.map(|(name, icon, route)| {
            let file = file.clone();
            Action::new(name, move |shell: &mut Shell| deliver(shell, file.clone(), route.clone()))
                .icon(icon)
        });
        let menu = routes
            .into_iter()
            .fold(Menu::new(&file.file_stem().unwrap_or_default().to_string_lossy()), Menu::action);
        let remove = move |shell: &mut Shell| {
            shell.report(std::fs::remove_file(&file));
            count(shell)
        };
        menu.divider().action(Action::new("Remove", remove).icon(Icon::TRASH))
    };
    let jobs = files_in(&folder(shell));
    let none = jobs.is_empty().then(|| {
        Action::new("Nothing waits to be printed or sent", |_: &mut Shell| ())
            .enabled_when(|_| false)
    });
    jobs.into_iter()
        .map(job)
        .fold(none.into_iter().fold(Menu::new(""), Menu::action), Menu::submenu)
}

/// Puts a copy of the document in the Out box, and sends that on its way.
pub fn queue(shell: &Shell, entry: &Entry, route: Route) -> anyhow::Result<()> {
    std::fs::create_dir_all(folder(shell)).context("cannot make the Out box")?;
    let (file, mut export) =
        (unused(&folder(shell), &entry.attributes.name, "pdf"), own_executable());
    export.arg("export").arg(shell.pages.catalog.root()).arg(&entry.id).arg(&file);
    if route != Route::Folder {
        export.arg("paged");
    }
    let exported = move |shell: &mut Shell, output: std::io::Result<std::process::Output>| {
        let said = shell
            .report(output)
            .map(|output| String::from_utf8_lossy(&output.stderr).into_owned())
            .unwrap_or_default();
        said.lines()
            .rfind(|line| !line.ends_with('%'))
            .inspect(|line| shell.complain(&line.trim_start_matches("quire: ")));
        if file.exists() {
            deliver(shell, file, route);
        }
    };
    // An app that does not print is printed as it now looks. The pictures come before this answer.
    shell.processes.ids().for_each(|id| shell.processes.take_picture(&id));
    let start = move |shell: &mut Shell, _| {
        shell.desk.session().in_background(move || export.output(), exported)
    };
    Ok(shell.desk.session().send(ADDRESS, &Describe {}, Duration::from_secs(30), start)?)
}

/// What cannot be delivered stays in the Out box.
fn deliver(shell: &mut Shell, file: PathBuf, route: Route) {
    match &route {
        Route::Printer(Some(name)) => _ = shell.boxes.printers.insert(file.clone(), name.clone()),
        Route::Printer(None) => _ = shell.boxes.printers.remove(&file),
        _ => {}
    }
    count(shell);
    shell.report(shell.desk.session().in_background(
        move || hand_over(&file, route),
        |shell, outcome| {
            count(shell);
            match outcome {
                Ok((title, text)) => shell.tell(title, &text),
                Err(cause) => {
                    _ = Note::new(
                        shell.desk.session(),
                        "It waits in the Out box",
                        &format!("{cause:#}"),
                    )
                    .cancel("Close")
                    .show()
                }
            }
        },
    ));
}

fn hand_over(file: &Path, route: Route) -> anyhow::Result<(&'static str, String)> {
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    let news = match route {
        Route::Printer(printer) => {
            let mut spooler = Command::new(
                find_program(SPOOLER).context("There is no printer: CUPS is not installed.")?,
            );
            printer.map(|printer| spooler.arg("-d").arg(printer));
            let answer = output_of(spooler.arg("-t").arg(&*name).arg(file))?;
            ("Sent to the printer", String::from_utf8_lossy(&answer).trim().to_owned())
        }
        Route::Mail => {
            // The mail program reads the file whenever it likes, so that stays.
            output_of(
                Command::new(
                    find_program(MAILER)
                        .context("There is no mail program: xdg-utils is not installed.")?,
                )
                .arg("--attach")
                .arg(file),
            )?;
            return Ok((
                "Handed to your mail program",
                "Remove it from the Out box once it has been sent.".to_owned(),
            ));
        }
        Route::Folder => {
            let copy = unused(&documents_folder(), &name, "pdf");
            std::fs::copy(file, &copy)
                .with_context(|| format!("cannot write {}", copy.display()))?;
            ("Exported", from_home(&copy))
        }
    };
    std::fs::remove_file(file).ok();
    Ok(news)
}
