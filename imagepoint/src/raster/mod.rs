//! The raster device.
//!
//! Every figure becomes a coverage mask, which is then blended in its colour. Pixels are
//! premultiplied, in the byte order blue, green, red, alpha that Wayland and KMS use.

mod blend;
mod crowded;
mod drawn;
mod glyphs;
mod grid;
mod images;
mod link;
mod live;
mod mask;
mod pixels;
mod shapes;

pub(crate) use glyphs::GlyphPicture;
pub use live::{InkTile, LiveInk};
pub use pixels::{PixelRect, Placement};

use crate::image::{Image, ImageError};
use crate::list::{Clip, Figure, Segment, Shape};
use crate::text::Fonts;
use crate::{Color, DisplayList};
use grid::Grid;
use mask::Mask;

/// Paths are rasterised in the squares of a fixed grid, because a rasteriser's rounding depends
/// on where it cuts them. So no pixel depends on which raster it is drawn into.
const CELL_SIDE: i64 = 256;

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

    /// Pixels given row by row, each with how often it repeats. Any that are lacking are clear.
    pub fn of_runs(area: PixelRect, runs: impl Iterator<Item = ([u8; 4], usize)>) -> Self {
        const SHORT: usize = 16;
        let count = area.width() * area.height();
        let (mut pixels, mut at) = (vec![[0; 4]; count + SHORT], 0);
        for (pixel, times) in runs {
            let end = at + times.min(count - at);
            // Most runs are short, and writing too much is quicker than asking how short.
            pixels[at..at + SHORT].fill(pixel);
            if times > SHORT {
                pixels[at..end].fill(pixel);
            }
            at = end;
        }
        pixels.truncate(at);
        pixels.resize(count, [0; 4]);
        Self { area, pixels }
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
        self.draw_while(segment, placement, clip, fonts, &mut || true);
    }

    /// The same, but it stops at the first figure before which `goes_on` returns false.
    pub fn draw_while(
        &mut self,
        segment: &Segment,
        placement: Placement,
        clip: PixelRect,
        fonts: &Fonts,
        goes_on: &mut dyn FnMut() -> bool,
    ) {
        for (figure, bounds) in segment.drawable().take_while(|_| goes_on()) {
            let own_clip = figure.clip.as_ref().map_or(clip, |own| narrowed(clip, own, placement));
            let area = placement.cover(bounds).within(own_clip).within(self.area);
            for cell in area.tiles(CELL_SIDE) {
                self.draw_figure(figure, placement, Part { cell, area: area.within(cell) }, fonts);
            }
        }
    }

    /// The pixels as an image.
    pub fn into_image(self) -> Result<Image, ImageError> {
        let (width, height) = (self.area.width() as u32, self.area.height() as u32);
        Image::count(width, height).map(|_| Image::from_pixels(width, height, self.pixels))
    }

    /// The pixels as a PNG file.
    pub fn to_png(&self) -> std::io::Result<Vec<u8>> {
        encode_png(self.area.width(), self.pixels.iter().copied())
    }

    fn draw_figure(&mut self, figure: &Figure, placement: Placement, part: Part, fonts: &Fonts) {
        let matrix = figure.matrix.then(placement.matrix());
        let mask = match &figure.shape {
            Shape::Fill { path, rule } => shapes::fill(&path.transformed(matrix), *rule, part.cell),
            Shape::Drawn(drawn) => return self.draw_drawn(figure, drawn, placement, part),
            Shape::Box { rect, corners, border } => {
                match shapes::boxed(*rect, *corners, *border, matrix, part) {
                    shapes::Coverage::Solid(rect) => return self.fill(rect, figure),
                    shapes::Coverage::Partial(mask) => mask,
                }
            }
            Shape::Text(text) => glyphs::text(&fonts.typeset(text), matrix, part),
            Shape::Ink(stroke) => live::whole_stroke(stroke, matrix, part.area),
            Shape::Pixel(point) => {
                let pixel = Grid::of(matrix).pixel(matrix.apply(*point));
                return self.fill(pixel.within(part.area), figure);
            }
            Shape::Image(image) => return self.draw_image(image, matrix, part),
        };
        self.blend(&mask, part.area, figure);
    }

    fn row(&mut self, rect: PixelRect, y: i64) -> &mut [[u8; 4]] {
        &mut self.pixels[self.area.span(rect, y)]
    }

    fn fill(&mut self, rect: PixelRect, figure: &Figure) {
        let source = premultiplied(figure.color);
        for y in rect.rows() {
            let row = self.row(rect, y);
            match figure.color.alpha() {
                _ if figure.is_dynamic => row.iter_mut().for_each(|pixel| invert(pixel, 255)),
                255 => row.fill(source),
                _ => row.iter_mut().for_each(|pixel| *pixel = over(source, *pixel)),
            }
        }
    }

    fn blend(&mut self, mask: &Mask, area: PixelRect, figure: &Figure) {
        let (source, area) = (premultiplied(figure.color), area.within(mask.area));
        let tints = figure.tints();
        if !tints && !figure.is_dynamic {
            return blend::lay_over(self, mask, area, source);
        }
        for y in area.rows() {
            for (pixel, &coverage) in self.row(area, y).iter_mut().zip(mask.row(area, y)) {
                match coverage {
                    0 => {}
                    _ if figure.is_dynamic => invert(pixel, coverage),
                    _ => *pixel = tinted(faded(source, coverage), *pixel),
                }
            }
        }
    }
}

