//! Writing a journal file anew, without what nothing needs any more.
//!
//! The records that stay keep their stamps, so whatever refers to them still does.

use std::collections::HashSet;
use std::fs::File;
use std::path::Path;

use super::damage::repair_journal;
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

pub(super) fn open(path: &Path) -> Result<(File, Scan)> {
    let file = File::open(path).map_err(Error::file("read", path))?;
    Scan::of(&file, path).map(|scan| (file, scan))
}

/// A damaged file is left alone unless it `is_set_aside`.
pub(super) fn rewrite(path: &Path, needless: &HashSet<Header>, is_set_aside: bool) -> Result<()> {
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
