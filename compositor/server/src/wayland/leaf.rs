//! A client's main surface with its subsurfaces and popups, as one leaf of the window tree.

use smithay::desktop::utils::under_from_surface_tree;
use smithay::desktop::{PopupManager, WindowSurfaceType};
use smithay::utils::{Logical, Point};
use smithay::wayland::compositor::with_states;
use smithay::wayland::shell::xdg::SurfaceCachedState;
use wayland_server::protocol::wl_surface::WlSurface;

/// The trees of surfaces from front to back, each with its offset from the leaf's upper left corner.
pub fn parts(main: &WlSurface) -> Vec<(WlSurface, Point<i32, Logical>)> {
    let geometry =
        with_states(main, |data| data.cached_state.get::<SurfaceCachedState>().current().geometry);
    let popups = PopupManager::popups_for_surface(main)
        .map(|(popup, at)| (popup.wl_surface().clone(), at - popup.geometry().loc));
    popups.chain([(main.clone(), Point::default() - geometry.unwrap_or_default().loc)]).collect()
}

/// The surface at a point of the leaf, with its own offset.
pub fn surface_at(
    main: &WlSurface,
    point: Point<f64, Logical>,
) -> Option<(WlSurface, Point<f64, Logical>)> {
    let found = parts(main).into_iter().find_map(|(tree, offset)| {
        under_from_surface_tree(&tree, point, offset, WindowSurfaceType::ALL)
    });
    found.map(|(surface, offset)| (surface, offset.to_f64()))
}
