//! The fuzz targets. `tests/fuzz/run` wraps them in a cargo-fuzz project.
//!
//! They are no executables here, since `cargo install --git` refuses to choose between two packages
//! that have some.

pub mod display_list;
pub mod importers;
pub mod journal;
pub mod messages;
pub mod pen_files;
pub mod seeds;
