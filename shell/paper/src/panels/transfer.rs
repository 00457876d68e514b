//! Import and export from the screen.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use quire_sdk::imagepoint::Rect;
use quire_sdk::storage::Storage;
use quire_sdk::toolkit::{Action, Field, Icon, Menu, Note};
use quire_sdk::{Error, Picked, Report, Result};

use super::task::Findings;
use crate::model::{Content, Draft, Item, Picture};
use crate::{Paper, export, import};

const FORMATS: [(&str, &str); 5] = [
    ("SVG…", "svg"),
    ("PNG…", "png"),
    ("Xournal++…", "xopp"),
    ("InkML…", "inkml"),
    ("Plain text…", "txt"),
];
/// An imported picture takes at most this share of the view's sides.
const PICTURE_SHARE: f64 = 0.6;

/// An import, with what the user has given for it so far.
#[derive(Clone)]
struct Import {
    path: PathBuf,
    password: Option<String>,
    /// By name: the file itself, and each background that has been asked for.
    files: HashMap<String, Option<Arc<File>>>,
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl Import {
    /// Also returns a background that the user has yet to be asked for.
    fn read(&self, report: &mut dyn Report) -> (Result<Draft>, Option<String>) {
        let lacking = RefCell::new(None);
        let open = |path: &Path| {
            let given = self.files.get(&name_of(path));
            if given.is_none() {
                lacking.borrow_mut().get_or_insert_with(|| name_of(path));
            }
            given.and_then(Option::as_ref).ok_or(ErrorKind::NotFound)?.try_clone()
        };
        (import::read(&self.path, &open, report), lacking.take())
    }

    fn with(mut self, name: &str, file: Option<File>) -> Self {
        self.files.insert(name.to_owned(), file.map(Arc::new));
        self
    }
}

pub fn menu() -> Menu<Paper> {
    let export = |(name, format)| Action::new(name, move |paper: &mut Paper| paper.export(format));
    let start = |paper: &mut Paper, Picked { path, file, .. }| {
        let name = name_of(&path);
        paper.import(Import { path, password: None, files: HashMap::new() }.with(&name, Some(file)))
    };
    let import = Action::new("Import…", move |paper: &mut Paper| {
        paper.session.open_file("Import", import::EXTENSIONS, start)
    });
    let formats =
        FORMATS.map(export).into_iter().fold(Menu::new("Export in another format"), Menu::action);
    Menu::new("Document").submenu(formats).action(import.icon(Icon::ADD))
}

impl Paper {
    fn import(&mut self, import: Import) -> Result<()> {
        let source = import.clone();
        self.run_task(
            "Importing",
            import.password.clone(),
            move |report| source.read(report),
            move |paper, read, findings| {
                match read {
                    read if findings.is_unattended => {
                        return paper.import_unattended(&import, read, &findings);
                    }
                    (Err(_), _) if findings.lacks_password => paper.ask_password(import),
                    (Ok(_), Some(background)) => paper.ask_for_background(import, background),
                    (draft, _) => {
                        paper.take_in(draft?)?;
                        if !findings.warnings.is_empty() {
                            paper.tell("Imported, with these losses", &findings.warnings);
                        }
                    }
                }
                Ok(())
            },
        )?;
        self.insist_on_task();
        Ok(())
    }

    fn import_unattended(
        &mut self,
        import: &Import,
        read: (Result<Draft>, Option<String>),
        findings: &Findings,
    ) -> Result<()> {
        let news = match read {
            (Err(_), _) if findings.lacks_password => {
                "was not imported: it needs a password".into()
            }
            (Err(error), _) => format!("was not imported: {error}"),
            (Ok(_), Some(background)) => format!("was not imported: it needs “{background:.200}”"),
            (Ok(draft), None) => {
                self.take_in(draft)?;
                if findings.warnings.is_empty() {
                    return Ok(());
                }
                format!("was imported, with these losses: {}", findings.warnings.join("; "))
            }
        };
        Err(Error::App(format!("{} {news}", name_of(&import.path))))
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

    fn ask_password(&self, import: Import) {
        let field = Field::new(&self.session, "Password").password();
        let is_retry = import.password.is_some();
        let title = if is_retry { "That password is wrong" } else { "This PDF is locked" };
        let note = Note::new(&self.session, title, "").with(&field.window()).cancel("Cancel");
        let retry = move |paper: &mut Self| {
            paper.import(Import { password: Some(field.current_text()), ..import.clone() })
        };
        note.accept("Open", retry).show();
    }

    fn ask_for_background(&self, import: Import, name: String) {
        let text = format!("“{}” was written on “{name:.200}”.", name_of(&import.path));
        let without = import.clone().with(&name, None);
        let choose = move |paper: &mut Self| {
            let (import, wanted) = (import.clone(), name.clone());
            paper.session.open_file(&name, &[], move |paper, picked| {
                paper.import(import.with(&wanted, Some(picked.file)))
            })
        };
        let note = Note::new(&self.session, "Where is its background?", &text).cancel("Cancel");
        let note = note.button("Leave it out", move |paper| paper.import(without.clone()));
        note.accept("Choose it…", choose).show();
    }

    fn export(&mut self, format: &'static str) -> Result<()> {
        self.session.storage().journal().sync()?;
        let directory = self.session.storage().directory().to_owned();
        self.run_task(
            "Exporting",
            None,
            move |report| export::write(&Storage::read_only(&directory)?, format, None, report),
            move |paper, bytes, findings| {
                paper.session.save_file(format, bytes?, move |paper, path| {
                    let lines = [&[path.display().to_string()], &findings.warnings[..]];
                    paper.tell("Exported", &lines.concat())
                })
            },
        )
    }

    fn tell(&self, title: &str, lines: &[String]) {
        Note::new(&self.session, title, &lines.join("\n")).cancel("Close").show();
    }
}
