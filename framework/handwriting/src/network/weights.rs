//! The weights file: a magic number, then tensors, each a `u32` count and that many `f16`.

use half::f16;

pub(super) struct Weights<'a>(&'a [u8]);

impl<'a> Weights<'a> {
    pub fn new(file: &'a [u8]) -> Option<Self> {
        file.strip_prefix(b"QHW1").map(Self)
    }

    /// The next tensor, if it has `count` values.
    pub fn tensor(&mut self, count: usize) -> Option<Vec<f32>> {
        let rest = self.0.strip_prefix(&u32::try_from(count).ok()?.to_le_bytes())?;
        let (values, rest) = rest.split_at_checked(2 * count)?;
        self.0 = rest;
        Some(values.as_chunks().0.iter().map(|&bytes| f16::from_le_bytes(bytes).to_f32()).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
