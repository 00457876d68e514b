//! The matrix product, in which the network spends nearly all of its time.

use multiversion::multiversion;

/// Outputs computed together. Their sums fit in vector registers.
const LANES: usize = 32;

/// Weights in panels of [`LANES`] outputs, so that the inner loop reads memory in order.
pub(super) struct Matrix {
    pub inputs: usize,
    pub outputs: usize,
    panels: Vec<[f32; LANES]>,
}

impl Matrix {
    /// `rows` has `inputs` weights for each output, and the outputs fill whole panels.
    pub fn new(rows: &[f32], inputs: usize) -> Self {
        let outputs = rows.len() / inputs;
        debug_assert!(outputs.is_multiple_of(LANES));
        let panels = rows.chunks_exact(LANES * inputs).flat_map(|panel| {
            (0..inputs).map(move |input| std::array::from_fn(|lane| panel[lane * inputs + input]))
        });
        Self { inputs, outputs, panels: panels.collect() }
    }

    /// Adds a product to each row of `sums`. Input rows start `stride` apart and may overlap,
    /// which makes this a convolution as well.
    pub fn add_products(&self, values: &[f32], stride: usize, sums: &mut [f32]) {
        add_products(self, values, stride, sums);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn add_products(matrix: &Matrix, values: &[f32], stride: usize, sums: &mut [f32]) {
    for (index, panel) in matrix.panels.chunks_exact(matrix.inputs).enumerate() {
        let rows = values.windows(matrix.inputs).step_by(stride);
        for (row, sums) in rows.zip(sums.chunks_exact_mut(matrix.outputs)) {
            let sums = &mut sums.as_chunks_mut::<LANES>().0[index];
            let mut lanes = *sums;
            for (value, weights) in row.iter().zip(panel) {
                for lane in 0..LANES {
                    lanes[lane] += value * weights[lane];
                }
            }
            *sums = lanes;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equals_the_plain_product_over_overlapping_rows() {
        let (inputs, outputs, stride) = (5, 2 * LANES, 2);
        let rows: Vec<f32> = (0..inputs * outputs).map(|i| (i * 7 % 11) as f32).collect();
        let values: Vec<f32> = (0..9).map(|i| i as f32 - 3.0).collect();
        let mut sums = vec![1.0; 3 * outputs];
        Matrix::new(&rows, inputs).add_products(&values, stride, &mut sums);
        for (index, &sum) in sums.iter().enumerate() {
            let (step, output) = (index / outputs, index % outputs);
            let terms = (0..inputs).map(|i| values[step * stride + i] * rows[output * inputs + i]);
            assert_eq!(sum, 1.0 + terms.sum::<f32>());
        }
    }
}
