//! Embedded fonts, cut down to the glyphs that are used.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Name, Ref, Str};
use subsetter::GlyphRemapper;

use super::PdfError;
use super::resources::Resources;
use crate::text::Face;

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub(super) struct EmbeddedFont {
    pub id: Ref,
    face: Arc<Face>,
    /// `None` for a kind of font that PDF cannot hold, whose glyphs are drawn as paths.
    glyphs: Option<GlyphRemapper>,
    characters: BTreeMap<u16, String>,
}

impl Resources {
    pub(super) fn font(&mut self, face: &Arc<Face>) -> &mut EmbeddedFont {
        let index =
            self.fonts.iter().position(|font| font.face.id == face.id).unwrap_or_else(|| {
                let glyphs = Some(GlyphRemapper::new())
                    .filter(|glyphs| subsetter::subset(&face.file, face.index, glyphs).is_ok());
                let (id, face) = (self.new_id(), face.clone());
                self.fonts.push(EmbeddedFont { id, face, glyphs, characters: BTreeMap::new() });
                self.fonts.len() - 1
            });
        &mut self.fonts[index]
    }
}

impl EmbeddedFont {
    pub fn is_embedded(&self) -> bool {
        self.glyphs.is_some()
    }

    /// The code by which a page shows a glyph.
    pub fn code(&mut self, glyph: u16) -> Option<u16> {
        Some(self.glyphs.as_mut()?.remap(glyph))
    }

    /// Says that a glyph stands for `characters`. False if it already stands for others.
    pub fn map(&mut self, glyph: u16, characters: &str) -> bool {
        let code = self.code(glyph).filter(|_| glyph != 0);
        code.is_some_and(|code| {
            self.characters.entry(code).or_insert(characters.into()) == characters
        })
    }

    pub fn write(self, all: &mut Resources) -> Result<(), PdfError> {
        let (face, glyphs) = (&self.face, self.glyphs.unwrap_or_default());
        let subset = subsetter::subset(&face.file, face.index, &glyphs);
        let subset = subset.map_err(|_| PdfError::Font(face.family.clone()))?;
        let is_cff = subset.starts_with(b"OTTO");
        let name = subset_name(face, &subset);
        let name = Name(name.as_bytes());
        let program = all.stream(&subset, |dict| {
            dict.pairs(is_cff.then_some((Name(b"Subtype"), Name(b"OpenType"))));
        });
        let mut cmap = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        self.characters
            .iter()
            .for_each(|(code, text)| cmap.pair_with_multiple(*code, text.chars()));
        let to_unicode = all.stream(&cmap.finish(), |_| {});
        let (descendant, descriptor) = (all.new_id(), all.new_id());

        let mut font = all.file.type0_font(self.id);
        font.base_font(name).encoding_predefined(Name(b"Identity-H"));
        font.descendant_font(descendant).to_unicode(to_unicode);
        drop(font);

        let thousandths = |ems: f64| (ems * 1000.0) as f32;
        let mut font = all.file.cid_font(descendant);
        font.subtype(if is_cff { CidFontType::Type0 } else { CidFontType::Type2 });
        font.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        font.widths()
            .consecutive(0, glyphs.remapped_gids().map(|id| thousandths(face.advance(id))));
        if !is_cff {
            font.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        drop(font);

        let (metrics, bounds) = (face.measure(), face.font.metrics().bounds);
        let [left, bottom, right, top] = [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max]
            .map(|units| thousandths(f64::from(units.to_f32()) * face.unit()));
        let mut font = all.file.font_descriptor(descriptor);
        font.name(name)
            .flags(FontFlags::SYMBOLIC)
            .bbox(pdf_writer::Rect::new(left, bottom, right, top));
        font.ascent(thousandths(metrics.ascender)).descent(thousandths(metrics.descender));
        font.cap_height(thousandths(metrics.cap_height)).stem_v(f32::from(face.weight) / 5.0);
        font.italic_angle(if face.is_italic { -12.0 } else { 0.0 });
        font.pair(Name(if is_cff { b"FontFile3" } else { b"FontFile2" }), program);
        Ok(())
    }
}

/// PDF asks for six capitals that tell one subset of a font from another.
fn subset_name(face: &Face, subset: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    subset.hash(&mut hasher);
    let bytes = hasher.finish().to_le_bytes();
    let tag: String = bytes[..6].iter().map(|byte| char::from(b'A' + byte % 26)).collect();
    let family: String = face.family.chars().filter(char::is_ascii_alphanumeric).collect();
    format!("{tag}+{family}-{}{}", face.weight, if face.is_italic { "Italic" } else { "" })
}
