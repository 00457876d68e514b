//! Quire's compositor.
//!
//! One thread runs one event loop, and never waits for a client or the disk. Sources of events
//! (clients, the back end, timers) only change state; `State::refresh` then runs once, and turns
//! whatever changed into layout, a frame and answers. Tiles are painted on other threads.

mod accessibility;
mod back_off;
mod backend;
mod cli;
mod clients;
mod config;
mod control;
mod input;
mod mode;
mod protocol;
mod relay;
mod render;
mod session;
mod shell;
mod state;
mod text_file;
mod wayland;

pub use cli::{main, parse_pen_file};
