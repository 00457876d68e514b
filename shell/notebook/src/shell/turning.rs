//! Turning from one page to another.

use std::collections::HashMap;
use std::path::PathBuf;
use std::time::Duration;

use quire_sdk::storage::{read_json, write_json};
use quire_sdk::{Timer, Window};
use serde::{Deserialize, Serialize};

use super::pages::{Page, Pages};
use super::requests::Waiter;
use super::{Shell, chrome, contents};
use crate::apps::DocumentType;
use crate::catalog::Attributes;

/// The old page stays this long while a document starts, so that a quick one shows no blank frame.
const GRACE: Duration = Duration::from_millis(120);
/// The page is stored once the user has stayed on it this long.
const STORE_DELAY: Duration = Duration::from_secs(2);

#[derive(Default, Serialize, Deserialize)]
struct StoredPlace {
    page: Option<String>,
}

/// A document that has been turned to and has not drawn yet.
struct Arrival {
    host: Window<Shell>,
    /// Present while the old page still shows.
    grace: Option<Timer>,
    waiters: Vec<Waiter>,
}

/// Where the user is in the notebook.
pub struct Place {
    pub current: Page,
    /// The page that listings mark.
    pub previous: Page,
    /// How far each listing was scrolled.
    pub scrolled: HashMap<Page, u32>,
    arrival: Option<Arrival>,
    file: PathBuf,
    store_timer: Option<Timer>,
}

impl Place {
    pub fn new(file: PathBuf) -> Self {
        let (current, previous) = (Page::Contents, Page::Contents);
        Self { current, previous, scrolled: HashMap::new(), arrival: None, file, store_timer: None }
    }

    /// The page that was current when the notebook was last closed.
    pub fn stored_page(&self, pages: &Pages) -> Page {
        let stored =
            read_json::<StoredPlace>(&self.file).unwrap_or_default().page.map(Page::Document);
        stored.filter(|page| pages.number(page).is_some()).unwrap_or(Page::Contents)
    }

    pub fn store(&mut self) -> quire_sdk::Result<()> {
        let stored = StoredPlace { page: self.current.id().map(str::to_owned) };
        self.store_timer.take().map_or(Ok(()), |_| write_json(&self.file, &stored))
    }
}

impl Shell {
    /// Makes `page` current. `waiter` is answered once it has drawn.
    pub(super) fn turn(&mut self, page: Page, waiter: Option<Waiter>) {
        if self.is_quitting {
            return;
        }
        if page == self.place.current && page.id().is_some_and(|id| self.processes.is_open(id)) {
            return match &mut self.place.arrival {
                Some(arrival) => arrival.waiters.extend(waiter),
                None => waiter.into_iter().for_each(Waiter::answer),
            };
        }
        self.end_arrival(Err("the notebook was turned to another page first"));
        let session = self.desk.session().clone();
        if page != self.place.current {
            self.place.previous = std::mem::replace(&mut self.place.current, page.clone());
            self.place.store_timer = Some(session.after(STORE_DELAY, |shell| shell.place.store()));
        }

        let host = session.window("page-body");
        if let Page::Program(handle) = page {
            self.desk.show_program(handle, &host);
        } else if self.pages.is_listing(&page) {
            host.add(&contents::listing(self));
        } else {
            host.on_guest(|shell| shell.end_arrival(Ok(())));
            let grace = Some(session.after(GRACE, Self::end_grace));
            self.place.arrival =
                Some(Arrival { host, grace, waiters: waiter.into_iter().collect() });
            return self.start_document();
        }
        self.show(&host);
        waiter.into_iter().for_each(Waiter::answer);
    }

    pub(super) fn turn_by(&mut self, step: isize) {
        self.pages
            .beside(&self.place.current, step)
            .into_iter()
            .for_each(|page| self.turn(page, None));
    }

    /// Shows the current page's frame, and any listing, as the notebook now is.
    pub(super) fn refresh(&mut self) {
        if self.pages.is_listing(&self.place.current) {
            self.chrome.set_body(&contents::listing(self));
        }
        self.chrome.describe(&self.pages, &self.place.current);
    }

    pub(super) fn document_ended(&mut self, id: &str, failure: Option<String>) {
        let was_asked = self.processes.forget(id);
        let is_current = self.place.current.id() == Some(id) && !self.is_quitting;
        if is_current && !was_asked {
            return self.show_failure(
                &failure.unwrap_or_else(|| "the document ended by itself".to_owned()),
            );
        }
        if let Some(failure) = failure {
            let name = self.pages.title(&Page::Document(id.to_owned()));
            self.complain(&format!("“{name}” may not be wholly saved: {failure}"));
        }
        if is_current {
            self.start_document();
        }
    }

    fn start_document(&mut self) {
        let (Some(entry), Some(arrival)) =
            (self.pages.entry(&self.place.current), &self.place.arrival)
        else {
            return;
        };
        let started = Attributes::read(&entry.directory)
            .map_err(anyhow::Error::from)
            .and_then(|attributes| DocumentType::with_id(self.apps, &attributes.app))
            .and_then(|app| self.processes.open(entry, &app, &arrival.host));
        if let Err(error) = started {
            self.show_failure(&format!("{error:#}"));
        }
    }

    fn show_failure(&mut self, reason: &str) {
        self.end_arrival(Err(reason));
        self.show(&chrome::failure(self.desk.session(), reason));
    }

    fn end_arrival(&mut self, outcome: Result<(), &str>) {
        self.end_grace();
        for waiter in self.place.arrival.take().into_iter().flat_map(|arrival| arrival.waiters) {
            match outcome {
                Ok(()) => waiter.answer(),
                Err(reason) => waiter.refuse(reason),
            }
        }
    }

    fn end_grace(&mut self) {
        let host = self
            .place
            .arrival
            .as_mut()
            .and_then(|arrival| arrival.grace.take().map(|_| arrival.host.clone()));
        host.inspect(|host| self.show(host));
    }

    fn show(&mut self, body: &Window<Self>) {
        self.chrome.set_body(body);
        self.chrome.describe(&self.pages, &self.place.current);
        self.processes.end_all_but(self.place.current.id());
    }
}
