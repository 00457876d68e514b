//! Messages to and from the compositor's router.

use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;
use std::fs::File;
use std::rc::{Rc, Weak};
use std::time::Duration;

use quire_protocols::client::quire_messages_v1::{self, Event, QuireMessagesV1, Status};
use quire_protocols::{CHUNK, Message, decode, encode, wire_text};
use wayland_client::WEnum;

use super::call::{Delivery, Outgoing};
use super::object::Instance;
use super::{Reach, SendError, Sender};
use crate::link::{Link, Task, with_app};
use crate::{Error, Outcome, Result, Session, Window};

pub(super) const LONGEST_NAME: usize = 255;

pub(super) type Answered = Result<Vec<u8>, SendError>;
type Continuation = Box<dyn FnOnce(&mut dyn Any, Answered) -> Result<()>>;

pub(crate) struct Post {
    pub(super) proxy: QuireMessagesV1,
    serial: std::cell::Cell<u32>,
    payload: RefCell<Vec<u8>>,
    /// What has come with the answer that is being handled.
    pub(crate) file: RefCell<Option<File>>,
    pub(super) objects: RefCell<HashMap<String, Weak<Instance>>>,
    sends: RefCell<HashMap<u32, Continuation>>,
    watches: RefCell<HashMap<(String, u32), Task>>,
}

impl Post {
    pub fn bind(link: &Link) -> Result<Rc<Self>> {
        let (serial, payload, file, objects, sends, watches) = Default::default();
        let proxy = link.bind("this compositor routes no messages")?;
        let post = Rc::new(Self { proxy, serial, payload, file, objects, sends, watches });
        let receiver = post.clone();
        link.listen(&post.proxy, move |app, event| receiver.receive(app, event));
        Ok(post)
    }

    pub(super) fn post<M: Message>(&self, address: &str, message: &M) -> Result<()> {
        self.load(&encoded(message)?);
        self.proxy.post(wire_text(address, LONGEST_NAME), M::NAME.to_owned());
        Ok(())
    }

    pub(super) fn send<M: Message>(
        &self,
        address: &str,
        message: &M,
        timeout: Duration,
        then: Continuation,
    ) -> Result<()> {
        let (serial, timeout) = self.prepare(message, timeout, then)?;
        self.proxy.send(serial, wire_text(address, LONGEST_NAME), M::NAME.to_owned(), timeout);
        Ok(())
    }

    pub(super) fn watch(self: &Rc<Self>, address: &str, task: Task) -> Watch {
        let key = (wire_text(address, LONGEST_NAME), self.next_serial());
        self.proxy.watch(key.0.clone());
        self.watches.borrow_mut().insert(key.clone(), task);
        Watch { post: self.clone(), key }
    }

    /// Ends a call that came from the router.
    pub(super) fn reply(&self, call: u32, answer: Answered) {
        let (status, reason) = match answer {
            _ if call == 0 => return,
            Ok(bytes) => {
                self.load(&bytes);
                return self.proxy.answer(call);
            }
            Err(SendError::NotUnderstood(reason)) => (Status::NotUnderstood, reason),
            Err(other) => (Status::Refused, other.to_string()),
        };
        self.proxy.fail(call, status, wire_text(&reason, CHUNK));
    }

    fn next_serial(&self) -> u32 {
        self.serial.replace(self.serial.get().wrapping_add(1))
    }

    fn load(&self, bytes: &[u8]) {
        bytes.chunks(CHUNK).for_each(|chunk| self.proxy.payload(chunk.to_vec()));
    }

    /// Loads a message and keeps `then` for its answer. Returns its serial and timeout.
    fn prepare(
        &self,
        message: &impl Message,
        timeout: Duration,
        then: Continuation,
    ) -> Result<(u32, u32)> {
        self.load(&encoded(message)?);
        let serial = self.next_serial();
        self.sends.borrow_mut().insert(serial, then);
        Ok((serial, timeout.as_millis().clamp(1, u32::MAX.into()) as u32))
    }

