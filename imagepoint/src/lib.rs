//! ImagePoint, Quire's imaging model.
//!
//! A [`DrawingContext`] records figures into a [`DisplayList`]. The list crosses to the compositor
//! as bytes, and a device ([`raster`] or [`svg`]) turns it into pixels or vectors. Coordinates have
//! their origin at the lower left and y grows upward; only the devices know otherwise.

mod color;
mod context;
mod geometry;
pub mod ink;
pub mod list;
mod path;
pub mod raster;
pub mod svg;
pub mod text;

pub use color::Color;
pub use context::DrawingContext;
pub use geometry::{Corners, Matrix, Point, Rect, Size};
pub use list::DisplayList;
pub use path::{Cap, FillRule, Join, LineStyle, Path, PathStep};
pub use text::Font;
