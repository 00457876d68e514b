//! Reading and unpacking a file within limits, and telling what it is.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Cursor, ErrorKind, Read};
use std::os::unix::fs::FileExt;
use std::path::Path;

use zip::ZipArchive;

use super::{Reading, xml};

const MIB: u64 = 1 << 20;
const LARGEST: u64 = 1024 * MIB;
/// A packed file may grow this many times, or to the size that follows. Notes grow about 5 times.
const GREATEST_GROWTH: u64 = 50;
const ALWAYS_ALLOWED: u64 = 64 * MIB;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Pdf,
    Png,
    Jpeg,
    Tiff,
    Xournal,
    Rnote,
    InkMl,
}

const KINDS: [(Kind, &str, &[&str]); 7] = [
    (Kind::Pdf, "a PDF", &["pdf"]),
    (Kind::Png, "a PNG picture", &["png"]),
    (Kind::Jpeg, "a JPEG picture", &["jpg", "jpeg"]),
    (Kind::Tiff, "a TIFF picture", &["tif", "tiff"]),
    (Kind::Xournal, "a Xournal++ file", &["xopp", "xoj"]),
    (Kind::Rnote, "an Rnote file", &["rnote"]),
    (Kind::InkMl, "an InkML file", &["inkml"]),
];

impl Kind {
    pub fn named(extension: &str) -> Option<Self> {
        KINDS.iter().find(|(.., extensions)| extensions.contains(&extension)).map(|row| row.0)
    }

    pub fn description(self) -> &'static str {
        KINDS[self as usize].1
    }

    pub fn extension(self) -> &'static str {
        KINDS[self as usize].2[0]
    }

    /// The kinds that their first bytes give away.
    pub fn of_art(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            [0xff, 0xd8, ..] => Some(Self::Jpeg),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some(Self::Tiff),
            [b'P', b'K', ..] | [0x1f, 0x8b, ..] => None,
            _ => bytes.windows(5).take(1024).any(|run| run == b"%PDF-").then_some(Self::Pdf),
        }
    }

    fn of_notes(content: &[u8]) -> Reading<Self> {
        let start = xml::decode_lossily(&content[..content.len().min(1 << 16)]);
        match xml::root_name(&start) {
            Some("xournal" | "MrWriter") => Ok(Self::Xournal),
            Some("ink") => Ok(Self::InkMl),
            Some(other) => Err(format!("it is XML of an unknown kind, which starts <{other:.40}>")),
            None if start.trim_start().starts_with('{') => Ok(Self::Rnote),
            None if start.trim_start().starts_with('<') => Err("its XML is cut short".to_owned()),
            None => {
                Err("it is not a PDF, Xournal++, Rnote, InkML, PNG, JPEG or TIFF file".to_owned())
            }
        }
    }
}

pub struct Source<'a> {
    pub kind: Kind,
    /// Unpacked.
    pub content: Cow<'a, [u8]>,
    pub archive: Option<Archive<'a>>,
}

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    allowance: Allowance,
}

/// How much more may be unpacked from one file.
struct Allowance {
    limit: u64,
    used: u64,
}

/// Only a plain file, since a device or a pipe may never end.
pub fn open_plain(path: &Path) -> io::Result<File> {
    match path.metadata()?.is_file() {
        true => File::open(path),
        false => Err(io::Error::other("it is not a plain file")),
    }
}

pub fn read(file: &File) -> Reading<Vec<u8>> {
    let length = file.metadata().map_err(|error| error.to_string())?.len();
    if length > LARGEST {
        return Err(format!("it is over the limit of {} MiB", LARGEST / MIB));
    }
    let mut bytes = vec![0; length as usize];
    file.read_exact_at(&mut bytes, 0).map_err(|error| error.to_string())?;
    if bytes.is_empty() { Err("it is empty".to_owned()) } else { Ok(bytes) }
}

pub fn open(bytes: &[u8]) -> Reading<Source<'_>> {
    if let Some(kind) = Kind::of_art(bytes) {
        return Ok(Source { kind, content: bytes.into(), archive: None });
    }
    let limit = (bytes.len() as u64 * GREATEST_GROWTH).clamp(ALWAYS_ALLOWED, LARGEST);
    let mut allowance = Allowance { limit, used: 0 };
    let (content, archive) = match bytes {
        [0x1f, 0x8b, ..] => (allowance.unpack(flate2::read::GzDecoder::new(bytes))?.into(), None),
        [b'P', b'K', ..] => {
            let zip = ZipArchive::new(Cursor::new(bytes));
            let zip = zip.map_err(|_| "its zip archive is cut short or damaged")?;
            let mut archive = Archive { zip, allowance };
            let content = archive.entry("content.xml")?;
            (content.ok_or("it is a zip archive with no content.xml")?.into(), Some(archive))
        }
        _ => (Cow::Borrowed(bytes), None),
    };
    Ok(Source { kind: Kind::of_notes(&content)?, content, archive })
}

impl Archive<'_> {
    pub fn entry(&mut self, name: &str) -> Reading<Option<Vec<u8>>> {
        match self.zip.by_name(name) {
            Ok(entry) => self.allowance.unpack(entry).map(Some),
            Err(zip::result::ZipError::FileNotFound) => Ok(None),
            Err(error) => Err(format!("its zip archive cannot be read: {error}")),
        }
    }
}

impl Allowance {
    fn unpack(&mut self, packed: impl Read) -> Reading<Vec<u8>> {
        let mut bytes = Vec::new();
        let read = packed.take(self.limit.saturating_sub(self.used) + 1).read_to_end(&mut bytes);
        self.used += bytes.len() as u64;
        match read {
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => Err("it is cut short".into()),
            Err(error) => Err(format!("its packing is damaged: {error}")),
            Ok(_) if self.used > self.limit => {
                Err(format!("it unpacks to over the limit of {} MiB", self.limit / MIB))
            }
            Ok(_) => Ok(bytes),
        }
    }
}
