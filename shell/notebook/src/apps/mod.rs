//! The types of document: those built in, and those installed.
//!
//! The folders are read whenever they are needed, so installing takes no restart.

pub mod commands;
mod manifest;

use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, bail};
use manifest::Manifest;
use quire_sdk::storage::Storage;
use quire_sdk::toolkit::Icon;
use quire_sdk::{Document, Printout};

/// A type of document that this executable can be.
#[derive(Clone, Copy)]
pub struct App {
    pub(crate) id: &'static str,
    name: &'static str,
    pub(crate) icon: Icon,
    pub(crate) run: fn() -> quire_sdk::Result<()>,
    print: fn(Storage) -> quire_sdk::Result<Printout>,
}

impl App {
    /// `id` is stored in its documents, and `name` is shown to the user.
    pub const fn new<D: Document>(id: &'static str, name: &'static str, icon: Icon) -> Self {
        Self { id, name, icon, run: quire_sdk::run::<D>, print: D::print }
    }
}

pub struct DocumentType {
    pub id: String,
    pub name: String,
    pub icon: Icon,
    source: Source,
}

enum Source {
    BuiltIn(App),
    Installed { folder: PathBuf, executable: PathBuf },
}

impl DocumentType {
    /// The built-in ones, and then the others by name. Each folder that cannot be read is an error.
    pub fn all(built_in: &[App]) -> (Vec<Self>, Vec<anyhow::Error>) {
        let (mut installed, mut problems) = (Vec::<Self>::new(), Vec::new());
        let shelves = own_shelf().into_iter().chain(system_shelves());
        let folders = shelves
            .filter_map(|shelf| shelf.read_dir().ok())
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        for folder in folders.filter(|folder| folder.join(manifest::FILE).exists()) {
            match Manifest::read(&folder.join(manifest::FILE)) {
                Ok(manifest) if installed.iter().any(|earlier| earlier.id == manifest.id) => {}
                Ok(Manifest { id, name, executable }) => {
                    installed.push(Self {
                        id,
                        name,
                        icon: Icon::PROGRAM,
                        source: Source::Installed { executable: folder.join(executable), folder },
                    });
                }
                Err(problem) => problems.push(problem),
            }
        }
        installed.sort_by_key(|app| (app.name.to_lowercase(), app.id.clone()));
        let own = built_in.iter().map(|&app| Self {
            id: app.id.to_owned(),
            name: app.name.to_owned(),
            icon: app.icon,
            source: Source::BuiltIn(app),
        });
        (own.chain(installed).collect(), problems)
    }

    /// The type that a document names.
    pub fn with_id(built_in: &[App], id: &str) -> anyhow::Result<Self> {
        Self::all(built_in)
            .0
            .into_iter()
            .find(|app| app.id == id)
            .with_context(|| format!("the document type {id:?} is not installed"))
    }

    /// The type that a user means: by its id, or by a name that only one has.
    pub fn called(built_in: &[App], name: &str) -> anyhow::Result<Self> {
        Self::with_id(built_in, name).or_else(|absent| {
            let mut named = Self::all(built_in)
                .0
                .into_iter()
                .filter(|app| app.name.to_lowercase() == name.to_lowercase());
            match (named.next(), named.next()) {
                (Some(first), Some(second)) => {
                    bail!("{name:?} could be {} or {}: give the id", first.id, second.id)
                }
                (only, _) => only.ok_or(absent),
            }
        })
    }

    /// What runs a document of this type.
    pub fn command(&self) -> Command {
        let Source::Installed { executable, .. } = &self.source else {
            // This very executable, even if an upgrade has replaced the file since.
            let mut command = Command::new("/proc/self/exe");
            command.arg0("quire-shell").args(["document", &self.id]);
            return command;
        };
        Command::new(executable)
    }

    pub fn print(&self, storage: Storage) -> anyhow::Result<Printout> {
        match self.source {
            Source::BuiltIn(app) => Ok((app.print)(storage)?),
            Source::Installed { .. } => {
                bail!("documents of the installed type {} cannot be exported", self.id)
            }
        }
    }
}

/// Where the user's apps are.
fn own_shelf() -> Option<PathBuf> {
    let absolute =
        |variable| std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(
        absolute("XDG_DATA_HOME")
            .or_else(|| Some(absolute("HOME")?.join(".local/share")))?
            .join("quire/apps"),
    )
}

fn system_shelves() -> Vec<PathBuf> {
    let folders = std::env::var_os("XDG_DATA_DIRS")
        .filter(|folders| !folders.is_empty())
        .unwrap_or("/usr/local/share:/usr/share".into());
    std::env::split_paths(&folders)
        .filter(|folder| folder.is_absolute())
        .map(|folder| folder.join("quire/apps"))
        .collect()
}
