//! Removes what depends on the device: jitter, position, scale and the slope of the line.

use crate::Point;

pub(super) type Position = [f64; 2];

pub(super) fn distance(a: Position, b: Position) -> f64 {
    ((b[0] - a[0]).powi(2) + (b[1] - a[1]).powi(2)).sqrt()
}

/// At least one stroke, each of at least one finite point. As in the training data, y grows down.
pub(crate) struct Ink {
    pub(super) strokes: Vec<Vec<Position>>,
}

impl Ink {
    /// `None` if no point is usable.
    pub fn new(strokes: &[impl AsRef<[Point]>]) -> Option<Self> {
        let (top, bottom) = range(strokes.iter().flat_map(|s| usable(s.as_ref())).map(|p| p[1]));
        let tolerance = (bottom - top) / 50.0;
        let strokes: Vec<_> = strokes.iter().filter_map(|s| thin(s.as_ref(), tolerance)).collect();
        (!strokes.is_empty()).then_some(Self { strokes })
    }

    pub(super) fn mapped(&self, change: impl Fn(Position) -> Position) -> Self {
        let changed = |stroke: &Vec<Position>| stroke.iter().copied().map(&change).collect();
        Self { strokes: self.strokes.iter().map(changed).collect() }
    }

    /// Levels the centre line at y = 0, and makes the ink's standard deviation about it `scale`.
    pub(super) fn normalised(&self, scale: f64) -> Self {
        let (left, right) = range(self.strokes.iter().flatten().map(|p| p[0]));
        let (top, bottom) = range(self.strokes.iter().flatten().map(|p| p[1]));
        let extent = (right - left).max(bottom - top);
        let ink = self.mapped(|[x, y]| [x - left, y - top]);
        if extent == 0.0 {
            return ink;
        }
        // The pen's landing has some weight, so that ink made only of dots has a size.
        let [cx, cy, xx, xy, yy] = ink.moments(0.02 * (bottom - top) + 1e-6 * extent);
        let (vx, vxy, vy) = (xx - cx * cx, xy - cx * cy, yy - cy * cy);
        // Damped, because the tilt of a short word says more about its letters than its baseline.
        let slope = vxy / (vx + 8.0 * vy + 1e-12 * extent * extent);
        let spread = (vy - 2.0 * slope * vxy + slope * slope * vx).max(0.0).sqrt();
        // A dash has no height to go by.
        let unit = spread.max(0.07 * ink.flat_width()).max(extent / 2000.0) / scale;
        ink.mapped(|[x, y]| [x / unit, (y - cy - slope * (x - cx)) / unit])
    }

    /// The means of x, y, x², xy and y² along the path.
    fn moments(&self, landing_weight: f64) -> [f64; 5] {
        let (mut mass, mut sums) = (0.0, [0.0; 5]);
        let mut add = |from: Position, to: Position, weight: f64| {
            let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
            let (x, y) = (to[0] - dx / 2.0, to[1] - dy / 2.0);
            let terms =
                [x, y, x * x + dx * dx / 12.0, x * y + dx * dy / 12.0, y * y + dy * dy / 12.0];
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * term);
            mass += weight;
        };
        for stroke in &self.strokes {
            add(stroke[0], stroke[0], landing_weight);
            stroke.windows(2).for_each(|pair| add(pair[0], pair[1], distance(pair[0], pair[1])));
        }
        sums.map(|sum| sum / mass)
    }

    /// The width of the widest stroke, counting for less the less it is a level line.
    fn flat_width(&self) -> f64 {
        let flat_width = |stroke: &Vec<Position>| {
            let (left, right) = range(stroke.iter().map(|p| p[0]));
            (right - left) * ((right - left) / length(stroke).max(f64::MIN_POSITIVE)).powi(4)
        };
        self.strokes.iter().map(flat_width).fold(0.0, f64::max)
    }
}

pub(super) fn length(stroke: &[Position]) -> f64 {
    stroke.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

fn usable(stroke: &[Point]) -> impl DoubleEndedIterator<Item = Position> {
    let finite = stroke.iter().filter(|p| p.x.is_finite() && p.y.is_finite());
    finite.map(|p| [f64::from(p.x), -f64::from(p.y)])
}

/// Drops crowded points, whose jitter would make a fast digitiser's path longer.
fn thin(stroke: &[Point], tolerance: f64) -> Option<Vec<Position>> {
    let mut points = usable(stroke);
    let mut last = points.next()?;
    let end = points.next_back();
    let mut kept = vec![last];
    for point in points {
        if distance(last, point) > tolerance {
            kept.push(point);
            last = point;
        }
    }
    kept.extend(end);
    Some(kept)
}

fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(least, most), value| (least.min(value), most.max(value)))
}
