//! Making, changing, moving and copying documents. Each is whole on the disk or not there at all.

use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};
use quire_sdk::Error;
use quire_sdk::storage::{disk, sync_directory};
use uuid::Uuid;

use super::{Attributes, Catalog, DATA, Entry, id_of, moving, order};
use crate::files::copy_tree;

/// Each level adds 37 bytes to a path, and the system allows 4,096.
const DEEPEST: usize = 32;

/// The end of a section, of a document or of the whole tree.
struct Slot {
    folder: PathBuf,
    depth: usize,
    order: String,
}

impl Catalog {
    /// Makes a document at the end of `parent`, blank or with the data in `source`. Returns its id.
    pub fn create(
        &mut self,
        attributes: Attributes,
        parent: Option<&str>,
        source: Option<&Path>,
    ) -> anyhow::Result<String> {
        let copy =
            |to: &Path| source.map_or(Ok(()), |source| copy_document(source, to, Uuid::new_v4()));
        self.create_with(attributes, parent, source.map_or(0, height), copy)
    }

    /// The same, with what `fill` writes, whose documents go `height` deep. If that fails, nothing is left.
    pub fn create_with(
        &mut self,
        attributes: Attributes,
        parent: Option<&str>,
        height: usize,
        fill: impl FnOnce(&Path) -> quire_sdk::Result<()>,
    ) -> anyhow::Result<String> {
        self.create_as(Uuid::new_v4().to_string(), attributes, parent, height, fill)
    }

    pub(super) fn create_as(
        &mut self,
        id: String,
        mut attributes: Attributes,
        parent: Option<&str>,
        height: usize,
        fill: impl FnOnce(&Path) -> quire_sdk::Result<()>,
    ) -> anyhow::Result<String> {
        let Slot { folder, depth, order } = self.slot(parent, height)?;
        attributes.order = order;

        // Under a name that no reader takes for a document, until it is whole.
        let (unfinished, directory) =
            (folder.join(format!(".{}.tmp", Uuid::new_v4())), folder.join(&id));
        disk::make_directory(&unfinished).map_err(Error::file("create a document in", &folder))?;
        let finish = || {
            if attributes.has_data() {
                let data = unfinished.join(DATA);
                disk::make_directory(&data).map_err(Error::file("create", &data))?;
            }
            fill(&unfinished)?;
            attributes.write(&unfinished)?;
            disk::rename(&unfinished, &directory).map_err(Error::file("create", &directory))
        };
        finish().inspect_err(|_| _ = disk::remove(&unfinished))?;
        self.add(Entry {
            id: id.clone(),
            directory,
            attributes,
            parent: parent.map(str::to_owned),
            depth,
            page: None,
        });
        sync_directory(&folder)?;
        Ok(id)
    }

    pub fn change(&mut self, id: &str, change: impl FnOnce(&mut Attributes)) -> anyhow::Result<()> {
        let directory = self.find(id)?.directory.clone();
        moving::settle(&directory)?;
        let mut attributes = Attributes::read(&directory)?;
        change(&mut attributes);
        attributes.write(&directory)?;
        self.entries
            .iter_mut()
            .filter(|entry| entry.id == id)
            .zip([attributes])
            .for_each(|(entry, new)| entry.attributes = new);
        Ok(())
    }

    /// Moves a document, from this tree or another, to the end of `parent`. If it was in another,
    /// that must then [forget](Self::forget) it.
    pub fn receive(
        &mut self,
        from: &Entry,
        parent: Option<&str>,
        change: impl FnOnce(&mut Attributes),
    ) -> anyhow::Result<()> {
        let Slot { folder, depth, order } = self.slot(parent, height(&from.directory))?;
        if folder.starts_with(&from.directory) {
            bail!("cannot move “{}” into itself", from.attributes.name);
        }
        moving::settle(&from.directory)?;
        let (directory, mut attributes) =
            (folder.join(&from.id), Attributes::read(&from.directory)?);
        attributes.order = order;
        change(&mut attributes);
        moving::carry_out(&from.directory, &directory, &attributes)?;
        self.forget(&from.id);
        self.add(Entry {
            id: from.id.clone(),
            directory,
            attributes,
            parent: parent.map(str::to_owned),
            depth,
            page: None,
        });
        Ok(())
    }

