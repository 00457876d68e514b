//! The tree of directories that is the notebook. `docs/storage.md` describes it.

mod attributes;
mod device;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
pub use attributes::Attributes;
pub use device::device_name;
use quire_sdk::Error;
use quire_sdk::storage::{Lock, sync_directory};
use uuid::Uuid;

/// The type of the documents that hold pages.
pub const SECTION: &str = "section";
/// The contents page is page 1.
const FIRST_PAGE: usize = 2;
/// Each level adds 37 bytes to a path, and the system allows 4,096.
const DEEPEST: usize = 32;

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
    pub fn is_section(&self) -> bool {
        self.attributes.app == SECTION
    }

    /// When the document's data last changed.
    pub fn modified(&self) -> Option<jiff::Timestamp> {
        let files = fs::read_dir(&self.directory).ok()?.flatten();
        let journals = files
            .filter(|file| file.path().extension().is_some_and(|extension| extension == "journal"));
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
    /// Opens a notebook for the one shell that may change it, making it if need be.
    pub fn open(root: &Path) -> anyhow::Result<(Self, Lock)> {
        fs::create_dir_all(root).map_err(Error::file("create the notebook", root))?;
        let root = root.canonicalize().map_err(Error::file("open the notebook", root))?;
        let is_notebook = attributes::is_notebook(&root)?;
        rustix::fs::access(&root, rustix::fs::Access::WRITE_OK)
            .map_err(Error::file("write in the notebook", &root))?;
        let lock = Lock::take(&root).map_err(|error| match error {
            Error::InUse { pid, .. } => anyhow::anyhow!(
                "the notebook {} is already in use, by process {pid}",
                root.display()
            ),
            error => error.into(),
        })?;
        if !is_notebook {
            attributes::mark_as_notebook(&root)?;
        }
        Ok((Self::read(&root)?, lock))
    }

    /// Reads a notebook, whether or not a desktop has it open. An empty directory is an empty one.
    pub fn read(root: &Path) -> anyhow::Result<Self> {
        attributes::is_notebook(root)?;
        let mut catalog = Self { root: root.to_owned(), entries: Vec::new(), problems: Vec::new() };
        catalog
            .scan(root, None, 0)
            .with_context(|| format!("cannot read the notebook {}", root.display()))?;
        catalog.number_pages();
        Ok(catalog)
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

    /// The top-level document that holds `id`, or is it.
    pub fn outermost(&self, id: &str) -> Option<&Entry> {
        let index = self.entries.iter().position(|entry| entry.id == id)?;
        self.entries[..=index].iter().rfind(|entry| entry.depth == 0)
    }

    /// `name`, or the first of "name 2", "name 3" and so on that no document has.
    pub fn unused_name(&self, name: &str) -> String {
        let taken: std::collections::HashSet<_> =
            self.entries.iter().map(|entry| &entry.attributes.name).collect();
        let mut candidates =
            [name.to_owned()].into_iter().chain((2..).map(|number| format!("{name} {number}")));
        candidates.find(|candidate| !taken.contains(candidate)).unwrap_or_default()
    }

    /// Makes a document at the end of a section or of the notebook, and returns its id.
    pub fn create(
        &mut self,
        app: &str,
        name: &str,
        parent: Option<&str>,
    ) -> anyhow::Result<String> {
        let (folder, depth) = match parent.map(|id| self.find(id)).transpose()? {
            None => (self.root.clone(), 0),
            Some(section) if !section.is_section() => {
                bail!("cannot file a document in {}: it is not a section", section.id)
            }
            Some(section) if section.depth + 1 >= DEEPEST => {
                bail!("sections can be nested at most {DEEPEST} deep")
            }
            Some(section) => (section.directory.clone(), section.depth + 1),
        };
        let last_sibling = self.inside(parent).iter().rfind(|entry| entry.depth == depth);
        let attributes = Attributes::new(app, name, last_sibling.map(|entry| &entry.attributes));

        // Under a name that no reader takes for a document, until it is whole.
        let id = Uuid::new_v4().to_string();
        let (unfinished, directory) = (folder.join(format!(".{id}.tmp")), folder.join(&id));
        fs::create_dir(&unfinished).map_err(Error::file("create a document in", &folder))?;
        let finish = || {
            attributes.write(&unfinished)?;
            fs::rename(&unfinished, &directory).map_err(Error::file("create", &directory))
        };
        finish().inspect_err(|_| _ = fs::remove_dir_all(&unfinished))?;
        sync_directory(&folder)?;

        let entry = Entry {
            id: id.clone(),
            directory,
            attributes,
            parent: parent.map(str::to_owned),
            depth,
            page: None,
        };
        self.entries.insert(self.range_inside(parent).end, entry);
        self.number_pages();
        Ok(id)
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
            let id =
                file.file_name().into_string().ok().filter(|name| Uuid::try_parse(name).is_ok());
            let Some(id) = id.filter(|_| file.file_type().is_ok_and(|kind| kind.is_dir())) else {
                continue;
            };
            let (directory, parent) = (file.path(), parent.map(str::to_owned));
            let attributes = Attributes::read(&directory).unwrap_or_else(|error| {
                self.problems.push(error.to_string());
                Attributes::unreadable()
            });
            found.push(Entry { id, directory, attributes, parent, depth, page: None });
        }
        found.sort_by(|a, b| (&a.attributes.order, &a.id).cmp(&(&b.attributes.order, &b.id)));
        for entry in found {
            let (id, directory) = (entry.id.clone(), entry.directory.clone());
            self.entries.push(entry);
            if let Err(error) = self.scan(&directory, Some(&id), depth + 1) {
                self.problems.push(Error::file("read", &directory)(error).to_string());
            }
        }
        Ok(())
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

#[cfg(test)]
mod tests;
