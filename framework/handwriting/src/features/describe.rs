//! Describes each point of a resampled path: how the pen moves there, and what ink lies around.

use super::ink::{Position, distance};
use super::path::Pen;

const GRID_ROWS: usize = 20;
const CONTEXT_ROWS: usize = 7;
const CONTEXT_COLUMNS: usize = 3;
const PATH_FEATURES: usize = 11;
pub(crate) const FEATURES: usize = PATH_FEATURES + CONTEXT_ROWS * CONTEXT_COLUMNS;

pub(super) fn describe(path: &[(Position, Pen)]) -> Vec<f32> {
    let Some(&(mut previous, _)) = path.first() else { return Vec::new() };
    let picture = Picture::of(path);
    let mut rows = Vec::with_capacity(path.len() * FEATURES);
    let (mut last_cos, mut last_sin) = (0.0, 0.0);
    let (mut front, mut trail) = (previous[0], previous[0]);
    for &(position @ [x, y], pen) in path {
        let length = distance(previous, position);
        let (cos, sin) = ((x - previous[0]) / (length + 0.01), (y - previous[1]) / (length + 0.01));
        front = front.max(x);
        trail += 0.1 * (x - trail);
        let motion: [f64; PATH_FEATURES] = [
            cos,
            sin,
            2.0 * length.ln_1p() - 0.7,
            0.7 * y.clamp(-5.0, 5.0),
            if pen == Pen::Lifted { 1.5 } else { 0.0 },
            if pen == Pen::Landing { 2.0 } else { 0.0 },
            1.0 - (cos * last_cos + sin * last_sin),
            1.5 * (sin * last_cos - cos * last_sin),
            (front - x).ln_1p(),
            0.7 * (x - trail).asinh(),
            // Tells ink from the padding after it.
            1.0,
        ];
        rows.extend(motion.into_iter().chain(picture.around(position)).map(|value| value as f32));
        (previous, last_cos, last_sin) = (position, cos, sin);
    }
    rows
}

/// A coarse image of the ink, which shows the network dots and bars that are written later.
struct Picture(Vec<[f64; GRID_ROWS]>);

impl Picture {
    fn of(path: &[(Position, Pen)]) -> Self {
        let width = path.iter().map(|(position, _)| position[0]).fold(0.0, f64::max);
        let mut columns = vec![[0.0; GRID_ROWS]; width as usize + 5];
        for &(position, _) in path.iter().filter(|(_, pen)| *pen != Pen::Lifted) {
            for (column, row, share) in nearest_cells(position) {
                columns[column][row] += share;
            }
        }
        Self(columns)
    }

    fn around(&self, position: Position) -> impl Iterator<Item = f64> {
        let cells = nearest_cells(position);
        (0..CONTEXT_COLUMNS * CONTEXT_ROWS).map(move |k| {
            let shifted = |&(column, row, share): &(usize, usize, f64)| {
                let column = column + k / CONTEXT_ROWS - CONTEXT_COLUMNS / 2;
                share * self.0[column][row + k % CONTEXT_ROWS - CONTEXT_ROWS / 2]
            };
            let ink: f64 = cells.iter().map(shifted).sum();
            1.5 * ink / (1.0 + ink) - 0.4
        })
    }
}

/// Four cells and the point's share in each. The offsets leave room for the context.
fn nearest_cells([x, y]: Position) -> [(usize, usize, f64); 4] {
    let (x, y) = (x.max(0.0) + 1.0, y.clamp(-6.0, 6.0) + 9.0);
    let (column, row, u, v) = (x as usize, y as usize, x.fract(), y.fract());
    [
        (column, row, (1.0 - u) * (1.0 - v)),
        (column + 1, row, u * (1.0 - v)),
        (column, row + 1, (1.0 - u) * v),
        (column + 1, row + 1, u * v),
    ]
}
