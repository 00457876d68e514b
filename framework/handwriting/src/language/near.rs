//! Known words that are a slip or two away from a given one.

use std::collections::BTreeSet;

use super::Language;

const MOST_FOUND: usize = 6;
const LONGEST: usize = 40;
/// Beyond this, two slips would be too many words to try.
const LONGEST_WITH_TWO_SLIPS: usize = 12;

/// With a letter dropped, added or changed, or two swapped.
fn slips(word: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..=word.len()).flat_map(move |at| {
        let (before, rest) = word.split_at(at);
        let after = rest.get(1..).unwrap_or_default();
        let swapped = rest.first_chunk().map(|[a, b]| [before, &[*b, *a], &rest[2..]].concat());
        let with = move |letter: u8| [rest, after].map(|tail| [before, &[letter], tail].concat());
        (b'a'..=b'z').flat_map(with).chain([[before, after].concat()]).chain(swapped)
    })
}

impl Language {
    /// The commonest first, in the case of `word`.
    pub fn near(&self, word: &[u8]) -> Vec<Vec<u8>> {
        let lower = word.get(..LONGEST).map_or(word.to_ascii_lowercase(), |_| Vec::new());
        let is_known = |other: &Vec<u8>| other.len() > 1 && *other != lower && self.knows(other);
        let mut found: BTreeSet<_> = slips(&lower).filter(is_known).collect();
        if found.is_empty() && lower.len() <= LONGEST_WITH_TWO_SLIPS {
            found.extend(
                slips(&lower).flat_map(|once| slips(&once).filter(is_known).collect::<Vec<_>>()),
            );
        }
        let mut found = Vec::from_iter(found);
        found.sort_by(|a, b| self.score(b).total_cmp(&self.score(a)));
        found.truncate(MOST_FOUND);
        let capitals = match word {
            [_, _, ..] if !word.iter().any(u8::is_ascii_lowercase) => usize::MAX,
            _ => word.first().is_some_and(u8::is_ascii_uppercase).into(),
        };
        found
            .iter_mut()
            .flat_map(|other| other.iter_mut().take(capitals))
            .for_each(u8::make_ascii_uppercase);
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::WordList;

    #[test]
    fn one_slip_comes_before_two_and_the_case_is_kept() {
        let language = Language::new(WordList::from_frequencies([
            ("the", 9.0),
            ("then", 5.0),
            ("receive", 1.0),
        ]));
        let near = |word: &str| language.near(word.as_bytes()).join(&b' ');
        assert_eq!(["Teh", "RECEEV", "zzzzzz"].map(near), [&b"The"[..], b"RECEIVE", b""]);
    }
}
