//! wlr-layer-shell: panels, launchers, notifications and on-screen keyboards.

use smithay::wayland::compositor::{get_role, with_states};
use smithay::wayland::shell::wlr_layer::{
    LAYER_SURFACE_ROLE, Layer, LayerSurface, LayerSurfaceCachedState, WlrLayerShellHandler,
    WlrLayerShellState,
};
use wayland_server::protocol::wl_output::WlOutput;
use wayland_server::protocol::wl_surface::WlSurface;

use crate::state::State;

fn set_pending_size(surface: &WlSurface, side: i32) {
    with_states(surface, |data| {
        data.cached_state.get::<LayerSurfaceCachedState>().pending().size = (side, side).into()
    });
}

impl State {
    /// smithay goes on requiring a size of a surface whose layer object has been destroyed.
    pub(super) fn excuse_former_layer(&self, surface: &WlSurface) {
        if get_role(surface) == Some(LAYER_SURFACE_ROLE) && !self.programs.panels.contains(surface)
        {
            set_pending_size(surface, 1);
        }
    }
}

impl WlrLayerShellHandler for State {
    fn shell_state(&mut self) -> &mut WlrLayerShellState {
        &mut self.globals.layer_shell
    }

    fn new_layer_surface(&mut self, layer: LayerSurface, _: Option<WlOutput>, _: Layer, _: String) {
        set_pending_size(layer.wl_surface(), 0);
        self.programs.panels.add(layer);
    }

    fn layer_destroyed(&mut self, layer: LayerSurface) {
        self.programs.panels.remove(&layer);
    }
}
