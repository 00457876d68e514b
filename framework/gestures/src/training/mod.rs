//! What the training program, the evaluations and the tests share.

mod corpus;
mod figures;
mod hand;

pub use corpus::{Split, gesture_in, is_no_gesture, load, samples_folder};
pub use figures::{generated, generated_junk};
pub use hand::distorted;

pub use crate::shape::OUTLINES;
pub use crate::shape::classifier::{WEIGHT_SCALE, WIDTHS, activations};
use crate::stroke::Stroke;
use crate::{Point, Recognizer};

/// Strokes in the order drawn.
pub type Ink = Vec<Vec<Point>>;

/// The classifier's input for this ink, as the recogniser would compute it.
pub fn features(ink: &Ink) -> Option<Vec<f32>> {
    let strokes = ink.iter().filter_map(|stroke| Stroke::new(stroke)).collect();
    crate::shape::features::features(&Recognizer::new().separate_dots(strokes).0)
}
