//! A subsurface moves when its parent is committed. smithay would move it with its own commit.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use smithay::wayland::compositor::{
    SubsurfaceCachedState, SurfaceData, get_children, get_parent, is_sync_subsurface, with_states,
};
use wayland_server::Resource;
use wayland_server::backend::ObjectId;
use wayland_server::protocol::wl_surface::WlSurface;

use super::Spot;

/// The moves of a surface's children.
#[derive(Default)]
struct Moves {
    pending: RefCell<HashMap<ObjectId, Spot>>,
    /// These wait while the surface is itself a synchronised subsurface.
    committed: RefCell<HashMap<ObjectId, Spot>>,
}

#[derive(Default)]
struct Place(Cell<Spot>);

fn moves(data: &SurfaceData) -> &Moves {
    data.data_map.get_or_insert(Moves::default)
}

pub(super) fn ask_to_move(child: &WlSurface, to: Spot) {
    if let Some(parent) = get_parent(child) {
        with_states(&parent, |data| moves(data).pending.borrow_mut().insert(child.id(), to));
    }
}

pub(super) fn commit_moves(parent: &WlSurface) {
    with_states(parent, |data| {
        moves(data).committed.borrow_mut().extend(moves(data).pending.take())
    });
}

/// Called when a commit has taken effect, before smithay reads the positions.
pub(super) fn apply_moves(surface: &WlSurface) {
    fn apply(surface: &WlSurface, to: Option<Spot>) {
        let committed = with_states(surface, |data| {
            let Place(place) = data.data_map.get_or_insert(Place::default);
            place.set(to.unwrap_or(place.get()));
            data.cached_state.get::<SubsurfaceCachedState>().current().location = place.get();
            moves(data).committed.take()
        });
        get_children(surface)
            .iter()
            .for_each(|child| apply(child, committed.get(&child.id()).copied()));
    }
    if !is_sync_subsurface(surface) {
        apply(surface, None);
    }
}
