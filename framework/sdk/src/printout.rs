//! A document as pictures of its pages.

use quire_imagepoint::raster::{Placement, Raster};
use quire_imagepoint::text::Fonts;
use quire_imagepoint::{DisplayList, Matrix, Rect, pdf, svg};
use serde::{Deserialize, Serialize};

use crate::{Error, Report, Result};

/// 192 pixels to the inch.
const PNG_SCALE: f64 = 2.0;
/// A long document is exported more coarsely, so that viewers can still open it.
const MOST_PNG_PIXELS: f64 = 64e6;
const LONGEST_PNG_SIDE: f64 = 32_000.0;
const LONGEST_SIDE: f64 = 1e8;

/// A document as pictures of its pages.
#[derive(Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Printout {
    /// The pages, in order.
    pub pages: Vec<PrintedPage>,
}

/// One page of a [`Printout`].
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct PrintedPage {
    /// What to draw.
    pub list: DisplayList,
    /// The edges of the paper, in 96ths of an inch.
    pub bounds: Rect,
    /// The key of each guest on the page, and where it lies. The notebook draws it there.
    pub guests: Vec<(String, Rect)>,
}

#[derive(Serialize, Deserialize)]
struct WirePage {
    /// Left, bottom, right and top.
    bounds: [f64; 4],
    #[serde(with = "serde_bytes")]
    list: Vec<u8>,
    #[serde(default)]
    guests: Vec<(String, [f64; 4])>,
}

fn edges(rect: Rect) -> [f64; 4] {
    [rect.left, rect.bottom, rect.right, rect.top]
}

fn area(edges @ [left, bottom, right, top]: [f64; 4]) -> Result<Rect> {
    let is_sound =
        edges.iter().all(|edge| edge.abs() <= LONGEST_SIDE) && left < right && bottom < top;
    is_sound
        .then_some(Rect { left, bottom, right, top })
        .ok_or_else(|| failed("a page or a guest has no area, or is too large"))
}

impl Printout {
    /// One page: the part of `list` inside `bounds`.
    pub fn new(list: DisplayList, bounds: Rect) -> Self {
        Self { pages: vec![PrintedPage { list, bounds, guests: Vec::new() }] }
    }

    /// Adds a page at the end.
    pub fn add_page(&mut self, list: DisplayList, bounds: Rect) {
        self.pages.push(PrintedPage { list, bounds, guests: Vec::new() });
    }

    /// A CBOR array of `{bounds: [left, bottom, right, top], list: bytes, guests: [[key, bounds]]}`.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let wire = |PrintedPage { list, bounds, guests }: &PrintedPage| WirePage {
            bounds: edges(*bounds),
            list: list.encode(),
            guests: guests.iter().map(|(key, place)| (key.clone(), edges(*place))).collect(),
        };
        quire_protocols::encode(&self.pages.iter().map(wire).collect::<Vec<_>>()).map_err(failed)
    }

    /// Reads and checks what [`to_bytes`](Self::to_bytes) gave, perhaps in another process.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let mut printout = Self::default();
        for page in quire_protocols::decode::<Vec<WirePage>>(bytes).map_err(failed)? {
            let guests = page
                .guests
                .into_iter()
                .map(|(key, place)| Ok((key, area(place)?)))
                .collect::<Result<_>>()?;
            let list = DisplayList::decode(&page.list).map_err(failed)?;
            printout.pages.push(PrintedPage { list, bounds: area(page.bounds)?, guests });
        }
        Ok(printout)
    }

    /// A PDF file.
    pub fn to_pdf(&self) -> Result<Vec<u8>> {
        let fonts = Fonts::system().map_err(failed)?;
        let mut document = pdf::Document::new(&fonts);
        for page in &self.pages {
            document.add_page(&page.list, page.bounds).map_err(failed)?;
        }
        document.finish().map_err(failed)
    }

    /// An SVG file that shows the pages one below the other.
    pub fn to_svg(&self) -> Result<Vec<u8>> {
        let PrintedPage { list, bounds, .. } = self.stacked()?;
        Ok(svg::document(&list, bounds).into_bytes())
    }

    /// A PNG file that shows the pages one below the other.
    pub fn to_png(&self, report: &mut dyn Report) -> Result<Vec<u8>> {
        let PrintedPage { list, bounds, .. } = self.stacked()?;
        let scale = PNG_SCALE
            .min((MOST_PNG_PIXELS / (bounds.width() * bounds.height())).sqrt())
            .min(LONGEST_PNG_SIDE / bounds.width().max(bounds.height()));
        if scale < 1.0 {
            report.warn(&format!(
                "the document is large, so the picture has {:.0} pixels to the inch; PDF keeps all detail",
                scale * 96.0
            ));
        }
        let placement = Placement::showing(bounds, scale);
        let mut raster = Raster::uniform(placement.snap(bounds), [255; 4]);
        raster.draw_list(&list, placement, &Fonts::system().map_err(failed)?);
        raster.to_png().map_err(failed)
    }

    fn stacked(&self) -> Result<PrintedPage> {
        let mut bounds = self.pages.first().ok_or_else(|| failed("there are no pages"))?.bounds;
        let mut list = DisplayList::default();
        bounds.bottom = bounds.top;
        for page in &self.pages {
            let shift =
                Matrix::translate(bounds.left - page.bounds.left, bounds.bottom - page.bounds.top);
            let place = shift.apply_to_rect(page.bounds);
            list.append(&page.list, shift, (self.pages.len() > 1).then_some(place));
            bounds = bounds.union(place);
        }
        Ok(PrintedPage { list, bounds, guests: Vec::new() })
    }
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::App(format!("cannot print the document: {cause}"))
}

#[cfg(test)]
mod tests {
    use quire_imagepoint::DrawingContext;

    use super::*;

    #[test]
    fn pages_cross_as_bytes_and_bad_ones_are_refused() {
        let mut dc = DrawingContext::new();
        dc.fill_box(Rect::new(1.0, 2.0, 3.0, 4.0), 0.0);
        let mut printout = Printout::new(dc.finish(), Rect::new(0.0, 0.0, 50.0, 60.0));
        printout.add_page(DisplayList::default(), Rect::new(-5.0, 0.0, 80.0, -20.0));
        let bytes = printout.to_bytes().unwrap();
        assert_eq!(Printout::from_bytes(&bytes).unwrap(), printout);
        assert_eq!(printout.stacked().unwrap().bounds, Rect::new(0.0, -20.0, 80.0, 80.0));

        assert!(Printout::from_bytes(&bytes[..bytes.len() - 1]).is_err());
        printout.pages[1].bounds.top = f64::NAN;
        assert!(Printout::from_bytes(&printout.to_bytes().unwrap()).is_err());
    }
}
