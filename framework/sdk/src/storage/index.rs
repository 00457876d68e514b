//! Where each record of a document lies, in all its journal files.

use std::cell::Cell;
use std::collections::{BTreeMap, HashSet};
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;

use super::Stamp;
use super::record::{Bundle, Header, Scan};
use super::writer::Writer;
use crate::{Error, Result};

pub(super) const EXTENSION: &str = "journal";

/// An index into `readers`, or `None` for our own file.
type Source = Option<u32>;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub header: Header,
    pub file: Source,
    pub offset: u64,
}

#[derive(Default)]
pub(super) struct Index {
    directory: PathBuf,
    /// The other devices' files, each with the name of its device.
    pub readers: Vec<(File, String)>,
    pub writer: Option<Writer>,
    /// In the order of their stamps. Those in `bundles` are not among them yet.
    pub parts: BTreeMap<u64, Vec<Entry>>,
    pub bundles: BTreeMap<u64, Vec<(Source, Bundle)>>,
    /// The stamps that a revert has taken out of `parts`, and their records.
    hidden: HashSet<Stamp>,
    pub hidden_entries: Vec<Entry>,
    /// Records after this one do not count.
    until: Option<Stamp>,
    /// Those that have receipts.
    pub strokes: HashSet<u64>,
    pub latest: u64,
    pub has_met_damage: Cell<bool>,
}

/// The journal files in a directory, by name.
/// The journal files of a document.
pub fn journals_in(directory: &Path) -> Result<Vec<PathBuf>> {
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
pub(super) fn device_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.chars().take_while(char::is_ascii_alphanumeric).collect()
}

impl Index {
    pub fn open(directory: &Path, writer: Option<Writer>, until: Option<Stamp>) -> Result<Self> {
        let mut index = Self { directory: directory.to_owned(), writer, until, ..Self::default() };
        journals_in(directory)?.iter().try_for_each(|path| index.add_file(path))?;
        Vec::from_iter(index.parts.keys().copied()).into_iter().for_each(|part| index.order(part));
        Ok(index)
    }

    pub fn hide(&mut self, stamps: HashSet<Stamp>) -> Result<()> {
        self.hidden = stamps.clone();
        if !stamps.is_empty() {
            Vec::from_iter(self.parts.keys().copied())
                .into_iter()
                .for_each(|part| self.order(part));
        }
        // So that a bundle's newest record is one that counts.
        let until = self.until;
        self.unbundle_if(|newest| {
            stamps.contains(&newest) || until.is_some_and(|until| newest > until)
        })
    }

    /// Opens the bundles of each part that has one whose newest record is chosen.
    pub fn unbundle_if(&mut self, is_chosen: impl Fn(Stamp) -> bool) -> Result<()> {
        let all = self.bundles.values().flatten().map(|(_, bundle)| bundle);
        let parts = all.filter(|bundle| is_chosen(Stamp(bundle.newest))).map(|bundle| bundle.part);
        Vec::from_iter(parts).into_iter().try_for_each(|part| self.unbundle(part))
    }

    pub fn unbundle(&mut self, part: u64) -> Result<()> {
        let Some(bundles) = self.bundles.get(&part) else { return Ok(()) };
        let open = |(source, bundle): &(Source, Bundle)| {
            let file = match source {
                Some(index) => &self.readers[*index as usize].0,
                None => self.writer.as_ref()?.file()?,
            };
            Some(bundle.open(file).map(|scan| (*source, scan)))
        };
        let scans: std::io::Result<Vec<_>> = bundles.iter().filter_map(open).collect();
        for (source, mut scan) in
            scans.map_err(Error::file("read a journal in", &self.directory))?
        {
            scan.records.retain(|(header, _)| header.part == part);
            self.add_records(source, &scan);
        }
        self.bundles.remove(&part);
        self.order(part);
        Ok(())
    }

    /// Those of a part that has been unbundled.
    pub fn entries(&self, part: u64) -> &[Entry] {
        self.parts.get(&part).map_or(&[], Vec::as_slice)
    }

    pub fn find(&self, part: u64, stamp: Stamp) -> Option<&Entry> {
        let entries = self.entries(part);
        entries.get(entries.binary_search_by_key(&stamp.0, |entry| entry.header.stamp).ok()?)
    }

    pub fn load<T: DeserializeOwned>(&self, entry: &Entry) -> Result<Option<(Stamp, T)>> {
        let Some(payload) = self.payload(entry)? else { return Ok(None) };
        let record = quire_protocols::decode(&payload)
            .map_err(|error| Error::malformed(&self.directory, error))?;
        Ok(Some((Stamp(entry.header.stamp), record)))
    }

    fn add_file(&mut self, path: &Path) -> Result<()> {
        let file = File::open(path).map_err(Error::file("read", path))?;
        let scan = Scan::skim(&file, path)?;
        let source = match self.writer.as_mut().filter(|writer| writer.path() == path) {
            Some(writer) => {
                writer.resume(file, &scan);
                None
            }
            None => {
                self.readers.push((file, device_of(path)));
                Some(self.readers.len() as u32 - 1)
            }
        };
        self.add_records(source, &scan);
        self.strokes.extend(scan.strokes);
        for bundle in scan.bundles {
            self.latest = self.latest.max(bundle.newest);
            self.bundles.entry(bundle.part).or_default().push((source, bundle));
        }
        Ok(())
    }

    fn add_records(&mut self, file: Source, scan: &Scan) {
        self.latest =
            scan.records.iter().map(|(header, _)| header.stamp).fold(self.latest, u64::max);
        for run in scan.records.chunk_by(|(a, _), (b, _)| a.part == b.part) {
            let entries = run.iter().map(|&(header, offset)| Entry { header, file, offset });
            self.parts.entry(run[0].0.part).or_default().extend(entries);
        }
        *self.has_met_damage.get_mut() |= scan.gap.is_some();
    }

    /// Leaves the records of a part that count, each once. A synchroniser's conflict copy repeats
    /// records, and of those a sound one is kept.
    fn order(&mut self, part: u64) {
        let mut entries = self.parts.remove(&part).unwrap_or_default();
        entries.retain(|entry| self.until.is_none_or(|until| entry.header.stamp <= until.0));
        entries.sort_by_key(|entry| (entry.header.stamp, entry.header.checksum));
        entries.dedup_by(|repeat, kept| {
            let is_repeat = repeat.header == kept.header;
            if is_repeat && !matches!(self.payload(kept), Ok(Some(_))) {
                *kept = *repeat;
            }
            is_repeat
        });
        let is_hidden = |entry: &mut Entry| self.hidden.contains(&Stamp(entry.header.stamp));
        self.hidden_entries.extend(entries.extract_if(.., is_hidden));
        if !entries.is_empty() {
            self.parts.insert(part, entries);
        }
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
}
