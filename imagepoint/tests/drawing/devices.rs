//! The raster, PDF and SVG devices draw the same lists alike.

use quire_imagepoint::image::{Filter, ImageFile};
use quire_imagepoint::raster::{PixelRect, Placement, Raster};
use quire_imagepoint::*;

use crate::canvas::*;
use crate::sheet::{FIGURES, Sheet, TEXT};

const SCALE: f64 = 2.0;
/// In every panel, the mean difference of the worst channel, of 255, is at most this...
const MEAN_TOLERANCE: f64 = 3.0;
/// ...and no square of 4 by 4 logical pixels differs in its mean colour by more than this.
const PATCH_TOLERANCE: u8 = 48;

fn through_pdf(sheet: &Sheet) -> Image {
    let png = output_of("pdftoppm -r 192 -png FILE", &pdf_of(&[(&sheet.list, sheet.view)]));
    ImageFile::decode(&png).unwrap().image
}

fn through_svg(sheet: &Sheet) -> Image {
    let svg = svg::document(&sheet.list, sheet.view);
    ImageFile::decode(&output_of("rsvg-convert --zoom 2 FILE", svg.as_bytes())).unwrap().image
}

/// The difference of the worst channel in each pixel of `rect`.
fn differences([a, b]: [&Image; 2], view: Rect, rect: Rect) -> Vec<u8> {
    let area = Placement::showing(view, f64::from(a.width()) / view.width()).snap(rect);
    let difference = |x: i64, y: i64| {
        let [a, b] =
            [a, b].map(|image| image.color(x as u32, y as u32).unwrap().to_rgba().to_be_bytes());
        (0..3).map(|channel| a[channel].abs_diff(b[channel])).max().unwrap()
    };
    area.rows().flat_map(|y| (area.left..area.right).map(move |x| difference(x, y))).collect()
}

/// The panels in which `other` is not within the tolerances of the screen.
fn disagreements(sheet: &Sheet, other: &Image) -> Vec<&'static str> {
    let screen = sheet.on_screen(SCALE);
    let patches = [&screen, other]
        .map(|image| image.resized(image.width() / 8, image.height() / 8, Filter::Best).unwrap());
    let disagrees = |(name, rect): &&(&str, Rect)| {
        let pixels = differences([&screen, other], sheet.view, *rect);
        let mean = pixels.iter().copied().map(f64::from).sum::<f64>() / pixels.len() as f64;
        let patch = differences(patches.each_ref(), sheet.view, *rect).into_iter().max().unwrap();
        println!("{name:28} mean {mean:.2}, worst patch {patch}");
        mean > MEAN_TOLERANCE || patch > PATCH_TOLERANCE
    };
    sheet.panels.iter().filter(disagrees).map(|(name, _)| *name).collect()
}

#[test]
fn the_pdf_agrees_with_the_screen() {
    let sheet = Sheet::whole(SCALE);
    assert_eq!(disagreements(&sheet, &through_pdf(&sheet)), [""; 0]);
}

#[test]
fn the_svg_agrees_with_the_screen() {
    let sheet = Sheet::new(FIGURES, SCALE);
    assert_eq!(disagreements(&sheet, &through_svg(&sheet)), [""; 0]);
}

#[test]
fn the_tolerance_notices_a_shift_of_two_pixels_in_every_panel() {
    let (sheet, mut shifted) = (Sheet::whole(SCALE), Sheet::whole(SCALE));
    shifted.list = DisplayList::default();
    shifted.list.append(&sheet.list, Matrix::translate(0.0, 2.0), None);
    assert_eq!(disagreements(&sheet, &shifted.on_screen(SCALE)).len(), sheet.panels.len());
}

#[test]
fn svg_text_keeps_its_style() {
    let sheet = Sheet::new(TEXT, SCALE);
    let svg = svg::document(&sheet.list, sheet.view);
    for wanted in
        ["line-through", "letter-spacing=\"3\"", "direction=\"rtl\"", "monospace", "שלום 123"]
    {
        assert!(svg.contains(wanted), "{wanted}");
    }
    assert_eq!(through_svg(&sheet).width(), 1600);
}

