//! `quire app install`, `list` and `remove`.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use anyhow::{Context, bail, ensure};
use quire_sdk::storage::{sync_directory, write_atomically};
use rustix::fs::{CWD, RenameFlags, renameat_with};

use super::manifest::{self, Manifest};
use super::{App, DocumentType, FOLDERS, Source, own_shelf, read_icon};
use crate::commands::print;
use crate::files::{copy_file, copy_tree};

const EXECUTABLE: &str = "run";
const ICON: &str = "icon.svg";

/// Copies an app to the user's folder, in place of any earlier version, and prints its id.
pub fn install(path: &Path, executable: Option<&Path>) -> anyhow::Result<()> {
    let file = if path.is_dir() { path.join(manifest::FILE) } else { path.to_owned() };
    let (mut manifest, source) = (Manifest::read(&file)?, file.with_file_name(""));
    manifest.executable = executable.map_or(Ok(manifest.executable), std::path::absolute)?;
    let executable = source.join(&manifest.executable);
    let metadata = fs::metadata(&executable).with_context(|| {
        format!("cannot read the executable {} (is it built?)", executable.display())
    })?;
    ensure!(
        metadata.is_file() && metadata.permissions().mode() & 0o111 != 0,
        "{} is not an executable file",
        executable.display()
    );
    manifest.icon.as_ref().map(|icon| read_icon(&source.join(icon))).transpose()?;

    // Whole or not at all, and running documents keep the old executable.
    let shelf = own_shelf().context("neither XDG_DATA_HOME nor HOME is set")?;
    let (folder, fresh) =
        (shelf.join(&manifest.id), shelf.join(format!(".{}-{}", manifest.id, std::process::id())));
    let outcome = assemble(&manifest, &source, &fresh).and_then(|()| {
        let flags = if folder.exists() { RenameFlags::EXCHANGE } else { RenameFlags::empty() };
        renameat_with(CWD, &fresh, CWD, &folder, flags)?;
        Ok(sync_directory(&shelf)?)
    });
    fs::remove_dir_all(&fresh).ok();
    outcome.with_context(|| format!("cannot install into {}", folder.display()))?;
    print(&format!("{}\n", manifest.id))
}

fn assemble(manifest: &Manifest, source: &Path, folder: &Path) -> anyhow::Result<()> {
    fs::create_dir_all(folder)?;
    copy_file(&source.join(&manifest.executable), &folder.join(EXECUTABLE))?;
    manifest.icon.iter().try_for_each(|icon| copy_file(&source.join(icon), &folder.join(ICON)))?;
    for name in FOLDERS.into_iter().filter(|name| source.join(name).is_dir()) {
        copy_tree(&source.join(name), &folder.join(name), &|_| true)?;
    }
    let icon = manifest.icon.as_ref().map(|_| ICON.into());
    let installed = toml_edit::ser::to_string(&Manifest {
        executable: EXECUTABLE.into(),
        icon,
        ..manifest.clone()
    })?;
    Ok(write_atomically(&folder.join(manifest::FILE), installed.as_bytes())?)
}

pub fn list(built_in: &[App]) -> anyhow::Result<()> {
    let (apps, problems) = DocumentType::all(built_in);
    problems.iter().for_each(|problem| eprintln!("quire: {problem:#}"));
    print(
        &apps
            .iter()
            .map(|app| format!("{}\t{}\n", app.manifest.id, app.manifest.name))
            .collect::<String>(),
    )
}

/// Its documents, and the user's stationery for it, stay in the notebook.
pub fn remove(built_in: &[App], name: &str) -> anyhow::Result<()> {
    let Source::Installed(folder) = DocumentType::called(built_in, name)?.source else {
        bail!("{name} is built in, and cannot be removed")
    };
    ensure!(
        folder.parent() == own_shelf().as_deref(),
        "{name} is installed for all users, in {}",
        folder.display()
    );
    let hidden = folder.with_file_name(format!(".removed-{}", std::process::id()));
    fs::rename(&folder, &hidden)
        .and_then(|()| fs::remove_dir_all(&hidden))
        .with_context(|| format!("cannot remove {}", folder.display()))
}
