//! Kinds of type design, told from a family's name so that no file need be opened.

/// A kind of type design. It picks among installed fonts and is never imitated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FontGroup {
    /// The system's font.
    #[default]
    Default,
    /// The font chosen for what the user writes.
    UserInput,
    /// The earliest romans, such as Centaur.
    Venetian,
    /// Such as Garamond.
    OldStyle,
    /// Such as Times and Baskerville.
    Transitional,
    /// With hairline serifs, such as Bodoni.
    ModernRoman,
    /// With slab serifs, such as Rockwell.
    Egyptian,
    /// Without serifs.
    SansSerif,
    /// Romans for headings.
    DisplayRoman,
    /// Like handwriting.
    Script,
    /// Symbols and ornaments.
    Graphic,
    /// Of fixed width.
    Typewriter,
}

use FontGroup::*;

/// Parts of names that give a group away. The first that matches decides.
const CLUES: [(FontGroup, &[&str]); 10] = [
    (Graphic, &["symbol", "dingbat", "emoji", "math", "icon"]),
    (Typewriter, &[" mono", "courier", "typewriter"]),
    (SansSerif, &["sans", "grotes", "gothic"]),
    (Script, &["script", "chancery", "hand", "comic", "brush"]),
    (Egyptian, &["slab", "rockwell", "clarendon", "bitter", "arvo"]),
    (ModernRoman, &["bodoni", "didot", "modern roman", "old standard"]),
    (DisplayRoman, &["playfair", "cinzel", "trajan", "serif display"]),
    (Venetian, &["centaur", "jenson", "coelacanth"]),
    (OldStyle, &["garamond", "caslon", "palatino", "pagella", "crimson", "libertin"]),
    (Transitional, &["serif", "times", "roman", "baskerville", "georgia", "charter", "termes"]),
];

impl FontGroup {
    /// In the order of their codes in a display list.
    pub(crate) const ALL: [Self; 12] = [
        Default,
        UserInput,
        Venetian,
        OldStyle,
        Transitional,
        ModernRoman,
        Egyptian,
        SansSerif,
        DisplayRoman,
        Script,
        Graphic,
        Typewriter,
    ];

    pub(super) fn of(family: &str, is_monospaced: bool) -> Self {
        let name = family.to_lowercase();
        match CLUES.iter().find(|(_, clues)| clues.iter().any(|clue| name.contains(clue))) {
            Some((Graphic, _)) => Graphic,
            _ if is_monospaced => Typewriter,
            Some((group, _)) => *group,
            None => SansSerif,
        }
    }

    pub(crate) fn has_serifs(self) -> bool {
        matches!(self, Venetian | OldStyle | Transitional | ModernRoman | Egyptian | DisplayRoman)
    }
}
