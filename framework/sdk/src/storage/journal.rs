//! The append-only journal.

use std::cell::{Ref, RefCell};
use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;
use std::time::{SystemTime, UNIX_EPOCH};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::FIRST_OWN_PART;
use super::index::{Entry, Index, device_of};
use super::marks::MARKS;
use super::record::Header;
use super::writer::Writer;
use crate::{Error, Result};

/// Names a record, and orders it after every record that its writer had seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Stamp(pub(super) u64);

impl Stamp {
    pub(crate) fn now() -> Self {
        Self::at(SystemTime::now())
    }

    pub(crate) fn at(time: SystemTime) -> Self {
        Self(time.duration_since(UNIX_EPOCH).map_or(0, |time| time.as_nanos() as u64))
    }

    /// About when the record was written, in nanoseconds since 1970.
    pub fn to_nanoseconds(self) -> u64 {
        self.0
    }
}

/// Every change ever made to a document, as records in numbered parts.
///
/// A part is read on its own, so a large document loads only what it shows. Each device appends to
/// its own file and reads them all: two copies of a notebook that are joined have both their
/// changes, in one order. Clones are the same journal.
#[derive(Clone)]
pub struct Journal(Rc<RefCell<Index>>);

impl Journal {
    /// With `until`, it is as it was when that record was the newest.
    pub(super) fn open(
        directory: &Path,
        writer: Option<Writer>,
        until: Option<Stamp>,
    ) -> Result<Self> {
        let journal = Self(Rc::new(RefCell::new(Index::open(directory, writer, until)?)));
        let hidden = journal.hidden()?;
        journal.0.borrow_mut().hide(hidden)?;
        Ok(journal)
    }

