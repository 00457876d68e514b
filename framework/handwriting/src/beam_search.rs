//! CTC prefix beam search: finds the texts that suit both the ink and the language.

use std::collections::HashMap;

use crate::CharacterSet;
use crate::alphabet::{BLANK, class_of};
use crate::ctc::{IMPOSSIBLE, log_add};
use crate::language::{Language, Prefix};
use crate::network::Scores;

const BEAM_WIDTH: usize = 48;
/// Hypotheses this far behind the best are dropped, in log probability.
const BEAM_MARGIN: f32 = 14.0;
/// Characters this far behind a frame's best allowed class are not tried.
const CHARACTER_MARGIN: f32 = 9.0;
const CHARACTERS_PER_FRAME: usize = 12;

/// A text, and how much the language favours it.
pub(crate) struct Reading {
    pub text: Vec<u8>,
    pub prior: f32,
}

/// One text in the tree of all that have been tried.
struct Node {
    parent: usize,
    character: u8,
    prefix: Prefix,
    outlook: f32,
}

/// The paths through the frames so far that spell one text, by whether they end in a blank.
#[derive(Clone, Copy)]
struct Paths {
    blank: f32,
    held: f32,
}

impl Paths {
    const NONE: Self = Self { blank: IMPOSSIBLE, held: IMPOSSIBLE };

    fn total(self) -> f32 {
        log_add(self.blank, self.held)
    }
}

struct Search<'a> {
    language: &'a Language,
    /// The first is the empty text.
    nodes: Vec<Node>,
    children: HashMap<(usize, u8), usize>,
    /// Best first.
    beam: Vec<(usize, Paths)>,
}

/// The likeliest texts, best first. None is empty, or has a space at an end or next to another.
pub(crate) fn search(frames: &[Scores], language: &Language, only: CharacterSet) -> Vec<Reading> {
    let root = Node { parent: 0, character: b' ', prefix: Prefix::EMPTY, outlook: 0.0 };
    let beam = vec![(0, Paths { blank: 0.0, held: IMPOSSIBLE })];
    let mut search = Search { language, nodes: vec![root], children: HashMap::new(), beam };
    for scores in frames {
        search.advance(scores, &worth_trying(scores, only));
    }
    search.readings()
}

fn worth_trying(scores: &Scores, only: CharacterSet) -> Vec<u8> {
    let score = |character: u8| scores[class_of(character)];
    let best = only.bytes().map(score).fold(scores[BLANK], f32::max);
    let mut likely: Vec<u8> =
        only.bytes().filter(|&c| score(c) > best - CHARACTER_MARGIN).collect();
    likely.sort_by(|&a, &b| score(b).total_cmp(&score(a)));
    likely.truncate(CHARACTERS_PER_FRAME);
    likely
}

