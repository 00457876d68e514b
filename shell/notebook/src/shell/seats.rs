//! The places where pages show, and keeping a process behind each.
//!
//! A page can have several seats, as when a guest floats. The first in this order has it: the
//! notebook's own sheet, the one beside that, a floating frame, its place in its host.

use quire_sdk::Window;
use quire_sdk::objects::notebook::Event;

use super::pages::Page;
use super::requests::Waiter;
use super::{Shell, placeholders};
use crate::apps::DocumentType;
use crate::catalog::{Attributes, PROGRAM};

pub struct Seat {
    pub page: Page,
    pub host: Window<Shell>,
    pub is_in_sight: bool,
    /// Those who wait until it has drawn.
    waiters: Vec<Waiter>,
    has_drawn: bool,
    /// It stays empty until the user asks again, so that one which crashes does not do so for ever.
    has_failed: bool,
}

impl Seat {
    pub fn new(shell: &Shell, page: Page, class: &str) -> Self {
        let (arrived, host) = (page.clone(), shell.desk.session().window(class));
        host.on_guest(move |shell| shell.page_arrived(&arrived));
        Self {
            page,
            host,
            is_in_sight: true,
            waiters: Vec::new(),
            has_drawn: false,
            has_failed: false,
        }
    }

    pub fn out_of_sight(mut self) -> Self {
        self.is_in_sight = false;
        self
    }

