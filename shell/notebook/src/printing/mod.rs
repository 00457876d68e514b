//! A document with its guests, or a whole section, as one PDF file.

mod setup;

use anyhow::{Context, ensure};
use quire_sdk::imagepoint::text::Fonts;
use quire_sdk::imagepoint::{
    Color, DisplayList, DrawingContext, Font, LineStyle, Matrix, Path, Rect, Size, Tone, pdf,
};
use quire_sdk::{Embedding, PrintedPage, Report};
use setup::BAND;
pub use setup::{Guests, PageSetup, PaperSize};

use crate::apps::App;
use crate::catalog::{Catalog, Entry};

/// A page so much taller than its paper's shape, and than its own width, is cut and not shrunk.
const ROLL: f64 = 1.6;
const MOST_PAGES: usize = 20_000;

struct Composer<'a> {
    apps: &'a [App],
    catalog: &'a Catalog,
    setup: PageSetup,
    fonts: &'a Fonts,
    file: pdf::Document<'a>,
    pages: usize,
    report: &'a mut dyn Report,
}

/// Each document starts a page, and has a line in the outline.
pub fn to_pdf(
    apps: &[App],
    catalog: &Catalog,
    entry: &Entry,
    report: &mut dyn Report,
) -> anyhow::Result<Vec<u8>> {
    let (fonts, setup) = (&Fonts::system()?, entry.attributes.page_setup.unwrap_or_default());
    let mut composer =
        Composer { apps, catalog, setup, fonts, file: pdf::Document::new(fonts), pages: 0, report };
    composer.file.set_title(&entry.attributes.name);
    composer.add(entry, 0)?;
    ensure!(composer.pages > 0, "“{}” has nothing to print", entry.attributes.name);
    Ok(composer.file.finish()?)
}

impl<'a> Composer<'a> {
    fn add(&mut self, entry: &Entry, depth: usize) -> anyhow::Result<()> {
        if !(entry.is_section() && depth == 0) {
            self.file.add_bookmark(&entry.attributes.name, depth);
        }
        let mut later: Vec<_> = self
            .catalog
            .children(Some(&entry.id))
            .filter(|child| child.attributes.is_in_margin())
            .collect();
        if !entry.is_section() {
            let mut deferred = Vec::new();
            for page in self.pages_of(entry, self.setup.body_size(), &mut deferred)? {
                self.paginate(&page, &entry.attributes.name)?;
            }
            later.splice(..0, deferred);
            later.retain(|guest| guest.is_process() && self.setup.guests != Guests::Omitted);
        }
        for inner in later {
            if let Err(problem) = self.add(inner, depth + 1) {
                ensure!(self.pages < MOST_PAGES, problem);
                self.report.warn(&format!("“{}” is left out: {problem:#}", inner.attributes.name));
            }
        }
        Ok(())
    }

    /// With its guests drawn on them. Those that are only named there are added to `deferred`.
    fn pages_of(
        &mut self,
        entry: &Entry,
        size: Size,
        deferred: &mut Vec<&'a Entry>,
    ) -> anyhow::Result<Vec<PrintedPage>> {
        let mut pages = crate::pictures::printout(self.apps, entry, Some(size))?.pages;
        for page in &mut pages {
            for (key, place) in std::mem::take(&mut page.guests) {
                let Some(guest) = self.catalog.guest(&entry.id, &key) else { continue };
                let is_open =
                    place.height() > f64::from(Embedding::CLOSED[1]) * 1.5 && guest.is_process();
                let drawn = match self.setup.guests {
                    Guests::Omitted if guest.is_process() => continue,
                    Guests::InPlace if is_open => self.in_place(guest, place, deferred),
                    _ => None,
                };
                let is_new = deferred.iter().all(|other| other.id != guest.id);
                deferred.extend((drawn.is_none() && is_new).then_some(guest));
                page.list.append(
                    &drawn.unwrap_or_else(|| self.name_plate(guest, place)),
                    Matrix::default(),
                    Some(place),
                );
            }
        }
        Ok(pages)
    }

    fn in_place(
        &mut self,
        guest: &Entry,
        place: Rect,
        deferred: &mut Vec<&'a Entry>,
    ) -> Option<DisplayList> {
        let inner = place.grown(-8.0);
        let page = self
            .pages_of(guest, Size::new(inner.width(), inner.height()), deferred)
            .ok()?
            .into_iter()
            .next()?;
        let mut dc = DrawingContext::new();
        dc.set_color(Color::tone(Tone::Card)).fill_box(place, 6.0);
        dc.set_color(Color::tone(Tone::Track))
            .set_line(LineStyle::new(1.0))
            .stroke(Path::rounded(place.grown(-0.5), 6.0));
        let (mut list, scale) = (dc.finish(), (inner.width() / page.bounds.width()).min(1.0));
        list.append(&page.list, corner_to_corner(page.bounds, inner, scale), Some(inner));
        Some(list)
    }

