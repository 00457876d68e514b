//! Adding, removing and ordering sheets, and going between sheets and the roll.

use quire_sdk::{Error, Result};

use super::{Change, Face, ItemKey, Pad, Place, Roll, Setting, SheetId, Standing};

impl Pad {
    /// The places up to the last that is a sheet or has items: what is printed.
    pub fn pages(&self) -> Result<&[Place]> {
        let places = &self.layout.places;
        for (index, place) in places.iter().enumerate().rev() {
            if place.along_roll.is_none() || super::Sheet::has_items(&self.journal, place.id)? {
                return Ok(&places[..=index]);
            }
        }
        Ok(&places[..1])
    }

    /// Puts a sheet, new or not, before the one that now has an index.
    pub fn bind(
        &mut self,
        id: SheetId,
        face: Face,
        index: usize,
        change: &mut Change,
    ) -> Result<()> {
        let bound = |place: &Place| match self.outline.standings.get(&place.id) {
            Some(Standing::Bound { order, .. }) if place.id != id => Some(*order),
            _ => None,
        };
        let (above, below) = self.layout.places.split_at(index.min(self.layout.places.len()));
        let neighbours = (above.iter().rev().find_map(bound), below.iter().find_map(bound));
        let order = match neighbours {
            (Some(above), Some(below)) => above.midpoint(below),
            (Some(above), None) => above + 1.0,
            (None, below) => below.unwrap_or(1.0) - 1.0,
        };
        if [neighbours.0, neighbours.1].contains(&Some(order)) {
            let sheets = self.layout.places.iter().filter(|place| place.along_roll.is_none());
            self.set(in_order(sheets.cloned()), change)?;
            return self.bind(id, face, index, change);
        }
        self.set([Setting::Sheet(id, Standing::Bound { order, face })], change)
    }

    pub fn remove_sheet(&mut self, id: SheetId, change: &mut Change) -> Result<()> {
        if self.layout.places.len() == 1 {
            return Err(Error::App("the only sheet cannot be deleted".to_owned()));
        }
        let stamps: Vec<_> = self.load(id)?.shown().map(|(stamp, _)| stamp).collect();
        stamps.into_iter().try_for_each(|stamp| self.erase(ItemKey(id, stamp), change))?;
        self.set([Setting::Sheet(id, Standing::Removed)], change)
    }

    /// Alters the faces of some sheets. A stretch of the roll stands for all of it.
    pub fn restyle(
        &mut self,
        ids: &[SheetId],
        alter: impl Fn(&mut Face),
        change: &mut Change,
    ) -> Result<()> {
        let mut settings = Vec::new();
        for id in ids {
            let setting = match self.outline.standings.get(id).cloned() {
                Some(Standing::Bound { order, mut face }) => {
                    alter(&mut face);
                    Setting::Sheet(*id, Standing::Bound { order, face })
                }
                _ => {
                    let mut roll = self.outline.roll.clone();
                    alter(&mut roll.face);
                    Setting::Roll(roll)
                }
            };
            if settings.last() != Some(&setting) {
                settings.push(setting);
            }
        }
        self.set(settings, change)
    }

    /// Ends the roll. What was written on it becomes sheets of this size.
    pub fn cut_roll(&mut self, (width, height): (f64, f64), change: &mut Change) -> Result<()> {
        let sized = |place: &Place| match place.along_roll {
            Some(_) => {
                Place { face: Face { width, height, ..place.face.clone() }, ..place.clone() }
            }
            None => place.clone(),
        };
        let pages = self.pages()?;
        let stretches =
            Vec::from_iter(pages.iter().filter_map(|place| Some((place.id, place.along_roll?))));
        let mut settings = in_order(pages.iter().map(sized));
        settings.push(Setting::Roll(Roll { is_endless: false, ..self.outline.roll.clone() }));
        self.set(settings, change)?;
        if height < self.outline.roll.face.height { self.spill(&stretches, change) } else { Ok(()) }
    }

    /// Lets the roll follow the sheets. If they were all cut from it, they join it again.
    pub fn unroll(&mut self, change: &mut Change) -> Result<()> {
        let places = &self.layout.places;
        let mut settings = Vec::new();
        if places.iter().zip(0..).all(|(place, index)| place.id == SheetId(index)) {
            settings.extend(places.iter().map(|place| Setting::Sheet(place.id, Standing::Loose)));
        }
        let face =
            Face { ruling: places[places.len() - 1].face.ruling, ..self.outline.roll.face.clone() };
        settings.push(Setting::Roll(Roll { is_endless: true, face }));
        self.set(settings, change)
    }
}

fn in_order(places: impl Iterator<Item = Place>) -> Vec<Setting> {
    let bind = |(Place { id, face, .. }, order): (Place, u32)| {
        Setting::Sheet(id, Standing::Bound { order: order.into(), face })
    };
    places.zip(0..).map(bind).collect()
}