    pub fn wait(&mut self, waiter: Option<Waiter>) {
        self.has_failed = false;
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

impl Shell {
    fn seats(&self) -> impl Iterator<Item = &Seat> {
        let all = self
            .place
            .seat
            .iter()
            .chain(&self.place.beside)
            .chain(self.floats.seats())
            .chain(self.guests.seats());
        all.filter(|seat| seat.is_in_sight)
    }

    fn all_seats_mut(&mut self) -> impl Iterator<Item = &mut Seat> {
        self.place
            .seat
            .iter_mut()
            .chain(&mut self.place.beside)
            .chain(self.floats.seats_mut())
            .chain(self.guests.seats_mut())
    }

    fn seat_of(&mut self, page: &Page) -> Option<&mut Seat> {
        self.all_seats_mut().find(|seat| seat.is_in_sight && seat.page == *page)
    }

    pub(super) fn is_seated(&self, page: &Page) -> bool {
        self.seats().any(|seat| seat.page == *page)
    }

    pub(super) fn has_drawn(&self, id: &str) -> bool {
        self.seats().find(|seat| seat.page.id() == Some(id)).is_some_and(|seat| seat.has_drawn)
    }

    /// Gives each seat its page, or else says why not.
    pub(super) fn start_documents(&mut self) {
        let mut firsts: Vec<(Page, Window<Self>, bool)> = Vec::new();
        for seat in self.seats() {
            if firsts.iter().all(|(page, ..)| *page != seat.page) {
                firsts.push((seat.page.clone(), seat.host.clone(), seat.has_failed));
            }
        }
        self.vacate(|seat| {
            firsts.iter().all(|(_, host, _)| *host != seat.host) && seat.is_in_sight
        });
        for (page, host, has_failed) in firsts {
            let is_held_up = has_failed
                || self.is_quitting
                || page.id().is_some_and(|id| self.crashes.is_backing_off(id))
                || page.id().is_some_and(|id| self.is_being_moved(id));
            if !is_held_up && let Err(error) = self.start(&page, &host) {
                self.show_failure(&page, &format!("{error:#}"));
            }
        }
    }

    fn start(&mut self, page: &Page, host: &Window<Self>) -> anyhow::Result<()> {
        let entry = match page {
            Page::Document(id) => self.pages.document(id)?.clone(),
            Page::Program(handle) => {
                self.show_program(*handle, host);
                return Ok(());
            }
            Page::Contents => return Ok(()),
        };
        if entry.attributes.app == PROGRAM {
            return self.show_kept_program(&entry, host);
        }
        if self.processes.is_open_in(&entry.id, host) {
            return Ok(());
        }
        let app =
            DocumentType::with_id(self.apps.built_in, &Attributes::read(&entry.directory)?.app)?;
        self.set_conflicts_apart(&entry);
        self.processes.open(&entry, &app, host)?;
        self.cover_if_hung(&entry.id);
        Ok(())
    }

    /// The seats that have lost their page show its last picture.
    fn vacate(&mut self, is_vacated: impl Fn(&Seat) -> bool) {
        let session = self.desk.session().clone();
        for seat in self.all_seats_mut().filter(|seat| seat.has_drawn && is_vacated(seat)) {
            seat.has_drawn = false;
            seat.host
                .remove_children()
                .add(&placeholders::last_picture(&session, seat.page.id().unwrap_or_default()));
        }
    }

    /// Closes the documents that have no seat, and ends those that are not hot.
    pub(super) fn dismiss_unseated(&mut self) {
        loop {
            let seated: Vec<_> =
                self.seats().filter_map(|seat| seat.page.id().map(str::to_owned)).collect();
            let is_unseated = |id: &str| !seated.iter().any(|other| other == id);
            if self.guests.forget_in(is_unseated) {
                continue;
            }
            let unsaved = self.processes.unsaved();
            for id in self.processes.close(is_unseated) {
                self.announce(Event::Closed, &id);
                if unsaved.contains(&id) {
                    self.warn_of_unsaved(&id);
                }
            }
            let (pages, apps) = (&self.pages, &self.apps);
            self.processes.end(|id| {
                is_unseated(id)
                    && !unsaved.iter().any(|other| other == id)
                    && !pages.document(id).is_ok_and(|entry| apps.is_hot(entry))
            });
            return self.vacate(|seat| !seat.is_in_sight);
        }
    }

    pub(super) fn document_ended(&mut self, id: &str, failure: Option<String>) {
        let (was_asked, page) = (self.processes.forget(id), Page::Document(id.to_owned()));
        let had_guests = self.guests.forget_in(|host| host == id);
        let restarts = !was_asked && failure.is_some() && self.restart_after_crash(id);
        self.vacate(|seat| seat.page == page);
        if restarts {
            eprintln!(
                "quire: restarting “{}”: {}",
                self.pages.title(&page),
                failure.unwrap_or_default()
            );
        } else if self.is_seated(&page) && !was_asked && !self.is_quitting {
            self.show_failure(
                &page,
                &failure.unwrap_or_else(|| "the document ended by itself".to_owned()),
            );
        } else if let Some(failure) = failure {
            self.complain(&format!(
                "“{}” may not be wholly saved: {failure}",
                self.pages.title(&page)
            ));
        }
        self.note_for_index(id);
        self.finish_moves();
        if had_guests {
            self.dismiss_unseated();
        }
        self.start_documents();
    }

    pub(super) fn show_failure(&mut self, page: &Page, reason: &str) {
        let placeholder = placeholders::for_document(self, page.id().unwrap_or_default(), reason);
        self.fill_seat(page, Err((reason, placeholder)));
    }

    /// Starts a document that has failed, or kills one that hangs and starts it anew.
    pub(super) fn restart(&mut self, id: &str) {
        self.processes.kill(id);
        self.seat_of(&Page::Document(id.to_owned())).into_iter().for_each(|seat| seat.wait(None));
        self.start_documents();
    }

    pub(super) fn cover_if_hung(&mut self, id: &str) {
        let cover = self.processes.is_hung(id).then(|| placeholders::for_hang(self, id));
        let Some(seat) = self.seat_of(&Page::Document(id.to_owned())) else { return };
        if seat.has_drawn || cover.is_some() {
            seat.host.remove_children();
            cover.map(|cover| seat.host.add(&cover));
        }
    }

    fn page_arrived(&mut self, page: &Page) {
        self.fill_seat(page, Ok(()));
        if let Some(id) = page.id() {
            self.cover_if_hung(id);
            self.announce(Event::Opened, id);
        }
        self.advance_visit();
    }

    fn fill_seat(&mut self, page: &Page, outcome: Result<(), (&str, Window<Self>)>) {
        let Some(seat) = self.seat_of(page) else { return };
        (seat.has_drawn, seat.has_failed) = (outcome.is_ok(), outcome.is_err());
        seat.host.remove_children();
        match outcome {
            Ok(()) => seat.waiters.drain(..).for_each(Waiter::answer),
            Err((reason, placeholder)) => {
                seat.host.add(&placeholder);
                seat.waiters.drain(..).for_each(|waiter| waiter.refuse(reason));
            }
        }
        if self.place.current == *page {
            self.end_grace();
        }
    }

    /// An app has come or gone, so what has failed may work now.
    pub(super) fn forgive_failures(&mut self) {
        self.all_seats_mut().for_each(|seat| seat.has_failed = false);
    }
}
