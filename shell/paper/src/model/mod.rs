//! A Paper document, in its journal. `docs/storage.md` describes the records.

mod binding;
mod draft;
mod face;
mod files;
mod ink;
mod item;
mod layout;
mod outline;
mod packing;
mod sheet;
mod spilling;
mod text;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

pub use draft::Draft;
pub use face::{A4, Face, LETTER, LONGEST_SIDE, POINT, Pattern, Ruling};
pub use files::{FileName, FilePage, Files};
pub use ink::{Ends, Ink, MOST_SAMPLES, Style};
pub use item::{Content, FARTHEST, Guest, Item, MOST_LAYERS, Picture, Tier, UNIT_SQUARE};
pub use layout::{GAP, Layout, Place};
pub use outline::{Layer, Original, Outline, Roll, Setting, Standing};
use quire_sdk::imagepoint::Rect;
use quire_sdk::storage::{History, Journal, Stamp, Storage};
use quire_sdk::{Error, Result};
use serde::{Deserialize, Serialize};
use sheet::Record;
pub use sheet::{Mark, ROLL_LENGTH, Sheet, SheetId};
pub use text::{Align, TextBox, fonts};

const HISTORY_PART: u64 = 1;

/// An item's sheet, and the stamp of the record that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ItemKey(pub SheetId, pub Stamp);

/// What one action did.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub written: Vec<ItemKey>,
    pub erased: Vec<ItemKey>,
    /// Each as it was and as it became.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub settings: Vec<(Setting, Setting)>,
}

impl Change {
    pub fn items(&self) -> impl Iterator<Item = ItemKey> {
        self.written.iter().chain(&self.erased).copied()
    }

    /// Adds a later change. What one wrote and the other erased is no part of the sum.
    pub fn absorb(&mut self, later: Self) {
        for key in later.erased {
            match self.written.iter().rposition(|written| *written == key) {
                Some(index) => _ = self.written.remove(index),
                None => self.erased.push(key),
            }
        }
        self.written.extend(later.written);
        self.settings.extend(later.settings);
    }
}

/// The sheets of a document. Each edit adds what it did to a [`Change`], which undo takes whole.
pub struct Pad {
    journal: Journal,
    history: History<Change>,
    pub files: Files,
    pub outline: Outline,
    pub layout: Layout,
    loaded: HashMap<SheetId, Sheet>,
    serial: u64,
}

impl Pad {
    pub fn open(storage: &Storage) -> Result<Self> {
        let journal = storage.journal();
        let outline = Outline::read(&journal)?;
        Ok(Self {
            history: History::open(&journal, HISTORY_PART)?,
            files: Files::of(storage.directory()),
            layout: Layout::of(&outline, &outline.strays()?),
            outline,
            journal,
            loaded: HashMap::new(),
            serial: 0,
        })
    }

    pub fn load(&mut self, id: SheetId) -> Result<&mut Sheet> {
        Ok(match self.loaded.entry(id) {
            Entry::Occupied(loaded) => loaded.into_mut(),
            Entry::Vacant(room) => room.insert(Sheet::read(&self.journal, id, &mut self.serial)?),
        })
    }

    /// A sheet to look at once, which is not kept.
    pub fn peek(&self, id: SheetId) -> Result<Sheet> {
        Sheet::read(&self.journal, id, &mut 0)
    }

    /// Frees the memory of sheets. They are read again when next needed.
    pub fn unload(&mut self, should_stay: impl Fn(SheetId) -> bool) {
        self.loaded.retain(|id, _| should_stay(*id));
    }

    pub fn loaded(&self, id: SheetId) -> Option<&Sheet> {
        self.loaded.get(&id)
    }

    /// Those on the loaded sheets.
    pub fn loaded_guests(&self) -> impl Iterator<Item = (&Place, &Mark, &Guest)> {
        let sheets = self
            .loaded
            .iter()
            .flat_map(|(id, sheet)| sheet.guests().map(move |guest| (*id, guest)));
        sheets.filter_map(|(id, (_, mark, guest))| Some((self.layout.place(id)?, mark, guest)))
    }

    /// An item of a loaded sheet, and that sheet's place.
    pub fn mark(&self, ItemKey(id, stamp): ItemKey) -> Option<(&Mark, &Place)> {
        self.loaded.get(&id)?.marks.get(&stamp).zip(self.layout.place(id))
    }

    /// What an item has become, on its sheet or on another that it was moved to.
    pub fn heir_of(&mut self, ItemKey(home, first): ItemKey) -> Result<Option<ItemKey>> {
        let others = self.outline.reach.keys().copied().filter(|id| *id != home);
        for id in Vec::from_iter([home].into_iter().chain(others)) {
            let was_loaded = self.loaded.contains_key(&id);
            if let Some((stamp, _)) =
                self.load(id)?.shown().find(|(_, mark)| mark.ancestor == first)
            {
                return Ok(Some(ItemKey(id, stamp)));
            }
            self.unload(|other| was_loaded || other != id);
        }
        Ok(None)
    }

