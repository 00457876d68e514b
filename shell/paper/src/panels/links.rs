//! Following a PDF's outline and links.

use std::rc::Rc;

use quire_sdk::imagepoint::{Matrix, Point};
use quire_sdk::toolkit::{Frame, List, Note};
use quire_sdk::{Axis, Error, Result};

use crate::Paper;
use crate::art::guarded;
use crate::art::navigation::{self, Heading, Target};
use crate::model::{FileName, FilePage, UNIT_SQUARE};

impl Paper {
    /// Does nothing unless there is a link at this point of the column.
    pub(crate) fn follow_link(&mut self, at: Point) -> Result<()> {
        if let Some(address) = self.text_at(at)?.and_then(|(_, text)| text.link) {
            return self.session.open_address(&address);
        }
        let place = self.pad.layout.at(at.y);
        let on_page = Matrix::fitting(place.rect(), UNIT_SQUARE).apply(at);
        let Some(FilePage { file, page }) = place.face.backdrop.clone().filter(FilePage::is_pdf)
        else {
            return Ok(());
        };
        let pdf = self.canvas.gallery().pdf(&file)?;
        let target = guarded(|| Ok(navigation::link_at(&pdf, page, on_page))).ok().flatten();
        target.map_or(Ok(()), |target| self.follow_target(&file, &target))
    }

    pub(super) fn show_outline(&mut self) -> Result<()> {
        let Some(FilePage { file, .. }) = self.current_place().face.backdrop.clone() else {
            return Ok(());
        };
        let pdf = self.canvas.gallery().pdf(&file)?;
        let headings: Rc<[Heading]> =
            guarded(|| Ok(navigation::outline(&pdf))).unwrap_or_default().into();
        if headings.is_empty() {
            Note::new(&self.session, "This PDF has no outline", "").show();
            return Ok(());
        }
        let (count, shown) = (headings.len(), headings.clone());
        let title =
            move |_: &Paper, row: usize| "    ".repeat(shown[row].depth.min(8)) + &shown[row].title;
        let list = List::of_text(&self.session, "Headings", move |_| count, title);
        list.window().limit(Axis::X, 380, 380).limit(Axis::Y, 420, 420);
        list.on_pick(move |paper, row| paper.follow_target(&file, &headings[row].target));
        let frame = Frame::new(&self.session, "Outline", &list.window());
        frame.float();
        Ok(())
    }

    fn follow_target(&mut self, file: &FileName, target: &Target) -> Result<()> {
        match target {
            Target::Address(address) => self.session.open_address(address)?,
            &Target::Page(page, down) => {
                let wanted = Some(FilePage { file: file.clone(), page });
                let place =
                    self.pad.layout.places.iter().find(|place| place.face.backdrop == wanted);
                let id =
                    place.ok_or(Error::App("that page is not in this document".to_owned()))?.id;
                self.go_to(id, down)?;
            }
        }
        Ok(())
    }
}
