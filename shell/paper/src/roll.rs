//! The strokes of a Paper, in its journal.
//!
//! The roll's origin is its upper left corner, so all of it lies at negative y. It is divided into
//! sheets, each a part of the journal that is read only when needed. A stroke belongs to the sheet
//! that holds its top, and may hang down over the next.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use quire_sdk::imagepoint::ink::{Nib, Pen, Stroke};
use quire_sdk::imagepoint::{Color, Point, Rect};
use quire_sdk::storage::{History, Journal, Stamp};
use quire_sdk::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::packing::{pack, unpack};

/// About the height of A4, and a whole number of ruled lines.
pub const SHEET_HEIGHT: u32 = 1120;
/// As far down as a sample's y can count.
pub const SHEETS: u32 = 7000;

const OUTLINE_PART: u64 = 0;
const HISTORY_PART: u64 = 1;
const FIRST_SHEET_PART: u64 = 256;
/// A reach is rounded up to this, so that few strokes need to record one.
const REACH_STEP: u32 = 32;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum SheetRecord {
    Stroke {
        nib: u32,
        color: u32,
        width: f64,
        #[serde(with = "serde_bytes")]
        samples: Vec<u8>,
    },
    Erase(Stamp),
    Restore(Stamp),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum OutlineRecord {
    /// How far right of and down from its upper left corner a sheet's ink may go.
    Reach { sheet: u32, right: u32, down: u32 },
}

/// A stroke's sheet, and the stamp of the record that wrote it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StrokeKey(pub u32, pub Stamp);

/// What one action did.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub written: Vec<StrokeKey>,
    pub erased: Vec<StrokeKey>,
}

impl Change {
    pub fn strokes(&self) -> impl Iterator<Item = StrokeKey> {
        self.written.iter().chain(&self.erased).copied()
    }
}

pub struct Mark {
    pub stroke: Stroke,
    pub bounds: Rect,
    pub is_erased: bool,
}

pub type Sheet = BTreeMap<Stamp, Mark>;

pub struct Roll {
    journal: Journal,
    history: History<Change>,
    /// Right and down, of each sheet that was ever written on.
    reach: BTreeMap<u32, (u32, u32)>,
    loaded: BTreeMap<u32, Sheet>,
}

pub fn sheet_top(sheet: u32) -> f64 {
    -f64::from(sheet) * f64::from(SHEET_HEIGHT)
}

pub fn sheet_at(y: f64) -> u32 {
    ((-y / f64::from(SHEET_HEIGHT)) as u32).min(SHEETS - 1)
}

fn part(sheet: u32) -> u64 {
    FIRST_SHEET_PART + u64::from(sheet)
}

fn sample_origin(sheet: u32) -> i32 {
    (sheet_top(sheet) * 256.0) as i32
}

impl Roll {
    pub fn open(journal: &Journal) -> Result<Self> {
        let mut reach: BTreeMap<u32, (u32, u32)> = BTreeMap::new();
        for (_, OutlineRecord::Reach { sheet, right, down }) in journal.read(OUTLINE_PART)? {
            let known = reach.entry(sheet).or_default();
            *known = (known.0.max(right), known.1.max(down));
        }
        // A sheet whose reach was lost to damage must still show.
        for sheet in journal
            .parts()
            .into_iter()
            .filter_map(|part| part.checked_sub(FIRST_SHEET_PART)?.try_into().ok())
        {
            reach.entry(sheet).or_insert((0, SHEET_HEIGHT));
        }
        reach.retain(|sheet, _| *sheet < SHEETS);
        let history = History::open(journal, HISTORY_PART)?;
        Ok(Self { journal: journal.clone(), history, reach, loaded: BTreeMap::new() })
    }

    /// How far right and down there has ever been ink.
    pub fn reach(&self) -> (u32, u32) {
        let far = self
            .reach
            .iter()
            .map(|(sheet, (right, down))| (*right, down.saturating_add(sheet * SHEET_HEIGHT)));
        far.fold((0, 0), |all, one| (all.0.max(one.0), all.1.max(one.1)))
    }

    /// The sheets whose ink may lie between two heights.
    pub fn inked_between(&self, top: f64, bottom: f64) -> Vec<u32> {
        let above = self.reach.range(..=sheet_at(bottom));
        let reaches =
            |sheet: u32, down: u32| sheet_top(sheet) - f64::from(down.max(SHEET_HEIGHT)) <= top;
        above
            .filter(|(sheet, (_, down))| reaches(**sheet, *down))
            .map(|(sheet, _)| *sheet)
            .collect()
    }

    /// A sheet's strokes, the erased ones too, oldest first.
    pub fn sheet(&mut self, sheet: u32) -> Result<&mut Sheet> {
        Ok(match self.loaded.entry(sheet) {
            Entry::Occupied(loaded) => loaded.into_mut(),
            Entry::Vacant(place) => place.insert(read_sheet(&self.journal, sheet)?),
        })
    }

