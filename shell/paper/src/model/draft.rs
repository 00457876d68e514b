//! A document that has been read from a file and is not stored yet.

use std::collections::BTreeMap;

use quire_sdk::Result;
use quire_sdk::imagepoint::Rect;

use super::{
    Change, Face, FileName, Item, ItemKey, Layer, Original, Pad, Record, Roll, Setting, SheetId,
    Standing,
};

/// Its faces are valid and its items have bounds.
#[derive(Default)]
pub struct Draft {
    pub sheets: Vec<(Face, Vec<(Item, Rect)>)>,
    /// Whether the sheets, which then all have one face, are the stretches of a roll.
    pub is_roll: bool,
    pub layers: Vec<Layer>,
    pub files: BTreeMap<FileName, Vec<u8>>,
    pub original: Option<Original>,
}

impl Draft {
    /// The draft's only picture and its size, if that is all that it holds.
    pub fn lone_picture(&self) -> Option<(super::FilePage, Rect)> {
        let [(face, items)] = &self.sheets[..] else { return None };
        let picture = face.backdrop.clone().filter(|page| items.is_empty() && !page.is_pdf())?;
        Some((picture, face.rect()))
    }
}

impl Pad {
    pub fn keep_files(&mut self, draft: &Draft) -> Result<()> {
        draft.files.iter().try_for_each(|(name, bytes)| self.files.keep(name, bytes))?;
        draft.original.clone().map_or(Ok(()), |original| self.outline.add_original(original))
    }

    /// Makes a draft the whole of a blank document, or else adds its sheets at the end.
    pub fn adopt(&mut self, draft: Draft, change: &mut Change) -> Result<()> {
        self.keep_files(&draft)?;
        let is_blank = self.outline.reach.is_empty() && !self.layout.has_sheets();
        let mut settings = Vec::new();
        match draft.sheets.first() {
            Some((face, _)) if is_blank => {
                let face = if draft.is_roll { face.clone() } else { Face::roll() };
                settings.push(Setting::Roll(Roll { is_endless: draft.is_roll, face }));
            }
            _ => {
                let face = &self.outline.roll.face;
                self.cut_roll((face.width, face.height), change)?;
            }
        }
        let known_layers = if is_blank { 0 } else { self.outline.layers.len() };
        let layers = (0..).zip(draft.layers).skip(known_layers);
        settings.extend(layers.map(|(index, layer)| Setting::Layer(index, layer)));

        let orders = self.outline.standings.values().filter_map(|standing| match standing {
            Standing::Bound { order, .. } => Some(*order),
            _ => None,
        });
        let first_order = orders.fold(0.0, f64::max) + 1.0;
        for (index, (face, items)) in (0..).zip(draft.sheets) {
            let id = if is_blank && draft.is_roll { SheetId(index) } else { SheetId::random() };
            if id != SheetId(index) {
                let order = first_order + index as f64;
                settings.push(Setting::Sheet(id, Standing::Bound { order, face }));
            }
            if let Some(reach) = items.iter().map(|(_, bounds)| *bounds).reduce(Rect::union) {
                self.outline.extend_reach(id, reach)?;
            }
            self.loaded.remove(&id);
            for (item, _) in items {
                change
                    .written
                    .push(ItemKey(id, self.journal.append(id.part(), &Record::Put(item))?));
            }
        }
        self.set(settings, change)
    }
}
