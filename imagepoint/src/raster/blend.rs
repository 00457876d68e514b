//! A colour laid over pixels through a mask, which is most of the painting that is done.

use multiversion::multiversion;

use super::mask::Mask;
use super::{PixelRect, Raster};

const LANES: usize = 8;

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn lay_over(raster: &mut Raster, mask: &Mask, area: PixelRect, color: [u8; 4]) {
    let (whole, is_opaque, color) = (color, color[3] == 255, u32::from_le_bytes(color));
    for y in area.rows() {
        let (pixels, last_pixels) = raster.row(area, y).as_chunks_mut::<LANES>();
        let (coverages, last_coverages) = mask.row(area, y).as_chunks::<LANES>();
        for (pixels, coverages) in pixels.iter_mut().zip(coverages) {
            if is_opaque && *coverages == [255; LANES] {
                pixels.fill(whole);
            } else if *coverages != [0; LANES] {
                for (pixel, coverage) in pixels.iter_mut().zip(coverages) {
                    *pixel = blended(color, *coverage, *pixel);
                }
            }
        }
        for (pixel, coverage) in last_pixels.iter_mut().zip(last_coverages) {
            if *coverage != 0 {
                *pixel = blended(color, *coverage, *pixel);
            }
        }
    }
}

#[inline(always)]
fn blended(color: u32, coverage: u8, below: [u8; 4]) -> [u8; 4] {
    let source = faded(color, coverage.into());
    (source + faded(u32::from_le_bytes(below), 255 - (source >> 24))).to_le_bytes()
}

/// As `multiply` on each channel, two at a time.
#[inline(always)]
fn faded(pixel: u32, share: u32) -> u32 {
    const EVEN: u32 = 0x00ff_00ff;
    let pair = |channels: u32| {
        let product = (channels & EVEN) * share + 0x0080_0080;
        (product + (product >> 8 & EVEN)) >> 8 & EVEN
    };
    pair(pixel) | pair(pixel >> 8) << 8
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use crate::Color;
    use crate::raster::{faded, over, premultiplied};

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), ..Default::default() })]

        #[test]
        fn it_gives_what_blending_each_channel_does(color: u32, coverage: u8, below: [u8; 4]) {
            let color = premultiplied(Color::rgba(color));
            let blended = super::blended(u32::from_le_bytes(color), coverage, below);
            prop_assert_eq!(blended, over(faded(color, coverage), below));
        }
    }
}
