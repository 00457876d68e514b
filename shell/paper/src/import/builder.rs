//! What all the importers share: checking items, keeping files, and counting what is lost.

use quire_sdk::Report;
use quire_sdk::imagepoint::image::ImageFile;
use quire_sdk::imagepoint::ink::Stroke;
use quire_sdk::imagepoint::{Color, Matrix, Rect};

use super::Reading;
use super::source::Kind;
use crate::losses::Losses;
use crate::model::{
    Content, Draft, Face, FileName, FilePage, Ink, Item, LONGEST_SIDE, MOST_SAMPLES, Original,
    ROLL_LENGTH, Tier,
};

const MOST_SHEETS: usize = 20_000;

pub struct Builder<'a> {
    pub draft: Draft,
    pub losses: Losses,
    pub report: &'a mut dyn Report,
    /// Those of the sheet that is being read.
    items: Vec<(Item, Rect)>,
    /// Those of them that hide what is below, and lie in the tier of the ink.
    covers: Vec<(u16, Rect)>,
}

impl<'a> Builder<'a> {
    pub fn new(report: &'a mut dyn Report) -> Self {
        let (draft, losses, items, covers) = Default::default();
        Self { draft, losses, report, items, covers }
    }

    pub fn keep(&mut self, bytes: &[u8], extension: &str) -> FileName {
        let name = FileName::of(bytes, extension);
        self.draft.files.entry(name.clone()).or_insert_with(|| bytes.to_vec());
        name
    }

    /// Keeps a file only if it really is a picture or a PDF.
    pub fn keep_art(&mut self, bytes: &[u8]) -> Reading<FilePage> {
        let file = match Kind::of_art(bytes).ok_or("it is not a PNG, JPEG, TIFF or PDF file")? {
            Kind::Pdf => super::pages::keep_pdf(bytes, self)?.0,
            kind => {
                ImageFile::decode(bytes).map_err(|error| error.to_string())?;
                self.keep(bytes, kind.extension())
            }
        };
        Ok(FilePage { file, page: 0 })
    }

    /// Adds an item over those before it.
    pub fn add(&mut self, layer: u16, content: Content) {
        if let Content::Stroke(ink) = &content
            && ink.stroke.samples.len() > MOST_SAMPLES
        {
            for start in (0..ink.stroke.samples.len() - 1).step_by(MOST_SAMPLES - 1) {
                let samples = ink.stroke.samples[start..].iter().copied().take(MOST_SAMPLES);
                let stroke = Stroke::new(ink.stroke.pen, samples.collect());
                let (is_highlight, style) = (ink.is_highlight, ink.style.clone());
                self.add(layer, Content::Stroke(Ink { stroke, is_highlight, style }));
            }
            return;
        }
        let mut item = Item::new(layer, content);
        let Some(bounds) = item.bounds() else {
            return self.losses.note("items that are empty, or too large or far off, are left out");
        };
        // An item sinks to its own tier only if that changes nothing of what hides what.
        let is_over = |own: u16, other: &Rect| own == layer && other.touches(bounds);
        let must_stay = match item.tier {
            Tier::Picture => self
                .items
                .iter()
                .any(|(below, rect)| below.tier != Tier::Picture && is_over(below.layer, rect)),
            Tier::Highlight => self.covers.iter().any(|(layer, rect)| is_over(*layer, rect)),
            Tier::Ink => true,
        };
        let hides = item.ink().map_or(item.tier == Tier::Picture, |ink| {
            !ink.is_highlight && (ink.style.fill.is_some() || ink.stroke.pen.color == Color::WHITE)
        });
        if must_stay {
            item.tier = Tier::Ink;
            self.covers.extend(hides.then_some((layer, bounds)));
        }
        self.items.push((item, bounds));
    }

    /// Makes a sheet of the items added since the last.
    pub fn end_sheet(&mut self, face: Face) -> Reading {
        check(&face)
            .map_err(|problem| format!("page {} {problem}", self.draft.sheets.len() + 1))?;
        if self.draft.sheets.len() == MOST_SHEETS {
            return Err(format!("it has over the limit of {MOST_SHEETS} pages"));
        }
        self.covers.clear();
        self.draft.sheets.push((face, std::mem::take(&mut self.items)));
        Ok(())
    }

    /// The box around the items added since the last sheet.
    pub fn bounds(&self) -> Option<Rect> {
        self.items.iter().map(|(_, bounds)| *bounds).reduce(Rect::union)
    }

    /// Moves the items by `shift`, and deals them out to sheets that lie edge to edge downward.
    pub fn end_column(&mut self, face: &Face, shift: Matrix, least_sheets: usize) -> Reading {
        check(face).map_err(|problem| format!("its page {problem}"))?;
        let last = ROLL_LENGTH as usize - 1;
        let sheets = &mut self.draft.sheets;
        sheets.resize(least_sheets.clamp(1, last), (face.clone(), Vec::new()));
        for (item, bounds) in std::mem::take(&mut self.items) {
            let index = ((-shift.apply(bounds.centre()).y / face.height) as usize).min(last);
            sheets.resize(sheets.len().max(index + 1), (face.clone(), Vec::new()));
            let item =
                item.transformed(shift.then(Matrix::translate(0.0, index as f64 * face.height)));
            match item.bounds() {
                Some(bounds) => sheets[index].1.push((item, bounds)),
                None => self.losses.note("items that lie too far off are left out"),
            }
        }
        Ok(())
    }

    pub fn finish(self, original: Original) -> Reading<Draft> {
        if self.draft.sheets.is_empty() {
            return Err("it has no pages".to_owned());
        }
        self.losses.report(self.report);
        Ok(Draft { original: Some(original), ..self.draft })
    }
}

fn check(face: &Face) -> Reading {
    let (width, height) = (face.width, face.height);
    face.is_valid().then_some(()).ok_or_else(|| {
        format!("is {width:.0} by {height:.0} pixels, or its ruling is out of range; a side may be from 1 to {LONGEST_SIDE}")
    })
}