    /// A copy of an item, measured in the column.
    pub fn lifted(&mut self, key: ItemKey) -> Result<Option<Item>> {
        self.load(key.0)?;
        Ok(self.mark(key).map(|(mark, place)| mark.item.clone().transformed(place.to_column())))
    }

    /// The items of the shown layers whose bounds touch a rectangle of the column, back to front.
    pub fn touching(&mut self, rect: Rect) -> Result<Vec<ItemKey>> {
        let mut found = Vec::new();
        for index in self.layout.near(rect) {
            let place = &self.layout.places[index];
            let (id, rect) = (place.id, place.to_sheet().apply_to_rect(rect));
            if self.outline.reach.contains_key(&id) {
                self.load(id)?;
                let marks = self.loaded[&id].shown().filter(|(_, mark)| {
                    mark.bounds.touches(rect) && self.outline.shows(mark.item.layer)
                });
                found.extend(marks.map(|(stamp, mark)| (mark.paint_order(), ItemKey(id, stamp))));
            }
        }
        found.sort_by_key(|(order, _)| *order);
        Ok(found.into_iter().map(|(_, key)| key).collect())
    }

    /// Puts an item that is measured in the column on the sheet where it lies. One that is made
    /// from another takes that one's depth.
    pub fn put(&mut self, item: Item, from: Option<ItemKey>, change: &mut Change) -> Result<()> {
        let place = self.layout.at(item.level());
        self.put_on(place.id, item.transformed(place.to_sheet()), from, change)
    }

    pub fn put_on(
        &mut self,
        id: SheetId,
        item: Item,
        from: Option<ItemKey>,
        change: &mut Change,
    ) -> Result<()> {
        let bounds = item.bounds();
        let bounds =
            bounds.ok_or_else(|| Error::App("that is too large for a sheet".to_owned()))?;
        self.load(id)?;
        self.extend_reach(id, bounds)?;
        let ancestor = from.and_then(|from| self.mark(from)).map(|(mark, _)| mark.ancestor);
        let record = ancestor.map_or(Record::Put(&item), |stamp| Record::Remake(stamp, &item));
        let stamp = self.journal.append(id.part(), &record)?;
        let sheet = self.loaded.entry(id).or_default();
        sheet.insert(stamp, (item, bounds), ancestor, &mut self.serial);
        change.written.push(ItemKey(id, stamp));
        Ok(())
    }

    pub fn erase(&mut self, key: ItemKey, change: &mut Change) -> Result<()> {
        self.set_erased(key, true).map(|()| change.erased.push(key))
    }

    /// Puts something made from an item, as measured in the column, in its stead.
    pub fn remake(
        &mut self,
        key: ItemKey,
        make: impl FnOnce(Item) -> Item,
        change: &mut Change,
    ) -> Result<()> {
        let Some(item) = self.lifted(key)? else { return Ok(()) };
        self.put(make(item), Some(key), change)?;
        self.erase(key, change)
    }

    pub fn set(
        &mut self,
        settings: impl IntoIterator<Item = Setting>,
        change: &mut Change,
    ) -> Result<()> {
        let outcome = settings.into_iter().try_for_each(|setting| {
            self.outline.set(setting.clone()).map(|old| change.settings.push((old, setting)))
        });
        self.lay_out().and(outcome)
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
        let Change { written, erased, settings } = self.history.undo()?.unwrap_or_default();
        let settings = settings.into_iter().rev().map(|(old, new)| (new, old)).collect();
        self.apply(Change { written: erased, erased: written, settings })
    }

    pub fn redo(&mut self) -> Result<Change> {
        let change = self.history.redo()?.unwrap_or_default();
        self.apply(change)
    }

    fn apply(&mut self, change: Change) -> Result<Change> {
        change.written.iter().try_for_each(|key| self.set_erased(*key, false))?;
        change.erased.iter().try_for_each(|key| self.set_erased(*key, true))?;
        if !change.settings.is_empty() {
            self.set(change.settings.iter().map(|(_, new)| new.clone()), &mut Change::default())?;
        }
        Ok(change)
    }

    fn set_erased(&mut self, ItemKey(id, stamp): ItemKey, is_erased: bool) -> Result<()> {
        let record = if is_erased { Record::<()>::Erase(stamp) } else { Record::Restore(stamp) };
        self.journal.append(id.part(), &record)?;
        self.loaded.entry(id).and_modify(|sheet| sheet.set_erased(stamp, is_erased));
        Ok(())
    }

    fn extend_reach(&mut self, id: SheetId, bounds: Rect) -> Result<()> {
        let Some(reach) = self.outline.extend_reach(id, bounds)? else { return Ok(()) };
        self.layout.include(id, reach);
        if self.layout.is_spare(id) { self.lay_out() } else { Ok(()) }
    }

    fn lay_out(&mut self) -> Result<()> {
        self.layout = Layout::of(&self.outline, &self.outline.strays()?);
        Ok(())
    }
}

#[cfg(test)]
pub mod tests;
