//! The tree flattened, from back to front, into what must be painted where.

mod walk;

use std::sync::Arc;

use quire_imagepoint::list::Segment;
use quire_imagepoint::raster::{PixelRect, Placement};
use quire_imagepoint::text::Fonts;
use quire_imagepoint::{DisplayList, Matrix};
pub(crate) use walk::Flattened;
use walk::{Space, Walk};

use crate::still::{PackedTile, Setting};
use crate::{Bounds, Owner, Tree, WindowId};

/// Names a layer from one scene to the next: the window it is measured from, and a count.
pub type LayerKey = (WindowId, u32);

/// Drawing that moves as one. What a scroll window shows is a layer, so scrolling moves its tiles
/// and paints only the new ones.
#[derive(Clone, Debug)]
pub struct Layer<T> {
    /// Its name.
    pub key: LayerKey,
    /// Where its pixel (0, 0) is on the screen.
    pub offset: (i64, i64),
    /// The part of the screen that it shows in.
    pub clip: PixelRect,
    /// What is in it, in its own pixels.
    pub contents: Vec<T>,
}

/// One step from the back of the screen to the front.
#[derive(Clone, Debug)]
pub enum Plane<T> {
    /// Windows that the server draws.
    Layer(Layer<T>),
    /// An ordinary client's surface.
    Surface {
        /// The leaf that stands for it.
        window: WindowId,
        /// The leaf's place on the screen.
        rect: PixelRect,
        /// The part of that which shows.
        clip: PixelRect,
    },
    /// Where a window's live ink goes.
    Ink(InkPlace),
    /// Part of a [`Still`](crate::Still). In a picture it has become a layer.
    Still(Layer<Arc<PackedTile>>),
}

/// Where an inking window is on the screen.
#[derive(Clone, Copy, Debug)]
pub struct InkPlace {
    /// The window.
    pub window: WindowId,
    /// Where its drawing lies.
    pub placement: Placement,
    /// The part of it that shows.
    pub clip: PixelRect,
}

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub segment: Arc<Segment>,
    pub placement: Placement,
    /// The pixels it can change.
    pub area: PixelRect,
    /// The client whose display list it is from.
    pub drawer: Option<Owner>,
}

/// Items that follow one another. Scenes share those of a large drawing for as long as it is only
/// scrolled within its tiles, which then costs nothing for each stroke.
pub(crate) type Run = Arc<[Item]>;

/// A snapshot of the screen that shares nothing changeable with the tree.
pub struct Scene {
    pub(crate) planes: Vec<Plane<Run>>,
    pub(crate) fonts: Arc<Fonts>,
}

impl Tree {
    /// The screen as of the last episode, at `scale` device pixels to the logical pixel.
    /// Live ink gets a place on the windows that ask for ink and on those in `inked`.
    pub fn scene(&self, screen: PixelRect, scale: f64, inked: &[WindowId]) -> Scene {
        let mut walk = Walk::new(self, scale, inked, None);
        walk.window(self.root, (0, 0), screen, &Space::new(self.root, (0, 0), screen));
        let acetates =
            walk.acetates.into_iter().map(|place| Plane::Ink(InkPlace { clip: screen, ..place }));
        Scene {
            planes: walk.planes.into_iter().chain(acetates).collect(),
            fonts: self.fonts.fonts.clone(),
        }
    }

    /// One window and all in it, where it lies on the screen, for a [`Still`](crate::Still).
    pub fn scene_of(
        &self,
        id: WindowId,
        screen: PixelRect,
        scale: f64,
    ) -> Option<(Scene, Setting)> {
        let (setting, mut walk) = (
            self.is_on_screen(id).then(|| self.setting_of(id, scale))?,
            Walk::new(self, scale, &[], None),
        );
        walk.window(id, setting.corner, screen, &Space::new(self.root, (0, 0), screen));
        Some((Scene { planes: walk.planes, fonts: self.fonts.fonts.clone() }, setting))
    }

    /// All that a window and its descendants show, but for other owners' windows, as one display
    /// list measured from its lower left corner. There is none if it would pass `most_bytes`.
    pub fn record(&self, id: WindowId, most_bytes: usize) -> Option<DisplayList> {
        let (mut list, mut room, window) = (DisplayList::default(), most_bytes, self.get(id)?);
        let (mut walk, size) = (Walk::new(self, 1.0, &[], Some(window.owner)), window.bounds.size);
        let whole = PixelRect::new(0, 0, size.x, size.y);
        walk.window(id, (0, 0), whole, &Space::new(id, (0, 0), whole));
        let layers = walk
            .planes
            .into_iter()
            .filter_map(|plane| if let Plane::Layer(layer) = plane { Some(layer) } else { None });
        let runs: Vec<_> = layers.flat_map(|layer| layer.contents).collect();
        for Item { segment, placement, area, .. } in runs.iter().flat_map(|run| &run[..]) {
            let (x, down) = placement.origin;
            let clip =
                Bounds::from_edges(area.left, size.y - area.bottom, area.right, size.y - area.top)
                    .to_rect();
            room = room.checked_sub(segment.weight())?;
            list.append_segment(segment, Matrix::translate(x, size.y as f64 - down), Some(clip));
        }
        Some(list)
    }
}
