//! TIFF's many ways of storing a colour.

use std::borrow::Cow;
use std::io::Cursor;

use tiff::ColorType;
use tiff::decoder::ifd::Value;
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;

use super::{ImageFile, unreadable};
use crate::Color;
use crate::image::{Image, ImageError};
use crate::raster::premultiplied;

const PHOTOMETRIC_TAG: u16 = 262;
const TILE_WIDTH_TAG: u16 = 322;
const MOST_PAGES: usize = 10_000;
const PALETTE: u16 = 3;
const ASSOCIATED_ALPHA: u16 = 1;

pub(super) fn read(bytes: &[u8]) -> Result<ImageFile, ImageError> {
    // The decoder refuses palettes, but reads their indices if they are called grey.
    let mut file = Cow::Borrowed(bytes);
    let palette_at = find_short(bytes, PHOTOMETRIC_TAG).filter(|(_, kind)| *kind == PALETTE);
    if let Some((at, _)) = palette_at {
        file.to_mut()[at..at + 2].iter_mut().for_each(|byte| *byte &= 1);
    }
    // Early writers put the offsets and lengths of tiles under the tags for strips.
    if find_short(bytes, TILE_WIDTH_TAG).is_some() {
        for (strip_tag, tile_tag) in [(273, 324u16), (279, 325)] {
            if let (Some((at, _)), None) =
                (find_short(bytes, strip_tag), find_short(bytes, tile_tag))
            {
                let tag =
                    if bytes[0] == b'M' { tile_tag.to_be_bytes() } else { tile_tag.to_le_bytes() };
                file.to_mut()[at - 4 - lengths(bytes).0..][..2].copy_from_slice(&tag);
            }
        }
    }
    let mut decoder = Decoder::new(Cursor::new(&*file)).map_err(unreadable)?;
    let (width, height) = decoder.dimensions().map_err(unreadable)?;
    Image::count(width, height)?;
    if let Some(image) = super::fax::read(&mut decoder, bytes)? {
        return ImageFile::new(image, density(&mut decoder)).upright(bytes);
    }
    let kind = decoder.colortype().map_err(unreadable)?;
    let palette = palette_at.map(|_| decoder.get_tag_u16_vec(Tag::ColorMap));
    let palette = palette.transpose().map_err(unreadable)?;
    let extra = decoder.get_tag_u16_vec(Tag::ExtraSamples).unwrap_or_default();
    let samples = Samples::read(&mut decoder, kind)?;

    let image = Image::build(width, height, |x, y| {
        let channel = |index| samples.level(x, y, index);
        let [red, green, blue, alpha] = match (kind, &palette) {
            (_, Some(palette)) => {
                let index = usize::from(samples.raw(x, y, 0));
                let entry = |part| palette.get(part * (palette.len() / 3) + index).unwrap_or(&0);
                let [red, green, blue] = [0, 1, 2].map(|part| (entry(part) >> 8) as u8);
                [red, green, blue, 255]
            }
            (ColorType::RGB(_), _) => [channel(0), channel(1), channel(2), 255],
            (ColorType::RGBA(_), _) => [0, 1, 2, 3].map(channel),
            (ColorType::YCbCr(_), _) => from_luma_and_chroma([0, 1, 2].map(channel)),
            (ColorType::CMYK(_) | ColorType::CMYKA(_), _) => {
                let left = |ink| (u16::from(!channel(ink)) * u16::from(!channel(3)) / 255) as u8;
                [left(0), left(1), left(2), if samples.channels > 4 { channel(4) } else { 255 }]
            }
            _ => [
                channel(0),
                channel(0),
                channel(0),
                if samples.channels > 1 { channel(1) } else { 255 },
            ],
        };
        match extra.first() {
            Some(&ASSOCIATED_ALPHA) => [blue, green, red, alpha].map(|value| value.min(alpha)),
            _ => premultiplied(Color::rgba(u32::from_be_bytes([red, green, blue, alpha]))),
        }
    })?;
    ImageFile::new(image, density(&mut decoder)).upright(bytes)
}

struct Samples {
    /// Of a 16-bit sample, only the high byte.
    bytes: Vec<u8>,
    bits: usize,
    channels: usize,
    row_length: usize,
    /// `None` when a pixel's channels lie together.
    plane_length: Option<usize>,
}

impl Samples {
    fn read(decoder: &mut Decoder<Cursor<&[u8]>>, kind: ColorType) -> Result<Self, ImageError> {
        let unsupported =
            || unreadable(format!("TIFF samples of the kind {kind:?} are not supported"));
        if matches!(kind, ColorType::Lab(_)) || ![1, 2, 4, 8, 16].contains(&kind.bit_depth()) {
            return Err(unsupported());
        }
        let mut result = DecodingResult::U8(Vec::new());
        let layout = decoder.read_image_to_buffer(&mut result).map_err(unreadable)?;
        let (bytes, width) = match result {
            DecodingResult::U8(bytes) => (bytes, 1),
            DecodingResult::U16(words) => (words.iter().map(|word| (word >> 8) as u8).collect(), 2),
            _ => return Err(unsupported()),
        };
        if bytes.len() * width < layout.complete_len {
            return Err(unreadable("its planes are too large"));
        }
        let plane_length = layout.plane_stride.filter(|_| layout.planes > 1);
        Ok(Self {
            bytes,
            bits: kind.bit_depth().min(8).into(),
            channels: kind.num_samples().into(),
            row_length: layout.row_stride.map_or(0, usize::from) / width,
            plane_length: plane_length.map(|length| length.get() / width),
        })
    }

