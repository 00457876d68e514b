//! Turning from one page to another, and keeping a process behind each document that shows.

use std::collections::HashMap;
use std::path::PathBuf;
use std::time::Duration;

use quire_sdk::objects::notebook::Event;
use quire_sdk::storage::{read_json, write_json};
use quire_sdk::{Timer, Window};
use serde::{Deserialize, Serialize};

use super::pages::{Page, Pages};
use super::requests::Waiter;
use super::{Shell, contents, placeholders};
use crate::catalog::Attributes;

/// The old page stays this long while a document starts, so that a quick one shows no blank frame.
const GRACE: Duration = Duration::from_millis(120);
/// The page is stored once the user has stayed on it this long.
const STORE_DELAY: Duration = Duration::from_secs(2);

#[derive(Default, Serialize, Deserialize)]
struct StoredPlace {
    page: Option<String>,
}

/// Where a document shows: the page, or a floating frame.
pub struct Seat {
    pub id: String,
    pub host: Window<Shell>,
    /// Those who wait until it has drawn.
    pub waiters: Vec<Waiter>,
    has_drawn: bool,
    /// It stays empty until the user asks again, so that one which crashes does not do so for ever.
    has_crashed: bool,
}

impl Seat {
    pub fn new(shell: &Shell, id: &str, class: &str) -> Self {
        let (arrived, host) = (id.to_owned(), shell.desk.session().window(class));
        host.on_guest(move |shell| shell.document_arrived(&arrived));
        Self { id: id.to_owned(), host, waiters: Vec::new(), has_drawn: false, has_crashed: false }
    }

    pub fn wait(&mut self, waiter: Option<Waiter>) {
        self.has_crashed = false;
        match self.has_drawn {
            true => waiter.into_iter().for_each(Waiter::answer),
            false => self.waiters.extend(waiter),
        }
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        self.waiters
            .drain(..)
            .for_each(|waiter| waiter.refuse("the notebook was turned to another page first"));
    }
}

/// Where the user is in the notebook.
pub struct Place {
    pub current: Page,
    /// The page that listings mark.
    pub previous: Page,
    /// How far each listing was scrolled.
    pub scrolled: HashMap<Page, u32>,
    seat: Option<Seat>,
    /// Present while the old page still shows.
    grace: Option<Timer>,
    file: PathBuf,
    store_timer: Option<Timer>,
}

