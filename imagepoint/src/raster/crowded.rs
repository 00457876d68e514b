//! Fills a path with very many edges, in time proportional to their length.
//!
//! tiny-skia keeps the edges of a row sorted, which takes quadratic time when they all cross.

use super::PixelRect;
use super::mask::Mask;
use crate::{FillRule, Path, Point};

/// Samples along each side of a pixel.
const SAMPLES: usize = 4;

pub(super) fn fill(path: &Path, rule: FillRule, area: PixelRect) -> Mask {
    let (columns, rows) = (area.width() * SAMPLES, area.height() * SAMPLES);
    let corner = Point::new(area.left as f64, area.top as f64);
    // Sample (column, row) lies at exactly those coordinates.
    let local = |point: &Point| (*point - corner) * SAMPLES as f64 - Point::new(0.5, 0.5);
    // How the winding number changes just before each sample.
    let mut changes = vec![0_i32; (columns + 1) * rows];
    for (points, _) in path.chains() {
        for (from, to) in points.iter().map(local).zip(points.iter().cycle().skip(1).map(local)) {
            let (first, last, turn) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
            let slope = (last.x - first.x) / (last.y - first.y);
            for row in first.y.ceil() as usize..(last.y.ceil() as usize).min(rows) {
                let x = first.x + (row as f64 - first.y) * slope;
                changes[row * (columns + 1) + ((x + 1.0) as usize).min(columns)] += turn;
            }
        }
    }

    let mut mask = Mask::new(area);
    for (row, changes) in changes.chunks(columns + 1).enumerate() {
        let (pixels, mut winding) = (mask.row_mut(area, area.top + (row / SAMPLES) as i64), 0);
        for (column, change) in changes[..columns].iter().enumerate() {
            winding += change;
            if rule.includes(winding.into()) {
                let pixel = &mut pixels[column / SAMPLES];
                *pixel = pixel.saturating_add((256 / SAMPLES.pow(2)) as u8);
            }
        }
    }
    mask
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::shapes;

    #[test]
    fn it_agrees_with_the_usual_rasteriser() {
        let area = PixelRect::new(-20, 10, 70, 50);
        let corner = |i: i32| (f64::from(i) * 2.7).sin_cos();
        let star =
            Path::through((0..7).map(corner).map(|(x, y)| (x * 45.0 + 12.3, y * 45.0 + 31.1)));
        for rule in [FillRule::EvenOdd, FillRule::Winding] {
            let (own, usual) = (fill(&star, rule, area), shapes::fill(&star, rule, area));
            let differences = own.coverage.iter().zip(&usual.coverage).map(|(a, b)| a.abs_diff(*b));
            assert!(usual.area == area && differences.max() <= Some(32));
        }
    }
}
