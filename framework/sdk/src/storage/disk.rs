//! Every call that changes a notebook on the disk, in one place, so that a test can fail each.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::Result;
use std::os::unix::fs::FileExt;
use std::path::Path;

/// What is about to be done.
#[derive(Clone, Copy, Debug)]
pub enum Step<'a> {
    /// These bytes go into this file, at this offset.
    Write(&'a File, &'a [u8], u64),
    /// This file or directory is made to survive a power cut.
    Sync(&'a File),
    /// Something is made, shortened, renamed or removed.
    Other,
}

type Interceptor = Box<dyn FnMut(Step) -> Result<()>>;

thread_local! {
    static INTERCEPTOR: RefCell<Option<Interceptor>> = const { RefCell::new(None) };
}

/// Has this thread ask before each step, which an error prevents. Syncing is then the interceptor's job.
pub fn intercept(interceptor: Option<Interceptor>) {
    INTERCEPTOR.set(interceptor);
}

fn ask(step: Step) -> Option<Result<()>> {
    INTERCEPTOR.with_borrow_mut(|interceptor| Some(interceptor.as_mut()?(step)))
}

fn begin(step: Step) -> Result<()> {
    ask(step).unwrap_or(Ok(()))
}

/// Opens a file to read and write, making it if need be.
pub fn open(path: &Path) -> Result<File> {
    begin(Step::Other)?;
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

/// Writes all the bytes.
pub fn write(file: &File, bytes: &[u8], offset: u64) -> Result<()> {
    begin(Step::Write(file, bytes, offset))?;
    file.write_all_at(bytes, offset)
}

/// Cuts off the end of a file.
pub fn shorten(file: &File, length: u64) -> Result<()> {
    begin(Step::Other)?;
    file.set_len(length)
}

/// Makes a file's bytes, or a directory's names, survive a power cut.
pub fn sync(file: &File) -> Result<()> {
    ask(Step::Sync(file)).unwrap_or_else(|| file.sync_all())
}

/// Copies a file, and syncs the copy.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    begin(Step::Other)?;
    fs::copy(from, to)?;
    sync(&File::open(to)?)
}

/// Makes a directory, and those above it, so that they survive a power cut.
pub fn make_directory(path: &Path) -> Result<()> {
    let Some(parent) = path.parent().filter(|_| !path.is_dir()) else { return Ok(()) };
    let parent = if parent.as_os_str().is_empty() { Path::new(".") } else { parent };
    make_directory(parent)?;
    begin(Step::Other)?;
    fs::create_dir_all(path)?;
    // Left there, it would pass for synced the next time.
    sync(&File::open(parent)?).inspect_err(|_| _ = fs::remove_dir(path))
}

/// Renames a file or a directory.
pub fn rename(from: &Path, to: &Path) -> Result<()> {
    begin(Step::Other)?;
    fs::rename(from, to)
}

/// Removes a file, or a directory with all in it.
pub fn remove(path: &Path) -> Result<()> {
    begin(Step::Other)?;
    if path.symlink_metadata()?.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }
}
