//! Ink made from a few ruled capitals, so that the tests need no recorded handwriting.

use quire_handwriting::Point;

/// In a box 6 wide and 10 high, with y growing upward.
fn strokes_of(letter: char) -> &'static [&'static [(u8, u8)]] {
    match letter {
        'A' => &[&[(0, 0), (3, 10), (6, 0)], &[(1, 4), (5, 4)]],
        'E' => &[&[(0, 10), (0, 0), (6, 0)], &[(0, 10), (6, 10)], &[(0, 5), (5, 5)]],
        'H' => &[&[(0, 10), (0, 0)], &[(6, 10), (6, 0)], &[(0, 5), (6, 5)]],
        'L' => &[&[(0, 10), (0, 0), (6, 0)]],
        'N' => &[&[(0, 0), (0, 10), (6, 0), (6, 10)]],
        'O' => {
            &[&[(3, 10), (1, 9), (0, 6), (0, 3), (2, 0), (4, 0), (6, 3), (6, 7), (5, 9), (3, 10)]]
        }
        'T' => &[&[(3, 10), (3, 0)], &[(0, 10), (6, 10)]],
        ' ' => &[],
        _ => panic!("no block letter {letter}"),
    }
}

pub fn write(text: &str) -> Vec<Vec<Point>> {
    let mut ink = Vec::new();
    for (column, letter) in (0u8..).zip(text.chars()) {
        let place =
            |&(x, y): &(u8, u8)| Point::new(f32::from(column) * 8.5 + f32::from(x), y.into());
        ink.extend(strokes_of(letter).iter().map(|stroke| stroke.iter().map(place).collect()));
    }
    ink
}
