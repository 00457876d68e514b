//! Sampled images, bitmaps that can be edited, and off-screen devices.

mod bitmap;
#[cfg(feature = "decode")]
mod decode;
mod device;
mod sampler;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub use bitmap::{Bitmap, BitmapChanges};
#[cfg(feature = "decode")]
pub use decode::ImageFile;
pub use device::{CachedImage, ImageDevice};
pub(crate) use sampler::Sampler;

use crate::raster::{encode_png, over, premultiplied};
use crate::{Color, Matrix};

/// Why an image could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// It has no samples, or more than [`Image::LONGEST_SIDE`] or [`Image::MOST_SAMPLES`] allow.
    #[error("an image of {0} by {1} samples is empty or too large")]
    Size(u32, u32),
    /// A buffer or a mask does not have the image's size.
    #[error("the samples or the mask do not match the image's size")]
    Mismatch,
    /// The file is of another kind.
    #[error("the file is not a PNG, JPEG or TIFF image")]
    UnknownFormat,
    /// The file is damaged, or uses a part of its format that is not supported.
    #[error("the image cannot be read: {0}")]
    Unreadable(String),
    /// The file could not be opened.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

/// How samples become pixels when an image is not drawn at its own size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filter {
    /// The nearest sample: fastest, and hard-edged.
    Nearest,
    /// A blend of the four nearest.
    Linear,
    /// An average of all the samples under the pixel.
    #[default]
    Best,
}

/// Which samples of a stencil take the foreground colour. A clear sample counts as light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polarity {
    /// Those nearer white.
    Light,
    /// Those nearer black.
    Dark,
}

/// A grid of colours, in rows from the top. Clones share their samples.
#[derive(Clone)]
pub struct Image(Arc<Samples>);

#[derive(Clone)]
struct Samples {
    width: u32,
    height: u32,
    /// In the raster device's format.
    pixels: Vec<[u8; 4]>,
    half: OnceLock<Image>,
}

impl Image {
    /// The most samples along either side.
    pub const LONGEST_SIDE: u32 = 32_768;
    /// The most samples in all.
    pub const MOST_SAMPLES: usize = 1 << 26;

    /// An image of the colours that `sample` gives for each column and row, asked row by row.
    pub fn from_fn(
        width: u32,
        height: u32,
        mut sample: impl FnMut(u32, u32) -> Color,
    ) -> Result<Self, ImageError> {
        Self::build(width, height, |x, y| premultiplied(sample(x, y)))
    }

    /// An image from red, green, blue and alpha bytes that are not premultiplied.
    pub fn from_rgba(width: u32, height: u32, bytes: &[u8]) -> Result<Self, ImageError> {
        if Self::count(width, height)? * 4 != bytes.len() {
            return Err(ImageError::Mismatch);
        }
        let pixel = |rgba: &[u8; 4]| premultiplied(Color::rgba(u32::from_be_bytes(*rgba)));
        Ok(Self::from_pixels(width, height, bytes.as_chunks().0.iter().map(pixel).collect()))
    }

    /// An image from red, green, blue and alpha bytes that are premultiplied.
    pub fn from_premultiplied(width: u32, height: u32, bytes: &[u8]) -> Result<Self, ImageError> {
        if Self::count(width, height)? * 4 != bytes.len() {
            return Err(ImageError::Mismatch);
        }
        let pixel = |&[r, g, b, a]: &[u8; 4]| [b.min(a), g.min(a), r.min(a), a];
        Ok(Self::from_pixels(width, height, bytes.as_chunks().0.iter().map(pixel).collect()))
    }

    /// An opaque image from bytes that run from black (0) to white (255).
    pub fn from_grey(width: u32, height: u32, bytes: &[u8]) -> Result<Self, ImageError> {
        if Self::count(width, height)? != bytes.len() {
            return Err(ImageError::Mismatch);
        }
        Ok(Self::from_pixels(width, height, bytes.iter().map(|&v| [v, v, v, 255]).collect()))
    }

    /// The number of columns.
    pub fn width(&self) -> u32 {
        self.0.width
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.0.height
    }

