//! The drawing context: graphic state on the client's side, figures into a display list.

mod figures;
mod images;
mod space;
mod state;
mod text;

pub use space::{Target, Unit};
pub use state::GraphicState;

use crate::list::{Figure, Segment, Shape};
use crate::text::Fonts;
use crate::{DisplayList, Hit, Rect};

/// Records figures under a current colour, line, font, matrix and clip.
///
/// ```
/// use quire_imagepoint::{Color, DrawingContext, Path};
///
/// let mut dc = DrawingContext::new();
/// dc.set_color(Color::rgb(0x2456d6)).fill(Path::circle((20.0, 20.0), 8.0));
/// dc.text((36.0, 15.0), "A dot");
/// let list = dc.finish();
/// assert_eq!(list.segments().count(), 1);
/// ```
#[derive(Clone, Debug, Default)]
pub struct DrawingContext {
    state: GraphicState,
    target: Target,
    list: DisplayList,
}

impl DrawingContext {
    /// A context that draws in black, in logical pixels, into segment 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends the recording.
    pub fn finish(self) -> DisplayList {
        self.list
    }

    /// Sends the figures that follow to the segment `key`, which replaces a window's segment of
    /// that key. Segments paint in the order of their keys, and one left empty is removed.
    pub fn segment(&mut self, key: u64) -> &mut Self {
        self.list.segments.push((key, Segment::default()));
        self
    }

    /// Runs `draw`, then puts the graphic state back as it was.
    pub fn scoped(&mut self, draw: impl FnOnce(&mut Self)) -> &mut Self {
        let state = self.state.clone();
        draw(self);
        self.state = state;
        self
    }

    /// Draws the figures of another list, as if its logical pixels were this context's units.
    ///
    /// They keep their own colours and lines, and take this context's clip and dynamic mode.
    pub fn list(&mut self, list: &DisplayList) -> &mut Self {
        let matrix = self.to_window();
        for figure in list.figures().filter_map(|f| f.placed(matrix, self.state.clip.as_ref())) {
            let is_dynamic = figure.is_dynamic || self.state.is_dynamic;
            self.list.push(Figure { is_dynamic, ..figure });
        }
        self
    }

    /// How `rect` meets what `draw` draws. Nothing is recorded, and the state is left alone.
    pub fn hit_test(&self, rect: Rect, fonts: &Fonts, draw: impl FnOnce(&mut Self)) -> Hit {
        self.rehearse(draw).hit_test(self.to_window().apply_to_rect(rect), fonts)
    }

    /// The box around what `draw` draws, in this context's coordinates. Nothing is recorded.
    pub fn bounds_of(&self, fonts: &Fonts, draw: impl FnOnce(&mut Self)) -> Option<Rect> {
        let mut local = DisplayList::default();
        local.append(&self.rehearse(draw), self.from_window()?, None);
        local.exact_bounds(fonts)
    }

    /// The figures recorded so far.
    pub fn recorded(&self) -> &DisplayList {
        &self.list
    }

    /// What `draw` would record from the present state.
    pub(crate) fn rehearse(&self, draw: impl FnOnce(&mut Self)) -> DisplayList {
        let mut copy = Self { state: self.state.clone(), ..Self::for_target(self.target) };
        draw(&mut copy);
        copy.list
    }

    fn figure(&self, shape: Shape) -> Figure {
        let GraphicState { color, is_dynamic, .. } = self.state;
        Figure { matrix: self.to_window(), clip: self.state.clip.clone(), color, is_dynamic, shape }
    }

    fn record(&mut self, shape: Shape) -> &mut Self {
        self.list.push(self.figure(shape));
        self
    }
}
