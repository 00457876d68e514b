//! Where layer surfaces lie, and what room they leave for the notebook.

use smithay::wayland::compositor::with_states;
use smithay::wayland::shell::wlr_layer::{
    Anchor, ExclusiveZone, KeyboardInteractivity, Layer, LayerSurface, LayerSurfaceCachedState,
};
use wayland_server::protocol::wl_surface::WlSurface;

use super::{Area, Spot};

struct Panel {
    layer: LayerSurface,
    /// As last committed.
    wishes: Option<LayerSurfaceCachedState>,
    is_mapped: bool,
    is_owed_configure: bool,
    corner: Spot,
    /// Where a conformance suite has put it.
    pin: Option<Spot>,
}

#[derive(Default)]
pub struct Panels {
    all: Vec<Panel>,
    /// The one last opened or pressed, unless something else has been since.
    chosen: Option<WlSurface>,
}

impl Panels {
    pub fn add(&mut self, layer: LayerSurface) {
        self.all.push(Panel {
            layer,
            wishes: None,
            is_mapped: false,
            is_owed_configure: true,
            corner: Spot::default(),
            pin: None,
        });
    }

    pub fn remove(&mut self, layer: &LayerSurface) {
        self.all.retain(|panel| panel.layer != *layer);
    }

    pub fn contains(&self, surface: &WlSurface) -> bool {
        self.all.iter().any(|panel| panel.layer.wl_surface() == surface)
    }

    pub(super) fn pin(&mut self, is_meant: impl Fn(&WlSurface) -> bool, to: Spot) {
        self.all
            .iter_mut()
            .filter(|panel| is_meant(panel.layer.wl_surface()))
            .for_each(|panel| panel.pin = Some(to));
    }

    pub(super) fn committed(&mut self, surface: &WlSurface, is_bare: bool) {
        let Some(panel) = self.all.iter_mut().find(|panel| panel.layer.wl_surface() == surface)
        else {
            return;
        };
        let wishes = with_states(surface, |data| {
            *data.cached_state.get::<LayerSurfaceCachedState>().current()
        });
        panel.wishes = Some(wishes);
        match (std::mem::replace(&mut panel.is_mapped, !is_bare), is_bare) {
            // Once unmapped it is as it was before its first commit.
            (true, true) => (panel.wishes, panel.is_owed_configure) = (None, true),
            (false, false) => self.choose(Some(surface)),
            _ => {}
        }
    }

    /// One that never takes the keyboard, such as an on-screen keyboard, leaves the choice as it is.
    pub(super) fn choose(&mut self, surface: Option<&WlSurface>) {
        let is_indifferent = |(panel, wishes): (&Panel, LayerSurfaceCachedState)| {
            Some(panel.layer.wl_surface()) == surface
                && wishes.keyboard_interactivity == KeyboardInteractivity::None
        };
        if !self.mapped().any(is_indifferent) {
            self.chosen = surface.cloned();
        }
    }

    /// The one that must have the keyboard, or else the chosen one if it takes it.
    pub(super) fn keyboard_holder(&self, is_covered: bool) -> Option<&WlSurface> {
        let seen = || self.mapped().filter(|(_, wishes)| is_seen(wishes, is_covered));
        let insisting = seen().filter(|(_, wishes)| {
            wishes.keyboard_interactivity == KeyboardInteractivity::Exclusive && is_above(wishes)
        });
        let chosen = seen().find(|(panel, wishes)| {
            wishes.keyboard_interactivity != KeyboardInteractivity::None
                && self.chosen.as_ref() == Some(panel.layer.wl_surface())
        });
        insisting
            .max_by_key(|(_, wishes)| height(wishes))
            .or(chosen)
            .map(|(panel, _)| panel.layer.wl_surface())
    }

    /// Those above windows or those below, from back to front. `is_covered` says that the notebook
    /// hides what is below it.
    pub(super) fn shown(
        &self,
        are_above: bool,
        is_covered: bool,
    ) -> impl Iterator<Item = (WlSurface, Spot)> {
        let mut shown: Vec<_> = self
            .mapped()
            .filter(|(_, wishes)| is_above(wishes) == are_above && is_seen(wishes, is_covered))
            .collect();
        shown.sort_by_key(|(_, wishes)| height(wishes));
        shown.into_iter().map(|(panel, _)| (panel.layer.wl_surface().clone(), panel.corner))
    }

