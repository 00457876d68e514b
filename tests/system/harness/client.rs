//! A client that speaks the protocols by hand, as one in another language would.

use std::any::Any;
use std::io::ErrorKind;
use std::os::unix::net::UnixStream;

use quire_protocols::client::quire_messages_v1::QuireMessagesV1;
use quire_protocols::client::quire_window_v1::QuireWindowV1;
use quire_protocols::client::quire_windows_v1::{self, QuireWindowsV1};
use wayland_client::backend::WaylandError;
use wayland_client::globals::{GlobalList, GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::{Connection, Dispatch, EventQueue, Proxy, QueueHandle};

use super::{Desktop, eventually};

#[derive(Default)]
pub struct Events(Vec<Box<dyn Any>>);

impl<P: Proxy<Event: 'static>> Dispatch<P, ()> for Events {
    fn event(
        events: &mut Self,
        _: &P,
        event: P::Event,
        _: &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        events.0.push(Box::new(event));
    }
}

impl Dispatch<WlRegistry, GlobalListContents> for Events {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

pub struct Client {
    connection: Connection,
    queue: EventQueue<Events>,
    events: Events,
    pub globals: GlobalList,
    pub messages: QuireMessagesV1,
    windows: Option<QuireWindowsV1>,
}

impl Client {
    pub fn of(desktop: &Desktop) -> Self {
        let connection =
            Connection::from_socket(UnixStream::connect(desktop.socket()).unwrap()).unwrap();
        let (globals, queue) = registry_queue_init(&connection).unwrap();
        let messages = globals.bind(&queue.handle(), 1..=1, ()).unwrap();
        Self { connection, queue, events: Events::default(), globals, messages, windows: None }
    }

    pub fn handle(&self) -> QueueHandle<Events> {
        self.queue.handle()
    }

    pub fn window(&mut self) -> QuireWindowV1 {
        let handle = self.queue.handle();
        self.windows
            .get_or_insert_with(|| self.globals.bind(&handle, 1..=1, ()).unwrap())
            .create_window(&handle, ())
    }

    /// Commits, and returns the protocol error if that ended the connection.
    pub fn commit(&mut self) -> Result<(), (u32, String)> {
        self.windows.iter().for_each(QuireWindowsV1::commit);
        let is_blocked = |error| matches!(error, WaylandError::Io(error) if error.kind() == ErrorKind::WouldBlock);
        eventually("all is sent", || !self.connection.flush().is_err_and(is_blocked));
        match self.queue.roundtrip(&mut self.events) {
            Ok(_) => Ok(()),
            Err(_) => Err(self
                .connection
                .protocol_error()
                .map(|error| (error.code, error.message))
                .unwrap()),
        }
    }

    /// Waits for a turn of the compositor's loop, unless it has ended.
    pub fn catch_up(&mut self) {
        self.queue.roundtrip(&mut self.events).ok();
    }

    /// Removes and returns the events of one interface that have come by now.
    pub fn take<E: 'static>(&mut self) -> Vec<E> {
        self.queue.roundtrip(&mut self.events).unwrap();
        for event in &self.events.0 {
            if let (Some(quire_windows_v1::Event::Ping { serial }), Some(windows)) =
                (event.downcast_ref(), &self.windows)
            {
                windows.pong(*serial);
            }
        }
        self.events
            .0
            .extract_if(.., |event| event.is::<E>())
            .map(|event| *event.downcast().unwrap())
            .collect()
    }

    /// Waits for events of one interface.
    pub fn expect<E: 'static>(&mut self) -> Vec<E> {
        let mut events = Vec::new();
        eventually("an event comes", || {
            events = self.take();
            !events.is_empty()
        });
        events
    }
}
