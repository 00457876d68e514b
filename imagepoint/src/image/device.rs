//! Pixels made in the client: off-screen devices and cached images.

use super::{Filter, Image, ImageError};
use crate::list::PlacedImage;
use crate::raster::{PixelRect, Placement, Raster, premultiplied};
use crate::text::Fonts;
use crate::{Color, DisplayList, DrawingContext, Matrix, Point, Rect, Size, Target};

/// An off-screen surface that draws lists exactly as the screen does.
#[derive(Clone, Debug)]
pub struct ImageDevice {
    raster: Raster,
    target: Target,
}

/// Pixels ready for one device, and the point by which they are placed.
///
/// On a device of another scale it keeps its size and is resampled.
#[derive(Clone, Debug, PartialEq)]
pub struct CachedImage {
    pub(crate) image: Image,
    /// In logical pixels, from the hot spot.
    pub(crate) rect: Rect,
}

impl ImageDevice {
    /// A white surface of `size` logical pixels, each `scale` device pixels across.
    pub fn new(size: Size, scale: f64) -> Result<Self, ImageError> {
        let [width, height] = [size.width, size.height].map(|side| (side * scale).round() as u32);
        Image::count(width, height)?;
        let area = PixelRect::new(0, -i64::from(height), width.into(), height.into());
        Ok(Self { raster: Raster::uniform(area, [255; 4]), target: Target::new(size, scale) })
    }

    /// A context that knows this surface's size and scale.
    pub fn context(&self) -> DrawingContext {
        DrawingContext::for_target(self.target)
    }

    /// Gives every pixel one colour, which may be clear.
    pub fn clear(&mut self, color: Color) {
        self.raster = Raster::uniform(self.raster.area(), premultiplied(color));
    }

    /// Draws a list over what is there.
    pub fn draw(&mut self, list: &DisplayList, fonts: &Fonts) {
        self.raster.draw_list(list, self.placement(), fonts);
    }

    /// The colour of the pixel at a point in logical pixels, if it is on the surface.
    pub fn pixel(&self, point: impl Into<Point>) -> Option<Color> {
        let Point { x, y } = point.into() * self.target.scale;
        let [x, y] = [x, y].map(|value| (value + 1e-4).floor());
        let area = self.raster.area();
        let is_inside =
            (0.0..area.width() as f64).contains(&x) && (0.0..area.height() as f64).contains(&y);
        let index =
            is_inside.then(|| (area.height() - 1 - y as usize) * area.width() + x as usize)?;
        Some(Color::from_pixel(self.raster.pixels()[index]))
    }

    /// All the pixels.
    pub fn to_image(&self) -> Image {
        part_of(&self.raster, self.raster.area())
    }

    /// The pixels in `rect`, or all of them, with the hot spot at the lower left.
    /// `None` if `rect` misses the surface.
    pub fn copy(&self, rect: Option<Rect>) -> Option<CachedImage> {
        let wanted = rect.map_or(self.raster.area(), |rect| self.placement().snap(rect));
        let area = Some(wanted.within(self.raster.area())).filter(|area| !area.is_empty())?;
        let from_hot_spot = area.moved(-wanted.left, -wanted.bottom);
        Some(CachedImage::new(part_of(&self.raster, area), from_hot_spot, self.target.scale))
    }

    fn placement(&self) -> Placement {
        Placement { origin: (0.0, 0.0), scale: self.target.scale }
    }
}

impl CachedImage {
    /// The pixels.
    pub fn image(&self) -> &Image {
        &self.image
    }

    /// The same, clear except under the light samples of a mask with as many pixels.
    pub fn masked(&self, mask: &Image) -> Result<Self, ImageError> {
        Ok(Self { image: self.image.masked(mask)?, rect: self.rect })
    }

    /// Draws `image` over `rect` under `matrix`, whose origin is the hot spot.
    pub(crate) fn render(
        image: &Image,
        rect: Rect,
        filter: Filter,
        matrix: Matrix,
        scale: f64,
    ) -> Result<Self, ImageError> {
        let placement = Placement { origin: (0.0, 0.0), scale };
        let margin = i64::from(!matrix.keeps_upright());
        let exact = matrix.apply_to_rect(rect);
        let area = placement.snap(exact).grown(margin);
        let side = |pixels: usize| u32::try_from(pixels).unwrap_or(u32::MAX);
        Image::count(side(area.width()), side(area.height()))?;
        let (mut rect, matrix) = (rect, matrix.then(placement.matrix()));
        if let Some(inverse) = matrix.inverse().filter(|_| matrix.keeps_upright()) {
            // Stretched to the rounded area, which the pixel rules then leave alone.
            rect = inverse.apply_to_rect(area.to_rect());
        }
        let mut raster = Raster::new(area);
        raster.draw_whole_image(&PlacedImage { image: image.clone(), rect, filter }, matrix);
        Ok(Self::new(part_of(&raster, area), area, scale))
    }

    fn new(image: Image, from_hot_spot: PixelRect, scale: f64) -> Self {
        let to_logical = Matrix::scale(scale.recip(), -scale.recip());
        Self { image, rect: to_logical.apply_to_rect(from_hot_spot.to_rect()) }
    }
}

fn part_of(raster: &Raster, part: PixelRect) -> Image {
    let rows = part.rows().flat_map(|y| &raster.pixels()[raster.area().span(part, y)]);
    Image::from_pixels(part.width() as u32, part.height() as u32, rows.copied().collect())
}
