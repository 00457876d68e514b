//! What the notebook, and the managers that it knows, can do with this document.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use crate::objects::notebook::{ADDRESS, Event, Execute, ListServices, Notice, Service};
use crate::objects::{Call, Object};
use crate::{Error, Result, Session};

const TIMEOUT: Duration = Duration::from_secs(60);

pub(super) struct Services<D> {
    session: Session<D>,
    pub document: String,
    pub known: RefCell<Vec<Service>>,
    observer: Object<D>,
}

impl<D: 'static> Services<D> {
    /// Keeps the list up to date, so that a menu need not wait for it.
    pub fn follow(session: &Session<D>, document: &str) -> Result<Rc<Self>> {
        let (known, observer) = (RefCell::default(), session.object());
        let services = Rc::new(Self {
            session: session.clone(),
            document: document.to_owned(),
            known,
            observer,
        });
        let itself = Rc::downgrade(&services);
        services.observer.on(move |_, Notice { event, id }, _: Call<Notice>| {
            let concerned = itself
                .upgrade()
                .filter(|services| event == Event::Services || id == services.document);
            concerned.map_or(Ok(()), |services| services.ask())
        });
        services.observer.observe(ADDRESS)?;
        services.ask().map(|()| services)
    }

    pub fn find(&self, id: &str) -> Option<Service> {
        self.known.borrow().iter().find(|service| service.id == id).cloned()
    }

    pub fn execute(&self, service: &str) -> Result<()> {
        let message =
            Execute { service: service.to_owned(), documents: vec![self.document.clone()] };
        self.session.send(ADDRESS, &message, TIMEOUT, |_, answer| answer.map_err(Error::from))
    }

    fn ask(self: &Rc<Self>) -> Result<()> {
        let itself = Rc::downgrade(self);
        self.session.send(
            ADDRESS,
            &ListServices { id: self.document.clone() },
            TIMEOUT,
            move |_, known| {
                itself.upgrade().map(|services| services.known.replace(known.unwrap_or_default()));
            },
        )
    }
}
