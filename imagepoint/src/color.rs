/// An sRGB colour with straight (not premultiplied) alpha.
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

    /// The colour as `0xRRGGBBAA`.
    pub const fn to_rgba(self) -> u32 {
        self.0
    }

    /// The same colour with another opacity.
    pub const fn with_alpha(self, alpha: u8) -> Self {
        Self(self.0 & !0xff | alpha as u32)
    }

    /// The opacity, from 0 (clear) to 255.
    pub const fn alpha(self) -> u8 {
        self.0 as u8
    }
}
