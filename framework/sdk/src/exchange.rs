//! Documents to and from other programs' files.

use std::path::Path;

use crate::Result;
use crate::storage::Storage;

/// A type of document that reads or writes other programs' files, with no desktop running.
///
/// A type that can [print](crate::Document::print) is exported as PDF, SVG and PNG without this.
pub trait Exchange {
    /// The extensions, in lower case, of the files that it reads.
    const IMPORTS: &'static [&'static str];
    /// The extensions, in lower case, of the files that it writes.
    const EXPORTS: &'static [&'static str];

    /// Fills a new document from `file`. After an error the document is thrown away.
    fn import(file: &Path, storage: &Storage, report: &mut dyn Report) -> Result<()>;

    /// The contents of a file whose extension is `format`: of the whole document, or of one page,
    /// counted from 0.
    fn export(
        storage: &Storage,
        format: &str,
        page: Option<usize>,
        report: &mut dyn Report,
    ) -> Result<Vec<u8>>;
}

/// How an import or export reaches the user.
pub trait Report {
    /// Names something that could not be carried over.
    fn warn(&mut self, warning: &str);

    /// Says that `done` of `total` steps are done.
    fn progress(&mut self, _done: usize, _total: usize) {}

    /// Asks for a file's password. It is asked again after a wrong one, until it gives `None`.
    fn password(&mut self) -> Option<String> {
        None
    }
}

/// Collects the warnings.
impl Report for Vec<String> {
    fn warn(&mut self, warning: &str) {
        self.push(warning.to_owned());
    }
}
