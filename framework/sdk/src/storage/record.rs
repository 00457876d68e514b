//! The bytes of a journal file.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};

const MAGIC: &[u8; 8] = b"QUIREJNL";
const VERSION: u32 = 1;
const MARKER: &[u8; 4] = b"QREC";
const PREAMBLE: usize = 12;

/// What a file starts with.
pub(super) fn preamble() -> Vec<u8> {
    [&MAGIC[..], &VERSION.to_le_bytes()].concat()
}

/// What comes before each record's payload. It has a checksum of its own, so that a file can be
/// indexed without reading its payloads.
#[derive(Clone, Copy, Debug)]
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

    fn parse(bytes: &[u8; Self::BYTES]) -> Option<Self> {
        let (fields, own_checksum) = bytes.split_last_chunk()?;
        let rest = fields
            .strip_prefix(MARKER)
            .filter(|_| crc32fast::hash(fields).to_le_bytes() == *own_checksum)?;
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

pub(super) enum Scan {
    /// The length of the file without a last record that was cut short.
    Whole(u64),
    NewerFormat,
}

/// Gives `found` each record's header and the offset of its payload, stepping over damage.
pub(super) fn scan(file: &File, mut found: impl FnMut(Header, u64)) -> io::Result<Scan> {
    let length = file.metadata()?.len();
    if length < PREAMBLE as u64 {
        return Ok(Scan::Whole(0));
    }
    let mut reader = BufReader::with_capacity(1 << 16, file);
    let mut start = [0; PREAMBLE];
    reader.rewind()?;
    reader.read_exact(&mut start)?;
    if start.starts_with(MAGIC) && start[..] != preamble() {
        return Ok(Scan::NewerFormat);
    }

    let (mut offset, mut bytes) = (PREAMBLE as u64, [0; Header::BYTES]);
    while offset + Header::BYTES as u64 <= length {
        reader.read_exact(&mut bytes)?;
        let payload = offset + Header::BYTES as u64;
        let next = match Header::parse(&bytes) {
            Some(header) if payload + u64::from(header.length) > length => {
                return Ok(Scan::Whole(offset));
            }
            Some(header) => {
                found(header, payload);
                payload + u64::from(header.length)
            }
            None => offset + 1,
        };
        reader.seek_relative(next as i64 - payload as i64)?;
        offset = next;
    }
    Ok(Scan::Whole(length))
}
