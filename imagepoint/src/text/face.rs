//! One font file: its metrics, outlines and glyph pictures.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use harfrust::GlyphId;
use harfrust::font::glyph::outline::{DrawMemory, DrawOptions, PathSink};

use super::{Aspect, FontMetrics, Memo, excerpt};
use crate::raster::GlyphPicture;
use crate::{Matrix, Path, Point};

/// fontdue is given a copy of the font; larger ones are drawn from the mapped file.
const MOST_GLYPHS_TO_LOAD: u32 = 8000;

pub(crate) struct Face {
    pub id: fontdb::ID,
    pub family: String,
    pub weight: u16,
    pub is_italic: bool,
    pub is_monospaced: bool,
    pub aspect: Aspect,
    pub font: harfrust::Font,
    pub file: Arc<memmap2::Mmap>,
    pub index: u32,
    /// In ems.
    pub(super) metrics: OnceLock<FontMetrics>,
    /// The glyphs of ASCII, and fontdue with those loaded.
    rasteriser: OnceLock<Option<(Vec<u16>, fontdue::Font)>>,
    pictures: Memo<(u16, u32), Arc<GlyphPicture>>,
}

impl Face {
    pub fn open(info: &fontdb::FaceInfo) -> Option<Self> {
        let fontdb::Source::File(path) = &info.source else { return None };
        // SAFETY: the mapping is only read, and package managers replace font files by renaming,
        // which leaves a mapped file as it was.
        let file = Arc::new(unsafe { memmap2::Mmap::map(&std::fs::File::open(path).ok()?) }.ok()?);
        let bytes: Arc<dyn AsRef<[u8]> + Send + Sync> = file.clone();
        let font = harfrust::Font::new(bytes, info.index)?;
        let face = Self {
            id: info.id,
            family: info.families.first()?.0.clone(),
            weight: info.weight.0,
            is_italic: info.style != fontdb::Style::Normal,
            is_monospaced: info.monospaced,
            aspect: match info.stretch.cmp(&fontdb::Stretch::Normal) {
                Ordering::Less => Aspect::Condensed,
                Ordering::Equal => Aspect::Normal,
                Ordering::Greater => Aspect::Extended,
            },
            font,
            file,
            index: info.index,
            metrics: OnceLock::new(),
            rasteriser: OnceLock::new(),
            pictures: Memo::default(),
        };
        (!face.font.outline_glyphs().is_empty()).then_some(face)
    }

    pub fn has(&self, character: char) -> bool {
        self.glyph(character).is_some()
    }

    pub fn glyph(&self, character: char) -> Option<u16> {
        let glyph = self.font.charmap().map_unicode(character)?;
        (glyph != GlyphId::NOTDEF).then_some(glyph.to_u32() as u16)
    }

    /// How far a glyph advances before kerning, in ems.
    pub fn advance(&self, glyph: u16) -> f64 {
        f64::from(self.font.glyph_metrics().h_advance(glyph.into())) * self.unit()
    }

    /// The length of a font unit in ems.
    pub fn unit(&self) -> f64 {
        f64::from(self.font.units_per_em().max(1)).recip()
    }

    /// The outline of a glyph, in ems.
    pub fn outline(&self, glyph: u16) -> Path {
        let mut sink = Sink(Path::new());
        if let Some(outline) = self.font.outline_glyphs().get(glyph.into()) {
            // A damaged glyph shows as much as could be read.
            let _ = outline.draw(&DrawOptions::new(), DrawMemory::Scratch, &mut sink);
        }
        sink.0.transformed(Matrix::scale(self.unit(), self.unit()))
    }

    /// An upright glyph of `size` pixels, or `None` if it must be drawn from its outline.
    pub fn picture(&self, glyph: u16, size: f32) -> Option<Arc<GlyphPicture>> {
        let (loaded, rasteriser) =
            self.rasteriser.get_or_init(|| self.load_rasteriser()).as_ref()?;
        let draw = || {
            let other =
                (!loaded.contains(&glyph)).then(|| excerpt::load(&self.file, self.index, &[glyph]));
            Arc::new(GlyphPicture::new(other.flatten().as_ref().unwrap_or(rasteriser), glyph, size))
        };
        (glyph < rasteriser.glyph_count()).then(|| self.pictures.get((glyph, size.to_bits()), draw))
    }

    fn load_rasteriser(&self) -> Option<(Vec<u16>, fontdue::Font)> {
        if self.font.num_glyphs() > MOST_GLYPHS_TO_LOAD {
            return None;
        }
        let glyphs: Vec<_> = (' '..='~').filter_map(|character| self.glyph(character)).collect();
        excerpt::load(&self.file, self.index, &glyphs).map(|rasteriser| (glyphs, rasteriser))
    }
}

struct Sink(Path);

fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}

impl PathSink for Sink {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(point(x, y));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.0.quad_to(point(cx, cy), point(x, y));
    }

    fn curve_to(&mut self, ax: f32, ay: f32, bx: f32, by: f32, x: f32, y: f32) {
        self.0.curve_to(point(ax, ay), point(bx, by), point(x, y));
    }

    fn close(&mut self) {
        self.0.close();
    }
}
