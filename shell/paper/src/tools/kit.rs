//! The tools, and how the user has set them.

use quire_sdk::imagepoint::Color;
use quire_sdk::imagepoint::ink::{Nib, Pen};
use serde::{Deserialize, Serialize};

use crate::draw::BLACK_INK;

pub const INKS: [(&str, Color); 8] = [
    ("Black", BLACK_INK),
    ("Blue", Color::rgb(0x2456d6)),
    ("Red", Color::rgb(0xd23f31)),
    ("Green", Color::rgb(0x1f8a4c)),
    ("Orange", Color::rgb(0xe8820c)),
    ("Purple", Color::rgb(0x8443c9)),
    ("Grey", Color::rgb(0x7d8491)),
    ("White", Color::WHITE),
];
pub const HIGHLIGHTS: [(&str, Color); 5] = [
    ("Yellow", Color::rgb(0xffd21f)),
    ("Lime", Color::rgb(0x6fdc4f)),
    ("Pink", Color::rgb(0xff7ab8)),
    ("Sky", Color::rgb(0x4fc3f7)),
    ("Peach", Color::rgb(0xffa04f)),
];
const HIGHLIGHT_ALPHA: u8 = 0x66;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Tool {
    Pen,
    Pencil,
    Highlighter,
    Eraser,
    Lasso,
    Text,
    Space,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Tip {
    pub color: u32,
    pub width: f64,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Kit {
    pub tool: Tool,
    pen: Tip,
    pencil: Tip,
    highlighter: Tip,
    /// On the screen, whatever the zoom.
    pub eraser_radius: f64,
    pub erases_parts: bool,
    pub snaps_shapes: bool,
    pub scratches_out: bool,
    pub text_size: f64,
    /// The one that is written on. At first it is the topmost.
    pub layer: u16,
}

impl Default for Kit {
    fn default() -> Self {
        let pen = Tip { color: BLACK_INK.to_rgba(), width: 2.0 };
        Self {
            tool: Tool::Pen,
            pen,
            pencil: pen,
            highlighter: Tip { color: HIGHLIGHTS[0].1.to_rgba(), width: 16.0 },
            eraser_radius: 7.0,
            erases_parts: false,
            snaps_shapes: true,
            scratches_out: true,
            text_size: 18.0,
            layer: u16::MAX,
        }
    }
}

impl Kit {
    /// Tools that do not write share the pen's.
    pub fn tip_mut(&mut self) -> &mut Tip {
        match self.tool {
            Tool::Pencil => &mut self.pencil,
            Tool::Highlighter => &mut self.highlighter,
            _ => &mut self.pen,
        }
    }

    pub fn tip(mut self) -> Tip {
        *self.tip_mut()
    }

    pub fn usual_width(&self) -> f64 {
        Self { tool: self.tool, ..Self::default() }.tip().width
    }

    pub fn colors(&self) -> &'static [(&'static str, Color)] {
        if self.tool == Tool::Highlighter { &HIGHLIGHTS } else { &INKS }
    }

    /// What the tip writes with, if it writes.
    pub fn pen(&self) -> Option<Pen> {
        let (color, width) = (Color::rgba(self.tip().color), self.tip().width.clamp(0.25, 64.0));
        match self.tool {
            Tool::Pen => Some(Pen::new(color, width)),
            Tool::Pencil => Some(Pen::new(color, width).with_nib(Nib::Pencil)),
            Tool::Highlighter => {
                Some(Pen::new(color.with_alpha(HIGHLIGHT_ALPHA), width).with_nib(Nib::Felt))
            }
            _ => None,
        }
    }
}
