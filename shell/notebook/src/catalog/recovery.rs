//! Putting right what a crash or a file synchroniser has left half done.

use std::collections::{BTreeSet, HashMap};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use quire_sdk::storage::{disk, journals_in, sync_directory};
use quire_sdk::{Error, Result};
use uuid::Uuid;

use super::attributes::DOCUMENT_FILE;
use super::filing::documents_in;
use super::{Attributes, DATA, moving};

const TRASH: &str = "trash";
const SHELVES: [&str; 3] = ["accessories", "stationery", TRASH];
/// Something unfinished that is younger may be an import that is still running.
const ABANDONED_AFTER: Duration = Duration::from_hours(24);

/// The directory of every document in a notebook, each before those inside it, and the Trash last.
pub(super) fn all_documents(root: &Path) -> Vec<PathBuf> {
    fn walk(folder: &Path, found: &mut Vec<PathBuf>) {
        let mut inside: Vec<_> = documents_in(folder).collect();
        inside.sort();
        for directory in inside {
            found.push(directory.clone());
            walk(&directory, found);
        }
    }
    let mut found = Vec::new();
    tops(root).for_each(|top| walk(&top, &mut found));
    found
}

fn tops(root: &Path) -> impl Iterator<Item = PathBuf> {
    [root.to_owned()].into_iter().chain(SHELVES.map(|shelf| root.join(shelf)))
}

/// The directories that have the id of another, each with that other. A synchroniser leaves these
/// where one device has moved a document and another has changed it.
pub(super) fn twins(documents: &[PathBuf]) -> Vec<(&Path, &Path)> {
    let mut counts = HashMap::<_, usize>::new();
    documents.iter().for_each(|directory| *counts.entry(directory.file_name()).or_default() += 1);
    let mut shared: Vec<_> =
        documents.iter().filter(|directory| counts[&directory.file_name()] > 1).collect();
    shared.sort_by_key(|directory| std::cmp::Reverse(wholeness(directory)));
    let mut firsts = HashMap::new();
    let pairs = shared.into_iter().map(|directory| {
        (directory.as_path(), *firsts.entry(directory.file_name()).or_insert(directory.as_path()))
    });
    pairs.filter(|(twin, first)| twin != first).collect()
}

/// Whether a directory has attributes, whether it has anything else, and from how many devices.
fn wholeness(directory: &Path) -> (bool, bool, usize) {
    let has_contents = is_written(directory) || documents_in(directory).next().is_some();
    (directory.join(DOCUMENT_FILE).exists(), has_contents, journal_names(directory).len())
}

fn journal_names(directory: &Path) -> BTreeSet<OsString> {
    let journals = journals_in(&directory.join(DATA)).unwrap_or_default();
    journals.iter().filter_map(|journal| Some(journal.file_name()?.to_owned())).collect()
}

/// Whether a twin is only a part of its document, and not a whole copy.
pub(super) fn is_stray(twin: &Path, first: &Path) -> bool {
    let is_whole =
        matches!(wholeness(twin), (true, true, _)) && journal_names(twin) == journal_names(first);
    !is_whole && !first.starts_with(twin)
}

fn is_written(directory: &Path) -> bool {
    journals_in(&directory.join(DATA)).is_ok_and(|journals| !journals.is_empty())
        || documents_in(directory).any(|inner| is_written(&inner))
}

/// The caller holds the notebook's lock. Returns what could not be done.
pub(super) fn recover(root: &Path) -> Vec<Error> {
    let documents = all_documents(root);
    let mut failures: Vec<_> =
        documents.iter().filter_map(|directory| moving::settle(directory).err()).collect();
    let own = documents.iter().flat_map(|directory| [directory.clone(), directory.join(DATA)]);
    tops(root).chain(own).for_each(|folder| sweep(&folder));
    // The innermost first, whose paths the others would change.
    let mut twins = twins(&documents);
    twins.sort_by_key(|(twin, _)| std::cmp::Reverse(twin.components().count()));
    let trash = root.join(TRASH);
    failures.extend(twins.iter().filter_map(|(twin, first)| tell_apart(twin, first, &trash).err()));
    failures
}

fn sweep(folder: &Path) {
    for file in folder.read_dir().into_iter().flatten().flatten() {
        let name = file.file_name().to_string_lossy().into_owned();
        let stem = name.strip_prefix('.').and_then(|name| name.strip_suffix(".tmp"));
        let age = || file.metadata().ok()?.modified().ok()?.elapsed().ok();
        let is_ours =
            moving::is_intent(&name) || stem.is_some_and(|id| Uuid::try_parse(id).is_ok());
        if is_ours && age() > Some(ABANDONED_AFTER) {
            // It only takes up room.
            disk::remove(&file.path()).ok();
        }
    }
}

/// A whole twin becomes a document of its own. What is only a part joins the document, and
/// if it is new writing, brings that out of the Trash.
fn tell_apart(twin: &Path, first: &Path, trash: &Path) -> Result<()> {
    if !is_stray(twin, first) {
        // Derived from its place, so that every device gives it the same id.
        let names = twin
            .iter()
            .rev()
            .take(2)
            .filter(|name| Uuid::try_parse_ascii(name.as_encoded_bytes()).is_ok());
        let place: Vec<_> = names.flat_map(|name| name.as_encoded_bytes()).copied().collect();
        let id = Uuid::new_v5(&Uuid::NAMESPACE_OID, &place).to_string();
        disk::rename(twin, &twin.with_file_name(id)).map_err(Error::file("rename", twin))?;
    } else if first.starts_with(trash) && !twin.starts_with(trash) && is_written(twin) {
        let mut attributes = Attributes::read(first)?;
        if attributes.deleted_from.take().is_some() {
            (attributes.deleted_before, attributes.key) = (None, None);
            attributes.write(first)?;
        }
        merge(first, twin)?;
        disk::remove(first).map_err(Error::file("remove", first))?;
    } else {
        merge(twin, first)?;
        disk::remove(twin).map_err(Error::file("remove", twin))?;
    }
    sync_directory(&twin.with_file_name(""))
}

/// Where a name is taken, a file gets a longer one, as a conflict copy does.
fn merge(from: &Path, into: &Path) -> Result<()> {
    for file in from.read_dir().map_err(Error::file("read", from))? {
        let file = file.map_err(Error::file("read", from))?;
        let (path, mut place) = (file.path(), into.join(file.file_name()));
        if path.is_dir() && place.is_dir() {
            merge(&path, &place)?;
        } else if file.file_name() != "lock" {
            if place.exists() {
                let extension = place.extension().unwrap_or_default().display().to_string();
                place.set_extension(format!("{}.{extension}", Uuid::new_v4().simple()));
            }
            disk::rename(&path, &place).map_err(Error::file("move", &path))?;
        }
    }
    sync_directory(into)
}
