//! The text of a PDF page, and where it lies.

use hayro::hayro_interpret::font::{Glyph, GlyphRun};
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps,
    InterpreterCache, InterpreterSettings, SoftMask, interpret_page,
};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{self, Affine, BezPath};
use quire_sdk::imagepoint::{Matrix, Point, Rect};

use super::pdf::to_unit_square;

/// A glyph is measured in thousandths of an em.
const EM: f64 = 1000.0;
const LIGATURES: [(char, &str); 5] = [
    ('\u{fb00}', "ff"),
    ('\u{fb01}', "fi"),
    ('\u{fb02}', "fl"),
    ('\u{fb03}', "ffi"),
    ('\u{fb04}', "ffl"),
];

/// Characters in the order that they are drawn, each with its box in the unit square.
#[derive(Default)]
pub struct Words {
    letters: Vec<(char, Rect)>,
    /// Where the last glyph ended.
    pen: Option<Point>,
}

impl Words {
    pub fn of(page: &Page) -> Self {
        let (mut words, cache) = (Self::default(), InterpreterCache::new());
        // Enlarged, since the interpreter takes its units for pixels.
        let matrix = Affine::new(to_unit_square(page).then(Matrix::scale(EM, EM)).0);
        let (all, settings) = (kurbo::Rect::new(0.0, 0.0, EM, EM), InterpreterSettings::default());
        interpret_page(
            page,
            &mut Context::new(matrix, all, &cache, page.xref(), settings),
            &mut words,
        );
        words
    }

    pub fn text(&self) -> String {
        self.letters.iter().map(|(letter, _)| letter).collect()
    }

    /// The box around some bytes of the text.
    pub fn around(&self, bytes: std::ops::Range<usize>) -> Option<Rect> {
        let starts = self.letters.iter().scan(0, |at, (letter, rect)| {
            Some((std::mem::replace(at, *at + letter.len_utf8()), *rect))
        });
        starts.filter(|(at, _)| bytes.contains(at)).map(|(_, rect)| rect).reduce(Rect::union)
    }

    fn add(&mut self, text: &str, advance: f64, matrix: Matrix) {
        let rect = matrix.apply_to_rect(Rect::new(0.0, -0.2 * EM, advance, EM));
        let last = self.pen.replace(matrix.apply(Point::new(advance, 0.0)));
        let after_word = self.letters.last().is_some_and(|(letter, _)| !letter.is_whitespace());
        match last.zip(matrix.inverse()).map(|(last, to_glyph)| to_glyph.apply(last)) {
            Some(gap) if gap.y.abs() > 0.7 * EM => self.letters.push(('\n', rect)),
            Some(gap) if gap.x < -0.15 * EM && after_word && text != " " => {
                self.letters.push((' ', rect));
            }
            _ => {}
        }
        for letter in text.chars() {
            match LIGATURES.iter().find(|(ligature, _)| *ligature == letter) {
                Some((_, parts)) => self.letters.extend(parts.chars().map(|part| (part, rect))),
                None => self.letters.push((letter, rect)),
            }
        }
    }
}

impl<'a> Device<'a> for Words {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        for glyph in run.glyphs() {
            let text = match glyph.as_unicode() {
                Some(BfString::Char(letter)) => letter.to_string(),
                Some(BfString::String(text)) => text,
                None => continue,
            };
            let advance = match &**glyph {
                Glyph::Outline(glyph) => glyph.advance_width(),
                Glyph::Type3(glyph) => glyph.advance_width(),
            };
            let matrix = Affine::scale(1.0 / EM) * props.transform * glyph.transform();
            self.add(&text, advance.map_or(EM / 2.0, f64::from), Matrix(matrix.as_coeffs()));
        }
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {}
    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}
