//! The network: three convolutions, two bidirectional LSTMs and two heads.
//! `training/network.py` defines the same layers and writes the weights.

mod layers;
mod matrix;
mod weights;

use std::sync::LazyLock;

use layers::{Convolution, Linear, Recurrence};
use weights::Weights;

use crate::alphabet::CLASSES;
use crate::features::FEATURES;

const FILE: &[u8] = include_bytes!("../../../../assets/models/handwriting.bin");
const POINTS_PER_FRAME: usize = 4;
const WIDTH: usize = 256;

/// A log probability for each class.
pub(crate) type Scores = [f32; CLASSES];

#[derive(Clone)]
pub(crate) struct Output {
    /// CTC scores for each frame of the ink.
    pub frames: Vec<Scores>,
    /// Scores for all of the ink as one character.
    pub character: Scores,
}

pub(crate) struct Network {
    convolutions: [Convolution; 3],
    recurrences: [Recurrence; 2],
    frame_head: Linear,
    character_head: Linear,
}

impl Network {
    pub fn embedded() -> &'static Self {
        static NETWORK: LazyLock<Network> = LazyLock::new(|| {
            Network::parse(FILE).expect("the embedded weights should fit the network")
        });
        &NETWORK
    }

    fn parse(file: &[u8]) -> Option<Self> {
        let weights = &mut Weights::new(file)?;
        let network = Self {
            convolutions: [
                Convolution::read(weights, FEATURES, 96, 6, 2)?,
                Convolution::read(weights, 96, 128, 4, 2)?,
                Convolution::read(weights, 128, WIDTH, 3, 1)?,
            ],
            recurrences: [Recurrence::read(weights, WIDTH)?, Recurrence::read(weights, WIDTH)?],
            frame_head: Linear::read(weights, WIDTH, CLASSES)?,
            character_head: Linear::read(weights, WIDTH, CLASSES)?,
        };
        weights.is_empty().then_some(network)
    }

    pub fn run(&self, features: Vec<f32>) -> Output {
        let hidden = self.trunk(features);
        let count = (hidden.len() / WIDTH) as f32;
        let mut mean = [0.0; WIDTH];
        for frame in hidden.chunks(WIDTH) {
            mean.iter_mut().zip(frame).for_each(|(sum, value)| *sum += value / count);
        }
        Output {
            frames: self.frame_head.apply(&hidden).chunks(CLASSES).map(log_softmax).collect(),
            character: log_softmax(&self.character_head.apply(&mean)),
        }
    }

    fn trunk(&self, mut values: Vec<f32>) -> Vec<f32> {
        // As in training, an empty frame follows the ink.
        let frame = POINTS_PER_FRAME * FEATURES;
        values.resize(values.len().next_multiple_of(frame) + frame, 0.0);
        let values = self.convolutions.iter().fold(values, |values, layer| layer.apply(&values));
        self.recurrences.iter().fold(values, |values, layer| layer.apply(values))
    }
}

fn log_softmax(logits: &[f32]) -> Scores {
    let best = logits.iter().copied().fold(f32::MIN, f32::max);
    let total = best + logits.iter().map(|logit| (logit - best).exp()).sum::<f32>().ln();
    std::array::from_fn(|class| logits[class] - total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_file_of_the_right_shape_is_accepted() {
        assert!(Network::parse(FILE).is_some());
        assert!(Network::parse(&FILE[..FILE.len() - 2]).is_none());
        assert!(Network::parse(&[FILE, &[0, 0]].concat()).is_none());
    }
}
