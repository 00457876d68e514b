//! The pictures, PDFs and imported originals that a document keeps beside its journal.

use std::path::{Path, PathBuf};

use memmap2::Mmap;
use quire_sdk::storage::{sync_directory, write_atomically};
use quire_sdk::{Error, Result};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

/// A file is named by a hash of its contents, so two devices that add it write the same one.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct FileName(String);

impl FileName {
    pub fn of(bytes: &[u8], extension: &str) -> Self {
        Self(format!("{}.{extension}", Uuid::new_v5(&Uuid::NAMESPACE_OID, bytes).simple()))
    }

    pub fn extension(&self) -> &str {
        self.0.rsplit('.').next().unwrap_or_default()
    }
}

impl TryFrom<String> for FileName {
    type Error = &'static str;

    fn try_from(name: String) -> Result<Self, Self::Error> {
        let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'.');
        is_plain.then_some(Self(name)).ok_or("a file's name leads out of the document")
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct FilePage {
    pub file: FileName,
    /// Counted from 0.
    pub page: usize,
}

impl FilePage {
    pub fn is_pdf(&self) -> bool {
        self.file.extension() == "pdf"
    }
}

#[derive(Clone)]
pub struct Files(PathBuf);

impl Files {
    pub fn of(document: &Path) -> Self {
        Self(document.join("files"))
    }

    /// Mapped, so that a large PDF takes memory only for the pages that are read.
    pub fn read(&self, name: &FileName) -> Result<Mmap> {
        let path = self.0.join(&name.0);
        let file = std::fs::File::open(&path).map_err(Error::file("read", &path))?;
        // SAFETY: these files are only ever renamed into place, never changed.
        unsafe { Mmap::map(&file) }.map_err(Error::file("read", &path))
    }

    pub fn keep(&self, name: &FileName, bytes: &[u8]) -> Result<()> {
        if !self.0.exists() {
            std::fs::create_dir(&self.0).map_err(Error::file("create", &self.0))?;
            self.0.parent().map_or(Ok(()), sync_directory)?;
        }
        write_atomically(&self.0.join(&name.0), bytes)
    }
}
