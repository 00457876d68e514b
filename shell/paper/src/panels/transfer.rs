//! Import and export from the screen.

use std::path::PathBuf;
use std::time::Duration;

use quire_sdk::imagepoint::Rect;
use quire_sdk::objects::notebook::{ADDRESS, Describe, Description};
use quire_sdk::storage::{Storage, write_atomically};
use quire_sdk::toolkit::{Action, Field, Icon, Menu, Note};
use quire_sdk::{Error, Result};

use crate::model::{Content, Draft, Item, Picture};
use crate::{Paper, export, import};

const FORMATS: [(&str, &str); 6] = [
    ("PDF…", "pdf"),
    ("SVG…", "svg"),
    ("PNG…", "png"),
    ("Xournal++…", "xopp"),
    ("InkML…", "inkml"),
    ("Plain text…", "txt"),
];
/// An imported picture takes at most this share of the view's sides.
const PICTURE_SHARE: f64 = 0.6;
const PATIENCE: Duration = Duration::from_secs(10);

pub fn menu() -> Menu<Paper> {
    let export =
        |(name, format)| Action::new(name, move |paper: &mut Paper| paper.start_export(format));
    let import = Action::new("Import…", |paper: &mut Paper| {
        quire_sdk::toolkit::pick_file(
            &paper.session,
            "Import",
            crate::import::EXTENSIONS,
            |paper: &mut Paper, file| paper.import(file, None),
        )
    })
    .icon(Icon::ADD);
    let formats = FORMATS.map(export).into_iter().fold(Menu::new("Export as"), Menu::action);
    Menu::new("Document").action(import).submenu(formats)
}

fn home() -> PathBuf {
    std::env::home_dir().unwrap_or_else(|| "/".into())
}

impl Paper {
    pub(super) fn import(&mut self, file: PathBuf, password: Option<String>) -> Result<()> {
        let (source, is_retry) = (file.clone(), password.is_some());
        self.run_task(
            "Importing",
            password,
            move |report| import::read(&source, report),
            move |paper, draft, findings| {
                if findings.lacks_password && draft.is_err() {
                    paper.ask_password(file, is_retry);
                    return Ok(());
                }
                paper.take_in(draft?)?;
                if !findings.warnings.is_empty() {
                    paper.tell("Imported, with these losses", &findings.warnings);
                }
                Ok(())
            },
        )
    }

    /// A picture goes on the sheet in view. Anything else adds its own sheets.
    fn take_in(&mut self, draft: Draft) -> Result<()> {
        if let Some((source, size)) = draft.lone_picture() {
            self.pad.keep_files(&draft)?;
            let view = self.canvas.view();
            let room = (view.width() / size.width()).min(view.height() / size.height());
            let half = size.centre() * (room * PICTURE_SHARE).min(1.0);
            let picture = Picture::filling(
                Rect::spanning(view.centre() - half, view.centre() + half),
                source,
            );
            return self
                .place(vec![Item::new(self.kit.layer, Content::Picture(Box::new(picture)))]);
        }
        let count = draft.sheets.len();
        self.edit(|pad, change| pad.adopt(draft, change))?;
        let layout = &self.pad.layout;
        let first = if layout.has_sheets() { layout.places.len().saturating_sub(count) } else { 0 };
        self.go_to(layout.places[first].id, 0.0)
    }

    fn ask_password(&self, file: PathBuf, is_retry: bool) {
        let field = Field::new(&self.session, "Password").password();
        let title = if is_retry { "That password is wrong" } else { "This PDF is locked" };
        let note = Note::new(&self.session, title, "").with(&field.window()).cancel("Cancel");
        note.accept("Open", move |paper| paper.import(file.clone(), Some(field.current_text())))
            .show();
    }

    fn start_export(&mut self, format: &'static str) -> Result<()> {
        let ask = move |paper: &mut Self, about: Result<Description, _>| {
            let name =
                about.map(|about| about.name.replace('/', "-")).unwrap_or("Paper".to_owned());
            let folder = Some(home().join("Documents"))
                .filter(|folder| folder.is_dir())
                .unwrap_or_else(home);
            paper.ask_where_to_export(folder.join(format!("{name}.{format}")), format);
        };
        self.session.send(ADDRESS, &Describe { id: self.session.id().to_owned() }, PATIENCE, ask)
    }

    fn ask_where_to_export(&self, file: PathBuf, format: &'static str) {
        let field =
            Field::new(&self.session, "File").max_length(usize::MAX).text(&file.to_string_lossy());
        let note = Note::new(&self.session, "Export to", "").with(&field.window()).cancel("Cancel");
        let go_on = move |paper: &mut Self| {
            let file = home().join(field.current_text().trim().trim_start_matches("~/"));
            if !file.exists() {
                return paper.export(file, format);
            }
            let note = Note::new(&paper.session, "Replace this file?", &file.to_string_lossy())
                .cancel("Cancel");
            note.accept("Replace", move |paper| paper.export(file.clone(), format)).show();
            Ok(())
        };
        note.accept("Export", go_on).show();
    }

    fn export(&mut self, file: PathBuf, format: &'static str) -> Result<()> {
        self.session.storage().journal().sync()?;
        let (directory, name) =
            (self.session.storage().directory().to_owned(), file.display().to_string());
        self.run_task(
            "Exporting",
            None,
            move |report| {
                write_atomically(
                    &file,
                    &export::write(&Storage::read_only(&directory)?, format, None, report)?,
                )
            },
            move |paper, outcome: Result<(), Error>, findings| {
                outcome
                    .map(|()| paper.tell("Exported", &[&[name], &findings.warnings[..]].concat()))
            },
        )
    }

    fn tell(&self, title: &str, lines: &[String]) {
        Note::new(&self.session, title, &lines.join("\n")).accept("Close", |_| ()).show();
    }
}
