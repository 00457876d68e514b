//! Finding a running desktop, and sending it messages.

use std::io::ErrorKind;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow, bail};
use quire_protocols::client::quire_messages_v1::{Event, QuireMessagesV1};
use quire_protocols::session::ADDRESS;
use quire_protocols::{CHUNK, Message, decode, encode};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use wayland_client::backend::WaylandError;
use wayland_client::protocol::{wl_callback, wl_registry};
use wayland_client::{Connection, Dispatch, EventQueue, Proxy, QueueHandle};

use crate::clients::{MOST_DESKTOPS, SOCKET_STEM, runtime_directory};
use crate::control::{Answer, Command};

const WAIT_LIMIT: Duration = Duration::from_secs(30);
/// Longer than the shell waits for anything, so that its more exact complaint comes first.
const COMMAND_LIMIT: Duration = Duration::from_secs(60);
const RETRY_INTERVAL: Duration = Duration::from_millis(2);

/// Which desktop is meant.
pub struct Target {
    pub socket: Option<String>,
    pub notebook: Option<PathBuf>,
}

#[derive(Default)]
struct Inbox {
    messages: Option<QuireMessagesV1>,
    has_globals: bool,
    payload: Vec<u8>,
    outcome: Option<Result<Vec<u8>, String>>,
}

pub struct Remote {
    connection: Connection,
    queue: EventQueue<Inbox>,
    inbox: Inbox,
    socket: PathBuf,
    deadline: Option<Instant>,
    /// That of the upright picture, in pixels.
    pub size: (u32, u32),
}

impl Remote {
    pub fn connect(target: &Target) -> anyhow::Result<Self> {
        Self::find(target, &candidates(target)?, Instant::now() + COMMAND_LIMIT)
    }

    /// Keeps trying, for a desktop that is starting.
    pub fn wait_for(target: &Target) -> anyhow::Result<Self> {
        let (sockets, deadline) = (candidates(target)?, Instant::now() + WAIT_LIMIT);
        loop {
            match Self::find(target, &sockets, deadline) {
                Err(_) if Instant::now() < deadline => std::thread::sleep(RETRY_INTERVAL),
                outcome => return outcome.context("gave up after 30 s"),
            }
        }
    }

    pub fn set_deadline(&mut self, deadline: Option<Instant>) {
        self.deadline = deadline;
    }

    pub fn control(&mut self, command: &Command) -> anyhow::Result<Answer> {
        self.send(ADDRESS, command)
    }

    pub fn send<M: Message>(&mut self, address: &str, message: &M) -> anyhow::Result<M::Reply> {
        self.dispatch_message(address, message)?;
        loop {
            match self.inbox.outcome.take() {
                Some(Ok(payload)) => {
                    return decode(&payload).context("the desktop is of another version");
                }
                Some(Err(reason)) => bail!(reason),
                None => self.listen_on()?,
            }
        }
    }

    /// Returns when the desktop has ended.
    pub fn quit(&mut self) -> anyhow::Result<()> {
        self.dispatch_message(ADDRESS, &Command::Quit)?;
        while self.listen()? {
            self.inbox.outcome.take().transpose().map_err(anyhow::Error::msg)?;
        }
        Ok(())
    }

    fn find(target: &Target, sockets: &[PathBuf], deadline: Instant) -> anyhow::Result<Self> {
        let same = |a: &Path, b: &Path| {
            a == b || a.canonicalize().ok().is_some_and(|a| b.canonicalize().is_ok_and(|b| a == b))
        };
        for socket in sockets {
            let Ok(stream) = UnixStream::connect(socket) else { continue };
            let mut remote = Self::greet(stream, socket, deadline)?;
            let Answer::Desktop { notebook, size } = remote.control(&Command::Describe)? else {
                continue;
            };
            if target.socket.is_some()
                || target.notebook.as_ref().is_none_or(|wanted| same(wanted, notebook.as_ref()))
            {
                return Ok(Self { size, ..remote });
            }
        }
        Err(match (&target.socket, &target.notebook, sockets.first()) {
            (Some(_), _, Some(socket)) => anyhow!("no desktop is running at {}", socket.display()),
            (_, Some(notebook), _) => anyhow!(
                "no desktop has the notebook {} open on a default socket",
                notebook.display()
            ),
            _ => anyhow!("no desktop is running in {}", runtime_directory()?.display()),
        })
    }

