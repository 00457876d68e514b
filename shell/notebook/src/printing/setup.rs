//! How a document is put on paper.

use quire_sdk::imagepoint::{Rect, Size};
use serde::{Deserialize, Serialize};

const PIXELS_PER_MM: f64 = 96.0 / 25.4;
/// Of the header and of the footer.
pub const BAND: f64 = 28.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PaperSize {
    A5,
    Letter,
    #[default]
    #[serde(other)]
    A4,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Guests {
    AtEnd,
    Omitted,
    #[default]
    #[serde(other)]
    InPlace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct PageSetup {
    pub paper: PaperSize,
    pub landscape: bool,
    /// In millimetres.
    pub margin: u8,
    /// The document's name.
    pub header: bool,
    /// The page's number.
    pub footer: bool,
    pub guests: Guests,
    /// What is larger than a page keeps its size and is cut up, where otherwise it shrinks to fit.
    pub tiled: bool,
}

impl Default for PageSetup {
    fn default() -> Self {
        let (paper, guests) = Default::default();
        Self {
            paper,
            landscape: false,
            margin: 15,
            header: false,
            footer: true,
            guests,
            tiled: false,
        }
    }
}

impl PageSetup {
    pub const WIDEST_MARGIN: u8 = 40;

    pub fn sheet(self) -> Rect {
        let [short, long] = match self.paper {
            PaperSize::A4 => [210.0, 297.0],
            PaperSize::A5 => [148.0, 210.0],
            PaperSize::Letter => [215.9, 279.4],
        }
        .map(|millimetres| millimetres * PIXELS_PER_MM);
        if self.landscape {
            Rect::new(0.0, 0.0, long, short)
        } else {
            Rect::new(0.0, 0.0, short, long)
        }
    }

    /// What the margins, the header and the footer leave.
    pub fn body(self) -> Rect {
        let mut body =
            self.sheet().grown(-f64::from(self.margin.min(Self::WIDEST_MARGIN)) * PIXELS_PER_MM);
        body.top -= BAND * f64::from(self.header);
        body.bottom += BAND * f64::from(self.footer);
        body
    }

    pub fn body_size(self) -> Size {
        Size::new(self.body().width(), self.body().height())
    }
}
