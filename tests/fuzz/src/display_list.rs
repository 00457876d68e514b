//! A list that is accepted is written back unchanged, and every device draws it.

use std::sync::LazyLock;

use quire_sdk::imagepoint::raster::{PixelRect, Placement, Raster};
use quire_sdk::imagepoint::text::Fonts;
use quire_sdk::imagepoint::{DisplayList, Rect, pdf, svg};

static FONTS: LazyLock<Fonts> = LazyLock::new(|| Fonts::system().expect("a font is installed"));

/// Panics if the input shows a fault.
pub fn fuzz(bytes: &[u8]) {
    let Ok(list) = DisplayList::decode(bytes) else { return };
    let encoded = list.encode();
    assert_eq!(DisplayList::decode(&encoded).expect("it is read again").encode(), encoded);

    let view = Rect::new(0.0, 0.0, 64.0, 64.0);
    Raster::new(PixelRect::new(0, 0, 96, 96)).draw_list(
        &list,
        Placement::showing(view, 1.5),
        &FONTS,
    );
    pdf::Document::new(&FONTS).add_page(&list, view).expect("the page has a size");
    svg::document(&list, view);
}
