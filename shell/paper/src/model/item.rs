//! The things on a sheet. They are measured from its upper left corner, with y upward.

use quire_sdk::Embedding;
use quire_sdk::imagepoint::{Matrix, Point, Rect};
use serde::{Deserialize, Serialize};

use super::{FilePage, Ink, TextBox};

/// Nothing lies further than this from its sheet's corner.
pub const FARTHEST: f64 = 1e6;
pub const MOST_LAYERS: u16 = 256;

/// Within a layer, each tier lies over those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Tier {
    Picture,
    Highlight,
    Ink,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Item {
    pub layer: u16,
    pub tier: Tier,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Content {
    Stroke(Ink),
    Text(Box<TextBox>),
    Picture(Box<Picture>),
    Guest(Box<Guest>),
}

/// Another document, or a reference button. It can be moved, but neither scaled nor turned.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Guest {
    pub embedding: Embedding,
    /// The upper left one.
    pub corner: [f64; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Picture {
    pub source: FilePage,
    /// From the unit square to the sheet.
    pub matrix: [f64; 6],
    /// The LaTeX that it was made from.
    pub formula: Option<String>,
}

pub const UNIT_SQUARE: Rect = Rect { left: 0.0, bottom: 0.0, right: 1.0, top: 1.0 };

impl Picture {
    pub fn filling(rect: Rect, source: FilePage) -> Self {
        Self { source, matrix: Matrix::fitting(UNIT_SQUARE, rect).0, formula: None }
    }
}

impl Item {
    pub fn new(layer: u16, content: Content) -> Self {
        let tier = match &content {
            Content::Picture(_) => Tier::Picture,
            Content::Stroke(ink) if ink.is_highlight => Tier::Highlight,
            _ => Tier::Ink,
        };
        Self { layer, tier, content }
    }

    pub fn ink(&self) -> Option<&Ink> {
        if let Content::Stroke(ink) = &self.content { Some(ink) } else { None }
    }

    pub fn is_writing(&self) -> bool {
        self.tier == Tier::Ink && self.ink().is_some()
    }

    pub fn guest(&self) -> Option<&Guest> {
        if let Content::Guest(guest) = &self.content { Some(guest) } else { None }
    }

    /// `None` for an item that is empty, or so large or far off that it cannot be drawn.
    pub fn bounds(&self) -> Option<Rect> {
        let is_tame = |matrix: &[f64; 6]| matrix.iter().all(|value| value.abs() <= FARTHEST);
        let bounds = match &self.content {
            Content::Stroke(ink) => ink.is_valid().then(|| ink.stroke.bounds())??,
            Content::Text(text) => (is_tame(&text.matrix) && text.is_valid())
                .then(|| Matrix(text.matrix).apply_to_rect(text.frame()))?,
            Content::Picture(picture) => is_tame(&picture.matrix)
                .then(|| Matrix(picture.matrix).apply_to_rect(UNIT_SQUARE))?,
            Content::Guest(guest) => {
                let ([left, top], [width, height]) =
                    (guest.corner, guest.embedding.extent().map(f64::from));
                Rect { left, bottom: top - height, right: left + width, top }
            }
        };
        (self.layer < MOST_LAYERS && Rect::default().grown(FARTHEST).holds(bounds))
            .then_some(bounds)
    }

    /// The height that decides which sheet it belongs to.
    pub fn level(&self) -> f64 {
        match &self.content {
            Content::Stroke(ink) => ink.stroke.bounds().unwrap_or_default().centre().y,
            Content::Text(text) => text.matrix[5] - 1.0,
            Content::Guest(guest) => guest.corner[1] - 1.0,
            Content::Picture(picture) => picture.matrix[5] + picture.matrix[3] / 2.0,
        }
    }

    /// Points that stand for the item when it is lassoed.
    pub fn landmarks(&self, bounds: Rect) -> Vec<Point> {
        match self.ink() {
            Some(ink) => ink.points().collect(),
            None => {
                let centre = bounds.centre();
                let inner = bounds.corners().map(|corner| centre + (corner - centre) * 0.5);
                inner.into_iter().chain([centre]).collect()
            }
        }
    }

    pub fn transformed(mut self, by: Matrix) -> Self {
        match &mut self.content {
            Content::Stroke(ink) => ink.transform(by),
            Content::Text(text) => text.matrix = Matrix(text.matrix).then(by).0,
            Content::Picture(picture) => picture.matrix = Matrix(picture.matrix).then(by).0,
            Content::Guest(guest) => {
                let Point { x, y } = by.apply(Point::new(guest.corner[0], guest.corner[1]));
                guest.corner = [x, y];
            }
        }
        self
    }

    /// The item in another colour, as translucent as it was.
    pub fn recolored(mut self, rgba: u32) -> Self {
        let recolor = |old: u32| rgba & !0xff | old & 0xff;
        match &mut self.content {
            Content::Stroke(ink) => ink.recolor(recolor),
            Content::Text(text) => text.color = recolor(text.color),
            Content::Picture(_) | Content::Guest(_) => {}
        }
        self
    }
}
