//! Requests that smithay would panic on, or accept although they are errors, are stopped here.

use smithay::reexports::wayland_protocols::xdg::shell::server::{
    xdg_popup::XdgPopup,
    xdg_positioner::{self, XdgPositioner},
    xdg_surface::{self, XdgSurface},
    xdg_toplevel::{self, XdgToplevel},
    xdg_wm_base::{self, XdgWmBase},
};
use smithay::reexports::wayland_protocols_wlr::layer_shell::v1::server::{
    zwlr_layer_shell_v1::ZwlrLayerShellV1,
    zwlr_layer_surface_v1::{self, ZwlrLayerSurfaceV1},
};
use smithay::wayland::compositor::{
    self, BufferAssignment, CompositorState, RegionUserData, SubsurfaceUserData, SurfaceAttributes,
    SurfaceUserData,
};
use smithay::wayland::shell::wlr_layer::{
    WlrLayerShellGlobalData, WlrLayerShellState, WlrLayerSurfaceUserData,
};
use smithay::wayland::shell::xdg::{
    XDG_POPUP_ROLE, XDG_TOPLEVEL_ROLE, XdgPositionerUserData, XdgShellState,
    XdgShellSurfaceUserData, XdgSurfaceUserData, XdgWmBaseUserData,
};
use smithay::wayland::shm::{ShmBufferUserData, ShmPoolUserData, ShmState};
use wayland_server::backend::ClientId;
use wayland_server::protocol::{
    wl_buffer::WlBuffer,
    wl_callback::WlCallback,
    wl_compositor::WlCompositor,
    wl_region::{self, WlRegion},
    wl_shm::{self, WlShm},
    wl_shm_pool::{self, WlShmPool},
    wl_subcompositor::{self, WlSubcompositor},
    wl_subsurface::{self, WlSubsurface},
    wl_surface::{self, WlSurface},
};
use wayland_server::{
    Client, DataInit, Dispatch, DisplayHandle, Resource, delegate_dispatch,
    delegate_global_dispatch,
};

use super::subsurfaces;
use super::surfaces::has_buffer;
use crate::state::State;

/// No screen is near this large, and sums of such lengths cannot overflow.
const FARTHEST: i32 = 1 << 20;
/// smithay walks a tree of subsurfaces by recursion.
const DEEPEST: usize = 64;

trait Screened: Resource {
    /// Whether the request, which may have been amended, goes on to smithay.
    fn admits(&self, state: &mut State, request: &mut Self::Request) -> bool;

    fn refuse(&self, code: impl Into<u32>, reason: &str) -> bool {
        self.post_error(code, reason);
        false
    }
}

fn bound<const N: usize>(lengths: [&mut i32; N]) -> bool {
    lengths.into_iter().for_each(|length| *length = (*length).clamp(-FARTHEST, FARTHEST));
    true
}

impl Screened for WlSurface {
    fn admits(&self, state: &mut State, request: &mut wl_surface::Request) -> bool {
        use wl_surface::Request;
        match request {
            Request::Damage { x, y, width, height }
            | Request::DamageBuffer { x, y, width, height } => {
                // From the farthest corner it must still reach across the surface.
                (*width, *height) = ((*width).min(2 * FARTHEST), (*height).min(2 * FARTHEST));
                *width >= 0 && *height >= 0 && bound([x, y])
            }
            Request::Attach { x, y, .. } | Request::Offset { x, y } => bound([x, y]),
            Request::Commit => {
                state.excuse_former_layer(self);
                subsurfaces::commit_moves(self);
                true
            }
            _ => true,
        }
    }
}

impl Screened for WlRegion {
    fn admits(&self, _: &mut State, request: &mut wl_region::Request) -> bool {
        use wl_region::Request::{Add, Subtract};
        !matches!(request, Add { width, height, .. } | Subtract { width, height, .. }
            if *width < 0 || *height < 0)
    }
}

impl Screened for WlSubcompositor {
    fn admits(&self, _: &mut State, request: &mut wl_subcompositor::Request) -> bool {
        fn height(surface: &WlSurface) -> usize {
            1 + compositor::get_children(surface).iter().map(height).max().unwrap_or(0)
        }
        let wl_subcompositor::Request::GetSubsurface { surface, parent, .. } = request else {
            return true;
        };
        let depth = std::iter::successors(Some(parent.clone()), compositor::get_parent).count();
        depth + height(surface) <= DEEPEST
            || self.refuse(wl_subcompositor::Error::BadParent, "subsurfaces are nested too deep")
    }
}

impl Screened for WlSubsurface {
    fn admits(&self, _: &mut State, request: &mut wl_subsurface::Request) -> bool {
        let wl_subsurface::Request::SetPosition { x, y } = request else { return true };
        bound([x, y]);
        if let Some(data) = self.data::<SubsurfaceUserData>() {
            subsurfaces::ask_to_move(data.surface(), (*x, *y).into());
        }
        false
    }
}

impl Screened for WlShmPool {
    fn admits(&self, _: &mut State, request: &mut wl_shm_pool::Request) -> bool {
        !matches!(request, wl_shm_pool::Request::Resize { size: ..=0 })
            || self.refuse(wl_shm::Error::InvalidStride, "a pool cannot shrink")
    }
}

