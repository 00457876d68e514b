//! Any file as a note, or else as Markdown. What is imported can be exported.

use std::path::Path;
use std::sync::Once;

use quire_paper::Paper;
use quire_sdk::Exchange;
use quire_sdk::storage::Storage;
use quire_text::Text;

fn exchange<E: Exchange>(file: &Path, bytes: &[u8], formats: &[&str]) -> anyhow::Result<bool> {
    let (directory, warnings) = (tempfile::tempdir()?, &mut Vec::new());
    let (file, storage) = (directory.path().join(file), Storage::open(directory.path(), "here")?);
    std::fs::write(&file, bytes)?;
    let is_imported = E::import(&file, &storage, warnings).is_ok();
    for format in formats.iter().filter(|_| is_imported) {
        E::export(&storage, format, None, warnings).ok();
    }
    Ok(is_imported)
}

/// Importers catch the panics of other projects' decoders, and report them as errors.
fn abort_only_in_our_code() {
    let abort = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if panic.location().is_none_or(|place| !place.file().contains("/registry/")) {
            abort(panic)
        }
    }));
}

/// Panics if the input shows a fault.
pub fn fuzz(bytes: &[u8]) {
    static HOOKED: Once = Once::new();
    HOOKED.call_once(abort_only_in_our_code);
    let is_note = exchange::<Paper>("note".as_ref(), bytes, &["xopp", "inkml"]);
    if !is_note.expect("there is room for the files") {
        exchange::<Text>("note.md".as_ref(), bytes, &["md"]).expect("there is room for the files");
    }
}
