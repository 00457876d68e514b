//! ImagePoint, Quire's imaging model.
//!
//! A [`DrawingContext`] records figures into a [`DisplayList`]. The list crosses to the compositor
//! as bytes, and a device ([`raster`], [`svg`] or `pdf`) turns it into pixels or vectors.
//! Coordinates have their origin at the lower left and y grows upward; only the devices know
//! otherwise.
//!
//! The feature `pdf` adds the PDF device, and `decode` reads PNG, JPEG and TIFF files. Both are
//! on by default.

mod color;
mod context;
mod geometry;
pub mod image;
pub mod ink;
mod line;
pub mod list;
mod matrix;
mod palette;
mod path;
mod pattern;
#[cfg(feature = "pdf")]
pub mod pdf;
mod picture;
pub mod raster;
pub mod svg;
pub mod text;
mod vector;

pub use color::Color;
pub use context::{DrawingContext, GraphicState, Target, Unit};
pub use geometry::{Corners, Point, Rect, Size};
pub use image::Image;
pub use line::{Cap, Join, LineStyle};
pub use list::{DisplayList, Hit};
pub use matrix::Matrix;
pub use palette::{Palette, Tone};
pub use path::{FillRule, Path, PathStep};
pub use pattern::Pattern;
pub use picture::{Graphic, Picture};
pub use text::{Font, TextStyle};