    /// With all the entries of this part.
    fn index_of(&self, part: u64) -> Result<Ref<'_, Index>> {
        self.0.borrow_mut().unbundle(part)?;
        Ok(self.0.borrow())
    }

    /// Adds a record to a part. It is written before the frame that shows the change, and synced
    /// within a second. While the disk refuses it, the user is told and it is kept in memory.
    pub fn append(&self, part: u64, record: &impl Serialize) -> Result<Stamp> {
        self.note_succession(part)?;
        let index = &mut *self.0.borrow_mut();
        let refuse = |problem: &dyn std::fmt::Display| {
            Error::App(format!("cannot store a record: {problem}"))
        };
        let writer = index
            .writer
            .as_mut()
            .ok_or_else(|| refuse(&"the document is open only for reading"))?;
        let payload = quire_protocols::encode(record).map_err(|error| refuse(&error))?;
        let length = payload.len().try_into().map_err(|_| refuse(&"it is over 4 GiB"))?;

        // The random step keeps apart two devices whose clocks are both behind the same record.
        let step = 1 + uuid::Uuid::new_v4().as_u64_pair().1 % 65536;
        index.latest = Stamp::now().0.max(index.latest.saturating_add(step));
        let header =
            Header { length, part, stamp: index.latest, checksum: crc32fast::hash(&payload) };
        let offset = writer.append(header, &payload);
        index.parts.entry(part).or_default().push(Entry { header, file: None, offset });
        Ok(Stamp(header.stamp))
    }

    /// The app's parts that hold any record, in order. Those from 2^63 up are the framework's.
    pub fn parts(&self) -> Vec<u64> {
        self.parts_within(0..FIRST_OWN_PART)
    }

    pub(super) fn parts_within(&self, range: std::ops::Range<u64>) -> Vec<u64> {
        let Index { parts, bundles, .. } = &*self.0.borrow();
        let bundled = bundles.range(range.clone()).map(|(part, _)| *part);
        Vec::from_iter(BTreeSet::from_iter(
            parts.range(range).map(|(part, _)| *part).chain(bundled),
        ))
    }

    /// The records of a part, oldest first. Damaged ones are left out.
    pub fn read<T: DeserializeOwned>(&self, part: u64) -> Result<Vec<(Stamp, T)>> {
        let index = self.index_of(part)?;
        index.entries(part).iter().filter_map(|entry| index.load(entry).transpose()).collect()
    }

    /// The newest record of a part.
    pub fn last<T: DeserializeOwned>(&self, part: u64) -> Result<Option<(Stamp, T)>> {
        let index = self.index_of(part)?;
        index.entries(part).iter().rev().find_map(|entry| index.load(entry).transpose()).transpose()
    }

    /// One record of a part.
    pub fn get<T: DeserializeOwned>(&self, part: u64, stamp: Stamp) -> Result<Option<T>> {
        let index = self.index_of(part)?;
        let record = index.find(part, stamp).map_or(Ok(None), |entry| index.load(entry))?;
        Ok(record.map(|(_, record)| record))
    }

    /// Writes what has been appended, and waits until it would survive a power cut.
    pub fn sync(&self) -> Result<()> {
        self.0.borrow_mut().writer.as_mut().map_or(Ok(()), Writer::sync)
    }

    /// Hands what has been appended to the kernel, where it survives the death of this process.
    pub(crate) fn write(&self) -> Result<()> {
        self.0.borrow_mut().writer.as_mut().map_or(Ok(()), Writer::write)
    }

    pub(crate) fn is_synced(&self) -> bool {
        self.0.borrow().writer.as_ref().is_none_or(Writer::is_synced)
    }

    /// Returns whether a stroke is new. If so, its receipt and all that is appended before the next
    /// write are stored together or not at all.
    pub(crate) fn receive(&self, stroke: u64) -> bool {
        let index = &mut *self.0.borrow_mut();
        let is_new = index.strokes.insert(stroke);
        index.writer.iter_mut().filter(|_| is_new).for_each(|writer| writer.receive(stroke));
        is_new
    }

    /// Whether what has been read so far had to be stepped over in places.
    pub(crate) fn has_met_damage(&self) -> bool {
        self.0.borrow().has_met_damage.get()
    }

    pub(super) fn has(&self, part: u64, stamp: Stamp) -> bool {
        self.index_of(part).is_ok_and(|index| index.find(part, stamp).is_some())
    }

    /// The last `count` records of a part, newest first, each with the device that wrote it.
    pub(super) fn authors(&self, part: u64, count: usize) -> Vec<(Stamp, String)> {
        let index = self.0.borrow();
        let device = |entry: &Entry| match entry.file {
            Some(reader) => index.readers[reader as usize].1.clone(),
            None => self.device(),
        };
        let newest = index.entries(part).iter().rev().take(count);
        newest.map(|entry| (Stamp(entry.header.stamp), device(entry))).collect()
    }

    /// The device that writes, if any.
    pub(super) fn device(&self) -> String {
        self.0.borrow().writer.as_ref().map(|writer| device_of(writer.path())).unwrap_or_default()
    }

    /// Of every record, hidden or not, oldest first.
    pub(super) fn headers(&self) -> Result<Vec<Header>> {
        self.0.borrow_mut().unbundle_if(|_| true)?;
        let index = self.0.borrow();
        let all = index.parts.values().flatten().chain(&index.hidden_entries);
        let mut headers: Vec<_> = all.map(|entry| entry.header).collect();
        headers.sort_by_key(|header| header.stamp);
        Ok(headers)
    }

    /// Ends all writing. The result still holds the directory's lock.
    pub(super) fn take_writer(&self) -> Option<Writer> {
        self.0.borrow_mut().writer.take()
    }

    /// The stamp of the last record that is not a mark.
    pub(crate) fn newest(&self) -> Option<Stamp> {
        let Index { parts, bundles, .. } = &*self.0.borrow();
        let lasts =
            parts.range(..MARKS).filter_map(|(_, entries)| Some(entries.last()?.header.stamp));
        lasts.chain(bundles.values().flatten().map(|(_, bundle)| bundle.newest)).max().map(Stamp)
    }

    pub(super) fn stamps_after(&self, stamp: Option<Stamp>) -> Result<Vec<Stamp>> {
        let index = &mut *self.0.borrow_mut();
        index.unbundle_if(|newest| Some(newest) > stamp)?;
        let all = index.parts.range(..MARKS).flat_map(|(_, entries)| entries);
        Ok(all
            .map(|entry| Stamp(entry.header.stamp))
            .filter(|other| Some(*other) > stamp)
            .collect())
    }
}