impl Segment {
    /// The one opaque colour that it gives to all of `area`, if its last figure plainly does.
    pub fn solid_over(&self, placement: Placement, area: PixelRect) -> Option<[u8; 4]> {
        let figure =
            self.figures.last().filter(|last| last.color.alpha() == 255 && !last.is_dynamic)?;
        let Shape::Box { rect, corners, border: 0.0 } = figure.shape else { return None };
        let clip = figure.clip.as_ref().map_or(area, |own| narrowed(area, own, placement));
        let solid = shapes::solid_part(rect, corners, figure.matrix.then(placement.matrix()))?;
        (figure.drawable_bounds().is_some() && clip.within(solid) == area)
            .then(|| premultiplied(figure.color))
    }
}

/// The pixels to paint, and the square of the fixed grid that they lie in.
#[derive(Clone, Copy)]
struct Part {
    cell: PixelRect,
    area: PixelRect,
}

fn narrowed(area: PixelRect, clip: &Clip, placement: Placement) -> PixelRect {
    let rounded = clip.rounded.map(|rect| placement.snap(rect));
    let truncated = clip.truncated.map(|(rect, origin)| {
        let matrix = placement.matrix();
        PixelRect::nearest(Grid::from(matrix.apply(origin)).rect(matrix.apply_to_rect(rect)))
    });
    rounded.into_iter().chain(truncated).fold(area, PixelRect::within)
}

/// Changes a pixel that is mostly covered, in a way that a second call undoes exactly.
fn invert(pixel: &mut [u8; 4], coverage: u8) {
    let [channels @ .., alpha] = pixel;
    for channel in channels.iter_mut().filter(|_| coverage >= 128) {
        *channel = match (*channel, *alpha) {
            // The opposite of a middle tone is too like it to be seen.
            (64..128, 255) => *channel + 64,
            (128..192, 255) => *channel - 64,
            _ => alpha.wrapping_sub(*channel),
        };
    }
}

/// One pixel multiplied into another.
fn tinted(source: [u8; 4], below: [u8; 4]) -> [u8; 4] {
    let lost = |i: usize| multiply(source[i], below[3].saturating_sub(below[i]));
    over(std::array::from_fn(|i| source[i] - lost(i)), below)
}

fn faded(pixel: [u8; 4], coverage: u8) -> [u8; 4] {
    pixel.map(|channel| multiply(channel, coverage))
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

pub(crate) fn premultiplied(color: Color) -> [u8; 4] {
    let [red, green, blue, alpha] = color.channels();
    [blue, green, red, 255].map(|channel| multiply(channel, alpha))
}

/// One pixel laid over another.
pub fn over(source: [u8; 4], below: [u8; 4]) -> [u8; 4] {
    std::array::from_fn(|i| source[i].saturating_add(multiply(below[i], 255 - source[3])))
}

#[cfg(test)]
mod tests;
