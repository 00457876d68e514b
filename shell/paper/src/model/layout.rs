//! Where the sheets lie: in one column, whose upper left corner is the origin.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use quire_sdk::imagepoint::{Matrix, Point, Rect};

use super::{Face, Outline, ROLL_LENGTH, SheetId, Standing};

/// Above and below each sheet that is not part of the roll.
pub const GAP: f64 = 16.0;
/// Blank stretches of roll below the last that was written on.
const SPARE_STRETCHES: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub id: SheetId,
    pub face: Face,
    pub corner: Point,
    /// For a stretch of the roll, how far below the roll's top it starts.
    pub along_roll: Option<f64>,
}

impl Place {
    pub fn to_column(&self) -> Matrix {
        Matrix::translate(self.corner.x, self.corner.y)
    }

    pub fn to_sheet(&self) -> Matrix {
        Matrix::translate(-self.corner.x, -self.corner.y)
    }

    pub fn rect(&self) -> Rect {
        self.to_column().apply_to_rect(self.face.rect())
    }
}

/// There is always at least one place.
pub struct Layout {
    pub places: Vec<Place>,
    index: HashMap<SheetId, usize>,
    /// That of the widest sheet, or 0 if there is only roll.
    pub width: f64,
    /// All the sheets and all that was written beside them. The roll counts only for its ink.
    pub extent: Rect,
    /// The furthest that any sheet's items go above or below it.
    overhang: f64,
}

impl Layout {
    pub(super) fn of(outline: &Outline, strays: &BTreeSet<SheetId>) -> Self {
        let bound = outline.standings.iter().filter_map(|(id, standing)| match standing {
            Standing::Bound { order, face } => Some((*order, *id, face)),
            _ => None,
        });
        let mut sheets: Vec<_> = bound.collect();
        sheets.sort_by(|a, b| a.0.total_cmp(&b.0));
        sheets.extend(strays.iter().map(|id| (0.0, *id, &outline.roll.face)));

        let width = sheets.iter().map(|(.., face)| face.width).fold(0.0, f64::max);
        let (mut places, mut y) = (Vec::new(), if sheets.is_empty() { 0.0 } else { -GAP });
        for (_, id, face) in sheets {
            let corner = Point::new(((width - face.width) / 2.0).round(), y);
            places.push(Place { id, face: face.clone(), corner, along_roll: None });
            y -= face.height.ceil() + GAP;
        }
        if outline.roll.is_endless || places.is_empty() {
            let (face, top) = (&outline.roll.face, y);
            for id in stretches(outline) {
                let corner = Point::new(0.0, y);
                places.push(Place { id, face: face.clone(), corner, along_roll: Some(top - y) });
                y -= face.height;
            }
        }
        let index = places.iter().enumerate().map(|(index, place)| (place.id, index)).collect();
        let extent = Rect::new(0.0, 0.0, width, y);
        let mut layout = Self { places, index, width, extent, overhang: 0.0 };
        outline.reach.iter().for_each(|(id, reach)| layout.include(*id, *reach));
        layout
    }

    pub(super) fn include(&mut self, id: SheetId, reach: Rect) {
        let Some(place) = self.index_of(id).map(|index| &self.places[index]) else { return };
        self.overhang = self.overhang.max(reach.top).max(-reach.bottom - place.face.height);
        self.extent = self.extent.union(place.to_column().apply_to_rect(reach));
    }

    /// Whether a sheet is one of the blank stretches at the end of the roll.
    pub(super) fn is_spare(&self, id: SheetId) -> bool {
        self.index_of(id).is_none_or(|index| {
            self.places[index].along_roll.is_some() && index + SPARE_STRETCHES >= self.places.len()
        })
    }

    pub fn index_of(&self, id: SheetId) -> Option<usize> {
        self.index.get(&id).copied()
    }

    pub fn place(&self, id: SheetId) -> Option<&Place> {
        self.places.get(self.index_of(id)?)
    }

    /// The index of the sheet nearest to a height.
    pub fn index_at(&self, y: f64) -> usize {
        let edge = |place: &Place| place.corner.y + place.along_roll.map_or(GAP / 2.0, |_| 0.0);
        self.places.partition_point(|place| edge(place) >= y).saturating_sub(1)
    }

    pub fn at(&self, y: f64) -> &Place {
        &self.places[self.index_at(y)]
    }

    /// The sheets that lie in `rect`, or whose items may.
    pub fn near(&self, rect: Rect) -> Range<usize> {
        self.index_at(rect.top + self.overhang)..self.index_at(rect.bottom - self.overhang) + 1
    }

    pub fn has_sheets(&self) -> bool {
        self.width > 0.0
    }
}

/// The stretches of the roll, to a little past the last that was written on.
fn stretches(outline: &Outline) -> Vec<SheetId> {
    let is_loose = |id: &SheetId| outline.standings.get(id).is_none_or(|s| *s == Standing::Loose);
    let written = outline.reach.range(..SheetId(ROLL_LENGTH)).filter(|(id, _)| is_loose(id));
    let height = outline.roll.face.height;
    let ends = written.map(|(id, reach)| id.0 + (-reach.bottom / height).ceil().max(1.0) as u64);
    let end = ends.max().unwrap_or(0).min(ROLL_LENGTH);
    let spare = (end..).map(SheetId).filter(is_loose).take(SPARE_STRETCHES);
    let mut ids: Vec<_> = (0..end).map(SheetId).filter(is_loose).chain(spare).collect();
    ids.truncate(ids.partition_point(|id| id.0 < ROLL_LENGTH).max(1));
    ids
}
