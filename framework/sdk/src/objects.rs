//! Objects, and the messages that reach them from any process.
//!
//! A send never blocks. Its handler runs when the answer comes, and meanwhile the app goes on
//! serving messages, so two apps that send to each other cannot deadlock.

use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;
use std::marker::PhantomData;
use std::rc::Rc;
use std::time::Duration;

use quire_protocols::client::quire_messages_v1::{self, Event, QuireMessagesV1, Status};
use quire_protocols::{CHUNK, decode, encode, wire_text};
pub use quire_protocols::{Message, notebook};
use wayland_client::WEnum;

use crate::link::{Link, with_app};
use crate::{Error, Outcome, Result, Session, Window};

const LONGEST_NAME: usize = 255;

/// Why a send got no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SendError {
    /// Nobody has claimed the address.
    #[error("there is no such object")]
    NoObject,
    /// The receiver ended before it answered.
    #[error("the receiver ended before it answered")]
    PeerGone,
    /// The receiver took too long.
    #[error("the receiver did not answer in time")]
    TimedOut,
    /// The receiver does not know the message, or one side could not read the other's payload.
    #[error("the message was not understood: {0}")]
    NotUnderstood(String),
    /// The receiver could not or would not do it.
    #[error("{0}")]
    Refused(String),
}

/// How far a message rises through the window tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Through this app's windows only.
    ThisProcess,
    /// Through those of its hosts too.
    Root,
}

/// Who sent a message, as the compositor vouches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sender {
    /// Any client of the desktop's socket.
    Program,
    /// The document with this id.
    Document(String),
    /// The notebook shell.
    Shell,
}

type Handler = Rc<dyn Fn(&mut dyn Any, &[u8], Pending) -> Result<()>>;
type Continuation = Box<dyn FnOnce(&mut dyn Any, Result<Vec<u8>, SendError>) -> Result<()>>;

pub(crate) struct Post {
    proxy: QuireMessagesV1,
    payload: RefCell<Vec<u8>>,
    /// By address and message name.
    handlers: RefCell<HashMap<(String, String), Handler>>,
    sends: RefCell<HashMap<u32, Continuation>>,
}

impl Post {
    pub fn bind(link: &Link) -> Result<Rc<Self>> {
        let (payload, handlers, sends) = Default::default();
        let post = Rc::new(Self {
            proxy: link.bind("this compositor routes no messages")?,
            payload,
            handlers,
            sends,
        });
        let receiver = post.clone();
        link.listen(&post.proxy, move |app, event| receiver.receive(app, event));
        Ok(post)
    }

    fn receive(&self, app: &mut dyn Any, event: &Event) -> Result<()> {
        let (serial, outcome) = match event {
            Event::Payload { bytes } => {
                self.payload.borrow_mut().extend(bytes);
                return Ok(());
            }
            Event::Denied { address } => {
                return Err(Error::App(format!("the address {address} is taken or reserved")));
            }
            Event::Message { call, address, message, sender, document } => {
                let sender = match sender {
                    WEnum::Value(quire_messages_v1::Sender::Shell) => Sender::Shell,
                    WEnum::Value(quire_messages_v1::Sender::Program) => Sender::Program,
                    _ => Sender::Document(document.clone()),
                };
                let (call, payload) = (
                    Pending { proxy: self.proxy.clone(), call: *call, sender },
                    self.payload.take(),
                );
                let handler =
                    self.handlers.borrow().get(&(address.clone(), message.clone())).cloned();
                return match handler {
                    Some(handler) => handler(app, &payload, call),
                    None => {
                        call.fail(Status::NotUnderstood, message);
                        Ok(())
                    }
                };
            }
            Event::Answered { serial } => (serial, Ok(self.payload.take())),
            Event::Failed { serial, status, reason } => (serial, Err(send_error(*status, reason))),
            _ => return Ok(()),
        };
        let continuation = self.sends.borrow_mut().remove(serial);
        continuation.map_or(Ok(()), |continuation| continuation(app, outcome))
    }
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

fn load(proxy: &QuireMessagesV1, value: &impl serde::Serialize) -> Result<()> {
    let bytes =
        encode(value).map_err(|error| Error::App(format!("cannot encode a message: {error}")))?;
    bytes.chunks(CHUNK).for_each(|chunk| proxy.payload(chunk.to_vec()));
    Ok(())
}

impl<A: 'static> Session<A> {
    /// Makes an object with a private address, which works wherever it is passed.
    pub fn object(&self) -> Object<A> {
        self.well_known_object(&format!(":{}", uuid::Uuid::new_v4().simple()))
    }

    /// Makes the object that a reverse-DNS name reaches from every process.
    pub fn well_known_object(&self, address: &str) -> Object<A> {
        let address = wire_text(address, LONGEST_NAME);
        self.post.proxy.claim(address.clone());
        Object { session: self.clone(), address }
    }

