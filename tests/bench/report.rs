//! Timing, and the table that is printed.

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;

use crate::SCREEN;

pub enum Bar {
    /// Ours is to be at most this share of the other.
    Within(f64),
    /// The other is to be at least this many times ours.
    Below(f64),
    None,
}

pub fn heading() {
    println!("| Work | Quire | Against | Ratio | Bar | Holds |\n|---|---|---|---|---|---|");
}

pub fn row(work: &str, unit: &str, ours: f64, (other, theirs): (&str, f64), bar: Bar) {
    let (bar, holds) = match bar {
        Bar::Within(share) => (format!("{share}"), Some(ours <= theirs * share)),
        Bar::Below(times) => (format!("1/{times}"), Some(ours * times <= theirs)),
        Bar::None => (String::new(), None),
    };
    let holds = holds.map_or("", |holds| if holds { "yes" } else { "**no**" });
    let ratio = match ours * 2.0 < theirs {
        true => format!("1/{}", rounded(theirs / ours)),
        false => rounded(ours / theirs),
    };
    let [ours, theirs] = [ours, theirs].map(rounded);
    println!("| {work} | {ours} {unit} | {other}: {theirs} {unit} | {ratio} | {bar} | {holds} |");
}

/// To two figures, or to a whole number.
fn rounded(value: f64) -> String {
    let decimals = (1.0 - value.log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{value:.decimals$}")
}

pub fn milliseconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let (start, outcome) = (Instant::now(), work());
    (start.elapsed().as_secs_f64() * 1000.0, outcome)
}

pub fn median(runs: usize, measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    std::iter::repeat_with(measure).take(runs).collect::<Result<_>>().map(middle)
}

pub fn middle(mut figures: Vec<f64>) -> f64 {
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

/// A plain copy of a frame, between buffers that are already in memory.
pub fn frame_copy() -> Result<(&'static str, f64)> {
    let [from, mut to] = [1_u32, 2].map(|pixel| vec![pixel; SCREEN.0 * SCREEN.1]);
    let copy = || Ok(milliseconds(|| black_box(&mut to).copy_from_slice(black_box(&from))).0);
    Ok(("a copy of the frame", median(51, copy)?))
}

/// The median and the 99th percentile in one of the desktop's statistics.
pub fn percentiles(times: &serde_json::Value) -> Result<[f64; 2]> {
    anyhow::ensure!(times["events"].as_u64() > Some(0), "nothing was measured");
    Ok(["p50", "p99"].map(|rank| times[rank].as_f64().unwrap_or(f64::NAN)))
}
