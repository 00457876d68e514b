//! The append-only journal.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashSet};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{SystemTime, UNIX_EPOCH};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::marks::MARKS;
use super::record::{Header, Scan};
use super::writer::Writer;
use crate::{Error, Result};

pub(super) const EXTENSION: &str = "journal";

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
pub struct Journal(Rc<RefCell<Files>>);

#[derive(Clone, Copy)]
struct Entry {
    header: Header,
    /// An index into `readers`, or `None` for our own file.
    file: Option<u32>,
    offset: u64,
}

#[derive(Default)]
struct Files {
    directory: PathBuf,
    /// The other devices' files, each with the name of its device.
    readers: Vec<(File, String)>,
    writer: Option<Writer>,
    /// In the order of their stamps.
    parts: BTreeMap<u64, Vec<Entry>>,
    /// What a revert has taken out of `parts`.
    hidden: Vec<Entry>,
    /// Those that have receipts.
    strokes: HashSet<u64>,
    latest: u64,
    has_met_damage: Cell<bool>,
}

/// The journal files in a directory, by name.
pub(super) fn journals_in(directory: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    let entries = match fs::read_dir(directory) {
        // Some synchronisers leave out an empty folder.
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(paths),
        entries => entries.map_err(Error::file("read", directory))?,
    };
    for entry in entries {
        paths.push(entry.map_err(Error::file("read", directory))?.path());
    }
    paths.retain(|path| path.extension().is_some_and(|extension| extension == EXTENSION));
    paths.sort();
    Ok(paths)
}

/// A synchroniser's conflict copy has a name that starts as the original's does.
fn device_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.chars().take_while(char::is_ascii_alphanumeric).collect()
}

impl Journal {
    /// With `until`, it is as it was when that record was the newest.
    pub(super) fn open(
        directory: &Path,
        writer: Option<Writer>,
        until: Option<Stamp>,
    ) -> Result<Self> {
        let mut files = Files { directory: directory.to_owned(), writer, ..Files::default() };
        journals_in(directory)?.iter().try_for_each(|path| files.index(path, until))?;
        files.order();
        let journal = Self(Rc::new(RefCell::new(files)));
        let stamps = journal.hidden()?;
        {
            let Files { parts, hidden, .. } = &mut *journal.0.borrow_mut();
            parts.retain(|_, entries| {
                hidden.extend(
                    entries.extract_if(.., |entry| stamps.contains(&Stamp(entry.header.stamp))),
                );
                !entries.is_empty()
            });
        }
        Ok(journal)
    }

    /// Adds a record to a part. It is written before the frame that shows the change, and synced
    /// within a second. While the disk refuses it, the user is told and it is kept in memory.
    pub fn append(&self, part: u64, record: &impl Serialize) -> Result<Stamp> {
        self.note_succession(part)?;
        let files = &mut *self.0.borrow_mut();
        let refuse = |problem: &dyn std::fmt::Display| {
            Error::App(format!("cannot store a record: {problem}"))
        };
        let writer = files
            .writer
            .as_mut()
            .ok_or_else(|| refuse(&"the document is open only for reading"))?;
        let payload = quire_protocols::encode(record).map_err(|error| refuse(&error))?;
        let length = payload.len().try_into().map_err(|_| refuse(&"it is over 4 GiB"))?;

        // The random step keeps apart two devices whose clocks are both behind the same record.
        let step = 1 + uuid::Uuid::new_v4().as_u64_pair().1 % 65536;
        files.latest = Stamp::now().0.max(files.latest.saturating_add(step));
        let header =
            Header { length, part, stamp: files.latest, checksum: crc32fast::hash(&payload) };
        let offset = writer.append(header, &payload);
        files.parts.entry(part).or_default().push(Entry { header, file: None, offset });
        Ok(Stamp(header.stamp))
    }

    /// The app's parts that hold any record, in order. Those from 2^63 up are the framework's.
    pub fn parts(&self) -> Vec<u64> {
        self.parts_within(0..1 << 63)
    }

    pub(super) fn parts_within(&self, range: std::ops::Range<u64>) -> Vec<u64> {
        self.0.borrow().parts.range(range).map(|(part, _)| *part).collect()
    }

    /// The records of a part, oldest first. Damaged ones are left out.
    pub fn read<T: DeserializeOwned>(&self, part: u64) -> Result<Vec<(Stamp, T)>> {
        let files = self.0.borrow();
        files.entries(part).iter().filter_map(|entry| files.load(entry).transpose()).collect()
    }

    /// The newest record of a part.
    pub fn last<T: DeserializeOwned>(&self, part: u64) -> Result<Option<(Stamp, T)>> {
        let files = self.0.borrow();
        files.entries(part).iter().rev().find_map(|entry| files.load(entry).transpose()).transpose()
    }

    /// One record of a part.
    pub fn get<T: DeserializeOwned>(&self, part: u64, stamp: Stamp) -> Result<Option<T>> {
        let files = self.0.borrow();
        let entries = files.entries(part);
        match entries.binary_search_by_key(&stamp.0, |entry| entry.header.stamp) {
            Ok(index) => Ok(files.load(&entries[index])?.map(|(_, record)| record)),
            Err(_) => Ok(None),
        }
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
        let files = &mut *self.0.borrow_mut();
        let is_new = files.strokes.insert(stroke);
        files.writer.iter_mut().filter(|_| is_new).for_each(|writer| writer.receive(stroke));
        is_new
    }

