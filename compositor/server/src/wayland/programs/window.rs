//! A toplevel window, of Wayland or of X11.

use quire_windows::WindowId;
use smithay::backend::renderer::element::Id;
use smithay::backend::renderer::utils::with_renderer_surface_state;
use smithay::reexports::wayland_protocols::xdg::decoration::zv1::server::zxdg_toplevel_decoration_v1::Mode;
use smithay::reexports::wayland_protocols::xdg::shell::server::xdg_toplevel::State as Status;
use smithay::utils::{Logical, Size};
use smithay::wayland::compositor::with_states;
use smithay::wayland::shell::xdg::{SurfaceCachedState, ToplevelSurface, XdgToplevelSurfaceData};
use wayland_server::Resource;
use wayland_server::protocol::wl_surface::WlSurface;

use super::{Area, Spot};
use crate::wayland::surfaces::has_buffer;
use crate::wayland::xwayland;

/// The part of a surface that is the window proper, without its shadow.
pub fn geometry_of(surface: &WlSurface) -> Area {
    let given = with_states(surface, |data| {
        data.cached_state.get::<SurfaceCachedState>().current().geometry
    });
    let size = || with_renderer_surface_state(surface, |state| state.surface_size()).flatten();
    given.unwrap_or_else(|| Area::from_size(size().unwrap_or_default()))
}

pub enum Kind {
    Xdg(ToplevelSurface),
    X11(xwayland::Window),
}

#[derive(Clone, Copy, Default)]
pub struct Wishes {
    pub is_maximized: bool,
    pub is_fullscreen: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Page,
    /// It lies over the page of this leaf, so many windows up.
    Dialog(WindowId, usize),
    /// It lies on the canopy.
    Free,
}

pub struct Window {
    pub kind: Kind,
    pub wishes: Wishes,
    /// Some requests must be answered with a configure, even if nothing changes.
    pub is_owed_configure: bool,
    pub(super) handle: u32,
    pub(super) leaf: WindowId,
    pub(super) pid: i32,
    pub(super) standing: Standing,
    pub(super) is_mapped: bool,
    /// Its title, while the shell knows it as a page.
    pub(super) announced: Option<String>,
    pub(super) announced_fullscreen: bool,
    /// Where in its leaf it has been put, if anywhere.
    pub(super) corner: Option<Spot>,
    /// What it has been sized to, if it may not choose.
    pub(super) size: Option<Size<i32, Logical>>,
    /// The most that it can fill, on the screen, as of when it was last there.
    pub(super) room: Option<Area>,
    pub(super) shade: Id,
    has_asked_for_configure: bool,
}

impl Window {
    pub(super) fn new(kind: Kind, handle: u32, leaf: WindowId, pid: i32) -> Self {
        Self {
            kind,
            handle,
            leaf,
            pid,
            wishes: Wishes::default(),
            is_owed_configure: false,
            standing: Standing::Page,
            is_mapped: false,
            announced: None,
            announced_fullscreen: false,
            corner: None,
            size: None,
            room: None,
            shade: Id::new(),
            has_asked_for_configure: false,
        }
    }

    pub(super) fn surface(&self) -> Option<&WlSurface> {
        match &self.kind {
            Kind::Xdg(toplevel) => Some(toplevel.wl_surface()),
            Kind::X11(window) => window.surface.as_ref(),
        }
    }

    pub(super) fn has_content(&self) -> bool {
        self.surface().is_some_and(has_buffer)
    }

    pub(super) fn title(&self) -> String {
        match &self.kind {
            Kind::Xdg(toplevel) => with_states(toplevel.wl_surface(), |data| {
                let role = data.data_map.get::<XdgToplevelSurfaceData>()?.lock().ok()?;
                role.title.clone().or(role.app_id.clone())
            })
            .unwrap_or_default(),
            Kind::X11(window) => window.facts.title.clone(),
        }
    }

