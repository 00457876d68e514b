//! Choosing a file to import.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use quire_sdk::toolkit::{List, Note};
use quire_sdk::{Axis, Error, Result};

use crate::Paper;
use crate::import::EXTENSIONS;

const PARENT: &str = "Up one folder";

/// The folders and then the files that can be imported, each with its name.
fn entries(folder: &Path) -> Result<Vec<(String, PathBuf)>> {
    let mut entries = Vec::new();
    for entry in folder.read_dir().map_err(Error::file("read", folder))?.flatten() {
        let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match path.is_dir() {
            _ if name.starts_with('.') => {}
            true => entries.push((name + "/", path)),
            false if EXTENSIONS.contains(&extension.as_str()) => entries.push((name, path)),
            false => {}
        }
    }
    entries.sort_by_cached_key(|(name, _)| (!name.ends_with('/'), name.to_lowercase()));
    entries.splice(..0, folder.parent().map(|parent| (PARENT.to_owned(), parent.to_owned())));
    Ok(entries)
}

impl Paper {
    pub(super) fn pick_file(&mut self, folder: &Path) -> Result<()> {
        let entries: Rc<[_]> = entries(folder)?.into();
        let (count, shown) = (entries.len(), entries.clone());
        let list = List::of_text(
            &self.session,
            "Files",
            move |_| count,
            move |_, row| shown[row].0.clone(),
        );
        list.window().limit(Axis::X, 400, 400).limit(Axis::Y, 360, 360);
        let note =
            Note::new(&self.session, "Import", &folder.to_string_lossy()).with(&list.window());
        let open = Rc::new(std::cell::Cell::new(None::<Note<Paper>>));
        let (picked, cancelled) = (open.clone(), open.clone());
        list.on_pick(move |paper, row| {
            picked.take().inspect(Note::dismiss);
            let path = &entries[row].1;
            if path.is_dir() { paper.pick_file(path) } else { paper.import(path.clone(), None) }
        });
        open.set(Some(note.cancel("Cancel").on_dismissed(move |_| drop(cancelled.take())).show()));
        Ok(())
    }
}
