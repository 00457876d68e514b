//! Drawing that follows the theme without a word from its owner.

use std::cell::OnceCell;
use std::sync::Arc;

use quire_imagepoint::Palette;
use quire_imagepoint::list::Segment;

use crate::Tree;

/// A segment as it was given, and as the present palette colours it.
#[derive(Clone, Debug)]
pub(crate) struct Toned {
    pub given: Arc<Segment>,
    resolved: OnceCell<Option<Arc<Segment>>>,
}

impl Toned {
    pub fn new(segment: Segment) -> Self {
        Self { given: Arc::new(segment), resolved: OnceCell::new() }
    }

    /// With no palette the tones stay tones.
    pub fn in_palette(&self, palette: Option<Palette>) -> &Arc<Segment> {
        let resolve = |palette| {
            self.resolved.get_or_init(|| self.given.resolved(palette).map(Arc::new)).as_ref()
        };
        palette.and_then(resolve).unwrap_or(&self.given)
    }

    pub(super) fn forget_palette(&mut self) {
        self.resolved.take();
    }
}

impl Tree {
    /// Changes the colours of all tones, in every process's windows.
    pub fn set_palette(&mut self, palette: Palette) {
        self.palette = palette;
        for window in self.windows.values_mut() {
            window.forget_decoration();
            window.paint.iter_mut().for_each(|paint| paint.drawing.forget_palette());
        }
        self.touch();
    }

    /// The colours of the tones.
    pub fn palette(&self) -> Palette {
        self.palette
    }
}
