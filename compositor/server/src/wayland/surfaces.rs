//! Surfaces and their buffers.

use smithay::backend::renderer::utils::on_commit_buffer_handler;
use smithay::output::Output;
use smithay::utils::Transform;
use smithay::wayland::buffer::BufferHandler;
use smithay::wayland::compositor::{
    CompositorClientState, CompositorHandler, CompositorState, SurfaceData, send_surface_state,
    with_states,
};
use smithay::wayland::fractional_scale::{FractionalScaleHandler, with_fractional_scale};
use smithay::wayland::shm::{ShmHandler, ShmState};
use wayland_server::Client;
use wayland_server::protocol::wl_buffer::WlBuffer;
use wayland_server::protocol::wl_surface::WlSurface;

use crate::clients::Peer;
use crate::state::State;

pub(super) fn send_scale(output: &Output, surface: &WlSurface, data: &SurfaceData) {
    let scale = output.current_scale();
    send_surface_state(surface, data, scale.integer_scale(), Transform::Normal);
    with_fractional_scale(data, |fractional| {
        fractional.set_preferred_scale(scale.fractional_scale())
    });
}

impl CompositorHandler for State {
    fn compositor_state(&mut self) -> &mut CompositorState {
        &mut self.globals.compositor
    }

    fn client_compositor_state<'a>(&self, client: &'a Client) -> &'a CompositorClientState {
        &Peer::of(client).surfaces
    }

    fn commit(&mut self, surface: &WlSurface) {
        on_commit_buffer_handler::<Self>(surface);
        with_states(surface, |data| send_scale(&self.globals.output, surface, data));
        self.surface_committed(surface);
    }
}

impl FractionalScaleHandler for State {
    fn new_fractional_scale(&mut self, surface: WlSurface) {
        with_states(&surface, |data| send_scale(&self.globals.output, &surface, data));
    }
}

impl BufferHandler for State {
    fn buffer_destroyed(&mut self, _: &WlBuffer) {}
}

impl ShmHandler for State {
    fn shm_state(&self) -> &ShmState {
        &self.globals.shm
    }
}

smithay::delegate_compositor!(State);
smithay::delegate_shm!(State);
smithay::delegate_viewporter!(State);
smithay::delegate_fractional_scale!(State);
