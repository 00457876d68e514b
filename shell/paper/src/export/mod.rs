//! A document as other programs' files.

mod inkml;
mod pdf;
mod pdf_copy;
mod print;
mod text;
mod xopp;

pub use pdf::decrypted;
pub use print::{draw_sheet, printout};
use quire_sdk::storage::Storage;
use quire_sdk::{Error, Report, Result};

use crate::art::Gallery;
use crate::losses::Losses;
use crate::model::{Item, Pad, Place};

pub const EXTENSIONS: &[&str] = &["pdf", "svg", "png", "xopp", "inkml", "txt", "md"];

/// One export, which holds one sheet in memory at a time.
pub struct Job<'a> {
    pad: Pad,
    gallery: Gallery,
    places: Vec<Place>,
    losses: Losses,
    report: &'a mut dyn Report,
}

pub fn write(
    storage: &Storage,
    format: &str,
    page: Option<usize>,
    report: &mut dyn Report,
) -> Result<Vec<u8>> {
    let mut job = Job::new(storage, page, report)?;
    let bytes = match format {
        "pdf" => pdf::write(&mut job)?,
        "svg" => printout(&mut job)?.to_svg()?,
        "png" => printout(&mut job)?.to_png(job.report)?,
        "xopp" => xopp::write(&mut job)?,
        "inkml" => inkml::write(&mut job)?,
        "txt" | "md" => text::write(&mut job)?,
        _ => return Err(Error::App(format!("Paper cannot be exported as {format}"))),
    };
    if format == "svg"
        && job
            .places
            .iter()
            .any(|place| place.face.backdrop.as_ref().is_some_and(|page| page.is_pdf()))
    {
        job.losses.note("PDF pages become pictures");
    }
    job.losses.report(job.report);
    Ok(bytes)
}

impl<'a> Job<'a> {
    pub fn new(storage: &Storage, page: Option<usize>, report: &'a mut dyn Report) -> Result<Self> {
        let pad = Pad::open(storage)?;
        let all = pad.pages()?;
        let places = page.map_or(Some(all), |page| all.get(page..=page)).ok_or_else(|| {
            Error::App(format!("there is no such page: the document has {}", all.len()))
        })?;
        let (places, gallery) = (places.to_vec(), Gallery::new(&pad.files));
        Ok(Self { pad, gallery, places, losses: Losses::default(), report })
    }

    /// A page's place, and its own items from back to front.
    fn page(&mut self, index: usize, keeps_hidden: bool) -> Result<(Place, Vec<Item>)> {
        self.report.progress(index, self.places.len());
        let place = self.places[index].clone();
        self.pad.unload(|id| id == place.id);
        let marks = self.pad.load(place.id)?.in_paint_order();
        let mut items: Vec<_> = marks.into_iter().map(|mark| mark.item.clone()).collect();
        if items.iter().any(|item| item.guest().is_some()) {
            self.losses.note("guests and links are left out; Print or send includes them");
        }
        if items.iter().any(|item| !self.pad.outline.shows(item.layer)) {
            self.losses.note(if keeps_hidden {
                "hidden layers will show"
            } else {
                "hidden layers are left out"
            });
            items.retain(|item| keeps_hidden || self.pad.outline.shows(item.layer));
        }
        Ok((place, items))
    }
}

/// For XML text or an attribute. Characters that XML cannot hold become spaces.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '&' | '<' | '>' | '"' | '\n' | '\t' => format!("&#{};", u32::from(character)),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => " ".to_owned(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::App(format!("cannot export the document: {cause}"))
}
