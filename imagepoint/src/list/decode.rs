//! Reading a display list that another process wrote. Nothing in it is trusted.

use super::{DisplayList, Figure, MAGIC, Segment, Shape, VERSION, op};
use crate::ink::{Nib, Pen, Sample, Stroke};
use crate::{Cap, Color, Corners, FillRule, Font, Join, LineStyle, Matrix, Path, Point, Rect};

/// No number in a list, and no figure once its matrix is applied, goes beyond this.
const GREATEST: f64 = (1u64 << 32) as f64;

/// Why a display list was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("malformed display list at byte {offset}: {problem}")]
pub struct ListError {
    offset: usize,
    problem: &'static str,
}

type Read<T> = Result<T, &'static str>;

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
    clip: Option<Rect>,
}

impl Decoder {
    fn command(&mut self, input: &mut Reader) -> Read<()> {
        let code = input.word()?;
        let mut body = Reader(input.counted()?);
        match code {
            op::SEGMENT => {
                self.list.segments.push((u64::from_le_bytes(body.array()?), Segment::default()));
                (self.matrix, self.clip) = (Matrix::IDENTITY, None);
            }
            op::MATRIX => self.matrix = Matrix(body.numbers()?),
            op::CLIP if body.0.is_empty() => self.clip = None,
            op::CLIP => self.clip = Some(body.rect()?),
            op::FILL..=op::INK => {
                let color = Color::rgba(body.word()?);
                let shape = body.shape(code, color)?;
                let figure = Figure { matrix: self.matrix, clip: self.clip, color, shape };
                let reach = Rect::default().grown(GREATEST);
                if figure.bounds().is_some_and(|bounds| bounds.union(reach) != reach) {
                    return Err("a figure lies too far from the origin");
                }
                self.list.push(figure);
            }
            _ => return Err("unknown command"),
        }
        if body.0.is_empty() { Ok(()) } else { Err("a command is longer than its contents") }
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn header(&mut self) -> Read<()> {
        match (&self.array()? == MAGIC, self.word()?) {
            (true, VERSION) => Ok(()),
            (true, _) => Err("unknown version"),
            (false, _) => Err("it does not start with QIPL"),
        }
    }

    fn shape(&mut self, code: u32, color: Color) -> Read<Shape> {
        Ok(match code {
            op::FILL => {
                let rule = self.one_of(&[FillRule::EvenOdd, FillRule::Winding])?;
                Shape::Fill { rule, path: self.path()? }
            }
            op::STROKE => {
                let width = self.length()?;
                let cap = self.one_of(&[Cap::Butt, Cap::Round, Cap::Square])?;
                let join = self.one_of(&[Join::Mitre, Join::Round, Join::Bevel])?;
                Shape::Stroke { line: LineStyle { width, cap, join }, path: self.path()? }
            }
            op::BOX => {
                let (rect, corners) = (self.rect()?, Corners(self.numbers()?));
                Shape::Box { rect, corners, border: self.length()? }
            }
            op::TEXT => {
                let (origin, size) = (self.point()?, self.length()?);
                let weight = self.word()?.clamp(1, 1000) as u16;
                let italic = self.one_of(&[false, true])?;
                let font = Font { family: self.string()?, size, weight, italic };
                Shape::Text { origin, font, text: self.string()? }
            }
            _ => {
                let nib = Nib::from_code(self.word()?).ok_or("unknown nib")?;
                let pen = Pen { nib, color, width: self.length()? };
                let samples = Sample::from_bytes(std::mem::take(&mut self.0));
                Shape::Ink(Stroke { pen, samples: samples.ok_or("an ink sample is cut short")? })
            }
        })
    }

    fn path(&mut self) -> Read<Path> {
        let mut path = Path::new();
        while !self.0.is_empty() {
            match self.word()? {
                0 => path.move_to(self.point()?),
                1 => path.line_to(self.point()?),
                2 => path.curve_to(self.point()?, self.point()?, self.point()?),
                3 => path.close(),
                _ => return Err("unknown path step"),
            };
        }
        Ok(path)
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> Read<T> {
        choices.get(self.word()? as usize).copied().ok_or("unknown choice of style")
    }

    fn rect(&mut self) -> Read<Rect> {
        Ok(Rect::spanning(self.point()?, self.point()?))
    }

    fn point(&mut self) -> Read<Point> {
        self.numbers().map(|[x, y]| Point::new(x, y))
    }

    fn length(&mut self) -> Read<f64> {
        let [length] = self.numbers()?;
        if length >= 0.0 { Ok(length) } else { Err("a width or size is negative") }
    }

    fn numbers<const N: usize>(&mut self) -> Read<[f64; N]> {
        let mut numbers = [0.0; N];
        for number in &mut numbers {
            *number = f64::from_le_bytes(self.array()?);
            if number.is_nan() || number.abs() > GREATEST {
                return Err("a number is NaN or too large");
            }
        }
        Ok(numbers)
    }

    fn string(&mut self) -> Read<String> {
        str::from_utf8(self.counted()?).map(str::to_owned).map_err(|_| "text is not UTF-8")
    }

    fn counted(&mut self) -> Read<&'a [u8]> {
        let length = self.word()? as usize;
        self.0.split_off(..length).ok_or("it is cut short")
    }

    fn word(&mut self) -> Read<u32> {
        self.array().map(u32::from_le_bytes)
    }

    fn array<const N: usize>(&mut self) -> Read<[u8; N]> {
        let (array, rest) = self.0.split_first_chunk().ok_or("it is cut short")?;
        self.0 = rest;
        Ok(*array)
    }
}
