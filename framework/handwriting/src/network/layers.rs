//! The layers. A sequence is a flat slice with one row of values for each step.

use super::matrix::Matrix;
use super::weights::Weights;

pub(super) struct Linear {
    matrix: Matrix,
    bias: Vec<f32>,
}

impl Linear {
    pub fn read(weights: &mut Weights, inputs: usize, outputs: usize) -> Option<Self> {
        let matrix = Matrix::new(&weights.tensor(inputs * outputs)?, inputs);
        Some(Self { matrix, bias: weights.tensor(outputs)? })
    }

    pub fn apply(&self, values: &[f32]) -> Vec<f32> {
        self.slide(values, self.matrix.inputs)
    }

    fn slide(&self, values: &[f32], stride: usize) -> Vec<f32> {
        let steps = (values.len() + stride - self.matrix.inputs) / stride;
        let mut sums = self.bias.repeat(steps);
        self.matrix.add_products(values, stride, &mut sums);
        sums
    }
}

struct LayerNorm {
    gain: Vec<f32>,
    bias: Vec<f32>,
}

impl LayerNorm {
    fn read(weights: &mut Weights, width: usize) -> Option<Self> {
        Some(Self { gain: weights.tensor(width)?, bias: weights.tensor(width)? })
    }

    fn apply(&self, values: &mut [f32]) {
        let width = self.gain.len() as f32;
        for row in values.chunks_exact_mut(self.gain.len()) {
            let mean = row.iter().sum::<f32>() / width;
            let variance = row.iter().map(|value| (value - mean).powi(2)).sum::<f32>() / width;
            let scale = (variance + 1e-5).sqrt().recip();
            for ((value, gain), bias) in row.iter_mut().zip(&self.gain).zip(&self.bias) {
                *value = (*value - mean) * scale * gain + bias;
            }
        }
    }
}

/// A linear map over a sliding window, then layer normalisation and ReLU.
pub(super) struct Convolution {
    linear: Linear,
    norm: LayerNorm,
    /// In values, not steps.
    stride: usize,
}

impl Convolution {
    pub fn read(
        weights: &mut Weights,
        inputs: usize,
        outputs: usize,
        window: usize,
        stride: usize,
    ) -> Option<Self> {
        let linear = Linear::read(weights, inputs * window, outputs)?;
        Some(Self { linear, norm: LayerNorm::read(weights, outputs)?, stride: stride * inputs })
    }

    pub fn apply(&self, values: &[f32]) -> Vec<f32> {
        let margin = vec![0.0; (self.linear.matrix.inputs - self.stride) / 2];
        let mut output = self.linear.slide(&[&margin, values, &margin].concat(), self.stride);
        self.norm.apply(&mut output);
        output.iter_mut().for_each(|value| *value = value.max(0.0));
        output
    }
}

/// One direction of an LSTM. Its gates are in the order input, forget, cell, output.
struct Lstm {
    input: Linear,
    feedback: Matrix,
}

impl Lstm {
    fn read(weights: &mut Weights, inputs: usize, units: usize) -> Option<Self> {
        let matrix = Matrix::new(&weights.tensor(4 * units * inputs)?, inputs);
        let feedback = Matrix::new(&weights.tensor(4 * units * units)?, units);
        let (first, second) = (weights.tensor(4 * units)?, weights.tensor(4 * units)?);
        let bias = first.iter().zip(second).map(|(a, b)| a + b).collect();
        Some(Self { input: Linear { matrix, bias }, feedback })
    }

    /// Each step is the gates' share from the input, and the values to add the output to.
    fn run<'a>(&self, steps: impl Iterator<Item = (&'a mut [f32], &'a mut [f32])>) {
        let units = self.feedback.inputs;
        let (mut hidden, mut cells) = (vec![0.0; units], vec![0.0; units]);
        for (gates, output) in steps {
            self.feedback.add_products(&hidden, units, gates);
            for unit in 0..units {
                let gate = |index: usize| gates[index * units + unit];
                cells[unit] = sigmoid(gate(1)) * cells[unit] + sigmoid(gate(0)) * tanh(gate(2));
                hidden[unit] = sigmoid(gate(3)) * tanh(cells[unit]);
                output[unit] += 2.0 * hidden[unit];
            }
        }
    }
}

/// A residual bidirectional LSTM, then layer normalisation.
pub(super) struct Recurrence {
    forward: Lstm,
    backward: Lstm,
    norm: LayerNorm,
}

impl Recurrence {
    pub fn read(weights: &mut Weights, width: usize) -> Option<Self> {
        Some(Self {
            forward: Lstm::read(weights, width, width / 2)?,
            backward: Lstm::read(weights, width, width / 2)?,
            norm: LayerNorm::read(weights, width)?,
        })
    }

    pub fn apply(&self, mut values: Vec<f32>) -> Vec<f32> {
        let units = self.forward.feedback.inputs;
        let mut forward = self.forward.input.apply(&values);
        let mut backward = self.backward.input.apply(&values);
        let first_halves = values.chunks_mut(2 * units).map(|row| &mut row[..units]);
        self.forward.run(forward.chunks_mut(4 * units).zip(first_halves));
        let second_halves = values.chunks_mut(2 * units).map(|row| &mut row[units..]);
        self.backward.run(backward.chunks_mut(4 * units).zip(second_halves).rev());
        self.norm.apply(&mut values);
        values
    }
}

fn sigmoid(x: f32) -> f32 {
    1.0 / (1.0 + (-x).exp())
}

/// Several times faster than the standard library's, and exact enough.
fn tanh(x: f32) -> f32 {
    2.0 * sigmoid(2.0 * x) - 1.0
}