impl Screened for XdgWmBase {
    fn admits(&self, _: &mut State, request: &mut xdg_wm_base::Request) -> bool {
        let xdg_wm_base::Request::GetXdgSurface { surface, .. } = request else { return true };
        let is_attached = compositor::with_states(surface, |data| {
            let mut attributes = data.cached_state.get::<SurfaceAttributes>();
            matches!(attributes.pending().buffer, Some(BufferAssignment::NewBuffer(_)))
        });
        match compositor::get_role(surface) {
            None | Some(XDG_TOPLEVEL_ROLE | XDG_POPUP_ROLE) => {
                !(is_attached || has_buffer(surface))
                    || self.refuse(xdg_wm_base::Error::InvalidSurfaceState, "it has a buffer")
            }
            Some(_) => self.refuse(xdg_wm_base::Error::Role, "the surface has another role"),
        }
    }
}

impl Screened for XdgSurface {
    fn admits(&self, _: &mut State, request: &mut xdg_surface::Request) -> bool {
        match request {
            xdg_surface::Request::SetWindowGeometry { x, y, width, height } => {
                // An empty one is an error too, but toolkits send it while a window is hidden.
                (*width >= 0 && *height >= 0 && bound([x, y, width, height]))
                    || self.refuse(xdg_surface::Error::InvalidSize, "the size is negative")
            }
            _ => true,
        }
    }
}

impl Screened for XdgToplevel {
    fn admits(&self, _: &mut State, request: &mut xdg_toplevel::Request) -> bool {
        use xdg_toplevel::Request::{SetMaxSize, SetMinSize};
        let (SetMinSize { width, height } | SetMaxSize { width, height }) = request else {
            return true;
        };
        (*width >= 0 && *height >= 0)
            || self.refuse(xdg_toplevel::Error::InvalidSize, "the size is negative")
    }
}

impl Screened for XdgPositioner {
    fn admits(&self, _: &mut State, request: &mut xdg_positioner::Request) -> bool {
        use xdg_positioner::Request;
        match request {
            Request::SetSize { width, height } => bound([width, height]),
            Request::SetOffset { x, y } => bound([x, y]),
            Request::SetAnchorRect { x, y, width, height } => {
                // The protocol allows an empty one, and smithay does not.
                [&mut *width, &mut *height]
                    .into_iter()
                    .filter(|side| **side == 0)
                    .for_each(|side| *side = 1);
                bound([x, y, width, height])
            }
            Request::SetParentSize { parent_width, parent_height } => {
                *parent_width >= 0 && *parent_height >= 0
            }
            _ => true,
        }
    }
}

impl Screened for ZwlrLayerSurfaceV1 {
    fn admits(&self, _: &mut State, request: &mut zwlr_layer_surface_v1::Request) -> bool {
        use zwlr_layer_surface_v1::Request;
        match request {
            Request::SetSize { width, height } => {
                (*width, *height) = ((*width).min(FARTHEST as u32), (*height).min(FARTHEST as u32));
                true
            }
            Request::SetMargin { top, right, bottom, left } => bound([top, right, bottom, left]),
            Request::SetExclusiveZone { zone } => bound([zone]),
            _ => true,
        }
    }
}

macro_rules! screen {
    ($($object:ty: $data:ty => $smithay:ty,)*) => {$(
        impl Dispatch<$object, $data> for State {
            fn request(
                state: &mut Self,
                client: &Client,
                object: &$object,
                mut request: <$object as Resource>::Request,
                data: &$data,
                display: &DisplayHandle,
                init: &mut DataInit<Self>,
            ) {
                if object.admits(state, &mut request) {
                    <$smithay>::request(state, client, object, request, data, display, init);
                }
            }

            fn destroyed(state: &mut Self, client: ClientId, object: &$object, data: &$data) {
                <$smithay>::destroyed(state, client, object, data);
            }
        }
    )*};
}

screen! {
    WlSurface: SurfaceUserData => CompositorState,
    WlRegion: RegionUserData => CompositorState,
    WlSubcompositor: () => CompositorState,
    WlSubsurface: SubsurfaceUserData => CompositorState,
    WlShmPool: ShmPoolUserData => ShmState,
    XdgWmBase: XdgWmBaseUserData => XdgShellState,
    XdgSurface: XdgSurfaceUserData => XdgShellState,
    XdgToplevel: XdgShellSurfaceUserData => XdgShellState,
    XdgPositioner: XdgPositionerUserData => XdgShellState,
    ZwlrLayerSurfaceV1: WlrLayerSurfaceUserData => WlrLayerShellState,
}

delegate_global_dispatch!(State: [WlCompositor: ()] => CompositorState);
delegate_global_dispatch!(State: [WlSubcompositor: ()] => CompositorState);
delegate_global_dispatch!(State: [WlShm: ()] => ShmState);
delegate_global_dispatch!(State: [XdgWmBase: ()] => XdgShellState);
delegate_global_dispatch!(State: [ZwlrLayerShellV1: WlrLayerShellGlobalData] => WlrLayerShellState);
delegate_dispatch!(State: [WlCompositor: ()] => CompositorState);
delegate_dispatch!(State: [WlCallback: ()] => CompositorState);
delegate_dispatch!(State: [WlShm: ()] => ShmState);
delegate_dispatch!(State: [WlBuffer: ShmBufferUserData] => ShmState);
delegate_dispatch!(State: [XdgPopup: XdgShellSurfaceUserData] => XdgShellState);
delegate_dispatch!(State: [ZwlrLayerShellV1: ()] => WlrLayerShellState);
