use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::marker::PhantomData;
use std::rc::Rc;

use quire_protocols::object::{Capability, Changed, Observe};
use quire_protocols::{Message, wire_text};

use super::call::Delivery;
use super::class::{Handler, Methods};
use super::post::{LONGEST_NAME, denial};
use super::{Call, Class, Post, SendError, Sender, Watch};
use crate::{Outcome, Result, Session};

/// An address at which this app takes messages, until this value is dropped, the object is
/// [destroyed](super::standard::Destroy), or the process ends.
pub struct Object<A> {
    instance: Rc<Instance>,
    app: PhantomData<fn(&mut A)>,
}

pub(super) struct Instance {
    pub post: Rc<Post>,
    pub address: String,
    pub key: String,
    /// The object's own handlers, then those of its class and of the ancestors.
    pub lineage: RefCell<Vec<Methods>>,
    pub capabilities: RefCell<BTreeSet<Capability>>,
    /// In the order in which they are told.
    pub observers: RefCell<Vec<(String, Watch)>>,
    pub properties: RefCell<BTreeMap<String, Vec<u8>>>,
    states: RefCell<HashMap<TypeId, Rc<dyn Any>>>,
    is_released: Cell<bool>,
}

impl Instance {
    pub fn handler(&self, message: &str, from: usize) -> Option<(usize, Handler)> {
        let lineage = self.lineage.borrow();
        lineage
            .iter()
            .enumerate()
            .skip(from)
            .find_map(|(level, methods)| Some((level, methods.find(message)?)))
    }

    pub fn state<T: Default + 'static>(&self) -> Rc<RefCell<T>> {
        let mut states = self.states.borrow_mut();
        let state =
            states.entry(TypeId::of::<T>()).or_insert_with(|| Rc::new(RefCell::new(T::default())));
        state.clone().downcast().unwrap_or_default()
    }

    pub fn observer_addresses(&self) -> Vec<String> {
        self.observers.borrow().iter().map(|(address, _)| address.clone()).collect()
    }

    pub fn release(&self) {
        if !self.is_released.replace(true) {
            self.post.proxy.release(self.address.clone());
            self.post.objects.borrow_mut().remove(&self.address);
            drop((self.lineage.take(), self.observers.take(), self.states.take()));
        }
    }
}

impl<A: 'static> Session<A> {
    /// Makes an object with a private address, which works wherever it is passed and is never reused.
    pub fn object(&self) -> Object<A> {
        self.well_known_object(&format!(":{}", uuid::Uuid::new_v4().simple()))
    }

    /// Makes the object that a reverse-DNS name reaches from every process.
    pub fn well_known_object(&self, address: &str) -> Object<A> {
        let (observers, properties, states, is_released) = Default::default();
        let instance = Rc::new(Instance {
            post: self.post.clone(),
            address: wire_text(address, LONGEST_NAME),
            key: uuid::Uuid::new_v4().simple().to_string(),
            lineage: RefCell::new(vec![Methods::default()]),
            capabilities: RefCell::new(
                [Capability::Send, Capability::Observe, Capability::Properties].into(),
            ),
            observers,
            properties,
            states,
            is_released,
        });
        // A second claim of our own must not take the first one's messages or release them.
        if let Entry::Vacant(room) = self.post.objects.borrow_mut().entry(instance.address.clone())
        {
            self.post.proxy.claim(room.key().clone());
            room.insert(Rc::downgrade(&instance));
        } else {
            instance.is_released.set(true);
            self.link.errors.borrow_mut().push(denial(&instance.address));
        }
        Object { instance, app: PhantomData }
    }
}

impl<A: 'static> Object<A> {
    /// Makes it an instance of a class.
    pub fn of(self, class: &Class<A>) -> Self {
        let mut lineage = self.instance.lineage.take();
        lineage.truncate(1);
        self.instance.lineage.replace([lineage, class.lineage.clone()].concat());
        self
    }

    /// What others send to.
    pub fn address(&self) -> &str {
        &self.instance.address
    }

    /// An unguessable word that lets its holder destroy the object and use its properties.
    pub fn key(&self) -> &str {
        &self.instance.key
    }

    /// Whether it has not been destroyed, nor been denied its address.
    pub fn is_alive(&self) -> bool {
        !self.instance.is_released.get()
    }

    /// Handles messages of type `M`, before its class does.
    pub fn on<M: Message, R: Outcome>(
        &self,
        handler: impl Fn(&mut A, M, Call<M>) -> R + 'static,
    ) -> &Self {
        self.instance
            .lineage
            .borrow_mut()
            .iter_mut()
            .take(1)
            .zip([handler])
            .for_each(|(own, handler)| own.add(handler));
        self
    }

    /// Says what other processes may do. At first that is all but destroying it.
    pub fn allow(&self, capability: Capability, is_allowed: bool) -> &Self {
        let mut all = self.instance.capabilities.borrow_mut();
        _ = if is_allowed { all.insert(capability) } else { all.remove(&capability) };
        self
    }

    /// Runs the handler of a message now, and returns its answer. One that keeps the call to
    /// answer later gives [`SendError::TimedOut`].
    pub fn call<M: Message>(&self, app: &mut A, message: &M) -> Result<M::Reply, SendError> {
        self.is_alive().then_some(()).ok_or(SendError::NoObject)?;
        Delivery::call(&self.instance, Sender::Itself, 0, app, message)
    }

    /// Its own value of type `T`, as in [`Call::state`].
    pub fn state<T: Default + 'static>(&self) -> Rc<RefCell<T>> {
        self.instance.state()
    }

    /// Asks another object to tell this one of whatever it announces.
    pub fn observe(&self, subject: &str) -> Result<()> {
        let (message, subject) =
            (Observe { observer: self.address().to_owned(), index: None }, subject.to_owned());
        let complain = {
            let subject = subject.clone();
            move |error| crate::Error::App(format!("cannot observe {subject}: {error}"))
        };
        let timeout = std::time::Duration::from_secs(30);
        self.instance.post.send(
            &subject,
            &message,
            timeout,
            Box::new(|_, answer| answer.map(drop).map_err(complain)),
        )
    }

    /// The addresses of its observers, in order. One that has gone is dropped by itself.
    pub fn observers(&self) -> Vec<String> {
        self.instance.observer_addresses()
    }

    /// Posts a message to each observer.
    pub fn announce(&self, message: &impl Message) -> Result<()> {
        self.observers().iter().try_for_each(|observer| self.instance.post.post(observer, message))
    }

    /// Announces only that it has changed.
    pub fn changed(&self) -> Result<()> {
        self.announce(&Changed { object: self.address().to_owned() })
    }
}

impl<A> Drop for Object<A> {
    fn drop(&mut self) {
        self.instance.release();
    }
}
