//! The measures of fonts and characters.

use super::synthesis::Form;
use super::{Face, Font, Fonts, TextStyle};
use crate::{Matrix, Rect};

/// The measures of a font, at its size. Heights are from the baseline, negative below it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FontMetrics {
    /// How far letters rise above the baseline.
    pub ascender: f64,
    /// How far they hang below it; negative.
    pub descender: f64,
    /// The distance between baselines.
    pub line_height: f64,
    /// The height of an x.
    pub x_height: f64,
    /// The height of a capital.
    pub cap_height: f64,
    /// The highest ink of any glyph.
    pub max_y: f64,
    /// The lowest.
    pub min_y: f64,
    /// The top of an underline.
    pub underline_position: f64,
    /// The thickness of an underline or a strikeout.
    pub underline_thickness: f64,
    /// The advance of a space.
    pub space_width: f64,
}

/// The measures of one character, in whichever face draws it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CharMetrics {
    /// How far it moves the next character on.
    pub advance: f64,
    /// The box around its ink, from its own origin; `None` if it has no ink.
    pub ink: Option<Rect>,
}

impl Fonts {
    /// The measures of the face that answers `font`, after synthesis.
    pub fn metrics(&self, font: &Font) -> FontMetrics {
        let request = font.into();
        let face = self.face(&request);
        let (ems, form) = (face.metrics.get_or_init(|| face.measure()), Form::new(&face, &request));
        let size = font.size;
        FontMetrics {
            ascender: ems.ascender * size,
            descender: ems.descender * size,
            line_height: ems.line_height * size,
            x_height: ems.x_height * size,
            cap_height: ems.cap_height * size,
            max_y: (ems.max_y + form.bold / 2.0) * size,
            min_y: (ems.min_y - form.bold / 2.0) * size,
            underline_position: ems.underline_position * size,
            underline_thickness: ems.underline_thickness * size,
            space_width: form.fitted(ems.space_width).2 * size,
        }
    }

    /// The measures of a character on its own.
    pub fn char_metrics(&self, character: char, font: &Font) -> CharMetrics {
        let shaped = self.shape(character.encode_utf8(&mut [0; 4]), font, &TextStyle::default());
        let inks = shaped.glyphs.iter().filter_map(|glyph| {
            let place =
                glyph.form.matrix().then(Matrix::translate(glyph.position.x, glyph.position.y));
            glyph.ink(place.then(Matrix::scale(font.size, font.size)))
        });
        CharMetrics { advance: shaped.advance * font.size, ink: inks.reduce(Rect::union) }
    }
}

impl Face {
    /// The measures in ems, with usual values for those that the font leaves out.
    pub(crate) fn measure(&self) -> FontMetrics {
        let ems = |units: f32| f64::from(units) * self.unit();
        let metrics = self.font.metrics();
        let [ascender, descender, gap] = metrics.h_line().map_or([0.9, -0.3, 0.0], |line| {
            [line.ascender, line.descender, line.line_gap].map(|units| ems(units.to_f32()))
        });
        let underline = self.font.style_metrics().underline.as_ref();
        let underline =
            underline.map(|line| [line.position, line.thickness].map(|u| ems(u.to_f32())));
        let [underline_position, underline_thickness] =
            underline.filter(|[_, thickness]| *thickness > 0.0).unwrap_or([-0.1, 0.05]);
        let height = |letter| Some(self.outline(self.glyph(letter)?).tight_bounds()?.top);
        FontMetrics {
            ascender,
            descender,
            line_height: ascender - descender + gap,
            x_height: height('x').unwrap_or(0.5),
            cap_height: height('H').unwrap_or(0.7),
            max_y: ems(metrics.bounds.y_max.to_f32()),
            min_y: ems(metrics.bounds.y_min.to_f32()),
            underline_position,
            underline_thickness,
            space_width: self.glyph(' ').map_or(0.25, |space| self.advance(space)),
        }
    }
}
