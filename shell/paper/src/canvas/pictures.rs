//! The backdrops and pictures near the view, rendered for the screen's own pixels.

use std::collections::HashMap;

use quire_sdk::Result;
use quire_sdk::imagepoint::image::Filter;
use quire_sdk::imagepoint::{DisplayList, DrawingContext, Image, Matrix, Rect};

use super::Projection;
use crate::art::{Gallery, affordable_scale};
use crate::model::{FilePage, UNIT_SQUARE};

/// A picture of more samples than this is rendered only around the view.
const MOST_WHOLE_SAMPLES: f64 = 6e6;
const AROUND_VIEW: f64 = 320.0;

/// A picture, and how it lies in the column.
#[derive(Clone, PartialEq)]
pub struct Placed {
    pub source: FilePage,
    pub matrix: Matrix,
}

struct Rendering {
    placed: Placed,
    /// `None` after a failure, which is reported once.
    image: Option<Image>,
    /// In the column.
    rect: Rect,
    /// Device pixels to the column's unit.
    scale: f64,
}

/// What the pictures are shown through.
#[derive(Clone, Copy)]
pub struct Lens {
    pub projection: Projection,
    /// In the window.
    pub view: Rect,
    /// Device pixels to the logical pixel.
    pub scale: f64,
}

pub struct Pictures {
    pub gallery: Gallery,
    /// By the key of the segment.
    rendered: HashMap<u64, Rendering>,
}

impl Pictures {
    pub fn new(gallery: Gallery) -> Self {
        Self { gallery, rendered: HashMap::new() }
    }

    /// Forgets all but these. Returns what takes the others off the window.
    pub fn retain(&mut self, wanted: &HashMap<u64, Placed>) -> DisplayList {
        let mut dc = DrawingContext::new();
        let gone = self.rendered.extract_if(|key, old| wanted.get(key) != Some(&old.placed));
        gone.for_each(|(key, _)| _ = dc.segment(key));
        dc.finish()
    }

    pub fn keys(&self) -> impl Iterator<Item = u64> {
        self.rendered.keys().copied()
    }

    /// Whether the part of a picture that lies in `part` of the window is not rendered sharply.
    pub fn lacks(&self, key: u64, placed: &Placed, lens: Lens, part: Rect) -> bool {
        let part = lens.projection.to_column().apply_to_rect(part);
        placed.matrix.apply_to_rect(UNIT_SQUARE).intersection(part).is_some_and(|needed| {
            self.rendered.get(&key).is_none_or(|old| {
                let is_sharp = old.scale == lens.scale * lens.projection.zoom;
                old.image.is_some() && !(is_sharp && old.rect.grown(1e-3).holds(needed))
            })
        })
    }

    /// Whether it is small enough to be rendered whole, and so before it comes into view.
    pub fn is_small(placed: &Placed, lens: Lens) -> bool {
        let whole = placed.matrix.then(lens.projection.to_window()).apply_to_rect(UNIT_SQUARE);
        whole.width() * whole.height() * lens.scale * lens.scale <= MOST_WHOLE_SAMPLES
    }

    pub fn render(&mut self, key: u64, placed: &Placed, lens: Lens) -> Result<()> {
        let matrix = placed.matrix.then(lens.projection.to_window());
        let whole = matrix.apply_to_rect(UNIT_SQUARE);
        let part = whole.intersection(lens.view.grown(AROUND_VIEW));
        let part = part.filter(|_| !Self::is_small(placed, lens)).unwrap_or(whole);
        let outward = |edge: f64| (edge * lens.scale).ceil() / lens.scale;
        let part = Rect {
            left: -outward(-part.left),
            bottom: -outward(-part.bottom),
            right: outward(part.right),
            top: outward(part.top),
        };
        let art = self.gallery.art(&placed.source);
        let image =
            art.and_then(|art| art.render(matrix, part, affordable_scale(part, lens.scale)));
        let rendering = Rendering {
            placed: placed.clone(),
            image: image.as_ref().ok().cloned(),
            rect: lens.projection.to_column().apply_to_rect(part),
            scale: lens.scale * lens.projection.zoom,
        };
        self.rendered.insert(key, rendering);
        image.map(drop)
    }

    /// A picture as last rendered, under a matrix from the column to the window.
    pub fn drawn(&self, key: u64, matrix: Matrix) -> DisplayList {
        let mut dc = DrawingContext::new();
        if let Some(Rendering { image: Some(image), rect, .. }) = self.rendered.get(&key) {
            dc.segment(key).transform(matrix).image(image, *rect, Filter::Best);
        }
        dc.finish()
    }
}
