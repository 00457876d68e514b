//! Templates, compiled.

use quire_protocols::handwriting::{Matching, Template};

use crate::CharacterSet;

/// A picture has an unclosed `[`, or ends in `\`.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("the picture {0:?} has an unclosed [ or ends in a backslash")]
pub struct BadPicture(String);

pub(super) struct Pattern {
    /// Each is a set of characters for each position.
    pub forms: Vec<Vec<CharacterSet>>,
    /// Those of a list of words, as they are spelt there.
    pub entries: Vec<String>,
    pub matching: Matching,
}

impl Pattern {
    pub fn new(template: &Template, matching: Matching) -> Result<Self, BadPicture> {
        let literal = |word: &String| word.chars().map(CharacterSet::of).collect();
        let (forms, entries, matching) = match template {
            Template::Characters(all) => {
                (vec![vec![all.chars().collect()]], Vec::new(), Matching::Repeated)
            }
            Template::Words(words) => {
                (words.iter().map(literal).collect(), words.clone(), matching)
            }
            Template::Picture(codes) => (
                vec![picture(codes).ok_or_else(|| BadPicture(codes.clone()))?],
                Vec::new(),
                matching,
            ),
            _ => Default::default(),
        };
        Ok(Self {
            forms: Vec::into_iter(forms).filter(|form: &Vec<_>| !form.is_empty()).collect(),
            entries,
            matching,
        })
    }

    pub fn matches(&self, text: &[u8]) -> bool {
        let fits = |text: &[u8], form: &[CharacterSet]| {
            text.iter().zip(form).all(|(byte, set)| set.contains((*byte).into()))
        };
        let forms = || self.forms.iter();
        match self.matching {
            Matching::Prefix => forms().any(|form| text.len() <= form.len() && fits(text, form)),
            Matching::Repeated => {
                let mut is_end = vec![true];
                for end in 1..=text.len() {
                    let ends_here = |form: &Vec<_>| {
                        end.checked_sub(form.len())
                            .is_some_and(|start| is_end[start] && fits(&text[start..], form))
                    };
                    // A space may part two entries.
                    let is_gap =
                        text[end - 1] == b' ' && is_end[end - 1] && !self.entries.is_empty();
                    is_end.push(is_gap || forms().any(ends_here));
                }
                is_end[text.len()]
            }
            _ => forms().any(|form| text.len() == form.len() && fits(text, form)),
        }
    }

    /// What may stand at a position, or with `None` anywhere.
    pub fn characters(&self, position: Option<usize>) -> CharacterSet {
        let wraps = self.matching == Matching::Repeated;
        let sets = self.forms.iter().flat_map(|form| match position {
            Some(at) if wraps && self.forms.len() == 1 => &form[at % form.len()..][..1],
            Some(at) if !wraps => form.get(at..=at).unwrap_or_default(),
            _ => form,
        });
        let gap = (wraps && !self.entries.is_empty()).then_some(' ');
        sets.fold(gap.into_iter().collect(), |all, set| all | *set)
    }

    /// The sets of a matching text of about `length` characters, for a picture.
    pub fn forms_near(&self, length: usize) -> Vec<Vec<CharacterSet>> {
        let ([form], []) = (&self.forms[..], &self.entries[..]) else { return Vec::new() };
        let near = length.saturating_sub(1).max(1)..=length + 1;
        let mut lengths: Vec<_> = match self.matching {
            Matching::Prefix => near.map(|length| length.min(form.len())).collect(),
            Matching::Repeated => near.map(|length| length.next_multiple_of(form.len())).collect(),
            _ => vec![form.len()],
        };
        lengths.dedup();
        lengths
            .into_iter()
            .map(|length| form.iter().copied().cycle().take(length).collect())
            .collect()
    }
}

fn picture(codes: &str) -> Option<Vec<CharacterSet>> {
    let [digits, capitals, small]: [CharacterSet; 3] =
        ['0'..='9', 'A'..='Z', 'a'..='z'].map(Iterator::collect);
    let (mut codes, mut sets) = (codes.chars(), Vec::new());
    while let Some(code) = codes.next() {
        sets.push(match code {
            '9' => digits,
            'a' => small | capitals,
            'A' => capitals,
            'n' => small | capitals | digits,
            'N' => capitals | digits,
            'x' => CharacterSet::ALL,
            '[' => bracketed(&mut codes)?,
            '\\' => CharacterSet::of(codes.next()?),
            other => CharacterSet::of(other),
        });
    }
    Some(sets)
}

fn bracketed(codes: &mut std::str::Chars) -> Option<CharacterSet> {
    let mut members = Vec::new();
    loop {
        match (codes.next()?, members.last()) {
            (']', _) => return Some(members.into_iter().collect()),
            ('-', Some(&first)) if !codes.as_str().starts_with(']') => {
                members.extend(first..=codes.next()?.min('~'))
            }
            ('\\', _) => members.push(codes.next()?),
            (member, _) => members.push(member),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passing<'a>(template: Template, matching: Matching, texts: &[&'a str]) -> Vec<&'a str> {
        let pattern = Pattern::new(&template, matching).unwrap();
        texts.iter().copied().filter(|text| pattern.matches(text.as_bytes())).collect()
    }

    #[test]
    fn each_code_of_a_picture_stands_for_its_class() {
        let all = ["7", "b", "B", "-", "9", "x"];
        for (code, expected) in [
            ("9", "79"),
            ("a", "bBx"),
            ("A", "B"),
            ("n", "7bB9x"),
            ("N", "7B9"),
            ("x", "7bB-9x"),
            ("[a-c9]", "b9"),
            ("[x-]", "-x"),
            ("\\9", "9"),
            ("-", "-"),
        ] {
            assert_eq!(
                passing(Template::Picture(code.into()), Matching::Exact, &all).concat(),
                expected
            );
        }
        for broken in ["[0-9", "9\\"] {
            assert!(Pattern::new(&Template::Picture(broken.into()), Matching::Exact).is_err());
        }
    }

    #[test]
    fn a_text_matches_whole_by_its_start_or_again_and_again() {
        let (texts, picture) = (["A", "A1", "A1B", "A1B2", "1"], || Template::Picture("A9".into()));
        assert_eq!(passing(picture(), Matching::Exact, &texts), ["A1"]);
        assert_eq!(passing(picture(), Matching::Prefix, &texts), ["A", "A1"]);
        assert_eq!(passing(picture(), Matching::Repeated, &texts), ["A1", "A1B2"]);
        let words = Template::Words(vec!["no".into(), "nor".into(), String::new()]);
        assert_eq!(
            passing(words, Matching::Repeated, &["nor no", "nonor", "norr"]),
            ["nor no", "nonor"]
        );
    }
}
