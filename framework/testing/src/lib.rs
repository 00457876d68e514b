//! Test a document app as a user would use it.
//!
//! A [`Desktop`] is the real `quire`, headless, with a home and a notebook of its own. It is the one
//! that the variable `QUIRE` names, or else the one on the `PATH`. Each action returns once its effect
//! is on screen, so no test needs to sleep; and each panics, with the cause, if it cannot be done.
//!
//! ```no_run
//! use std::time::Duration;
//! use quire_testing::{Desktop, Gesture};
//!
//! let desktop = Desktop::with_app(".", "target/debug/counter");
//! desktop.tap("More");
//! desktop.gesture("1", Gesture::FlickUp);
//! desktop.advance(Duration::from_secs(60));
//! assert_eq!(desktop.tree().labels_of("number"), ["2"]);
//! desktop.save_screenshot("counter.png");
//! ```

#![deny(missing_docs)]
#![allow(clippy::unwrap_used, reason = "a panic is how a test fails")]

mod desktop;
mod hand;
mod letters;
mod picture;
mod tree;

pub use desktop::Desktop;
pub use letters::block_letters;
pub use picture::Picture;
pub use quire_gestures::Gesture;
pub use tree::Node;
