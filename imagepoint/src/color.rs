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

    /// The colour of a premultiplied pixel in the raster device's byte order.
    pub(crate) fn from_pixel([blue, green, red, alpha]: [u8; 4]) -> Self {
        let whole = u32::from(alpha).max(1);
        let straight = |channel: u8| ((u32::from(channel) * 255 + whole / 2) / whole).min(255);
        Self::rgb(straight(red) << 16 | straight(green) << 8 | straight(blue)).with_alpha(alpha)
    }
}
