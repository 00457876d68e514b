//! Copies that survive a power cut.

use std::fs;
use std::path::{Path, PathBuf};

use quire_sdk::storage::{disk, sync_directory};
use quire_sdk::{Error, Result};

/// Far deeper than documents go, so it is reached only by a link that leads round in a circle.
const DEEPEST: usize = 100;

pub fn copy_file(from: &Path, to: &Path) -> Result<()> {
    disk::copy(from, to).map_err(Error::file("copy", from))
}

/// Copies the files and folders that `is_wanted`, at any depth, into a folder that it makes if need be.
pub fn copy_tree(from: &Path, to: &Path, is_wanted: &dyn Fn(&Path) -> bool) -> Result<()> {
    if to.components().count() > DEEPEST {
        return Err(Error::App(format!("cannot copy {}: it is nested too deeply", from.display())));
    }
    disk::make_directory(to).map_err(Error::file("create", to))?;
    for file in fs::read_dir(from).map_err(Error::file("read", from))? {
        let file = file.map_err(Error::file("read", from))?;
        match (file.path(), to.join(file.file_name())) {
            (path, _) if !is_wanted(&path) => {}
            (path, copy) if path.is_dir() => copy_tree(&path, &copy, is_wanted)?,
            (path, copy) if path.is_file() => copy_file(&path, &copy)?,
            _ => {}
        }
    }
    sync_directory(to)
}

/// A file that is not there yet, named as nearly `name` as a file can be.
pub fn unused(folder: &Path, name: &str, extension: &str) -> PathBuf {
    // File systems allow 255 bytes.
    const LONGEST_STEM: usize = 200;
    let stem = name.replace(|character: char| character == '/' || character.is_control(), "-");
    let stem = stem[..stem.floor_char_boundary(LONGEST_STEM)].trim_start_matches('.');
    let stem = if stem.is_empty() { "Untitled" } else { stem };
    let names = [format!("{stem}.{extension}")]
        .into_iter()
        .chain((2..).map(|number| format!("{stem} {number}.{extension}")));
    names
        .map(|name| folder.join(name))
        .find(|file| file.symlink_metadata().is_err())
        .unwrap_or_default()
}