    fn name_plate(&self, guest: &Entry, place: Rect) -> DisplayList {
        let height = place.height().min(Embedding::CLOSED[1].into());
        let (mut dc, plate) =
            (DrawingContext::new(), Rect { bottom: place.top - height, ..place }.grown(-1.0));
        let target =
            guest.attributes.link.as_ref().and_then(|link| self.catalog.find(&link.document).ok());
        dc.set_color(Color::tone(Tone::Track))
            .set_line(LineStyle::new(1.0))
            .stroke(Path::rounded(plate, 8.0));
        dc.set_color(Color::tone(Tone::Ink)).set_font(Font::new(height / 3.0));
        dc.text(
            (plate.left + 12.0, plate.centre().y - height / 9.0),
            &target.unwrap_or(guest).attributes.name,
        );
        dc.finish()
    }

    fn paginate(&mut self, page: &PrintedPage, name: &str) -> anyhow::Result<()> {
        let body = self.setup.body();
        let (scale, cuts) = cuts(page.bounds, body, self.setup.tiled)?;
        for cut in cuts {
            ensure!(self.pages < MOST_PAGES, "there are more than 20,000 pages");
            self.pages += 1;
            let (mut dc, matrix) = (DrawingContext::new(), corner_to_corner(cut, body, scale));
            dc.set_color(Color::tone(Tone::Faint)).set_font(Font::new(11.0));
            if self.setup.header {
                dc.scoped(|dc| {
                    _ = dc.clip_to(body.grown(BAND)).text((body.left, body.top + BAND / 2.0), name)
                });
            }
            if self.setup.footer {
                let number = self.pages.to_string();
                let width = DrawingContext::new()
                    .set_font(Font::new(11.0))
                    .text_run((0.0, 0.0), &number, self.fonts)
                    .x;
                dc.text((body.centre().x - width / 2.0, body.bottom - BAND + 4.0), &number);
            }
            let mut list = dc.finish();
            list.append(&page.list, matrix, Some(matrix.apply_to_rect(cut)));
            self.file.add_page(&list, self.setup.sheet())?;
        }
        Ok(())
    }
}

/// What scales `from`, and puts its upper left corner on that of `to`.
fn corner_to_corner(from: Rect, to: Rect, scale: f64) -> Matrix {
    Matrix([scale, 0.0, 0.0, scale, to.left - scale * from.left, to.top - scale * from.top])
}

/// The scale at which a page is printed, and the part of it that goes on each sheet.
fn cuts(page: Rect, body: Rect, is_tiled: bool) -> anyhow::Result<(f64, Vec<Rect>)> {
    let across = if is_tiled { 1.0 } else { (body.width() / page.width()).min(1.0) };
    let is_roll = is_tiled || page.height() > (body.height() / across).max(page.width()) * ROLL;
    let scale = if is_roll { across } else { across.min(body.height() / page.height()) };
    let (width, height) = (body.width() / scale, body.height() / scale);
    // Rounding must not add a sheet for a sliver.
    let [columns, rows] = [page.width() / width, page.height() / height]
        .map(|count| (count - 0.002).ceil().max(1.0) as usize);
    let count = columns
        .checked_mul(rows)
        .filter(|count| *count <= MOST_PAGES)
        .context("a page is too large to print")?;
    let cut = |index: usize| {
        let (left, top) = (
            page.left + (index % columns) as f64 * width,
            page.top - (index / columns) as f64 * height,
        );
        Rect {
            left,
            top,
            right: page.right.min(left + width),
            bottom: page.bottom.max(top - height),
        }
    };
    Ok((scale, (0..count).map(cut).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_fits_shrinks_rolls_on_or_is_tiled() {
        let plan = |width, height, is_tiled| {
            let (scale, cuts) = cuts(
                Rect::new(5.0, -9.0, width, height),
                Rect::new(0.0, 0.0, 100.0, 200.0),
                is_tiled,
            )
            .unwrap();
            assert_eq!(
                cuts.iter().map(|cut| cut.width() * cut.height()).sum::<f64>(),
                width * height
            );
            (scale, cuts.len())
        };
        assert_eq!(plan(100.0, 200.0, false), (1.0, 1));
        assert_eq!(plan(100.0, 250.0, false), (0.8, 1));
        assert_eq!(plan(200.0, 1000.0, false), (0.5, 3));
        assert_eq!(plan(250.0, 300.0, true), (1.0, 6));
    }
}