    fn greet(stream: UnixStream, socket: &Path, deadline: Instant) -> anyhow::Result<Self> {
        let connection = Connection::from_socket(stream)?;
        let queue = connection.new_event_queue();
        connection.display().get_registry(&queue.handle(), ());
        connection.display().sync(&queue.handle(), ());
        let mut remote = Self {
            connection,
            queue,
            inbox: Inbox::default(),
            socket: socket.to_owned(),
            deadline: Some(deadline),
            size: (0, 0),
        };
        while !remote.inbox.has_globals {
            remote.listen_on()?;
        }
        Ok(remote)
    }

    fn dispatch_message<M: Message>(&self, address: &str, message: &M) -> anyhow::Result<()> {
        let messages =
            self.inbox.messages.as_ref().with_context(|| {
                format!("the compositor at {} is not Quire", self.socket.display())
            })?;
        encode(message)?.chunks(CHUNK).for_each(|chunk| messages.payload(chunk.to_vec()));
        messages.send(0, address.to_owned(), M::NAME.to_owned(), 0);
        Ok(())
    }

    fn listen_on(&mut self) -> anyhow::Result<()> {
        anyhow::ensure!(
            self.listen()? || self.inbox.outcome.is_some(),
            "the desktop at {} has ended",
            self.socket.display()
        );
        Ok(())
    }

    /// Waits for events and takes them in. Returns whether the desktop is still there.
    fn listen(&mut self) -> anyhow::Result<bool> {
        let is_blocked = |error: &WaylandError| matches!(error, WaylandError::Io(error) if error.kind() == ErrorKind::WouldBlock);
        let has_more = self.connection.flush().is_err_and(|error| is_blocked(&error));
        let interest = if has_more { PollFlags::IN | PollFlags::OUT } else { PollFlags::IN };
        let timeout = self
            .deadline
            .map(|at| Timespec::try_from(at.saturating_duration_since(Instant::now())))
            .transpose()?;
        if poll(&mut [PollFd::new(&self.connection, interest)], timeout.as_ref()) == Ok(0) {
            bail!("the desktop at {} did not answer in time", self.socket.display());
        }
        let read = self.queue.prepare_read().map_or(Ok(0), |guard| guard.read());
        self.queue.dispatch_pending(&mut self.inbox)?;
        match read {
            Err(WaylandError::Protocol(error)) => bail!("the desktop refused: {}", error.message),
            read => Ok(read.err().is_none_or(|error| is_blocked(&error))),
        }
    }
}

/// The sockets to try. Inside a desktop's own programs, that desktop comes first.
fn candidates(target: &Target) -> anyhow::Result<Vec<PathBuf>> {
    let directory = runtime_directory()?;
    let names = match target
        .socket
        .clone()
        .or(std::env::var("QUIRE_SOCKET").ok().filter(|name| !name.is_empty()))
    {
        Some(name) if target.socket.is_some() || target.notebook.is_none() => vec![name],
        own => own
            .into_iter()
            .chain((0..MOST_DESKTOPS).map(|number| format!("{SOCKET_STEM}-{number}")))
            .collect(),
    };
    Ok(names.into_iter().map(|name| directory.join(name)).collect())
}

impl Dispatch<wl_registry::WlRegistry, ()> for Inbox {
    fn event(
        inbox: &mut Self,
        registry: &wl_registry::WlRegistry,
        event: wl_registry::Event,
        _: &(),
        _: &Connection,
        handle: &QueueHandle<Self>,
    ) {
        if let wl_registry::Event::Global { name, interface, .. } = event
            && interface == QuireMessagesV1::interface().name
        {
            inbox.messages = Some(registry.bind(name, 1, handle, ()));
        }
    }
}

impl Dispatch<wl_callback::WlCallback, ()> for Inbox {
    fn event(
        inbox: &mut Self,
        _: &wl_callback::WlCallback,
        _: wl_callback::Event,
        _: &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        inbox.has_globals = true;
    }
}

impl Dispatch<QuireMessagesV1, ()> for Inbox {
    fn event(
        inbox: &mut Self,
        _: &QuireMessagesV1,
        event: Event,
        _: &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        match event {
            Event::Payload { bytes } => inbox.payload.extend(bytes),
            Event::Answered { .. } => inbox.outcome = Some(Ok(std::mem::take(&mut inbox.payload))),
            Event::Failed { reason, .. } => inbox.outcome = Some(Err(reason)),
            _ => {}
        }
    }
}
