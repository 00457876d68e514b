//! Recognises pen gestures: which one, where it points, or that the ink is none of them.
//!
//! Ink is in logical pixels with y growing upward. Taps, flicks and the scratch-out are decided by
//! geometry. Other shapes go to a small network whose input ignores size, speed, stroke order and
//! stroke direction; direction is looked at afterwards, only where it changes the meaning.
//!
//! ```
//! use quire_gestures::{Gesture, Point, Recognizer};
//!
//! let caret = [Point::new(0.0, 0.0), Point::new(20.0, 40.0), Point::new(40.0, 0.0)];
//! let candidates = Recognizer::new().recognize(&[caret]);
//! assert_eq!(candidates[0].gesture, Gesture::Caret);
//! assert_eq!(candidates[0].hot_point.y, 40.0);
//! ```

mod flick;
mod geometry;
mod gesture;
mod hot_point;
#[cfg(feature = "ink-files")]
pub mod ink_file;
mod recognizer;
mod scratch_out;
mod shape;
mod stroke;
#[cfg(feature = "training")]
#[doc(hidden)]
pub mod training;

pub use geometry::{Bounds, Point};
pub use gesture::Gesture;
pub use recognizer::{Candidate, Recognizer};
