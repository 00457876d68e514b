//! Finding words in PDF pages and text boxes.

use quire_sdk::Result;
use quire_sdk::imagepoint::{Matrix, Rect};
use quire_sdk::toolkit::{Field, Note};

use crate::Paper;
use crate::art::words::Words;
use crate::art::{guarded, pdf};
use crate::model::{Content, UNIT_SQUARE};

#[derive(Default)]
pub struct Search {
    pub wanted: String,
    /// In the column.
    pub found: Option<Rect>,
    /// The index of the sheet that it is on, and which of that sheet's finds it is.
    position: (usize, usize),
}

impl Paper {
    pub(super) fn ask_what_to_find(&mut self) {
        let field = Field::new(&self.session, "Words").text(&self.search.wanted).select_all();
        let note =
            Note::new(&self.session, "Find in typed text and PDF pages", "").with(&field.window());
        let find = move |paper: &mut Paper| {
            paper.search =
                Search { wanted: field.current_text().trim().to_owned(), ..Search::default() };
            if paper.search.wanted.is_empty() { Ok(()) } else { paper.find_next() }
        };
        note.cancel("Cancel").accept("Find", find).show();
    }

    /// Goes on from the last find or else from the current sheet, and round to the start.
    pub(super) fn find_next(&mut self) -> Result<()> {
        let (first, mut passed) = match self.search.found.take() {
            Some(_) => (self.search.position.0, self.search.position.1 + 1),
            None => (self.current_index(), 0),
        };
        let count = self.pad.layout.places.len();
        for index in (first..=first + count).map(|index| index % count) {
            if let Some(&rect) = self.finds_on(index)?.get(passed) {
                (self.search.found, self.search.position) = (Some(rect), (index, passed));
                self.canvas.reveal(&mut self.pad, rect)?;
                break;
            }
            passed = 0;
        }
        if self.search.found.is_none() {
            Note::new(&self.session, &format!("“{}” was not found", self.search.wanted), "").show();
        }
        self.show_state();
        Ok(())
    }

    fn finds_on(&mut self, index: usize) -> Result<Vec<Rect>> {
        let (place, wanted) = (&self.pad.layout.places[index], self.search.wanted.to_lowercase());
        let mut finds = Vec::new();
        if let Some(backdrop) = place.face.backdrop.as_ref().filter(|page| page.is_pdf()) {
            let file = self.canvas.gallery().pdf(&backdrop.file)?;
            let words =
                guarded(|| pdf::page(&file, backdrop.page).map(Words::of)).unwrap_or_default();
            let to_column = Matrix::fitting(UNIT_SQUARE, place.rect());
            finds.extend(words.find(&wanted).into_iter().map(|rect| to_column.apply_to_rect(rect)));
        }
        for (_, mark) in self.pad.peek(place.id)?.shown() {
            let has_it = matches!(&mark.item.content, Content::Text(text) if text.text.to_lowercase().contains(&wanted));
            if has_it && self.pad.outline.shows(mark.item.layer) {
                finds.push(place.to_column().apply_to_rect(mark.bounds));
            }
        }
        Ok(finds)
    }
}
