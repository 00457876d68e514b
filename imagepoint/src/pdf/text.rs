//! Text on a page: each glyph where the shaper put it, tied to the characters it stands for.

use pdf_writer::types::TextRenderingMode;
use pdf_writer::{Name, Str, TextStr};

use super::page::{Page, real, set_line, trace};
use super::resources::name;
use crate::text::{Glyph, Typeset};
use crate::{LineStyle, Matrix, Path, Rect};

impl Page<'_> {
    pub(super) fn text(&mut self, line: &Typeset, matrix: Matrix) {
        let text = &line.text.text;
        let glyphs: Vec<_> =
            line.glyphs().map(|(glyph, place)| (glyph, place.then(matrix))).collect();
        let mut starts: Vec<_> =
            glyphs.iter().map(|(glyph, _)| glyph.cluster).chain([text.len()]).collect();
        starts.sort_unstable();
        for cluster in glyphs.chunk_by(|a, b| a.0.cluster == b.0.cluster) {
            let (first, place) = cluster[0];
            let at = Rect::spanning(place.origin(), place.origin());
            if at.grown(place.mean_scale() * 2.0).touches(self.bounds) {
                let end = starts.get(starts.partition_point(|start| *start <= first.cluster));
                self.cluster(cluster, &text[first.cluster..*end.unwrap_or(&text.len())]);
            }
        }
        for rule in &line.rules {
            trace(&mut self.content, &Path::rounded(*rule, 0.0).transformed(matrix)).fill_nonzero();
        }
    }

    fn cluster(&mut self, glyphs: &[(&Glyph, Matrix)], characters: &str) {
        // A font maps a glyph to one string. Anything else has to be spelled out on the page.
        let is_mapped = match glyphs {
            [(glyph, _)] => self.resources.font(&glyph.face).map(glyph.id, characters),
            _ => false,
        };
        if !is_mapped {
            let mut span = self.content.begin_marked_content_with_properties(Name(b"Span"));
            span.properties().actual_text(TextStr(characters));
        }
        let is_mark = |glyph: &Glyph| glyph.face.advance(glyph.id) == 0.0;
        let has_letter = glyphs.iter().any(|(glyph, _)| !is_mark(glyph));
        for (glyph, place) in glyphs {
            // As text, a mark would be taken for the end of the letter, and a space read after it.
            self.glyph(glyph, *place, has_letter && is_mark(glyph));
        }
        if !is_mapped {
            self.content.end_marked_content();
        }
    }

    fn glyph(&mut self, glyph: &Glyph, place: Matrix, as_path: bool) {
        let is_bold = glyph.form.bold > 0.0;
        if is_bold {
            set_line(&mut self.content, &LineStyle::round(glyph.form.bold * place.mean_scale()));
        }
        let font = self.resources.font(&glyph.face);
        if let Some(code) = font.code(glyph.id).filter(|_| !as_path) {
            let mode =
                if is_bold { TextRenderingMode::FillStroke } else { TextRenderingMode::Fill };
            self.content
                .begin_text()
                .set_font(Name(&name(font.id)), 1.0)
                .set_text_rendering_mode(mode);
            self.content
                .set_text_matrix(place.0.map(real))
                .show(Str(&code.to_be_bytes()))
                .end_text();
        } else {
            let content =
                trace(&mut self.content, &glyph.face.outline(glyph.id).transformed(place));
            if is_bold {
                content.fill_nonzero_and_stroke()
            } else {
                content.fill_nonzero()
            };
        }
    }
}
