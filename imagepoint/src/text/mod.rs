//! Fonts, shaping and line breaking.

mod catalog;
mod face;
mod lines;
mod shape;

pub use catalog::{Fonts, NoFonts};
pub(crate) use face::Face;
pub(crate) use shape::ShapedText;

/// A request for a font. It is matched anew wherever the text is drawn.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Font {
    /// The family's name. Empty, or one that is not installed, gives the system's sans face.
    pub family: String,
    /// The height of the em.
    pub size: f64,
    /// From 100 (thin) through 400 (regular) and 700 (bold) to 900.
    pub weight: u16,
    /// Whether to use the italic face.
    pub italic: bool,
}

impl Font {
    /// The system's regular sans face.
    pub const fn new(size: f64) -> Self {
        Self { family: String::new(), size, weight: 400, italic: false }
    }

    /// The same font in another weight.
    pub fn with_weight(self, weight: u16) -> Self {
        Self { weight, ..self }
    }
}

impl Default for Font {
    fn default() -> Self {
        Self::new(15.0)
    }
}

/// The vertical measures of a font, at its size.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FontMetrics {
    /// How far letters rise above the baseline.
    pub ascender: f64,
    /// How far they hang below it; negative.
    pub descender: f64,
    /// The distance between baselines.
    pub line_height: f64,
}

/// A map that is emptied when full: its users can work any entry out again.
pub(crate) struct Memo<K, V>(std::sync::Mutex<std::collections::HashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<K: Eq + std::hash::Hash, V: Clone> Memo<K, V> {
    const CAPACITY: usize = 4096;

    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> V {
        let lock = || self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if let Some(value) = lock().get(&key) {
            return value.clone();
        }
        let value = make();
        let mut map = lock();
        if map.len() >= Self::CAPACITY {
            map.clear();
        }
        map.insert(key, value.clone());
        value
    }
}
