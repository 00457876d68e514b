//! The connection to the compositor, and the loop that feeds its events to handlers.
//!
//! Handlers see the app as `dyn Any`, so that none of this is compiled once per app.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::io::ErrorKind;
use std::os::fd::{OwnedFd, RawFd};
use std::os::unix::net::UnixStream;
use std::rc::{Rc, Weak};
use std::time::{Duration, Instant};

use quire_protocols::client::quire_windows_v1::{self, QuireWindowsV1};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use wayland_client::backend::protocol::Message;
use wayland_client::backend::{ObjectId, WaylandError};
use wayland_client::globals::{GlobalList, GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::{Connection, Dispatch, EventQueue, Proxy, QueueHandle};

use crate::backlog::{Arrival, Backlog};
use crate::window::Node;
use crate::{Environment, Error, Outcome, Result};

/// Returns whether it has done its one job, and how that went.
type Listener = Rc<dyn Fn(&mut dyn Any, &dyn Any) -> (bool, Result<()>)>;
pub(crate) type Task = Box<dyn FnOnce(&mut dyn Any) -> Result<()>>;

/// Runs a handler on the app, if that is what `app` is: a document has no app until it is activated.
pub(crate) fn with_app<A: 'static, R: Outcome>(
    app: &mut dyn Any,
    handler: impl FnOnce(&mut A) -> R,
) -> Result<()> {
    app.downcast_mut().map_or(Ok(()), |app| handler(app).into_result())
}

/// Events that have been read and not yet handled.
#[derive(Default)]
pub(crate) struct Inbox(VecDeque<Arrival>);

impl<P: Proxy<Event: 'static>> Dispatch<P, ()> for Inbox {
    fn event(
        inbox: &mut Self,
        proxy: &P,
        event: P::Event,
        _: &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        inbox.0.push_back((proxy.id(), Box::new(event)));
    }
}

impl Dispatch<WlRegistry, GlobalListContents> for Inbox {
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

pub(crate) struct Link {
    pub connection: Connection,
    globals: GlobalList,
    queue: RefCell<(EventQueue<Inbox>, Inbox)>,
    pub backlog: Backlog,
    pub handle: QueueHandle<Inbox>,
    pub windows: QuireWindowsV1,
    pub needs_commit: Cell<bool>,
    ping: Cell<Option<u32>>,
    pub environment: RefCell<Environment>,
    pub expected_size: Cell<(u32, u32)>,
    pub nodes: RefCell<HashMap<ObjectId, Weak<Node>>>,
    listeners: RefCell<HashMap<ObjectId, Vec<Listener>>>,
    pub timers: RefCell<BTreeMap<(Instant, u32), Task>>,
    watches: RefCell<Vec<(OwnedFd, Task)>>,
    serial: Cell<u32>,
    /// How far a test has advanced the clock.
    pub skipped: Cell<Duration>,
    event_number: Cell<u64>,
    /// The windows that have followers.
    pub following: RefCell<Vec<Weak<Node>>>,
    /// Told of each finished stroke. Returns whether that is new.
    pub stroke_clerk: OnceCell<Box<dyn Fn(u64) -> bool>>,
    /// What handlers have returned, for whoever runs the loop.
    pub errors: RefCell<Vec<Error>>,
}

impl Link {
    pub fn connect() -> Result<Rc<Self>> {
        Self::new(Connection::connect_to_env().map_err(Error::connection)?)
    }

    pub fn over(stream: UnixStream) -> Result<Rc<Self>> {
        Self::new(Connection::from_socket(stream).map_err(Error::connection)?)
    }

    fn new(connection: Connection) -> Result<Rc<Self>> {
        let (globals, queue) = registry_queue_init(&connection).map_err(Error::connection)?;
        let handle = queue.handle();
        let windows = globals
            .bind(&handle, 1..=1, ())
            .map_err(|_| Error::connection("this compositor is not Quire"))?;
        let queue = RefCell::new((queue, Inbox::default()));
        let (needs_commit, ping, environment, nodes, listeners, timers, watches, serial, errors) =
            Default::default();
        let (skipped, event_number, following) = Default::default();
        Ok(Rc::new(Self {
            skipped,
            event_number,
            following,
            expected_size: Cell::default(),
            stroke_clerk: OnceCell::new(),
            connection,
            globals,
            queue,
            backlog: Backlog::default(),
            handle,
            windows,
            needs_commit,
            ping,
            environment,
            nodes,
            listeners,
            timers,
            watches,
            serial,
            errors,
        }))
    }

    /// The global, for a request that needs a commit.
    pub fn edit(&self) -> &QuireWindowsV1 {
        self.needs_commit.set(true);
        &self.windows
    }

