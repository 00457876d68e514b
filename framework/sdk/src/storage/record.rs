//! The bytes of a journal file.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::sync::LazyLock;

use super::FIRST_OWN_PART;
use crate::{Error, Result};

const MAGIC: &[u8; 8] = b"QUIREJNL";
const VERSION: u32 = 1;
const MARKER: &[u8; 4] = b"QREC";
const PREAMBLE: usize = 12;
const BUFFER: usize = 1 << 16;
const RECEIPTS: u64 = u64::MAX - 2;
const BUNDLES: u64 = u64::MAX - 4;

/// What a file starts with.
pub(super) fn preamble() -> Vec<u8> {
    [&MAGIC[..], &VERSION.to_le_bytes()].concat()
}

/// What comes before each record's payload. It has a checksum of its own, so that a file can be
/// indexed without reading its payloads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Header {
    pub length: u32,
    pub part: u64,
    pub stamp: u64,
    pub checksum: u32,
}

impl Header {
    pub const BYTES: usize = 32;

    pub fn to_bytes(self) -> Vec<u8> {
        let Self { length, part, stamp, checksum } = self;
        let mut bytes = [
            &MARKER[..],
            &length.to_le_bytes(),
            &part.to_le_bytes(),
            &stamp.to_le_bytes(),
            &checksum.to_le_bytes(),
        ]
        .concat();
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// The payload at `offset`, unless it is damaged.
    pub fn payload(self, file: &File, offset: u64) -> io::Result<Option<Vec<u8>>> {
        let mut payload = vec![0; self.length as usize];
        file.read_exact_at(&mut payload, offset)?;
        Ok(Some(payload).filter(|payload| crc32fast::hash(payload) == self.checksum))
    }

    fn parse(bytes: &[u8; Self::BYTES]) -> Option<Self> {
        let (fields, own_checksum) = bytes.split_last_chunk()?;
        let rest = fields
            .strip_prefix(MARKER)
            .filter(|_| checksum_of_fields(fields).to_le_bytes() == *own_checksum)?;
        let (length, rest) = rest.split_first_chunk()?;
        let (part, rest) = rest.split_first_chunk()?;
        let (stamp, rest) = rest.split_first_chunk()?;
        Some(Self {
            length: u32::from_le_bytes(*length),
            part: u64::from_le_bytes(*part),
            stamp: u64::from_le_bytes(*stamp),
            checksum: u32::from_le_bytes(*rest.first_chunk()?),
        })
    }
}

/// Choosing the processor's instructions anew would take longer than these few bytes do.
fn checksum_of_fields(fields: &[u8]) -> u32 {
    static FRESH: LazyLock<crc32fast::Hasher> = LazyLock::new(crc32fast::Hasher::new);
    let mut hasher = FRESH.clone();
    hasher.update(fields);
    hasher.finalize()
}

/// The head of a CBOR string of 16 bytes.
const NOTE_HEAD: u8 = 0x50;
const NOTE_PAYLOAD: usize = 17;

/// A record that says something of the `span` bytes that follow it.
fn note(part: u64, stamp: u64, [subject, span]: [u64; 2]) -> Vec<u8> {
    let payload = [&[NOTE_HEAD][..], &subject.to_le_bytes(), &span.to_le_bytes()].concat();
    let (length, checksum) = (NOTE_PAYLOAD as u32, crc32fast::hash(&payload));
    [Header { length, part, stamp, checksum }.to_bytes(), payload].concat()
}

fn parse_note(header: Header, payload: &[u8; NOTE_PAYLOAD]) -> Option<[u64; 2]> {
    let (subject, span) = payload.strip_prefix(&[NOTE_HEAD])?.split_first_chunk()?;
    (crc32fast::hash(payload) == header.checksum)
        .then_some([*subject, *span.first_chunk()?].map(u64::from_le_bytes))
}

/// Says that a stroke is stored. It counts only together with the `span` bytes that follow it, so a
/// stroke that is delivered again is never there twice, nor in part.
#[derive(Clone, Copy)]
pub(super) struct Receipt {
    pub stroke: u64,
    pub span: u64,
}

impl Receipt {
    pub const BYTES: usize = Header::BYTES + NOTE_PAYLOAD;

    /// The whole record.
    pub fn to_bytes(self) -> Vec<u8> {
        note(RECEIPTS, 0, [self.stroke, self.span])
    }
}

/// Records of one part that lie together, so that they can be stepped over until it is wanted.
pub(super) struct Bundle {
    pub part: u64,
    pub newest: u64,
    bytes: Range<u64>,
}

impl Bundle {
    /// The records, between two notes.
    pub fn to_bytes(part: u64, newest: u64, records: &[u8]) -> Vec<u8> {
        let [first, last] =
            [records.len() as u64, 0].map(|span| note(BUNDLES, newest, [part, span]));
        [&first, records, &last].concat()
    }

    /// If it was cut short, records of any part may since have been appended within its span.
    fn is_whole(&self, file: &File) -> bool {
        let mut last = [0; Header::BYTES + NOTE_PAYLOAD];
        file.read_exact_at(&mut last, self.bytes.end).is_ok()
            && note(BUNDLES, self.newest, [self.part, 0]) == last
    }

