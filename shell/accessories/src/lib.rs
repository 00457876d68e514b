//! Small built-in types of document.

mod arithmetic;
mod calculator;
mod clock;
mod lesson;

pub use calculator::Calculator;
pub use clock::Clock;
pub use lesson::Lesson;