impl Search<'_> {
    fn advance(&mut self, scores: &Scores, characters: &[u8]) {
        let beam = std::mem::take(&mut self.beam);
        let mut next: Vec<(usize, Paths)> = Vec::new();
        for &(node, paths) in &beam {
            let last = self.nodes[node].character;
            // A second space adds nothing to the text.
            let repeating = if last == b' ' { paths.total() } else { paths.held };
            let held = repeating + scores[class_of(last)];
            next.push((node, Paths { blank: paths.total() + scores[BLANK], held }));
        }
        for &(node, paths) in &beam {
            let last = self.nodes[node].character;
            for &character in characters.iter().filter(|&&c| c != b' ' || last != b' ') {
                let before = if character == last { paths.blank } else { paths.total() };
                let held = before + scores[class_of(character)];
                let child = self.child(node, character);
                match next[..beam.len()].iter_mut().find(|(node, _)| *node == child) {
                    Some((_, paths)) => paths.held = log_add(paths.held, held),
                    None => next.push((child, Paths { held, ..Paths::NONE })),
                }
            }
        }
        let rank = |(node, paths): (usize, Paths)| {
            (paths.total() + self.nodes[node].outlook, (node, paths))
        };
        let mut ranked: Vec<_> = next.into_iter().map(rank).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let floor = ranked.first().map_or(0.0, |best| best.0 - BEAM_MARGIN);
        let kept = ranked.into_iter().take(BEAM_WIDTH).take_while(|(score, _)| *score > floor);
        self.beam = kept.map(|(_, hypothesis)| hypothesis).collect();
    }

    fn child(&mut self, parent: usize, character: u8) -> usize {
        *self.children.entry((parent, character)).or_insert_with(|| {
            let prefix = self.language.extend(&self.nodes[parent].prefix, character);
            let outlook = self.language.outlook(&prefix);
            self.nodes.push(Node { parent, character, prefix, outlook });
            self.nodes.len() - 1
        })
    }

    fn readings(&self) -> Vec<Reading> {
        let mut ranked: Vec<(f32, usize, f32)> = Vec::new();
        for &(node, paths) in &self.beam {
            let Node { parent, character, .. } = self.nodes[node];
            let node = if character == b' ' { parent } else { node };
            if node != 0 && ranked.iter().all(|&(_, other, _)| other != node) {
                let prior = self.language.finish(&self.nodes[node].prefix);
                ranked.push((paths.total() + prior, node, prior));
            }
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked
            .into_iter()
            .map(|(_, node, prior)| Reading { text: self.text(node), prior })
            .collect()
    }

    fn text(&self, mut node: usize) -> Vec<u8> {
        let mut text = Vec::new();
        while node != 0 {
            text.push(self.nodes[node].character);
            node = self.nodes[node].parent;
        }
        text.reverse();
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::WordList;
    use crate::alphabet::CLASSES;

    /// A frame for each item, shared among its characters with the first a little ahead.
    /// `_` is the blank.
    fn best(frames: &[&str], language: &Language) -> String {
        let frame = |choices: &&str| {
            let mut scores = [-20.0; CLASSES];
            for (rank, choice) in choices.bytes().enumerate() {
                let class = if choice == b'_' { BLANK } else { class_of(choice) };
                scores[class] = -0.5 * rank as f32;
            }
            scores
        };
        let frames: Vec<Scores> = frames.iter().map(frame).collect();
        String::from_utf8(search(&frames, language, CharacterSet::ALL).remove(0).text).unwrap()
    }

    fn knowing(words: &[(&str, f32)]) -> Language {
        Language::new(WordList::from_frequencies(words.iter().copied()))
    }

    #[test]
    fn repeats_collapse_unless_a_blank_parts_them() {
        assert_eq!(best(&["t", "t", "o", "_", "o", "o"], &knowing(&[])), "too");
    }

    #[test]
    fn spaces_are_single_and_inside() {
        assert_eq!(best(&[" ", "a", " ", "_", " ", "b", " "], &knowing(&[])), "a b");
    }

    #[test]
    fn the_more_frequent_word_settles_a_doubt() {
        let frames = ["c", "uoa", "t"];
        assert_eq!(best(&frames, &knowing(&[("cat", 100.0), ("cot", 1.0)])), "cat");
        assert_eq!(best(&frames, &knowing(&[("cat", 1.0), ("cot", 100.0)])), "cot");
    }

    #[test]
    fn a_name_keeps_its_capital() {
        assert_eq!(best(&["sS", "u", "e"], &knowing(&[("Sue", 1.0)])), "Sue");
        assert_eq!(best(&["sS", "u", "e"], &knowing(&[("sue", 1.0)])), "sue");
    }

    #[test]
    fn a_clear_word_outside_the_list_stands() {
        assert_eq!(best(&["c", "z", "t"], &knowing(&[("cat", 1.0)])), "czt");
    }

    #[test]
    fn neighbours_tell_letters_from_digits() {
        assert_eq!(best(&["2", "O0", "4"], &knowing(&[])), "204");
        assert_eq!(best(&["B", "0O", "X"], &knowing(&[])), "BOX");
    }

    #[test]
    fn a_personal_word_may_break_the_rules() {
        let frames = ["(", "R", "Z2", "D", "Z2", ")"];
        let mut language = knowing(&[]);
        assert_eq!(best(&frames, &language), "(RZDZ)");
        language.set_personal_words(["R2D2"]);
        assert_eq!(best(&frames, &language), "(R2D2)");
    }
}
