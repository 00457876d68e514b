//! A three-layer perceptron over the outline's features.

use std::sync::LazyLock;

use super::OUTLINES;
use super::features::INPUTS;

/// The width of the input and of each layer.
pub const WIDTHS: [usize; 4] = [INPUTS, 160, 96, OUTLINES.len() + 1];
/// The file holds each weight times this, as a little-endian `i16`.
pub const WEIGHT_SCALE: f32 = 4096.0;

const FILE: &[u8] = include_bytes!("../../../../assets/models/gestures.bin");

/// Each layer is a row of biases followed by a row of weights for each input.
static LAYERS: LazyLock<Vec<Vec<f32>>> = LazyLock::new(|| {
    let mut weights = FILE
        .chunks_exact(2)
        .map(|bytes| f32::from(i16::from_le_bytes([bytes[0], bytes[1]])) / WEIGHT_SCALE);
    WIDTHS.windows(2).map(|w| weights.by_ref().take((w[0] + 1) * w[1]).collect()).collect()
});

pub(crate) fn probabilities(input: &[f32]) -> Vec<f32> {
    activations(&LAYERS, input).pop().unwrap_or_default()
}

/// The input, then the output of each layer. The last is a probability for each class.
pub fn activations(layers: &[Vec<f32>], input: &[f32]) -> Vec<Vec<f32>> {
    let mut all = vec![input.to_vec()];
    for (depth, layer) in layers.iter().enumerate() {
        let mut rows = layer.chunks_exact(WIDTHS[depth + 1]);
        let mut output = rows.next().unwrap_or_default().to_vec();
        // Most inputs are zero.
        for (row, &value) in rows.zip(&all[depth]).filter(|(_, value)| **value != 0.0) {
            output.iter_mut().zip(row).for_each(|(sum, weight)| *sum += value * weight);
        }
        if depth + 1 < layers.len() {
            output.iter_mut().for_each(|value| *value = value.max(0.0));
        } else {
            softmax(&mut output);
        }
        all.push(output);
    }
    all
}

fn softmax(scores: &mut [f32]) {
    let best = scores.iter().copied().fold(f32::MIN, f32::max);
    scores.iter_mut().for_each(|score| *score = (*score - best).exp());
    let total: f32 = scores.iter().sum();
    scores.iter_mut().for_each(|score| *score /= total);
}
