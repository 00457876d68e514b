//! Tokens that find a place again after any edits.

use std::ops::Range;

use super::Story;
use super::record::{EDGE, Id};

impl Story {
    /// A token for some text, or for a place: the id of its first byte, and of any last.
    pub fn mark(&self, range: Range<usize>) -> Vec<u8> {
        let first = self.weave.id_at(range.start).unwrap_or(EDGE);
        let last = (!range.is_empty()).then(|| self.id_before(range.end));
        [first].into_iter().chain(last).flat_map(Id::to_le_bytes).collect()
    }

    /// What is left of the marked text, which is just its place if it has all been deleted.
    pub fn marked(&self, token: &[u8]) -> Option<Range<usize>> {
        let (first, rest) = token.split_first_chunk()?;
        let start = match Id::from_le_bytes(*first) {
            EDGE => self.len(),
            id => self.weave.place_of(id)?.start,
        };
        let last =
            rest.first_chunk().and_then(|last| self.weave.place_of(Id::from_le_bytes(*last)));
        Some(self.whole(start..last.map_or(start, |last| last.end)))
    }

    /// Whether it was a token for some text, and not for a place.
    pub fn marks_text(token: &[u8]) -> bool {
        token.len() > size_of::<Id>()
    }

    /// A token for the paragraph around an offset.
    pub fn paragraph_token(&self, at: usize) -> Vec<u8> {
        self.paragraph_id(at).to_le_bytes().to_vec()
    }

    /// That paragraph, unless it has gone.
    pub fn paragraph_named(&self, token: &[u8]) -> Option<Range<usize>> {
        let start = match Id::from_le_bytes(token.try_into().ok()?) {
            EDGE => 0,
            id => self.weave.place_of(id).filter(|place| !place.is_empty())?.end,
        };
        Some(self.paragraph(start))
    }
}
