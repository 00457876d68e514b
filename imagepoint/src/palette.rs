//! Colours that are named by their use, and that the user's theme decides.

use crate::Color;

macro_rules! tones {
    ($($(#[$doc:meta])* $name:ident = $light:literal $dark:literal $e_ink:literal,)*) => {
        /// The use of a colour. The order is the encoding's, so new ones go last.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Tone {
            $($(#[$doc])* $name,)*
        }

        impl Palette {
            /// Dark ink on warm paper. Printing and exporting use it.
            pub const LIGHT: Self = Self(&[$(Color::rgba($light)),*]);
            /// Pale ink on dark paper.
            pub const DARK: Self = Self(&[$(Color::rgba($dark)),*]);
            /// Black on white, with lines in place of tints.
            pub const E_INK: Self = Self(&[$(Color::rgba($e_ink)),*]);
        }
    };
}

tones! {
    /// What the notebook lies on.
    Desk = 0xebe7deff 0x121419ff 0xffffffff,
    /// A page.
    Paper = 0xfdfcf8ff 0x1e2128ff 0xffffffff,
    /// A menu or note above the page.
    Card = 0xffffffff 0x292d36ff 0xffffffff,
    /// A tab that is not the current one.
    Tab = 0xe0dbd0ff 0x191b21ff 0xffffffff,
    /// The ground of a field or a plain button.
    Well = 0xf1efe8ff 0x343944ff 0xffffffff,
    /// Dividers and borders.
    Hairline = 0xdfdbd1ff 0x3b404bff 0x000000ff,
    /// A line around what otherwise has only a tint.
    Outline = 0x00000000 0x00000000 0x000000ff,
    /// Text and icons.
    Ink = 0x1d2330ff 0xe7e5dfff 0x000000ff,
    /// Text that matters less.
    Faint = 0x666a74ff 0xa3a8b3ff 0x000000ff,
    /// What cannot be used now.
    Disabled = 0xb0b1b5ff 0x646a76ff 0x999999ff,
    /// What is current or chosen.
    Accent = 0x2456d6ff 0x8fb0ffff 0x000000ff,
    /// Text on the accent.
    OnAccent = 0xffffffff 0x121419ff 0xffffffff,
    /// The ground of what is current or chosen.
    Selected = 0xe9eefbff 0x2f3c5cff 0x000000ff,
    /// Text on that ground.
    OnSelected = 0x2456d6ff 0xb9cdffff 0xffffffff,
    /// The ground of selected text or of a marked row, whose ink stays as it is.
    Highlight = 0x2456d626 0x8fb0ff38 0x00000033,
    /// Laid over what the pen hovers on.
    Hovered = 0x1d23300c 0xffffff10 0x00000000,
    /// Laid over what is being pressed.
    Pressed = 0x1d23301e 0xffffff24 0x00000055,
    /// The thumb of a scroll bar, and the empty part of a gauge.
    Track = 0x1d233038 0xffffff40 0x00000077,
    /// A shadow.
    Shadow = 0x1d233014 0x00000050 0x000000ff,
    /// Laid over what a note holds up.
    Scrim = 0x1d233030 0x00000070 0x00000000,
    /// Warnings.
    Alarm = 0xc7362aff 0xff9286ff 0x000000ff,
}

/// A colour for each [`Tone`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Palette(&'static [Color]);

impl Palette {
    /// The plain colour that `color` is in this palette. A tone that it lacks is clear.
    pub const fn resolve(self, color: Color) -> Color {
        match color.tone_index() {
            Some(index) if index < self.0.len() => self.0[index],
            Some(_) => Color::CLEAR,
            None => color,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Tone::*;
    use super::*;

    /// As WCAG 2 defines it.
    fn contrast(colors: [Color; 2]) -> f64 {
        let linear = |channel: u8| match f64::from(channel) / 255.0 {
            low @ ..=0.04045 => low / 12.92,
            high => ((high + 0.055) / 1.055).powf(2.4),
        };
        let [a, b] = colors.map(|color| {
            let [red, green, blue, _] = color.to_rgba().to_be_bytes().map(linear);
            0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05
        });
        a.max(b) / a.min(b)
    }

    #[test]
    fn text_can_be_read_on_its_ground_in_every_palette() {
        let on_any = [Ink, Faint, Accent, Alarm]
            .into_iter()
            .flat_map(|text| [Paper, Card, Well].map(|ground| [text, ground]));
        let pairs = on_any.chain([[OnAccent, Accent], [OnSelected, Selected], [Ink, Tab]]);
        for pair in pairs {
            for palette in [Palette::LIGHT, Palette::DARK, Palette::E_INK] {
                let ratio = contrast(pair.map(|tone| palette.resolve(Color::tone(tone))));
                assert!(ratio >= 4.5, "{pair:?} has {ratio:.2} in {palette:?}");
            }
        }
    }
}
