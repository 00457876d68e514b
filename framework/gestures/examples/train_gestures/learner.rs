//! Back-propagation and AdamW for the outline classifier.

use fastrand::Rng;
use quire_gestures::training::{WEIGHT_SCALE, WIDTHS, activations};

const WEIGHT_DECAY: f32 = 0.05;

type Layers = Vec<Vec<f32>>;

pub struct Learner {
    weights: Layers,
    gradients: Layers,
    momenta: Layers,
    variances: Layers,
}

impl Learner {
    pub fn new(rng: &mut Rng) -> Self {
        let zeros: Layers = WIDTHS.windows(2).map(|w| vec![0.0; (w[0] + 1) * w[1]]).collect();
        let mut weights = zeros.clone();
        for (layer, inputs) in weights.iter_mut().zip(WIDTHS) {
            layer.fill_with(|| (2.0 * rng.f32() - 1.0) * (6.0 / inputs as f32).sqrt());
        }
        Self { weights, gradients: zeros.clone(), momenta: zeros.clone(), variances: zeros }
    }

    /// Adds one example's gradient and returns its loss.
    pub fn study(&mut self, input: &[f32], class: usize) -> f32 {
        let mut inputs = activations(&self.weights, input);
        let mut error = inputs.pop().unwrap_or_default();
        let loss = -error[class].max(1e-9).ln();
        error[class] -= 1.0;
        for (depth, input) in inputs.iter().enumerate().rev() {
            let width = error.len();
            let values = [1.0].iter().chain(input);
            for (row, &value) in self.gradients[depth].chunks_mut(width).zip(values) {
                if value != 0.0 {
                    row.iter_mut().zip(&error).for_each(|(sum, error)| *sum += value * error);
                }
            }
            if depth > 0 {
                let blame = |(row, &value): (&[f32], &f32)| {
                    if value > 0.0 { row.iter().zip(&error).map(|(w, e)| w * e).sum() } else { 0.0 }
                };
                error = self.weights[depth].chunks(width).skip(1).zip(input).map(blame).collect();
            }
        }
        loss
    }

    /// Applies and clears the gradients gathered so far.
    pub fn update(&mut self, rate: f32) {
        for depth in 0..self.weights.len() {
            let moments = self.momenta[depth].iter_mut().zip(&mut self.variances[depth]);
            let parameters = self.weights[depth].iter_mut().zip(&mut self.gradients[depth]);
            for ((weight, gradient), (momentum, variance)) in parameters.zip(moments) {
                // The offset keeps idle moments out of the slow subnormal range.
                let gradient = std::mem::take(gradient) + 1e-12;
                *momentum += 0.1 * (gradient - *momentum);
                *variance += 0.01 * (gradient * gradient - *variance);
                *weight -= rate * (*momentum / (variance.sqrt() + 1e-6) + WEIGHT_DECAY * *weight);
            }
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let fixed = self.weights.iter().flatten().map(|w| (w * WEIGHT_SCALE).round() as i16);
        fixed.flat_map(i16::to_le_bytes).collect()
    }
}
