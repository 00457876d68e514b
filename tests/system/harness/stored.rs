//! Reads a Paper's strokes as `docs/storage.md` describes them, without Paper's own code.

use std::collections::BTreeMap;

use quire_sdk::storage::{Stamp, Storage};
use serde::Deserialize;

use super::Desktop;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Record {
    Put(Item),
    Remake(serde::de::IgnoredAny, Item),
    Erase(Stamp),
    Restore(Stamp),
}

#[derive(Deserialize)]
struct Item {
    content: Content,
}

#[derive(Deserialize)]
struct Content {
    stroke: Option<Stroke>,
}

#[derive(Deserialize)]
struct Stroke {
    nib: u32,
    color: u32,
    width: f64,
    samples: serde_bytes::ByteBuf,
}

#[derive(Debug, PartialEq)]
pub struct StoredStroke {
    pub nib: u32,
    pub color: u32,
    pub width: f64,
    /// x, y, time, pressure and the two tilts.
    pub samples: Vec<[i64; 6]>,
}

impl StoredStroke {
    pub fn pressures(&self) -> Vec<f64> {
        self.samples.iter().map(|sample| sample[3] as f64 / 65535.0).collect()
    }
}

fn unpack(bytes: &[u8]) -> Vec<[i64; 6]> {
    let numbers = bytes.split_inclusive(|byte| byte & 0x80 == 0);
    let numbers = numbers.map(|bytes| {
        bytes.iter().rev().fold(0, |number, byte| number << 7 | i64::from(byte & 0x7f))
    });
    let differences: Vec<_> = numbers.map(|number| number >> 1 ^ -(number & 1)).collect();
    let add = |sum: &mut [i64; 6], step: &[i64; 6]| {
        *sum = std::array::from_fn(|field| sum[field] + step[field]);
        Some(*sum)
    };
    differences.as_chunks().0.iter().scan([0; 6], add).collect()
}

impl Desktop {
    /// The strokes of a top-level Paper that are not erased.
    pub fn strokes(&self, id: &str) -> Vec<StoredStroke> {
        strokes_in(&self.data_of(id))
    }
}

pub fn strokes_in(data: &std::path::Path) -> Vec<StoredStroke> {
    let journal = Storage::read_only(data).unwrap().journal();
    let mut strokes = BTreeMap::new();
    for part in journal.parts().into_iter().filter(|part| (256..1 << 63).contains(part)) {
        for (stamp, record) in journal.read(part).unwrap() {
            match record {
                Record::Put(item) | Record::Remake(_, item) => {
                    _ = strokes.insert(stamp, (true, item.content.stroke))
                }
                Record::Erase(stroke) => strokes.get_mut(&stroke).unwrap().0 = false,
                Record::Restore(stroke) => strokes.get_mut(&stroke).unwrap().0 = true,
            }
        }
    }
    let shown = strokes.into_values().filter_map(|(shows, stroke)| stroke.filter(|_| shows));
    let stored = |Stroke { nib, color, width, samples }| StoredStroke {
        nib,
        color,
        width,
        samples: unpack(&samples),
    };
    shown.map(stored).collect()
}