impl Place {
    pub fn new(file: PathBuf) -> Self {
        let (scrolled, seat, grace, store_timer) = Default::default();
        Self {
            current: Page::Contents,
            previous: Page::Contents,
            scrolled,
            seat,
            grace,
            file,
            store_timer,
        }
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
    /// Makes `page` current; or for an embedded document its host's, with the document floating.
    /// `waiter` is answered once it has drawn.
    pub(super) fn turn(&mut self, page: Page, waiter: Option<Waiter>) {
        if self.is_quitting {
            return;
        }
        if let Some((id, host)) = page
            .id()
            .and_then(|id| Some((id, self.pages.page_holding(id)?)))
            .filter(|(_, host)| *host != page)
        {
            self.turn(host, None);
            return self.float(id, waiter);
        }
        if let Some(seat) = self.place.seat.as_mut().filter(|seat| page.id() == Some(&seat.id)) {
            seat.wait(waiter);
            return self.start_documents();
        }
        self.end_grace();
        let session = self.desk.session().clone();
        if page != self.place.current {
            self.place.previous = std::mem::replace(&mut self.place.current, page.clone());
            self.place.store_timer = Some(session.after(STORE_DELAY, |shell| shell.place.store()));
        }

        self.place.seat = page
            .id()
            .filter(|_| !self.pages.is_listing(&page))
            .map(|id| Seat::new(self, id, "page-body"));
        if let Some(seat) = &mut self.place.seat {
            seat.wait(waiter);
            self.place.grace = Some(session.after(GRACE, Self::end_grace));
            return self.start_documents();
        }
        let host = session.window("page-body");
        match page {
            Page::Program(handle) => self.desk.show_program(handle, &host),
            _ => _ = host.add(&contents::listing(self)),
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
        self.refresh_chrome();
    }

    pub(super) fn refresh_chrome(&mut self) {
        self.chrome.describe(&self.pages, &self.apps, &self.place.current);
        self.floats.retitle(&self.pages);
    }

    /// Gives each seat its document, or else says why not.
    pub(super) fn start_documents(&mut self) {
        let waiting: Vec<_> = self
            .seats()
            .filter(|seat| !seat.has_crashed)
            .map(|seat| (seat.id.clone(), seat.host.clone()))
            .collect();
        for (id, host) in waiting {
            if self.is_quitting || self.is_being_moved(&id) {
                continue;
            }
            let mut start = || {
                let entry = self.pages.document(&id)?;
                let app = crate::apps::DocumentType::with_id(
                    self.apps.built_in,
                    &Attributes::read(&entry.directory)?.app,
                )?;
                self.processes.open(entry, &app, &host)
            };
            if let Err(error) = start() {
                self.show_failure(&id, &format!("{error:#}"));
            }
        }
    }

    /// Closes the documents that have no seat, and ends those that are not hot.
    pub(super) fn dismiss_unseated(&mut self) {
        let seated: Vec<_> = self.seats().map(|seat| seat.id.clone()).collect();
        let is_unseated = |id: &str| !seated.iter().any(|other| other == id);
        self.processes.close(is_unseated).iter().for_each(|id| self.announce(Event::Closed, id));
        let (pages, apps) = (&self.pages, &self.apps);
        self.processes
            .end(|id| is_unseated(id) && !pages.document(id).is_ok_and(|entry| apps.is_hot(entry)));
    }

    pub(super) fn document_ended(&mut self, id: &str, failure: Option<String>) {
        let was_asked = self.processes.forget(id);
        let seat = self.seats().find(|seat| seat.id == id);
        let is_seated =
            seat.map(|seat| (seat.has_drawn, seat.has_crashed) = (false, !was_asked)).is_some();
        if is_seated && !was_asked && !self.is_quitting {
            self.show_failure(
                id,
                &failure.unwrap_or_else(|| "the document ended by itself".to_owned()),
            );
        } else if let Some(failure) = failure {
            let name = self.pages.title(&Page::Document(id.to_owned()));
            self.complain(&format!("“{name}” may not be wholly saved: {failure}"));
        }
        self.finish_moves();
        self.start_documents();
    }

    fn seats(&mut self) -> impl Iterator<Item = &mut Seat> {
        self.place.seat.iter_mut().chain(self.floats.seats())
    }

    fn document_arrived(&mut self, id: &str) {
        self.fill_seat(id, Ok(()));
        self.announce(Event::Opened, id);
    }

    fn show_failure(&mut self, id: &str, reason: &str) {
        let placeholder = placeholders::for_document(self, id, reason);
        self.fill_seat(id, Err((reason, placeholder)));
    }

    fn fill_seat(&mut self, id: &str, outcome: Result<(), (&str, Window<Self>)>) {
        let Some(seat) = self.seats().find(|seat| seat.id == id) else { return };
        seat.has_drawn = outcome.is_ok();
        seat.host.remove_children();
        match outcome {
            Ok(()) => seat.waiters.drain(..).for_each(Waiter::answer),
            Err((reason, placeholder)) => {
                seat.host.add(&placeholder);
                seat.waiters.drain(..).for_each(|waiter| waiter.refuse(reason));
            }
        }
        if self.place.current.id() == Some(id) {
            self.end_grace();
        }
    }

    fn end_grace(&mut self) {
        let host =
            self.place.grace.take().and(self.place.seat.as_ref()).map(|seat| seat.host.clone());
        host.inspect(|host| self.show(host));
    }

    fn show(&mut self, body: &Window<Self>) {
        self.chrome.set_body(body);
        let (pages, current) = (&self.pages, &self.place.current);
        self.floats.close(|id| pages.page_holding(id).is_some_and(|host| host != *current));
        self.refresh_chrome();
        self.dismiss_unseated();
    }
}