    pub fn bounds_of(&self, StrokeKey(sheet, stamp): StrokeKey) -> Option<Rect> {
        Some(self.loaded.get(&sheet)?.get(&stamp)?.bounds)
    }

    /// Frees the memory of sheets. They are read again when next needed.
    pub fn unload(&mut self, should_stay: impl Fn(u32) -> bool) {
        self.loaded.retain(|sheet, _| should_stay(*sheet));
    }

    pub fn write(&mut self, stroke: Stroke) -> Result<Change> {
        let Some(bounds) = stroke.bounds() else { return Ok(Change::default()) };
        let sheet = sheet_at(bounds.top);
        let step_up =
            |length: f64| (length.ceil() as u32).div_ceil(REACH_STEP).saturating_mul(REACH_STEP);
        let known = self.reach.get(&sheet).copied();
        let (right, down) = known.unwrap_or_default();
        let (right, down) =
            (right.max(step_up(bounds.right)), down.max(step_up(sheet_top(sheet) - bounds.bottom)));
        if known != Some((right, down)) {
            self.journal.append(OUTLINE_PART, &OutlineRecord::Reach { sheet, right, down })?;
            self.reach.insert(sheet, (right, down));
        }

        let Pen { nib, color, width, .. } = stroke.pen;
        let samples = pack(&stroke.samples, sample_origin(sheet));
        let record =
            SheetRecord::Stroke { nib: nib as u32, color: color.to_rgba(), width, samples };
        let stamp = self.journal.append(part(sheet), &record)?;
        self.sheet(sheet)?.insert(stamp, Mark { stroke, bounds, is_erased: false });
        Ok(Change { written: vec![StrokeKey(sheet, stamp)], erased: Vec::new() })
    }

    /// Erases the strokes that a disc touches on its way from `start` to `end`.
    pub fn erase(&mut self, start: Point, end: Point, radius: f64) -> Result<Change> {
        let (swept, mut change) = (Rect::spanning(start, end).grown(radius), Change::default());
        for sheet in self.inked_between(swept.top, swept.bottom) {
            let near = self
                .sheet(sheet)?
                .iter()
                .filter(|(_, mark)| !mark.is_erased && mark.bounds.touches(swept));
            let touched = near.filter(|(_, mark)| mark.stroke.is_swept_by(start, end, radius));
            change.erased.extend(touched.map(|(stamp, _)| StrokeKey(sheet, *stamp)));
        }
        self.apply(change)
    }

    /// Makes a change that has been made into one step of undo.
    pub fn remember(&mut self, change: Change) -> Result<()> {
        if change == Change::default() { Ok(()) } else { self.history.record(change) }
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self) -> Result<Change> {
        let Change { written, erased } = self.history.undo()?.unwrap_or_default();
        self.apply(Change { written: erased, erased: written })
    }

    pub fn redo(&mut self) -> Result<Change> {
        let change = self.history.redo()?.unwrap_or_default();
        self.apply(change)
    }

    fn apply(&mut self, change: Change) -> Result<Change> {
        for (keys, is_erased) in [(&change.written, false), (&change.erased, true)] {
            for &StrokeKey(sheet, stamp) in keys {
                let record =
                    if is_erased { SheetRecord::Erase(stamp) } else { SheetRecord::Restore(stamp) };
                self.journal.append(part(sheet), &record)?;
                set_erased(self.sheet(sheet)?, stamp, is_erased);
            }
        }
        Ok(change)
    }
}

fn set_erased(sheet: &mut Sheet, stamp: Stamp, is_erased: bool) {
    sheet.entry(stamp).and_modify(|mark| mark.is_erased = is_erased);
}

fn read_sheet(journal: &Journal, number: u32) -> Result<Sheet> {
    let mut sheet = Sheet::new();
    for (stamp, record) in journal.read(part(number))? {
        match record {
            SheetRecord::Erase(stroke) => set_erased(&mut sheet, stroke, true),
            SheetRecord::Restore(stroke) => set_erased(&mut sheet, stroke, false),
            SheetRecord::Stroke { nib, color, width, samples } => {
                let unreadable = || {
                    Error::App(format!(
                        "sheet {} holds a stroke that this version cannot read",
                        number + 1
                    ))
                };
                let mut pen = Pen::new(Color::rgba(color), width);
                pen.nib = Nib::from_code(nib)
                    .filter(|_| (0.0..=256.0).contains(&width))
                    .ok_or_else(unreadable)?;
                let stroke = Stroke::new(
                    pen,
                    unpack(&samples, sample_origin(number)).ok_or_else(unreadable)?,
                );
                sheet.extend(
                    stroke
                        .bounds()
                        .map(|bounds| (stamp, Mark { stroke, bounds, is_erased: false })),
                );
            }
        }
    }
    Ok(sheet)
}

#[cfg(test)]
mod tests;