    pub(super) fn parent_among<'a>(&self, windows: &'a [Self]) -> Option<&'a Self> {
        let mut mapped = windows.iter().filter(|other| other.is_mapped);
        match &self.kind {
            Kind::Xdg(toplevel) => {
                let parent = toplevel.parent()?;
                mapped.find(|other| other.surface() == Some(&parent))
            }
            Kind::X11(window) => {
                let parent = window.facts.parent?;
                mapped.find(|other| matches!(&other.kind, Kind::X11(other) if other.id == parent))
            }
        }
    }

    /// An X11 menu or tooltip, which places itself and never gets the keyboard.
    pub(super) fn is_unmanaged(&self) -> bool {
        matches!(&self.kind, Kind::X11(window) if window.facts.is_unmanaged)
    }

    pub(super) fn close(&self) {
        match &self.kind {
            Kind::Xdg(toplevel) => toplevel.send_close(),
            Kind::X11(window) => window.close(),
        }
    }

    pub(super) fn disconnect(&self) {
        match &self.kind {
            Kind::Xdg(toplevel) => {
                toplevel.xdg_toplevel().post_error(0u32, "the user has ended it")
            }
            Kind::X11(window) => window.disconnect(),
        }
    }

    /// The commit that unmaps it asks for no configure.
    pub(super) fn committed(&mut self, is_bare: bool) {
        self.is_owed_configure |= !is_bare && !self.is_mapped;
        self.has_asked_for_configure = !(is_bare && self.is_mapped);
    }

    fn fills_room(&self) -> bool {
        self.standing == Standing::Page || self.wishes.is_maximized || self.wishes.is_fullscreen
    }

    /// Where it lies on the screen, as of when it was last there.
    pub(super) fn area(&self) -> Area {
        let (room, size) = (
            self.room.unwrap_or_default(),
            self.surface().map(geometry_of).unwrap_or_default().size,
        );
        let spare = Spot::from(((room.size.w - size.w).max(0), (room.size.h - size.h).max(0)));
        let corner = match (self.standing, &self.kind) {
            (_, Kind::X11(window)) if self.is_unmanaged() => window.facts.area.loc,
            // A window of fixed size cannot fill its page.
            (Standing::Page, Kind::Xdg(_)) if spare.x > 0 && spare.y > 0 => {
                room.loc + spare.downscale(2)
            }
            _ if self.fills_room() => room.loc,
            (Standing::Free, _) => self.corner.unwrap_or(room.loc),
            _ => {
                let corner = self.corner.unwrap_or(spare.downscale(2));
                room.loc + Spot::from((corner.x.clamp(0, spare.x), corner.y.clamp(0, spare.y)))
            }
        };
        Area::new(corner, size)
    }

    /// Tells the client of whatever has changed. `room` stands in until it has had one.
    pub(super) fn configure(&mut self, room: Option<Area>, is_active: bool, is_hidden: bool) {
        let (room, area) = (self.room.or(room).map(|room| room.size), self.area());
        let is_dialog = matches!(self.standing, Standing::Dialog(..));
        if let Some(room) =
            room.filter(|room| is_dialog && (area.size.w > room.w || area.size.h > room.h))
        {
            self.size = Some(area.size.clamp((1, 1), room));
        }
        let size = if self.fills_room() { room } else { self.size };
        let statuses = [
            (Status::Maximized, self.standing == Standing::Page || self.wishes.is_maximized),
            (Status::Fullscreen, self.wishes.is_fullscreen),
            (Status::Activated, is_active),
            (Status::Suspended, is_hidden),
        ];
        match &mut self.kind {
            Kind::Xdg(toplevel) if self.has_asked_for_configure => {
                toplevel.with_pending_state(|state| {
                    (state.size, state.bounds) = (size, room);
                    state.decoration_mode =
                        Some(if is_dialog { Mode::ClientSide } else { Mode::ServerSide });
                    for (status, is_so) in statuses {
                        _ = if is_so {
                            state.states.set(status)
                        } else {
                            state.states.unset(status)
                        };
                    }
                });
                if std::mem::take(&mut self.is_owed_configure) || toplevel.has_pending_changes() {
                    toplevel.send_configure();
                }
            }
            Kind::Xdg(_) => {}
            Kind::X11(window) => window.configure(area.loc, size, is_active && self.is_mapped),
        }
    }
}
