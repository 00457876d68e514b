//! The file, and the objects in it that pages share.

use std::collections::HashMap;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use pdf_writer::types::{BlendMode, MaskType, PaintType, TilingType};
use pdf_writer::writers::ExtGraphicsState;
use pdf_writer::{Content, Dict, Filter, Name, Pdf, Ref};

use super::fonts::EmbeddedFont;
use super::page::channels;
use super::{POINTS, PdfError};
use crate::{Color, Image, Pattern, Point};

pub(super) struct Resources {
    pub file: Pdf,
    /// The one resource dictionary, which every page refers to.
    pub dictionary: Ref,
    pub fonts: Vec<EmbeddedFont>,
    next_id: Ref,
    /// Each resource with the name of its section in the dictionary.
    entries: Vec<(&'static str, Ref)>,
    known: HashMap<Key, Ref>,
    /// Kept alive, so that no other image takes on the identity of one.
    images: Vec<Image>,
    packing: Option<Packing>,
}

struct Packing {
    id: Ref,
    bytes: Arc<Vec<u8>>,
    thread: Option<JoinHandle<Vec<u8>>>,
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    // A page of ink shrinks little more for ten times the effort.
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, if bytes.len() > 1 << 18 { 1 } else { 6 })
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Alpha(u8),
    Blending(BlendMode),
    Pattern(Pattern, Color, [u32; 2]),
    Image(usize, bool),
}

/// The name by which a page's content refers to a resource.
pub(super) fn name(id: Ref) -> Vec<u8> {
    format!("R{}", id.get()).into_bytes()
}

impl Resources {
    pub fn new() -> Self {
        let (fonts, entries, known, images) = Default::default();
        let (dictionary, next_id) = (Ref::new(1), Ref::new(2));
        Self { file: Pdf::new(), dictionary, fonts, next_id, entries, known, images, packing: None }
    }

    pub fn new_id(&mut self) -> Ref {
        self.next_id.bump()
    }

    /// Writes a compressed stream, whose dictionary `describe` may add to.
    pub fn stream(&mut self, bytes: &[u8], describe: impl FnOnce(&mut Dict)) -> Ref {
        let (id, packed) = (self.new_id(), deflated(bytes));
        describe(self.file.stream(id, &packed).filter(Filter::FlateDecode));
        id
    }

    /// The same for a page's content, which is compressed while the next page is drawn.
    pub fn content(&mut self, bytes: Vec<u8>) -> Ref {
        let (id, bytes) = (self.new_id(), Arc::new(bytes));
        let shared = bytes.clone();
        let thread = thread::Builder::new().spawn(move || deflated(&shared)).ok();
        self.write_content();
        self.packing = Some(Packing { id, bytes, thread });
        id
    }

    fn write_content(&mut self) {
        let Some(Packing { id, bytes, thread }) = self.packing.take() else { return };
        let packed =
            thread.and_then(|thread| thread.join().ok()).unwrap_or_else(|| deflated(&bytes));
        self.file.stream(id, &packed).filter(Filter::FlateDecode);
    }

    pub fn alpha(&mut self, alpha: u8) -> Ref {
        let share = f32::from(alpha) / 255.0;
        self.shared(Key::Alpha(alpha), |all| {
            all.state(|state| _ = state.stroking_alpha(share).non_stroking_alpha(share))
        })
    }

    pub fn blending(&mut self, mode: BlendMode) -> Ref {
        self.shared(Key::Blending(mode), |all| all.state(|state| _ = state.blend_mode(mode)))
    }

    /// A state that lets paint through only where `content` is white.
    pub fn mask(&mut self, content: &[u8], bounds: pdf_writer::Rect) -> Ref {
        let id = self.new_id();
        let mut form = self.file.form_xobject(id, content);
        form.bbox(bounds).group().transparency().color_space().device_gray();
        drop(form);
        self.state(|state| _ = state.soft_mask().subtype(MaskType::Luminosity).group(id))
    }

