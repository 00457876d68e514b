//! One pass over the tree, from back to front.

use std::collections::HashMap;
use std::sync::Arc;

use quire_imagepoint::Point;
use quire_imagepoint::raster::{PixelRect, Placement};

use super::{InkPlace, Item, Layer, Plane, Run};
use crate::paint::{Drawing, Toned};
use crate::{Bounds, Layout, Owner, PerAxis, Style, TILE_SIDE, Tree, Window, WindowId};

/// A drawing with fewer items than this is flattened anew for each scene.
const LEAST_SHARED: usize = 64;

#[derive(Debug)]
pub(crate) struct Flattened {
    placement: Placement,
    clips: Vec<PixelRect>,
    run: Run,
}

/// The coordinates of a layer: pixels from the upper left corner of its window.
#[derive(Clone, Copy)]
pub(super) struct Space {
    window: WindowId,
    offset: (i64, i64),
    screen_clip: PixelRect,
    /// The tiles that show, whole.
    wanted: PixelRect,
}

impl Space {
    pub fn new(window: WindowId, offset: (i64, i64), screen_clip: PixelRect) -> Self {
        let shown = screen_clip.moved(-offset.0, -offset.1);
        let down = |edge: i64| edge.div_euclid(TILE_SIDE) * TILE_SIDE;
        let (left, top) = (down(shown.left), down(shown.top));
        let tiles =
            PixelRect { left, top, right: -down(-shown.right), bottom: -down(-shown.bottom) };
        let wanted = if shown.is_empty() { PixelRect::default() } else { tiles };
        Self { window, offset, screen_clip, wanted }
    }

    fn to_screen(self, rect: PixelRect) -> PixelRect {
        rect.moved(self.offset.0, self.offset.1)
    }

    fn showing(&self, rect: PixelRect) -> PixelRect {
        self.to_screen(rect).within(self.screen_clip)
    }
}

/// A window's drawing, ready to be painted now or after other windows.
#[derive(Clone, Copy)]
pub(super) struct Canvas<'a> {
    window: &'a Window,
    placement: Placement,
    clip: PixelRect,
    space: Space,
}

pub(super) struct Walk<'a> {
    tree: &'a Tree,
    scale: f64,
    inked: &'a [WindowId],
    /// While recording: whose windows, which then all lie in one layer.
    only: Option<Owner>,
    pub planes: Vec<Plane<Run>>,
    pub acetates: Vec<InkPlace>,
    layer_counts: HashMap<WindowId, u32>,
    /// Where on the screen the guests met so far are. A host's drawing never lands on them.
    guests: Vec<PixelRect>,
    /// How many of those were met before the parent of the present window.
    guests_before_parent: usize,
}

impl<'a> Walk<'a> {
    pub fn new(tree: &'a Tree, scale: f64, inked: &'a [WindowId], only: Option<Owner>) -> Self {
        let (planes, acetates, layer_counts, guests) = Default::default();
        Self {
            tree,
            scale,
            inked,
            only,
            planes,
            acetates,
            layer_counts,
            guests,
            guests_before_parent: 0,
        }
    }

    /// `corner` is the window's upper left, in logical pixels right of and down from the layer's.
    /// Returns its drawing, if that must wait for its siblings.
    pub fn window(
        &mut self,
        id: WindowId,
        corner: (i64, i64),
        parent_clip: PixelRect,
        space: &Space,
    ) -> Option<Canvas<'a>> {
        let window = &self.tree.windows[id];
        let is_guest =
            window.parent.is_none_or(|parent| self.tree.windows[parent].owner != window.owner);
        let style = if is_guest { window.style & Style::OVER_CHILDREN } else { window.style };
        let (rect, guests_before_parent) = (self.pixels(window, corner), self.guests_before_parent);
        let clip = rect.within(parent_clip).within(space.wanted);
        let drawing_clip = if style.contains(Style::PARENT_CLIP) {
            parent_clip.within(space.wanted)
        } else {
            clip
        };
        if !window.rules.visible
            || drawing_clip.is_empty()
            || self.only.is_some_and(|owner| owner != window.owner)
        {
            return None;
        }

        let place = |at: Point| {
            let (x, down) =
                (corner.0 as f64 + at.x, (corner.1 + window.bounds.size.y) as f64 - at.y);
            Placement { origin: (x * self.scale, down * self.scale), scale: self.scale }
        };
        let (lower_left, placement) = (place(Point::default()), place(window.origin_offset()));
        let decoration = window.decoration(&self.tree.fonts);
        if let Some(item) =
            decoration.and_then(|segment| self.item(segment, lower_left, clip, None))
        {
            self.add(Arc::new([item]), space);
        }
        let (canvas, guests_before) =
            (Canvas { window, placement, clip: drawing_clip, space: *space }, self.guests.len());
        let guests_in_reach =
            if style.contains(Style::PARENT_CLIP) { guests_before_parent } else { guests_before };
        if !style.intersects(Style::OVER_CHILDREN | Style::OVER_SIBLINGS) {
            self.draw(canvas, guests_in_reach);
        }
        self.leave_room(id, rect, Canvas { clip, ..canvas });

