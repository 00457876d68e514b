//! Generated ink, so that the tests need no recorded handwriting.

use quire_handwriting::Point;

/// Letters 10 high, with the upper left corner of the first at `(0, top)`.
pub fn write_at(text: &str, top: f32) -> Vec<Vec<Point>> {
    let strokes = quire_testing::block_letters(text, (0.0, 0.0), 10.0).into_iter();
    strokes
        .map(|stroke| stroke.iter().map(|(x, y)| Point::new(*x as f32, top - *y as f32)).collect())
        .collect()
}

pub fn write(text: &str) -> Vec<Vec<Point>> {
    write_at(text, 10.0)
}
