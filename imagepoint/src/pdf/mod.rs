//! The PDF device: vectors, images, and text that can be searched and copied.

mod fonts;
mod outline;
mod page;
mod resources;
mod text;

use pdf_writer::{Finish, Name, Ref, TextStr};

use crate::text::Fonts;
use crate::{DisplayList, Rect};
use resources::Resources;

/// Points to a logical pixel.
const POINTS: f32 = 0.75;

/// Why a PDF file could not be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PdfError {
    /// A page has no area, or is over 200 inches along a side.
    #[error("a page must be from 1 to 19,200 logical pixels along each side")]
    PageSize,
    /// The document is empty.
    #[error("a PDF file needs at least one page")]
    NoPages,
    /// A font file is damaged.
    #[error("the font {0} cannot be embedded")]
    Font(String),
}

/// A PDF file in the making. Fonts and images are stored once, however many pages use them.
///
/// ```
/// use quire_imagepoint::{DrawingContext, Rect, pdf, text::Fonts};
///
/// let (fonts, mut dc) = (Fonts::system()?, DrawingContext::new());
/// dc.text((96.0, 1000.0), "Dear reader,");
/// let mut document = pdf::Document::new(&fonts);
/// document.add_page(&dc.finish(), Rect::new(0.0, 0.0, 794.0, 1123.0))?;
/// assert!(document.finish()?.starts_with(b"%PDF"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Document<'a> {
    fonts: &'a Fonts,
    resources: Resources,
    page_tree: Ref,
    pages: Vec<Ref>,
    title: Option<String>,
    bookmarks: Vec<outline::Bookmark>,
}

impl<'a> Document<'a> {
    /// A document with no pages.
    pub fn new(fonts: &'a Fonts) -> Self {
        let mut resources = Resources::new();
        Self {
            fonts,
            page_tree: resources.new_id(),
            resources,
            pages: Vec::new(),
            title: None,
            bookmarks: Vec::new(),
        }
    }

    /// Sets the title that viewers show.
    pub fn set_title(&mut self, title: &str) -> &mut Self {
        self.title = Some(title.to_owned());
        self
    }

    /// Adds a line to the outline, for the next page. It lies under the last one that is less deep.
    pub fn add_bookmark(&mut self, title: &str, depth: usize) -> &mut Self {
        let id = self.resources.new_id();
        self.bookmarks.push(outline::Bookmark {
            id,
            title: title.to_owned(),
            depth,
            page: self.pages.len(),
        });
        self
    }

    /// Adds a page that shows the part of `list` inside `view`, at 96 logical pixels to the inch.
    pub fn add_page(&mut self, list: &DisplayList, view: Rect) -> Result<&mut Self, PdfError> {
        let sides = [view.width(), view.height()];
        if !sides.iter().all(|side| (1.0..=19_200.0).contains(side)) {
            return Err(PdfError::PageSize);
        }
        let content = page::content(list, view, self.fonts, &mut self.resources);
        let (contents, id) = (self.resources.content(content), self.resources.new_id());
        let [width, height] = sides.map(|side| side as f32 * POINTS);
        let mut page = self.resources.file.page(id);
        page.parent(self.page_tree).contents(contents);
        page.media_box(pdf_writer::Rect::new(0.0, 0.0, width, height));
        page.pair(Name(b"Resources"), self.resources.dictionary);
        page.group().transparency().color_space().device_rgb();
        page.finish();
        self.pages.push(id);
        Ok(self)
    }

    /// The file's bytes. The same pages always give the same bytes.
    pub fn finish(mut self) -> Result<Vec<u8>, PdfError> {
        if self.pages.is_empty() {
            return Err(PdfError::NoPages);
        }
        let (catalog, info) = (self.resources.new_id(), self.resources.new_id());
        self.bookmarks.retain(|bookmark| bookmark.page < self.pages.len());
        let outline = (!self.bookmarks.is_empty()).then(|| self.resources.new_id());
        let mut file = self.resources.finish()?;
        outline.inspect(|root| outline::write(&mut file, *root, &self.bookmarks, &self.pages));
        let mut catalog = file.catalog(catalog);
        catalog.pages(self.page_tree);
        outline.map(|root| catalog.outlines(root));
        catalog.finish();
        file.pages(self.page_tree).count(self.pages.len() as i32).kids(self.pages);
        if let Some(title) = &self.title {
            file.document_info(info).title(TextStr(title));
        }
        Ok(file.finish())
    }
}