        let waiting: Vec<_> = (window.children.iter())
            .filter_map(|child| {
                self.guests_before_parent = guests_before;
                self.child(window, *child, corner, clip, space)
            })
            .collect();
        waiting.into_iter().for_each(|canvas| self.draw(canvas, guests_before));
        if style & (Style::OVER_CHILDREN | Style::OVER_SIBLINGS) == Style::OVER_CHILDREN {
            self.draw(canvas, guests_in_reach);
        }
        if is_guest {
            self.guests.truncate(guests_before);
            self.guests.push(space.showing(clip));
        }
        style.contains(Style::OVER_SIBLINGS).then_some(canvas)
    }

    fn child(
        &mut self,
        parent: &Window,
        id: WindowId,
        corner: (i64, i64),
        clip: PixelRect,
        space: &Space,
    ) -> Option<Canvas<'a>> {
        let window = &self.tree.windows[id];
        let corner = (
            corner.0 + window.bounds.corner.x,
            corner.1 + parent.bounds.size.y - window.bounds.top(),
        );
        if !matches!(parent.rules.layout, Layout::Scroll(_)) || self.only.is_some() {
            return self.window(id, corner, clip, space);
        }
        let rect = space.to_screen(self.pixels(window, corner));
        let inner = Space::new(id, (rect.left, rect.top), space.showing(clip));
        self.window(id, (0, 0), inner.wanted, &inner)
    }

    /// Paints around the guests from the `first_guest` on.
    fn draw(&mut self, Canvas { window, placement, clip, space }: Canvas, first_guest: usize) {
        let Some(paint) = &window.paint else { return };
        let mut clips = vec![clip];
        for guest in &self.guests[first_guest..] {
            clips = clips
                .into_iter()
                .flat_map(|clip| without(clip, guest.moved(-space.offset.0, -space.offset.1)))
                .collect();
        }
        // A recording has other colours.
        let mut kept = self.only.is_none().then(|| paint.drawing.flattened.borrow_mut());
        let run = match kept.as_ref().and_then(|kept| kept.as_ref()) {
            Some(kept) if (kept.placement, &kept.clips) == (placement, &clips) => kept.run.clone(),
            _ => {
                let run = self.flatten(&paint.drawing, window.owner, placement, &clips);
                let flattened = || Box::new(Flattened { placement, clips, run: run.clone() });
                if let Some(kept) = &mut kept {
                    **kept = (run.len() >= LEAST_SHARED).then(flattened);
                }
                run
            }
        };
        if !run.is_empty() {
            self.add(run, &space);
        }
    }

    fn flatten(
        &self,
        drawing: &Drawing,
        owner: Owner,
        placement: Placement,
        clips: &[PixelRect],
    ) -> Run {
        let all = clips.iter().copied().fold(PixelRect::default(), PixelRect::union);
        let (view, mut items) = (placement.drawing_in(all.grown(2)), Vec::new());
        for piece in drawing.pieces().filter(|piece| piece.may_show_in(view)) {
            let (x, y) = (piece.shift.x as f64 * self.scale, piece.shift.y as f64 * self.scale);
            let shifted =
                Placement { origin: (placement.origin.0 + x, placement.origin.1 - y), ..placement };
            items.extend(clips.iter().filter_map(|clip| {
                let clip =
                    piece.clip.map_or(*clip, |own| placement.snap(own.to_rect()).within(*clip));
                self.item(&piece.segment, shifted, clip, Some(owner))
            }));
        }
        items.into()
    }

    /// Marks where a still, a surface or live ink goes.
    fn leave_room(
        &mut self,
        id: WindowId,
        rect: PixelRect,
        Canvas { window, placement, clip, space }: Canvas,
    ) {
        let clip = space.showing(clip);
        let still = window.rare().still.as_ref();
        let still = still.filter(|still| still.setting == self.tree.setting_of(id, self.scale));
        for (layer, count) in still.into_iter().flat_map(|still| &still.layers).zip(0..) {
            let (key, clip) = ((id, u32::MAX - count), layer.clip.within(clip));
            self.planes.push(Plane::Still(Layer { key, clip, ..layer.clone() }));
        }
        if window.is_surface {
            self.planes.push(Plane::Surface { window: id, rect: space.to_screen(rect), clip });
        }
        if window.ink().is_some() || self.inked.contains(&id) {
            let origin = (
                placement.origin.0 + space.offset.0 as f64,
                placement.origin.1 + space.offset.1 as f64,
            );
            let place = InkPlace { window: id, placement: Placement { origin, ..placement }, clip };
            if window.is_acetate() {
                self.acetates.push(place)
            } else {
                self.planes.push(Plane::Ink(place))
            }
        }
    }

    fn item(
        &self,
        segment: &Toned,
        placement: Placement,
        clip: PixelRect,
        drawer: Option<Owner>,
    ) -> Option<Item> {
        // A recording keeps its tones, to follow whichever theme it is shown in.
        let segment = segment.in_palette(self.only.is_none().then_some(self.tree.palette));
        let area = placement.cover(segment.bounds()?).within(clip);
        (!area.is_empty()).then(|| Item { segment: segment.clone(), placement, area, drawer })
    }

    fn add(&mut self, run: Run, space: &Space) {
        match self.planes.last_mut() {
            Some(Plane::Layer(layer)) if layer.key.0 == space.window => layer.contents.push(run),
            _ => {
                let count = self.layer_counts.entry(space.window).or_default();
                *count += 1;
                let (key, offset, clip) = ((space.window, *count), space.offset, space.screen_clip);
                self.planes.push(Plane::Layer(Layer { key, offset, clip, contents: vec![run] }));
            }
        }
    }

    fn pixels(&self, window: &Window, corner: (i64, i64)) -> PixelRect {
        let rect = Bounds {
            corner: PerAxis::new(corner.0, -corner.1 - window.bounds.size.y),
            size: window.bounds.size,
        };
        Placement { origin: (0.0, 0.0), scale: self.scale }.snap(rect.to_rect())
    }
}

fn without(rect: PixelRect, hole: PixelRect) -> impl Iterator<Item = PixelRect> {
    let [rect, hole] =
        [rect, hole].map(|rect| Bounds::from_edges(rect.left, rect.top, rect.right, rect.bottom));
    rect.without(hole)
        .map(|part| PixelRect::new(part.corner.x, part.corner.y, part.size.x, part.size.y))
}
