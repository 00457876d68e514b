//! `Data` that two devices have changed apart. Only the later value counts, so the other needs a home.

use std::collections::BTreeMap;
use std::path::Path;

use ciborium::Value;
use serde::{Deserialize, Serialize};

use super::index::journals_in;
use super::{DATA_PARTS, Journal, Stamp, Storage};
use crate::Result;

const SUCCESSIONS: u64 = u64::MAX - 3;

/// Says that a device's values in a part, up to this one, were known when they were replaced.
#[derive(Serialize, Deserialize)]
struct Succession {
    device: String,
    part: u64,
    stamp: Stamp,
}

/// The values of one device that another has replaced without having seen them.
pub struct Conflict(Vec<(Succession, Value)>);

impl Conflict {
    /// Those of a document, which need not be running.
    pub fn all_in(directory: &Path) -> Result<Vec<Self>> {
        if journals_in(directory)?.len() < 2 {
            return Ok(Vec::new());
        }
        let journal = Storage::read_only(directory)?.journal;
        let known = journal.read::<Succession>(SUCCESSIONS)?;
        let mut by_device = BTreeMap::<String, Vec<_>>::new();
        for part in journal.parts_within(DATA_PARTS) {
            let current = journal.last::<Value>(part)?.map(|(_, value)| value);
            let oldest_first = journal.authors(part, usize::MAX).into_iter().rev();
            let lasts: BTreeMap<_, _> =
                oldest_first.map(|(stamp, device)| (device, stamp)).collect();
            for (device, stamp) in lasts {
                let was_seen = known.iter().any(|(_, seen)| {
                    (&seen.device, seen.part) == (&device, part) && seen.stamp >= stamp
                });
                let value = journal.get::<Value>(part, stamp)?;
                if let Some(value) =
                    value.filter(|value| !was_seen && Some(value) != current.as_ref())
                {
                    let values = by_device.entry(device.clone()).or_default();
                    values.push((Succession { device, part, stamp }, value));
                }
            }
        }
        Ok(by_device.into_values().map(Self).collect())
    }

    /// That of its newest value, which tells it from any other conflict in the document.
    pub fn stamp(&self) -> u64 {
        self.0.iter().map(|(succession, _)| succession.stamp.0).max().unwrap_or(0)
    }

    /// Makes these the values that count, in a copy of the document.
    pub fn adopt(&self, copy: &Storage) -> Result<()> {
        for (Succession { part, .. }, value) in &self.0 {
            copy.journal.append(*part, value)?;
        }
        self.dismiss(copy)
    }

    /// Notes that these values have been dealt with.
    pub fn dismiss(&self, storage: &Storage) -> Result<()> {
        for (succession, _) in &self.0 {
            storage.journal.append(SUCCESSIONS, succession)?;
        }
        storage.journal.sync()
    }
}

impl Journal {
    /// Comes before each record that is appended to `part`.
    pub(super) fn note_succession(&self, part: u64) -> Result<()> {
        let last = DATA_PARTS.contains(&part).then(|| self.authors(part, 1).pop()).flatten();
        match last.filter(|(_, device)| *device != self.device()) {
            Some((stamp, device)) => {
                self.append(SUCCESSIONS, &Succession { device, part, stamp }).map(drop)
            }
            None => Ok(()),
        }
    }
}
