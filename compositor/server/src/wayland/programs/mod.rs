//! Where the surfaces of ordinary programs lie, and which has the keyboard.
//!
//! A program's window is a leaf of the window tree, which the shell shows as a page; its dialogs
//! lie in the same leaf. What may reach beyond a page (menus, panels, a dragged icon) lies on the
//! canopy: one leaf that covers the screen, and that input passes through where it is bare.
//!
//! Coordinates here are Wayland's: logical pixels, with y downward.

mod arrangement;
mod focus;
mod frames;
mod free;
mod pages;
mod panels;
mod popups;
mod window;

pub use arrangement::Hit;
use arrangement::Leaf;
pub use free::Placing;
use quire_windows::{Owner, WindowId};
use smithay::desktop::utils::with_surfaces_surface_tree;
use smithay::output::Output;
use smithay::reexports::wayland_protocols::ext::session_lock::v1::server::ext_session_lock_surface_v1::ExtSessionLockSurfaceV1;
use smithay::utils::{Logical, Point, Rectangle, SERIAL_COUNTER, Size};
use wayland_server::protocol::wl_surface::WlSurface;
use window::Window;
pub(super) use window::{Kind, Wishes, geometry_of};

use super::surfaces::{has_buffer, send_scale};
use crate::state::State;

pub type Spot = Point<i32, Logical>;
pub type Position = Point<f64, Logical>;
pub type Area = Rectangle<i32, Logical>;

#[derive(Default)]
pub struct Programs {
    /// The one last opened or pressed comes last.
    windows: Vec<Window>,
    pub(super) popups: popups::Popups,
    pub(super) panels: panels::Panels,
    pub(super) lock_surfaces: Vec<(WindowId, WlSurface, ExtSessionLockSurfaceV1)>,
    /// As last arranged, the canopy last.
    leaves: Vec<Leaf>,
    canopy: WindowId,
    frames: frames::Frames,
    first_size: Option<Size<i32, Logical>>,
    last_handle: u32,
    /// Whether windows lie on the canopy, and are no pages.
    are_free: bool,
}

impl Programs {
    pub fn is_canopy(&self, leaf: WindowId) -> bool {
        leaf == self.canopy
    }

    pub fn title(&self, leaf: WindowId) -> Option<String> {
        self.windows.iter().find(|window| window.leaf == leaf).map(Window::title)
    }

    /// A name for one more page.
    /// For an X11 window that is not the process that has the connection.
    pub fn pid(&self, leaf: WindowId) -> Option<i32> {
        self.windows.iter().find(|window| window.leaf == leaf).map(|window| window.pid)
    }

    pub fn new_handle(&mut self) -> u32 {
        self.last_handle = self.last_handle.wrapping_add(1);
        self.last_handle
    }

    pub fn set_first_size(&mut self, width: i32, height: i32) {
        self.first_size = Some((width.max(1), height.max(1)).into());
    }

    pub fn resize(&self, leaf: WindowId, width: i32, height: i32) {
        for (.., lock_surface) in self.lock_surfaces.iter().filter(|(other, ..)| *other == leaf) {
            lock_surface.configure(
                SERIAL_COUNTER.next_serial().into(),
                width as u32,
                height as u32,
            );
        }
    }

    pub fn rescale(&self, output: &Output) {
        for part in self.leaves.iter().flat_map(|leaf| &leaf.parts) {
            with_surfaces_surface_tree(&part.surface, |surface, data| {
                send_scale(output, surface, data)
            });
        }
    }

    pub(super) fn window_mut(&mut self, surface: &WlSurface) -> Option<&mut Window> {
        self.windows.iter_mut().find(|window| window.surface() == Some(surface))
    }

    pub(super) fn kinds_mut(&mut self) -> impl Iterator<Item = &mut Kind> {
        self.windows.iter_mut().map(|window| &mut window.kind)
    }

    pub(super) fn committed(&mut self, surface: &WlSurface) {
        let is_bare = !has_buffer(surface);
        if let Some(window) = self.window_mut(surface) {
            window.committed(is_bare);
        }
        self.popups.committed(surface);
        self.panels.committed(surface, is_bare);
    }
}

impl State {
    pub(super) fn add_window(&mut self, kind: Kind, owner: Owner, pid: i32) {
        let (handle, leaf) = (self.programs.new_handle(), self.tree.create_surface(owner));
        self.programs.windows.push(Window::new(kind, handle, leaf, pid));
    }

    pub(super) fn remove_windows(&mut self, is_gone: impl Fn(&Kind) -> bool) {
        let gone: Vec<_> =
            self.programs.windows.extract_if(.., |window| is_gone(&window.kind)).collect();
        for window in gone {
            if window.announced.is_some() {
                self.withdraw(window.handle);
            }
            self.tree.destroy(window.leaf);
        }
    }

    /// Brings all that concerns ordinary programs into line with the tree and with their requests.
    pub fn refresh_programs(&mut self) {
        self.pair_x11_windows();
        self.sort_out_windows();
        self.arrange_surfaces();
        self.focus_program();
        self.configure_windows();
        self.follow_mouse();
        self.weigh_idle_inhibitors();
    }
}
