//! `quire check`.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{bail, ensure};
use quire_sdk::storage::{
    Lock, Storage, damaged_journals, read_json, repair_journal, write_atomically,
};
use quire_sdk::{Error, Result};
use serde::de::IgnoredAny;

use super::attributes::{self, DOCUMENT_FILE, NOTEBOOK_FILE};
use super::{Attributes, Catalog, DATA, SECTION, order, recovery};
use crate::apps::files_in;
use crate::commands::print;

/// Paper keeps its sheets in the parts from this one up.
const FIRST_SHEET: u64 = 256;

pub fn run(root: &Path, repairs: bool) -> anyhow::Result<()> {
    root.read_dir().map_err(Error::file("read the notebook", root))?;
    if repairs && !flaws(root)?.is_empty() {
        repair(root)?;
    }
    let flaws = flaws(root)?;
    if flaws.is_empty() {
        return print(&format!("{} is whole\n", root.display()));
    }
    if flaws.len() > 1 {
        print(&(flaws.join("\n") + "\n"))?;
    }
    let more =
        if flaws.len() > 1 { format!(", and {} more", flaws.len() - 1) } else { String::new() };
    let advice = if repairs { "cannot be repaired" } else { "try quire check --repair" };
    bail!("{}{more} ({advice})", flaws[0])
}

/// One line for each.
pub(super) fn flaws(root: &Path) -> anyhow::Result<Vec<String>> {
    let (documents, mut flaws) = (recovery::all_documents(root), Vec::new());
    match attributes::is_notebook(root) {
        Err(error @ Error::NewerFormat(_)) => bail!(error),
        Err(error) => flaws.push(error.to_string()),
        Ok(false) if documents.is_empty() => {
            ensure!(files_in(root).is_empty(), "{} is not a notebook", root.display())
        }
        Ok(false) => flaws.push(format!("{} is missing", root.join(NOTEBOOK_FILE).display())),
        Ok(true) => {}
    }
    for directory in &documents {
        flaws.extend(Attributes::read(directory).err().map(|error| error.to_string()));
        match damaged_journals(&directory.join(DATA)) {
            Ok(paths) => {
                flaws.extend(paths.iter().map(|path| format!("{} is damaged", path.display())))
            }
            Err(error) => flaws.push(error.to_string()),
        }
    }
    let twins = recovery::twins(&documents).into_iter();
    flaws.extend(
        twins.map(|(twin, first)| format!("{} has the id of {}", twin.display(), first.display())),
    );
    Ok(flaws)
}

/// What it cannot mend, the check that follows reports.
fn repair(root: &Path) -> anyhow::Result<()> {
    let (_, lock) = Catalog::open(root)?;
    let _lock = lock?;
    for directory in recovery::all_documents(root) {
        let data = directory.join(DATA);
        let (attributes, journals) = (Attributes::read(&directory), damaged_journals(&data));
        let (Ok(journals), false) = (journals, matches!(attributes, Err(Error::NewerFormat(_))))
        else {
            continue;
        };
        for path in journals {
            let _lock = Lock::take(&data)?;
            if let Some(original) = repair_journal(&path)? {
                print(&format!(
                    "repaired {}; the original is {}\n",
                    path.display(),
                    original.display()
                ))?;
            }
        }
        if attributes.is_err()
            && let Some(guess) = guess_attributes(&directory)?
        {
            let path = directory.join(DOCUMENT_FILE);
            if let Ok(original) = std::fs::read(&path) {
                write_atomically(&path.with_extension("damaged"), &original)?;
            }
            guess.write(&directory)?;
            print(&format!("rebuilt {}, with the name “{}”\n", path.display(), guess.name))?;
        }
    }
    Ok(())
}

/// Those of a synchroniser's conflict copy, or else what the data tells.
fn guess_attributes(directory: &Path) -> Result<Option<Attributes>> {
    let (files, data) = (files_in(directory), directory.join(DATA));
    let copies = files.iter().filter(|path| path.extension().is_some_and(|own| own == "json"));
    if let Some(copy) = copies.filter_map(|path| read_json(path).ok()).next() {
        return Ok(Some(copy));
    }
    let journal = Storage::read_only(&data)?.journal();
    let records = journal.read::<BTreeMap<String, IgnoredAny>>(0).unwrap_or_default();
    let app = match journal.parts().last() {
        Some(FIRST_SHEET..) => "paper",
        _ if records.first().is_some_and(|(_, record)| record.contains_key("edit")) => "text",
        _ if !data.exists() => SECTION,
        _ => return Ok(None),
    };
    Ok(Some(Attributes { order: order::after(None), ..Attributes::new(app, "Recovered") }))
}
