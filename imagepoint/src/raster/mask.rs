//! Coverage masks, and the rasteriser of ink.

use super::PixelRect;
use crate::Rect;
use crate::ink::Disc;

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

    /// Raises the coverage to that of `link`.
    ///
    /// Taking the greater of the two, rather than blending, makes the result independent of the
    /// order and grouping of links, and keeps a translucent stroke even where it crosses itself.
    pub fn add(&mut self, link: &Link) {
        let area = link.area.within(self.area);
        let Link { start, run, radius, growth, density, darkening, .. } = *link;
        let reach = radius.max(radius + growth) + 1.0;
        let per_length_squared = (run.0 * run.0 + run.1 * run.1).max(1e-9).recip();
        for y in area.rows() {
            let dy = (y - link.area.top) as f32 + 0.5 - start.1;
            let row = link.columns_near(dy, reach).within(PixelRect { top: 0, bottom: 1, ..area });
            if row.is_empty() {
                continue;
            }
            let first = (row.left - link.area.left) as i32;
            for (column, coverage) in (first..).zip(self.row_mut(row, y)) {
                let dx = column as f32 + 0.5 - start.0;
                let along = ((dx * run.0 + dy * run.1) * per_length_squared).clamp(0.0, 1.0);
                let (off_x, off_y) = (dx - run.0 * along, dy - run.1 * along);
                let radius = radius + growth * along;
                // A line thinner than a pixel is drawn one pixel wide, and paler.
                let depth = radius.max(0.5) + 0.5 - (off_x * off_x + off_y * off_y).sqrt();
                let share = depth.clamp(0.0, 1.0) * (radius * 2.0).min(1.0);
                let share = share * (density + darkening * along);
                *coverage = (*coverage).max((share * 255.0 + 0.5) as u8);
            }
        }
    }
}

/// The ink between two discs, measured from its own corner so that no mask's position affects it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub area: PixelRect,
    start: (f32, f32),
    run: (f32, f32),
    radius: f32,
    growth: f32,
    density: f32,
    darkening: f32,
}

impl Link {
    /// The discs are in device coordinates.
    pub fn new(from: Disc, to: Disc) -> Self {
        let reach = from.radius.max(to.radius).max(0.5) + 0.5;
        let area = PixelRect::covering(Rect::spanning(from.centre, to.centre).grown(reach));
        let run = to.centre - from.centre;
        Self {
            area,
            start: (
                (from.centre.x - area.left as f64) as f32,
                (from.centre.y - area.top as f64) as f32,
            ),
            run: (run.x as f32, run.y as f32),
            radius: from.radius as f32,
            growth: (to.radius - from.radius) as f32,
            density: from.density as f32,
            darkening: (to.density - from.density) as f32,
        }
    }

    /// The columns within `reach` of the link, `dy` below its start, as a rectangle on row 0.
    fn columns_near(&self, dy: f32, reach: f32) -> PixelRect {
        if self.run.1.abs() <= reach {
            return PixelRect { top: 0, bottom: 1, ..self.area };
        }
        let x_at = |dy: f32| self.start.0 + self.run.0 * (dy / self.run.1).clamp(0.0, 1.0);
        let (a, b) = (x_at(dy - reach), x_at(dy + reach));
        let (left, right) = ((a.min(b) - reach) as i64, (a.max(b) + reach) as i64 + 1);
        PixelRect { left, top: 0, right, bottom: 1 }.moved(self.area.left, 0)
    }
}
