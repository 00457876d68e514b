//! One message on its way through an object's classes, and its answer.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::rc::Rc;

use quire_protocols::Message;
use quire_protocols::object::Capability;

use super::object::Instance;
use super::post::{Answered, encoded, reply_in};
use super::{Post, SendError, Sender};
use crate::Result;

/// Where an answer goes. Dropping it refuses the message.
pub(super) struct Outgoing(Option<Box<dyn FnOnce(Answered)>>);

impl Outgoing {
    pub fn to_router(post: Rc<Post>, call: u32) -> Self {
        Self(Some(Box::new(move |answer| post.reply(call, answer))))
    }

    fn give(&mut self, answer: Answered) {
        self.0.take().into_iter().zip([answer]).for_each(|(give, answer)| give(answer));
    }
}

impl Drop for Outgoing {
    fn drop(&mut self) {
        self.give(Err(SendError::Refused("the receiver gave no answer".to_owned())));
    }
}

pub(super) struct Delivery {
    pub object: Rc<Instance>,
    pub sender: Sender,
    /// How many classes it has climbed past. The object's own handlers are the first.
    level: usize,
    outgoing: Outgoing,
}

impl Delivery {
    pub fn new(object: Rc<Instance>, sender: Sender, outgoing: Outgoing) -> Self {
        Self { object, sender, level: 0, outgoing }
    }

    /// Runs the first handler at or above its level.
    pub fn dispatch(mut self, app: &mut dyn Any, name: &str, payload: &[u8]) -> Result<()> {
        if !self.may(Capability::Send, None) {
            self.finish(Err(SendError::Refused(
                "the object takes messages only from its own process".to_owned(),
            )));
            return Ok(());
        }
        match self.object.handler(name, self.level) {
            Some((level, handler)) => {
                self.level = level + 1;
                handler(app, name, payload, self)
            }
            None => super::root::handle(name, payload, self),
        }
    }

    pub fn may(&self, capability: Capability, key: Option<&str>) -> bool {
        self.sender == Sender::Itself
            || key == Some(&self.object.key)
            || self.object.capabilities.borrow().contains(&capability)
    }

    pub fn finish(mut self, answer: Answered) {
        self.outgoing.give(answer);
    }

    /// Dispatches from `level`, and returns the answer, which must come at once.
    pub fn call<M: Message>(
        object: &Rc<Instance>,
        sender: Sender,
        level: usize,
        app: &mut dyn Any,
        message: &M,
    ) -> Result<M::Reply, SendError> {
        let answer = Rc::new(Cell::new(None));
        let slot = answer.clone();
        let outgoing = Outgoing(Some(Box::new(move |given| slot.set(Some(given)))));
        let delivery = Self { object: object.clone(), sender, level, outgoing };
        delivery
            .dispatch(app, M::NAME, &encoded(message)?)
            .map_err(|error| SendError::Refused(error.to_string()))?;
        reply_in::<M>(answer.take().unwrap_or(Err(SendError::TimedOut)))
    }
}

/// A message whose sender may be waiting. It can be kept and answered later. Dropping it refuses
/// the message.
pub struct Call<M> {
    delivery: Delivery,
    message: PhantomData<M>,
}

impl<M> Call<M> {
    pub(super) fn new(delivery: Delivery) -> Self {
        Self { delivery, message: PhantomData }
    }

    /// Who sent it.
    pub fn sender(&self) -> &Sender {
        &self.delivery.sender
    }

    /// The address that it was sent to.
    pub fn receiver(&self) -> &str {
        &self.delivery.object.address
    }

    /// The receiver's own value of type `T`, which starts as the default. A class that keeps `T`
    /// private has a part of each instance that neither clients nor subclasses can touch.
    pub fn state<T: Default + 'static>(&self) -> Rc<RefCell<T>> {
        self.delivery.object.state()
    }

    /// Calls any message on the receiver, from its most derived class, as [`Object::call`](super::Object::call) does.
    pub fn call_itself<N: Message>(
        &self,
        app: &mut impl Any,
        message: &N,
    ) -> Result<N::Reply, SendError> {
        Delivery::call(&self.delivery.object, Sender::Itself, 0, app, message)
    }

    /// Gives the sender one line on why not.
    pub fn refuse(self, reason: impl std::fmt::Display) {
        self.delivery.finish(Err(SendError::Refused(format!("{reason:#}"))));
    }
}

impl<M: Message> Call<M> {
    /// Answers.
    pub fn answer(self, reply: &M::Reply) {
        self.delivery.finish(encoded(reply));
    }

    /// Answers, or refuses with the error.
    pub fn conclude(self, outcome: Result<M::Reply, impl std::fmt::Display>) {
        match outcome {
            Ok(reply) => self.answer(&reply),
            Err(error) => self.refuse(error),
        }
    }

    /// Leaves the message to the ancestors of the class whose handler this is.
    pub fn pass_on(self, app: &mut impl Any, message: &M) -> Result<()> {
        self.delivery.dispatch(app, M::NAME, &encoded(message)?)
    }

    /// Runs the ancestors' handler now, and returns its answer for this one to build on.
    pub fn ask_ancestor(&self, app: &mut impl Any, message: &M) -> Result<M::Reply, SendError> {
        let Delivery { object, sender, level, .. } = &self.delivery;
        Delivery::call(object, sender.clone(), *level, app, message)
    }
}
