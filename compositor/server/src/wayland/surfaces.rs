//! Surfaces and their buffers.

use smithay::backend::renderer::utils::{on_commit_buffer_handler, with_renderer_surface_state};
use smithay::output::Output;
use smithay::utils::Transform;
use smithay::wayland::buffer::BufferHandler;
use smithay::wayland::compositor::{
    CompositorClientState, CompositorHandler, CompositorState, SurfaceAttributes, SurfaceData,
    get_parent, send_surface_state, with_states,
};
use smithay::wayland::fractional_scale::{FractionalScaleHandler, with_fractional_scale};
use smithay::wayland::shm::{ShmHandler, ShmState};
use wayland_server::Client;
use wayland_server::protocol::wl_buffer::WlBuffer;
use wayland_server::protocol::wl_surface::WlSurface;

use crate::clients::Peer;
use crate::state::State;

pub(super) fn has_buffer(surface: &WlSurface) -> bool {
    with_renderer_surface_state(surface, |state| state.buffer().is_some()).unwrap_or(false)
}

/// The top of the tree of subsurfaces that `surface` is in.
pub fn root_of(surface: &WlSurface) -> WlSurface {
    std::iter::successors(get_parent(surface), get_parent).last().unwrap_or(surface.clone())
}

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

    fn new_surface(&mut self, surface: &WlSurface) {
        super::dmabuf::await_rendering(surface);
    }

    fn new_subsurface(&mut self, surface: &WlSurface, _: &WlSurface) {
        super::subsurfaces::ask_to_move(surface, (0, 0).into());
    }

    fn commit(&mut self, surface: &WlSurface) {
        super::subsurfaces::apply_moves(surface);
        on_commit_buffer_handler::<Self>(surface);
        with_states(surface, |data| send_scale(&self.globals.output, surface, data));
        self.globals.output.enter(surface);
        self.programs.committed(surface);
        let moved = with_states(surface, |data| {
            data.cached_state.get::<SurfaceAttributes>().current().buffer_delta.take()
        });
        if let Some((drag, by)) = self.input.surfaces.drag.as_mut().zip(moved) {
            drag.move_icon(surface, by);
        }
        if self.programs.origin_of(&root_of(surface)).is_some() {
            self.screen.stats.note_program_commit();
            self.screen.invalidate();
        }
    }

    fn destroyed(&mut self, surface: &WlSurface) {
        self.lift_fingers_from(surface);
        self.globals.output.cleanup();
        self.screen.invalidate();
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

smithay::delegate_presentation!(State);
smithay::delegate_viewporter!(State);
smithay::delegate_fractional_scale!(State);
