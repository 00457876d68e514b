//! What an import or export could not carry over.

use std::collections::BTreeMap;

use quire_sdk::Report;

/// A file with more kinds of loss than this is not worth listing in full.
const MOST_KINDS: usize = 100;

/// Counts each kind, so that a thousand strokes give one warning.
#[derive(Default)]
pub struct Losses(BTreeMap<String, usize>);

impl Losses {
    pub fn note(&mut self, loss: impl Into<String>) {
        let mut loss = loss.into().replace(char::is_control, " ");
        if self.0.len() >= MOST_KINDS && !self.0.contains_key(&loss) {
            loss = "there are further losses".to_owned();
        }
        *self.0.entry(loss).or_default() += 1;
    }

    pub fn report(self, report: &mut dyn Report) {
        for (loss, count) in self.0 {
            report.warn(&if count == 1 { loss } else { format!("{loss} ({count} times)") });
        }
    }
}
