//! Figures as chains of points.

use quire_sdk::imagepoint::{Matrix, Point};

const BARB_DEGREES: f64 = 30.0;

/// The unit circle under `matrix`, ending where it began.
pub fn ellipse(matrix: Matrix) -> Vec<Point> {
    let pieces = (matrix.mean_scale().sqrt() * 16.0).clamp(32.0, 720.0) as u32;
    let at = |piece| Matrix::rotate(360.0 * f64::from(piece % pieces) / f64::from(pieces));
    (0..=pieces).map(|piece| at(piece).then(matrix).apply(Point::new(1.0, 0.0))).collect()
}

/// A shaft and two barbs, in one line.
pub fn arrow(tail: Point, tip: Point, barb: f64) -> Vec<Point> {
    let back = (tail - tip) * (barb / tail.distance(tip).max(1e-9));
    let [left, right] =
        [BARB_DEGREES, -BARB_DEGREES].map(|turn| tip + Matrix::rotate(turn).apply(back));
    vec![tail, tip, left, tip, right]
}

/// Whether a point lies inside a polygon, by its winding number.
pub fn encloses(polygon: &[Point], point: Point) -> bool {
    let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
    let crossings = edges.map(|(&from, &to)| {
        match (from.y <= point.y, to.y <= point.y, (to - from).cross(point - from) > 0.0) {
            (true, false, true) => 1,
            (false, true, false) => -1,
            _ => 0,
        }
    });
    crossings.sum::<i32>() != 0
}