    pub fn open(&self, file: &File) -> io::Result<Scan> {
        let mut scan = Scan { end: self.bytes.start, length: self.bytes.end, ..Scan::default() };
        let mut reader = BufReader::with_capacity(BUFFER, file);
        reader.seek(SeekFrom::Start(self.bytes.start))?;
        scan.read_records(&mut reader, self.bytes.start, false)?;
        // It was written whole, so no end of it was torn.
        scan.gap = scan.gap.or((scan.end < scan.length).then_some(scan.end));
        Ok(scan)
    }
}

/// What can be told of a file without reading its payloads.
#[derive(Default)]
pub(super) struct Scan {
    /// Each with the offset of its payload.
    pub records: Vec<(Header, u64)>,
    /// The strokes that have receipts, oldest first.
    pub strokes: Vec<u64>,
    /// The bytes of each of those receipts, and of what it vouches for.
    vouched: Vec<Range<u64>>,
    /// Those that were stepped over.
    pub bundles: Vec<Bundle>,
    pub length: u64,
    /// The length without a last write that was torn.
    pub end: u64,
    /// Where the last stretch that had to be stepped over starts.
    pub gap: Option<u64>,
}

impl Scan {
    /// Steps over damage, and refuses a later version.
    pub fn of(file: &File, path: &Path) -> Result<Self> {
        Self::checked(file, path, false)
    }

    /// The same, but it steps over bundles too.
    pub fn skim(file: &File, path: &Path) -> Result<Self> {
        Self::checked(file, path, true)
    }

    fn checked(file: &File, path: &Path, skims: bool) -> Result<Self> {
        let scan = Self::read(file, skims).map_err(Error::file("read", path))?;
        scan.ok_or_else(|| Error::NewerFormat(path.to_owned()))
    }

    fn read(file: &File, skims: bool) -> io::Result<Option<Self>> {
        let mut scan = Self { length: file.metadata()?.len(), ..Self::default() };
        if scan.length < PREAMBLE as u64 {
            return Ok(Some(scan));
        }
        let (mut reader, mut start) = (BufReader::with_capacity(BUFFER, file), [0; PREAMBLE]);
        reader.rewind()?;
        reader.read_exact(&mut start)?;
        let version = start.strip_prefix(MAGIC).and_then(<[u8]>::first_chunk);
        match version.copied().map(u32::from_le_bytes) {
            Some(VERSION) => scan.end = PREAMBLE as u64,
            // No version will be so high, so one bit has flipped.
            Some(high @ 256..) if (high ^ VERSION).is_power_of_two() => {}
            Some(1..) => return Ok(None),
            _ => {}
        }
        scan.read_records(&mut reader, PREAMBLE as u64, skims)?;
        scan.drop_unfinished_strokes();
        Ok(Some(scan))
    }

    /// A receipt must not outlast the cutting of its span, or it would take what is appended next
    /// for a torn write.
    fn drop_unfinished_strokes(&mut self) {
        for (count, vouched) in self.vouched.iter().enumerate().rev() {
            if vouched.end > self.end {
                self.end = vouched.start;
                self.strokes.truncate(count);
            }
        }
        self.records.truncate(self.records.partition_point(|(_, offset)| *offset <= self.end));
        self.bundles.retain(|bundle| bundle.bytes.end <= self.end);
        self.gap = self.gap.filter(|gap| *gap < self.end);
    }

    fn read_records(
        &mut self,
        reader: &mut BufReader<&File>,
        mut offset: u64,
        skims: bool,
    ) -> io::Result<()> {
        let mut bytes = [0; Header::BYTES];
        while offset + Header::BYTES as u64 <= self.length {
            reader.read_exact(&mut bytes)?;
            let payload = offset + Header::BYTES as u64;
            let Some(header) = Header::parse(&bytes) else {
                // A power cut leaves part of a header and then zeros. Anything more was a record.
                if offset > self.end && bytes[Header::BYTES - 1] != 0 {
                    self.gap = Some(self.end);
                }
                reader.seek_relative(1 - Header::BYTES as i64)?;
                offset += 1;
                continue;
            };
            if offset > self.end {
                self.gap = Some(self.end);
            }
            self.end = offset;
            offset = payload + u64::from(header.length);
            if offset > self.length {
                return Ok(());
            }
            if matches!((header.part, header.length as usize), (RECEIPTS | BUNDLES, NOTE_PAYLOAD)) {
                let mut payload = [0; NOTE_PAYLOAD];
                reader.read_exact(&mut payload)?;
                let (note, room) = (parse_note(header, &payload), self.length - offset);
                match note {
                    Some([_, span]) if header.part == RECEIPTS && span > room => return Ok(()),
                    Some([stroke, span]) if header.part == RECEIPTS => {
                        self.strokes.push(stroke);
                        self.vouched.push(self.end..offset + span);
                    }
                    Some([part @ ..FIRST_OWN_PART, span @ (1..)]) if skims && span <= room => {
                        let bundle =
                            Bundle { part, newest: header.stamp, bytes: offset..offset + span };
                        if bundle.is_whole(reader.get_ref()) {
                            self.bundles.push(bundle);
                            reader.seek_relative(span as i64)?;
                            offset += span;
                        }
                    }
                    Some(_) => {}
                    None => self.gap = Some(self.end),
                }
            } else {
                self.records.push((header, payload));
                reader.seek_relative(header.length.into())?;
            }
            self.end = offset;
        }
        // Damage stays in the file until that has been set aside.
        if self.gap == Some(self.end) {
            self.end = self.length;
        }
        Ok(())
    }
}
