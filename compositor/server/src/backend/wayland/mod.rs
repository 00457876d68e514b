//! A window on a Wayland desktop.
//!
//! We are a client of the host ourselves, because smithay's nested back ends drop tablet events.

mod buffers;
mod seat;
mod tablet;
mod window;

use std::cell::RefCell;
use std::rc::Rc;

use anyhow::{Context, anyhow};
use calloop::LoopHandle;
use calloop::channel::Sender;
use calloop::generic::Generic;
use quire_imagepoint::raster::PixelRect;
use smithay_client_toolkit::compositor::CompositorState;
use smithay_client_toolkit::output::{OutputHandler, OutputState};
use smithay_client_toolkit::registry::{ProvidesRegistryState, RegistryState};
use smithay_client_toolkit::seat::SeatState;
use smithay_client_toolkit::shm::{Shm, ShmHandler};
use wayland_client::backend::WaylandError;
use wayland_client::globals::registry_queue_init;
use wayland_client::protocol::wl_output::WlOutput;
use wayland_client::{Connection, EventQueue, QueueHandle};

use super::software::{Frame, Host};
use super::{BackendEvent, Options};
use crate::input::InputEvent;
use crate::mode::PanelPoint;
use crate::state::{State, watch};

/// Our state as a client.
struct Guest {
    sender: Sender<BackendEvent>,
    registry: RegistryState,
    outputs: OutputState,
    compositor: CompositorState,
    shm: Shm,
    seats: seat::Seats,
    window: window::HostWindow,
    buffers: buffers::Buffers,
}

/// The user data of objects whose events, if they have any, do not matter.
struct Ignored;

impl<P: wayland_client::Proxy> smithay_client_toolkit::dispatch2::Dispatch2<P, Guest> for Ignored {
    fn event(&self, _: &mut Guest, _: &P, _: P::Event, _: &Connection, _: &QueueHandle<Guest>) {}
}

impl Guest {
    fn report(&self, event: BackendEvent) {
        // Nobody listens once the desktop is ending.
        self.sender.send(event).ok();
    }

    fn input(&self, time: u32, event: InputEvent<PanelPoint>) {
        self.report(BackendEvent::Input(time, event));
    }
}

pub(super) struct Nested {
    connection: Connection,
    guest: Rc<RefCell<Guest>>,
}

pub(super) fn connect(
    options: Options,
    events: &LoopHandle<'static, State>,
    sender: Sender<BackendEvent>,
) -> anyhow::Result<Nested> {
    let display = std::env::var("WAYLAND_DISPLAY").ok().filter(|name| !name.is_empty());
    let display = display.context("there is no Wayland display: WAYLAND_DISPLAY is not set")?;
    let connection = Connection::connect_to_env()
        .map_err(|_| anyhow!("cannot open the Wayland display {display}: nothing listens there"))?;
    let (globals, mut queue) = registry_queue_init(&connection)
        .with_context(|| format!("the Wayland display {display} does not answer"))?;
    let handle = queue.handle();
    let lacking = |what: &str| format!("the Wayland display {display} lacks {what}");
    let compositor =
        CompositorState::bind(&globals, &handle).with_context(|| lacking("wl_compositor"))?;
    let guest = Rc::new(RefCell::new(Guest {
        sender,
        registry: RegistryState::new(&globals),
        outputs: OutputState::new(&globals, &handle),
        shm: Shm::bind(&globals, &handle).with_context(|| lacking("wl_shm"))?,
        seats: seat::Seats::new(&globals, &handle),
        window: window::HostWindow::new(options, &globals, &compositor, &handle)
            .with_context(|| lacking("xdg_wm_base"))?,
        buffers: buffers::Buffers::default(),
        compositor,
    }));
    connection.flush()?;

    let source = Generic::new(
        connection.backend().poll_fd().try_clone_to_owned()?,
        calloop::Interest::READ,
        calloop::Mode::Level,
    );
    let (listener, host) = (guest.clone(), connection.clone());
    watch(events, source, move |_, _, _| {
        let guest = &mut listener.borrow_mut();
        Ok(match hear(&mut queue, guest).and_then(|()| unless_blocked(host.flush())) {
            Ok(()) => calloop::PostAction::Continue,
            Err(_) => {
                let cause = host
                    .protocol_error()
                    .map_or("has gone".to_owned(), |error| format!("refused us: {error}"));
                guest.report(BackendEvent::Lost(anyhow!("the Wayland display {display} {cause}")));
                calloop::PostAction::Disable
            }
        })
    })?;
    Ok(Nested { connection, guest })
}

fn hear(queue: &mut EventQueue<Guest>, guest: &mut Guest) -> anyhow::Result<()> {
    unless_blocked(queue.prepare_read().map_or(Ok(0), |guard| guard.read()))?;
    queue.dispatch_pending(guest)?;
    // The host may have given a buffer back.
    if guest.buffers.is_behind() {
        guest.report(BackendEvent::Redraw);
    }
    Ok(())
}

fn unless_blocked<T>(result: Result<T, WaylandError>) -> anyhow::Result<()> {
    match result {
        Err(WaylandError::Io(error)) if error.kind() == std::io::ErrorKind::WouldBlock => Ok(()),
        other => Ok(other.map(drop)?),
    }
}

impl Host for Nested {
    fn present(&mut self, frame: &Frame, damage: &[PixelRect]) -> anyhow::Result<()> {
        let guest = &mut *self.guest.borrow_mut();
        guest.buffers.add_damage(frame, damage);
        if guest.window.fits(frame.mode)
            && guest.buffers.attach(frame, &guest.shm, guest.window.surface())?
        {
            guest.window.commit();
        }
        // A host that has gone is reported when its socket is next read.
        self.connection.flush().ok();
        Ok(())
    }
}

impl ShmHandler for Guest {
    fn shm_state(&mut self) -> &mut Shm {
        &mut self.shm
    }
}

impl OutputHandler for Guest {
    fn output_state(&mut self) -> &mut OutputState {
        &mut self.outputs
    }

    fn new_output(&mut self, _: &Connection, _: &QueueHandle<Self>, _: WlOutput) {}
    fn update_output(&mut self, _: &Connection, _: &QueueHandle<Self>, _: WlOutput) {}
    fn output_destroyed(&mut self, _: &Connection, _: &QueueHandle<Self>, _: WlOutput) {}
}

impl ProvidesRegistryState for Guest {
    fn registry(&mut self) -> &mut RegistryState {
        &mut self.registry
    }

    smithay_client_toolkit::registry_handlers![OutputState, SeatState];
}

smithay_client_toolkit::delegate_registry!(Guest);
smithay_client_toolkit::delegate_dispatch2!(Guest);
