//! Coverage masks.

use super::PixelRect;

#[derive(Clone, Debug, Default)]
pub(super) struct Mask {
    pub area: PixelRect,
    pub coverage: Vec<u8>,
}

impl Mask {
    pub fn new(area: PixelRect) -> Self {
        Self { area, coverage: vec![0; area.width() * area.height()] }
    }

    pub fn row(&self, part: PixelRect, y: i64) -> &[u8] {
        &self.coverage[self.area.span(part, y)]
    }

    pub fn row_mut(&mut self, part: PixelRect, y: i64) -> &mut [u8] {
        &mut self.coverage[self.area.span(part, y)]
    }

    /// The coverage of any pixel of the device.
    pub fn at(&self, x: i64, y: i64) -> u8 {
        let PixelRect { left, top, right, bottom } = self.area;
        match (left..right).contains(&x) && (top..bottom).contains(&y) {
            true => self.coverage[((y - top) * (right - left) + x - left) as usize],
            false => 0,
        }
    }

    /// Merges each pixel's coverage with that of `other`.
    pub fn merge(&mut self, other: &Self, merged: fn(u8, u8) -> u8) {
        let both = self.area.within(other.area);
        for y in both.rows() {
            for (own, other) in self.row_mut(both, y).iter_mut().zip(other.row(both, y)) {
                *own = merged(*own, *other);
            }
        }
    }
}
