//! Reads printed and cursive English from pen strokes: characters, words and lines.
//!
//! Ink may be in any unit and at any sampling rate, with y growing upward. It is resampled and
//! run through a convolutional and recurrent network, and a beam search weighs the network's
//! readings against a word list. Words outside the list can still be written.
//!
//! ```
//! use quire_handwriting::{CharacterSet, Point, Recognizer, Unit};
//!
//! let seven = [Point::new(0.0, 30.0), Point::new(20.0, 30.0), Point::new(6.0, 0.0)];
//! let digits: CharacterSet = ('0'..='9').collect();
//! let candidates = Recognizer::new().recognize(&[seven], Unit::Character, digits);
//! assert_eq!(candidates[0].text, "7");
//! ```

mod alignment;
mod alphabet;
mod beam_search;
mod ctc;
mod features;
mod file;
mod habits;
mod language;
mod network;
mod recognizer;
pub mod store;
mod translator;

pub use alphabet::CharacterSet;
pub use file::{FileError, Mode, UnknownMode, recognize_file};
pub use habits::{BadWord, Habits};
pub use language::WordList;
pub use quire_gestures::Point;
pub use quire_protocols::handwriting::Candidate;
pub use recognizer::{Recognizer, Unit};
pub use translator::{BadPicture, TranslateError};
