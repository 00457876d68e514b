//! Sampled images on the raster device.

use super::grid::Grid;
use super::{Part, PixelRect, Raster, faded, over, shapes};
use crate::image::Sampler;
use crate::list::PlacedImage;
use crate::{FillRule, Matrix, Path};

impl Raster {
    pub(super) fn draw_image(&mut self, placed: &PlacedImage, matrix: Matrix, part: Part) {
        let mut to_device = placed.sample_matrix().then(matrix);
        let (area, edges) = if matrix.keeps_upright() {
            let exact = matrix.apply_to_rect(placed.rect);
            let snapped = Grid::of(matrix).rect(exact);
            to_device = to_device.then(Matrix::fitting(exact, snapped));
            (PixelRect::nearest(snapped), None)
        } else {
            let outline = Path::rounded(placed.rect, 0.0).transformed(matrix);
            let mask = shapes::fill(&outline, FillRule::Winding, part.cell);
            (mask.area, Some(mask))
        };
        let Some(sampler) = Sampler::new(&placed.image, to_device, placed.filter) else { return };
        let area = area.within(part.area);
        for y in area.rows() {
            for (x, pixel) in (area.left..).zip(self.row(area, y)) {
                match edges.as_ref().map_or(255, |mask| mask.at(x, y)) {
                    0 => {}
                    coverage => *pixel = over(faded(sampler.pixel(x, y), coverage), *pixel),
                }
            }
        }
    }

    /// Draws an image that needs no list and no fonts. `matrix` leads to device coordinates.
    pub(crate) fn draw_whole_image(&mut self, placed: &PlacedImage, matrix: Matrix) {
        for cell in self.area.tiles(super::CELL_SIDE) {
            self.draw_image(placed, matrix, Part { cell, area: cell.within(self.area) });
        }
    }
}
