//! The tree of directories that is the notebook. `docs/storage.md` describes it.

mod attributes;
pub mod check;
mod conflicts;
mod device;
mod filing;
mod moving;
mod order;
mod recovery;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
pub use attributes::{Attributes, Link};
pub use device::device_name;
use quire_sdk::Error;
use quire_sdk::storage::{Lock, journals_in};
use uuid::Uuid;

/// The type of the documents that hold pages.
pub const SECTION: &str = "section";
/// That of a reference button.
pub const LINK: &str = "link";
/// That of a page that starts an ordinary program.
pub const PROGRAM: &str = "program";
/// The folder in a document's directory that is its app's. Nothing else there is.
pub const DATA: &str = "data";
/// The contents page is page 1.
const FIRST_PAGE: usize = 2;

#[derive(Clone)]
pub struct Entry {
    pub id: String,
    pub directory: PathBuf,
    pub attributes: Attributes,
    pub parent: Option<String>,
    pub depth: usize,
    /// `None` for a document inside another that is not a section.
    pub page: Option<usize>,
}

impl Entry {
    pub fn data(&self) -> PathBuf {
        self.directory.join(DATA)
    }

    pub fn is_section(&self) -> bool {
        self.attributes.app == SECTION
    }

    pub fn is_process(&self) -> bool {
        self.attributes.has_data()
    }

    /// A section at the top has one unless the user says otherwise.
    pub fn has_tab(&self) -> bool {
        self.attributes.tab.unwrap_or(self.is_section() && self.depth == 0)
    }

    /// When the document's data last changed.
    pub fn modified(&self) -> Option<jiff::Timestamp> {
        let journals = journals_in(&self.data()).unwrap_or_default().into_iter();
        let latest = journals.filter_map(|file| file.metadata().ok()?.modified().ok()).max();
        latest.and_then(|time| time.try_into().ok()).or(self.attributes.created.parse().ok())
    }
}

pub struct Catalog {
    root: PathBuf,
    /// Each document before those inside it, in the order of the pages.
    entries: Vec<Entry>,
    /// One line for each document that could not be read.
    pub problems: Vec<String>,
}

impl Catalog {
    /// Opens a notebook for the one shell that may change it, making it if need be. One that cannot
    /// be written opens too, and has the reason in place of its lock.
    pub fn open(root: &Path) -> anyhow::Result<(Self, Result<Lock, Error>)> {
        fs::create_dir_all(root).map_err(Error::file("create the notebook", root))?;
        let root = root.canonicalize().map_err(Error::file("open the notebook", root))?;
        let renewal = attributes::renew_damaged_mark(&root)?;
        let is_notebook = attributes::is_notebook(&root)?;
        let lock = rustix::fs::access(&root, rustix::fs::Access::WRITE_OK)
            .map_err(Error::file("write in the notebook", &root))
            .and_then(|()| Lock::take(&root));
        let lock = match lock {
            Err(Error::InUse { pid, .. }) => {
                bail!("the notebook {} is already in use, by process {pid}", root.display())
            }
            Err(error) if is_notebook => return Ok((Self::read(&root)?, Err(error))),
            lock => lock?,
        };
        if !is_notebook {
            attributes::mark_as_notebook(&root)?;
        }
        let failures = recovery::recover(&root);
        let mut catalog = Self::read(&root)?;
        catalog.problems.extend(failures.iter().map(Error::to_string).chain(renewal));
        Ok((catalog, Ok(lock)))
    }

    /// Reads a notebook to add to, whether or not a desktop has it open, making it if need be.
    pub fn read_or_make(root: &Path) -> anyhow::Result<Self> {
        fs::create_dir_all(root).map_err(Error::file("create the notebook", root))?;
        let root = root.canonicalize().map_err(Error::file("open the notebook", root))?;
        if !attributes::is_notebook(&root)? {
            attributes::mark_as_notebook(&root)?;
        }
        Self::read(&root)
    }

    /// Reads a notebook, whether or not a desktop has it open. An empty directory is an empty one.
    pub fn read(root: &Path) -> anyhow::Result<Self> {
        attributes::is_notebook(root)?;
        let mut catalog = Self { root: root.to_owned(), entries: Vec::new(), problems: Vec::new() };
        catalog
            .scan(root, None, 0)
            .with_context(|| format!("cannot read the notebook {}", root.display()))?;
        catalog.leave_out_strays();
        catalog.number_pages();
        Ok(catalog)
    }

    /// A tree of documents beside the pages, such as the Trash. Its folder is made when it is needed.
    pub fn beside(&self, name: &str) -> Self {
        let root = self.root.join(name);
        Self::read(&root).unwrap_or(Self { root, entries: Vec::new(), problems: Vec::new() })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn find(&self, id: &str) -> anyhow::Result<&Entry> {
        let entry = self.entries.iter().find(|entry| entry.id == id);
        entry.with_context(|| {
            format!("there is no document {id:?} in the notebook {}", self.root.display())
        })
    }

    /// All that is inside a document, at any depth; or with `None` the whole notebook.
    pub fn inside(&self, id: Option<&str>) -> &[Entry] {
        &self.entries[self.range_inside(id)]
    }

    pub fn next_sibling<'a>(&'a self, entry: &'a Entry) -> Option<&'a Entry> {
        self.children(entry.parent.as_deref()).skip_while(|other| other.id != entry.id).nth(1)
    }

    pub fn children(&self, id: Option<&str>) -> impl DoubleEndedIterator<Item = &Entry> {
        let inside = self.inside(id);
        inside.iter().filter(|entry| entry.depth == inside[0].depth)
    }

    /// The guest that a host knows by this key.
    pub fn guest(&self, host: &str, key: &str) -> Option<&Entry> {
        self.children(Some(host)).find(|entry| entry.attributes.key.as_deref() == Some(key))
    }

    /// Whether Quire has never had it open.
    pub fn is_new(root: &Path) -> bool {
        !attributes::is_notebook(root).unwrap_or(true)
    }

    /// A document, and then those that hold it.
    pub fn lineage(&self, id: &str) -> impl Iterator<Item = &Entry> + use<'_> {
        std::iter::successors(self.find(id).ok(), |entry| self.find(entry.parent.as_ref()?).ok())
    }

