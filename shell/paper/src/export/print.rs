//! Sheets as pages of figures.

use quire_sdk::imagepoint::{Color, DisplayList, DrawingContext, Matrix, Rect, Target};
use quire_sdk::{Printout, Result};

use super::Job;
use crate::art::Gallery;
use crate::draw::{self, Palette};
use crate::model::{Content, Item, Place, UNIT_SQUARE};

/// Around what is written beside a sheet.
const MARGIN: f64 = 32.0;
/// Ink may run this far off a sheet without making the page larger.
const OVERRUN: f64 = 16.0;
/// Samples to the unit for pictures: 384 to the inch.
pub const PICTURE_SCALE: f64 = 4.0;
const BACKDROP_SCALE: f64 = 2.0;
/// A printout holds all its pages at once, so the backdrops of a long one are coarser.
const MOST_BACKDROP_SAMPLES: f64 = 96e6;

pub struct Page {
    pub place: Place,
    pub items: Vec<Item>,
    /// The sheet, grown to hold what is written beside it.
    pub bounds: Rect,
}

pub fn printout(job: &mut Job) -> Result<Printout> {
    let backed = job.places.iter().filter(|place| place.face.backdrop.is_some());
    let area: f64 = backed.map(|place| place.face.width * place.face.height).sum();
    let scale = BACKDROP_SCALE.min((MOST_BACKDROP_SAMPLES / area.max(1.0)).sqrt());
    let mut printout = Printout::default();
    for index in 0..job.places.len() {
        let page = job.printed_page(index)?;
        printout.add_page(page.draw(&mut job.gallery, Some(scale))?, page.bounds);
        let guests = page
            .items
            .iter()
            .filter_map(|item| Some((item.guest()?.embedding.key.clone(), item.bounds()?)));
        printout.pages[index].guests = guests.collect();
    }
    Ok(printout)
}

impl Job<'_> {
    /// The roll is cut through whatever lies across two pages, which then shows on both.
    pub(super) fn printed_page(&mut self, index: usize) -> Result<Page> {
        let (place, mut items) = self.page(index, false)?;
        let (sheet, is_roll) = (place.face.rect(), place.along_roll.is_some());
        let mut bounds = grown_to_hold(sheet, items.iter().filter_map(Item::bounds));
        if is_roll {
            let is_last = self.pad.pages()?.last().is_some_and(|last| last.id == place.id);
            let reach = self.pad.layout.extent.right;
            let right = if reach > sheet.right + MARGIN { reach + MARGIN } else { bounds.right };
            let top = if place.along_roll == Some(0.0) { bounds.top } else { sheet.top };
            let bottom = if is_last { bounds.bottom } else { sheet.bottom };
            bounds = Rect { left: bounds.left, bottom, right, top };
            items.clear();
            for key in self.pad.touching(place.to_column().apply_to_rect(bounds))? {
                items.extend(self.pad.lifted(key)?.map(|item| item.transformed(place.to_sheet())));
            }
        }
        Ok(Page { place, items, bounds })
    }
}

pub fn grown_to_hold(sheet: Rect, bounds: impl Iterator<Item = Rect>) -> Rect {
    let outside = bounds.filter(|rect| !sheet.grown(OVERRUN).holds(*rect));
    let all = outside.fold(sheet, Rect::union);
    let edge = |own: f64, ink: f64| {
        if own == ink { own } else { (ink + MARGIN.copysign(ink - own)).round() }
    };
    Rect {
        left: edge(sheet.left, all.left),
        bottom: edge(sheet.bottom, all.bottom),
        right: edge(sheet.right, all.right),
        top: edge(sheet.top, all.top),
    }
}

impl Page {
    /// With no scale for it, the backdrop is left out, and so is the paper below it.
    pub fn draw(&self, gallery: &mut Gallery, backdrop_scale: Option<f64>) -> Result<DisplayList> {
        let mut dc = DrawingContext::for_target(Target::page(Default::default()));
        let scales = (backdrop_scale, PICTURE_SCALE);
        draw_sheet(&mut dc, &self.place, self.bounds, &self.items, gallery, scales)?;
        Ok(dc.finish())
    }
}

/// `scales` are the samples to the unit of the backdrop and of pictures.
pub fn draw_sheet<'a>(
    dc: &mut DrawingContext,
    place: &Place,
    bounds: Rect,
    items: impl IntoIterator<Item = &'a Item>,
    gallery: &mut Gallery,
    (backdrop_scale, picture_scale): (Option<f64>, f64),
) -> Result<()> {
    let (face, palette) = (&place.face, Palette::PRINT.on(&place.face));
    if let Some(scale) = backdrop_scale {
        if let Some(color) = face.color.map(Color::rgba).filter(|color| *color != Color::WHITE) {
            dc.set_color(color).fill_box(bounds, 0.0);
        }
        if let Some(backdrop) = &face.backdrop {
            gallery.art(backdrop)?.draw(dc, Matrix::fitting(UNIT_SQUARE, face.rect()), scale)?;
        }
    }
    let right = if place.along_roll.is_some() { bounds.right } else { face.width };
    draw::ruling(dc, place, (0.0, right), &palette);
    for item in items {
        match &item.content {
            Content::Picture(picture) => {
                gallery.art(&picture.source)?.draw(dc, Matrix(picture.matrix), picture_scale)?;
            }
            _ => draw::item(dc, item, &palette),
        }
    }
    Ok(())
}