    /// Puts a document just before one of its siblings, or last.
    pub fn reorder(&mut self, id: &str, before: Option<&str>) -> anyhow::Result<()> {
        let parent = self.find(id)?.parent.clone();
        let others: Vec<_> =
            self.children(parent.as_deref()).filter(|entry| entry.id != id).collect();
        let at = others
            .iter()
            .position(|entry| Some(entry.id.as_str()) == before)
            .unwrap_or(others.len());
        let previous = at.checked_sub(1).map(|at| others[at].attributes.order.as_str());
        // Where there is no room between the two, it goes last, and so do all that are to follow it.
        let (mut order, followers) = match others
            .get(at)
            .and_then(|next| order::between(previous.unwrap_or_default(), &next.attributes.order))
        {
            Some(order) => (order, &[][..]),
            None => (
                order::after(others.last().map(|last| last.attributes.order.as_str())),
                &others[at..],
            ),
        };
        let moved: Vec<_> = [id.to_owned()]
            .into_iter()
            .chain(followers.iter().map(|entry| entry.id.clone()))
            .collect();
        for id in moved.iter().filter(|_| before != Some(id)) {
            self.change(id, |attributes| attributes.order = order.clone())?;
            let entry = self.find(id)?.clone();
            self.forget(id);
            self.add(entry);
            order = order::after(Some(&order));
        }
        Ok(())
    }

    /// Drops a document, and all in it, from the list alone.
    pub fn forget(&mut self, id: &str) {
        if self.find(id).is_ok() {
            let inside = self.range_inside(Some(id));
            self.entries.drain(inside.start - 1..inside.end);
            self.number_pages();
        }
    }

    /// Removes a document from the disk for good.
    pub fn destroy(&mut self, id: &str) -> anyhow::Result<()> {
        let directory = self.find(id)?.directory.clone();
        let hidden = directory.with_file_name(format!(".{id}.tmp"));
        disk::rename(&directory, &hidden).map_err(Error::file("remove", &directory))?;
        self.forget(id);
        // Or a power cut might bring back a part of it.
        sync_directory(&hidden.with_file_name(""))?;
        Ok(disk::remove(&hidden).map_err(Error::file("remove", &hidden))?)
    }

    /// `height` is how many levels lie inside what is to go there.
    fn slot(&self, parent: Option<&str>, height: usize) -> anyhow::Result<Slot> {
        let host = parent.map(|id| self.find(id)).transpose()?;
        let (folder, depth) =
            host.map_or((self.root.clone(), 0), |host| (host.directory.clone(), host.depth + 1));
        ensure!(depth + height < DEEPEST, "documents can be nested at most {DEEPEST} deep");
        let last = self.children(parent).next_back();
        Ok(Slot {
            folder,
            depth,
            order: order::after(last.map(|entry| entry.attributes.order.as_str())),
        })
    }

    pub(super) fn add(&mut self, entry: Entry) {
        let (siblings, rank) =
            (self.range_inside(entry.parent.as_deref()), (&entry.attributes.order, &entry.id));
        let follows = |other: &Entry| {
            other.depth == entry.depth && (&other.attributes.order, &other.id) > rank
        };
        let at = self.entries[siblings.clone()]
            .iter()
            .position(follows)
            .map_or(siblings.end, |at| siblings.start + at);
        let later = self.entries.split_off(at);
        self.push_with_all_inside(entry);
        self.entries.extend(later);
        self.number_pages();
    }
}

pub(super) fn documents_in(directory: &Path) -> impl Iterator<Item = PathBuf> {
    directory
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .filter(|file| id_of(file).is_some())
        .map(|file| file.path())
}

pub(super) fn height(directory: &Path) -> usize {
    documents_in(directory).map(|inner| 1 + height(&inner)).max().unwrap_or(0)
}

/// The documents in it get ids of their own, which follow from `seed`.
pub(super) fn copy_document(from: &Path, to: &Path, seed: Uuid) -> quire_sdk::Result<()> {
    let inner: Vec<_> = documents_in(from).collect();
    let is_data = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        !(inner.iter().any(|document| document == path)
            || name == "lock"
            || name.ends_with(".tmp")
            || moving::is_intent(&name))
    };
    copy_tree(from, to, &is_data)?;
    for document in &inner {
        let id = Uuid::new_v5(&seed, document.file_name().unwrap_or_default().as_encoded_bytes());
        copy_document(document, &to.join(id.to_string()), id)?;
    }
    sync_directory(to)
}
