//! How a line of text is set, apart from its font.

/// How a line of text is placed, spaced and ruled.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TextStyle {
    /// Which line of the text its origin lies on.
    pub align: TextAlign,
    /// The direction of the paragraph. The origin is at the left end in either.
    pub direction: Direction,
    /// A rule below the text.
    pub underline: Underline,
    /// A rule through the text.
    pub strikeout: bool,
    /// Added between characters; may be negative.
    pub letter_spacing: f64,
    /// Added to each space as well; may be negative.
    pub word_spacing: f64,
}

impl TextStyle {
    /// The same style with its origin on another line.
    pub fn with_align(self, align: TextAlign) -> Self {
        Self { align, ..self }
    }

    /// The same style in another direction.
    pub fn with_direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// The same style with another underline.
    pub fn with_underline(self, underline: Underline) -> Self {
        Self { underline, ..self }
    }

    /// The same style, struck out or not.
    pub fn with_strikeout(self, strikeout: bool) -> Self {
        Self { strikeout, ..self }
    }

    /// The same style with other extra room between letters and in spaces.
    pub fn with_spacing(self, letter_spacing: f64, word_spacing: f64) -> Self {
        Self { letter_spacing, word_spacing, ..self }
    }

    /// The extra room after the character that `text` starts with.
    pub(super) fn spacing_after(&self, text: &str) -> f64 {
        self.letter_spacing
            + if text.starts_with([' ', '\u{a0}']) { self.word_spacing } else { 0.0 }
    }
}

/// A level line of text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextAlign {
    /// The line that letters stand on.
    #[default]
    Baseline,
    /// The ascender line.
    Top,
    /// Half the height of an x.
    Middle,
    /// The descender line.
    Bottom,
}

/// A rule below text, placed and sized by the font.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Underline {
    /// No rule.
    #[default]
    None,
    /// Of the font's thickness.
    Thin,
    /// Twice that.
    Thick,
}

/// Which way a paragraph is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Direction {
    /// As its first letter is.
    #[default]
    Automatic,
    /// As English is.
    LeftToRight,
    /// As Hebrew and Arabic are.
    RightToLeft,
}

impl Direction {
    /// The direction of the first paragraph of `text`; never `Automatic`.
    pub(crate) fn resolved(self, text: &str) -> Self {
        match self {
            Self::Automatic => match unicode_bidi::get_base_direction(text) {
                unicode_bidi::Direction::Rtl => Self::RightToLeft,
                _ => Self::LeftToRight,
            },
            given => given,
        }
    }
}
