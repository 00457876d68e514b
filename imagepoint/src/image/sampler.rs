//! The filters. A pixel costs a bounded number of samples, however far an image is shrunk.

use super::{Filter, Image};
use crate::{Matrix, Point, Size};

/// The most blends averaged along one side of a pixel.
const MOST_TAPS: f64 = 8.0;

pub(crate) struct Sampler<'a> {
    image: &'a Image,
    /// From pixels to the samples of `image`.
    matrix: Matrix,
    is_nearest: bool,
    /// Where in a pixel to look.
    taps: Vec<Point>,
}

impl<'a> Sampler<'a> {
    /// `to_pixels` maps samples, counted from the top left. `None` if it flattens them.
    pub fn new(mut image: &'a Image, to_pixels: Matrix, filter: Filter) -> Option<Self> {
        let mut matrix = to_pixels.inverse()?;
        let mut taps = vec![Point::new(0.5, 0.5)];
        if filter == Filter::Best {
            let footprint = |matrix: Matrix| matrix.apply_to_size(Size::new(1.0, 1.0));
            let is_coarse = |Size { width, height }| {
                width.min(height) > 2.0 || width.max(height) > MOST_TAPS * 2.0
            };
            while is_coarse(footprint(matrix)) && image.pixels().len() > 1 {
                let share = |side: u32| if side > 1 { 0.5 } else { 0.0 };
                matrix = matrix.then(Matrix::scale(share(image.width()), share(image.height())));
                image = image.half();
            }
            let spread = |samples: f64| {
                let count = (samples - 1e-6).ceil().clamp(1.0, MOST_TAPS).max(1.0);
                (0..count as u32).map(move |tap| (f64::from(tap) + 0.5) / count)
            };
            let Size { width, height } = footprint(matrix);
            taps =
                spread(width).flat_map(|x| spread(height).map(move |y| Point::new(x, y))).collect();
        }
        Some(Self { image, matrix, is_nearest: filter == Filter::Nearest, taps })
    }

    pub fn pixel(&self, x: i64, y: i64) -> [u8; 4] {
        let at = |tap: Point| self.matrix.apply(Point::new(x as f64, y as f64) + tap);
        if self.is_nearest {
            let Point { x, y } = at(self.taps[0]);
            return self.image.pixel(x as u32, y as u32);
        }
        let mut sum = [0; 4];
        self.taps.iter().for_each(|tap| self.add_blend(at(*tap), &mut sum));
        let whole = (self.taps.len() as u32) << 16;
        sum.map(|channel| ((channel + whole / 2) / whole) as u8)
    }

    /// Adds the four samples around `point`, with weights that come to 65536.
    fn add_blend(&self, point: Point, sum: &mut [u32; 4]) {
        let [x, y] = [point.x, point.y].map(|value| (value * 256.0 - 127.5) as u32);
        for (row, row_weight) in [(y >> 8, 256 - (y & 255)), ((y >> 8) + 1, y & 255)] {
            for (column, weight) in [(x >> 8, 256 - (x & 255)), ((x >> 8) + 1, x & 255)] {
                for (total, channel) in sum.iter_mut().zip(self.image.pixel(column, row)) {
                    *total += u32::from(channel) * weight * row_weight;
                }
            }
        }
    }
}

impl Image {
    /// The image at half its size, worked out once.
    fn half(&self) -> &Self {
        self.0.half.get_or_init(|| {
            let (width, height) = (self.width().div_ceil(2), self.height().div_ceil(2));
            let pixels = (0..width * height).map(|index| {
                let (x, y) = (index % width * 2, index / width * 2);
                let four = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(i, j)| self.pixel(x + i, y + j));
                std::array::from_fn(|channel| {
                    ((four.iter().map(|pixel| u16::from(pixel[channel])).sum::<u16>() + 2) / 4)
                        as u8
                })
            });
            Self::from_pixels(width, height, pixels.collect())
        })
    }
}
