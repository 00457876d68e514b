//! TIFF's fax codings, of which the decoder knows only one, in one order of bits.

use std::io::Cursor;

use hayro_ccitt::{DecodeSettings, DecoderContext, EncodingMode};
use tiff::decoder::Decoder;
use tiff::tags::Tag;

use super::unreadable;
use crate::image::{Image, ImageError};

const T4_OPTIONS: Tag = Tag::Unknown(292);

struct Rows {
    width: usize,
    /// The greys of the code's white and black.
    greys: [u8; 2],
    samples: Vec<u8>,
}

impl hayro_ccitt::Decoder for Rows {
    fn push_row(&mut self, changes: &[u32]) {
        let start = self.samples.len();
        let ends = changes.iter().map(|change| *change as usize).chain([self.width]);
        for (run, end) in ends.enumerate() {
            self.samples.resize(start + end, self.greys[run % 2]);
        }
    }
}

/// The picture, if it is stored as strips of fax.
pub(super) fn read(
    decoder: &mut Decoder<Cursor<&[u8]>>,
    file: &[u8],
) -> Result<Option<Image>, ImageError> {
    let (width, height) = decoder.dimensions().map_err(unreadable)?;
    let mut tag = |tag, default| decoder.get_tag_u32(tag).unwrap_or(default);
    let compression = tag(Tag::Compression, 1);
    let encoding = match compression {
        3 if tag(T4_OPTIONS, 0) & 1 == 1 => EncodingMode::Group3_2D,
        2 | 3 => EncodingMode::Group3_1D,
        4 => EncodingMode::Group4,
        _ => return Ok(None),
    };
    let greys = if tag(Tag::PhotometricInterpretation, 0) == 0 { [255, 0] } else { [0, 255] };
    let (is_reversed, per_strip) = (tag(Tag::FillOrder, 1) == 2, tag(Tag::RowsPerStrip, height));
    let Ok(offsets) = decoder.get_tag_u64_vec(Tag::StripOffsets) else { return Ok(None) };
    let lengths = decoder.get_tag_u64_vec(Tag::StripByteCounts).map_err(unreadable)?;

    let mut rows = Rows { width: width as usize, greys, samples: Vec::new() };
    let tops = (0..height).step_by(per_strip.max(1) as usize);
    for ((offset, length), top) in offsets.into_iter().zip(lengths).zip(tops) {
        let strip = file.get(offset as usize..offset.saturating_add(length) as usize);
        let strip = strip.ok_or_else(|| unreadable("the file is cut short"))?.iter();
        let strip: Vec<_> =
            strip.map(|byte| if is_reversed { byte.reverse_bits() } else { *byte }).collect();
        let settings = DecodeSettings {
            columns: width,
            rows: per_strip.clamp(1, height - top),
            end_of_block: true,
            end_of_line: compression == 3,
            rows_are_byte_aligned: compression == 2,
            encoding,
            strict: false,
        };
        hayro_ccitt::decode(&strip, &mut rows, &mut DecoderContext::new(settings))
            .map_err(unreadable)?;
    }
    let image = Image::from_grey(width, height, &rows.samples);
    image.map(Some).map_err(|_| unreadable("some of its rows are missing"))
}
