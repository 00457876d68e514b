//! Each document as it was last seen.

use anyhow::bail;
use quire_sdk::Printout;
use quire_sdk::imagepoint::{DisplayList, Rect, Size};

use crate::apps::{App, DocumentType};
use crate::cache::PICTURES;
use crate::catalog::Entry;

pub struct Picture {
    pub list: DisplayList,
    pub size: (u32, u32),
}

/// The file is the width and the height, and then the list.
pub fn store(id: &str, list: &[u8], (width, height): (u32, u32)) {
    PICTURES.write(id, &[&width.to_le_bytes()[..], &height.to_le_bytes(), list].concat());
}

impl Picture {
    pub fn of(id: &str) -> Option<Self> {
        let bytes = PICTURES.read(id)?;
        let (width, rest) = bytes.split_first_chunk()?;
        let (height, list) = rest.split_first_chunk()?;
        Some(Self {
            list: DisplayList::decode(list).ok()?,
            size: (u32::from_le_bytes(*width), u32::from_le_bytes(*height)),
        })
    }
}

/// A document as its app prints it, or else as it was last seen.
pub fn printout(apps: &[App], entry: &Entry, page: Option<Size>) -> anyhow::Result<Printout> {
    let app = DocumentType::with_id(apps, &entry.attributes.app);
    let own = app.as_ref().map_or(Ok(Printout::default()), |app| app.print(&entry.data(), page))?;
    match Picture::of(&entry.id) {
        _ if !own.pages.is_empty() => Ok(own),
        Some(Picture { list, size }) => {
            Ok(Printout::new(list, Rect::new(0.0, 0.0, size.0.into(), size.1.into())))
        }
        None => app.and_then(|_| {
            bail!(
                "“{}” prints as it was last seen: turn to it and away first",
                entry.attributes.name
            )
        }),
    }
}
