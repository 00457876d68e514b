//! Naming and copying files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use quire_sdk::storage::{disk, sync_directory};
use quire_sdk::{Error, Result};

use crate::apps::output_of;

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

/// As nearly `name` as a file can be called.
pub fn file_name(name: &str, suffix: &str, extension: &str) -> String {
    // File systems allow 255 bytes.
    const LONGEST_STEM: usize = 200;
    let stem = name.replace(|character: char| character == '/' || character.is_control(), "-");
    let stem = stem[..stem.floor_char_boundary(LONGEST_STEM)].trim_start_matches('.');
    format!("{}{suffix}.{extension}", if stem.is_empty() { "Untitled" } else { stem })
}

/// A file that is not there yet.
pub fn unused(folder: &Path, name: &str, extension: &str) -> PathBuf {
    let suffixes = [String::new()].into_iter().chain((2..).map(|number| format!(" {number}")));
    suffixes
        .map(|suffix| folder.join(file_name(name, &suffix, extension)))
        .find(|file| file.symlink_metadata().is_err())
        .unwrap_or_default()
}

pub fn home() -> PathBuf {
    std::env::home_dir().unwrap_or("/".into())
}

/// A path as it is shown to the user.
pub fn from_home(path: &Path) -> String {
    match path.strip_prefix(home()) {
        Ok(rest) => format!("~/{}", rest.display()),
        Err(_) => path.display().to_string(),
    }
}

pub fn documents_folder() -> PathBuf {
    let (home, named) = (home(), output_of(Command::new("xdg-user-dir").arg("DOCUMENTS")));
    let named = PathBuf::from(String::from_utf8_lossy(&named.unwrap_or_default()).trim_end());
    let mut candidates = [named, home.join("Documents")].into_iter();
    candidates.find(|folder| folder.is_dir() && *folder != home).unwrap_or(home)
}
