//! Reading a display list that another process wrote. Nothing in it is trusted.

use std::sync::Arc;

use super::figure::is_drawable;
use super::reader::{Read, Reader};
use super::{
    Clip, DisplayList, Drawn, Figure, Fit, MAGIC, Outline, PlacedImage, Segment, Shape, Text,
    VERSION, op,
};
use crate::image::{Filter, Image};
use crate::ink::{Nib, Pen, Sample, Stroke};
use crate::text::{Aspect, Direction, FontGroup, TextAlign, Underline};
use crate::{Cap, Color, Corners, FillRule, Font, Join, LineStyle, Matrix, Pattern, TextStyle};

const LONGEST_TEXT: usize = 65_536;
const LONGEST_FAMILY: usize = 4096;

/// Why a display list was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("malformed display list at byte {offset}: {problem}")]
pub struct ListError {
    offset: usize,
    problem: &'static str,
}

impl DisplayList {
    /// Reads and checks what [`encode`](Self::encode) wrote.
    pub fn decode(bytes: &[u8]) -> Result<Self, ListError> {
        let mut input = Reader(bytes);
        input.header().map_err(|problem| ListError { offset: 0, problem })?;
        let mut decoder = Decoder::default();
        while !input.0.is_empty() {
            let offset = bytes.len() - input.0.len();
            decoder.command(&mut input).map_err(|problem| ListError { offset, problem })?;
        }
        Ok(decoder.list)
    }
}

#[derive(Default)]
struct Decoder {
    list: DisplayList,
    matrix: Matrix,
    clip: Option<Arc<Clip>>,
    is_dynamic: bool,
    images: Vec<Image>,
}

impl Decoder {
    fn command(&mut self, input: &mut Reader) -> Read<()> {
        let code = input.word()?;
        let mut body = Reader(input.counted()?);
        match code {
            op::SEGMENT => {
                self.list.segments.push((u64::from_le_bytes(body.array()?), Segment::default()));
                (self.matrix, self.clip, self.is_dynamic) = (Matrix::IDENTITY, None, false);
            }
            op::MATRIX => self.matrix = Matrix(body.numbers()?),
            op::CLIP => self.clip = body.clip()?.shared(),
            op::DYNAMIC => self.is_dynamic = body.flag()?,
            op::SAMPLES => self.images.push(body.samples()?),
            op::FILL..=op::IMAGE => {
                let color = Color::rgba(body.word()?);
                let shape = body.shape(code, color, &self.images)?;
                let (matrix, clip, is_dynamic) = (self.matrix, self.clip.clone(), self.is_dynamic);
                self.list.push(Figure { matrix, clip, color, is_dynamic, shape });
                if !self
                    .list
                    .segments
                    .last()
                    .and_then(|(_, last)| last.bounds)
                    .is_none_or(is_drawable)
                {
                    return Err("a figure lies too far from the origin");
                }
            }
            _ => return Err("unknown command"),
        }
        if body.0.is_empty() { Ok(()) } else { Err("a command is longer than its contents") }
    }
}