    /// `name`, or the first of "name 2", "name 3" and so on that no child of `parent` has, but for
    /// the one that is to have it.
    pub fn unused_name(&self, name: &str, parent: Option<&str>, bearer: Option<&str>) -> String {
        let others = self.children(parent).filter(|entry| Some(entry.id.as_str()) != bearer);
        let taken: std::collections::HashSet<_> =
            others.map(|entry| &entry.attributes.name).collect();
        let mut candidates =
            [name.to_owned()].into_iter().chain((2..).map(|number| format!("{name} {number}")));
        candidates.find(|candidate| !taken.contains(candidate)).unwrap_or_default()
    }

    /// A section holds pages, so it cannot itself lie in a page.
    pub fn ensure_can_hold(&self, parent: Option<&str>, app: &str) -> anyhow::Result<()> {
        let host = parent.map(|id| self.find(id)).transpose()?;
        let is_in_section = host.is_none_or(Entry::is_section);
        let name = host.map_or("", |host| &host.attributes.name);
        ensure!(
            app != SECTION || is_in_section,
            "cannot file a section in “{name}”: it is not a section"
        );
        ensure!(app != LINK || !is_in_section, "a link is no page: put it in a document");
        ensure!(
            is_in_section || host.is_some_and(Entry::is_process),
            "“{name}” cannot hold documents"
        );
        Ok(())
    }

    pub fn ensure_can_move(&self, entry: &Entry, parent: Option<&str>) -> anyhow::Result<()> {
        let mut hosts = parent.into_iter().flat_map(|parent| self.lineage(parent));
        ensure!(
            hosts.all(|host| host.id != entry.id),
            "cannot move “{}” into itself",
            entry.attributes.name
        );
        self.ensure_can_hold(parent, &entry.attributes.app)
    }

    fn range_inside(&self, id: Option<&str>) -> std::ops::Range<usize> {
        let Some(id) = id else { return 0..self.entries.len() };
        let Some(index) = self.entries.iter().position(|entry| entry.id == id) else { return 0..0 };
        let deeper = self.entries[index + 1..]
            .iter()
            .take_while(|entry| entry.depth > self.entries[index].depth);
        index + 1..index + 1 + deeper.count()
    }

    fn scan(&mut self, folder: &Path, parent: Option<&str>, depth: usize) -> std::io::Result<()> {
        let mut found = Vec::new();
        for file in fs::read_dir(folder)? {
            let file = file?;
            let Some(id) = id_of(&file) else { continue };
            let (directory, parent) = (file.path(), parent.map(str::to_owned));
            let attributes = Attributes::read(&directory).unwrap_or_else(|error| {
                self.problems.push(error.to_string());
                Attributes::unreadable()
            });
            found.push(Entry { id, directory, attributes, parent, depth, page: None });
        }
        found.sort_by(|a, b| (&a.attributes.order, &a.id).cmp(&(&b.attributes.order, &b.id)));
        found.into_iter().for_each(|entry| self.push_with_all_inside(entry));
        Ok(())
    }

    fn push_with_all_inside(&mut self, entry: Entry) {
        let (id, directory, depth) = (entry.id.clone(), entry.directory.clone(), entry.depth);
        self.entries.push(entry);
        if let Err(error) = self.scan(&directory, Some(&id), depth + 1) {
            self.problems.push(Error::file("read", &directory)(error).to_string());
        }
    }

    /// Part of a document that has arrived at its old place waits there for the next start. A new
    /// document in it is listed where it will then be.
    fn leave_out_strays(&mut self) {
        let directories = Vec::from_iter(self.entries.iter().map(|entry| entry.directory.clone()));
        let mut left_out = Vec::new();
        for (twin, first) in recovery::twins(&directories) {
            if recovery::is_stray(twin, first) {
                let is_inside = |entry: &mut Entry| entry.directory.starts_with(twin);
                left_out.extend(self.entries.extract_if(.., is_inside));
                self.problems.retain(|problem| !problem.contains(&*twin.to_string_lossy()));
            }
        }
        for entry in left_out {
            let host = entry.parent.as_ref().and_then(|parent| self.find(parent).ok());
            let is_new = entry.attributes.is_readable() && self.find(&entry.id).is_err();
            if let Some(depth) = host.filter(|_| is_new).map(|host| host.depth + 1) {
                self.add(Entry { depth, ..entry });
            }
        }
    }

    fn number_pages(&mut self) {
        let (mut pages, mut host_depth) = (FIRST_PAGE.., None);
        for entry in &mut self.entries {
            let is_embedded = host_depth.is_some_and(|depth| entry.depth > depth);
            if !is_embedded {
                host_depth =
                    (!entry.is_section() && entry.attributes.is_readable()).then_some(entry.depth);
            }
            entry.page = if is_embedded { None } else { pages.next() };
        }
    }
}

/// The id of a directory that is a document.
fn id_of(file: &fs::DirEntry) -> Option<String> {
    let name = file.file_name().into_string().ok().filter(|name| Uuid::try_parse(name).is_ok());
    name.filter(|_| file.file_type().is_ok_and(|kind| kind.is_dir()))
}

#[cfg(test)]
mod faults;
#[cfg(test)]
mod tests;
