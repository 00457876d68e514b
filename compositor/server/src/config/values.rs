//! Settings that check themselves as they are read, so that a mistake gets its line.

use serde::{Deserialize, Serialize};

/// A number between two limits, which are given in hundredths.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "f64")]
pub struct Within<const MIN: i32, const MAX: i32>(pub f64);

impl<const MIN: i32, const MAX: i32> TryFrom<f64> for Within<MIN, MAX> {
    type Error = String;

    fn try_from(value: f64) -> Result<Self, String> {
        let [min, max] = [MIN, MAX].map(|limit| f64::from(limit) / 100.0);
        if (min..=max).contains(&value) {
            Ok(Self(value))
        } else {
            Err(format!("{value} is not from {min} to {max}"))
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<[f64; 2]>")]
pub struct PressureCurve(Vec<[f64; 2]>);

impl Default for PressureCurve {
    fn default() -> Self {
        Self(vec![[0.0, 0.0], [1.0, 1.0]])
    }
}

impl TryFrom<Vec<[f64; 2]>> for PressureCurve {
    type Error = &'static str;

    fn try_from(points: Vec<[f64; 2]>) -> Result<Self, Self::Error> {
        if points.len() < 2
            || !points.as_flattened().iter().all(|value| (0.0..=1.0).contains(value))
        {
            return Err("a pressure curve needs at least two points, with all numbers from 0 to 1");
        }
        match points.is_sorted_by(|a, b| a[0] < b[0]) {
            true => Ok(Self(points)),
            false => Err("the first numbers of a pressure curve's points must rise"),
        }
    }
}

impl PressureCurve {
    pub fn points(&self) -> &[[f64; 2]] {
        &self.0
    }

    pub fn apply(&self, pressure: f64) -> f64 {
        let next = self.0.partition_point(|point| point[0] < pressure).clamp(1, self.0.len() - 1);
        let ([x0, y0], [x1, y1]) = (self.0[next - 1], self.0[next]);
        y0 + (y1 - y0) * ((pressure - x0) / (x1 - x0)).clamp(0.0, 1.0)
    }
}

/// `[a, b, c, d, e, f]` takes (x, y) to (ax + by + c, dx + ey + f), in shares of the panel.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<f64>")]
pub struct Calibration(pub [f64; 6]);

impl Default for Calibration {
    fn default() -> Self {
        Self([1.0, 0.0, 0.0, 0.0, 1.0, 0.0])
    }
}

impl TryFrom<Vec<f64>> for Calibration {
    type Error = &'static str;

    fn try_from(numbers: Vec<f64>) -> Result<Self, Self::Error> {
        let numbers: [f64; 6] = numbers.try_into().map_err(|_| "a calibration is six numbers")?;
        let [a, b, _, d, e, _] = numbers;
        match numbers.iter().all(|number| number.abs() <= 10.0) && (a * e - b * d).abs() >= 0.05 {
            true => Ok(Self(numbers)),
            false => Err("this calibration would leave most of the screen out of the pen's reach"),
        }
    }
}

impl Calibration {
    pub fn apply(self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [a, b, c, d, e, f] = self.0;
        [a * x + b * y + c, d * x + e * y + f]
    }

    /// This calibration, followed by the least-squares map that brings each tap to its aim.
    pub fn corrected(self, taps: &[[[f64; 2]; 2]]) -> Result<Self, &'static str> {
        let mean = |value: &dyn Fn([f64; 2], [f64; 2]) -> f64| {
            taps.iter().map(|[aim, tap]| value(*aim, *tap)).sum::<f64>() / taps.len() as f64
        };
        let centre = [0, 1].map(|axis| mean(&|_, tap| tap[axis]));
        let spread =
            |i: usize, j: usize| mean(&|_, tap| (tap[i] - centre[i]) * (tap[j] - centre[j]));
        let (xx, xy, yy) = (spread(0, 0), spread(0, 1), spread(1, 1));
        let [a, b, c, d, e, f] = self.0;
        let rows = [0, 1].map(|axis| {
            let [with_x, with_y] =
                [0, 1].map(|i| mean(&|aim, tap| aim[axis] * (tap[i] - centre[i])));
            let [p, q] = [with_x * yy - with_y * xy, with_y * xx - with_x * xy]
                .map(|term| term / (xx * yy - xy * xy));
            let shift = mean(&|aim, _| aim[axis]) - p * centre[0] - q * centre[1];
            [p * a + q * d, p * b + q * e, p * c + q * f + shift]
        });
        rows.as_flattened()
            .iter()
            .map(|number| (number * 1e5).round() / 1e5)
            .collect::<Vec<_>>()
            .try_into()
    }
}
