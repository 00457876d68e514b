//! The files that say what a directory is.

use std::path::Path;

use quire_sdk::storage::{read_json, write_json};
use quire_sdk::{Error, Result};
use serde::{Deserialize, Serialize};

const FORMAT: u32 = 1;
const NOTEBOOK_FILE: &str = "notebook.json";
const DOCUMENT_FILE: &str = "document.json";

#[derive(Serialize, Deserialize)]
struct Format {
    format: u32,
}

/// Reads the version alone, since a newer file may differ in all else.
fn check_format(path: &Path) -> Result<()> {
    if read_json::<Format>(path)?.format > FORMAT {
        Err(Error::NewerFormat(path.to_owned()))
    } else {
        Ok(())
    }
}

pub(super) fn is_notebook(root: &Path) -> Result<bool> {
    let path = root.join(NOTEBOOK_FILE);
    if path.exists() { check_format(&path).map(|()| true) } else { Ok(false) }
}

pub(super) fn mark_as_notebook(root: &Path) -> Result<()> {
    write_json(&root.join(NOTEBOOK_FILE), &Format { format: FORMAT })
}

/// What is known of a document without starting it.
#[derive(Debug, Serialize, Deserialize)]
pub struct Attributes {
    pub(super) format: u32,
    pub app: String,
    pub name: String,
    /// Siblings sort by this as text, so one can always be put between two others.
    pub(super) order: String,
    /// In the form of RFC 3339.
    pub(super) created: String,
}

impl Attributes {
    /// Those of a new document that follows `after`.
    pub(super) fn new(app: &str, name: &str, after: Option<&Self>) -> Self {
        // By the clock, so that pages added to two copies of a notebook interleave sensibly.
        let now = jiff::Timestamp::now();
        let mut order = format!("{:016x}", now.as_microsecond());
        if let Some(last) = after.map(|sibling| &sibling.order).filter(|last| **last >= order) {
            order = format!("{last}8");
        }
        Self {
            format: FORMAT,
            app: app.to_owned(),
            name: name.to_owned(),
            order,
            created: format!("{now:.0}"),
        }
    }

    /// Stands in for a file that cannot be read, so that the document and all in it stay listed.
    pub(super) fn unreadable() -> Self {
        let (app, order, created) = Default::default();
        Self { format: FORMAT, app, name: "Unreadable document".to_owned(), order, created }
    }

    pub fn is_readable(&self) -> bool {
        !self.app.is_empty()
    }

    pub fn read(directory: &Path) -> Result<Self> {
        let path = directory.join(DOCUMENT_FILE);
        match read_json::<Self>(&path) {
            Ok(attributes) if attributes.format <= FORMAT => Ok(attributes),
            other => check_format(&path).and(other),
        }
    }

    pub(super) fn write(&self, directory: &Path) -> Result<()> {
        write_json(&directory.join(DOCUMENT_FILE), self)
    }
}
