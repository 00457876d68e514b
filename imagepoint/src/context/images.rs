//! The calls that draw images.

use super::DrawingContext;
use crate::image::{CachedImage, Filter, ImageError, Polarity};
use crate::list::{Figure, PlacedImage, Shape};
use crate::{Image, Matrix, Point, Rect, Size};

impl DrawingContext {
    /// Stretches an image over `rect`. The colours and the dynamic mode play no part.
    pub fn image(&mut self, image: &Image, rect: Rect, filter: Filter) -> &mut Self {
        self.record(Shape::Image(PlacedImage { image: image.clone(), rect, filter }))
    }

    /// Stretches an image over `rect` in two colours: foreground for the samples that `polarity`
    /// names, and background for the rest.
    pub fn image_mask(&mut self, mask: &Image, rect: Rect, polarity: Polarity) -> &mut Self {
        self.image(&self.stencilled(mask, polarity), rect, Filter::Best)
    }

    /// Renders an image once, at `size` under the present matrix and the target's scale.
    /// `hot_spot` is measured from its lower left.
    pub fn cache_image(
        &self,
        image: &Image,
        size: Size,
        hot_spot: impl Into<Point>,
        filter: Filter,
    ) -> Result<CachedImage, ImageError> {
        let (hot_spot, [a, b, c, d, ..]) = (hot_spot.into(), self.to_window().0);
        let rect = Rect::new(-hot_spot.x, -hot_spot.y, size.width, size.height);
        CachedImage::render(image, rect, filter, Matrix([a, b, c, d, 0.0, 0.0]), self.target.scale)
    }

    /// Copies cached pixels, neither scaled nor turned, with their hot spot on `point`.
    pub fn copy_image(&mut self, cached: &CachedImage, point: impl Into<Point>) -> &mut Self {
        let Point { x, y } = self.to_window().apply(point.into());
        let CachedImage { image, rect } = cached.clone();
        let figure = self.figure(Shape::Image(PlacedImage { image, rect, filter: Filter::Best }));
        self.list.push(Figure { matrix: Matrix::translate(x, y), ..figure });
        self
    }

    /// As [`copy_image`](Self::copy_image), in the two colours of [`image_mask`](Self::image_mask).
    pub fn stencil(
        &mut self,
        cached: &CachedImage,
        point: impl Into<Point>,
        polarity: Polarity,
    ) -> &mut Self {
        let image = self.stencilled(&cached.image, polarity);
        self.copy_image(&CachedImage { image, rect: cached.rect }, point)
    }

    fn stencilled(&self, image: &Image, polarity: Polarity) -> Image {
        image.stencilled(polarity, [self.state.color, self.state.background])
    }
}