    /// Whether what has been read so far had to be stepped over in places.
    pub(crate) fn has_met_damage(&self) -> bool {
        self.0.borrow().has_met_damage.get()
    }

    pub(super) fn has(&self, part: u64, stamp: Stamp) -> bool {
        let files = self.0.borrow();
        files.entries(part).binary_search_by_key(&stamp.0, |entry| entry.header.stamp).is_ok()
    }

    /// The last `count` records of a part, newest first, each with the device that wrote it.
    pub(super) fn authors(&self, part: u64, count: usize) -> Vec<(Stamp, String)> {
        let files = self.0.borrow();
        let device = |entry: &Entry| match entry.file {
            Some(index) => files.readers[index as usize].1.clone(),
            None => self.device(),
        };
        let newest = files.entries(part).iter().rev().take(count);
        newest.map(|entry| (Stamp(entry.header.stamp), device(entry))).collect()
    }

    /// The device that writes, if any.
    pub(super) fn device(&self) -> String {
        self.0.borrow().writer.as_ref().map(|writer| device_of(writer.path())).unwrap_or_default()
    }

    /// Of every record, hidden or not, oldest first.
    pub(super) fn headers(&self) -> Vec<Header> {
        let files = self.0.borrow();
        let all = files.parts.values().flatten().chain(&files.hidden);
        let mut headers: Vec<_> = all.map(|entry| entry.header).collect();
        headers.sort_by_key(|header| header.stamp);
        headers
    }

    /// Ends all writing. The result still holds the directory's lock.
    pub(super) fn take_writer(&self) -> Option<Writer> {
        self.0.borrow_mut().writer.take()
    }

    /// The stamp of the last record that is not a mark.
    pub(crate) fn newest(&self) -> Option<Stamp> {
        self.0
            .borrow()
            .parts
            .range(..MARKS)
            .filter_map(|(_, entries)| Some(Stamp(entries.last()?.header.stamp)))
            .max()
    }

    pub(super) fn stamps_after(&self, stamp: Option<Stamp>) -> Vec<Stamp> {
        let files = self.0.borrow();
        let all = files
            .parts
            .range(..MARKS)
            .flat_map(|(_, entries)| entries)
            .map(|entry| Stamp(entry.header.stamp));
        all.filter(|other| Some(*other) > stamp).collect()
    }
}

impl Files {
    fn index(&mut self, path: &Path, until: Option<Stamp>) -> Result<()> {
        let file = File::open(path).map_err(Error::file("read", path))?;
        let scan = Scan::of(&file, path)?;
        let index = match self.writer.as_mut().filter(|writer| writer.path() == path) {
            Some(writer) => {
                writer.resume(file, &scan);
                None
            }
            None => {
                self.readers.push((file, device_of(path)));
                Some(self.readers.len() as u32 - 1)
            }
        };
        self.latest =
            scan.records.iter().map(|(header, _)| header.stamp).fold(self.latest, u64::max);
        for run in scan.records.chunk_by(|(a, _), (b, _)| a.part == b.part) {
            let entries = self.parts.entry(run[0].0.part).or_default();
            entries.reserve(run.len());
            let counted =
                run.iter().filter(|(header, _)| until.is_none_or(|until| header.stamp <= until.0));
            entries.extend(counted.map(|&(header, offset)| Entry { header, file: index, offset }));
        }
        self.strokes.extend(scan.strokes);
        *self.has_met_damage.get_mut() |= scan.gap.is_some();
        Ok(())
    }

    /// A synchroniser's conflict copy repeats records. Of those a sound one is kept.
    fn order(&mut self) {
        let mut parts = std::mem::take(&mut self.parts);
        for entries in parts.values_mut() {
            entries.sort_by_key(|entry| (entry.header.stamp, entry.header.checksum));
            entries.dedup_by(|repeat, kept| {
                let is_repeat = repeat.header == kept.header;
                if is_repeat && !matches!(self.payload(kept), Ok(Some(_))) {
                    *kept = *repeat;
                }
                is_repeat
            });
        }
        self.parts = parts;
    }

    fn payload(&self, &Entry { header, file, offset }: &Entry) -> Result<Option<Vec<u8>>> {
        let payload = match (file, &self.writer) {
            (Some(index), _) => header.payload(&self.readers[index as usize].0, offset),
            (None, Some(writer)) => writer.payload(header, offset),
            (None, None) => return Ok(None),
        };
        let payload = payload.map_err(Error::file("read a journal in", &self.directory))?;
        self.has_met_damage.update(|has| has || payload.is_none());
        Ok(payload)
    }

    fn entries(&self, part: u64) -> &[Entry] {
        self.parts.get(&part).map_or(&[], Vec::as_slice)
    }

    fn load<T: DeserializeOwned>(&self, entry: &Entry) -> Result<Option<(Stamp, T)>> {
        let Some(payload) = self.payload(entry)? else { return Ok(None) };
        let record = quire_protocols::decode(&payload)
            .map_err(|error| Error::malformed(&self.directory, error))?;
        Ok(Some((Stamp(entry.header.stamp), record)))
    }
}
