//! The files that `quire ctl pen` replays.

/// Panics if the input shows a fault.
pub fn fuzz(bytes: &[u8]) {
    quire_compositor::parse_pen_file(bytes).ok();
}
