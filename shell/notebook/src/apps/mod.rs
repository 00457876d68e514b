//! The types of document: those built in, and those installed.
//!
//! The folders are read whenever they are needed, so installing takes no restart.

pub mod commands;
mod manifest;
mod output;
pub mod scaffold;

use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Duration;

use anyhow::{Context, bail};
pub use manifest::Manifest;
pub use output::output_of;
use output::output_within;
use quire_sdk::imagepoint::Size;
use quire_sdk::search::Passage;
use quire_sdk::storage::Storage;
use quire_sdk::toolkit::Icon;
use quire_sdk::{Document, Exchange, Printout};

use crate::exchange::Hooks;
use crate::sandbox::{Access, Sandbox};

pub const OWN_EXECUTABLE: &str = "/proc/self/exe";
/// For a printout or passages. One app that hangs must not hold up the search of all others.
const APP_DEADLINE: Duration = Duration::from_secs(60);
/// The folders that are installed with an app, if they lie beside its manifest.
const FOLDERS: [&str; 3] = ["stationery", "help", "resources"];

/// A type of document that this executable can be.
#[derive(Clone, Copy)]
pub struct App {
    pub(crate) id: &'static str,
    pub(crate) name: &'static str,
    icon: Icon,
    pub(crate) run: fn() -> ExitCode,
    print: fn(Storage) -> quire_sdk::Result<Printout>,
    flow: fn(Storage, Size) -> quire_sdk::Result<Printout>,
    passages: fn(Storage) -> quire_sdk::Result<Vec<Passage>>,
    pub(crate) exchange: Option<Hooks>,
    /// The size that it floats at, if it is an accessory.
    accessory: Option<[u16; 2]>,
    pub(crate) is_first_page: bool,
}

impl App {
    /// `id` is stored in its documents, and `name` is shown to the user.
    pub const fn new<D: Document>(id: &'static str, name: &'static str, icon: Icon) -> Self {
        Self {
            id,
            name,
            icon,
            run: quire_sdk::run::<D>,
            print: D::print,
            flow: D::flow,
            passages: D::passages,
            exchange: None,
            accessory: None,
            is_first_page: false,
        }
    }

    /// The same type, under Accessories and not under Create. It floats at this size.
    pub const fn accessory(self, size: [u16; 2]) -> Self {
        Self { accessory: Some(size), ..self }
    }

    /// The same type, of which a new notebook holds one. It is not under Create.
    pub const fn first_page(self) -> Self {
        Self { is_first_page: true, ..self }
    }

    pub(crate) fn imports(&self) -> &'static [&'static str] {
        self.exchange.map_or(&[], |hooks| hooks.imports)
    }

    fn manifest(&self) -> Manifest {
        let (accessory, size) = (self.accessory.is_some(), self.accessory);
        Manifest {
            accessory,
            size,
            create: !accessory && !self.is_first_page,
            ..Manifest::built_in(self.id, self.name)
        }
    }

    /// The same type, with other programs' files to import and export.
    pub const fn exchanging<E: Exchange>(self) -> Self {
        Self { exchange: Some(Hooks::of::<E>()), ..self }
    }
}

#[derive(Clone)]
pub struct DocumentType {
    pub manifest: Manifest,
    pub icon: Icon,
    source: Source,
}

#[derive(Clone)]
enum Source {
    BuiltIn(App),
    Installed(PathBuf),
}

impl DocumentType {
    /// The built-in ones, and then the others by name. Each folder that cannot be read is an error.
    pub fn all(built_in: &[App]) -> (Vec<Self>, Vec<anyhow::Error>) {
        let (mut installed, mut problems) = (Vec::<Self>::new(), Vec::new());
        for folder in shelves()
            .iter()
            .flat_map(|shelf| files_in(shelf))
            .filter(|folder| folder.join(manifest::FILE).exists())
        {
            match Manifest::read(&folder.join(manifest::FILE)) {
                Ok(manifest)
                    if installed.iter().any(|earlier| earlier.manifest.id == manifest.id) => {}
                Ok(manifest) => {
                    let icon =
                        manifest.icon.as_ref().and_then(|icon| read_icon(&folder.join(icon)).ok());
                    installed.push(Self {
                        manifest,
                        icon: icon.unwrap_or(Icon::PROGRAM),
                        source: Source::Installed(folder),
                    });
                }
                Err(problem) => problems.push(problem),
            }
        }
        installed.sort_by_key(|Self { manifest, .. }| {
            (manifest.name.to_lowercase(), manifest.id.clone())
        });
        let own = built_in.iter().map(|&app| Self {
            manifest: app.manifest(),
            icon: app.icon,
            source: Source::BuiltIn(app),
        });
        (own.chain(installed).collect(), problems)
    }

