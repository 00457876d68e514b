//! The append-only journal.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{SystemTime, UNIX_EPOCH};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::marks::MARKS;
use super::record::{self, Header, Scan};
use super::{Lock, sync_directory};
use crate::{Error, Result};

const EXTENSION: &str = "journal";

/// Names a record, and orders it after every record that its writer had seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Stamp(u64);

impl Stamp {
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
    file: Option<usize>,
    offset: u64,
}

struct Files {
    directory: PathBuf,
    readers: Vec<File>,
    writer: Option<Writer>,
    /// In the order of their stamps.
    parts: BTreeMap<u64, Vec<Entry>>,
    latest: u64,
}

struct Writer {
    path: PathBuf,
    /// Made at the first write, so that looking at a document changes nothing.
    file: Option<File>,
    written: u64,
    /// What follows `written`, until the disk takes it.
    pending: Vec<u8>,
    is_synced: bool,
    _lock: Lock,
}

impl Journal {
    pub(super) fn open(directory: &Path, device: Option<(&str, Lock)>) -> Result<Self> {
        let writer = device.map(|(device, _lock)| {
            let path = directory.join(format!("{device}.{EXTENSION}"));
            Writer { path, file: None, written: 0, pending: Vec::new(), is_synced: true, _lock }
        });
        let (readers, parts) = Default::default();
        let mut files =
            Files { directory: directory.to_owned(), readers, writer, parts, latest: 0 };
        for entry in fs::read_dir(directory).map_err(Error::file("read", directory))? {
            let path = entry.map_err(Error::file("read", directory))?.path();
            if path.extension().is_some_and(|extension| extension == EXTENSION) {
                files.index(&path)?;
            }
        }
        for entries in files.parts.values_mut() {
            entries.sort_by_key(|entry| (entry.header.stamp, entry.header.checksum));
            // A synchroniser's conflict copy repeats records.
            entries.dedup_by_key(|entry| (entry.header.stamp, entry.header.checksum));
        }
        let journal = Self(Rc::new(RefCell::new(files)));
        let hidden = journal.hidden()?;
        journal.0.borrow_mut().parts.retain(|_, entries| {
            entries.retain(|entry| !hidden.contains(&Stamp(entry.header.stamp)));
            !entries.is_empty()
        });
        Ok(journal)
    }

    /// Adds a record to a part. It is written before the frame that shows the change, and synced
    /// within a second. While the disk refuses it, the user is told and it is kept in memory.
    pub fn append(&self, part: u64, record: &impl Serialize) -> Result<Stamp> {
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
        let now =
            SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_nanos() as u64);
        files.latest =
            now.max(files.latest.saturating_add(1 + uuid::Uuid::new_v4().as_u64_pair().1 % 65536));
        let header =
            Header { length, part, stamp: files.latest, checksum: crc32fast::hash(&payload) };

        if writer.written == 0 && writer.pending.is_empty() {
            writer.pending = record::preamble();
        }
        writer.pending.extend(header.to_bytes());
        let offset = writer.written + writer.pending.len() as u64;
        writer.pending.extend(payload);
        writer.is_synced = false;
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
        self.write()?;
        if let Some(Writer { file: Some(file), path, is_synced: is_synced @ false, .. }) =
            &mut self.0.borrow_mut().writer
        {
            file.sync_data().map_err(Error::file("sync", path))?;
            *is_synced = true;
        }
        Ok(())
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

    pub(crate) fn is_synced(&self) -> bool {
        self.0.borrow().writer.as_ref().is_none_or(|writer| writer.is_synced)
    }

    /// Hands what has been appended to the kernel, where it survives the death of this process.
    pub(crate) fn write(&self) -> Result<()> {
        let files = &mut *self.0.borrow_mut();
        let Some(writer) = files.writer.as_mut().filter(|writer| !writer.pending.is_empty()) else {
            return Ok(());
        };
        let file = match &mut writer.file {
            Some(file) => file,
            absent => {
                let file = open_for_writing(&writer.path)?;
                sync_directory(&files.directory)?;
                absent.insert(file)
            }
        };
        // By position, so that a second try overwrites whatever a failed one left.
        file.write_all_at(&writer.pending, writer.written)
            .map_err(Error::file("write", &writer.path))?;
        writer.written += std::mem::take(&mut writer.pending).len() as u64;
        Ok(())
    }
}

fn open_for_writing(path: &Path) -> Result<File> {
    File::options()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .open(path)
        .map_err(Error::file("write", path))
}

impl Files {
    fn index(&mut self, path: &Path) -> Result<()> {
        let writer = self.writer.as_mut().filter(|writer| writer.path == path);
        let (file, index) = match writer {
            Some(_) => (open_for_writing(path)?, None),
            None => {
                (File::open(path).map_err(Error::file("read", path))?, Some(self.readers.len()))
            }
        };
        let scan = record::scan(&file, |header, offset| {
            self.latest = self.latest.max(header.stamp);
            self.parts.entry(header.part).or_default().push(Entry { header, file: index, offset });
        });
        let Scan::Whole(length) = scan.map_err(Error::file("read", path))? else {
            return Err(Error::NewerFormat(path.to_owned()));
        };
        let Some(writer) = writer else {
            self.readers.push(file);
            return Ok(());
        };
        // A record that was cut short would swallow the next ones appended.
        if file.metadata().map_err(Error::file("read", path))?.len() > length {
            file.set_len(length).map_err(Error::file("write", path))?;
        }
        (writer.file, writer.written) = (Some(file), length);
        Ok(())
    }

    fn entries(&self, part: u64) -> &[Entry] {
        self.parts.get(&part).map_or(&[], Vec::as_slice)
    }

    fn load<T: DeserializeOwned>(&self, entry: &Entry) -> Result<Option<(Stamp, T)>> {
        let mut payload = vec![0; entry.header.length as usize];
        let read = match (entry.file, &self.writer) {
            (Some(index), _) => self.readers[index].read_exact_at(&mut payload, entry.offset),
            (None, Some(writer)) if entry.offset >= writer.written => std::io::Read::read_exact(
                &mut &writer.pending[(entry.offset - writer.written) as usize..],
                &mut payload,
            ),
            (None, Some(Writer { file: Some(file), .. })) => {
                file.read_exact_at(&mut payload, entry.offset)
            }
            (None, _) => return Ok(None),
        };
        read.map_err(Error::file("read a journal in", &self.directory))?;
        if crc32fast::hash(&payload) != entry.header.checksum {
            eprintln!("quire: skipped a damaged record in {}", self.directory.display());
            return Ok(None);
        }
        let record = quire_protocols::decode(&payload)
            .map_err(|error| Error::malformed(&self.directory, error))?;
        Ok(Some((Stamp(entry.header.stamp), record)))
    }
}
