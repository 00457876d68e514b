//! Connections: who each client is, and how it gets its turn.

use std::cell::RefCell;
use std::net::Shutdown;
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow, bail};
use calloop::generic::Generic;
use calloop::timer::{TimeoutAction, Timer};
use calloop::{Interest, LoopHandle, Mode, PostAction, RegistrationToken};
use quire_windows::Owner;
use smithay::wayland::compositor::CompositorClientState;
use wayland_server::backend::{ClientData, ClientId, DisconnectReason};
use wayland_server::{BindError, Client, Display, DisplayHandle, ListeningSocket};

use crate::relay::{Buffer, Relay};
use crate::state::{State, watch};

/// Events wait here for a client that is not reading: some hours of handwriting. Beyond that it is
/// disconnected.
const BACKLOG_BYTES: usize = 64 << 20;
/// While the user writes, a client whose requests take longer than this is not read for a while.
const LONGEST_TURN: Duration = Duration::from_millis(1);
const REST_PER_TURN: u32 = 30;
const LONGEST_REST: Duration = Duration::from_secs(1);
pub const SOCKET_STEM: &str = "quire";
pub const MOST_DESKTOPS: usize = 32;

/// What a client may do. It follows from how the connection was made, never from what it says.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// It connected to the socket.
    #[default]
    Program,
    /// It connected to the socket of a sandbox.
    Sandboxed,
    /// The shell started it as the document with this id.
    Document(String),
    /// We started it as the notebook.
    Shell,
    /// We started it as the lock screen.
    Locker,
    /// We started it as the writing panel.
    Panel,
}

#[derive(Default)]
pub struct Peer {
    pub role: Role,
    pub owner: Owner,
    pub pid: i32,
    pub surfaces: CompositorClientState,
    /// The bytes of messages sent to it since it last had room for all its events.
    pub unread_mail: AtomicUsize,
    is_gone: AtomicBool,
    /// The protocol error that ended it.
    error: OnceLock<String>,
}

impl Peer {
    pub fn of(client: &Client) -> &Self {
        static UNKNOWN: std::sync::LazyLock<Peer> = std::sync::LazyLock::new(Peer::default);
        client.get_data().unwrap_or(&UNKNOWN)
    }
}

impl ClientData for Peer {
    fn disconnected(&self, _: ClientId, reason: DisconnectReason) {
        self.is_gone.store(true, Ordering::Relaxed);
        if let DisconnectReason::ProtocolError(error) = reason {
            tracing::warn!("process {} was disconnected: {}", self.pid, error.message);
            self.error.get_or_init(|| error.message);
        }
    }
}

pub fn runtime_directory() -> anyhow::Result<PathBuf> {
    let directory = std::env::var_os("XDG_RUNTIME_DIR")
        .filter(|directory| !directory.is_empty())
        .map(PathBuf::from);
    let directory = directory
        .context("XDG_RUNTIME_DIR is not set: it must name a directory for the desktop's socket")?;
    if !directory.is_absolute() || !directory.is_dir() {
        bail!(
            "XDG_RUNTIME_DIR is {}, which is not the absolute path of a directory",
            directory.display()
        );
    }
    Ok(directory)
}

pub struct Socket {
    listener: ListeningSocket,
    pub name: String,
}

impl Socket {
    /// Takes `name`, or else the first free one of quire-0, quire-1 and so on.
    pub fn bind(name: Option<&str>) -> anyhow::Result<Self> {
        let directory = runtime_directory()?;
        let listener = match name {
            Some(name) => ListeningSocket::bind(name),
            None => ListeningSocket::bind_auto(SOCKET_STEM, 0..MOST_DESKTOPS),
        };
        let path = directory.join(name.unwrap_or(SOCKET_STEM));
        let listener = listener.map_err(|error| match error {
            BindError::AlreadyInUse => {
                anyhow!("the socket {} is already in use by another desktop", path.display())
            }
            BindError::Io(error) => anyhow!("cannot make the socket {}: {error}", path.display()),
            _ => anyhow!(
                "cannot make the socket {}: its directory cannot be written",
                path.display()
            ),
        })?;
        Ok(Self {
            name: listener.socket_name().unwrap_or_default().to_string_lossy().into_owned(),
            listener,
        })
    }
}

struct Connection {
    client: Client,
    relay: Relay,
    request_watch: RegistrationToken,
    /// Wakes the loop when the client has made room for more.
    drain_watch: Option<RegistrationToken>,
}

pub struct Clients {
    pub display: DisplayHandle,
    dispatcher: Rc<RefCell<Display<State>>>,
    events: LoopHandle<'static, State>,
    connections: Vec<Connection>,
    buffer: Buffer,
    count: u64,
    socket: RegistrationToken,
}

impl Clients {
    pub fn new(
        display: Display<State>,
        socket: Socket,
        events: &LoopHandle<'static, State>,
    ) -> anyhow::Result<Self> {
        let handle = display.handle();
        handle.backend_handle().set_default_max_buffer_size(BACKLOG_BYTES);

        let socket = watch(
            events,
            Generic::new(socket.listener, Interest::READ, Mode::Edge),
            |_, listener, state| {
                while let Ok(Some(stream)) = listener.accept() {
                    state.clients.accept(stream, Role::Program);
                }
                Ok(PostAction::Continue)
            },
        )?;
        let (dispatcher, events) = (Rc::new(RefCell::new(display)), events.clone());
        let (connections, buffer, count) = Default::default();
        Ok(Self { display: handle, dispatcher, events, connections, buffer, count, socket })
    }