    /// The type that a document names.
    pub fn with_id(built_in: &[App], id: &str) -> anyhow::Result<Self> {
        let found = Self::all(built_in).0.into_iter().find(|app| app.manifest.id == id);
        found.with_context(|| format!("the document type {id:?} is not installed"))
    }

    /// The type that a user means: by its id, or by a name that only one has.
    pub fn called(built_in: &[App], name: &str) -> anyhow::Result<Self> {
        Self::with_id(built_in, name).or_else(|absent| {
            let mut named = Self::all(built_in)
                .0
                .into_iter()
                .filter(|app| app.manifest.name.to_lowercase() == name.to_lowercase());
            match (named.next(), named.next()) {
                (Some(first), Some(second)) => bail!(
                    "{name:?} could be {} or {}: give the id",
                    first.manifest.id,
                    second.manifest.id
                ),
                (only, _) => only.ok_or(absent),
            }
        })
    }

    /// What runs the document in `directory`.
    pub fn command(&self, directory: &Path, access: Access) -> Command {
        let (program, folder) = match &self.source {
            Source::BuiltIn(_) => (OWN_EXECUTABLE.into(), None),
            Source::Installed(folder) => (folder.join(&self.manifest.executable), Some(&**folder)),
        };
        let sandbox =
            Sandbox { directory, access, app: folder, has_network: self.manifest.network };
        let mut command =
            if self.manifest.confined { sandbox.command(&program) } else { Command::new(program) };
        match folder {
            Some(folder) => command.env("QUIRE_RESOURCES", folder.join("resources")),
            None => command.args(["document", &self.manifest.id]),
        };
        command
    }

    /// On pages of this size, if it can flow. It has none if the type leaves printing to its last picture.
    pub fn print(&self, directory: &Path, page: Option<Size>) -> anyhow::Result<Printout> {
        match (&self.source, page) {
            (Source::BuiltIn(app), None) => Ok((app.print)(Storage::read_only(directory)?)?),
            (Source::BuiltIn(app), Some(page)) => {
                Ok((app.flow)(Storage::read_only(directory)?, page)?)
            }
            _ if !self.manifest.prints => Ok(Printout::default()),
            _ => {
                let size = page
                    .into_iter()
                    .flat_map(|page| [page.width, page.height])
                    .map(|length| length.to_string());
                Ok(Printout::from_bytes(&output_within(
                    APP_DEADLINE,
                    self.command(directory, Access::Read).arg("--print").arg(directory).args(size),
                )?)?)
            }
        }
    }

    pub fn passages(&self, directory: &Path) -> anyhow::Result<Vec<Passage>> {
        match &self.source {
            Source::BuiltIn(app) => Ok((app.passages)(Storage::read_only(directory)?)?),
            _ if !self.manifest.searches => Ok(Vec::new()),
            _ => Ok(quire_protocols::decode(&output_within(
                APP_DEADLINE,
                self.command(directory, Access::Read).arg("--passages").arg(directory),
            )?)?),
        }
    }

    /// What lies in one of its folders, by name without any extension.
    pub fn shipped(&self, folder: &str) -> Vec<(String, PathBuf)> {
        let Source::Installed(app) = &self.source else { return Vec::new() };
        let name = |path: &Path| {
            Some(
                if path.is_dir() { path.file_name() } else { path.file_stem() }?
                    .to_string_lossy()
                    .into_owned(),
            )
        };
        files_in(&app.join(folder))
            .into_iter()
            .filter_map(|path| Some((name(&path)?, path)))
            .collect()
    }
}

/// This very executable, even if an upgrade has replaced the file since.
pub fn own_executable() -> Command {
    let mut command = Command::new(OWN_EXECUTABLE);
    command.arg0("quire-shell");
    command
}

fn read_icon(path: &Path) -> anyhow::Result<Icon> {
    let svg = std::fs::read_to_string(path)
        .with_context(|| format!("cannot read the icon {}", path.display()))?;
    Icon::parse(&svg)
        .with_context(|| format!("the icon {} is not an SVG file with a path", path.display()))
}

/// In order, and without the hidden ones.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let files = folder.read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<_> = files
        .filter(|file| !file.file_name().as_encoded_bytes().starts_with(b"."))
        .map(|file| file.path())
        .collect();
    paths.sort();
    paths
}

/// Where the user's apps are.
pub fn own_shelf() -> Option<PathBuf> {
    xdg::BaseDirectories::with_prefix("quire").get_data_file("apps")
}

/// That, and then where those of all users are.
pub fn shelves() -> Vec<PathBuf> {
    let shared = xdg::BaseDirectories::with_prefix("quire").get_data_dirs();
    own_shelf().into_iter().chain(shared.into_iter().map(|folder| folder.join("apps"))).collect()
}
