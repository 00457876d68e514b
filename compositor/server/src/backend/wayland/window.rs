//! Our toplevel on the host: its size, its scale, and a frame where the host draws none.

use std::num::NonZeroU32;
use std::sync::Arc;

use smithay_client_toolkit::compositor::{CompositorHandler, CompositorState};
use smithay_client_toolkit::dispatch2::Dispatch2;
use smithay_client_toolkit::reexports::csd_frame::{DecorationsFrame, FrameAction, ResizeEdge};
use smithay_client_toolkit::shell::WaylandSurface;
use smithay_client_toolkit::shell::xdg::fallback_frame::FallbackFrame;
use smithay_client_toolkit::shell::xdg::window::{
    DecorationMode, Window, WindowConfigure, WindowDecorations, WindowHandler,
};
use smithay_client_toolkit::shell::xdg::{XdgShell, XdgSurface};
use smithay_client_toolkit::subcompositor::SubcompositorState;
use wayland_client::globals::GlobalList;
use wayland_client::protocol::wl_output::{Transform, WlOutput};
use wayland_client::protocol::wl_seat::WlSeat;
use wayland_client::protocol::wl_surface::WlSurface;
use wayland_client::{Connection, QueueHandle};
use wayland_protocols::wp::fractional_scale::v1::client::wp_fractional_scale_manager_v1::WpFractionalScaleManagerV1;
use wayland_protocols::wp::fractional_scale::v1::client::wp_fractional_scale_v1::{
    self, WpFractionalScaleV1,
};
use wayland_protocols::wp::viewporter::client::wp_viewport::WpViewport;
use wayland_protocols::wp::viewporter::client::wp_viewporter::WpViewporter;
use wayland_protocols::xdg::shell::client::xdg_toplevel::ResizeEdge as Edge;

use super::{Guest, Ignored};
use crate::backend::{BackendEvent, DEFAULT_SIZE, LONGEST_SIDE, Options, TITLE};
use crate::mode::{Mode, Panel, PanelPoint};

const SMALLEST: (u32, u32) = (320, 240);

pub(super) struct HostWindow {
    window: Window,
    _shell: XdgShell,
    options: Options,
    /// Present where the host can scale by fractions.
    viewport: Option<WpViewport>,
    subcompositor: Option<Arc<SubcompositorState>>,
    pub frame: Option<FallbackFrame<Guest>>,
    /// In the host's logical pixels, once the host or the user has chosen it.
    imposed: Option<(u32, u32)>,
    host_scale: f64,
    is_configured: bool,
}

impl HostWindow {
    pub fn new(
        options: Options,
        globals: &GlobalList,
        compositor: &CompositorState,
        handle: &QueueHandle<Guest>,
    ) -> anyhow::Result<Self> {
        let shell = XdgShell::bind(globals, handle)?;
        let window = shell.create_window(
            compositor.create_surface(handle),
            WindowDecorations::RequestServer,
            handle,
        );
        let scaler: Option<WpFractionalScaleManagerV1> = globals.bind(handle, 1..=1, Ignored).ok();
        let viewporter: Option<WpViewporter> = globals.bind(handle, 1..=1, Ignored).ok();
        let viewport = scaler.zip(viewporter).map(|(scaler, viewporter)| {
            scaler.get_fractional_scale(window.wl_surface(), handle, PreferredScale);
            viewporter.get_viewport(window.wl_surface(), handle, Ignored)
        });
        let subcompositor =
            SubcompositorState::bind(compositor.wl_compositor().clone(), globals, handle)
                .ok()
                .map(Arc::new);
        window.set_title(TITLE);
        window.set_app_id("org.quire.Quire");
        window.set_min_size(Some(SMALLEST));
        window.commit();
        Ok(Self {
            window,
            _shell: shell,
            options,
            viewport,
            subcompositor,
            frame: None,
            imposed: None,
            host_scale: 1.0,
            is_configured: false,
        })
    }

    pub fn surface(&self) -> &WlSurface {
        self.window.wl_surface()
    }

    pub fn to_panel(&self, (x, y): (f64, f64)) -> PanelPoint {
        PanelPoint(x * self.host_scale, y * self.host_scale)
    }

    /// Whether a frame is of the size that the host expects.
    pub fn fits(&self, mode: Mode) -> bool {
        self.is_configured && mode.panel == self.panel()
    }

    /// Commits the attached buffer, with the size and scale that go with it.
    pub fn commit(&mut self) {
        let (width, height) = self.logical_size();
        match &self.viewport {
            Some(viewport) => viewport.set_destination(width as i32, height as i32),
            None => self.surface().set_buffer_scale(self.host_scale as i32),
        }
        let (corner, size) = match self.frame.as_mut().filter(|frame| !frame.is_hidden()) {
            Some(frame) => {
                if frame.is_dirty() {
                    frame.draw();
                }
                (frame.location(), frame.add_borders(width, height))
            }
            None => ((0, 0), (width, height)),
        };
        self.window.xdg_surface().set_window_geometry(
            corner.0,
            corner.1,
            size.0 as i32,
            size.1 as i32,
        );
        self.window.commit();
    }

