//! What the tools need of the canvas: live ink, previews, and marks of their own.

use quire_sdk::imagepoint::ink::Pen;
use quire_sdk::imagepoint::{Color, DrawingContext, Matrix};

use super::Canvas;
use crate::art::Gallery;
use crate::draw::BLACK_INK;
use crate::model::{ItemKey, Pad};

/// The compositor draws no wider live ink.
const WIDEST_INK: f64 = 256.0;
/// Above every item.
const OVERLAY: u64 = 1 << 62;

impl Canvas {
    /// Has the compositor draw as the sheet in view will show this pen's strokes.
    pub fn set_pen(&self, pad: &Pad, pen: Option<Pen>) {
        let palette = self.painter.palette.on(&pad.layout.at(self.view().centre().y).face);
        self.paper.ink(pen.map(|mut pen| {
            pen.width = (pen.width * self.projection().zoom).min(WIDEST_INK);
            pen.color = palette.shade(pen.color);
            pen
        }));
    }

    /// The colour that a live stroke's stands for.
    pub fn stored_color(&self, shown: Color) -> Color {
        if shown == self.painter.palette.ink { BLACK_INK } else { shown }
    }

    /// Shows items as if a matrix of the column had moved them.
    pub fn preview(&self, pad: &Pad, keys: &[ItemKey], moved: Matrix) {
        self.painter.redraw(pad, keys.iter().copied(), moved);
    }

    /// Replaces what lies over all the sheets.
    pub fn overlay(&self, draw: impl FnOnce(&mut DrawingContext)) {
        let mut dc = DrawingContext::new();
        draw(dc.segment(OVERLAY));
        let list = dc.finish();
        let has_any = list.segments().any(|(_, segment)| segment.bounds().is_some());
        if self.has_overlay.replace(has_any) || has_any {
            self.paper.draw(&list);
        }
    }

    pub fn gallery(&mut self) -> &mut Gallery {
        &mut self.painter.pictures.gallery
    }
}
