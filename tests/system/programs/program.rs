//! A Wayland client whose every surface is of one colour.

use std::fs::File;
use std::io::Write;
use std::ops::{Deref, DerefMut};
use std::os::fd::AsFd;

use wayland_client::protocol::wl_buffer::WlBuffer;
use wayland_client::protocol::wl_compositor::WlCompositor;
use wayland_client::protocol::wl_data_device::{self, WlDataDevice};
use wayland_client::protocol::wl_data_device_manager::WlDataDeviceManager;
use wayland_client::protocol::wl_data_offer::WlDataOffer;
use wayland_client::protocol::wl_seat::WlSeat;
use wayland_client::protocol::wl_shm::{Format, WlShm};
use wayland_client::protocol::wl_surface::WlSurface;
use wayland_client::{Connection, Dispatch, Proxy, QueueHandle, event_created_child};
use wayland_protocols::wp::tablet::zv2::client::zwp_tablet_manager_v2::ZwpTabletManagerV2;
use wayland_protocols::wp::tablet::zv2::client::zwp_tablet_seat_v2::{
    self as tablet_seat, ZwpTabletSeatV2,
};
use wayland_protocols::wp::tablet::zv2::client::{
    zwp_tablet_tool_v2::ZwpTabletToolV2, zwp_tablet_v2::ZwpTabletV2,
};
use wayland_protocols::xdg::shell::client::xdg_surface::{self, XdgSurface};
use wayland_protocols::xdg::shell::client::xdg_toplevel::{self, XdgToplevel};
use wayland_protocols::xdg::shell::client::xdg_wm_base::XdgWmBase;

use crate::harness::client::{Client, Events};
use crate::harness::{Desktop, eventually};

/// The data of an object whose events bring new objects.
struct Parent;

impl Dispatch<WlDataDevice, Parent> for Events {
    fn event(
        events: &mut Self,
        device: &WlDataDevice,
        event: wl_data_device::Event,
        _: &Parent,
        connection: &Connection,
        handle: &QueueHandle<Self>,
    ) {
        Self::event(events, device, event, &(), connection, handle);
    }

    event_created_child!(Events, WlDataDevice, [wl_data_device::EVT_DATA_OFFER_OPCODE => (WlDataOffer, ())]);
}

impl Dispatch<ZwpTabletSeatV2, Parent> for Events {
    fn event(
        _: &mut Self,
        _: &ZwpTabletSeatV2,
        _: tablet_seat::Event,
        _: &Parent,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }

    event_created_child!(Events, ZwpTabletSeatV2, [
        tablet_seat::EVT_TABLET_ADDED_OPCODE => (ZwpTabletV2, ()),
        tablet_seat::EVT_TOOL_ADDED_OPCODE => (ZwpTabletToolV2, ()),
    ]);
}

pub struct Program<'a> {
    desktop: &'a Desktop,
    client: Client,
    pub seat: WlSeat,
    pub shell: XdgWmBase,
}

pub struct Window {
    pub surface: WlSurface,
    pub xdg: XdgSurface,
    pub toplevel: XdgToplevel,
}

impl Deref for Program<'_> {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

impl DerefMut for Program<'_> {
    fn deref_mut(&mut self) -> &mut Client {
        &mut self.client
    }
}

fn bind<I: Proxy<Event: 'static> + 'static>(client: &Client) -> I {
    client.globals.bind(&client.handle(), 1..=I::interface().version, ()).unwrap()
}

impl<'a> Program<'a> {
    pub fn of(desktop: &'a Desktop) -> Self {
        let client = Client::of(desktop);
        Self { desktop, seat: bind(&client), shell: bind(&client), client }
    }

    pub fn bind<I: Proxy<Event: 'static> + 'static>(&self) -> I {
        bind(self)
    }

    /// Waits for an event that `pick` makes something of, and drops all of its interface so far.
    #[track_caller]
    pub fn hear<E: 'static, T>(&mut self, mut pick: impl FnMut(E) -> Option<T>) -> T {
        let mut picked = None;
        eventually(&format!("the awaited {} comes", std::any::type_name::<E>()), || {
            picked = self.take().into_iter().filter_map(&mut pick).last();
            picked.is_some()
        });
        picked.unwrap()
    }

    pub fn surface(&self) -> WlSurface {
        self.bind::<WlCompositor>().create_surface(&self.handle(), ())
    }

    pub fn buffer(
        &self,
        (width, height): (i32, i32),
        [red, green, blue]: [u8; 3],
    ) -> (WlBuffer, File) {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&[blue, green, red, 255].repeat((width * height) as usize)).unwrap();
        let pool =
            self.bind::<WlShm>().create_pool(file.as_fd(), 4 * width * height, &self.handle(), ());
        (
            pool.create_buffer(0, width, height, 4 * width, Format::Xrgb8888, &self.handle(), ()),
            file,
        )
    }

    pub fn paint(&mut self, surface: &WlSurface, size: (i32, i32), color: [u8; 3]) {
        surface.attach(Some(&self.buffer(size, color).0), 0, 0);
        surface.damage(0, 0, i32::MAX, i32::MAX);
        surface.commit();
        self.commit().unwrap();
    }

    /// Makes the first commit, and acknowledges its answer.
    pub fn configure(&mut self, surface: &WlSurface, xdg: &XdgSurface) {
        self.take::<xdg_surface::Event>();
        surface.commit();
        xdg.ack_configure(self.hear(|event| match event {
            xdg_surface::Event::Configure { serial } => Some(serial),
            _ => None,
        }));
    }

    /// One that has not been committed yet.
    pub fn window(&self, title: &str) -> Window {
        let surface = self.surface();
        let xdg = self.shell.get_xdg_surface(&surface, &self.handle(), ());
        let toplevel = xdg.get_toplevel(&self.handle(), ());
        toplevel.set_title(title.to_owned());
        Window { surface, xdg, toplevel }
    }

    /// The size and the states of the last configure.
    pub fn configuration(&mut self) -> ((i32, i32), Vec<u8>) {
        self.hear(|event| match event {
            xdg_toplevel::Event::Configure { width, height, states } => {
                Some(((width, height), states))
            }
            _ => None,
        })
    }

    /// Opens a window at the size that it is told, and waits until it is on screen.
    pub fn page(&mut self, title: &str, color: [u8; 3]) -> Window {
        let window = self.window(title);
        self.configure(&window.surface, &window.xdg);
        let (size, _) = self.configuration();
        self.paint(&window.surface, size, color);
        self.desktop.await_title(title);
        window
    }

    pub fn data_device(&self) -> WlDataDevice {
        self.bind::<WlDataDeviceManager>().get_data_device(&self.seat, &self.handle(), Parent)
    }

    pub fn speak_tablet(&self) {
        self.bind::<ZwpTabletManagerV2>().get_tablet_seat(&self.seat, &self.handle(), Parent);
    }
}
