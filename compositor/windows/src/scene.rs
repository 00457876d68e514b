//! The tree flattened, from back to front, into what must be painted where.

use std::collections::HashMap;
use std::sync::Arc;

use quire_imagepoint::Rect;
use quire_imagepoint::list::Segment;
use quire_imagepoint::raster::{PixelRect, Placement};

use crate::{Layout, TILE_SIDE, Tree, Window, WindowId};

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
}

/// A snapshot of the screen that shares nothing changeable with the tree.
#[derive(Debug)]
pub struct Scene(pub(crate) Vec<Plane<Item>>);

impl Tree {
    /// The screen as of the last episode, at `scale` device pixels to the logical pixel.
    /// Live ink gets a place on the windows that ask for ink and on those in `inked`.
    pub fn scene(&self, screen: PixelRect, scale: f64, inked: &[WindowId]) -> Scene {
        let mut walk =
            Walk { tree: self, scale, inked, planes: Vec::new(), layer_counts: HashMap::new() };
        walk.window(self.root, (0, 0), screen, &Space::new(self.root, (0, 0), screen));
        Scene(walk.planes)
    }
}

/// The coordinates of a layer: pixels from the upper left corner of its window.
struct Space {
    window: WindowId,
    offset: (i64, i64),
    screen_clip: PixelRect,
    /// The tiles that show, whole.
    wanted: PixelRect,
}

impl Space {
    fn new(window: WindowId, offset: (i64, i64), screen_clip: PixelRect) -> Self {
        let tiles = screen_clip.moved(-offset.0, -offset.1).tiles(TILE_SIDE);
        Self {
            window,
            offset,
            screen_clip,
            wanted: tiles.fold(PixelRect::default(), PixelRect::union),
        }
    }

    fn to_screen(&self, rect: PixelRect) -> PixelRect {
        rect.moved(self.offset.0, self.offset.1)
    }

    fn showing(&self, rect: PixelRect) -> PixelRect {
        self.to_screen(rect).within(self.screen_clip)
    }
}

struct Walk<'a> {
    tree: &'a Tree,
    scale: f64,
    inked: &'a [WindowId],
    planes: Vec<Plane<Item>>,
    layer_counts: HashMap<WindowId, u32>,
}

impl Walk<'_> {
    /// `corner` is the window's upper left, in logical pixels right of and down from the layer's.
    fn window(&mut self, id: WindowId, corner: (i64, i64), clip: PixelRect, space: &Space) {
        let window = &self.tree.windows[id];
        let rect = self.pixels(window, corner);
        let clip = rect.within(clip).within(space.wanted);
        if !window.rules.visible || clip.is_empty() {
            return;
        }
        self.contents(id, window, corner, clip, space);
        for &child in &window.children {
            let bounds = self.tree.windows[child].bounds;
            let corner =
                (corner.0 + bounds.corner.x, corner.1 + window.bounds.size.y - bounds.top());
            if matches!(window.rules.layout, Layout::Scroll(_)) {
                let rect = space.to_screen(self.pixels(&self.tree.windows[child], corner));
                let inner = Space::new(child, (rect.left, rect.top), space.showing(clip));
                self.window(child, (0, 0), inner.wanted, &inner);
            } else {
                self.window(child, corner, clip, space);
            }
        }
    }

    fn contents(
        &mut self,
        id: WindowId,
        window: &Window,
        corner: (i64, i64),
        clip: PixelRect,
        space: &Space,
    ) {
        let place = |x: f64, y: f64| {
            let (x, down) = (corner.0 as f64 + x, (corner.1 + window.bounds.size.y) as f64 - y);
            Placement { origin: (x * self.scale, down * self.scale), scale: self.scale }
        };
        let origin = window.origin_offset();
        let (lower_left, own) = (place(0.0, 0.0), place(origin.x, origin.y));

        let decoration = window.decoration(&self.tree.fonts).map(|segment| (segment, lower_left));
        for (segment, placement) in
            decoration.into_iter().chain(window.drawing.values().map(|s| (s, own)))
        {
            let area = segment.bounds().map(|bounds| placement.cover(bounds).within(clip));
            if let Some(area) = area.filter(|area| !area.is_empty()) {
                self.add(Item { segment: segment.clone(), placement, area }, space);
            }
        }
        if window.is_surface {
            let rect = space.to_screen(self.pixels(window, corner));
            self.planes.push(Plane::Surface { window: id, rect, clip: space.showing(clip) });
        }
        if window.input.ink.is_some() || self.inked.contains(&id) {
            let origin =
                (own.origin.0 + space.offset.0 as f64, own.origin.1 + space.offset.1 as f64);
            let placement = Placement { origin, ..own };
            self.planes.push(Plane::Ink(InkPlace {
                window: id,
                placement,
                clip: space.showing(clip),
            }));
        }
    }

    fn add(&mut self, item: Item, space: &Space) {
        match self.planes.last_mut() {
            Some(Plane::Layer(layer)) if layer.key.0 == space.window => layer.contents.push(item),
            _ => {
                let count = self.layer_counts.entry(space.window).or_default();
                *count += 1;
                let (key, offset, clip) = ((space.window, *count), space.offset, space.screen_clip);
                self.planes.push(Plane::Layer(Layer { key, offset, clip, contents: vec![item] }));
            }
        }
    }

    fn pixels(&self, window: &Window, corner: (i64, i64)) -> PixelRect {
        let size = window.bounds.size;
        let rect = Rect::new(corner.0 as f64, -corner.1 as f64, size.x as f64, -size.y as f64);
        Placement { origin: (0.0, 0.0), scale: self.scale }.snap(rect)
    }
}
