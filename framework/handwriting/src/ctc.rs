//! The likelihood of a text under connectionist temporal classification.

use crate::alphabet::{BLANK, class_of};
use crate::network::Scores;

pub(crate) const IMPOSSIBLE: f32 = f32::NEG_INFINITY;

/// The logarithm of the sum of two probabilities given as logarithms.
pub(crate) fn log_add(a: f32, b: f32) -> f32 {
    let (high, low) = (a.max(b), a.min(b));
    if low > high - 15.0 { high + (low - high).exp().ln_1p() } else { high }
}

/// Sums over every way to align `text` with the frames.
pub(crate) fn log_likelihood(frames: &[Scores], text: &[u8]) -> f32 {
    // Indexed by how many characters have been read; `held` paths are still on the last of them.
    let mut blank = vec![IMPOSSIBLE; text.len() + 1];
    let mut held = blank.clone();
    blank[0] = 0.0;
    for scores in frames {
        for read in (1..=text.len()).rev() {
            let doubled = read > 1 && text[read - 1] == text[read - 2];
            let entering =
                log_add(blank[read - 1], if doubled { IMPOSSIBLE } else { held[read - 1] });
            blank[read] = log_add(blank[read], held[read]) + scores[BLANK];
            held[read] = log_add(held[read], entering) + scores[class_of(text[read - 1])];
        }
        blank[0] += scores[BLANK];
    }
    log_add(blank[text.len()], held[text.len()])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::alphabet::CLASSES;

    #[test]
    fn counts_alignments() {
        let even = [[0.0; CLASSES]; 3];
        let count = |text: &[u8]| log_likelihood(&even, text).exp().round();
        assert_eq!([count(b""), count(b"a"), count(b"ab")], [1.0, 6.0, 5.0]);
        assert_eq!([count(b"aa"), count(b"aab")], [1.0, 0.0]);
    }
}
