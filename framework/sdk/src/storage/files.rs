//! Whole files, replaced so that a crash leaves the old one or the new.

use std::fs::{self, File};
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::disk;
use crate::{Error, Result};

/// Writes a temporary file beside `path`, syncs it, and renames it to `path`.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let directory =
        path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let temporary = directory.join(format!(".{}.tmp", uuid::Uuid::new_v4().simple()));
    let write = || {
        let file = disk::open(&temporary)?;
        disk::write(&file, bytes, 0)?;
        disk::sync(&file)?;
        disk::rename(&temporary, path)
    };
    write().inspect_err(|_| _ = fs::remove_file(&temporary)).map_err(Error::file("write", path))?;
    sync_directory(directory)
}

/// Makes the names in a directory survive a power cut.
pub fn sync_directory(directory: &Path) -> Result<()> {
    File::open(directory).and_then(|file| disk::sync(&file)).map_err(Error::file("sync", directory))
}

/// Replaces a JSON file.
pub fn write_json(path: &Path, value: &impl Serialize) -> Result<()> {
    let text =
        serde_json::to_string_pretty(value).map_err(|error| Error::malformed(path, error))?;
    write_atomically(path, (text + "\n").as_bytes())
}

/// Reads a JSON file.
pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let bytes = fs::read(path).map_err(Error::file("read", path))?;
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    serde_json::from_slice(bytes).map_err(|error| Error::malformed(path, error))
}
