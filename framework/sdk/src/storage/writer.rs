//! The one journal file that this device appends to.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};

use super::index::EXTENSION;
use super::record::{self, Header, Receipt, Scan};
use super::{FIRST_OWN_PART, Lock, Stamp, disk, sync_directory, write_atomically};
use crate::{Error, Result};

pub(super) struct Writer {
    directory: PathBuf,
    path: PathBuf,
    /// Absent until the disk allows it.
    lock: Option<Lock>,
    /// Opened for writing only at the first write, so that looking at a document changes nothing.
    file: Option<File>,
    is_writable: bool,
    length_at_start: u64,
    /// Where `tail` starts.
    settled: u64,
    /// Kept until it is synced, since the kernel may drop what a failed sync was to write.
    tail: Vec<u8>,
    /// How much of `tail` the kernel has.
    written: usize,
    /// The strokes whose receipts are still to be filled in, and where those are in `tail`.
    receipts: Vec<(u64, usize)>,
    /// How many of the app's records lie in no bundle.
    pub loose: usize,
    is_synced: bool,
    is_name_synced: bool,
}

impl Writer {
    /// A document on a full or read-only disk still opens. Its first write asks for the lock again.
    pub fn new(directory: &Path, device: &str) -> Result<Self> {
        use ErrorKind::{PermissionDenied, QuotaExceeded, ReadOnlyFilesystem, StorageFull};
        let refusals = [PermissionDenied, QuotaExceeded, ReadOnlyFilesystem, StorageFull];
        let lock = match Lock::take(directory) {
            Err(Error::File { cause, .. }) if refusals.contains(&cause.kind()) => None,
            lock => Some(lock?),
        };
        Ok(Self {
            directory: directory.to_owned(),
            path: directory.join(format!("{device}.{EXTENSION}")),
            lock,
            file: None,
            is_writable: false,
            length_at_start: 0,
            settled: 0,
            tail: Vec::new(),
            written: 0,
            receipts: Vec::new(),
            loose: 0,
            is_synced: true,
            is_name_synced: false,
        })
    }

    /// Goes on with a file that is there. Its last writer may have been killed before it could sync.
    pub fn resume(&mut self, file: File, scan: &Scan) {
        (self.file, self.length_at_start, self.settled) = (Some(file), scan.length, scan.end);
        self.loose = scan.records.iter().filter(|(header, _)| header.part < FIRST_OWN_PART).count();
        self.is_synced = false;
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn file(&self) -> Option<&File> {
        self.file.as_ref()
    }

    pub fn has_lock(&self) -> bool {
        self.lock.is_some()
    }

    pub fn is_synced(&self) -> bool {
        self.is_synced
    }

    /// Returns the offset of the payload.
    pub fn append(&mut self, header: Header, payload: &[u8]) -> u64 {
        self.push(&header.to_bytes());
        self.loose += usize::from(header.part < FIRST_OWN_PART);
        self.is_synced = false;
        self.settled + self.push(payload) as u64
    }

    pub fn receive(&mut self, stroke: u64) {
        let at = self.push(&[0; Receipt::BYTES]);
        self.receipts.push((stroke, at));
    }

    pub fn payload(&self, header: Header, offset: u64) -> io::Result<Option<Vec<u8>>> {
        match (offset.checked_sub(self.settled), &self.file) {
            (Some(at), _) => Ok(Some(self.tail[at as usize..][..header.length as usize].to_vec())),
            (None, Some(file)) => header.payload(file, offset),
            (None, None) => Ok(None),
        }
    }

    pub fn write(&mut self) -> Result<()> {
        self.fill_in_receipts();
        if self.is_synced || self.written == self.tail.len() {
            return Ok(());
        }
        self.rescue_if_unlinked()?;
        let file = match self.file.as_ref().filter(|_| self.is_writable) {
            Some(file) => file,
            None => {
                let file = self.open_for_writing()?;
                self.is_writable = true;
                self.file.insert(file)
            }
        };
        // By position, so that a second try overwrites whatever a failed one left.
        disk::write(file, &self.tail[self.written..], self.settled + self.written as u64)
            .map_err(Error::file("write", &self.path))?;
        self.written = self.tail.len();
        Ok(())
    }

    pub fn sync(&mut self) -> Result<()> {
        self.write()?;
        let Some(file) = self.file.as_ref().filter(|_| !self.is_synced) else { return Ok(()) };
        self.written = 0;
        disk::sync(file).map_err(Error::file("sync", &self.path))?;
        self.settled += std::mem::take(&mut self.tail).len() as u64;
        if !self.is_name_synced {
            sync_directory(&self.directory)?;
        }
        (self.is_synced, self.is_name_synced) = (true, true);
        Ok(())
    }

    /// Returns where the bytes are in `tail`.
    fn push(&mut self, bytes: &[u8]) -> usize {
        if self.settled == 0 && self.tail.is_empty() {
            self.tail = record::preamble();
        }
        self.tail.extend(bytes);
        self.tail.len() - bytes.len()
    }

    /// A stroke that changed nothing needs none.
    fn fill_in_receipts(&mut self) {
        while let Some((stroke, at)) = self.receipts.pop() {
            match (self.tail.len() - at - Receipt::BYTES) as u64 {
                0 => self.tail.truncate(at),
                span => self.tail[at..][..Receipt::BYTES]
                    .copy_from_slice(&Receipt { stroke, span }.to_bytes()),
            }
        }
    }

    /// A synchroniser may replace the file, and what went on into the old one would be lost.
    fn rescue_if_unlinked(&mut self) -> Result<()> {
        let is_unlinked = |file: &&File| file.metadata().is_ok_and(|file| file.nlink() == 0);
        let Some(file) = self.file.as_ref().filter(is_unlinked) else { return Ok(()) };
        let mut bytes = vec![0; self.settled as usize];
        file.read_exact_at(&mut bytes, 0).map_err(Error::file("read", &self.path))?;
        let path = self.path.with_extension(format!("{:x}.{EXTENSION}", Stamp::now().0));
        write_atomically(&path, &bytes)?;
        self.file = Some(File::open(&path).map_err(Error::file("read", &path))?);
        (self.path, self.is_writable, self.written) = (path, false, 0);
        Ok(())
    }

    fn open_for_writing(&mut self) -> Result<File> {
        if self.lock.is_none() {
            self.lock = Some(Lock::take(&self.directory)?);
        }
        let (length_at_start, settled) = (self.length_at_start, self.settled);
        let open = || {
            let file = disk::open(&self.path)?;
            let length = file.metadata()?.len();
            if length != length_at_start && length != settled {
                return Err(io::Error::other("another process has changed it"));
            }
            // A torn write would swallow the next ones, or come back to life among them.
            if length > settled {
                disk::shorten(&file, settled)?;
                disk::sync(&file)?;
            }
            Ok(file)
        };
        open().map_err(Error::file("write", &self.path))
    }
}
