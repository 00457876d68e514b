use std::any::Any;
use std::marker::PhantomData;
use std::rc::Rc;

use quire_protocols::{Message, decode};

use super::call::Delivery;
use super::post::encoded;
use super::{Call, SendError};
use crate::link::with_app;
use crate::{Outcome, Result};

pub(super) type Handler = Rc<dyn Fn(&mut dyn Any, &str, &[u8], Delivery) -> Result<()>>;

/// The handlers of one class.
#[derive(Clone, Default)]
pub(super) struct Methods {
    pub class: String,
    named: Vec<(&'static str, Handler)>,
    by_prefix: Vec<(String, Handler)>,
}

impl Methods {
    pub fn add<A: 'static, M: Message, R: Outcome>(
        &mut self,
        handler: impl Fn(&mut A, M, Call<M>) -> R + 'static,
    ) {
        let handler: Handler = Rc::new(move |app, _, payload, delivery| match decode(payload) {
            Ok(message) => with_app(app, |app| handler(app, message, Call::new(delivery))),
            Err(error) => {
                delivery.finish(Err(SendError::NotUnderstood(format!("{}: {error}", M::NAME))));
                Ok(())
            }
        });
        self.named.insert(0, (M::NAME, handler));
    }

    pub fn find(&self, message: &str) -> Option<Handler> {
        let named =
            self.named.iter().find(|(name, _)| *name == message).map(|(_, handler)| handler);
        let matching = self.by_prefix.iter().filter(|(prefix, _)| message.starts_with(prefix));
        named
            .or(matching.max_by_key(|(prefix, _)| prefix.len()).map(|(_, handler)| handler))
            .cloned()
    }
}

/// Handlers that many objects share. A message that a class has no handler for climbs to its
/// ancestor, and at last to the [standard](super::standard) ones.
pub struct Class<A> {
    /// Its own first.
    pub(super) lineage: Vec<Methods>,
    app: PhantomData<fn(&mut A)>,
}

impl<A: 'static> Class<A> {
    /// A class with a reverse-DNS name and no handlers.
    pub fn new(name: &str) -> Self {
        Self { lineage: Vec::new(), app: PhantomData }.subclass(name)
    }

    /// A class that does as this one, until it is given handlers of its own.
    pub fn subclass(&self, name: &str) -> Self {
        let mut own = Methods::default();
        name.clone_into(&mut own.class);
        Self {
            lineage: [own].into_iter().chain(self.lineage.iter().cloned()).collect(),
            app: PhantomData,
        }
    }

    /// With a handler for messages of type `M`.
    pub fn on<M: Message, R: Outcome>(
        mut self,
        handler: impl Fn(&mut A, M, Call<M>) -> R + 'static,
    ) -> Self {
        self.lineage[0].add(handler);
        self
    }

    /// With a handler for each other message whose name begins with `prefix`. It gets the name and
    /// the CBOR payload, and the sender gets an empty answer or its error.
    pub fn on_any<R: Outcome>(
        mut self,
        prefix: &str,
        handler: impl Fn(&mut A, &str, &[u8]) -> R + 'static,
    ) -> Self {
        let handler: Handler = Rc::new(move |app, name, payload, delivery| {
            let outcome = with_app(app, |app| handler(app, name, payload));
            delivery.finish(
                outcome
                    .map_err(|error| SendError::Refused(error.to_string()))
                    .and_then(|()| encoded(&())),
            );
            Ok(())
        });
        self.lineage[0].by_prefix.push((prefix.to_owned(), handler));
        self
    }
}
