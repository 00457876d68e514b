//! What a character's size and place in its box say. The network sees neither.

use quire_protocols::handwriting::Boxes;

use crate::recognizer::Scored;

/// Those that differ from their capitals only by size.
const ALIKE: &[u8] = b"cmosuvwxz";
const HIGH_SIGNS: &[u8] = b"'`\"^";
const LOW_SIGNS: &[u8] = b".,_";
const HINT: f32 = 2.5;
const CERTAINTY: f32 = 10.0;

/// A bonus in log probability, for ink with this left, bottom, right and top in the box at `place`.
pub(super) fn score(
    character: u8,
    [left, bottom, right, top]: [f32; 4],
    boxes: Boxes,
    place: usize,
) -> f32 {
    let row = place / usize::from(boxes.columns.max(1));
    let depth = -bottom.midpoint(top) / boxes.height - row as f32;
    let (height, width) = ((top - bottom) / boxes.height, (right - left) / boxes.height);
    let either = |is_right: bool, weight: f32| if is_right { weight } else { -weight };
    match character {
        b'.' => either(height.max(width) < 0.12, CERTAINTY),
        _ if HIGH_SIGNS.contains(&character) => either(height < 0.35 && depth < 0.4, 2.0 * HINT),
        _ if LOW_SIGNS.contains(&character) => either(height < 0.35 && depth > 0.6, 2.0 * HINT),
        _ if ALIKE.contains(&character.to_ascii_lowercase()) || character == b'0' => {
            let tallness = ((height - 0.45) / 0.15).clamp(-1.0, 1.0);
            (either(!character.is_ascii_lowercase(), HINT) * tallness).min(0.0)
        }
        _ => 0.0,
    }
}

/// Gives both cases of such a letter nearly the better one's score, so that size decides.
pub(super) fn pool_cases(scored: &mut [Scored]) {
    for letter in ALIKE {
        let is_it = |text: &[u8]| text.eq_ignore_ascii_case(&[*letter]);
        let best = scored
            .iter()
            .filter(|(text, _)| is_it(text))
            .map(|(_, score)| *score)
            .fold(f32::MIN, f32::max);
        scored
            .iter_mut()
            .filter(|(text, _)| is_it(text))
            .for_each(|(_, score)| *score = score.max(best - HINT / 2.0));
    }
}
