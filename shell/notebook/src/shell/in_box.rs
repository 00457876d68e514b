//! The In box: files that wait to become pages.

use std::path::{Path, PathBuf};

use quire_sdk::toolkit::{Action, Field, Icon, Menu, Note};
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

use super::pages::Page;
use super::{Shell, picker};
use crate::apps::{files_in, own_executable};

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

impl Shell {
    /// Makes a page of a file, in another process, and turns to it. `tidy` then gets the file.
    pub(super) fn import(&mut self, file: PathBuf, password: Option<String>, tidy: fn(&Path)) {
        let (session, mut import) = (self.desk.session(), own_executable());
        import
            .arg("import")
            .arg(self.pages.catalog.root())
            .arg(password.unwrap_or_default())
            .arg(&file);
        let name = file.file_name().unwrap_or_default().display().to_string();
        let waiting = Note::new(session, "Importing", &name).kept().show();
        let work = move || import.stdin(std::process::Stdio::null()).output();
        self.report(session.in_background(work, move |shell, output| {
            waiting.dismiss();
            let Some(output) = shell.report(output) else { return };
            let said =
                String::from_utf8_lossy(&output.stderr).replace(&file.display().to_string(), &name);
            let said: Vec<_> = said
                .lines()
                .filter(|line| !line.ends_with('%'))
                .map(|line| line.trim_start_matches("quire: "))
                .collect();
            match said.last().filter(|_| !output.status.success()) {
                Some(cause) if cause.contains("password") => {
                    shell.ask_for_password(cause, file, tidy)
                }
                Some(cause) => shell.complain(cause),
                None => {
                    tidy(&file);
                    let read = shell.rescan();
                    shell.report(read);
                    shell.turn(
                        Page::Document(String::from_utf8_lossy(&output.stdout).trim().to_owned()),
                        None,
                    );
                    if !said.is_empty() {
                        let losses = said.join("\n").replace(&format!("warning: {name}: "), "");
                        Note::new(shell.desk.session(), "Not all of it was carried over", &losses)
                            .cancel("Close")
                            .show();
                    }
                }
            }
        }));
    }

    fn ask_for_password(&self, cause: &str, file: PathBuf, tidy: fn(&Path)) {
        let field = Field::new(self.desk.session(), "Password").password();
        let note = Note::new(self.desk.session(), "Password", cause)
            .with(&field.window())
            .cancel("Cancel");
        note.accept("Open", move |shell| {
            shell.import(file.clone(), Some(field.current_text()), tidy)
        })
        .show();
    }
}
