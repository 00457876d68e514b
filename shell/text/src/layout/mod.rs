//! Setting a story in lines. Lengths are pixels, with y running down from the top of the text.

mod cursor;
mod draw;
mod galley;
mod line;
mod setter;
mod viewport;

pub use cursor::Cursor;
pub use line::Line;
pub use setter::{Setter, system_fonts};
pub use viewport::Viewport;

#[cfg(test)]
pub mod tests;