    fn receive(self: &Rc<Self>, app: &mut dyn Any, event: &Event) -> Result<()> {
        let (serial, outcome) = match event {
            Event::Payload { bytes } => {
                self.payload.borrow_mut().extend(bytes);
                return Ok(());
            }
            Event::File { file } => {
                self.file.replace(Some(file.try_clone().map_err(Error::connection)?.into()));
                return Ok(());
            }
            Event::Denied { address } => {
                let object = self.objects.borrow().get(address).and_then(Weak::upgrade);
                object.inspect(|object| object.release());
                return Err(denial(address));
            }
            Event::Gone { address } => {
                let tasks: Vec<_> =
                    self.watches.borrow_mut().extract_if(|(at, _), _| at == address).collect();
                return tasks.into_iter().map(|(_, task)| task(app)).fold(Ok(()), Result::and);
            }
            Event::Message { call, address, message, sender, document } => {
                let sender = match sender {
                    WEnum::Value(quire_messages_v1::Sender::Shell) => Sender::Shell,
                    WEnum::Value(quire_messages_v1::Sender::Program) => Sender::Program,
                    WEnum::Value(quire_messages_v1::Sender::Itself) => Sender::Itself,
                    _ => Sender::Document(document.clone()),
                };
                let (payload, outgoing) =
                    (self.payload.take(), Outgoing::to_router(self.clone(), *call));
                let object = self.objects.borrow().get(address).and_then(Weak::upgrade);
                return object.map_or(Ok(()), |object| {
                    Delivery::new(object, sender, outgoing).dispatch(app, message, &payload)
                });
            }
            Event::Answered { serial } => (serial, Ok(self.payload.take())),
            Event::Failed { serial, status, reason } => (serial, Err(send_error(*status, reason))),
            _ => return Ok(()),
        };
        let continuation = self.sends.borrow_mut().remove(serial);
        let handled = continuation.map_or(Ok(()), |continuation| continuation(app, outcome));
        self.file.take();
        handled
    }
}

pub(super) fn denial(address: &str) -> Error {
    Error::App(format!("the address {address} is taken or reserved"))
}

fn send_error(status: WEnum<Status>, reason: &str) -> SendError {
    match status {
        WEnum::Value(Status::NoObject) => SendError::NoObject,
        WEnum::Value(Status::PeerGone) => SendError::PeerGone,
        WEnum::Value(Status::TimedOut) => SendError::TimedOut,
        WEnum::Value(Status::NotUnderstood) => SendError::NotUnderstood(reason.to_owned()),
        _ => SendError::Refused(reason.to_owned()),
    }
}

/// The compositor would end the process for a larger one.
pub(super) fn encoded(value: &impl serde::Serialize) -> Result<Vec<u8>, SendError> {
    match encode(value) {
        Ok(bytes) if bytes.len() <= quire_protocols::LARGEST_PAYLOAD => Ok(bytes),
        Ok(bytes) => Err(SendError::Refused(format!(
            "a payload of {} bytes exceeds the limit of 16 MiB",
            bytes.len()
        ))),
        Err(error) => Err(SendError::Refused(format!("cannot encode a message: {error}"))),
    }
}

pub(super) fn reply_in<M: Message>(answer: Answered) -> Result<M::Reply, SendError> {
    decode(&answer?).map_err(|error| SendError::NotUnderstood(error.to_string()))
}

fn continuation<A: 'static, M: Message, R: Outcome>(
    then: impl FnOnce(&mut A, Result<M::Reply, SendError>) -> R + 'static,
) -> Continuation {
    Box::new(|app, answer| with_app(app, |app| then(app, reply_in::<M>(answer))))
}

/// A handler that waits for an object to end. Dropping this calls it off.
#[must_use = "a watch that is dropped never runs"]
pub struct Watch {
    post: Rc<Post>,
    key: (String, u32),
}

impl Drop for Watch {
    fn drop(&mut self) {
        let task = self.post.watches.borrow_mut().remove(&self.key);
        drop(task);
    }
}

impl<A: 'static> Session<A> {
    /// Delivers a message and asks for nothing. Even to this process, it comes only after the
    /// present handler has returned.
    pub fn post<M: Message>(&self, address: &str, message: &M) -> Result<()> {
        self.post.post(address, message)
    }

    /// Delivers a message. `then` runs exactly once, within `timeout`.
    pub fn send<M: Message, R: Outcome>(
        &self,
        address: &str,
        message: &M,
        timeout: Duration,
        then: impl FnOnce(&mut A, Result<M::Reply, SendError>) -> R + 'static,
    ) -> Result<()> {
        self.post.send(address, message, timeout, continuation::<A, M, R>(then))
    }

    /// Offers a message to the [receiver](Window::receiver) of a window, as it was last shown, and
    /// then to that of each ancestor within `reach`, until one understands it.
    pub fn send_up<M: Message, R: Outcome>(
        &self,
        from: &Window<A>,
        reach: Reach,
        message: &M,
        timeout: Duration,
        then: impl FnOnce(&mut A, Result<M::Reply, SendError>) -> R + 'static,
    ) -> Result<()> {
        let (serial, timeout) =
            self.post.prepare(message, timeout, continuation::<A, M, R>(then))?;
        let own_only = (reach == Reach::ThisProcess).into();
        self.post.proxy.send_up(serial, from.edit(), M::NAME.to_owned(), timeout, own_only);
        Ok(())
    }

    /// Runs `then` when an object is gone, however it went, or at once if there is none.
    pub fn on_gone<R: Outcome>(
        &self,
        address: &str,
        then: impl FnOnce(&mut A) -> R + 'static,
    ) -> Watch {
        self.post.watch(address, Box::new(|app| with_app(app, then)))
    }
}
