//! The plain values of the encoding, each checked as it is read.

use super::figure::GREATEST;
use crate::{Path, Point, Rect};

const MOST_PATH_STEPS: usize = 100_000;

pub(super) type Read<T> = Result<T, &'static str>;

pub(super) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn path(&mut self) -> Read<Path> {
        let mut path = Path::new();
        while !self.0.is_empty() {
            if path.steps().len() == MOST_PATH_STEPS {
                return Err("a path has more than 100,000 steps");
            }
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

    pub fn one_of<T: Copy>(&mut self, choices: &[T]) -> Read<T> {
        choices.get(self.word()? as usize).copied().ok_or("unknown choice of style")
    }

    pub fn rect(&mut self) -> Read<Rect> {
        Ok(Rect::spanning(self.point()?, self.point()?))
    }

    pub fn point(&mut self) -> Read<Point> {
        self.numbers().map(|[x, y]| Point::new(x, y))
    }

    pub fn length(&mut self) -> Read<f64> {
        let [length] = self.numbers()?;
        if length >= 0.0 { Ok(length) } else { Err("a width or size is negative") }
    }

    pub fn numbers<const N: usize>(&mut self) -> Read<[f64; N]> {
        let mut numbers = [0.0; N];
        for number in &mut numbers {
            *number = f64::from_le_bytes(self.array()?);
            if number.is_nan() || number.abs() > GREATEST {
                return Err("a number is NaN or too large");
            }
        }
        Ok(numbers)
    }

    pub fn string(&mut self, most_bytes: usize) -> Read<String> {
        let bytes = Some(self.counted()?).filter(|bytes| bytes.len() <= most_bytes);
        let bytes = bytes.ok_or("a text or a family's name is too long")?;
        str::from_utf8(bytes).map(str::to_owned).map_err(|_| "text is not UTF-8")
    }

    pub fn flag(&mut self) -> Read<bool> {
        self.one_of(&[false, true])
    }

    /// A flag, and then a value if the flag is set.
    pub fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<Option<T>> {
        self.flag()?.then(|| read(self)).transpose()
    }

    pub fn counted(&mut self) -> Read<&'a [u8]> {
        let length = self.word()? as usize;
        self.0.split_off(..length).ok_or("it is cut short")
    }

    pub fn word(&mut self) -> Read<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn array<const N: usize>(&mut self) -> Read<[u8; N]> {
        let (array, rest) = self.0.split_first_chunk().ok_or("it is cut short")?;
        self.0 = rest;
        Ok(*array)
    }
}
