//! Choosing tools, and what can be done to the selection.

use quire_sdk::Result;
use quire_sdk::imagepoint::{Matrix, Rect};

use super::{Kit, Selection, Tool};
use crate::Paper;
use crate::model::{Item, ItemKey};

impl Paper {
    pub(crate) fn adjust(&mut self, adjust: impl FnOnce(&mut Kit)) {
        adjust(&mut self.kit);
        self.selection.take_if(|_| self.kit.tool != Tool::Lasso);
        self.show_state();
    }

    /// Recolours the selection, or else writes in the colour from now on.
    pub(crate) fn choose_color(&mut self, rgba: u32) -> Result<()> {
        if self.selection.is_some() {
            return self.alter_selection(|item| item.recolored(rgba));
        }
        self.adjust(|kit| {
            kit.tip_mut().color = rgba;
            if matches!(kit.tool, Tool::Eraser | Tool::Lasso | Tool::Space) {
                kit.tool = Tool::Pen;
            }
        });
        Ok(())
    }

    pub(crate) fn alter_selection(&mut self, alter: impl Fn(Item) -> Item) -> Result<()> {
        let keys = self.selected();
        let change = self
            .edit(|pad, change| keys.iter().try_for_each(|key| pad.remake(*key, &alter, change)))?;
        self.select(change.written)
    }

    pub(crate) fn transform_selection(&mut self, motion: Matrix) -> Result<()> {
        let mut moved = Vec::new();
        for key in self.selected() {
            moved.extend(self.pad.lifted(key)?.map(|item| item.transformed(motion)));
        }
        let motion = motion.then(below_the_top(&moved));
        self.alter_selection(|item| item.transformed(motion))
    }

    pub(crate) fn delete_selection(&mut self) -> Result<()> {
        self.erase_items(&self.selected())
    }

    pub(super) fn erase_items(&mut self, keys: &[ItemKey]) -> Result<()> {
        self.edit(|pad, change| keys.iter().try_for_each(|key| pad.erase(*key, change))).map(drop)
    }

    /// Puts items in the column, and selects them so that they can be moved.
    pub(crate) fn place(&mut self, items: Vec<Item>) -> Result<()> {
        self.show_layer()?;
        let shift = below_the_top(&items);
        let change = self.edit(|pad, change| {
            items.into_iter().try_for_each(|item| pad.put(item.transformed(shift), None, change))
        })?;
        self.select(change.written)
    }

    /// All that belongs to the sheets in view.
    pub(crate) fn select_all(&mut self) -> Result<()> {
        let (view, layout) = (self.canvas.view(), &self.pad.layout);
        let (top, bottom) = (layout.at(view.top).rect().top, layout.at(view.bottom).rect().bottom);
        let keys = self.pad.touching(Rect { top, bottom, ..layout.extent })?;
        self.select(keys)
    }

    /// So that nothing is put where it cannot be seen.
    pub(crate) fn show_layer(&mut self) -> Result<()> {
        match self.pad.outline.shows(self.kit.layer) {
            true => Ok(()),
            false => self.alter_layer(self.kit.layer, |layer| layer.is_hidden = false),
        }
    }

    pub(super) fn selected(&self) -> Vec<ItemKey> {
        self.selection.as_ref().map(|selection| selection.keys.clone()).unwrap_or_default()
    }

    fn select(&mut self, keys: Vec<ItemKey>) -> Result<()> {
        self.selection = Selection::of(&mut self.pad, keys)?;
        self.adjust(|kit| kit.tool = Tool::Lasso);
        Ok(())
    }
}

/// The view cannot scroll above the column, so nothing is left there.
fn below_the_top(items: &[Item]) -> Matrix {
    let top = items.iter().filter_map(Item::bounds).fold(0.0, |top, bounds| bounds.top.max(top));
    Matrix::translate(0.0, -top.ceil())
}
