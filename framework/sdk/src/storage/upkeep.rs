//! Writing a journal file anew, without its damage or without what nothing needs any more.
//!
//! The records that stay keep their stamps, so whatever refers to them still does.

use std::collections::HashSet;
use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use super::index::journals_in;
use super::record::{self, Bundle, Header, Receipt, Scan};
use super::versions::{by_version, is_old};
use super::{DATA_PARTS, FIRST_OWN_PART, Journal, Stamp, Storage, UNDO_PART, write_atomically};
use crate::{Error, Result};

/// As many strokes as the compositor keeps for a document.
const RECEIPTS_KEPT: usize = 4096;
/// A file is compacted if that frees this share of it.
const WORTHWHILE_SHARE: u64 = 4;
/// Or if it has this many records outside bundles, which take some milliseconds to index.
pub(super) const MOST_LOOSE: usize = 50_000;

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

fn open(path: &Path) -> Result<(File, Scan)> {
    let file = File::open(path).map_err(Error::file("read", path))?;
    Scan::of(&file, path).map(|scan| (file, scan))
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

/// A damaged file is left alone unless it `is_set_aside`.
fn rewrite(path: &Path, needless: &HashSet<Header>, is_set_aside: bool) -> Result<()> {
    let ((file, mut scan), mut bytes) = (open(path)?, record::preamble());
    let mut is_damaged = scan.gap.is_some();
    for &stroke in &scan.strokes[scan.strokes.len().saturating_sub(RECEIPTS_KEPT)..] {
        bytes.extend(Receipt { stroke, span: 0 }.to_bytes());
    }
    scan.records.retain(|(header, _)| !needless.contains(header));
    scan.records.sort_by_key(|(header, _)| header.part);
    for records in scan.records.chunk_by(|(a, _), (b, _)| a.part == b.part) {
        let (part, mut sound, mut newest) = (records[0].0.part, Vec::new(), None);
        for (header, offset) in records {
            match header.payload(&file, *offset).map_err(Error::file("read", path))? {
                Some(payload) => {
                    sound.extend([header.to_bytes(), payload].concat());
                    newest = newest.max(Some(header.stamp));
                }
                None => is_damaged = true,
            }
        }
        let bundled = newest
            .filter(|_| part < FIRST_OWN_PART)
            .map(|newest| Bundle::to_bytes(part, newest, &sound));
        bytes.extend(bundled.unwrap_or(sound));
    }
    if is_damaged && !is_set_aside { Ok(()) } else { write_atomically(path, &bytes) }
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

    /// Syncs the journal and ends all use of it. This device's file is repaired if damage was met,
    /// and compacted if that is worth it. Another device's file is for that device to change.
    pub fn close(self) -> Result<()> {
        self.close_at(std::time::SystemTime::now())
    }

    #[doc(hidden)]
    pub fn close_at(self, now: std::time::SystemTime) -> Result<()> {
        self.journal.sync()?;
        let needless = self.journal.needless(Stamp::at(now))?;
        let writer = self.journal.take_writer();
        let Some(writer) = writer.filter(|writer| writer.has_lock() && writer.path().exists())
        else {
            return Ok(());
        };
        if self.journal.has_met_damage() {
            repair_journal(writer.path())?;
        }
        if writer.loose > MOST_LOOSE {
            rewrite(writer.path(), &needless, false)?;
        } else if !needless.is_empty() {
            let (_, scan) = open(writer.path())?;
            let ours = scan.records.iter().filter(|(header, _)| needless.contains(header));
            let freed: u64 =
                ours.map(|(header, _)| Header::BYTES as u64 + u64::from(header.length)).sum();
            if freed * WORTHWHILE_SHARE > scan.length {
                rewrite(writer.path(), &needless, false)?;
            }
        }
        Ok(())
    }
}

impl Journal {
    /// The SDK's old steps of undo, and the old values of `Data` that no version shows. What an app
    /// has appended itself always stays, since only the app knows what it means.
    fn needless(&self, now: Stamp) -> Result<HashSet<Header>> {
        if self.parts_within(DATA_PARTS.start..UNDO_PART + 1).is_empty() {
            return Ok(HashSet::new());
        }
        let (headers, ever_hidden) = (self.headers()?, self.ever_hidden()?);
        let mut needless = HashSet::new();
        for version in by_version(&headers, now) {
            let mut replaced = HashSet::new();
            for header in version.iter().rev().filter(|header| is_old(header, now)) {
                // The last record names its version.
                let is_step = header.part == UNDO_PART && Some(header) != version.last();
                if is_step || replaced.contains(&header.part) {
                    needless.insert(*header);
                } else if DATA_PARTS.contains(&header.part)
                    && !ever_hidden.contains(&Stamp(header.stamp))
                {
                    replaced.insert(header.part);
                }
            }
        }
        Ok(needless)
    }
}
