//! The words of a document: those of its PDF pages, and what was typed.

use quire_sdk::Result;

use super::{Job, failed};
use crate::art::words::Words;
use crate::art::{guarded, pdf};
use crate::model::Content;

pub fn write(job: &mut Job) -> Result<Vec<u8>> {
    let (mut paragraphs, mut has_more) = (Vec::new(), false);
    for index in 0..job.places.len() {
        let (place, items) = job.page(index, false)?;
        match place.face.backdrop {
            Some(backdrop) if backdrop.is_pdf() => {
                let file = job.gallery.pdf(&backdrop.file)?;
                let words = guarded(|| pdf::page(&file, backdrop.page).map(Words::of));
                paragraphs.push(words.map_err(failed)?.text());
            }
            other => has_more |= other.is_some(),
        }
        let mut typed = Vec::new();
        for item in items {
            match item.content {
                Content::Text(text) => typed.push(text),
                _ => has_more = true,
            }
        }
        typed.sort_by(|a, b| b.matrix[5].total_cmp(&a.matrix[5]));
        paragraphs.extend(typed.into_iter().map(|text| text.text));
    }
    if has_more {
        job.losses.note("ink and pictures are left out");
    }
    Ok((paragraphs.join("\n\n") + "\n").into_bytes())
}
