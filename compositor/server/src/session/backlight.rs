//! The panel's backlight.

use std::path::{Path, PathBuf};

use anyhow::Context;

/// From dark to full. They are even steps of the square root, as the eye is.
const STEPS: f64 = 12.0;

#[derive(Clone)]
pub struct Backlight(PathBuf);

impl Backlight {
    /// The kernel's documentation ranks firmware above platform above raw control.
    pub fn find(configured: Option<&Path>) -> Option<Self> {
        if let Some(path) = configured {
            return Some(Self(path.to_owned()));
        }
        let rank = |path: &PathBuf| {
            let kind = std::fs::read_to_string(path.join("type")).unwrap_or_default();
            ["raw", "platform", "firmware"].iter().position(|known| *known == kind.trim())
        };
        std::fs::read_dir("/sys/class/backlight")
            .ok()?
            .flatten()
            .map(|entry| entry.path())
            .max_by_key(rank)
            .map(Self)
    }

    pub fn name(&self) -> String {
        self.0.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn next_level(&self, is_up: bool) -> anyhow::Result<u32> {
        let read = |name| {
            let path = self.0.join(name);
            let level = std::fs::read_to_string(&path)
                .map_err(anyhow::Error::from)
                .and_then(|text| Ok(text.trim().parse()?));
            level.with_context(|| format!("cannot read {}", path.display()))
        };
        Ok(step(read("brightness")?, read("max_brightness")?, is_up))
    }

    pub fn set_level(&self, level: u32) -> anyhow::Result<()> {
        let path = self.0.join("brightness");
        std::fs::write(&path, level.to_string())
            .with_context(|| format!("cannot write {}", path.display()))
    }
}

/// Never 0, which turns many panels off: a pen could not find the way back.
fn step(level: u32, max: u32, is_up: bool) -> u32 {
    let place = (f64::from(level) / f64::from(max.max(1))).sqrt() * STEPS;
    let wanted = (((place.round() + if is_up { 1.0 } else { -1.0 }).max(0.0) / STEPS).powi(2)
        * f64::from(max))
    .round() as u32;
    if is_up { wanted.max(level.saturating_add(1)) } else { wanted.min(level.saturating_sub(1)) }
        .min(max)
        .max(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_step_moves_until_the_end_and_the_light_never_goes_out() {
        for max in [1, 7, 255, 120_000] {
            for (start, end, is_up) in [(1, max, true), (max, 1, false)] {
                let levels = std::iter::successors(Some(start), |level| {
                    Some(step(*level, max, is_up)).filter(|next| next != level)
                });
                let levels: Vec<_> = levels.collect();
                assert!(levels.last() == Some(&end) && levels.len() <= 14, "{levels:?}");
            }
        }
    }
}
