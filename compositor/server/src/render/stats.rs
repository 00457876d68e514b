//! What `quire ctl stats` reports.

use std::collections::VecDeque;
use std::time::Instant;

/// Latency is that of this many of the latest pen events.
const REMEMBERED: usize = 8192;

#[derive(Default)]
pub struct Stats {
    frames: u64,
    undrawn_ink: Vec<Instant>,
    ink_ms: VecDeque<f64>,
}

impl Stats {
    pub(super) fn note_ink(&mut self) {
        self.undrawn_ink.push(Instant::now());
    }

    pub(super) fn note_drawn(&mut self, is_new_frame: bool) {
        self.frames += u64::from(is_new_frame);
        self.ink_ms.extend(
            self.undrawn_ink.drain(..).map(|received| received.elapsed().as_secs_f64() * 1000.0),
        );
        self.ink_ms.drain(..self.ink_ms.len().saturating_sub(REMEMBERED));
    }

    pub fn to_json(&self) -> serde_json::Value {
        let mut sorted = Vec::from(self.ink_ms.clone());
        sorted.sort_by(f64::total_cmp);
        let percentile = |rank: usize| {
            sorted
                .get((sorted.len() * rank).div_ceil(100).saturating_sub(1))
                .copied()
                .unwrap_or(0.0)
        };
        serde_json::json!({
            "frames": self.frames,
            "ink_ms": {"p50": percentile(50), "p99": percentile(99), "events": sorted.len()},
        })
    }
}