    /// Delivers a message and asks for nothing.
    pub fn post<M: Message>(&self, address: &str, message: &M) -> Result<()> {
        load(&self.post.proxy, message)?;
        self.post.proxy.post(wire_text(address, LONGEST_NAME), M::NAME.to_owned());
        Ok(())
    }

    /// Delivers a message. `then` runs exactly once, within `timeout`.
    pub fn send<M: Message, R: Outcome>(
        &self,
        address: &str,
        message: &M,
        timeout: Duration,
        then: impl FnOnce(&mut A, Result<M::Reply, SendError>) -> R + 'static,
    ) -> Result<()> {
        let (serial, timeout) = self.prepare(message, timeout, then)?;
        self.post.proxy.send(serial, wire_text(address, LONGEST_NAME), M::NAME.to_owned(), timeout);
        Ok(())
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
        let (serial, timeout) = self.prepare(message, timeout, then)?;
        self.post.proxy.send_up(
            serial,
            from.edit(),
            M::NAME.to_owned(),
            timeout,
            (reach == Reach::ThisProcess).into(),
        );
        Ok(())
    }

    /// Loads a message and keeps `then` for its answer. Returns its serial and timeout.
    fn prepare<M: Message, R: Outcome>(
        &self,
        message: &M,
        timeout: Duration,
        then: impl FnOnce(&mut A, Result<M::Reply, SendError>) -> R + 'static,
    ) -> Result<(u32, u32)> {
        load(&self.post.proxy, message)?;
        let serial = self.link.next_serial();
        let continuation: Continuation = Box::new(|app, outcome| {
            let unreadable =
                |error: quire_protocols::PayloadError| SendError::NotUnderstood(error.to_string());
            with_app(app, |app| {
                then(app, outcome.and_then(|bytes| decode(&bytes).map_err(unreadable)))
            })
        });
        self.post.sends.borrow_mut().insert(serial, continuation);
        Ok((serial, timeout.as_millis().clamp(1, u32::MAX.into()) as u32))
    }
}

/// An address at which this app takes messages, for as long as this value lives.
pub struct Object<A> {
    session: Session<A>,
    address: String,
}

impl<A: 'static> Object<A> {
    /// What others send to.
    pub fn address(&self) -> &str {
        &self.address
    }

    /// Handles messages of type `M`. The call may be kept, and answered later.
    pub fn on<M: Message, R: Outcome>(
        &self,
        handler: impl Fn(&mut A, M, Call<M>) -> R + 'static,
    ) -> &Self {
        let handler: Handler = Rc::new(move |app, payload, pending| match decode(payload) {
            Ok(message) => {
                with_app(app, |app| handler(app, message, Call { pending, message: PhantomData }))
            }
            Err(error) => {
                pending.fail(Status::NotUnderstood, &format!("{}: {error}", M::NAME));
                Ok(())
            }
        });
        self.session
            .post
            .handlers
            .borrow_mut()
            .insert((self.address.clone(), M::NAME.to_owned()), handler);
        self
    }
}

impl<A> Drop for Object<A> {
    fn drop(&mut self) {
        let post = &self.session.post;
        post.proxy.release(self.address.clone());
        let handlers: Vec<_> =
            post.handlers.borrow_mut().extract_if(|(at, _), _| *at == self.address).collect();
        drop(handlers);
    }
}

/// A message whose sender may be waiting. Dropping it refuses the message.
pub struct Call<M> {
    pending: Pending,
    message: PhantomData<M>,
}

impl<M: Message> Call<M> {
    /// Who sent it.
    pub fn sender(&self) -> &Sender {
        &self.pending.sender
    }

    /// Answers.
    pub fn answer(mut self, reply: &M::Reply) {
        match load(&self.pending.proxy, reply) {
            Ok(()) => self.pending.proxy.answer(std::mem::take(&mut self.pending.call)),
            Err(error) => self.refuse(error),
        }
    }

    /// Gives the sender one line on why not.
    pub fn refuse(self, reason: impl std::fmt::Display) {
        self.pending.fail(Status::Refused, &reason.to_string());
    }
}

struct Pending {
    proxy: QuireMessagesV1,
    /// 0 when nobody waits.
    call: u32,
    sender: Sender,
}

impl Pending {
    fn fail(mut self, status: Status, reason: &str) {
        self.proxy.fail(std::mem::take(&mut self.call), status, wire_text(reason, CHUNK));
    }
}

impl Drop for Pending {
    fn drop(&mut self) {
        if self.call != 0 {
            self.proxy.fail(self.call, Status::Refused, "the receiver gave no answer".to_owned());
        }
    }
}