    pub fn accept(&mut self, stream: UnixStream, role: Role) {
        let pid =
            rustix::net::sockopt::socket_peercred(&stream).map_or(0, |peer| peer.pid.as_raw_pid());
        if let Err(error) = self.admit(stream, role, pid) {
            tracing::warn!("cannot accept process {pid}: {error}");
        }
    }

    pub fn admit(&mut self, stream: UnixStream, role: Role, pid: i32) -> std::io::Result<Client> {
        self.count += 1;
        let peer = Peer { role, owner: Owner(self.count), pid, ..Peer::default() };
        let (owner, (relay, theirs)) = (peer.owner, Relay::new(stream)?);
        let client = self.display.insert_client(theirs, Arc::new(peer))?;
        let requests = Generic::new(relay.client.clone(), Interest::READ, Mode::Level);
        let request_watch =
            watch(&self.events, requests, move |_, _, state| Ok(state.serve(owner)))
                .map_err(std::io::Error::other)?;
        let connection =
            Connection { client: client.clone(), relay, request_watch, drain_watch: None };
        self.connections.push(connection);
        Ok(client)
    }

    /// How many have ever connected, which is the number of the last one's owner.
    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn newest(&self) -> Option<&Client> {
        self.connections.last().map(|connection| &connection.client)
    }

    pub fn pid_of(&self, owner: Owner) -> Option<i32> {
        self.connections
            .iter()
            .map(|connection| Peer::of(&connection.client))
            .find(|peer| peer.owner == owner)
            .map(|peer| peer.pid)
    }

    /// Sends what each client has room for. Returns those that have gone, each with its error.
    fn flush(&mut self) -> Vec<(Owner, Option<String>)> {
        let mut gone = Vec::new();
        let (mut backend, events) = (self.display.backend_handle(), &self.events);
        self.connections.retain_mut(|connection| {
            let flush = || _ = backend.flush(Some(connection.client.id()));
            let is_full = connection.relay.pass_events(&mut self.buffer, flush);
            let peer = Peer::of(&connection.client);
            let is_alive = !peer.is_gone.load(Ordering::Relaxed);
            if !(is_full && is_alive) {
                peer.unread_mail.store(0, Ordering::Relaxed);
                connection.drain_watch.take().into_iter().for_each(|token| events.remove(token));
            } else if let (None, Ok(stream)) =
                (connection.drain_watch, connection.relay.client.try_clone())
            {
                let room = Generic::new(stream, Interest::WRITE, Mode::Edge);
                connection.drain_watch =
                    watch(events, room, |_, _, _| Ok(PostAction::Continue)).ok();
            }
            if !is_alive {
                events.remove(connection.request_watch);
                linger(&connection.relay.client, events);
                gone.push((peer.owner, peer.error.get().cloned()));
            }
            is_alive
        });
        gone
    }

    /// Frees the socket's name before any client learns that we have gone.
    pub fn close_socket(&self) {
        self.events.remove(self.socket);
    }
}

impl State {
    pub fn flush_clients(&mut self) {
        let gone = self.clients.flush();
        for (owner, error) in &gone {
            self.documents.report_departure(*owner, error.as_deref());
        }
        if !gone.is_empty() {
            self.flush_clients();
        }
    }

    /// Handles one portion of a client's requests.
    fn serve(&mut self, owner: Owner) -> PostAction {
        let Clients { connections, buffer, dispatcher, .. } = &mut self.clients;
        let is_theirs = |connection: &&Connection| Peer::of(&connection.client).owner == owner;
        let Some(Connection { client, relay, request_watch, .. }) =
            connections.iter().find(is_theirs)
        else {
            return PostAction::Remove;
        };
        relay.pass_requests(buffer);
        let (dispatcher, id, source, start) =
            (dispatcher.clone(), client.id(), *request_watch, Instant::now());
        dispatcher.borrow_mut().backend().dispatch_single_client(self, id).ok();
        let turn = start.elapsed();
        if turn < LONGEST_TURN || !self.acetate.is_being_written() {
            return PostAction::Continue;
        }
        let rest = (turn * REST_PER_TURN).min(LONGEST_REST);
        self.after(rest, move |state| _ = state.events.enable(&source));
        PostAction::Disable
    }
}

/// A client whose next write fails never reads why it was ended, so its writes succeed a while longer.
fn linger(stream: &UnixStream, events: &LoopHandle<'static, State>) {
    if let (Ok(()), Ok(held)) = (stream.shutdown(Shutdown::Write), stream.try_clone()) {
        let release = move |_, _: &mut _, _: &mut _| {
            held.shutdown(Shutdown::Both).ok();
            TimeoutAction::Drop
        };
        watch(events, Timer::from_duration(Duration::from_secs(2)), release).ok();
    }
}
