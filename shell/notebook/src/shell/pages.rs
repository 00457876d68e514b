//! All that can be turned to, in order: the contents, the documents, then running programs.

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
}

pub struct Pages {
    pub catalog: Catalog,
    pub programs: Vec<Program>,
}

impl Pages {
    pub fn entry(&self, page: &Page) -> Option<&Entry> {
        self.catalog.find(page.id()?).ok()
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
        self.all().position(|other| other == *page).map(|index| index + 1)
    }

    /// The page so many after this one, or before it.
    pub fn beside(&self, page: &Page, step: isize) -> Option<Page> {
        self.all().nth((self.number(page)? - 1).checked_add_signed(step)?)
    }

    fn all(&self) -> impl Iterator<Item = Page> {
        let documents = self.catalog.entries().iter().filter(|entry| entry.page.is_some());
        let documents = documents.map(|entry| Page::Document(entry.id.clone()));
        [Page::Contents]
            .into_iter()
            .chain(documents)
            .chain(self.programs.iter().map(|p| Page::Program(p.handle)))
    }
}
