//! PDFs and pictures: a sheet for each page.

use hayro::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use quire_sdk::imagepoint::Color;
use quire_sdk::imagepoint::image::ImageFile;

use super::source::Kind;
use super::{Builder, Reading};
use crate::art::pdf;
use crate::export::decrypted;
use crate::model::{Face, FileName, FilePage};

/// The pages of one file may hold this many samples in all.
const MOST_SAMPLES: u64 = 1 << 32;
/// A picture that claims to be larger than A3 is a photograph, and is shown no larger.
const LONGEST_PICTURE: f64 = 1600.0;

pub fn pdf(bytes: &[u8], builder: &mut Builder) -> Reading {
    let (file, sizes) = keep_pdf(bytes, builder)?;
    for (page, size) in sizes.into_iter().enumerate() {
        builder.end_sheet(backed(size, FilePage { file: file.clone(), page }))?;
    }
    Ok(())
}

/// Returns the size of each page too.
pub fn keep_pdf(bytes: &[u8], builder: &mut Builder) -> Reading<(FileName, Vec<(f64, f64)>)> {
    // The reader would mend the file, and show whatever pages were left.
    let end = bytes.windows(5).rposition(|run| run == b"%%EOF");
    if end.is_none_or(|end| bytes[end..].windows(4).any(|run| run == b" obj")) {
        return Err("the PDF is cut short".to_owned());
    }
    let mut password = None;
    let file = loop {
        match Pdf::new_with_password(bytes.to_vec(), password.as_deref().unwrap_or_default()) {
            Err(LoadPdfError::Decryption(DecryptionError::PasswordProtected)) => {
                let problem = password.map_or("it needs a password", |_| "the password is wrong");
                password = Some(builder.report.password().ok_or(problem)?);
            }
            other => break other.map_err(pdf::explain)?,
        }
    };
    let sizes = file.pages().iter().map(pdf::size).collect();
    if password.is_none() {
        return Ok((builder.keep(bytes, "pdf"), sizes));
    }
    builder.losses.note("the password does not protect the notebook's copy of the PDF");
    Ok((builder.keep(&decrypted(&file)?, "pdf"), sizes))
}

pub fn pictures(bytes: &[u8], builder: &mut Builder) -> Reading {
    let file = builder.keep(bytes, Kind::of_art(bytes).unwrap_or(Kind::Png).extension());
    let (count, mut samples) = (ImageFile::page_count(bytes).map_err(|e| e.to_string())?, 0);
    for page in 0..count {
        builder.report.progress(page, count);
        let ImageFile { image, size, .. } =
            ImageFile::decode_page(bytes, page).map_err(|error| error.to_string())?;
        samples += u64::from(image.width()) * u64::from(image.height());
        if samples > MOST_SAMPLES {
            return Err(format!("its pages have over the limit of {MOST_SAMPLES} pixels"));
        }
        let shrink = (LONGEST_PICTURE / size.width.max(size.height)).min(1.0);
        let [width, height] = [size.width, size.height].map(|side| (side * shrink).max(1.0));
        builder.end_sheet(backed((width, height), FilePage { file: file.clone(), page }))?;
    }
    Ok(())
}

fn backed(size: (f64, f64), backdrop: FilePage) -> Face {
    Face { color: Some(Color::WHITE.to_rgba()), backdrop: Some(backdrop), ..Face::blank(size) }
}
