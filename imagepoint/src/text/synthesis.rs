//! Imitating the weight, slant and width that a face lacks.

use super::font::Request;
use super::{Aspect, Face};
use crate::Matrix;

/// The lean of an imitated italic: the tangent of 12 degrees.
const SLANT: f64 = 0.2126;
/// How much stems thicken for each step of 100 in weight, in ems.
const BOLDER: f64 = 0.012;
/// The width of every character of an imitated typewriter font, in ems.
const FIXED_WIDTH: f64 = 0.6;

/// How a face's outlines are altered.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Form {
    pub stretch: f64,
    pub slant: f64,
    /// The width of a line drawn along the outline, in ems.
    pub bold: f64,
    /// The advance that every character is given, in ems.
    pub fixed_width: Option<f64>,
}

impl Form {
    pub(super) fn new(face: &Face, request: &Request) -> Self {
        let lacking = request.weight.saturating_sub(face.weight).min(500) / 100;
        let stretch = match request.aspect {
            aspect if aspect == face.aspect => 1.0,
            Aspect::Normal => 1.0,
            Aspect::Condensed => 0.82,
            Aspect::Extended => 1.2,
        };
        Self {
            stretch,
            slant: if request.italic && !face.is_italic { SLANT } else { 0.0 },
            bold: if request.weight >= 600 { f64::from(lacking) * BOLDER } else { 0.0 },
            fixed_width: (request.monospaced && !face.is_monospaced)
                .then_some(FIXED_WIDTH * stretch),
        }
    }

    /// The form of a character that advances by `natural` ems, its indent, and its new advance.
    pub(super) fn fitted(self, natural: f64) -> (Self, f64, f64) {
        let wanted = natural * self.stretch + self.bold;
        match self.fixed_width {
            _ if natural == 0.0 => (self, 0.0, 0.0),
            None => (self, self.bold / 2.0, wanted),
            Some(width) => {
                let stretch = self.stretch.min(width / natural.abs());
                (Self { stretch, ..self }, (width - natural * stretch) / 2.0, width)
            }
        }
    }

    pub fn matrix(self) -> Matrix {
        Matrix([self.stretch, 0.0, self.slant, 1.0, 0.0, 0.0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Font;
    use crate::text::Fonts;

    #[test]
    fn only_an_upright_face_is_slanted() {
        let (fonts, font) = (Fonts::system().unwrap(), Font::new(1.0).with_family("Inter"));
        let italic = Request::from(&font.clone().with_italic(true));
        let upright = fonts.face(&Request::from(&font));
        let stem = upright.outline(upright.glyph('I').unwrap());
        let plain = stem.bounds().unwrap();
        let slanted = stem.transformed(Form::new(&upright, &italic).matrix()).bounds().unwrap();
        let lean = (slanted.right - plain.right).atan2(plain.height()).to_degrees();
        assert!((lean - 12.0).abs() < 0.1, "{lean}");
        assert_eq!(Form::new(&fonts.face(&italic), &italic).matrix(), Matrix::IDENTITY);
    }
}
