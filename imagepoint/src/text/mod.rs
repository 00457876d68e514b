//! Fonts, shaping and line breaking.

mod catalog;
mod excerpt;
mod face;
mod font;
mod groups;
mod lines;
mod memo;
mod metrics;
mod shape;
mod spans;
mod style;
mod synthesis;
mod typeset;

pub use catalog::{Fonts, NoFonts};
pub(crate) use face::Face;
pub use font::{Aspect, Font};
pub use groups::FontGroup;
pub use lines::{Line, TextExtent};
use memo::Memo;
pub use metrics::{CharMetrics, FontMetrics};
pub(crate) use shape::Glyph;
use shape::ShapedText;
pub use spans::Span;
pub use style::{Direction, TextAlign, TextStyle, Underline};
pub(crate) use typeset::Typeset;
