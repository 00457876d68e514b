//! The files that say what a directory is.

use std::path::Path;

use quire_sdk::storage::{read_json, write_atomically, write_json};
use quire_sdk::{Error, Result};
use serde::{Deserialize, Serialize};

use super::{LINK, PROGRAM, SECTION};

const FORMAT: u32 = 1;
pub(super) const NOTEBOOK_FILE: &str = "notebook.json";
pub(super) const DOCUMENT_FILE: &str = "document.json";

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

/// Each document has a version of its own, so nothing newer comes to harm. Returns what to tell the user.
pub(super) fn renew_damaged_mark(root: &Path) -> Result<Option<String>> {
    let Err(damage @ Error::Malformed { .. }) = is_notebook(root) else { return Ok(None) };
    let path = root.join(NOTEBOOK_FILE);
    let (original, copy) =
        (std::fs::read(&path).map_err(Error::file("read", &path))?, path.with_extension("damaged"));
    write_atomically(&copy, &original)?;
    mark_as_notebook(root)?;
    Ok(Some(format!("{damage}. It has been written anew, and the original is {}", copy.display())))
}

/// What is known of a document without starting it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Attributes {
    pub(super) format: u32,
    pub app: String,
    pub name: String,
    /// Siblings sort by this as text, so one can always be put between two others.
    pub(super) order: String,
    /// In the form of RFC 3339.
    pub(super) created: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tab: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hot: Option<bool>,
    /// In the Trash: the id of the parent that it had, or the name of its shelf.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deleted_from: Option<String>,
    /// In the Trash: the id of the sibling that followed it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deleted_before: Option<String>,
    /// That by which its host places it. A guest with none is in the cork margin.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub key: Option<String>,
    /// Its host has gone back to a state without it, so it is in the margin in spite of its key.
    #[serde(rename = "adrift", default, skip_serializing_if = "std::ops::Not::not")]
    pub is_adrift: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub link: Option<Link>,
    /// The id of the one that a kept program is started by.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub desktop_entry: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page_setup: Option<crate::printing::PageSetup>,
    /// What a later version has added is kept.
    #[serde(flatten)]
    pub(super) others: serde_json::Map<String, serde_json::Value>,
}

/// Where a reference button leads.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Link {
    pub document: String,
    /// The place in it, as its app has given that.
    pub mark: Option<Vec<u8>>,
}

impl Attributes {
    pub fn new(app: &str, name: &str) -> Self {
        Self { app: app.to_owned(), ..Self::default() }.copied(name)
    }

    /// Those of a copy that is made now.
    pub fn copied(self, name: &str) -> Self {
        Self {
            format: FORMAT,
            name: name.to_owned(),
            created: format!("{:.0}", jiff::Timestamp::now()),
            ..self
        }
    }

    /// Stands in for a file that cannot be read, so that the document and all in it stay listed.
    pub(super) fn unreadable() -> Self {
        Self { format: FORMAT, name: "Unreadable document".to_owned(), ..Self::default() }
    }

    /// Whether it has an app of ours.
    pub fn has_data(&self) -> bool {
        ![SECTION, LINK, PROGRAM].contains(&self.app.as_str())
    }

    pub fn is_in_margin(&self) -> bool {
        self.key.is_none() || self.is_adrift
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
