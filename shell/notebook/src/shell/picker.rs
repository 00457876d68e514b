//! Choosing one of the user's files, for the notebook or for a document.

use std::cell::Cell;
use std::fs::File;
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use quire_protocols::document::{CreateFile, OpenFile};
use quire_sdk::objects::{Call, Message};
use quire_sdk::toolkit::{Field, Icon, List, Note, label};
use quire_sdk::{Axis, Error, Result, Session, Window};

use super::Shell;
use crate::files::{documents_folder, file_name, from_home, home};

const PARENT: &str = "Up one folder";

type Picked = Rc<dyn Fn(&mut Shell, PathBuf) -> Result<()>>;

/// A document that waits for a file. It gets none if this is dropped.
struct Asker<M: Message<Reply = Option<String>>>(Cell<Option<Call<M>>>);

impl<M: Message<Reply = Option<String>>> Asker<M> {
    fn give(&self, shell: &Shell, path: &Path, file: &File) {
        if let Some(call) = self.0.take() {
            shell.desk.attach_file(file.as_fd());
            call.answer(&Some(path.to_string_lossy().into_owned()));
        }
    }
}

impl<M: Message<Reply = Option<String>>> Drop for Asker<M> {
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(|call| call.answer(&None));
    }
}

/// The asker and its name, if it is on screen.
fn admit<M: Message<Reply = Option<String>>>(
    shell: &Shell,
    id: &str,
    call: Call<M>,
) -> Option<(Rc<Asker<M>>, String)> {
    let Some(entry) = shell.pages.document(id).ok().filter(|_| shell.processes.is_open(id)) else {
        call.refuse("only a document that is on screen may ask for a file");
        return None;
    };
    Some((Rc::new(Asker(Cell::new(Some(call)))), entry.attributes.name.clone()))
}

pub fn open_for(shell: &mut Shell, id: &str, request: OpenFile, call: Call<OpenFile>) {
    let Some((asker, name)) = admit(shell, id, call) else { return };
    let give = move |shell: &mut Shell, path: PathBuf| {
        File::open(&path)
            .map(|file| asker.give(shell, &path, &file))
            .map_err(Error::file("read", &path))
    };
    let title = format!("{:.80}, for “{name:.80}”", request.title);
    shell.report(pick(shell.desk.session(), &title, request.extensions, give));
}

pub fn create_for(shell: &mut Shell, id: &str, request: CreateFile, call: Call<CreateFile>) {
    let Some((asker, name)) = admit(shell, id, call) else { return };
    let extension: String =
        request.extension.chars().filter(char::is_ascii_alphanumeric).take(16).collect();
    let offered = documents_folder().join(file_name(&name, "", &extension));
    let session = shell.desk.session();
    let field = Field::new(session, "File").max_length(usize::MAX).text(&from_home(&offered));
    let note = Note::new(session, &format!("Export “{name:.80}” to"), "").with(&field.window());
    let go_on = move |shell: &mut Shell| {
        let path = home().join(field.current_text().trim().trim_start_matches("~/"));
        let (asker, is_there, shown) = (asker.clone(), path.is_file(), from_home(&path));
        let give = move |shell: &mut Shell| {
            let file = File::options().write(true).create_new(!is_there).open(&path);
            file.map(|file| asker.give(shell, &path, &file)).map_err(Error::file("write", &path))
        };
        if !is_there {
            return give(shell);
        }
        let note = Note::new(shell.desk.session(), "Replace this file?", &shown);
        note.cancel("Cancel").accept("Replace", give).show();
        Ok(())
    };
    note.cancel("Cancel").accept("Export", go_on).show();
}

/// Shows a note in which the user goes from folder to folder, starting at their home, and picks a
/// file with one of these extensions, if any are given.
pub fn pick(
    session: &Session<Shell>,
    title: &str,
    extensions: Vec<String>,
    then: impl Fn(&mut Shell, PathBuf) -> Result<()> + 'static,
) -> Result<()> {
    show(session, title.into(), &home(), extensions.into(), Rc::new(then))
}

fn show(
    session: &Session<Shell>,
    title: Rc<str>,
    folder: &Path,
    extensions: Rc<[String]>,
    then: Picked,
) -> Result<()> {
    let entries: Rc<[_]> = entries(folder, &extensions)?.into();
    let (count, shown) = (entries.len(), entries.clone());
    let maker = session.clone();
    let list = List::new(session, "Files", move |_| count, move |_, at| row(&maker, &shown[at].0));
    list.window().limit(Axis::X, 400, 400).limit(Axis::Y, 360, 360);
    let note = Note::new(session, &title, &from_home(folder)).with(&list.window());
    let open = Rc::new(Cell::new(None::<Note<Shell>>));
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

fn row(session: &Session<Shell>, name: &str) -> Window<Shell> {
    let icon = match name {
        PARENT => Icon::UP,
        _ if name.ends_with('/') => Icon::SECTION,
        _ => Icon::PAPER,
    };
    let row = session.window("file").label(name).row(10).padding(12, 0);
    row.add(&icon.window(session, session.theme().ink)).add(&label(session, name).weight(1))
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
            false if !path.is_file() => {}
            false if extensions.is_empty() || extensions.contains(&extension) => {
                entries.push((name, path))
            }
            false => {}
        }
    }
    entries.sort_by_cached_key(|(name, _)| (!name.ends_with('/'), name.to_lowercase()));
    entries.splice(..0, folder.parent().map(|parent| (PARENT.to_owned(), parent.to_owned())));
    Ok(entries)
}
