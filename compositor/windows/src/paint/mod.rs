//! What a window shows: its look, its label and its drawing.

mod caret;
mod damage;
mod drawing;
mod label;
mod look;
mod toned;

use std::cell::OnceCell;

pub use caret::Caret;
pub use damage::CopyFlags;
pub(crate) use drawing::Drawing;
pub use drawing::Lease;
pub use label::{Label, SystemFont};
pub use look::{BorderLine, Edges, Look, Notches};
use quire_imagepoint::DrawingContext;
pub(crate) use toned::Toned;

use crate::{Bounds, Window};

#[derive(Debug, Default)]
pub(crate) struct Paint {
    pub look: Look,
    pub label: Option<Label>,
    pub drawing: Drawing,
    /// The look and label as drawn at the present size.
    decoration: OnceCell<Option<Toned>>,
    /// Whether it is ringed as the keyboard's target.
    pub has_ring: bool,
    /// The parts that need no repaint, from the origin. They do not overlap.
    clean: Vec<Bounds>,
}

impl Window {
    /// The look and label, measured from the window's lower left corner.
    pub(crate) fn decoration(&self, fonts: &SystemFont) -> Option<&Toned> {
        let paint = self.paint.as_ref()?;
        let draw = || {
            let mut dc = DrawingContext::new();
            paint.look.draw(&mut dc, self.bounds.size);
            if paint.has_ring {
                paint.look.draw_ring(&mut dc, self.bounds.size);
            }
            paint.label.iter().for_each(|label| label.draw(&mut dc, self.inner(), fonts));
            dc.finish().into_segments().next().map(|(_, segment)| Toned::new(segment))
        };
        paint.decoration.get_or_init(draw).as_ref()
    }

    pub(crate) fn forget_decoration(&mut self) {
        self.paint.iter_mut().for_each(|paint| _ = paint.decoration.take());
    }
}