    fn raw(&self, x: u32, y: u32, channel: usize) -> u8 {
        let (plane, index) = match self.plane_length {
            Some(length) => (length * channel, x as usize),
            None => (0, x as usize * self.channels + channel),
        };
        let bit = index * self.bits;
        let byte = self.bytes.get(plane + y as usize * self.row_length + bit / 8).unwrap_or(&0);
        byte << (bit % 8) >> (8 - self.bits)
    }

    /// From 0 to 255.
    fn level(&self, x: u32, y: u32, channel: usize) -> u8 {
        self.raw(x, y, channel) * (255 / (255 >> (8 - self.bits)))
    }
}

fn from_luma_and_chroma(channels: [u8; 3]) -> [u8; 4] {
    let [luma, blue, red] = channels.map(f32::from);
    let (blue, red) = (blue - 128.0, red - 128.0);
    [luma + 1.402 * red, luma - 0.344 * blue - 0.714 * red, luma + 1.772 * blue, 255.0]
        .map(|value| value.round() as u8)
}

/// Samples to the inch.
fn density(decoder: &mut Decoder<Cursor<&[u8]>>) -> Option<[f64; 2]> {
    let inch = match decoder.get_tag_u32(Tag::ResolutionUnit).unwrap_or(2) {
        2 => 1.0,
        3 => 2.54,
        _ => return None,
    };
    let mut along = |tag| match decoder.get_tag(tag) {
        Ok(Value::Rational(count, per)) => Some(f64::from(count) / f64::from(per) * inch),
        _ => None,
    };
    Some([along(Tag::XResolution)?, along(Tag::YResolution)?])
}

pub(super) fn is_tiff(bytes: &[u8]) -> bool {
    matches!(bytes, [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..])
}

/// A number in the file's order of bytes.
fn number(bytes: &[u8], at: usize, length: usize) -> Option<usize> {
    let digits = bytes.get(at..at.checked_add(length)?)?.iter();
    let append = |number: usize, digit: &u8| number << 8 | usize::from(*digit);
    Some(if bytes[0] == b'M' { digits.fold(0, append) } else { digits.rfold(0, append) })
}

/// The lengths of an offset and of a directory's count, which are greater in BigTIFF.
fn lengths(bytes: &[u8]) -> (usize, usize) {
    if number(bytes, 2, 2) == Some(43) { (8, 8) } else { (4, 2) }
}

/// Where each page's directory lies.
pub(super) fn directories(bytes: &[u8]) -> Result<Vec<usize>, ImageError> {
    let cut_short = || unreadable("the file is cut short");
    let ((word, count_length), mut found) = (lengths(bytes), Vec::new());
    let mut next = number(bytes, word, word).ok_or_else(cut_short)?;
    while next != 0 && !found.contains(&next) {
        if found.len() == MOST_PAGES {
            return Err(unreadable(format!("it has over {MOST_PAGES} pages")));
        }
        found.push(next);
        let entries = number(bytes, next, count_length).ok_or_else(cut_short)?.min(1 << 16);
        let end = next + count_length + entries * (4 + word * 2);
        next = number(bytes, end, word).ok_or_else(cut_short)?;
    }
    Ok(found)
}

/// The file, with `page` as its first.
pub(super) fn starting_at(bytes: &[u8], page: usize) -> Result<Cow<'_, [u8]>, ImageError> {
    let mut file = Cow::Borrowed(bytes);
    if page > 0 {
        let directory = directories(bytes)?.get(page).copied();
        let directory = directory.ok_or_else(|| unreadable("it has no such page"))? as u64;
        let (word, _) = lengths(bytes);
        let pointer = &mut file.to_mut()[word..word * 2];
        pointer.copy_from_slice(&directory.to_le_bytes()[..word]);
        if bytes[0] == b'M' {
            pointer.reverse();
        }
    }
    Ok(file)
}

/// Where a 16-bit tag's value lies in the first directory of a TIFF or Exif block, and the value.
pub(super) fn find_short(bytes: &[u8], tag: u16) -> Option<(usize, u16)> {
    let (word, count_length) = lengths(bytes);
    let directory = number(bytes, word, word)?;
    let mut entries = (0..number(bytes, directory, count_length)?.min(4096))
        .map(|index| directory + count_length + index * (4 + word * 2));
    let at = entries.find(|entry| number(bytes, *entry, 2) == Some(tag.into()))? + 4 + word;
    Some((at, number(bytes, at, 2)? as u16))
}