    /// Sends a request that needs a commit, unless it names an object that is gone.
    pub fn send(&self, request: Message<ObjectId, RawFd>) {
        self.needs_commit.set(true);
        self.connection.backend().send_request(request, None, None).ok();
    }

    pub fn bind<P: Proxy<Event: 'static> + 'static>(&self, absence: &str) -> Result<P> {
        self.globals.bind(&self.handle, 1..=1, ()).map_err(|_| Error::connection(absence))
    }

    pub fn now(&self) -> Instant {
        Instant::now() + self.skipped.get()
    }

    /// Rises with each event, timer and task.
    pub fn event_number(&self) -> u64 {
        self.event_number.get()
    }

    /// Has a window's handlers get an event next, as if the compositor had sent it.
    pub fn deliver(&self, id: ObjectId, event: Box<dyn Any>) {
        self.queue.borrow_mut().1.0.push_front((id, event));
    }

    pub fn next_serial(&self) -> u32 {
        self.serial.replace(self.serial.get().wrapping_add(1))
    }

    pub fn listen<P: Proxy<Event: 'static>>(
        &self,
        proxy: &P,
        listener: impl Fn(&mut dyn Any, &P::Event) -> Result<()> + 'static,
    ) {
        self.add_listener(proxy, move |app, event| (false, listener(app, event)));
    }

