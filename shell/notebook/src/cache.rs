//! What is kept about each document outside the notebook, since it can be made again.

use std::fs;
use std::path::PathBuf;

/// A folder with a file for each document. One that cannot be written is no matter for the user.
pub struct Cache(&'static str);

pub const PICTURES: Cache = Cache("pictures");
pub const INDEX: Cache = Cache("index");

impl Cache {
    pub fn read(&self, id: &str) -> Option<Vec<u8>> {
        fs::read(self.path(id)?).ok()
    }

    /// Another process reads the old bytes or the new, whole.
    pub fn write(&self, id: &str, bytes: &[u8]) {
        let Some(path) = self.path(id) else { return };
        let unfinished = path.with_extension(std::process::id().to_string());
        let written = fs::create_dir_all(path.with_file_name(""))
            .and_then(|()| fs::write(&unfinished, bytes))
            .and_then(|()| fs::rename(&unfinished, &path));
        written.or_else(|_| fs::remove_file(&unfinished)).ok();
    }

    pub fn copy(&self, from: &str, to: &str) {
        self.read(from).inspect(|bytes| self.write(to, bytes));
    }

    fn path(&self, id: &str) -> Option<PathBuf> {
        xdg::BaseDirectories::with_prefix("quire").get_cache_file(format!("{}/{id}", self.0))
    }
}

/// For a document that is gone for good.
pub fn forget(id: &str) {
    for path in [PICTURES, INDEX].iter().filter_map(|cache| cache.path(id)) {
        fs::remove_file(path).ok();
    }
}
