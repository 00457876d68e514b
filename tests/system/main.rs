//! Whole-system tests: the real executables, driven as a user or a script would drive them.

#![allow(clippy::unwrap_used, reason = "a test's helpers fail by panicking too")]

mod apps;
mod benchmarks;
mod command_line;
mod compound;
mod framework;
mod harness;
mod lock;
mod nested;
mod notebook;
mod paper;
mod paper_files;
mod paper_sheets;
mod paper_tools;
mod pen;
mod pictures;
mod programs;
mod protocol;
mod resilience;
mod safety;
mod session;
mod text;
mod toolkit;
mod virtual_machine;
mod windows;
mod writing;
