//! The process that reads documents, and their handwriting, when nothing else wants the processor.
//!
//! What it finds is a cache, kept outside the notebook.

use std::cell::LazyCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::Path;

use quire_handwriting::{Habits, Point, Recognizer, store};
use quire_protocols::{decode, encode};
use quire_sdk::search::Passage;
use quire_sdk::storage::journals_in;
use quire_sdk::writing::Translator;
use serde::{Deserialize, Serialize};

use super::{InkWord, Piece, Summary, fold};
use crate::apps::{App, DocumentType};
use crate::cache::INDEX;
use crate::catalog::{Catalog, Entry};

/// Readings that are less likely than this would only find what is not there.
const LEAST_CONFIDENCE: f32 = 0.01;
const STROKES_AT_ONCE: usize = 2_000;

/// By the documents' ids.
pub type Batch = Vec<(String, Summary)>;

#[derive(Default, Serialize, Deserialize)]
struct Cached {
    signature: u64,
    summary: Summary,
}

/// It changes with the document's data, and with our version.
fn signature(entry: &Entry) -> u64 {
    let journals = journals_in(&entry.data()).unwrap_or_default().into_iter();
    let states = journals.filter_map(|file| {
        file.metadata().and_then(|about| Ok((about.len(), about.modified()?))).ok()
    });
    states.fold(digest(env!("CARGO_PKG_VERSION")), |all, state| all ^ digest(state))
}

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Writes a [`Batch`] to standard output, for the shell.
pub fn run(apps: &[App], notebook: &Path, reads_ink: bool, ids: &[String]) -> anyhow::Result<()> {
    rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::KILL)).ok();
    reads_ink.then(|| rustix::process::nice(19));
    let batch = summarise(apps, &Catalog::read(notebook)?, reads_ink, ids);
    Ok(std::io::stdout().write_all(&encode(&batch)?)?)
}

/// The documents `ids`, or with none all. Unless `reads_ink`, handwriting that is new is left out,
/// which is much quicker.
pub fn summarise(apps: &[App], catalog: &Catalog, reads_ink: bool, ids: &[String]) -> Batch {
    let types = DocumentType::all(apps).0;
    let recognizer = LazyCell::new(|| (Recognizer::new(), store::read().unwrap_or_default()));
    let mut batch = Batch::new();
    for entry in catalog.entries().iter().filter(|entry| ids.is_empty() || ids.contains(&entry.id))
    {
        let Some(app) = types.iter().find(|app| app.manifest.id == entry.attributes.app) else {
            continue;
        };
        let stored = INDEX.read(&entry.id).and_then(|bytes| decode(&bytes).ok());
        let (mut cached, signature): (Cached, _) = (stored.unwrap_or_default(), signature(entry));
        if cached.signature != signature {
            // A document that cannot be read says so when it is turned to.
            let passages = app.passages(&entry.data()).unwrap_or_default();
            let count = passages.len();
            let earlier = cached.summary.pieces();
            let read = |passage| piece(passage, earlier, &|| reads_ink.then(|| &*recognizer));
            let pieces: Vec<_> = passages.into_iter().filter_map(read).collect();
            cached = Cached { signature, summary: Summary::of(&pieces, pieces.len() < count) };
            if count > 0 && pieces.len() == count {
                encode(&cached).inspect(|bytes| INDEX.write(&entry.id, bytes)).ok();
            }
        }
        batch.push((entry.id.clone(), cached.summary));
    }
    batch
}

fn piece<'a>(
    passage: Passage,
    earlier: &[Piece],
    recognizer: &dyn Fn() -> Option<&'a (Recognizer, Habits)>,
) -> Option<Piece> {
    Some(match passage {
        Passage::Text { token, text, is_editable } => {
            Piece::Text { token, text, folded: String::new(), is_editable }
        }
        Passage::Guest(key) => Piece::Guest(key),
        Passage::Ink { token, strokes } => {
            let digest = digest(
                strokes.iter().flatten().map(|point| point.map(f32::to_bits)).collect::<Vec<_>>(),
            );
            let known = earlier.iter().find_map(|piece| match piece {
                Piece::Ink { digest: other, words, .. } if *other == digest => Some(words.clone()),
                _ => None,
            });
            Piece::Ink {
                token,
                digest,
                words: known.or_else(|| Some(words(recognizer()?, &strokes)))?,
            }
        }
        _ => return None,
    })
}

fn words((recognizer, habits): &(Recognizer, Habits), strokes: &[Vec<[f32; 2]>]) -> Vec<InkWord> {
    let strokes: Vec<Vec<_>> = strokes
        .iter()
        .map(|stroke| stroke.iter().map(|[x, y]| Point::new(*x, *y)).collect())
        .collect();
    let read =
        |ink| recognizer.translate(ink, &Translator::default(), habits).unwrap_or_default().words;
    let indexed = |word: quire_sdk::writing::Word| {
        let likely =
            word.candidates.iter().filter(|candidate| candidate.confidence >= LEAST_CONFIDENCE);
        InkWord {
            readings: likely.map(|candidate| fold(&candidate.text)).collect(),
            area: word.bounds,
        }
    };
    strokes.chunks(STROKES_AT_ONCE).flat_map(read).map(indexed).collect()
}
