//! Import, export and print with no desktop running.

use std::path::Path;

use quire_sdk::storage::Storage;
use quire_sdk::{Exchange, Report, Result};

use crate::model::{Change, Pad};
use crate::{Paper, export, import};

impl Exchange for Paper {
    const IMPORTS: &'static [&'static str] = import::EXTENSIONS;
    const EXPORTS: &'static [&'static str] = export::EXTENSIONS;

    fn import(file: &Path, storage: &Storage, report: &mut dyn Report) -> Result<()> {
        let draft = import::read(file, &import::open_plain, report)?;
        Pad::open(storage)?.adopt(draft, &mut Change::default())
    }

    fn export(
        storage: &Storage,
        format: &str,
        page: Option<usize>,
        report: &mut dyn Report,
    ) -> Result<Vec<u8>> {
        export::write(storage, format, page, report)
    }
}
