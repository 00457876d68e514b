//! `quire app`.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use anyhow::{Context, bail, ensure};
use quire_sdk::storage::write_atomically;

use super::manifest::{self, Manifest};
use super::{App, DocumentType, Source, own_shelf};
use crate::commands::print;

const EXECUTABLE: &str = "run";

/// Copies an app to the user's folder, in place of any earlier version, and prints its id.
pub fn install(path: &Path) -> anyhow::Result<()> {
    let file = if path.is_dir() { path.join(manifest::FILE) } else { path.to_owned() };
    let manifest = Manifest::read(&file)?;
    let executable = file.with_file_name("").join(&manifest.executable);
    let metadata = fs::metadata(&executable).with_context(|| {
        format!("cannot read the executable {} (is it built?)", executable.display())
    })?;
    ensure!(
        metadata.is_file() && metadata.permissions().mode() & 0o111 != 0,
        "{} is not an executable file",
        executable.display()
    );

    let folder = own_shelf().context("neither XDG_DATA_HOME nor HOME is set")?.join(&manifest.id);
    // A new file, so that running documents keep the old one.
    let copy = folder.join(format!(".{EXECUTABLE}-{}", std::process::id()));
    fs::create_dir_all(&folder)
        .and_then(|()| fs::copy(&executable, &copy))
        .and_then(|_| File::open(&copy)?.sync_all())
        .and_then(|()| fs::rename(&copy, folder.join(EXECUTABLE)))
        .inspect_err(|_| _ = fs::remove_file(&copy))
        .with_context(|| format!("cannot install into {}", folder.display()))?;
    let installed = Manifest { executable: EXECUTABLE.into(), ..manifest };
    write_atomically(
        &folder.join(manifest::FILE),
        toml_edit::ser::to_string(&installed)?.as_bytes(),
    )?;
    print(&format!("{}\n", installed.id))
}

pub fn list(built_in: &[App]) -> anyhow::Result<()> {
    let (apps, problems) = DocumentType::all(built_in);
    problems.iter().for_each(|problem| eprintln!("quire: {problem:#}"));
    print(&apps.iter().map(|app| format!("{}\t{}\n", app.id, app.name)).collect::<String>())
}

/// Its documents stay in the notebook.
pub fn remove(built_in: &[App], name: &str) -> anyhow::Result<()> {
    let Source::Installed { folder, .. } = DocumentType::called(built_in, name)?.source else {
        bail!("{name} is built in, and cannot be removed")
    };
    ensure!(
        folder.parent() == own_shelf().as_deref(),
        "{name} is installed for all users, in {}",
        folder.display()
    );
    fs::remove_dir_all(&folder).with_context(|| format!("cannot remove {}", folder.display()))
}