    /// Does what a press on our own frame asks for. Returns whether that is to close.
    pub fn act(&self, action: FrameAction, seat: &WlSeat, serial: u32) -> bool {
        match action {
            FrameAction::Close => return true,
            FrameAction::Minimize => self.window.set_minimized(),
            FrameAction::Maximize => self.window.set_maximized(),
            FrameAction::UnMaximize => self.window.unset_maximized(),
            FrameAction::ShowMenu(x, y) => self.window.show_window_menu(seat, serial, (x, y)),
            FrameAction::Move => self.window.move_(seat, serial),
            FrameAction::Resize(edge) => self.window.resize(
                seat,
                serial,
                match edge {
                    ResizeEdge::Top => Edge::Top,
                    ResizeEdge::Bottom => Edge::Bottom,
                    ResizeEdge::Left => Edge::Left,
                    ResizeEdge::Right => Edge::Right,
                    ResizeEdge::TopLeft => Edge::TopLeft,
                    ResizeEdge::TopRight => Edge::TopRight,
                    ResizeEdge::BottomLeft => Edge::BottomLeft,
                    _ => Edge::BottomRight,
                },
            ),
            _ => {}
        }
        false
    }

    fn logical_size(&self) -> (u32, u32) {
        let logical = |pixels: u32| (f64::from(pixels) / self.host_scale).round() as u32;
        let (width, height) = self
            .imposed
            .or(self.options.size.map(|(x, y)| (logical(x), logical(y))))
            .unwrap_or(DEFAULT_SIZE);
        let side = |length: u32| length.clamp(1, logical(LONGEST_SIDE));
        (side(width), side(height))
    }

    fn panel(&self) -> (u32, u32) {
        let (pixels, (width, height)) =
            (|length| (f64::from(length) * self.host_scale).round() as u32, self.logical_size());
        (pixels(width), pixels(height))
    }
}

impl Guest {
    fn set_host_scale(&mut self, scale: f64) {
        self.window.host_scale = scale.clamp(0.25, 8.0);
        self.resized();
    }

    fn resized(&mut self) {
        let window = &mut self.window;
        let (width, height) = window.logical_size();
        let frame = window.frame.as_mut().filter(|frame| !frame.is_hidden());
        if let (Some(frame), Some(width), Some(height)) =
            (frame, NonZeroU32::new(width), NonZeroU32::new(height))
        {
            frame.set_scaling_factor(window.host_scale);
            frame.resize(width, height);
        }
        self.buffers.resend();
        let panel = Panel::window(window.panel(), window.host_scale);
        self.report(BackendEvent::Resized(panel));
    }
}

impl WindowHandler for Guest {
    fn request_close(&mut self, _: &Connection, _: &QueueHandle<Self>, _: &Window) {
        self.report(BackendEvent::Closed);
    }

    fn configure(
        &mut self,
        _: &Connection,
        handle: &QueueHandle<Self>,
        _: &Window,
        configure: WindowConfigure,
        _: u32,
    ) {
        let window = &mut self.window;
        let needs_frame =
            configure.decoration_mode == DecorationMode::Client && !configure.is_fullscreen();
        if let (true, None, Some(subcompositor)) =
            (needs_frame, &window.frame, &window.subcompositor)
        {
            window.frame = FallbackFrame::new(
                &window.window,
                &self.shm,
                subcompositor.clone(),
                handle.clone(),
            )
            .ok();
        }
        let mut size = configure.new_size;
        if let Some(frame) = &mut window.frame {
            frame.set_hidden(!needs_frame);
            frame.update_state(configure.state);
            frame.update_wm_capabilities(configure.capabilities);
            if let (Some(width), Some(height)) = size {
                size = frame.subtract_borders(width, height);
            }
        }
        if let (Some(width), Some(height)) = size {
            window.imposed = Some((width.get(), height.get()));
        }
        window.is_configured = true;
        self.resized();
    }
}

struct PreferredScale;

impl Dispatch2<WpFractionalScaleV1, Guest> for PreferredScale {
    fn event(
        &self,
        guest: &mut Guest,
        _: &WpFractionalScaleV1,
        event: wp_fractional_scale_v1::Event,
        _: &Connection,
        _: &QueueHandle<Guest>,
    ) {
        if let wp_fractional_scale_v1::Event::PreferredScale { scale } = event {
            guest.set_host_scale(f64::from(scale) / 120.0);
        }
    }
}

impl CompositorHandler for Guest {
    fn scale_factor_changed(
        &mut self,
        _: &Connection,
        _: &QueueHandle<Self>,
        surface: &WlSurface,
        scale: i32,
    ) {
        if surface == self.window.surface() && self.window.viewport.is_none() {
            self.set_host_scale(scale.max(1).into());
        }
    }

    fn transform_changed(
        &mut self,
        _: &Connection,
        _: &QueueHandle<Self>,
        _: &WlSurface,
        _: Transform,
    ) {
    }
    fn frame(&mut self, _: &Connection, _: &QueueHandle<Self>, _: &WlSurface, _: u32) {}
    fn surface_enter(
        &mut self,
        _: &Connection,
        _: &QueueHandle<Self>,
        _: &WlSurface,
        _: &WlOutput,
    ) {
    }
    fn surface_leave(
        &mut self,
        _: &Connection,
        _: &QueueHandle<Self>,
        _: &WlSurface,
        _: &WlOutput,
    ) {
    }
}
