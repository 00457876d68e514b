//! A box of typed text.

use std::sync::OnceLock;

use quire_sdk::imagepoint::text::{FontGroup, Fonts};
use quire_sdk::imagepoint::{Font, Matrix, Point, Rect};
use serde::{Deserialize, Serialize};

/// A display list takes no longer line, and reckons a line's reach from its bytes.
const LONGEST_PARAGRAPH: usize = 60_000;
const GREATEST_REACH: f64 = 1e8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TextBox {
    pub text: String,
    /// Empty for the system's font. `sans`, `serif` and `monospace` name any font of that kind.
    pub family: String,
    pub size: f64,
    pub weight: u16,
    pub italic: bool,
    pub color: u32,
    /// The width at which lines are broken.
    pub wrap: Option<f64>,
    pub align: Align,
    /// From the box, whose upper left corner is the origin, to the sheet.
    pub matrix: [f64; 6],
    /// The address that it leads to.
    pub link: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Align {
    Left,
    Center,
    Right,
}

/// Found when first needed, since most documents hold only ink.
pub fn fonts() -> Option<&'static Fonts> {
    static FONTS: OnceLock<Option<Fonts>> = OnceLock::new();
    FONTS.get_or_init(|| Fonts::system().ok()).as_ref()
}

impl TextBox {
    pub fn new(text: &str, corner: Point, size: f64, color: u32) -> Self {
        Self {
            text: text.to_owned(),
            family: String::new(),
            size,
            weight: 400,
            italic: false,
            color,
            wrap: None,
            align: Align::Left,
            matrix: Matrix::translate(corner.x, corner.y).0,
            link: None,
        }
    }

    pub fn font(&self) -> Font {
        let font = Font::new(self.size).with_weight(self.weight).with_italic(self.italic);
        let name = self.family.to_lowercase();
        let has = |clues: &[&str]| clues.iter().any(|clue| name.contains(clue));
        // The families that fontconfig gives for these names, on most systems.
        let (usual, group) = match () {
            () if name.is_empty() => return font,
            () if has(&["mono", "courier"]) => ("DejaVu Sans Mono", FontGroup::Typewriter),
            () if has(&["serif", "times", "roman"]) && !has(&["sans"]) => {
                ("DejaVu Serif", FontGroup::Transitional)
            }
            () => ("DejaVu Sans", FontGroup::SansSerif),
        };
        let named = font.with_family(&self.family).with_group(group);
        match fonts().is_some_and(|fonts| fonts.matched(&named).family.to_lowercase() == name) {
            true => named,
            false => named.with_family(usual),
        }
    }

    /// Each line with the left end of its baseline, and the box around them.
    pub fn lay_out(&self) -> (Vec<(Point, String)>, Rect) {
        let Some(fonts) = fonts() else { return (Vec::new(), Rect::default()) };
        let (font, text) = (self.font(), self.text.replace('\t', "        "));
        let lines = text.split('\n').flat_map(|paragraph| match self.wrap {
            Some(width) if !paragraph.is_empty() => fonts.wrap(paragraph, &font, width),
            _ => vec![paragraph],
        });
        let lines: Vec<_> = lines.map(|line| (line, fonts.measure(line, &font))).collect();
        let widest = lines.iter().map(|(_, width)| *width).fold(0.0, f64::max);
        let metrics = fonts.metrics(&font);
        let (width, share) = match self.align {
            Align::Left => (widest, 0.0),
            Align::Center => (self.wrap.unwrap_or(widest), 0.5),
            Align::Right => (self.wrap.unwrap_or(widest), 1.0),
        };
        let placed = lines.iter().enumerate().map(|(row, (line, own))| {
            let y = -metrics.ascender - row as f64 * metrics.line_height;
            (Point::new((width - own) * share, y), (*line).to_owned())
        });
        (placed.collect(), Rect::new(0.0, 0.0, width, -metrics.line_height * lines.len() as f64))
    }

    pub fn frame(&self) -> Rect {
        self.lay_out().1
    }

    pub(super) fn is_valid(&self) -> bool {
        let longest = self.text.split('\n').map(|line| line.len() + line.matches('\t').count() * 8);
        let longest = longest.max().unwrap_or(0);
        let stretch = self.matrix[..4].iter().map(|value| value.abs()).sum::<f64>();
        (0.1..=4096.0).contains(&self.size)
            && (1..=1000).contains(&self.weight)
            && self.family.len() <= 256
            && self.wrap.is_none_or(|width| (1.0..=super::FARTHEST).contains(&width))
            && (1..=LONGEST_PARAGRAPH).contains(&longest)
            && longest as f64 * self.size * stretch <= GREATEST_REACH
    }
}
