//! Capitals, by rule.

use quire_protocols::handwriting::Case;

/// `word` in its proper case, where it follows `before`.
pub(super) fn corrected(word: &str, before: &str, case: Case) -> String {
    let (mut before, mut result) = (before.to_owned(), String::new());
    for part in word.split_inclusive(' ') {
        let earlier = before.trim_end().trim_end_matches(['"', '\'', ')']);
        let starts = match case {
            Case::Sentence => earlier.is_empty() || earlier.ends_with(['.', '!', '?']),
            Case::FirstWord => earlier.is_empty(),
            _ => case == Case::EachWord,
        };
        let mut part = match case {
            Case::Lower => part.to_ascii_lowercase(),
            Case::Upper => part.to_ascii_uppercase(),
            _ => part.to_owned(),
        };
        let first = part.find(char::is_alphanumeric).filter(|_| starts);
        first.and_then(|at| part.get_mut(at..=at)).map(str::make_ascii_uppercase);
        before += &part;
        result += &part;
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_gives_its_capitals() {
        let text = "so it is. \"yes,\" said McKay";
        for (case, before, expected) in [
            (Case::AsWritten, "", text),
            (Case::Lower, "", "so it is. \"yes,\" said mckay"),
            (Case::Upper, "", "SO IT IS. \"YES,\" SAID MCKAY"),
            (Case::Sentence, "Well! ", "So it is. \"Yes,\" said McKay"),
            (Case::Sentence, "And ", "so it is. \"Yes,\" said McKay"),
            (Case::FirstWord, "", "So it is. \"yes,\" said McKay"),
            (Case::EachWord, "And ", "So It Is. \"Yes,\" Said McKay"),
        ] {
            assert_eq!(corrected(text, before, case), expected);
        }
    }
}
