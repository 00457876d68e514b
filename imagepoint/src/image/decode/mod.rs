//! Reading PNG, JPEG and TIFF files. Sizes are checked before any samples are.

mod fax;
mod tiff;

use std::fmt::Display;
use std::io::{Cursor, Read};

use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Image, ImageError};
use crate::{Color, Size};

const LONGEST_FILE: u64 = 512 << 20;
const ORIENTATION_TAG: u16 = 274;

/// The picture in a file, the right way up. Of several pages, it is one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ImageFile {
    /// The samples.
    pub image: Image,
    /// The size it is meant to have, in logical pixels: one to a sample unless the file says more.
    pub size: Size,
}

impl ImageFile {
    /// Reads the file at `path`.
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Self, ImageError> {
        let mut bytes = Vec::new();
        std::fs::File::open(path)?.take(LONGEST_FILE).read_to_end(&mut bytes)?;
        Self::decode(&bytes)
    }

    /// Reads a file's contents, telling the format from the first bytes.
    pub fn decode(bytes: &[u8]) -> Result<Self, ImageError> {
        Self::decode_page(bytes, 0)
    }

    /// How many pages a file has. Only a TIFF file has more than one.
    pub fn page_count(bytes: &[u8]) -> Result<usize, ImageError> {
        if tiff::is_tiff(bytes) { Ok(tiff::directories(bytes)?.len()) } else { Ok(1) }
    }

    /// Reads one page of a file, counted from 0.
    pub fn decode_page(bytes: &[u8], page: usize) -> Result<Self, ImageError> {
        match bytes {
            _ if tiff::is_tiff(bytes) => tiff::read(&tiff::starting_at(bytes, page)?),
            [0x89, b'P', b'N', b'G', ..] => read_png(bytes),
            [0xff, 0xd8, ..] => read_jpeg(bytes),
            _ => Err(ImageError::UnknownFormat),
        }
    }

    fn new(image: Image, per_inch: Option<[f64; 2]>) -> Self {
        let is_credible = |pair: &[f64; 2]| pair.iter().all(|value| (2.0..1e5).contains(value));
        let [across, down] = per_inch.filter(is_credible).unwrap_or([96.0; 2]);
        let (width, height) = (f64::from(image.width()), f64::from(image.height()));
        Self { size: Size::new(width * 96.0 / across, height * 96.0 / down), image }
    }

    /// Turns the picture as the orientation in a TIFF or Exif directory asks.
    fn upright(self, directory: &[u8]) -> Result<Self, ImageError> {
        let Some((_, turn @ 2..=8)) = tiff::find_short(directory, ORIENTATION_TAG) else {
            return Ok(self);
        };
        let Self { image, size } = self;
        let (width, height) = (image.width(), image.height());
        let source = |x: u32, y: u32| {
            let x = if matches!(turn, 2 | 3 | 7 | 8) { width - 1 - x } else { x };
            image.pixel(x, if matches!(turn, 3 | 4 | 6 | 7) { height - 1 - y } else { y })
        };
        Ok(match turn {
            ..5 => Self { image: Image::build(width, height, source)?, size },
            _ => Self {
                image: Image::build(height, width, |x, y| source(y, x))?,
                size: Size::new(size.height, size.width),
            },
        })
    }
}

fn read_png(bytes: &[u8]) -> Result<ImageFile, ImageError> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let (width, height) = decoder.read_header_info().map_err(unreadable)?.size();
    Image::count(width, height)?;
    let mut reader = decoder.read_info().map_err(unreadable)?;
    let mut samples = vec![0; reader.output_buffer_size().ok_or(ImageError::Size(width, height))?];
    let frame = reader.next_frame(&mut samples).map_err(unreadable)?;
    let image = interleaved(frame.width, frame.height, frame.color_type.samples(), &samples)?;
    let density = reader.info().pixel_dims.filter(|density| density.unit == png::Unit::Meter);
    let per_inch = density.map(|d| [d.xppu, d.yppu].map(|per_metre| f64::from(per_metre) * 0.0254));
    Ok(ImageFile::new(image, per_inch))
}

/// Whether the end marker follows the first scan. The decoder would fill in what is missing.
fn is_whole_jpeg(mut rest: &[u8]) -> bool {
    loop {
        rest = match *rest {
            [0xff, 0xda, ..] => return rest.windows(2).any(|pair| pair == [0xff, 0xd9]),
            [0xff, 0xc0..=0xcf | 0xdb..=0xfe, high, low, ..] => {
                rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default()
            }
            [] => return false,
            _ => &rest[1..],
        };
    }
}

fn read_jpeg(bytes: &[u8]) -> Result<ImageFile, ImageError> {
    if !is_whole_jpeg(bytes) {
        return Err(unreadable("the file is cut short"));
    }
    let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGB);
    let options = options.set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut decoder = zune_jpeg::JpegDecoder::new_with_options(Cursor::new(bytes), options);
    decoder.decode_headers().map_err(unreadable)?;
    let info = decoder.info().ok_or(ImageError::UnknownFormat)?;
    let (width, height) = (info.width.into(), info.height.into());
    let count = Image::count(width, height)?;
    let samples = decoder.decode().map_err(unreadable)?;
    let image = interleaved(width, height, samples.len() / count, &samples)?;
    ImageFile::new(image, jfif_density(bytes)).upright(&info.exif_data.unwrap_or_default())
}

/// Samples to the inch, from the header that starts most JPEG files. The decoder passes over it.
fn jfif_density(bytes: &[u8]) -> Option<[f64; 2]> {
    let [b'J', b'F', b'I', b'F', 0, _, _, unit @ (1 | 2), a, b, c, d] = *bytes.get(6..18)? else {
        return None;
    };
    let inch = if unit == 1 { 1.0 } else { 2.54 };
    Some([[a, b], [c, d]].map(|density| f64::from(u16::from_be_bytes(density)) * inch))
}

/// An image from grey or red, green and blue bytes, each with or without alpha.
fn interleaved(
    width: u32,
    height: u32,
    channels: usize,
    bytes: &[u8],
) -> Result<Image, ImageError> {
    let mut samples = bytes.chunks_exact(channels.max(1));
    Image::from_fn(width, height, |_, _| {
        Color::rgba(u32::from_be_bytes(match *samples.next().unwrap_or_default() {
            [grey] => [grey, grey, grey, 255],
            [grey, alpha] => [grey, grey, grey, alpha],
            [red, green, blue] => [red, green, blue, 255],
            [red, green, blue, alpha] => [red, green, blue, alpha],
            _ => [0; 4],
        }))
    })
}

fn unreadable(problem: impl Display) -> ImageError {
    let problem = problem.to_string();
    let is_cut = ["end of file", "fill whole buffer"].iter().any(|words| problem.contains(words));
    ImageError::Unreadable(if is_cut { "the file is cut short".to_owned() } else { problem })
}
