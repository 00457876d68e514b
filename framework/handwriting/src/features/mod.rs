//! Turns ink into the network's input. `training/features.py` is the same computation, and a
//! change to either needs new weights.

mod describe;
mod ink;
mod path;

pub(crate) use describe::FEATURES;
pub(crate) use ink::Ink;

/// A slight change to the ink. Averaging the network over a few views steadies its reading.
#[derive(Clone, Copy)]
pub(crate) struct View {
    pub slant: f64,
    pub stretch: f64,
    pub scale: f64,
}

impl View {
    pub const PLAIN: Self = Self { slant: 0.0, stretch: 1.0, scale: 1.0 };
}

/// [`FEATURES`] numbers for each resampled point, or `None` if there is far too much ink for a line.
pub(crate) fn features(ink: &Ink, view: View) -> Option<Vec<f32>> {
    let seen = ink.mapped(|[x, y]| [(x + view.slant * y) * view.stretch, y]);
    Some(describe::describe(&path::resample(&seen.normalised(view.scale))?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Point;

    /// The sums are what `python training/parity.py` prints for the same ink.
    #[test]
    fn agrees_with_the_trainer() {
        let expected: [f32; FEATURES] = [
            26.80, -2.74, 6.62, -8.12, 9.00, 6.00, 14.83, 23.02, 31.77, 27.11, 70.00, -14.47, 1.69,
            19.49, 29.97, 21.32, 8.13, -6.31, -12.46, 4.17, 26.54, 43.15, 33.21, 12.70, -8.12,
            -13.59, 3.61, 19.67, 29.86, 20.78, 6.16, -9.94,
        ];
        let looped = |step: u8| {
            let t = f32::from(step) / 10.0;
            Point::new(6.0 * t + 11.0 * t.sin(), 20.0 * t.cos() + t)
        };
        let bar = vec![Point::new(10.0, 31.0), Point::new(53.0, 34.0)];
        let strokes = [(0..200).map(looped).collect(), bar, vec![Point::new(90.0, 55.0)]];
        let rows = features(&Ink::new(&strokes).unwrap(), View::PLAIN).unwrap();
        for (column, expected) in expected.into_iter().enumerate() {
            let sum: f32 = rows.iter().skip(column).step_by(FEATURES).sum();
            assert!((sum - expected).abs() < 0.02, "feature {column}: {sum}, not {expected}");
        }
    }
}