    /// Listens until `listener` returns something.
    pub fn listen_once<P: Proxy<Event: 'static>>(
        &self,
        proxy: &P,
        listener: impl Fn(&mut dyn Any, &P::Event) -> Option<Result<()>> + 'static,
    ) {
        self.add_listener(proxy, move |app, event| {
            listener(app, event).map_or((false, Ok(())), |outcome| (true, outcome))
        });
    }

    pub fn forget(&self, proxy: &impl Proxy) {
        // Dropped once the map is free, since a listener may own windows with listeners of their own.
        let listeners = self.listeners.borrow_mut().remove(&proxy.id());
        drop(listeners);
    }

    /// Runs `task` once `fd` can be read.
    pub fn watch(&self, fd: OwnedFd, task: Task) {
        self.watches.borrow_mut().push((fd, task));
    }

    /// Runs `task` once the compositor has handled every request so far.
    pub fn after_round_trip(self: &Rc<Self>, task: Task) {
        let callback = self.connection.display().sync(&self.handle, ());
        let (task, link, done) = (Cell::new(Some(task)), Rc::downgrade(self), callback.clone());
        self.listen(&callback, move |app, _| {
            link.upgrade().inspect(|link| link.forget(&done));
            task.take().map_or(Ok(()), |task| task(app))
        });
    }

    /// Waits for something to happen, then runs handlers until none is left or `should_pause`.
    /// Returns whether the compositor is still there.
    pub fn dispatch(&self, app: &mut dyn Any, should_pause: impl Fn() -> bool) -> Result<bool> {
        self.backlog.release().into_iter().rev().for_each(|(id, event)| self.deliver(id, event));
        let (is_connected, mut tasks) = self.wait()?;
        while !should_pause() {
            let Some(arrival) = self.queue.borrow_mut().1.0.pop_front() else { break };
            self.backlog
                .pause_before(&*arrival.1)
                .into_iter()
                .for_each(|pause| self.run(app, pause));
            if let Some((id, event)) = self.backlog.admit(arrival) {
                self.handle_event(app, &id, &*event);
            }
        }
        if !is_connected {
            self.backlog.give_up();
        }
        tasks.drain(..).for_each(|task| self.run(app, task));
        let now = self.now();
        let due = || {
            self.timers
                .borrow_mut()
                .first_entry()
                .filter(|next| next.key().0 <= now)
                .map(|next| next.remove())
        };
        std::iter::from_fn(due).for_each(|task| self.run(app, task));
        Ok(is_connected || self.has_events())
    }

    /// Brings the windows that follow the app up to date, and shows what the handlers did.
    pub fn commit(&self, app: &dyn Any) {
        // A follower may make windows that have followers of their own.
        let mut index = 0;
        while let Some(node) = { self.following.borrow().get(index).map(Weak::upgrade) } {
            node.inspect(|node| node.follow(app));
            index += 1;
        }
        self.following.borrow_mut().retain(|node| node.strong_count() > 0);
        if self.needs_commit.take() {
            self.windows.commit();
        }
        if !self.has_events() {
            self.ping.take().into_iter().for_each(|serial| self.windows.pong(serial));
        }
        self.flush();
    }

    /// Other failures than a full socket show at the next read.
    pub fn flush(&self) {
        while matches!(self.connection.flush(), Err(WaylandError::Io(error)) if error.kind() == ErrorKind::WouldBlock)
        {
            let _ = poll(&mut [PollFd::new(&self.connection, PollFlags::OUT)], None);
        }
    }

    /// Waits until the compositor has handled every request.
    pub fn finish(&self) {
        let (queue, inbox) = &mut *self.queue.borrow_mut();
        // If it has gone, there is nothing left to wait for.
        let _ = queue.roundtrip(inbox);
    }

    fn add_listener<P: Proxy<Event: 'static>>(
        &self,
        proxy: &P,
        listener: impl Fn(&mut dyn Any, &P::Event) -> (bool, Result<()>) + 'static,
    ) {
        let listener: Listener = Rc::new(move |app, event| {
            event.downcast_ref().map_or((false, Ok(())), |event| listener(app, event))
        });
        self.listeners.borrow_mut().entry(proxy.id()).or_default().push(listener);
    }

    fn handle_event(&self, app: &mut dyn Any, id: &ObjectId, event: &dyn Any) {
        self.event_number.update(|number| number + 1);
        match event.downcast_ref() {
            Some(&quire_windows_v1::Event::ClockAdvanced { milliseconds }) => {
                self.skipped.update(|skipped| skipped + Duration::from_millis(milliseconds.into()))
            }
            Some(quire_windows_v1::Event::Ping { serial }) => self.ping.set(Some(*serial)),
            Some(quire_windows_v1::Event::RepaintsSent) => self.edit().end_repaint(),
            Some(&quire_windows_v1::Event::Environment {
                width,
                height,
                scale,
                ref font_family,
                font_size,
                scheme,
                left_handed,
            }) => {
                self.environment.replace(Environment {
                    size: (width as u32, height as u32),
                    scale,
                    font_family: font_family.clone(),
                    font_size,
                    scheme: scheme.into_result().unwrap_or(crate::Scheme::Light),
                    is_left_handed: left_handed != 0,
                });
            }
            _ => {}
        }
        // Held meanwhile, so that a window which its own handler drops still answers.
        let node = self.nodes.borrow().get(id).and_then(Weak::upgrade);
        let listeners = self.listeners.borrow().get(id).cloned();
        for listener in listeners.into_iter().flatten() {
            let (is_done, outcome) = listener(app, event);
            self.note(outcome);
            if is_done && let Some(all) = self.listeners.borrow_mut().get_mut(id) {
                all.retain(|other| !Rc::ptr_eq(other, &listener));
            }
        }
        node.zip(event.downcast_ref()).inspect(|(node, event)| node.conclude(event));
    }

    fn run(&self, app: &mut dyn Any, task: Task) {
        self.event_number.update(|number| number + 1);
        self.note(task(app));
    }

    fn note(&self, outcome: Result<()>) {
        self.errors.borrow_mut().extend(outcome.err());
    }

    fn has_events(&self) -> bool {
        !self.queue.borrow().1.0.is_empty() || self.backlog.is_due()
    }

    fn wait(&self) -> Result<(bool, Vec<Task>)> {
        self.flush();
        let next_timer = self.timers.borrow().first_key_value().map(|((at, _), _)| *at);
        let timeout = if self.has_events() { Some(self.now()) } else { next_timer };
        let timeout = timeout
            .and_then(|at| Timespec::try_from(at.saturating_duration_since(self.now())).ok());

        let (queue, inbox) = &mut *self.queue.borrow_mut();
        let mut watches = self.watches.borrow_mut();
        let mut ready = Vec::new();
        let mut is_connected = true;
        if let Some(guard) = queue.prepare_read() {
            let mut fds: Vec<_> =
                watches.iter().map(|(fd, _)| PollFd::new(fd, PollFlags::IN)).collect();
            fds.push(PollFd::new(&self.connection, PollFlags::IN));
            let _interrupted = poll(&mut fds, timeout.as_ref());
            ready.extend(fds.iter().map(|fd| !fd.revents().is_empty()));
            match guard.read() {
                Err(WaylandError::Protocol(error)) => return Err(Error::connection(error.message)),
                Err(WaylandError::Io(error)) => {
                    is_connected = error.kind() == ErrorKind::WouldBlock
                }
                Ok(_) => {}
            }
        }
        // Events that came before the connection ended are still handled: they may be strokes.
        queue.dispatch_pending(inbox).map_err(Error::connection)?;
        let mut ready = ready.into_iter();
        let tasks =
            watches.extract_if(.., |_| ready.next() == Some(true)).map(|(_, task)| task).collect();
        Ok((is_connected, tasks))
    }
}