    /// The foreground cells of a pattern, in one colour.
    pub fn pattern(&mut self, pattern: Pattern, color: Color, anchor: Point) -> Ref {
        let [x, y] = [anchor.x, anchor.y].map(|value| value.rem_euclid(8.0) as f32 * POINTS);
        let key = Key::Pattern(pattern, color.with_alpha(255), [x.to_bits(), y.to_bits()]);
        self.shared(key, |all| {
            let ([red, green, blue], mut content) = (channels(color), Content::new());
            content.set_fill_rgb(red, green, blue);
            pattern.cells().for_each(|(x, y)| _ = content.rect(x as f32, 7.0 - y as f32, 1.0, 1.0));
            content.fill_nonzero();
            let (id, content) = (all.new_id(), content.finish());
            let mut tile = all.file.tiling_pattern(id, &content);
            tile.paint_type(PaintType::Colored).tiling_type(TilingType::ConstantSpacing);
            // Given a box of exactly the step, Poppler resamples one tile and blurs it.
            tile.bbox(pdf_writer::Rect::new(0.0, 0.0, 8.01, 8.01)).x_step(8.0).y_step(8.0);
            tile.matrix([POINTS, 0.0, 0.0, POINTS, x, y]).resources();
            all.entries.push(("Pattern", id));
            id
        })
    }

    pub fn image(&mut self, image: &Image, is_smooth: bool) -> Ref {
        self.shared(Key::Image(image.identity(), is_smooth), |all| {
            let describe = |dict: &mut Dict, space: &[u8]| {
                dict.pair(Name(b"Type"), Name(b"XObject")).pair(Name(b"Subtype"), Name(b"Image"));
                dict.pair(Name(b"Width"), image.width() as i32);
                dict.pair(Name(b"Height"), image.height() as i32);
                dict.pair(Name(b"ColorSpace"), Name(space)).pair(Name(b"BitsPerComponent"), 8);
                dict.pair(Name(b"Interpolate"), is_smooth);
            };
            let alphas: Vec<u8> = image.pixels().iter().map(|pixel| pixel[3]).collect();
            let is_opaque = alphas.iter().all(|alpha| *alpha == 255);
            let mask =
                (!is_opaque).then(|| all.stream(&alphas, |dict| describe(dict, b"DeviceGray")));
            let colors = image.pixels().iter().flat_map(|pixel| {
                let [red, green, blue, _] = Color::from_pixel(*pixel).channels();
                [red, green, blue]
            });
            let id = all.stream(&colors.collect::<Vec<_>>(), |dict| {
                describe(dict, b"DeviceRGB");
                dict.pairs(mask.map(|mask| (Name(b"SMask"), mask)));
            });
            all.images.push(image.clone());
            all.entries.push(("XObject", id));
            id
        })
    }

    pub fn finish(mut self) -> Result<Pdf, PdfError> {
        self.write_content();
        for font in std::mem::take(&mut self.fonts).into_iter().filter(EmbeddedFont::is_embedded) {
            self.entries.push(("Font", font.id));
            font.write(&mut self)?;
        }
        self.entries.sort();
        let mut dictionary = self.file.indirect(self.dictionary).dict();
        for entries in self.entries.chunk_by(|a, b| a.0 == b.0) {
            let mut section = dictionary.insert(Name(entries[0].0.as_bytes())).dict();
            entries.iter().for_each(|(_, id)| _ = section.pair(Name(&name(*id)), *id));
        }
        drop(dictionary);
        Ok(self.file)
    }

    fn state(&mut self, describe: impl FnOnce(&mut ExtGraphicsState)) -> Ref {
        let id = self.new_id();
        describe(&mut self.file.ext_graphics(id));
        self.entries.push(("ExtGState", id));
        id
    }

    fn shared(&mut self, key: Key, write: impl FnOnce(&mut Self) -> Ref) -> Ref {
        let id = self.known.get(&key).copied().unwrap_or_else(|| write(self));
        self.known.insert(key, id);
        id
    }
}
