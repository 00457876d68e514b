//! The configuration file: read, watched and edited off the event loop.

use std::io::{ErrorKind, Write};
use std::mem::MaybeUninit;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use anyhow::{Context, anyhow};
use calloop::channel::Sender;
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
use toml_edit::ser::ValueSerializer;
use toml_edit::{Array, DocumentMut, Item, Table, value};

use super::parse::parse;
use super::values::Within;
use super::{Calibration, Config, PressureCurve, Theme};
use crate::mode::Rotation;

pub const DEFAULT_TEXT: &str = include_str!("../../../../assets/config.toml");

/// A change that the user made on the screen.
pub enum Edit {
    Rotation(Option<Rotation>),
    Theme(Theme),
    TextSize(f64),
    Font(String),
    Scale(Option<Within<50, 800>>),
    LeftHanded(bool),
    Pressure(PressureCurve),
    Calibration(String, Calibration),
}

/// The settings in a file, or the defaults if there is none. The error is one line.
pub fn read(path: &Path) -> anyhow::Result<Config> {
    parse(&read_text(path)?).map_err(|problem| anyhow!("{}, {problem}", path.display()))
}

fn read_text(path: &Path) -> anyhow::Result<String> {
    match std::fs::read(path) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(DEFAULT_TEXT.to_owned())
        }
        bytes => Ok(crate::text_file::decode(
            &bytes.with_context(|| format!("cannot read {}", path.display()))?,
        )),
    }
}

pub struct ConfigFile {
    edits: mpsc::Sender<Edit>,
}

impl ConfigFile {
    /// Sends the settings, or what is wrong with them, whenever that changes from `first`.
    pub fn watch(
        path: PathBuf,
        first: Result<Config, String>,
        changes: Sender<Result<Config, String>>,
    ) -> anyhow::Result<Self> {
        let (edits, inbox) = mpsc::channel();
        let (edited, failures) = (path.clone(), changes.clone());
        std::thread::Builder::new().name("config edits".to_owned()).spawn(move || {
            for error in inbox.into_iter().filter_map(|edit| write(&edited, edit).err()) {
                failures.send(Err(format!("the setting is not stored: {error:#}"))).ok();
            }
        })?;
        std::thread::Builder::new().name("config watch".to_owned()).spawn(move || {
            if let Err(error) = follow(&path, first, &changes) {
                tracing::warn!("changes to {} need a restart: {error}", path.display());
            }
        })?;
        Ok(Self { edits })
    }

    pub fn edit(&self, edit: Edit) {
        self.edits.send(edit).ok();
    }
}

fn follow(
    path: &Path,
    mut last: Result<Config, String>,
    changes: &Sender<Result<Config, String>>,
) -> rustix::io::Result<()> {
    let (watcher, mut buffer) =
        (inotify::init(CreateFlags::CLOEXEC)?, [MaybeUninit::uninit(); 4096]);
    let mut events = inotify::Reader::new(&watcher, &mut buffer);
    let mut watches = Vec::new();
    loop {
        // Editors replace the file, its folder may not exist yet, and it may be a link to elsewhere.
        let places = [path.to_owned(), path.canonicalize().unwrap_or_default()];
        let folders = places
            .iter()
            .filter_map(|place| place.ancestors().skip(1).find(|folder| folder.is_dir()));
        let flags = WatchFlags::CLOSE_WRITE
            | WatchFlags::MOVED_TO
            | WatchFlags::CREATE
            | WatchFlags::DELETE;
        let wanted: Vec<_> =
            folders.filter_map(|folder| inotify::add_watch(&watcher, folder, flags).ok()).collect();
        watches.retain(|watch| !wanted.contains(watch));
        std::mem::replace(&mut watches, wanted)
            .into_iter()
            .for_each(|old| _ = inotify::remove_watch(&watcher, old));

        let now = read(path).map_err(|error| format!("{error:#}"));
        if std::mem::replace(&mut last, now.clone()) != now && changes.send(now).is_err() {
            return Ok(());
        }
        match events.next() {
            Err(rustix::io::Errno::INTR) | Ok(_) => {}
            Err(error) => return Err(error),
        }
        // Lets an editor that moves the old file away put the new one there.
        if events.is_buffer_empty() {
            std::thread::sleep(std::time::Duration::from_millis(30));
        }
    }
}

/// Keeps the comments and all else as they are.
pub(super) fn write(path: &Path, edit: Edit) -> anyhow::Result<()> {
    read(path)?;
    let mut document: DocumentMut = read_text(path)?.parse()?;
    let numbers = |numbers: &[f64]| numbers.iter().copied().collect::<Array>();
    let (tables, key, item) = match &edit {
        Edit::Rotation(rotation) => (
            vec!["display"],
            "rotation",
            rotation.map_or(Item::None, |r| value(i64::from(u16::from(r)))),
        ),
        Edit::Theme(theme) => (
            vec!["look"],
            "theme",
            value(serde::Serialize::serialize(theme, ValueSerializer::new())?),
        ),
        Edit::TextSize(size) => (vec!["text"], "size", value(*size)),
        Edit::Font(family) => (vec!["text"], "font", value(family)),
        Edit::Scale(scale) => {
            (vec!["display"], "scale", scale.map_or(Item::None, |it| value(it.0)))
        }
        Edit::LeftHanded(is_so) => (vec!["look"], "left-handed", value(*is_so)),
        Edit::Pressure(curve) => (
            vec!["pen"],
            "pressure",
            value(curve.points().iter().map(|point| numbers(point)).collect::<Array>()),
        ),
        Edit::Calibration(device, calibration) => {
            (vec!["device", device], "calibration", value(numbers(&calibration.0)))
        }
    };
    let mut implicit = Table::new();
    implicit.set_implicit(true);
    tables
        .into_iter()
        .fold(document.as_item_mut(), |item, name| item[name].or_insert(implicit.clone().into()))
        [key] = item;

    let path = path.canonicalize().unwrap_or(path.to_owned());
    let temporary = path.with_file_name(".config.toml.tmp");
    let replace = || {
        std::fs::create_dir_all(path.parent().unwrap_or(Path::new(".")))?;
        let mut file = std::fs::File::create(&temporary)?;
        file.write_all(document.to_string().as_bytes())?;
        file.sync_all()?;
        std::fs::rename(&temporary, &path)
    };
    replace().with_context(|| format!("cannot write {}", path.display()))
}
