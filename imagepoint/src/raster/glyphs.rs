//! Text to coverage: upright glyphs through fontdue, all others from their outlines.

use super::mask::Mask;
use super::{PixelRect, shapes};
use crate::text::ShapedText;
use crate::{FillRule, Matrix, Path, Point};

/// Larger glyphs are not worth keeping as pictures.
const LARGEST_PICTURE: f64 = 96.0;

/// A glyph with three samples across each pixel, so that it can be placed to a third of one.
pub(crate) struct GlyphPicture {
    /// In whole pixels, from the glyph's origin.
    area: PixelRect,
    thirds: Vec<u8>,
}

impl GlyphPicture {
    pub fn new(font: &fontdue::Font, glyph: u16, size: f32) -> Self {
        let (metrics, thirds) = font.rasterize_indexed_subpixel(glyph, size);
        let (width, height) = (metrics.width as i64, metrics.height as i64);
        let top = -i64::from(metrics.ymin) - height;
        Self { area: PixelRect::new(metrics.xmin.into(), top, width, height), thirds }
    }

    fn add_to(&self, mask: &mut Mask, origin: Point) {
        let third = (origin.x * 3.0).round() as i64;
        let (column, phase) = (third.div_euclid(3), third.rem_euclid(3));
        let placed = self.area.moved(column, (origin.y + 0.5).floor() as i64);
        let part = PixelRect { right: placed.right + 1, ..placed }.within(mask.area);
        let stride = placed.width() * 3;
        for y in part.rows() {
            let row = &self.thirds[(y - placed.top) as usize * stride..][..stride];
            for (x, coverage) in (part.left - placed.left..).zip(mask.row_mut(part, y)) {
                let samples =
                    (0..3).filter_map(|i| row.get(usize::try_from(x * 3 + i - phase).ok()?));
                let sum: u16 = samples.map(|sample| u16::from(*sample)).sum();
                *coverage = coverage.saturating_add((sum / 3) as u8);
            }
        }
    }
}

pub(super) fn text(
    text: &ShapedText,
    origin: Point,
    size: f64,
    matrix: Matrix,
    area: PixelRect,
) -> Mask {
    let ems = Matrix::scale(size, size).then(Matrix::translate(origin.x, origin.y)).then(matrix);
    let [a, b, c, d, ..] = ems.0;
    let is_upright = b == 0.0 && c == 0.0 && a == -d && (1.0..=LARGEST_PICTURE).contains(&a);
    let near = area.to_rect().grown(ems.mean_scale() * 4.0);

    let mut outlines = Path::new();
    let mut pictures = Vec::new();
    for glyph in &text.glyphs {
        let at = ems.apply(glyph.position);
        if !near.touches(crate::Rect::spanning(at, at)) {
            continue;
        }
        match is_upright.then(|| glyph.face.picture(glyph.id, a as f32)).flatten() {
            Some(picture) => pictures.push((picture, at)),
            None => {
                let place = Matrix::translate(glyph.position.x, glyph.position.y).then(ems);
                outlines.append(glyph.face.outline(glyph.id).transformed(place));
            }
        }
    }
    let mut mask = shapes::fill(&outlines, FillRule::Winding, area);
    if mask.area.is_empty() {
        mask = Mask::new(area);
    }
    pictures.into_iter().for_each(|(picture, at)| picture.add_to(&mut mask, at));
    mask
}
