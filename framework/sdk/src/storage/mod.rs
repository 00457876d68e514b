//! A document's directory. `docs/storage.md` describes the files.

mod compaction;
mod conflicts;
mod damage;
#[doc(hidden)]
pub mod disk;
mod files;
mod history;
mod index;
mod journal;
mod lock;
mod marks;
mod record;
mod versions;
mod writer;

use std::path::{Path, PathBuf};

#[doc(hidden)]
pub use conflicts::Conflict;
#[doc(hidden)]
pub use damage::{damaged_journals, repair_journal};
pub use files::write_atomically;
#[doc(hidden)]
pub use files::{read_json, sync_directory, write_json};
pub use history::History;
#[doc(hidden)]
pub use index::journals_in;
pub use journal::{Journal, Stamp};
#[doc(hidden)]
pub use lock::Lock;
use serde::Serialize;
use serde::de::DeserializeOwned;
use writer::Writer;

use crate::Result;

/// The part that holds the undo history of the SDK.
pub(crate) const UNDO_PART: u64 = u64::MAX - 1;
/// The parts below this are the app's.
const FIRST_OWN_PART: u64 = 1 << 63;
const DATA_PARTS: std::ops::Range<u64> = FIRST_OWN_PART..FIRST_OWN_PART + (1 << 32);

pub(crate) fn data_part(name: &str) -> u64 {
    DATA_PARTS.start + u64::from(crc32fast::hash(name.as_bytes()))
}

/// The files of one document.
#[derive(Clone)]
pub struct Storage {
    directory: PathBuf,
    view: Option<PathBuf>,
    journal: Journal,
}

impl Storage {
    /// Opens a directory for the one process that may change it. `device` names this copy of the
    /// notebook, and with it the only files that are written.
    pub fn open(directory: &Path, device: &str) -> Result<Self> {
        let journal = Journal::open(directory, Some(Writer::new(directory, device)?), None)?;
        Ok(Self {
            directory: directory.to_owned(),
            view: Some(directory.join(format!("view-{device}.json"))),
            journal,
        })
    }

    /// Opens a directory to read, whether or not its document is running.
    pub fn read_only(directory: &Path) -> Result<Self> {
        Self::as_of(directory, None)
    }

    /// Opens one of a document's [versions](Journal::versions) to read, or else the present one.
    pub(crate) fn as_of(directory: &Path, version: Option<Stamp>) -> Result<Self> {
        Ok(Self {
            directory: directory.to_owned(),
            view: None,
            journal: Journal::open(directory, None, version)?,
        })
    }

    /// The directory.
    pub fn directory(&self) -> &Path {
        &self.directory
    }

    /// The document's data.
    pub fn journal(&self) -> Journal {
        self.journal.clone()
    }

    /// The value of the [`Data`](crate::Data) of this name, unless that has never been changed.
    pub fn data<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>> {
        Ok(self.journal.last(data_part(name))?.map(|(_, value)| value))
    }

    pub(crate) fn all_data(&self) -> Result<Vec<ciborium::Value>> {
        let parts = self.journal.parts_within(DATA_PARTS);
        parts
            .into_iter()
            .filter_map(|part| self.journal.last(part).transpose())
            .map(|last| Ok(last?.1))
            .collect()
    }

    /// How the document was last seen on this device: where it was scrolled to, say. It is only a
    /// convenience, so one that cannot be read gives the default.
    pub fn view<T: DeserializeOwned + Default>(&self) -> T {
        self.view.as_deref().and_then(|path| read_json(path).ok()).unwrap_or_default()
    }

    /// Replaces what [`view`](Self::view) returns.
    pub fn set_view(&self, view: &impl Serialize) -> Result<()> {
        self.view.as_deref().map_or(Ok(()), |path| write_json(path, view))
    }
}

#[cfg(test)]
mod tests;