    /// The colour in column `x` and row `y`, if there is one.
    pub fn color(&self, x: u32, y: u32) -> Option<Color> {
        (x < self.width() && y < self.height()).then(|| Color::from_pixel(self.pixel(x, y)))
    }

    /// The same picture in another number of samples.
    pub fn resized(&self, width: u32, height: u32, filter: Filter) -> Result<Self, ImageError> {
        let ratio = |new: u32, old: u32| f64::from(new) / f64::from(old);
        let matrix = Matrix::scale(ratio(width, self.width()), ratio(height, self.height()));
        let sampler = Sampler::new(self, matrix, filter).ok_or(ImageError::Size(width, height))?;
        Self::build(width, height, |x, y| sampler.pixel(x.into(), y.into()))
    }

    /// The image, clear except under the light samples of a mask of the same size.
    pub fn masked(&self, mask: &Self) -> Result<Self, ImageError> {
        if (self.width(), self.height()) != (mask.width(), mask.height()) {
            return Err(ImageError::Mismatch);
        }
        Ok(self.map(|index, pixel| if is_light(mask.pixels()[index]) { pixel } else { [0; 4] }))
    }

    /// The image as a PNG file.
    pub fn to_png(&self) -> std::io::Result<Vec<u8>> {
        encode_png(self.width() as usize, self.pixels().iter().copied())
    }

    pub(crate) fn stencilled(
        &self,
        polarity: Polarity,
        [foreground, background]: [Color; 2],
    ) -> Self {
        let colors = [background, foreground].map(premultiplied);
        self.map(|_, pixel| colors[usize::from(is_light(pixel) == (polarity == Polarity::Light))])
    }

    /// How many samples an image of this size has, if it is allowed.
    pub(crate) fn count(width: u32, height: u32) -> Result<usize, ImageError> {
        (width.max(height) <= Self::LONGEST_SIDE)
            .then(|| width as usize * height as usize)
            .filter(|count| (1..=Self::MOST_SAMPLES).contains(count))
            .ok_or(ImageError::Size(width, height))
    }

    /// The size must have passed [`count`](Self::count).
    pub(crate) fn from_pixels(width: u32, height: u32, pixels: Vec<[u8; 4]>) -> Self {
        Self(Arc::new(Samples { width, height, pixels, half: OnceLock::new() }))
    }

    pub(crate) fn pixels(&self) -> &[[u8; 4]] {
        &self.0.pixels
    }

    /// Equal for clones, and different for any two other images that are both alive.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    fn build(
        width: u32,
        height: u32,
        mut pixel: impl FnMut(u32, u32) -> [u8; 4],
    ) -> Result<Self, ImageError> {
        let mut pixels = Vec::with_capacity(Self::count(width, height)?);
        (0..height).for_each(|y| pixels.extend((0..width).map(|x| pixel(x, y))));
        Ok(Self::from_pixels(width, height, pixels))
    }

    fn map(&self, change: impl Fn(usize, [u8; 4]) -> [u8; 4]) -> Self {
        let pixels = self.pixels().iter().enumerate().map(|(index, pixel)| change(index, *pixel));
        Self::from_pixels(self.width(), self.height(), pixels.collect())
    }

    /// Beyond the right and bottom edges, the edge repeats.
    fn pixel(&self, x: u32, y: u32) -> [u8; 4] {
        let (x, y) = (x.min(self.width() - 1), y.min(self.height() - 1));
        self.0.pixels[(y * self.width() + x) as usize]
    }

    fn pixels_mut(&mut self) -> &mut [[u8; 4]] {
        let samples = Arc::make_mut(&mut self.0);
        samples.half.take();
        &mut samples.pixels
    }
}

fn is_light(pixel: [u8; 4]) -> bool {
    let [blue, green, red, _] = over(pixel, [255; 4]).map(u32::from);
    red * 54 + green * 183 + blue * 19 >= 128 * 256
}

impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.width() == other.width() && self.pixels() == other.pixels())
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "Image({} by {})", self.width(), self.height())
    }
}
