//! The raster device.
//!
//! Every figure becomes a coverage mask, which is then blended in its colour. Pixels are
//! premultiplied, in the byte order blue, green, red, alpha that Wayland and KMS use.

mod glyphs;
mod live;
mod mask;
mod pixels;
mod shapes;

pub(crate) use glyphs::GlyphPicture;
pub use live::{InkTile, LiveInk};
pub use pixels::{PixelRect, Placement};
pub(crate) use shapes::box_outline;

use crate::list::{Figure, Segment, Shape};
use crate::text::Fonts;
use crate::{Color, DisplayList};
use mask::Mask;

/// A rectangle of pixels that can be drawn on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Raster {
    area: PixelRect,
    pixels: Vec<[u8; 4]>,
}

impl Raster {
    /// Clear pixels covering `area`.
    pub fn new(area: PixelRect) -> Self {
        Self { area, pixels: vec![[0; 4]; area.width() * area.height()] }
    }

    /// Pixels that all have one value.
    pub fn uniform(area: PixelRect, pixel: [u8; 4]) -> Self {
        Self { area, pixels: vec![pixel; area.width() * area.height()] }
    }

    /// The part of the device that the pixels cover.
    pub fn area(&self) -> PixelRect {
        self.area
    }

    /// The pixels, row by row from the top.
    pub fn pixels(&self) -> &[[u8; 4]] {
        &self.pixels
    }

    /// Draws a whole list.
    pub fn draw_list(&mut self, list: &DisplayList, placement: Placement, fonts: &Fonts) {
        list.in_paint_order().for_each(|segment| self.draw(segment, placement, self.area, fonts));
    }

    /// Draws the part of a segment that lies in `clip`.
    pub fn draw(
        &mut self,
        segment: &Segment,
        placement: Placement,
        clip: PixelRect,
        fonts: &Fonts,
    ) {
        for figure in &segment.figures {
            let Some(bounds) = figure.bounds() else { continue };
            let own_clip = figure.clip.map_or(clip, |rect| placement.snap(rect));
            let area = placement.cover(bounds).within(own_clip).within(clip).within(self.area);
            if !area.is_empty() {
                self.draw_figure(figure, placement, area, fonts);
            }
        }
    }

    /// The pixels as a PNG file.
    pub fn to_png(&self) -> std::io::Result<Vec<u8>> {
        encode_png(self.area.width(), self.pixels.iter().copied())
    }

    fn draw_figure(
        &mut self,
        figure: &Figure,
        placement: Placement,
        area: PixelRect,
        fonts: &Fonts,
    ) {
        let matrix = figure.matrix.then(placement.matrix());
        let mask = match &figure.shape {
            Shape::Fill { path, rule } => shapes::fill(&path.transformed(matrix), *rule, area),
            Shape::Stroke { path, line } => shapes::stroke(path, line, matrix, area),
            Shape::Box { rect, corners, border } => {
                match shapes::boxed(*rect, *corners, *border, matrix, area) {
                    shapes::Coverage::Solid(rect) => return self.fill(rect, figure.color),
                    shapes::Coverage::Partial(mask) => mask,
                }
            }
            Shape::Text { origin, font, text } => {
                glyphs::text(&fonts.shape(text, font), *origin, font.size, matrix, area)
            }
            Shape::Ink(stroke) => live::whole_stroke(stroke, matrix, area),
        };
        self.blend(&mask, figure.color);
    }

    fn row(&mut self, rect: PixelRect, y: i64) -> &mut [[u8; 4]] {
        &mut self.pixels[self.area.span(rect, y)]
    }

    fn fill(&mut self, rect: PixelRect, color: Color) {
        let source = premultiplied(color);
        for y in rect.rows() {
            let row = self.row(rect, y);
            match color.alpha() {
                255 => row.fill(source),
                _ => row.iter_mut().for_each(|pixel| *pixel = over(source, *pixel)),
            }
        }
    }

    fn blend(&mut self, mask: &Mask, color: Color) {
        let source = premultiplied(color);
        for y in mask.area.rows() {
            for (pixel, &coverage) in self.row(mask.area, y).iter_mut().zip(mask.row(mask.area, y))
            {
                if coverage != 0 {
                    *pixel = over(source.map(|channel| multiply(channel, coverage)), *pixel);
                }
            }
        }
    }
}

/// Encodes rows of `width` pixels, in the raster device's format, as a PNG file.
pub fn encode_png(width: usize, pixels: impl Iterator<Item = [u8; 4]>) -> std::io::Result<Vec<u8>> {
    let rgba: Vec<u8> = pixels.flat_map(|[b, g, r, a]| [r, g, b, a]).collect();
    let height = rgba.len() / 4 / width.max(1);
    tiny_skia::IntSize::from_wh(width as u32, height as u32)
        .and_then(|size| tiny_skia::Pixmap::from_vec(rgba, size))
        .ok_or_else(|| std::io::Error::other("the picture is empty"))?
        .encode_png()
        .map_err(std::io::Error::other)
}

/// Rounds as pixman does, so that ink composited live equals the same ink drawn here.
fn multiply(a: u8, b: u8) -> u8 {
    let product = u16::from(a) * u16::from(b) + 128;
    ((product + (product >> 8)) >> 8) as u8
}

fn premultiplied(color: Color) -> [u8; 4] {
    let [red, green, blue, alpha] = color.to_rgba().to_be_bytes();
    [blue, green, red, 255].map(|channel| multiply(channel, alpha))
}

/// One pixel laid over another.
pub fn over(source: [u8; 4], below: [u8; 4]) -> [u8; 4] {
    std::array::from_fn(|i| source[i].saturating_add(multiply(below[i], 255 - source[3])))
}

#[cfg(test)]
mod tests;
