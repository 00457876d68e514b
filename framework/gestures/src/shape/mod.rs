//! The gestures that are told apart by their outline.

pub(crate) mod classifier;
pub(crate) mod features;

use crate::Gesture::{self, *};
use crate::stroke::Stroke;

/// Below this, even the best reading is rejected.
const MIN_CONFIDENCE: f32 = 0.6;
const MIN_ALTERNATIVE: f32 = 0.02;

/// The classifier's outputs after the first, which is "none of these". Gestures that differ only
/// in a dot or a direction share an outline.
pub const OUTLINES: [Gesture; 30] = [
    CounterFlick,
    CrossOut,
    Pigtail,
    Circle,
    CircleLine,
    DoubleCircle,
    CircleCrossOut,
    CircleFlickDown,
    Caret,
    DoubleCaret,
    Check,
    Plus,
    LeftBracket,
    RightBracket,
    Question,
    DownRight,
    DownRightFlick,
    DownLeft,
    DownLeftFlick,
    UpRight,
    RightDown,
    LetterB,
    LetterF,
    LetterI,
    LetterN,
    LetterP,
    LetterR,
    LetterS,
    LetterU,
    // Only `scratch_out` may accept one, but a near miss must not become some other gesture.
    ScratchOut,
];

/// Ranks the readings of `strokes`, which came with a dot if `dotted`.
pub(crate) fn read(strokes: &[Stroke], dotted: bool) -> Vec<(Gesture, f32)> {
    let Some(input) = features::features(strokes) else { return Vec::new() };
    let probabilities = classifier::probabilities(&input);
    let mut readings: Vec<(Gesture, f32)> = OUTLINES
        .iter()
        .zip(probabilities.into_iter().skip(1))
        .filter(|&(_, probability)| probability >= MIN_ALTERNATIVE)
        .filter_map(|(&outline, probability)| {
            Some((refine(outline, strokes, dotted)?, probability))
        })
        .collect();
    readings.sort_by(|a, b| b.1.total_cmp(&a.1));
    if readings.first().is_some_and(|best| best.1 < MIN_CONFIDENCE) {
        readings.clear();
    }
    readings
}

fn refine(outline: Gesture, strokes: &[Stroke], dotted: bool) -> Option<Gesture> {
    let by_straightness = |a: &&Stroke, b: &&Stroke| a.straightness().total_cmp(&b.straightness());
    let line_rises = strokes.iter().max_by(by_straightness)?.chord().1 > 0.0;
    let bend_rises = strokes.iter().min_by(by_straightness)?.chord().1 > 0.0;
    match (outline, dotted) {
        (Caret, true) => Some(CaretTap),
        (Check, true) => Some(CheckTap),
        (Question, _) => Some(Question),
        (ScratchOut, _) | (_, true) => None,
        (CircleFlickDown, _) if line_rises => Some(CircleFlickUp),
        (DownLeft, _) if bend_rises => Some(RightUp),
        (DownLeftFlick, _) if bend_rises => Some(RightUpFlick),
        _ => Some(outline),
    }
}
