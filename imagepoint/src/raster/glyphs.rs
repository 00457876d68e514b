//! Text to coverage: upright glyphs through fontdue, all others from their outlines.

use super::mask::Mask;
use super::shapes::{self, Coverage};
use super::{Part, PixelRect};
use crate::text::Typeset;
use crate::{Corners, FillRule, LineStyle, Matrix, Point, Rect};

/// Larger glyphs are not worth keeping as pictures.
const LARGEST_PICTURE: f64 = 96.0;
/// Only glyphs heaped on one another can need more pixels than this in one cell.
const MOST_OUTLINE_PIXELS: usize = 1 << 23;
/// What tracing an outline costs, however small it is.
const LEAST_OUTLINE_PIXELS: usize = 4096;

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

pub(super) fn text(line: &Typeset, matrix: Matrix, part: Part) -> Mask {
    let (mut mask, mut pixels) = (Mask::new(part.area), 0);
    for (glyph, place) in line.glyphs() {
        let ems = place.then(matrix);
        let ([a, b, c, d, ..], at) = (ems.0, ems.origin());
        if !part.area.to_rect().grown(ems.mean_scale() * 4.0).touches(Rect::spanning(at, at)) {
            continue;
        }
        let is_upright = b == 0.0 && c == 0.0 && a == -d && (1.0..=LARGEST_PICTURE).contains(&a);
        let is_plain = is_upright && glyph.form.bold == 0.0;
        if let Some(picture) = is_plain.then(|| glyph.face.picture(glyph.id, a as f32)).flatten() {
            picture.add_to(&mut mask, at);
        } else if pixels < MOST_OUTLINE_PIXELS {
            let outline = glyph.face.outline(glyph.id).transformed(ems);
            let mut shape = shapes::fill(&outline, FillRule::Winding, part.cell);
            if glyph.form.bold > 0.0 {
                let pen = LineStyle::round(glyph.form.bold * ems.mean_scale());
                let mut band = shapes::stroke(&outline, &pen, part.cell);
                band.merge(&shape, |band, inside| band.saturating_add(inside / 2).max(inside));
                shape = if band.area.is_empty() { shape } else { band };
            }
            pixels += shape.coverage.len().max(LEAST_OUTLINE_PIXELS);
            mask.merge(&shape, u8::saturating_add);
        }
    }
    for rule in &line.rules {
        let rule = match shapes::boxed(*rule, Corners::default(), 0.0, matrix, part) {
            Coverage::Solid(area) => {
                Mask { area, coverage: vec![255; area.width() * area.height()] }
            }
            Coverage::Partial(mask) => mask,
        };
        mask.merge(&rule, u8::max);
    }
    mask
}
