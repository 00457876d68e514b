//! A text figure laid out: what every device, hit test and bounds query works from.

use std::sync::Arc;

use super::{Fonts, Glyph, ShapedText, TextAlign, Underline};
use crate::list::Text;
use crate::{Matrix, Point, Rect};

/// Lengths are in the figure's coordinates.
pub(crate) struct Typeset<'a> {
    pub text: &'a Text,
    shaped: Arc<ShapedText>,
    baseline: Point,
    /// As wide as the text advances, from the descender line to the ascender line.
    pub frame: Rect,
    /// The underline and the strikeout.
    pub rules: Vec<Rect>,
}

impl Fonts {
    pub(crate) fn typeset<'a>(&self, text: &'a Text) -> Typeset<'a> {
        let Text { origin, font, style, .. } = text;
        let (shaped, metrics) = (self.shape(&text.text, font, style), self.metrics(font));
        let (x, y) = (
            origin.x,
            origin.y
                - match style.align {
                    TextAlign::Baseline => 0.0,
                    TextAlign::Top => metrics.ascender,
                    TextAlign::Middle => metrics.x_height / 2.0,
                    TextAlign::Bottom => metrics.descender,
                },
        );
        let spacing =
            shaped.clusters().map(|glyphs| style.spacing_after(&text.text[glyphs[0].cluster..]));
        let extra = spacing.reduce(|a, b| a + b).map_or(0.0, |all| all - style.letter_spacing);
        let width = shaped.advance * font.size + extra;

        let thickness = metrics.underline_thickness;
        let underline = match style.underline {
            Underline::None => None,
            Underline::Thin => Some((metrics.underline_position, thickness)),
            Underline::Thick => Some((metrics.underline_position, thickness * 2.0)),
        };
        let strikeout =
            style.strikeout.then_some(((metrics.x_height + thickness) / 2.0, thickness));
        let rules = underline.into_iter().chain(strikeout);
        Typeset {
            text,
            shaped,
            baseline: Point::new(x, y),
            frame: Rect::new(x, y + metrics.descender, width, metrics.ascender - metrics.descender),
            rules: rules.map(|(top, thickness)| Rect::new(x, y + top, width, -thickness)).collect(),
        }
    }
}

impl Typeset<'_> {
    /// Each glyph from left to right, with the matrix that places its em.
    pub fn glyphs(&self) -> impl Iterator<Item = (&Glyph, Matrix)> {
        let Text { font, style, text, .. } = self.text;
        let mut extra = 0.0;
        self.shaped.clusters().flat_map(move |cluster| {
            let start = self.baseline + Point::new(extra, 0.0);
            extra += style.spacing_after(&text[cluster[0].cluster..]);
            cluster.iter().map(move |glyph| {
                let Point { x, y } = start + glyph.position * font.size;
                (glyph, glyph.form.matrix().then(Matrix([font.size, 0.0, 0.0, font.size, x, y])))
            })
        })
    }
}
