//! The items of one sheet, which are one part of the journal.

use std::collections::BTreeMap;

use quire_sdk::imagepoint::Rect;
use quire_sdk::storage::{Journal, Stamp};
use quire_sdk::{Error, Result};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::{Guest, Item};

const FIRST_PART: u64 = 256;
/// Parts from 2^63 up are the framework's.
const IDS: u64 = 1 << 62;
/// Ids below this are the stretches of the roll, from the top. All devices agree on them.
pub const ROLL_LENGTH: u64 = 7000;
const PIECE_BITS: u32 = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SheetId(pub u64);

impl SheetId {
    pub fn random() -> Self {
        Self(ROLL_LENGTH + uuid::Uuid::new_v4().as_u64_pair().1 % (IDS - ROLL_LENGTH))
    }

    pub(super) fn part(self) -> u64 {
        FIRST_PART + self.0 % IDS
    }

    pub(super) fn of_part(part: u64) -> Option<Self> {
        part.checked_sub(FIRST_PART).filter(|id| *id < IDS).map(Self)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Record<I> {
    /// An item, over the earlier ones of its tier.
    Put(I),
    /// An item that lies as deep as the one that it was made from, if that was on this sheet.
    Remake(Stamp, I),
    Erase(Stamp),
    Restore(Stamp),
}

pub struct Mark {
    pub item: Item,
    pub bounds: Rect,
    pub is_erased: bool,
    /// Sorts the marks of a tier from back to front, and is unique among all that are loaded.
    pub depth: u64,
    /// The first item of those that it was made from, or itself.
    pub ancestor: Stamp,
    descendants: u64,
}

/// With the erased items too.
#[derive(Default)]
pub struct Sheet {
    pub marks: BTreeMap<Stamp, Mark>,
    /// So that they are found without a look at every stroke.
    guests: Vec<Stamp>,
    /// For an ancestor on another sheet, its first remake on this one.
    arrivals: BTreeMap<Stamp, Stamp>,
}

impl Sheet {
    pub(super) fn read(journal: &Journal, id: SheetId, serial: &mut u64) -> Result<Self> {
        let mut sheet = Self::default();
        for (stamp, record) in journal.read::<Record<Item>>(id.part())? {
            let (ancestor, item) = match record {
                Record::Put(item) => (None, item),
                Record::Remake(ancestor, item) => (Some(ancestor), item),
                Record::Erase(item) | Record::Restore(item) => {
                    sheet.set_erased(item, matches!(record, Record::Erase(_)));
                    continue;
                }
            };
            let undrawable = || Error::App("a sheet holds an item that cannot be drawn".to_owned());
            let bounds = item.bounds().ok_or_else(undrawable)?;
            sheet.insert(stamp, (item, bounds), ancestor, serial);
        }
        Ok(sheet)
    }

    /// Whether any item is not erased, found without unpacking them.
    pub(super) fn has_items(journal: &Journal, id: SheetId) -> Result<bool> {
        let mut shown = std::collections::HashSet::new();
        for (stamp, record) in journal.read::<Record<IgnoredAny>>(id.part())? {
            match record {
                Record::Put(_) | Record::Remake(..) => shown.insert(stamp),
                Record::Erase(item) => shown.remove(&item),
                Record::Restore(item) => shown.insert(item),
            };
        }
        Ok(!shown.is_empty())
    }

    pub fn shown(&self) -> impl Iterator<Item = (Stamp, &Mark)> {
        self.marks.iter().filter(|(_, mark)| !mark.is_erased).map(|(stamp, mark)| (*stamp, mark))
    }

    pub fn guests(&self) -> impl Iterator<Item = (Stamp, &Mark, &Guest)> {
        let marks = self
            .guests
            .iter()
            .filter_map(|stamp| self.marks.get_key_value(stamp))
            .filter(|(_, mark)| !mark.is_erased);
        marks.filter_map(|(stamp, mark)| Some((*stamp, mark, mark.item.guest()?)))
    }

    /// From back to front.
    pub fn in_paint_order(&self) -> Vec<&Mark> {
        let mut marks: Vec<_> = self.shown().map(|(_, mark)| mark).collect();
        marks.sort_by_key(|mark| mark.paint_order());
        marks
    }

    pub(super) fn insert(
        &mut self,
        stamp: Stamp,
        (item, bounds): (Item, Rect),
        ancestor: Option<Stamp>,
        serial: &mut u64,
    ) {
        let inherited = ancestor.and_then(|ancestor| {
            let first = self.marks.get_mut(self.arrivals.get(&ancestor).unwrap_or(&ancestor))?;
            first.descendants += 1;
            (first.ancestor == ancestor && first.descendants < 1 << PIECE_BITS)
                .then_some((ancestor, first.depth + first.descendants))
        });
        let (ancestor, depth) = inherited.unwrap_or_else(|| {
            *serial += 1;
            self.arrivals.extend(ancestor.map(|ancestor| (ancestor, stamp)));
            (ancestor.unwrap_or(stamp), *serial << PIECE_BITS)
        });
        self.guests.extend(item.guest().map(|_| stamp));
        let mark = Mark { item, bounds, is_erased: false, depth, ancestor, descendants: 0 };
        self.marks.insert(stamp, mark);
    }

    pub(super) fn set_erased(&mut self, stamp: Stamp, is_erased: bool) {
        self.marks.entry(stamp).and_modify(|mark| mark.is_erased = is_erased);
    }
}

impl Mark {
    /// Serves as the key of its segment. It lies between 2^52 and 2^62.
    pub fn paint_order(&self) -> u64 {
        (1 + u64::from(self.item.layer) * 3 + self.item.tier as u64) << 52 | self.depth
    }
}
