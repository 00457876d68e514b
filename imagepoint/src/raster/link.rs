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
    for link in links {
        let area = link.area.within(mask.area);
        let reach = link.radius.max(link.radius + link.growth) + 1.0;
        let is_narrow = area.width() <= LANES || link.run.1.abs() <= reach;
        for y in area.rows() {
            let dy = (y - link.area.top) as f32 + 0.5 - link.start.1;
            let row = if is_narrow { area } else { link.columns_near(dy, reach, area) };
            let (span, mut done) = (mask.area.span(row, y), 0);
            while done < span.len() {
                let column = (row.left - link.area.left) as i32 + done as i32;
                let lanes = link.coverage(column, dy, (span.len() - done).min(LANES) as i32);
                let rest = &mut mask.coverage[span.start + done..];
                match rest.first_chunk_mut::<LANES>() {
                    Some(own) => *own = std::array::from_fn(|lane| own[lane].max(lanes[lane])),
                    None => {
                        rest.iter_mut().zip(lanes).for_each(|(own, lane)| *own = lane.max(*own))
                    }
                }
                done += LANES;
            }
        }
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
    fn coverage(&self, column: i32, dy: f32, count: i32) -> [u8; LANES] {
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
        lanes.map(|level| level as u8)
    }

    /// The columns of `area` within `reach` of the link, `dy` below its start.
    #[inline(always)]
    fn columns_near(&self, dy: f32, reach: f32, area: PixelRect) -> PixelRect {
        let x_at = |dy: f32| self.start.0 + self.run.0 * (dy / self.run.1).clamp(0.0, 1.0);
        let (a, b) = (x_at(dy - reach), x_at(dy + reach));
        let [left, right] = [a.min(b) - reach, a.max(b) + reach + 1.0]
            .map(|edge| self.area.left.saturating_add(edge as i64).clamp(area.left, area.right));
        PixelRect { left, right, ..area }
    }
}
