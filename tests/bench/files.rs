//! From Xournal++'s files to PDF.

use anyhow::Result;
use quire_testing::Desktop;

use crate::processes::output_of;
use crate::report::{Bar, median, milliseconds, row};
use crate::{Measured, home, notes, peer};

fn ours(desktop: &Desktop, file: &str) -> Result<f64> {
    let export = |id: String| output_of(desktop.quire().args(["export", &id, "-o", "ours.pdf"]));
    let (time, outcome) = milliseconds(|| desktop.import(file).and_then(export));
    outcome.map(|_| time)
}

fn theirs(desktop: &Desktop, file: &str) -> Result<f64> {
    let (time, outcome) = milliseconds(|| {
        output_of(desktop.command("xournalpp").args([file, "--create-pdf", "theirs.pdf"]))
    });
    outcome.map(|_| time)
}

pub fn to_pdf(times: usize) -> Result<()> {
    let (desktop, sheets) = (home()?, 10 * times);
    notes::write(&desktop.path(notes::FILE), sheets, 1)?;
    let (own, peers) = (median(3, || ours(&desktop, notes::FILE))?, theirs(&desktop, notes::FILE)?);
    row(
        &format!("Import {sheets} dense sheets and export a PDF"),
        "ms",
        own,
        (peer::NAME, peers),
        Bar::Below(5.0),
    );

    // Some are too new for the peer.
    let both = |file: &std::path::PathBuf| {
        Some((theirs(&desktop, file.to_str()?).ok()?, ours(&desktop, file.to_str()?)))
    };
    let (peers, own): (Vec<_>, Vec<_>) = notes::real().iter().filter_map(both).unzip();
    if own.is_empty() {
        eprintln!("SKIPPED the real notes: QUIRE_SAMPLES is not set");
        return Ok(());
    }
    let work = format!("The same for {} real notes", own.len());
    row(
        &work,
        "ms",
        own.into_iter().sum::<Result<_>>()?,
        (peer::NAME, peers.iter().sum()),
        Bar::None,
    );
    Ok(())
}
