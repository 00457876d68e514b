//! The In box: files that wait to become pages.

use std::path::{Path, PathBuf};

use quire_sdk::toolkit::{Action, Icon, Menu, Note};
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

use super::{Shell, picker};
use crate::apps::files_in;

const FOLDER: &str = "in-box";
/// A file that has become a page is kept here, since not all of it may have been carried over.
const FILED: &str = "filed";

fn folder(shell: &Shell) -> PathBuf {
    shell.pages.catalog.root().join(FOLDER)
}

/// Keeps the count of waiting files up to date.
pub fn watch(shell: &mut Shell) {
    let (folder, flags) =
        (folder(shell), WatchFlags::MOVE | WatchFlags::CLOSE_WRITE | WatchFlags::DELETE);
    std::fs::create_dir_all(&folder).ok();
    let watcher = inotify::init(CreateFlags::CLOEXEC)
        .ok()
        .filter(|watcher| inotify::add_watch(watcher, &folder, flags).is_ok());
    watcher.into_iter().for_each(|watcher| shell.desk.session().on_readable(watcher, watch));
    shell.boxes.waiting_in = waiting(&folder).len();
}

fn waiting(folder: &Path) -> Vec<PathBuf> {
    files_in(folder).into_iter().filter(|path| path.is_file()).collect()
}

pub fn menu(shell: &Shell) -> Menu<Shell> {
    let each = waiting(&folder(shell)).into_iter().map(|file| {
        let name = format!("File “{}”", file.file_name().unwrap_or_default().display());
        Action::new(&name, move |shell: &mut Shell| shell.import(file.clone(), None, set_aside))
            .icon(Icon::PAPER)
    });
    let pick = Action::new("Choose a file…", |shell: &mut Shell| {
        let extensions = shell.apps.built_in.iter().flat_map(crate::App::imports);
        let extensions = extensions.map(|extension| extension.to_string()).collect();
        picker::pick(shell.desk.session(), "Import", extensions, |shell, file| {
            shell.import(file, None, |_| ());
            Ok(())
        })
    });
    let explain = Action::new("Where is its folder?", |shell: &mut Shell| {
        let text = format!("Files that are put in {} wait here.", folder(shell).display());
        Note::new(shell.desk.session(), "In box", &text).cancel("Close").show();
    });
    each.fold(Menu::new(""), Menu::action)
        .divider()
        .action(pick.icon(Icon::ADD))
        .action(explain.icon(Icon::SECTION))
}

fn set_aside(file: &Path) {
    let (filed, name) =
        (file.with_file_name(FILED), file.file_stem().unwrap_or_default().to_string_lossy());
    let place = crate::files::unused(
        &filed,
        &name,
        &file.extension().unwrap_or_default().to_string_lossy(),
    );
    std::fs::create_dir_all(&filed).and_then(|()| std::fs::rename(file, place)).ok();
}