    /// Places and configures them all, and returns the room that is left.
    pub(super) fn arrange(&mut self, screen: Area) -> Area {
        let mut room = screen;
        for are_claiming in [true, false] {
            for panel in &mut self.all {
                let Some(wishes) =
                    panel.wishes.filter(|wishes| claim(wishes).is_some() == are_claiming)
                else {
                    continue;
                };
                panel.place(
                    &wishes,
                    if wishes.exclusive_zone == ExclusiveZone::DontCare { screen } else { room },
                );
                if let Some((edge, depth)) = claim(&wishes).filter(|_| panel.is_mapped) {
                    room = without(room, edge, depth);
                }
            }
        }
        room
    }

    fn mapped(&self) -> impl Iterator<Item = (&Panel, LayerSurfaceCachedState)> {
        let mapped = self.all.iter().filter(|panel| panel.is_mapped && panel.layer.alive());
        mapped.filter_map(|panel| Some((panel, panel.wishes?)))
    }
}

impl Panel {
    fn place(&mut self, wishes: &LayerSurfaceCachedState, room: Area) {
        let margin = wishes.margin;
        let along = |start: i32, length: i32, edges: [(Anchor, i32); 2], wanted: i32| {
            let [before, after] =
                edges.map(|(edge, margin)| wishes.anchor.contains(edge).then_some(margin));
            let free = length - before.unwrap_or(0) - after.unwrap_or(0);
            let size = if wanted == 0 { free.max(1) } else { wanted };
            let offset = match (before, after) {
                (Some(_), None) => 0,
                (None, Some(_)) => free - size,
                _ => (free - size) / 2,
            };
            (start + before.unwrap_or(0) + offset, size)
        };
        let (x, width) = along(
            room.loc.x,
            room.size.w,
            [(Anchor::LEFT, margin.left), (Anchor::RIGHT, margin.right)],
            wishes.size.w,
        );
        let (y, height) = along(
            room.loc.y,
            room.size.h,
            [(Anchor::TOP, margin.top), (Anchor::BOTTOM, margin.bottom)],
            wishes.size.h,
        );
        self.corner = self.pin.unwrap_or((x, y).into());
        self.layer.with_pending_state(|state| state.size = Some((width, height).into()));
        if std::mem::take(&mut self.is_owed_configure) || self.layer.has_pending_changes() {
            self.layer.send_configure();
        }
    }
}

fn height(wishes: &LayerSurfaceCachedState) -> usize {
    [Layer::Background, Layer::Bottom, Layer::Top]
        .iter()
        .take_while(|layer| **layer != wishes.layer)
        .count()
}

fn is_above(wishes: &LayerSurfaceCachedState) -> bool {
    matches!(wishes.layer, Layer::Top | Layer::Overlay)
}

/// The notebook is opaque, so what is below it shows only in a strip of its own.
fn is_seen(wishes: &LayerSurfaceCachedState, is_covered: bool) -> bool {
    !is_covered || is_above(wishes) || claim(wishes).is_some()
}

/// The edge along which it keeps a strip to itself, and how deep that is.
fn claim(wishes: &LayerSurfaceCachedState) -> Option<(Anchor, i32)> {
    let ExclusiveZone::Exclusive(zone) = wishes.exclusive_zone else { return None };
    let (across, down) = (Anchor::LEFT | Anchor::RIGHT, Anchor::TOP | Anchor::BOTTOM);
    let edges = [
        (Anchor::TOP, across, wishes.margin.top),
        (Anchor::BOTTOM, across, wishes.margin.bottom),
        (Anchor::LEFT, down, wishes.margin.left),
        (Anchor::RIGHT, down, wishes.margin.right),
    ];
    let (edge, _, margin) = edges
        .into_iter()
        .find(|(edge, ends, _)| [*edge, *edge | *ends].contains(&wishes.anchor))?;
    Some((edge, zone as i32 + margin))
}

fn without(mut room: Area, edge: Anchor, depth: i32) -> Area {
    let (start, length) = match edge {
        Anchor::LEFT | Anchor::RIGHT => (&mut room.loc.x, &mut room.size.w),
        _ => (&mut room.loc.y, &mut room.size.h),
    };
    let depth = depth.clamp(0, *length);
    *length -= depth;
    if matches!(edge, Anchor::LEFT | Anchor::TOP) {
        *start += depth;
    }
    room
}
