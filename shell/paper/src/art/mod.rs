//! Pictures, SVG drawings and PDF pages, turned into pixels when they are needed.

pub mod navigation;
pub mod pdf;
pub mod svg;
pub mod words;

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;

use hayro::hayro_syntax::Pdf;
use quire_sdk::imagepoint::image::{Filter, ImageFile};
use quire_sdk::imagepoint::raster::{PixelRect, Placement, Raster};
use quire_sdk::imagepoint::{DrawingContext, Image, Matrix, Rect};
use quire_sdk::{Error, Result};

use crate::model::{FileName, FilePage, Files, UNIT_SQUARE, fonts};

/// A display list holds little more.
pub const MOST_SAMPLES: f64 = 12e6;
const LONGEST_SIDE: f64 = 16_000.0;
/// Decoded pictures are kept up to about this many samples.
const KEPT_SAMPLES: usize = 48 << 20;
const KEPT_PICTURES: usize = 32;

/// Each fills the unit square.
pub enum Art {
    Pixels(Image),
    Page(Rc<Pdf>, usize),
    Drawing(Box<resvg::usvg::Tree>),
}

/// Runs another crate's code on a stranger's file.
pub fn guarded<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err("it is damaged".to_owned()))
}

/// `scale`, or as much less as keeps a picture of `rect` within the limits.
pub fn affordable_scale(rect: Rect, scale: f64) -> f64 {
    let by_area = (MOST_SAMPLES / (rect.width() * rect.height())).sqrt();
    scale.min(by_area).min(LONGEST_SIDE / rect.width().max(rect.height()))
}

impl Art {
    /// The art under `matrix`, as far as it lies in `rect`, at `scale` samples to the unit.
    pub fn render(&self, matrix: Matrix, rect: Rect, scale: f64) -> Result<Image> {
        let [width, height] =
            [rect.width(), rect.height()].map(|side| (side * scale).round().max(1.0));
        let matrix = matrix.then(Matrix::fitting(rect, Rect::new(0.0, 0.0, width, -height)));
        let downward = matrix.then(Matrix::scale(1.0, -1.0));
        let size = (width as u16, height as u16);
        let image = guarded(|| match self {
            Self::Pixels(image) => stretch(image, matrix, size),
            Self::Page(file, page) => pdf::render(pdf::page(file, *page)?, downward, size),
            Self::Drawing(tree) => svg::render(tree, downward, size),
        });
        image.map_err(|problem| Error::App(format!("cannot draw a picture: {problem}")))
    }

    /// The whole of it, for a device that takes its own samples. `scale` is enough for that device.
    pub fn draw(&self, dc: &mut DrawingContext, matrix: Matrix, scale: f64) -> Result<()> {
        let (upright, scale) = upright(matrix, scale);
        let image = match self {
            Self::Pixels(image) if !self.is_reduced(matrix, scale) => image.clone(),
            _ => self.render(Matrix::fitting(UNIT_SQUARE, upright), upright, scale)?,
        };
        dc.scoped(|dc| _ = dc.transform(matrix).image(&image, UNIT_SQUARE, Filter::Best));
        Ok(())
    }

    /// Whether `draw` leaves out some of its pixels.
    pub fn is_reduced(&self, matrix: Matrix, scale: f64) -> bool {
        let (upright, scale) = upright(matrix, scale);
        let most = (2.0 * upright.width() * upright.height() * scale * scale).min(MOST_SAMPLES);
        matches!(self, Self::Pixels(image) if samples(image) as f64 > most)
    }
}

/// The size that `matrix` gives the unit square, and the scale that can be afforded for it.
fn upright(matrix: Matrix, scale: f64) -> (Rect, f64) {
    let [a, b, c, d, ..] = matrix.0;
    let rect = Rect::new(0.0, 0.0, a.hypot(b).max(1.0), c.hypot(d).max(1.0));
    (rect, affordable_scale(rect, scale))
}

fn samples(image: &Image) -> usize {
    image.width() as usize * image.height() as usize
}

fn stretch(image: &Image, matrix: Matrix, (width, height): (u16, u16)) -> Result<Image, String> {
    let mut dc = DrawingContext::new();
    dc.transform(matrix).image(image, UNIT_SQUARE, Filter::Best);
    let mut raster = Raster::new(PixelRect::new(0, 0, width.into(), height.into()));
    let placement = Placement::showing(Rect::new(0.0, 0.0, 1.0, -1.0), 1.0);
    raster.draw_list(&dc.finish(), placement, fonts().ok_or("no font is installed")?);
    raster.into_image().map_err(|error| error.to_string())
}

/// A document's art, opened on demand.
pub struct Gallery {
    files: Files,
    pdfs: HashMap<FileName, Rc<Pdf>>,
    /// The last is the one last used.
    recent: Vec<(FilePage, Rc<Art>)>,
}

impl Gallery {
    pub fn new(files: &Files) -> Self {
        Self { files: files.clone(), pdfs: HashMap::new(), recent: Vec::new() }
    }

    pub fn pdf(&mut self, name: &FileName) -> Result<Rc<Pdf>> {
        if let Some(open) = self.pdfs.get(name) {
            return Ok(open.clone());
        }
        let bytes = Arc::new(self.files.read(name)?);
        let file = Rc::new(guarded(|| Pdf::new(bytes).map_err(pdf::explain)).map_err(unreadable)?);
        Ok(self.pdfs.entry(name.clone()).or_insert(file).clone())
    }

    pub fn art(&mut self, source: &FilePage) -> Result<Rc<Art>> {
        if source.is_pdf() {
            return Ok(Rc::new(Art::Page(self.pdf(&source.file)?, source.page)));
        }
        let art = match self.recent.iter().position(|(known, _)| known == source) {
            Some(index) => self.recent.remove(index).1,
            None => Rc::new(self.decode(source)?),
        };
        let weight = |art: &Art| if let Art::Pixels(image) = art { samples(image) } else { 0 };
        while self.recent.len() >= KEPT_PICTURES
            || self.recent.iter().map(|(_, art)| weight(art)).sum::<usize>() > KEPT_SAMPLES
        {
            self.recent.remove(0);
        }
        self.recent.push((source.clone(), art.clone()));
        Ok(art)
    }

    fn decode(&self, source: &FilePage) -> Result<Art> {
        let bytes = self.files.read(&source.file)?;
        let art = guarded(|| match source.file.extension() {
            "svg" => svg::parse(&bytes).map(|tree| Art::Drawing(Box::new(tree))),
            _ => ImageFile::decode_page(&bytes, source.page)
                .map(|file| Art::Pixels(file.image))
                .map_err(|error| error.to_string()),
        });
        art.map_err(unreadable)
    }
}

fn unreadable(problem: String) -> Error {
    Error::App(format!("cannot read a picture or PDF of this document: {problem}"))
}
