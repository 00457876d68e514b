use crate::{Palette, Tone};

/// Tones are coded as colours that would be clear: this, and their number in the blue byte.
const TONES: u32 = 0x7468_0000;

/// An sRGB colour with straight (not premultiplied) alpha, or a [tone](Self::tone).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Color(u32);

impl Color {
    /// Paints nothing.
    pub const CLEAR: Self = Self(0);
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0x000000);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(0xffffff);

    /// An opaque colour from `0xRRGGBB`.
    pub const fn rgb(rgb: u32) -> Self {
        Self(rgb << 8 | 0xff)
    }

    /// A colour from `0xRRGGBBAA`.
    pub const fn rgba(rgba: u32) -> Self {
        Self(rgba)
    }

    /// Whichever colour the user's theme has for a use. On screen it follows the theme; on any
    /// other device it is that of [`Palette::LIGHT`].
    pub const fn tone(tone: Tone) -> Self {
        Self(TONES | (tone as u32) << 8)
    }

    /// The colour as `0xRRGGBBAA`, or the code of its tone.
    pub const fn to_rgba(self) -> u32 {
        self.0
    }

    /// The same colour with another opacity. A tone no longer follows the theme.
    pub const fn with_alpha(self, alpha: u8) -> Self {
        if alpha == 0 { Self::CLEAR } else { Self(self.plain().0 & !0xff | alpha as u32) }
    }

    /// The opacity, from 0 (clear) to 255.
    pub const fn alpha(self) -> u8 {
        self.plain().0 as u8
    }

    /// Red, green, blue and alpha, as a device without a theme shows them.
    pub const fn channels(self) -> [u8; 4] {
        self.plain().0.to_be_bytes()
    }

    pub(crate) const fn tone_index(self) -> Option<usize> {
        if self.0 & 0xffff_00ff == TONES { Some((self.0 >> 8 & 0xff) as usize) } else { None }
    }

    const fn plain(self) -> Self {
        Palette::LIGHT.resolve(self)
    }

    /// The colour of a premultiplied pixel in the raster device's byte order.
    pub(crate) fn from_pixel([blue, green, red, alpha]: [u8; 4]) -> Self {
        let whole = u32::from(alpha).max(1);
        let straight = |channel: u8| ((u32::from(channel) * 255 + whole / 2) / whole).min(255);
        Self::rgb(straight(red) << 16 | straight(green) << 8 | straight(blue)).with_alpha(alpha)
    }
}
