//! An image and its mask, open to editing.

use super::{Filter, Image, ImageError};
use crate::Color;
use crate::raster::premultiplied;

/// Samples and a mask that can be changed. Images taken from it earlier stay as they were.
#[derive(Clone, Debug)]
pub struct Bitmap {
    samples: Image,
    /// White where the samples show, and black elsewhere.
    mask: Image,
    changes: BitmapChanges,
}

/// What has happened to a [`Bitmap`], for the views that show it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BitmapChanges {
    /// The first and last column and row of the samples that were set one by one.
    pub samples: Option<[(u32, u32); 2]>,
    /// Whether every sample may have changed.
    pub whole: bool,
    /// Whether the mask changed.
    pub mask: bool,
}

impl From<Image> for Bitmap {
    fn from(samples: Image) -> Self {
        Self { mask: samples.map(|_, _| [255; 4]), samples, changes: BitmapChanges::default() }
    }
}

impl Bitmap {
    /// The samples, whether or not the mask shows them.
    pub fn samples(&self) -> &Image {
        &self.samples
    }

    /// The mask: white where the samples show, and black elsewhere.
    pub fn mask(&self) -> &Image {
        &self.mask
    }

    /// The samples that the mask shows, ready to draw.
    pub fn to_image(&self) -> Image {
        let mask = self.mask.pixels();
        self.samples.map(|index, pixel| if mask[index] == [255; 4] { pixel } else { [0; 4] })
    }

    /// Sets the sample in column `x` and row `y`, if there is one.
    pub fn set(&mut self, x: u32, y: u32, color: Color) {
        let Some(index) = self.index(x, y) else { return };
        self.samples.pixels_mut()[index] = premultiplied(color);
        let [first, last] = self.changes.samples.unwrap_or([(x, y); 2]);
        self.changes.samples =
            Some([(first.0.min(x), first.1.min(y)), (last.0.max(x), last.1.max(y))]);
    }

    /// Shows or hides the sample in column `x` and row `y`, if there is one.
    pub fn set_mask(&mut self, x: u32, y: u32, shows: bool) {
        let Some(index) = self.index(x, y) else { return };
        self.mask.pixels_mut()[index] = if shows { [255; 4] } else { [0, 0, 0, 255] };
        self.changes.mask = true;
    }

    /// Stretches the samples and the mask to another size.
    pub fn resize(&mut self, width: u32, height: u32, filter: Filter) -> Result<(), ImageError> {
        self.samples = self.samples.resized(width, height, filter)?;
        self.mask = self.mask.resized(width, height, Filter::Nearest)?;
        (self.changes.whole, self.changes.mask) = (true, true);
        Ok(())
    }

    /// Turns every colour into its opposite.
    pub fn invert(&mut self) {
        self.change_channels(|channel, alpha| alpha.saturating_sub(channel));
    }

    /// Moves every colour a quarter of the way to white.
    pub fn lighten(&mut self) {
        self.change_channels(|channel, alpha| channel + alpha.saturating_sub(channel).div_ceil(4));
    }

    /// Gives every sample one colour, and leaves the mask alone.
    pub fn fill(&mut self, color: Color) {
        self.samples.pixels_mut().fill(premultiplied(color));
        self.changes.whole = true;
    }

    /// What has changed since this was last asked.
    pub fn take_changes(&mut self) -> BitmapChanges {
        std::mem::take(&mut self.changes)
    }

    fn change_channels(&mut self, change: impl Fn(u8, u8) -> u8) {
        for [channels @ .., alpha] in self.samples.pixels_mut() {
            *channels = channels.map(|channel| change(channel, *alpha));
        }
        self.changes.whole = true;
    }

    fn index(&self, x: u32, y: u32) -> Option<usize> {
        self.samples.color(x, y).map(|_| (y * self.samples.width() + x) as usize)
    }
}
