//! The files that `quire ctl pen` replays.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    quire_compositor::parse_pen_file(bytes).ok();
});
