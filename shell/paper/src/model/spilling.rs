//! What no longer fits on its sheet goes on to new ones, and never over the next.

use quire_sdk::Result;
use quire_sdk::imagepoint::Matrix;

use super::{Change, Face, ItemKey, Pad, SheetId};

impl Pad {
    /// Moves items of one sheet, or of the roll, down by a distance.
    pub fn lower(&mut self, keys: &[ItemKey], by: f64, change: &mut Change) -> Result<()> {
        match keys.first().and_then(|key| self.layout.place(key.0)) {
            Some(place) if place.along_roll.is_none() => {
                self.deal(vec![place.id], keys.iter().map(|key| (*key, by)), change)
            }
            _ => keys.iter().try_for_each(|key| {
                self.remake(*key, |item| item.transformed(Matrix::translate(0.0, -by)), change)
            }),
        }
    }

    /// Gives sheets, which are no part of the roll, another size.
    pub fn resize(&mut self, ids: &[SheetId], size: (f64, f64), change: &mut Change) -> Result<()> {
        self.restyle(ids, |face| (face.width, face.height) = size, change)?;
        ids.iter().try_for_each(|id| self.spill(&[(*id, 0.0)], change))
    }

    /// Makes all that is on a run of equal sheets fit on them. Each comes with how far below the
    /// run's top its items were measured from.
    pub(super) fn spill(&mut self, run: &[(SheetId, f64)], change: &mut Change) -> Result<()> {
        let Some(height) =
            run.first().and_then(|(id, _)| Some(self.layout.place(*id)?.face.height))
        else {
            return Ok(());
        };
        let overhangs = |id| self.outline.reach.get(id).is_some_and(|reach| -reach.bottom > height);
        if run.len() == 1 && !overhangs(&run[0].0) {
            return Ok(());
        }
        let mut items = Vec::new();
        for &(id, down) in run {
            let mut marks = Vec::from_iter(self.load(id)?.shown());
            marks.sort_by_key(|(_, mark)| mark.depth);
            items.extend(marks.into_iter().map(|(stamp, _)| (ItemKey(id, stamp), down)));
        }
        self.deal(run.iter().map(|(id, _)| *id).collect(), items, change)
    }

    /// Moves each item down a run of equal sheets, taken as one with no gaps, which grows as needed.
    fn deal(
        &mut self,
        mut run: Vec<SheetId>,
        items: impl IntoIterator<Item = (ItemKey, f64)>,
        change: &mut Change,
    ) -> Result<()> {
        let Some(last) = run.last().and_then(|id| self.layout.index_of(*id)) else { return Ok(()) };
        let (face, first) = (
            Face { backdrop: None, ..self.layout.places[last].face.clone() },
            last + 1 - run.len(),
        );
        for (key, down) in items {
            self.load(key.0)?;
            let Some(item) = self.mark(key).map(|(mark, _)| mark.item.clone()) else { continue };
            let turns = ((down - item.level()) / face.height) as usize;
            while run.len() <= turns {
                let id = SheetId::random();
                self.bind(id, face.clone(), first + run.len(), change)?;
                run.push(id);
            }
            let shift = Matrix::translate(0.0, turns as f64 * face.height - down);
            if (run[turns], shift) != (key.0, Matrix::IDENTITY) {
                self.put_on(run[turns], item.transformed(shift), Some(key), change)?;
                self.erase(key, change)?;
            }
        }
        Ok(())
    }
}
