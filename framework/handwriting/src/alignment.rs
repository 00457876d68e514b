//! Which frames each character of a text was read from.

use crate::CharacterSet;
use crate::alphabet::{BLANK, class_of};
use crate::ctc::IMPOSSIBLE;
use crate::network::Scores;

/// The likeliest path that reads one character from each set in turn: each character, and a frame
/// in which it is read. `None` if there are too few frames.
pub(crate) fn align(frames: &[Scores], sets: &[CharacterSet]) -> Option<Vec<(u8, usize)>> {
    let best_of = |set: CharacterSet, scores: &Scores| {
        let scored = set.bytes().map(|byte| (scores[class_of(byte)], byte));
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((IMPOSSIBLE, b' '))
    };
    if sets.len() > frames.len() {
        return None;
    }
    // Even states are blanks. Each remembers its score, its character and how far back it came from.
    let mut start = vec![(IMPOSSIBLE, 0, 0); 2 * sets.len() + 1];
    start[0].0 = 0.0;
    let mut table = vec![start];
    for scores in frames {
        let before = table.last()?;
        let state = |state: usize| {
            let (score, byte) = match state % 2 {
                0 => (scores[BLANK], 0),
                _ => best_of(sets[state / 2], scores),
            };
            // A character that is held stays the same, and one that is doubled needs a blank.
            let may_step = |back: &usize| match *back {
                0 => before[state].1 == byte,
                1 => state >= 1,
                _ => state >= 2 && byte != 0 && before[state - 2].1 != byte,
            };
            let steps =
                (0..3).filter(may_step).map(|back| (before[state - back].0 + score, byte, back));
            steps.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((IMPOSSIBLE, byte, 0))
        };
        table.push((0..before.len()).map(state).collect());
    }

    let last = table.last()?;
    let ends = last.len().saturating_sub(2)..last.len();
    let mut state = ends
        .max_by(|a, b| last[*a].0.total_cmp(&last[*b].0))
        .filter(|end| last[*end].0.is_finite())?;
    let mut read = vec![(0, 0); sets.len()];
    for (frame, row) in table[1..].iter().enumerate().rev() {
        if state % 2 == 1 {
            read[state / 2] = (row[state].1, frame);
        }
        state -= row[state].2;
    }
    Some(read)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::alphabet::CLASSES;

    /// Each frame favours its characters in order. `_` is the blank.
    fn read(frames: &[&str], sets: &[&str]) -> Option<Vec<(char, usize)>> {
        let frame = |choices: &&str| {
            let mut scores = [-20.0; CLASSES];
            for (rank, choice) in choices.bytes().enumerate() {
                scores[if choice == b'_' { BLANK } else { class_of(choice) }] = -(rank as f32);
            }
            scores
        };
        let sets: Vec<_> = sets.iter().map(|set| set.chars().collect()).collect();
        let read = align(&frames.iter().map(frame).collect::<Vec<_>>(), &sets)?;
        Some(read.into_iter().map(|(byte, frame)| (byte.into(), frame)).collect())
    }

    #[test]
    fn each_set_gives_its_best_character_where_that_was_seen() {
        let frames = ["_", "S5", "S5", "_", "O0", "_"];
        assert_eq!(read(&frames, &["0123456789", "NOP"]).unwrap(), [('5', 1), ('O', 4)]);
    }

    #[test]
    fn a_doubled_character_needs_a_frame_between() {
        assert_eq!(read(&["o", "o", "o"], &["o", "o"]).unwrap(), [('o', 0), ('o', 2)]);
        assert_eq!(read(&["o", "o"], &["o", "o"]), None);
    }
}
