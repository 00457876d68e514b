//! The characters that can be read, and sets of them.

use std::ops::RangeInclusive;

pub(crate) const PRINTABLE: RangeInclusive<u8> = b' '..=b'~';
/// The network's outputs are the CTC blank and then [`PRINTABLE`].
pub(crate) const CLASSES: usize = 96;
pub(crate) const BLANK: usize = 0;

pub(crate) fn class_of(character: u8) -> usize {
    usize::from(character - b' ') + 1
}

/// The characters that a reading may contain.
///
/// Collect one from characters; any that are not printable ASCII are left out. A line has spaces
/// only if the set has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CharacterSet(u128);

impl CharacterSet {
    /// All printable ASCII, with the space.
    pub const ALL: Self = Self((1 << 127) - (1 << b' '));

    /// Whether the set has this character.
    pub fn contains(self, character: char) -> bool {
        character.is_ascii() && self.0 >> u32::from(character) & 1 == 1
    }

    pub(crate) fn of(character: char) -> Self {
        Self::from_iter([character])
    }

    pub(crate) fn without_space(self) -> Self {
        Self(self.0 & !(1 << b' '))
    }

    pub(crate) fn bytes(self) -> impl Iterator<Item = u8> {
        PRINTABLE.filter(move |&byte| self.contains(byte.into()))
    }
}

impl Default for CharacterSet {
    fn default() -> Self {
        Self::ALL
    }
}

impl FromIterator<char> for CharacterSet {
    fn from_iter<I: IntoIterator<Item = char>>(characters: I) -> Self {
        let ascii = characters.into_iter().filter(char::is_ascii);
        Self(ascii.fold(0, |set, character| set | 1 << u32::from(character)) & Self::ALL.0)
    }
}

impl std::ops::BitOr for CharacterSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl std::ops::BitAnd for CharacterSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
