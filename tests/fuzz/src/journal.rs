//! Any file as a journal: it is read by Paper and Text, repaired, and then takes a record.

use quire_paper::Paper;
use quire_sdk::storage::{Conflict, Storage, damaged_journals, repair_journal};
use quire_sdk::{Document, Error};
use quire_text::Text;

const HEADER: usize = 32;

/// Lets a change to a record past its checksums.
fn mend_checksums(mut bytes: &mut [u8]) {
    while let Some((header, rest)) = bytes.split_first_chunk_mut::<HEADER>() {
        let length = u32::from_le_bytes([header[4], header[5], header[6], header[7]]);
        let Some((payload, rest)) = rest.split_at_mut_checked(length as usize) else { return };
        header[24..28].copy_from_slice(&crc32fast::hash(payload).to_le_bytes());
        let own = crc32fast::hash(&header[..28]);
        header[28..].copy_from_slice(&own.to_le_bytes());
        bytes = rest;
    }
}

fn exercise(bytes: &[u8]) -> anyhow::Result<()> {
    let folder = tempfile::tempdir()?;
    let (directory, file) = (folder.path(), folder.path().join("here.journal"));
    std::fs::write(&file, bytes)?;
    let storage = match Storage::read_only(directory) {
        Err(Error::NewerFormat(_) | Error::Malformed { .. }) => return Ok(()),
        storage => storage?,
    };
    Paper::passages(storage.clone()).and_then(|_| Paper::print(storage.clone())).ok();
    Text::passages(storage.clone()).and_then(|_| Text::print(storage)).ok();

    let storage = Storage::open(directory, "here")?;
    let stamp = storage.journal().append(7, &"new")?;
    storage.close()?;
    repair_journal(&file)?;
    assert!(damaged_journals(directory)?.is_empty());
    assert_eq!(Storage::read_only(directory)?.journal().last(7)?, Some((stamp, "new".to_owned())));
    std::fs::write(directory.join("there.journal"), bytes)?;
    Conflict::all_in(directory).ok();
    Ok(())
}

/// Panics if the input shows a fault.
pub fn fuzz(bytes: &[u8]) {
    let mut bytes = bytes.to_vec();
    // The other inputs are damaged ones.
    if !bytes.len().is_multiple_of(4) {
        bytes.get_mut(12..).into_iter().for_each(mend_checksums);
    }
    exercise(&bytes).expect("the journal stays usable");
}
