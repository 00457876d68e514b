//! ImagePoint through its public interface.

#![allow(clippy::unwrap_used, reason = "a failed step should fail its test")]

mod canvas;
mod devices;
mod encoding;
mod figures;
mod files;
mod hostile;
mod images;
mod pixel_rules;
mod queries;
mod sheet;
mod space;
mod text;
