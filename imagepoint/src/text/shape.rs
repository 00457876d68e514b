//! Characters to positioned glyphs.

use std::ops::Range;
use std::sync::Arc;

use harfrust::{Buffer, ShapeOptions, ShaperFont};

use super::{Face, Font, Fonts};
use crate::Point;

/// One line of text. Lengths are in ems.
#[derive(Default)]
pub(crate) struct ShapedText {
    pub glyphs: Vec<Glyph>,
    pub advance: f64,
}

pub(crate) struct Glyph {
    pub face: Arc<Face>,
    pub id: u16,
    pub position: Point,
    pub advance: f64,
    /// The byte at which the glyph's characters start.
    pub cluster: usize,
}

impl Fonts {
    pub(crate) fn shape(&self, text: &str, font: &Font) -> Arc<ShapedText> {
        let face = self.face(font);
        self.shaped.get((face.id, text.to_owned()), || {
            let mut shaped = ShapedText::default();
            for (face, run) in self.runs(text, &face) {
                shaped.add_run(&face, text, run);
            }
            Arc::new(shaped)
        })
    }

    /// Divides text among the faces that can draw it.
    fn runs(&self, text: &str, wanted: &Arc<Face>) -> Vec<(Arc<Face>, Range<usize>)> {
        let mut runs: Vec<(Arc<Face>, Range<usize>)> = Vec::new();
        for (start, character) in text.char_indices() {
            let fallback = (!wanted.has(character)).then(|| self.fallback(character)).flatten();
            let face = fallback.unwrap_or_else(|| wanted.clone());
            let end = start + character.len_utf8();
            match runs.last_mut() {
                Some((last, run)) if last.id == face.id => run.end = end,
                _ => runs.push((face, start..end)),
            }
        }
        runs
    }
}

impl ShapedText {
    fn add_run(&mut self, face: &Arc<Face>, text: &str, run: Range<usize>) {
        let mut buffer = Buffer::new();
        buffer.push_str(&text[run.clone()]);
        buffer.guess_segment_properties();
        if harfrust::shape(&ShaperFont::new(&face.font), &mut buffer, ShapeOptions::new()).is_err()
        {
            return;
        }
        let ems = |units: i32| f64::from(units) * face.unit();
        for (glyph, place) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
            self.glyphs.push(Glyph {
                face: face.clone(),
                id: glyph.glyph_id as u16,
                position: Point::new(self.advance + ems(place.x_offset), ems(place.y_offset)),
                advance: ems(place.x_advance),
                cluster: run.start + glyph.cluster as usize,
            });
            self.advance += ems(place.x_advance);
        }
    }
}
