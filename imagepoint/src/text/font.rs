//! Requests for fonts.

use super::FontGroup;

/// A request for a font. It is matched anew wherever the text is drawn.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Font {
    /// The family's name. Empty, or one that is not installed, leaves the choice to `group`.
    pub family: String,
    /// The height of the em.
    pub size: f64,
    /// From 100 (thin) through 400 (regular) and 700 (bold) to 900.
    pub weight: u16,
    /// Whether to use the italic face.
    pub italic: bool,
    /// Whether every character has the same width.
    pub monospaced: bool,
    /// How wide the letters are.
    pub aspect: Aspect,
    /// The kind of design to use when `family` names none that is installed.
    pub group: FontGroup,
}

impl Font {
    /// The system's regular sans face.
    pub const fn new(size: f64) -> Self {
        Self {
            family: String::new(),
            size,
            weight: 400,
            italic: false,
            monospaced: false,
            aspect: Aspect::Normal,
            group: FontGroup::Default,
        }
    }

    /// The same font in another weight.
    pub fn with_weight(self, weight: u16) -> Self {
        Self { weight, ..self }
    }

    /// The same font in another family.
    pub fn with_family(self, family: impl Into<String>) -> Self {
        Self { family: family.into(), ..self }
    }

    /// The same font in another group.
    pub fn with_group(self, group: FontGroup) -> Self {
        Self { group, ..self }
    }

    /// The same font, narrower or wider.
    pub fn with_aspect(self, aspect: Aspect) -> Self {
        Self { aspect, ..self }
    }

    /// The same font, italic or upright.
    pub fn with_italic(self, italic: bool) -> Self {
        Self { italic, ..self }
    }

    /// The same font, with or without a fixed width.
    pub fn with_monospaced(self, monospaced: bool) -> Self {
        Self { monospaced, ..self }
    }
}

impl Default for Font {
    fn default() -> Self {
        Self::new(15.0)
    }
}

/// How wide a font's letters are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Aspect {
    /// As designed.
    #[default]
    Normal,
    /// Narrower.
    Condensed,
    /// Wider.
    Extended,
}

/// A [`Font`] without its size: all that decides which face is used, and how it is altered.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Request {
    pub family: String,
    pub weight: u16,
    pub italic: bool,
    pub monospaced: bool,
    pub aspect: Aspect,
    pub group: FontGroup,
}

impl From<&Font> for Request {
    fn from(font: &Font) -> Self {
        let Font { weight, italic, monospaced, aspect, group, .. } = *font;
        Self { family: font.family.clone(), weight, italic, monospaced, aspect, group }
    }
}
