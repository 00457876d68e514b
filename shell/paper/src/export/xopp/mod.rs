//! Xournal++ files: gzip, or a zip archive when there are backgrounds to carry.

mod items;

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use quire_sdk::Result;
use quire_sdk::imagepoint::{Matrix, Rect};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::print::grown_to_hold;
use super::{Job, escaped, failed};
use crate::art::affordable_scale;
use crate::draw::Palette;
use crate::model::{Face, FileName, POINT, Pattern, UNIT_SQUARE};

const BACKDROP_SCALE: f64 = 3.0;

#[derive(Default)]
struct Attachments {
    files: Vec<(String, Vec<u8>)>,
    /// A file can have only one.
    pdf: Option<FileName>,
}

pub fn write(job: &mut Job) -> Result<Vec<u8>> {
    let mut xml = "<?xml version=\"1.0\" standalone=\"no\"?>\n".to_owned();
    xml += "<xournal creator=\"Quire\" fileversion=\"4\">\n";
    let mut attachments = Attachments::default();
    for index in 0..job.places.len() {
        let (place, items) = job.page(index, true)?;
        let sheet = place.face.rect();
        // Xournal++ keeps what runs off a page, so only what lies beside it needs a larger one.
        let is_beside = |rect: &Rect| !sheet.holds(Rect::spanning(rect.centre(), rect.centre()));
        let beside = items.iter().filter_map(|item| item.bounds()).filter(is_beside);
        let mut bounds = grown_to_hold(sheet, beside);
        // A background would be stretched over a larger page, or lie in its corner.
        if bounds != sheet && place.face.backdrop.is_some() {
            job.losses.note("Xournal++ will not show what is written beside a background");
            bounds = sheet;
        }
        let (width, height) = (bounds.width() / POINT, bounds.height() / POINT);
        xml += &format!("<page width=\"{width:.5}\" height=\"{height:.5}\">\n");
        xml += &background(job, &place.face, &mut attachments)?;
        let onto_page = Matrix::translate(-bounds.left, -bounds.top);
        for layer in 0..=items.last().map_or(0, |item| item.layer) {
            let name = job.pad.outline.layers.get(usize::from(layer)).map(|layer| &layer.name);
            xml += &match name.filter(|name| !name.is_empty()) {
                Some(name) => format!("<layer name=\"{}\">\n", escaped(name)),
                None => "<layer>\n".to_owned(),
            };
            for item in items.iter().filter(|item| item.layer == layer) {
                xml += &items::element(job, &item.clone().transformed(onto_page))?;
            }
            xml += "</layer>\n";
        }
        xml += "</page>\n";
    }
    pack(xml + "</xournal>\n", attachments.files).map_err(failed)
}

fn background(job: &mut Job, face: &Face, attachments: &mut Attachments) -> Result<String> {
    let Some(backdrop) = &face.backdrop else { return Ok(solid(job, face)) };
    if backdrop.is_pdf() && attachments.pdf.as_ref().is_none_or(|pdf| *pdf == backdrop.file) {
        let mut source = "";
        if attachments.pdf.replace(backdrop.file.clone()).is_none() {
            let bytes = job.pad.files.read(&backdrop.file)?.to_vec();
            attachments.files.push(("attachments/bg.pdf".to_owned(), bytes));
            source = " domain=\"attach\" filename=\"attachments/bg.pdf\"";
        }
        return Ok(format!(
            "<background type=\"pdf\"{source} pageno=\"{}\"/>\n",
            backdrop.page + 1
        ));
    }
    if backdrop.is_pdf() {
        job.losses.note("the pages of all PDFs but the first become pictures");
    }
    let name = format!("attachments/bg_{}.png", attachments.files.len() + 1);
    let matrix = Matrix::fitting(UNIT_SQUARE, face.rect());
    attachments
        .files
        .push((name.clone(), png(job, backdrop, matrix, face.rect(), BACKDROP_SCALE)?));
    Ok(format!("<background type=\"pixmap\" domain=\"attach\" filename=\"{name}\"/>\n"))
}

/// An upright picture of pixels keeps its own.
fn png(
    job: &mut Job,
    source: &crate::model::FilePage,
    matrix: Matrix,
    rect: Rect,
    scale: f64,
) -> Result<Vec<u8>> {
    let [a, b, c, d, ..] = matrix.0;
    let image = match &*job.gallery.art(source)? {
        crate::art::Art::Pixels(image) if b == 0.0 && c == 0.0 && a > 0.0 && d > 0.0 => {
            image.clone()
        }
        art => art.render(matrix, rect, affordable_scale(rect, scale))?,
    };
    image.to_png().map_err(failed)
}

fn solid(job: &mut Job, face: &Face) -> String {
    let ruling = face.ruling;
    let (style, faint) = match ruling.pattern {
        Pattern::Blank => ("plain", Palette::PRINT.rule),
        Pattern::Ruled if ruling.margin.is_some() => ("lined", Palette::PRINT.rule),
        Pattern::Ruled => ("ruled", Palette::PRINT.rule),
        Pattern::Grid => ("graph", Palette::PRINT.rule),
        Pattern::Dots => ("dotted", Palette::PRINT.dot),
        Pattern::Staves => ("staves", Palette::PRINT.rule),
        Pattern::IsometricGrid => ("isograph", Palette::PRINT.rule),
        Pattern::IsometricDots => ("isodotted", Palette::PRINT.dot),
    };
    if matches!(ruling.pattern, Pattern::Ruled | Pattern::Staves) && ruling.clear[0] != 80.0 * POINT
    {
        job.losses.note("Xournal++ starts its ruled lines at another height");
    }
    let (spacing, weight) = (ruling.spacing / POINT, ruling.weight / POINT);
    let rgb = ruling.color.unwrap_or(faint.to_rgba()) >> 8;
    let mut config = format!("r1={spacing:.4},lw={weight:.4},f1={rgb:06x},af1={rgb:06x}");
    match ruling.margin {
        Some((x, color)) => config += &format!(",m1={:.4},f2={:06x}", x / POINT, color >> 8),
        None if ruling.pattern == Pattern::Grid && ruling.clear[2] > 0.0 => {
            config += &format!(",m1={:.4},rm=1", ruling.clear[2] / POINT);
        }
        None => {}
    }
    let color = face.color.unwrap_or(u32::MAX);
    format!(
        "<background type=\"solid\" color=\"#{color:08x}\" style=\"{style}\" config=\"{config}\"/>\n"
    )
}

fn pack(xml: String, attachments: Vec<(String, Vec<u8>)>) -> std::io::Result<Vec<u8>> {
    if attachments.is_empty() {
        let mut gzip = GzEncoder::new(Vec::new(), Compression::new(3));
        gzip.write_all(xml.as_bytes())?;
        return gzip.finish();
    }
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let own = [
        ("mimetype", "application/xournal++"),
        ("META-INF/version", "current=4\nmin=4\n"),
        ("content.xml", &xml),
    ];
    let attachments = attachments.iter().map(|(name, bytes)| (name.as_str(), &bytes[..]));
    for (name, bytes) in
        own.map(|(name, text)| (name, text.as_bytes())).into_iter().chain(attachments)
    {
        zip.start_file(name, SimpleFileOptions::default())?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}
