//! Making a page of a file. Another process reads it.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStderr, Stdio};

use quire_sdk::Window;
use quire_sdk::toolkit::{Field, Note, label};

use super::Shell;
use super::pages::Page;
use crate::apps::own_executable;
use crate::exchange::PASSWORD_VARIABLE;

/// How the importer's last words end when a password would help.
const LOCKED: [&str; 2] = [": it needs a password", ": the password is wrong"];

struct Import {
    file: PathBuf,
    name: String,
    tidy: fn(&Path),
    process: Child,
    note: Note<Shell>,
    progress: Window<Shell>,
    said: Vec<String>,
}

impl Shell {
    /// Turns to the new page. `tidy` then gets the file.
    pub(super) fn import(&mut self, file: PathBuf, password: Option<String>, tidy: fn(&Path)) {
        let (session, mut importer) = (self.desk.session(), own_executable());
        importer.arg("import").arg(self.pages.catalog.root()).arg(&file);
        importer.env(PASSWORD_VARIABLE, password.unwrap_or_default());
        importer.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let Some(mut process) = self.report(importer.spawn()) else { return };
        let Some(words) = process.stderr.take() else { return };
        let name = file.file_name().unwrap_or_default().display().to_string();
        let progress = label(session, "").text_color(session.theme().faint);
        let note = Note::new(session, "Importing", &name).with(&progress).kept().show();
        let import = Import { file, name, tidy, process, note, progress, said: Vec::new() };
        self.follow_import(import, BufReader::new(words));
    }

    fn follow_import(&self, mut import: Import, mut words: BufReader<ChildStderr>) {
        let read = move || {
            let mut line = Vec::new();
            words.read_until(b'\n', &mut line).ok();
            (String::from_utf8_lossy(&line).into_owned(), words)
        };
        self.report(self.desk.session().in_background(read, move |shell, (line, words)| {
            if line.is_empty() {
                return shell.end_import(import);
            }
            let line = line.trim_end().trim_start_matches("quire: ");
            let line = line.replace(&import.file.display().to_string(), &import.name);
            match line.rsplit_once(' ').filter(|(_, share)| share.ends_with('%')) {
                Some((_, share)) => _ = import.progress.text(share),
                None => import.said.push(line),
            }
            shell.follow_import(import, words)
        }));
    }

    fn end_import(&mut self, Import { file, name, tidy, process, note, said, .. }: Import) {
        note.dismiss();
        let Some(output) = self.report(process.wait_with_output()) else { return };
        match (output.status.code(), said.last()) {
            (Some(0), _) => {}
            (Some(_), Some(cause)) if LOCKED.iter().any(|ending| cause.ends_with(ending)) => {
                return self.ask_for_password(cause, file, tidy);
            }
            (Some(_), Some(cause)) => return self.complain(cause),
            _ => {
                let status = output.status;
                return self
                    .complain(&format!("cannot import {name}: the importer ended ({status})"));
            }
        }
        tidy(&file);
        let read = self.rescan();
        self.report(read);
        self.turn(Page::Document(String::from_utf8_lossy(&output.stdout).trim().to_owned()), None);
        if !said.is_empty() {
            let losses = said.join("\n").replace(&format!("warning: {name}: "), "");
            Note::new(self.desk.session(), "Not all of it was carried over", &losses)
                .cancel("Close")
                .show();
        }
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
