//! Choosing a file.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{List, Note};
use crate::{Axis, Error, Outcome, Result, Session};

const PARENT: &str = "Up one folder";

type Picked<A> = Rc<dyn Fn(&mut A, PathBuf) -> Result<()>>;

/// Shows a note in which the user goes from folder to folder, starting at their home, and picks a
/// file with one of these extensions, which are in lower case.
pub fn pick_file<A: 'static, R: Outcome>(
    session: &Session<A>,
    title: &str,
    extensions: &[&str],
    then: impl Fn(&mut A, PathBuf) -> R + 'static,
) -> Result<()> {
    let (home, extensions) = (
        std::env::home_dir().unwrap_or("/".into()),
        extensions.iter().map(|one| one.to_string()).collect(),
    );
    show(
        session,
        title.into(),
        &home,
        extensions,
        Rc::new(move |app, file| then(app, file).into_result()),
    )
}

fn show<A: 'static>(
    session: &Session<A>,
    title: Rc<str>,
    folder: &Path,
    extensions: Rc<[String]>,
    then: Picked<A>,
) -> Result<()> {
    let entries: Rc<[_]> = entries(folder, &extensions)?.into();
    let (count, shown) = (entries.len(), entries.clone());
    let list = List::of_text(session, "Files", move |_| count, move |_, row| shown[row].0.clone());
    list.window().limit(Axis::X, 400, 400).limit(Axis::Y, 360, 360);
    let note = Note::new(session, &title, &folder.to_string_lossy()).with(&list.window());
    let open = Rc::new(Cell::new(None::<Note<A>>));
    let (picked, cancelled, session) = (open.clone(), open.clone(), session.clone());
    list.on_pick(move |app, row| {
        let (path, earlier) = (&entries[row].1, || _ = picked.take().inspect(Note::dismiss));
        if path.is_dir() {
            return show(&session, title.clone(), path, extensions.clone(), then.clone())
                .map(|()| earlier());
        }
        earlier();
        then(app, path.clone())
    });
    open.set(Some(note.cancel("Cancel").on_dismissed(move |_| drop(cancelled.take())).show()));
    Ok(())
}

/// The folders and then the files, each with its name.
fn entries(folder: &Path, extensions: &[String]) -> Result<Vec<(String, PathBuf)>> {
    let mut entries = Vec::new();
    for entry in folder.read_dir().map_err(Error::file("read", folder))?.flatten() {
        let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match path.is_dir() {
            _ if name.starts_with('.') => {}
            true => entries.push((name + "/", path)),
            false if extensions.contains(&extension) => entries.push((name, path)),
            false => {}
        }
    }
    entries.sort_by_cached_key(|(name, _)| (!name.ends_with('/'), name.to_lowercase()));
    entries.splice(..0, folder.parent().map(|parent| (PARENT.to_owned(), parent.to_owned())));
    Ok(entries)
}
