//! A document that has been read from a file and is not stored yet.

use std::collections::BTreeMap;

use quire_sdk::Result;
use quire_sdk::imagepoint::Rect;

use super::{
    Change, Face, FileName, Item, ItemKey, Layer, MOST_LAYERS, Original, Pad, Record, Roll,
    Setting, SheetId, Standing,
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
    pub fn adopt(&mut self, mut draft: Draft, change: &mut Change) -> Result<()> {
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
        let items = draft.sheets.iter().flat_map(|(_, items)| items);
        let used = items.map(|(item, _)| usize::from(item.layer) + 1).max().unwrap_or(0);
        draft.layers.resize(draft.layers.len().max(used), Layer::default());
        let own = if is_blank { &[] } else { &self.outline.layers[..] };
        let layers = seats_among(own, &draft.layers);
        let new = layers.iter().zip(draft.layers).filter(|(at, _)| usize::from(**at) >= own.len());
        settings.extend(new.map(|(at, layer)| Setting::Layer(*at, layer)));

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
            for (mut item, _) in items {
                item.layer = layers[usize::from(item.layer)];
                change
                    .written
                    .push(ItemKey(id, self.journal.append(id.part(), &Record::Put(item))?));
            }
        }
        self.set(settings, change)
    }
}

/// The index that each of a file's layers gets, in their order: that of one of the document's which
/// it can pass for, or else a new one.
fn seats_among(own: &[Layer], arriving: &[Layer]) -> Vec<u16> {
    let mut next = 0;
    let seat = |layer: &Layer| {
        let suits = |other: &Layer| {
            other.is_hidden == layer.is_hidden
                && (layer.name.is_empty() || other.name == layer.name)
        };
        let index = (next..).find(|index| own.get(*index).is_none_or(suits)).unwrap_or(next);
        next = index + 1;
        index.min(usize::from(MOST_LAYERS) - 1) as u16
    };
    arriving.iter().map(seat).collect()
}
