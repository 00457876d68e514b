//! Characters to positioned glyphs.

use std::ops::Range;
use std::sync::Arc;

use harfrust::{Buffer, Feature, ShapeOptions, ShaperFont, Tag};
use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_script::{Script, UnicodeScript};

use super::font::Request;
use super::synthesis::Form;
use super::{Direction, Face, Font, Fonts, TextStyle};
use crate::{Matrix, Point, Rect};

/// One line of text, from left to right. Lengths are in ems.
#[derive(Default)]
pub(crate) struct ShapedText {
    pub glyphs: Vec<Glyph>,
    pub advance: f64,
}

pub(crate) struct Glyph {
    pub face: Arc<Face>,
    pub id: u16,
    pub form: Form,
    pub position: Point,
    pub advance: f64,
    /// The byte at which the glyph's characters start.
    pub cluster: usize,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct ShapeKey(Request, Direction, bool, String);

/// Characters of one face, script and direction.
struct Run {
    face: Arc<Face>,
    bytes: Range<usize>,
    script: Option<Script>,
    is_backward: bool,
}

impl Fonts {
    pub(super) fn shape(&self, text: &str, font: &Font, style: &TextStyle) -> Arc<ShapedText> {
        let is_spaced = style.letter_spacing != 0.0;
        let key = ShapeKey(font.into(), style.direction, is_spaced, text.to_owned());
        self.shaped.get_weighing(key, 1 + text.len() / 128, || {
            let (request, mut shaped) = (font.into(), ShapedText::default());
            let wanted = self.face(&request);
            for (bytes, is_backward) in directional_runs(text, style.direction) {
                let mut runs = self.runs(text, bytes, is_backward, &wanted, &request);
                if is_backward {
                    runs.reverse();
                }
                for run in runs {
                    shaped.add_run(text, &run, Form::new(&run.face, &request), is_spaced);
                }
            }
            Arc::new(shaped)
        })
    }

    /// Divides text of one direction among its scripts and the faces that can draw it.
    fn runs(
        &self,
        text: &str,
        bytes: Range<usize>,
        is_backward: bool,
        wanted: &Arc<Face>,
        request: &Request,
    ) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        for (offset, character) in text[bytes.clone()].char_indices() {
            let (start, script) = (bytes.start + offset, character.script());
            // A mark is placed by the font of its letter, if that font has it.
            let letters = runs.last().filter(|_| script == Script::Inherited).map(|run| &run.face);
            let face =
                letters.into_iter().chain([wanted]).find(|face| face.has(character)).cloned();
            let face = face.or_else(|| self.fallback(character, request));
            let face = face.unwrap_or_else(|| letters.unwrap_or(wanted).clone());

            let is_shared = matches!(script, Script::Common | Script::Inherited | Script::Unknown);
            let (script, end) = ((!is_shared).then_some(script), start + character.len_utf8());
            match runs.last_mut() {
                Some(run)
                    if run.face.id == face.id && run.script.or(script) == script.or(run.script) =>
                {
                    (run.bytes.end, run.script) = (end, run.script.or(script));
                }
                _ => runs.push(Run { face, bytes: start..end, script, is_backward }),
            }
        }
        runs
    }
}

/// The stretches of one direction, from left to right, and whether each runs backward.
pub(super) fn directional_runs(text: &str, direction: Direction) -> Vec<(Range<usize>, bool)> {
    let is_backward = direction.resolved(text) == Direction::RightToLeft;
    if text.is_empty() || (text.is_ascii() && !is_backward) {
        return vec![(0..text.len(), false)];
    }
    let level = if is_backward { Level::rtl() } else { Level::ltr() };
    let (levels, runs) = ParagraphBidiInfo::new(text, Some(level)).visual_runs(0..text.len());
    runs.into_iter().map(|run| (run.clone(), levels[run.start].is_rtl())).collect()
}

impl ShapedText {
    /// The glyphs of each character, or of each group of characters that cannot be parted.
    pub fn clusters(&self) -> impl Iterator<Item = &[Glyph]> {
        self.glyphs.chunk_by(|a, b| a.cluster == b.cluster)
    }

    fn add_run(&mut self, text: &str, run: &Run, form: Form, is_spaced: bool) {
        let mut buffer = Buffer::new();
        buffer.push_str(&text[run.bytes.clone()]);
        buffer.set_direction(match run.is_backward {
            true => harfrust::Direction::RightToLeft,
            false => harfrust::Direction::LeftToRight,
        });
        buffer.guess_segment_properties();
        let unwanted: &[_] = match (form.fixed_width, is_spaced) {
            (Some(_), _) => &[b"liga", b"clig", b"calt", b"kern"],
            (None, true) => &[b"liga", b"clig"],
            (None, false) => &[],
        };
        let features: Vec<_> =
            unwanted.iter().map(|tag| Feature::new(Tag::new(tag), 0, ..)).collect();
        let options = ShapeOptions::new().features(&features);
        if harfrust::shape(&ShaperFont::new(&run.face.font), &mut buffer, options).is_err() {
            return;
        }
        let ems = |units: i32| f64::from(units) * run.face.unit();
        let glyphs: Vec<_> = buffer.glyph_infos().iter().zip(buffer.glyph_positions()).collect();
        for cluster in glyphs.chunk_by(|a, b| a.0.cluster == b.0.cluster) {
            let natural = cluster.iter().map(|(_, place)| ems(place.x_advance)).sum();
            let (form, indent, mut advance) = form.fitted(natural);
            let mut pen = Point::new(self.advance + indent, 0.0);
            self.advance += advance;
            for (glyph, place) in cluster {
                let offset = Point::new(ems(place.x_offset), ems(place.y_offset));
                self.glyphs.push(Glyph {
                    face: run.face.clone(),
                    id: glyph.glyph_id as u16,
                    form,
                    position: pen + form.matrix().apply(offset),
                    advance: std::mem::take(&mut advance),
                    cluster: run.bytes.start + glyph.cluster as usize,
                });
                pen.x += ems(place.x_advance) * form.stretch;
            }
        }
    }
}

impl Glyph {
    /// The box around the glyph's ink when its em is mapped by `place`.
    pub fn ink(&self, place: Matrix) -> Option<Rect> {
        let bounds = self.face.outline(self.id).transformed(place).tight_bounds()?;
        Some(bounds.grown(self.form.bold * place.mean_scale() / 2.0))
    }
}