impl Reader<'_> {
    fn header(&mut self) -> Read<()> {
        match (&self.array()? == MAGIC, self.word()?) {
            (true, VERSION) => Ok(()),
            (true, _) => Err("unknown version"),
            (false, _) => Err("it does not start with QIPL"),
        }
    }

    fn clip(&mut self) -> Read<Clip> {
        let rounded = self.optional(Self::rect)?;
        Ok(Clip { rounded, truncated: self.optional(|body| Ok((body.rect()?, body.point()?)))? })
    }

    fn samples(&mut self) -> Read<Image> {
        let (width, height) = (self.word()?, self.word()?);
        let count = Image::count(width, height).map_err(|_| "an image is empty or too large")?;
        let bytes = self.0.split_off(..count * 4).ok_or("an image's samples are cut short")?;
        Ok(Image::from_pixels(width, height, bytes.as_chunks().0.to_vec()))
    }

    fn shape(&mut self, code: u32, color: Color, images: &[Image]) -> Read<Shape> {
        Ok(match code {
            op::FILL => Shape::Fill { rule: self.rule()?, path: self.path()? },
            op::FIGURE => Shape::Drawn(Box::new(self.drawn()?)),
            op::BOX => {
                let (rect, corners) = (self.rect()?, Corners(self.numbers()?));
                Shape::Box { rect, corners, border: self.length()? }
            }
            op::TEXT => Shape::Text(Box::new(Text {
                origin: self.point()?,
                font: self.font()?,
                style: self.text_style()?,
                text: self.string(LONGEST_TEXT)?,
            })),
            op::PIXEL => Shape::Pixel(self.point()?),
            op::IMAGE => Shape::Image(PlacedImage {
                image: images.get(self.word()? as usize).ok_or("an image has no samples")?.clone(),
                rect: self.rect()?,
                filter: self.one_of(&[Filter::Nearest, Filter::Linear, Filter::Best])?,
            }),
            _ => {
                let code = self.word()?;
                let (nib, tints) = (
                    Nib::from_code(code & !super::TINTS).ok_or("unknown nib")?,
                    code & super::TINTS != 0,
                );
                let pen = Pen { nib, tints, color, width: self.length()? };
                let samples = Sample::from_bytes(std::mem::take(&mut self.0));
                Shape::Ink(Stroke { pen, samples: samples.ok_or("an ink sample is cut short")? })
            }
        })
    }

    fn drawn(&mut self) -> Read<Drawn> {
        Ok(Drawn {
            background: Color::rgba(self.word()?),
            line_pattern: self.optional(Self::array)?.map(Pattern),
            fill_pattern: self.optional(Self::array)?.map(Pattern),
            anchor: self.point()?,
            rule: self.rule()?,
            fit: self.one_of(&[Fit::Exact, Fit::Snapped, Fit::HoldingDetail])?,
            line: self.line()?,
            outline: match self.word()? {
                0 => Outline::Path(self.path()?),
                1 => Outline::Rectangle(self.rect()?),
                2 => Outline::Framed(self.rect()?, self.path()?),
                _ => return Err("unknown kind of outline"),
            },
        })
    }

    fn rule(&mut self) -> Read<FillRule> {
        self.one_of(&[FillRule::EvenOdd, FillRule::Winding])
    }

    fn line(&mut self) -> Read<LineStyle> {
        Ok(LineStyle {
            width: self.length()?,
            cap: self.one_of(&[Cap::Butt, Cap::Round, Cap::Square])?,
            join: self.one_of(&[Join::Mitre, Join::Round, Join::Bevel])?,
            mitre_limit: self.length()?,
            radius: self.length()?,
            dash_offset: self.numbers::<1>()?[0],
            dashes: match self.word()? as usize {
                count @ ..=LineStyle::MOST_DASHES => {
                    (0..count).map(|_| self.length()).collect::<Read<_>>()?
                }
                _ => return Err("a line has more than 16 dash lengths"),
            },
        })
    }

    fn font(&mut self) -> Read<Font> {
        Ok(Font {
            size: self.length()?,
            weight: self.word()?.clamp(1, 1000) as u16,
            italic: self.flag()?,
            monospaced: self.flag()?,
            aspect: self.one_of(&[Aspect::Normal, Aspect::Condensed, Aspect::Extended])?,
            group: self.one_of(&FontGroup::ALL)?,
            family: self.string(LONGEST_FAMILY)?,
        })
    }

    fn text_style(&mut self) -> Read<TextStyle> {
        use {Direction::*, TextAlign::*};
        Ok(TextStyle {
            align: self.one_of(&[Baseline, Top, Middle, Bottom])?,
            direction: self.one_of(&[Automatic, LeftToRight, RightToLeft])?,
            underline: self.one_of(&[Underline::None, Underline::Thin, Underline::Thick])?,
            strikeout: self.flag()?,
            letter_spacing: self.numbers::<1>()?[0],
            word_spacing: self.numbers::<1>()?[0],
        })
    }
}
