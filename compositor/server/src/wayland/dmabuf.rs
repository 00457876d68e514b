//! linux-dmabuf: buffers that a GPU has drawn.

use calloop::Interest;
use smithay::backend::allocator::dmabuf::Dmabuf;
use smithay::wayland::compositor::{
    BufferAssignment, SurfaceAttributes, add_blocker, add_pre_commit_hook, with_states,
};
use smithay::wayland::dmabuf::{
    DmabufFeedbackBuilder, DmabufGlobal, DmabufHandler, DmabufState, ImportNotifier, get_dmabuf,
};
use wayland_server::Resource;
use wayland_server::protocol::wl_surface::WlSurface;

use crate::clients::Peer;
use crate::state::{State, watch};

impl State {
    /// With a GPU, clients are told which it is. Without, we can still map linear buffers.
    pub fn advertise_dmabuf(&mut self) {
        let (mut formats, mut gpu) = Default::default();
        self.screen.backend.with_importer(&mut |importer| {
            (formats, gpu) = (importer.formats(), importer.gpu());
        });
        let (display, dmabuf) = (&self.clients.display, &mut self.globals.dmabuf);
        match gpu.and_then(|gpu| DmabufFeedbackBuilder::new(gpu, formats.clone()).build().ok()) {
            Some(feedback) => {
                dmabuf.create_global_with_default_feedback::<Self>(display, &feedback)
            }
            None => dmabuf.create_global::<Self>(display, formats),
        };
    }
}

/// Holds back each commit of the surface until the client's GPU has finished, so that no frame of
/// ours waits for it.
pub(super) fn await_rendering(surface: &WlSurface) {
    add_pre_commit_hook::<State, _>(surface, |state, _, surface| {
        let dmabuf = with_states(surface, |data| {
            match &data.cached_state.get::<SurfaceAttributes>().pending().buffer {
                Some(BufferAssignment::NewBuffer(buffer)) => get_dmabuf(buffer).ok().cloned(),
                _ => None,
            }
        });
        let unfinished = dmabuf.and_then(|dmabuf| dmabuf.generate_blocker(Interest::READ).ok());
        let Some(((blocker, finished), client)) = unfinished.zip(surface.client()) else { return };
        let proceed = move |(), _: &mut _, state: &mut State| {
            Peer::of(&client).surfaces.blocker_cleared(state, &state.clients.display.clone());
            Ok(())
        };
        if watch(&state.events, finished, proceed).is_ok() {
            add_blocker(surface, blocker);
        }
    });
}

impl DmabufHandler for State {
    fn dmabuf_state(&mut self) -> &mut DmabufState {
        &mut self.globals.dmabuf
    }

    fn dmabuf_imported(&mut self, _: &DmabufGlobal, dmabuf: Dmabuf, notifier: ImportNotifier) {
        let mut is_usable = false;
        self.screen.backend.with_importer(&mut |importer| is_usable = importer.imports(&dmabuf));
        // Success fails only if the client has gone.
        if is_usable { _ = notifier.successful::<Self>() } else { notifier.failed() }
    }
}

smithay::delegate_dmabuf!(State);
