//! Moving a document and changing its attributes, as one step.
//!
//! The new attributes wait in the document's directory, in a file that names the folder it is bound
//! for. Renaming the directory then decides whether they count.

use std::path::{Path, PathBuf};

use quire_sdk::storage::{disk, sync_directory, write_json};
use quire_sdk::{Error, Result};

use super::Attributes;
use super::attributes::DOCUMENT_FILE;

const PREFIX: &str = ".bound-for-";

pub(super) fn is_intent(name: &str) -> bool {
    name.starts_with(PREFIX)
}

/// The name of the attributes that count once a document is at `directory`.
fn intent(directory: &Path) -> PathBuf {
    let folder = directory.parent().and_then(Path::file_name).unwrap_or_default();
    let hash = uuid::Uuid::new_v5(&uuid::Uuid::NAMESPACE_OID, folder.as_encoded_bytes());
    format!("{PREFIX}{}", hash.simple()).into()
}

/// If it fails, the document is where and as it was.
pub(super) fn carry_out(from: &Path, to: &Path, attributes: &Attributes) -> Result<()> {
    let folders = [to, from].map(|directory| directory.with_file_name(""));
    disk::make_directory(&folders[0]).map_err(Error::file("create", &folders[0]))?;
    if from == to {
        return attributes.write(to);
    }
    write_json(&from.join(intent(to)), attributes)?;
    disk::rename(from, to).map_err(Error::file("move", from))?;
    let synced = folders.iter().try_for_each(|folder| sync_directory(folder));
    if synced.is_err() && disk::rename(to, from).is_ok() {
        return synced;
    }
    // It has moved. Whoever next changes it, or opens the notebook, tries this again.
    settle(to).ok();
    Ok(())
}

/// Finishes a move that has got as far as `directory`.
pub(super) fn settle(directory: &Path) -> Result<()> {
    let (waiting, file) = (directory.join(intent(directory)), directory.join(DOCUMENT_FILE));
    if !waiting.exists() {
        return Ok(());
    }
    disk::rename(&waiting, &file).map_err(Error::file("write", &file))?;
    sync_directory(directory)
}