#[test]
fn pdf_text_can_be_extracted_page_by_page() {
    let roll = list(|dc| {
        dc.text((20.0, 150.0), "Příliš žluťoučký kůň")
            .set_font(Font::new(15.0).with_family("DejaVu Serif"));
        dc.text((20.0, 60.0), "office q\u{303}uire").text((20.0, 30.0), "שלום")
    });
    let pdf = pdf_of(&[100.0, 0.0].map(|y| (&roll, Rect::new(0.0, y, 400.0, 100.0))));
    let text = String::from_utf8(output_of("pdftotext FILE -", &pdf)).unwrap();
    let pages: Vec<_> = text.split('\u{c}').map(str::trim).collect();
    assert_eq!(pages[0], "Příliš žluťoučký kůň");
    assert!(
        pages[1].starts_with("office q\u{303}uire") && pages[1].contains("שלום"),
        "{}",
        pages[1]
    );
    let info = String::from_utf8(output_of("pdfinfo FILE", &pdf)).unwrap();
    assert!(info.contains("300 x 75 pts"), "{info}");
    assert!(pdf.len() < 30_000, "fonts are cut down, yet the file has {} bytes", pdf.len());
}

#[test]
fn a_pdf_needs_a_page_of_a_sensible_size() {
    let mut document = pdf::Document::new(&FONTS);
    for width in [0.0, f64::NAN, 1e6] {
        let added = document.add_page(&DisplayList::default(), Rect::new(0.0, 0.0, width, 9.0));
        assert!(matches!(added, Err(pdf::PdfError::PageSize)));
    }
    assert!(matches!(document.finish(), Err(pdf::PdfError::NoPages)));
}

#[test]
fn no_pixel_depends_on_the_tile_it_is_drawn_in() {
    for (scale, side) in [(1.0, 256), (1.25, 100), (1.5, 77)] {
        let sheet = Sheet::whole(scale);
        let placement = Placement { origin: (-40.5, 700.25), scale };
        let mut whole = Raster::new(placement.cover(sheet.view));
        whole.draw_list(&sheet.list, placement, &FONTS);
        for area in whole.area().tiles(side).map(|tile| tile.within(whole.area())) {
            let mut tile = Raster::new(area);
            tile.draw_list(&sheet.list, placement, &FONTS);
            let same =
                |y| tile.pixels()[area.span(area, y)] == whole.pixels()[whole.area().span(area, y)];
            assert!(area.rows().all(same), "{area:?} at scale {scale}");
        }
    }
}

#[test]
fn a_drawing_far_down_a_long_roll_is_as_sharp_as_at_the_origin() {
    let sheet = Sheet::whole(1.0);
    let drawn = |far: f64| {
        let mut moved = DisplayList::default();
        moved.append(&sheet.list, Matrix::translate(0.0, -far), None);
        let mut raster = Raster::new(PixelRect::new(0, 0, 800, 768));
        raster.draw_list(&moved, Placement { origin: (0.0, 768.0 - far), scale: 1.0 }, &FONTS);
        raster
    };
    let (near, far) = (drawn(0.0), drawn(2e9));
    let differs = |(a, b): &(&[u8; 4], &[u8; 4])| (0..4).any(|i| a[i].abs_diff(b[i]) > 32);
    assert_eq!(near.pixels().iter().zip(far.pixels()).filter(differs).count(), 0);
}

#[test]
#[ignore = "rewrites the pictures in docs/"]
fn pictures() {
    let docs = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
    for (name, panels) in [("imagepoint-figures.png", FIGURES), ("imagepoint-text.png", TEXT)] {
        let image = Sheet::new(panels, SCALE).on_screen(SCALE);
        std::fs::write(docs.join(name), image.to_png().unwrap()).unwrap();
    }
    // To compare by eye with what the screen shows.
    let (sheet, scratch) = (Sheet::whole(SCALE), std::path::Path::new(env!("CARGO_TARGET_TMPDIR")));
    for (name, image) in
        [("sheet-pdf.png", through_pdf(&sheet)), ("sheet-svg.png", through_svg(&sheet))]
    {
        std::fs::write(scratch.join(name), image.to_png().unwrap()).unwrap();
    }
}
