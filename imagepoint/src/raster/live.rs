//! Ink on the raster device, whole or while it is being written.

use std::collections::HashMap;

use super::link::{Link, cover};
use super::mask::Mask;
use super::{PixelRect, Placement, Raster, multiply, premultiplied};
use crate::ink::{Disc, Pen, Sample, Stroke, Tracer};
use crate::{Color, Matrix};

const TILE_SIDE: i64 = 64;

fn link_on_device(matrix: Matrix) -> impl Fn(Disc, Disc) -> Link {
    let scale = matrix.mean_scale();
    let place = move |disc: Disc| Disc {
        centre: matrix.apply(disc.centre),
        radius: disc.radius * scale,
        ..disc
    };
    move |from, to| Link::new(place(from), place(to))
}

pub(super) fn whole_stroke(stroke: &Stroke, matrix: Matrix, area: PixelRect) -> Mask {
    let (mut mask, link) = (Mask::new(area), link_on_device(matrix));
    let mut links = Vec::with_capacity(stroke.samples.len() + 2);
    Tracer::trace(stroke, matrix.mean_scale(), |from, to| links.push(link(from, to)));
    cover(&mut mask, &links);
    mask
}

/// A stroke that is being written. Each sample costs only the pixels it changes, and the tiles
/// always equal the samples so far drawn as a whole stroke.
#[derive(Debug)]
pub struct LiveInk {
    tracer: Tracer,
    color: Color,
    placement: Placement,
    clip: PixelRect,
    tiles: HashMap<PixelRect, InkTile>,
    /// The pixels of the unsettled end, which the next sample may redraw.
    tail: PixelRect,
}

/// A square of [`LiveInk`].
#[derive(Debug)]
pub struct InkTile {
    settled: Mask,
    raster: Raster,
    damage: PixelRect,
}

impl InkTile {
    /// The ink, on a clear ground.
    pub fn raster(&self) -> &Raster {
        &self.raster
    }

    /// The pixels that changed since this was last asked.
    pub fn take_damage(&mut self) -> PixelRect {
        std::mem::take(&mut self.damage)
    }
}

impl LiveInk {
    /// A stroke with no samples yet. Nothing is drawn outside `clip`.
    pub fn new(pen: Pen, placement: Placement, clip: PixelRect) -> Self {
        let tracer = Tracer::new(pen, placement.scale);
        let (tiles, tail) = Default::default();
        Self { tracer, color: pen.color, placement, clip, tiles, tail }
    }

    /// Whether it was made with these arguments.
    pub fn is_drawn_for(&self, placement: Placement, clip: PixelRect) -> bool {
        (self.placement, self.clip) == (placement, clip)
    }

    /// The tiles that hold ink.
    pub fn tiles(&mut self) -> impl Iterator<Item = &mut InkTile> {
        self.tiles.values_mut()
    }

    /// Draws the stroke on to the end of `samples`.
    pub fn extend(&mut self, samples: &[Sample]) {
        self.extend_ahead(samples, None);
    }

    /// The same, and on to `guess`, which shows only until the next call.
    pub fn extend_ahead(&mut self, samples: &[Sample], guess: Option<Sample>) {
        let link = link_on_device(self.placement.matrix());
        let (mut settled, mut tail) = (Vec::new(), Vec::new());
        for sample in samples {
            self.tracer.push(*sample, |from, to| settled.push(link(from, to)));
        }
        let mut ahead = self.tracer.clone();
        guess.into_iter().for_each(|guess| ahead.push(guess, |from, to| tail.push(link(from, to))));
        ahead.tail(|from, to| tail.push(link(from, to)));

        let mut stale: HashMap<PixelRect, PixelRect> = HashMap::new();
        let old_tail = std::mem::take(&mut self.tail);
        self.tail = tail.iter().fold(PixelRect::default(), |all, link| all.union(link.area));
        let links = settled.iter().map(|link| (link.area, Some(*link)));
        for (area, link) in links.chain([(old_tail, None), (self.tail, None)]) {
            let area = area.within(self.clip);
            for square in area.tiles(TILE_SIDE) {
                let tile = self.tiles.entry(square).or_insert_with(|| InkTile {
                    settled: Mask::new(square),
                    raster: Raster::new(square),
                    damage: PixelRect::default(),
                });
                cover(&mut tile.settled, link.as_slice());
                let part = stale.entry(square).or_default();
                *part = part.union(area.within(square));
            }
        }
        for (square, part) in stale {
            if let Some(tile) = self.tiles.get_mut(&square) {
                tile.repaint(part, &tail, self.color);
            }
        }
    }
}

impl InkTile {
    fn repaint(&mut self, part: PixelRect, tail: &[Link], color: Color) {
        let mut mask = Mask::new(part);
        part.rows().for_each(|y| mask.row_mut(part, y).copy_from_slice(self.settled.row(part, y)));
        cover(&mut mask, tail);
        let source = premultiplied(color);
        for y in part.rows() {
            for (pixel, &coverage) in self.raster.row(part, y).iter_mut().zip(mask.row(part, y)) {
                *pixel = source.map(|channel| multiply(channel, coverage));
            }
        }
        self.damage = self.damage.union(part);
    }
}
