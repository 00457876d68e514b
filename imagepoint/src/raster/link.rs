//! The rasteriser of ink: each pixel's distance from the line between two discs.

use multiversion::multiversion;

use super::PixelRect;
use super::mask::Mask;
use crate::Rect;
use crate::ink::Disc;

/// Pixels are done so many at a time, which is one vector. Most links are narrower.
const LANES: usize = 8;

/// Raises a mask's coverage to that of each link.
///
/// Taking the greater of the two, rather than blending, makes the result independent of the
/// order and grouping of links, and keeps a translucent stroke even where it crosses itself.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn cover(mask: &mut Mask, links: &[Link]) {
    let (whole, coverage) = (mask.area, &mut mask.coverage[..]);
    for &link in links {
        let area = link.area.within(whole);
        if area.width() <= LANES {
            let (column, count) = ((area.left - link.area.left) as i32, area.width() as i32);
            let (mut at, stride) = (0, whole.width());
            for y in area.rows() {
                at = if y == area.top { whole.span(area, y).start } else { at + stride };
                raise(&mut coverage[at..], link.coverage(column, link.height_of(y), count));
            }
            continue;
        }
        for y in area.rows() {
            let (dy, mut done) = (link.height_of(y), 0);
            let row = link.columns_near(dy, area);
            let span = whole.span(row, y);
            while done < span.len() {
                let column = (row.left - link.area.left) as i32 + done as i32;
                let levels = link.coverage(column, dy, (span.len() - done).min(LANES) as i32);
                raise(&mut coverage[span.start + done..], levels);
                done += LANES;
            }
        }
    }
}

#[inline(always)]
fn raise(coverage: &mut [u8], levels: [u32; LANES]) {
    let raise_each = |coverage: &mut [u8]| {
        for (own, level) in coverage.iter_mut().zip(levels) {
            *own = level.max((*own).into()) as u8;
        }
    };
    // With its length known, the first is a single vector.
    match coverage.first_chunk_mut::<LANES>() {
        Some(whole) => raise_each(whole),
        None => raise_each(coverage),
    }
}

/// Unlike those of `f32`, these are one instruction each.
#[inline(always)]
fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
fn most(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// The ink between two discs, measured from its own corner so that no mask's position affects it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub area: PixelRect,
    start: (f32, f32),
    run: (f32, f32),
    per_length_squared: f32,
    radius: f32,
    growth: f32,
    density: f32,
    darkening: f32,
}

impl Link {
    /// The discs are in device coordinates.
    #[inline]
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
            per_length_squared: (run.dot(run) as f32).max(1e-9).recip(),
            radius: from.radius as f32,
            growth: (to.radius - from.radius) as f32,
            density: from.density as f32,
            darkening: (to.density - from.density) as f32,
        }
    }

    /// Of `count` pixels from `column` on, and 0 for the rest.
    #[inline(always)]
    fn coverage(&self, column: i32, dy: f32, count: i32) -> [u32; LANES] {
        /// Adding this leaves the nearest whole number in the low bits.
        const ROUNDER: f32 = (1 << 23) as f32;
        let Self { start, run, radius, growth, density, darkening, per_length_squared, .. } = *self;
        let mut lanes = [0; LANES];
        for (lane, coverage) in (0..).zip(&mut lanes) {
            let dx = column.wrapping_add(lane) as f32 + 0.5 - start.0;
            let along = least(most((dx * run.0 + dy * run.1) * per_length_squared, 0.0), 1.0);
            let (off_x, off_y) = (dx - run.0 * along, dy - run.1 * along);
            let radius = radius + growth * along;
            // A line thinner than a pixel is drawn one pixel wide, and paler.
            let depth = most(radius, 0.5) + 0.5 - (off_x * off_x + off_y * off_y).sqrt();
            let share = least(most(depth, 0.0), 1.0) * least(radius * 2.0, 1.0);
            let level = (share * (density + darkening * along) * 255.0 + ROUNDER).to_bits();
            *coverage = level & if lane < count { 0xff } else { 0 };
        }
        lanes
    }

    /// How far below its start the middle of a row is.
    #[inline(always)]
    fn height_of(&self, y: i64) -> f32 {
        (y - self.area.top) as f32 + 0.5 - self.start.1
    }

    /// The columns of `area` that it can reach, `dy` below its start.
    #[inline(always)]
    fn columns_near(&self, dy: f32, area: PixelRect) -> PixelRect {
        let reach = most(self.radius, self.radius + self.growth) + 1.0;
        if self.run.1.abs() <= reach {
            return area;
        }
        let x_at = |dy: f32| self.start.0 + self.run.0 * (dy / self.run.1).clamp(0.0, 1.0);
        let (a, b) = (x_at(dy - reach), x_at(dy + reach));
        let [left, right] = [a.min(b) - reach, a.max(b) + reach + 1.0]
            .map(|edge| self.area.left.saturating_add(edge as i64).clamp(area.left, area.right));
        PixelRect { left, right, ..area }
    }
}
