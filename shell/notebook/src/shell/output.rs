//! Exporting and printing from the Document menu. The work is done in another process.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::Context;
use quire_sdk::objects::notebook::ADDRESS;
use quire_sdk::objects::standard::Describe;
use quire_sdk::toolkit::Note;

use super::Shell;
use crate::apps::{output_of, own_executable};
use crate::catalog::Entry;

const SPOOLER: &str = "lp";
/// File systems allow 255 bytes.
const LONGEST_STEM: usize = 200;

pub fn can_print() -> bool {
    std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(SPOOLER).is_file())
}

pub fn export(shell: &mut Shell, entry: &Entry) -> anyhow::Result<()> {
    let name = entry.attributes.name.clone();
    work(shell, entry, "Exported", move |export| {
        let file = unused_file(&documents_folder().context("HOME is not set")?, &name);
        output_of(export.arg(&file))?;
        Ok(file.display().to_string())
    })
}

pub fn ask_to_print(shell: &Shell, entry: &Entry) {
    let (printed, title) = (entry.clone(), format!("Print “{}”?", entry.attributes.name));
    let print = move |shell: &mut Shell| {
        let name = printed.attributes.name.clone();
        let started = work(shell, &printed, "Sent to the printer", move |export| {
            let file = xdg::BaseDirectories::with_prefix("quire")
                .place_cache_file(format!("{}.pdf", uuid::Uuid::new_v4()))?;
            let answer = output_of(export.arg(&file))
                .and_then(|_| output_of(Command::new(SPOOLER).arg("-t").arg(name).arg(&file)));
            std::fs::remove_file(&file).ok();
            Ok(String::from_utf8_lossy(&answer?).trim().to_owned())
        });
        shell.report(started);
    };
    Note::new(shell.desk.session(), &title, "It goes to the default printer.")
        .cancel("Cancel")
        .accept("Print", print)
        .show();
}

/// Runs `job` on another thread, with a command that exports the document to the file it is given.
fn work(
    shell: &Shell,
    entry: &Entry,
    success: &'static str,
    job: impl FnOnce(&mut Command) -> anyhow::Result<String> + Send + 'static,
) -> anyhow::Result<()> {
    let mut export = own_executable();
    export.arg("export").arg(shell.pages.catalog.root()).arg(&entry.id);
    let done = move |shell: &mut Shell, outcome: anyhow::Result<String>| {
        _ = shell.report(outcome).map(|text| shell.tell(success, &text))
    };
    // An app that does not print is exported as it now looks. The picture comes before this answer.
    shell.processes.take_picture(&entry.id);
    let start = move |shell: &mut Shell, _| {
        shell.desk.session().in_background(move || job(&mut export), done)
    };
    Ok(shell.desk.session().send(ADDRESS, &Describe {}, Duration::from_secs(30), start)?)
}

fn documents_folder() -> Option<PathBuf> {
    let (home, named) = (
        std::env::home_dir()?,
        output_of(Command::new("xdg-user-dir").arg("DOCUMENTS")).unwrap_or_default(),
    );
    let named = PathBuf::from(String::from_utf8_lossy(&named).trim_end());
    [named, home.join("Documents")]
        .into_iter()
        .find(|folder| folder.is_dir() && *folder != home)
        .or(Some(home))
}

fn unused_file(folder: &Path, name: &str) -> PathBuf {
    let stem = name.replace(|character: char| character == '/' || character.is_control(), "-");
    let stem = stem[..stem.floor_char_boundary(LONGEST_STEM)].trim_start_matches('.');
    let stem = if stem.is_empty() { "Untitled" } else { stem };
    let names = [format!("{stem}.pdf")]
        .into_iter()
        .chain((2..).map(|number| format!("{stem} {number}.pdf")));
    names
        .map(|name| folder.join(name))
        .find(|file| file.symlink_metadata().is_err())
        .unwrap_or_default()
}
