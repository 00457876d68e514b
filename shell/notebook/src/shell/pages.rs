//! All that can be turned to, in order: the contents, the documents, then running programs.

use quire_sdk::window::WeakWindow;

use super::Shell;
use crate::catalog::{Catalog, Entry};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Page {
    Contents,
    Document(String),
    Program(u32),
}

impl Page {
    pub fn id(&self) -> Option<&str> {
        if let Self::Document(id) = self { Some(id) } else { None }
    }
}

pub struct Program {
    pub handle: u32,
    pub title: String,
    pub pid: i32,
    /// The id of the one that it was started by.
    pub desktop_entry: Option<String>,
    /// The document that keeps it, which is then its page.
    pub document: Option<String>,
    /// Where it was last put.
    pub host: Option<WeakWindow<Shell>>,
    pub is_asked_to_close: bool,
}

pub struct Pages {
    pub catalog: Catalog,
    pub accessories: Catalog,
    pub programs: Vec<Program>,
    pub moves: Vec<super::filing::Move>,
}

/// The trees of documents that are not pages and never run.
#[derive(Clone, Copy)]
pub enum Shelf {
    Stationery,
    Trash,
}

impl Shelf {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stationery => "stationery",
            Self::Trash => "trash",
        }
    }
}

impl Pages {
    pub fn new(catalog: Catalog) -> Self {
        Self {
            accessories: catalog.beside("accessories"),
            catalog,
            programs: Vec::new(),
            moves: Vec::new(),
        }
    }

    /// As it now is on the disk.
    pub fn shelf(&self, shelf: Shelf) -> Catalog {
        self.catalog.beside(shelf.name())
    }

    /// Any document that can run.
    pub fn document(&self, id: &str) -> anyhow::Result<&Entry> {
        self.accessories.find(id).or_else(|_| self.catalog.find(id))
    }

    pub fn is_accessory(&self, id: &str) -> bool {
        self.accessories.find(id).is_ok()
    }

    pub fn entry(&self, page: &Page) -> Option<&Entry> {
        self.document(page.id()?).ok()
    }

    /// The page that is this document, or that it is embedded in.
    pub fn page_holding(&self, id: &str) -> Option<Page> {
        self.catalog
            .lineage(id)
            .find(|entry| entry.page.is_some())
            .map(|entry| Page::Document(entry.id.clone()))
    }

    /// Those that are pages of their own.
    pub fn loose_programs(&self) -> impl Iterator<Item = &Program> {
        self.programs.iter().filter(|program| {
            program.document.as_ref().is_none_or(|id| self.catalog.find(id).is_err())
        })
    }

    /// The handle of the program's window that a page shows.
    pub fn program_on(&self, page: &Page) -> Option<u32> {
        let is_it = |program: &&Program| {
            *page == Page::Program(program.handle)
                || (page.id().is_some() && program.document.as_deref() == page.id())
        };
        self.programs.iter().find(is_it).map(|program| program.handle)
    }

    /// Whether the page lists other pages.
    pub fn is_listing(&self, page: &Page) -> bool {
        *page == Page::Contents || self.entry(page).is_some_and(Entry::is_section)
    }

    pub fn title(&self, page: &Page) -> &str {
        let title = match page {
            Page::Contents => Some("Notebook"),
            Page::Document(_) => self.entry(page).map(|entry| entry.attributes.name.as_str()),
            Page::Program(handle) => {
                self.programs.iter().find(|p| p.handle == *handle).map(|p| p.title.as_str())
            }
        };
        title.filter(|title| !title.trim().is_empty()).unwrap_or("Untitled")
    }

    pub fn number(&self, page: &Page) -> Option<usize> {
        match page {
            Page::Contents => Some(1),
            Page::Document(id) => self.catalog.find(id).ok()?.page,
            Page::Program(handle) => Some(
                self.last_document()
                    + 1
                    + self.loose_programs().position(|program| program.handle == *handle)?,
            ),
        }
    }

    /// The page so many after this one, or before it.
    pub fn beside(&self, page: &Page, step: isize) -> Option<Page> {
        let number = self.number(page)?.checked_add_signed(step)?;
        match number.checked_sub(self.last_document() + 1) {
            Some(index) => Some(Page::Program(self.loose_programs().nth(index)?.handle)),
            None if number == 1 => Some(Page::Contents),
            None => Some(Page::Document(
                self.catalog.entries().iter().find(|entry| entry.page == Some(number))?.id.clone(),
            )),
        }
    }

    /// The number of the last page that is not a program's.
    fn last_document(&self) -> usize {
        self.catalog.entries().iter().rev().find_map(|entry| entry.page).unwrap_or(1)
    }
}
