//! Sheets as figures, for the screen and for print alike. Pictures are left to [`crate::art`].

mod ruling;

use quire_sdk::imagepoint::{Cap, Color, DrawingContext, FillRule, LineStyle, Matrix, Path};
pub use ruling::ruling;

use crate::model::{Content, Ends, Face, Ink, Item, TextBox};

/// The colours that depend on where a sheet is shown.
#[derive(Clone, Copy)]
pub struct Palette {
    pub paper: Color,
    /// Around the sheet, where its ink must show too.
    pub beside: Color,
    pub rule: Color,
    pub dot: Color,
    /// What [`BLACK_INK`] shows as.
    pub ink: Color,
    /// Whether a highlighter, which on light paper only darkens, must cover instead.
    pub is_dark: bool,
}

pub const BLACK_INK: Color = Color::rgb(0x1d2330);
const PALE_INK: Color = Color::rgb(0xe7e5df);

impl Palette {
    pub const PRINT: Self = Self {
        paper: Color::WHITE,
        beside: Color::rgb(0xf1efe8),
        rule: Color::rgb(0xe9eaee),
        dot: Color::rgb(0xd3d5dc),
        ink: BLACK_INK,
        is_dark: false,
    };

    /// This palette on a sheet of the theme's paper. A sheet of its own colour ignores the theme.
    pub fn on(self, face: &Face) -> Self {
        let Some([red, green, blue, _]) = face.color.map(u32::to_be_bytes) else { return self };
        match red.max(green).max(blue) {
            ..128 => {
                Self { is_dark: true, ink: PALE_INK, beside: Color::rgb(0x34373e), ..Self::PRINT }
            }
            _ => Self::PRINT,
        }
    }

    pub fn shade(&self, color: Color) -> Color {
        if color == BLACK_INK { self.ink } else { color }
    }
}

pub fn item(dc: &mut DrawingContext, item: &Item, palette: &Palette) {
    match &item.content {
        Content::Stroke(stroke) => ink(dc, stroke, palette),
        Content::Text(text_box) => _ = dc.scoped(|dc| text(dc, text_box, palette)),
        Content::Picture(_) | Content::Guest(_) => {}
    }
}

fn ink(dc: &mut DrawingContext, ink: &Ink, palette: &Palette) {
    let (color, style) = (palette.shade(ink.stroke.pen.color), &ink.style);
    if let Some(fill) = style.fill {
        let mut inside = Path::through(ink.points());
        inside.close();
        dc.set_color(Color::rgba(fill)).set_fill_rule(FillRule::Winding).fill(inside);
    }
    if style.dashes.is_empty() && style.ends == Ends::Round {
        let mut stroke = ink.stroke.clone();
        (stroke.pen.color, stroke.pen.tints) = (color, ink.is_highlight && !palette.is_dark);
        dc.ink(stroke);
        return;
    }
    let cap = match style.ends {
        Ends::Round => Cap::Round,
        Ends::Butt => Cap::Butt,
        Ends::Square => Cap::Square,
    };
    let line = LineStyle::round(ink.mean_width()).with_cap(cap).with_dashes(&style.dashes, 0.0);
    dc.set_color(color).set_line(line).stroke(Path::through(ink.points()));
}

fn text(dc: &mut DrawingContext, text: &TextBox, palette: &Palette) {
    dc.transform(Matrix(text.matrix)).set_font(text.font());
    dc.set_color(palette.shade(Color::rgba(text.color)));
    for (origin, line) in text.lay_out().0.iter().filter(|(_, line)| !line.is_empty()) {
        dc.text(*origin, line);
    }
}
