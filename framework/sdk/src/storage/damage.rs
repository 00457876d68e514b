//! Finding damaged records, and setting the original aside before they are left out.

use std::collections::HashSet;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use super::compaction::{open, rewrite};
use super::index::journals_in;
use super::record::Header;
use super::{Storage, write_atomically};
use crate::{Error, Result};

/// The journal files of a document that have damaged records. A torn last write is no damage.
pub fn damaged_journals(directory: &Path) -> Result<Vec<PathBuf>> {
    let mut damaged = Vec::new();
    for path in journals_in(directory)? {
        if damage_in(&path)?.is_some() {
            damaged.push(path);
        }
    }
    Ok(damaged)
}

/// Leaves only the sound records in a journal file, and returns where the original now is, if it
/// was damaged. The caller must hold the directory's [`Lock`](super::Lock).
pub fn repair_journal(path: &Path) -> Result<Option<PathBuf>> {
    let Some((original, _)) = set_aside(path)? else { return Ok(None) };
    rewrite(path, &HashSet::new(), true).map(|()| Some(original))
}

/// A number that stays the same while more is appended, and changes with more damage.
fn damage_in(path: &Path) -> Result<Option<u32>> {
    let ((file, scan), mut traces) = (open(path)?, Vec::new());
    if let Some(gap) = scan.gap {
        let mut start = [0; Header::BYTES];
        file.read_at(&mut start, gap).map_err(Error::file("read", path))?;
        traces.extend([&gap.to_le_bytes()[..], &start].concat());
    }
    for (header, offset) in scan.records {
        if header.payload(&file, offset).map_err(Error::file("read", path))?.is_none() {
            traces.extend(header.stamp.to_le_bytes());
        }
    }
    Ok((!traces.is_empty()).then(|| crc32fast::hash(&traces)))
}

/// Copies a file if it is damaged. Returns the copy, and whether it is new.
fn set_aside(path: &Path) -> Result<Option<(PathBuf, bool)>> {
    let Some(damage) = damage_in(path)? else { return Ok(None) };
    let copy = path.with_extension(format!("{damage:08x}.damaged"));
    let is_new = !copy.exists();
    if is_new {
        write_atomically(&copy, &std::fs::read(path).map_err(Error::file("read", path))?)?;
    }
    Ok(Some((copy, is_new)))
}

impl Storage {
    /// Keeps a copy of each damaged file. Returns one that had not been made before.
    pub(crate) fn set_damage_aside(&self) -> Result<Option<PathBuf>> {
        let mut fresh = None;
        for path in journals_in(&self.directory)? {
            fresh = set_aside(&path)?.and_then(|(copy, is_new)| is_new.then_some(copy)).or(fresh);
        }
        Ok(fresh)
    }
}
