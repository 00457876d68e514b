//! The file that holds the user's words and corrections.

use std::io::{ErrorKind, Write};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::Habits;

const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Stored {
    format: u32,
    #[serde(flatten)]
    habits: Habits,
}

fn path() -> Result<PathBuf, String> {
    xdg::BaseDirectories::with_prefix("quire")
        .get_data_file("handwriting.json")
        .ok_or("HOME is not set".to_owned())
}

/// The error is one line.
pub fn read() -> Result<Habits, String> {
    let path = path()?;
    let failure =
        |cause: &dyn std::fmt::Display| format!("cannot read {}: {cause}", path.display());
    let bytes = match std::fs::read(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Habits::default()),
        outcome => outcome.map_err(|error| failure(&error))?,
    };
    match serde_json::from_slice(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&bytes)) {
        Ok(Stored { format: ..=FORMAT, habits }) => Ok(habits),
        Ok(_) => Err(failure(&"it was written by a newer version of Quire")),
        Err(error) => Err(failure(&error)),
    }
}

/// The file is read anew, since another desktop may share it; and one that cannot be read is left alone.
pub fn change<T>(change: impl FnOnce(&mut Habits) -> T) -> Result<(Habits, T), String> {
    let (path, mut stored) = (path()?, Stored { format: FORMAT, habits: read()? });
    let outcome = change(&mut stored.habits);
    let unfinished = path.with_file_name(format!(".handwriting-{}", std::process::id()));
    let write = || {
        std::fs::create_dir_all(path.with_file_name(""))?;
        let mut file = std::fs::File::create(&unfinished)?;
        file.write_all(&serde_json::to_vec_pretty(&stored)?)?;
        file.sync_all()?;
        std::fs::rename(&unfinished, &path)
    };
    write().map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    Ok((stored.habits, outcome))
}
