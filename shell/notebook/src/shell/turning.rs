//! Turning from one page to another.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::time::Duration;

use quire_sdk::storage::{read_json, write_json};
use quire_sdk::{Timer, Window};
use serde::{Deserialize, Serialize};

use super::Shell;
use super::contents::{self, Sorting};
use super::history::History;
use super::pages::{Page, Pages};
use super::requests::Waiter;
use super::seats::Seat;

/// The old page stays this long while a document starts, so that a quick one shows no blank frame.
const GRACE: Duration = Duration::from_millis(120);
/// The view is stored once the user has left it alone this long.
const STORE_DELAY: Duration = Duration::from_secs(2);

/// How this copy of the notebook was left.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    page: Option<String>,
    beside: Option<String>,
    pub folded: BTreeSet<String>,
    pub sorting: Sorting,
    pub thumbnails: bool,
}

/// Where the user is in the notebook.
pub struct Place {
    pub current: Page,
    /// The page that listings mark.
    pub previous: Page,
    pub history: History,
    /// How far each listing was scrolled.
    pub scrolled: HashMap<Page, u32>,
    pub view: View,
    pub seat: Option<Seat>,
    pub beside: Option<Seat>,
    /// Ends the guests whose hosts have not shown them again.
    pub dismissal: Option<Timer>,
    /// Present while the old page still shows.
    grace: Option<Timer>,
    file: PathBuf,
    store_timer: Option<Timer>,
}

impl Place {
    pub fn new(file: PathBuf) -> Self {
        let (history, scrolled, seat, beside, dismissal, grace, store_timer) = Default::default();
        let (current, previous, view) =
            (Page::Contents, Page::Contents, read_json(&file).unwrap_or_default());
        Self {
            current,
            previous,
            history,
            scrolled,
            view,
            seat,
            beside,
            dismissal,
            grace,
            file,
            store_timer,
        }
    }

    pub fn store(&mut self) -> quire_sdk::Result<()> {
        self.view.page = self.current.id().map(str::to_owned);
        self.view.beside = self.beside.as_ref().and_then(|seat| seat.page.id()).map(str::to_owned);
        self.store_timer.take().map_or(Ok(()), |_| write_json(&self.file, &self.view))
    }

    /// Whether going back or forward may end on a page.
    pub fn may_return_to(&self, pages: &Pages, page: &Page) -> bool {
        *page != self.current && pages.number(page).is_some()
    }
}

impl Shell {
    /// Opens the notebook where it was left.
    pub(super) fn resume(&mut self) {
        let [page, beside] = [&self.place.view.page, &self.place.view.beside]
            .map(|id| id.clone().map(Page::Document));
        self.go_to(
            page.filter(|page| self.pages.number(page).is_some()).unwrap_or(Page::Contents),
            None,
        );
        beside
            .filter(|page| self.pages.entry(page).is_some())
            .inspect(|page| self.put_beside(Some(page)));
    }

    /// Makes `page` current; or for an embedded document its host's, with the document in view.
    /// `waiter` is answered once it has drawn.
    pub(super) fn turn(&mut self, page: Page, waiter: Option<Waiter>) {
        self.visit = None;
        if let Some(entry) = self.pages.entry(&page).filter(|entry| entry.page.is_none()).cloned() {
            let arrived = move |_: &mut Self, is_there| match is_there {
                true => waiter.into_iter().for_each(Waiter::answer),
                false => {
                    waiter.into_iter().for_each(|waiter| waiter.refuse("it did not come on screen"))
                }
            };
            return self.visit(
                entry.attributes.link.as_ref().map_or(&entry.id, |link| &link.document),
                None,
                arrived,
            );
        }
        if page != self.place.current {
            self.place.history.leave(self.place.current.clone());
        }
        self.go_to(page, waiter);
    }

    pub(super) fn turn_by(&mut self, step: isize) {
        self.pages
            .beside(&self.place.current, step)
            .into_iter()
            .for_each(|page| self.turn(page, None));
    }

    pub(super) fn retrace(&mut self, is_forward: bool) {
        let mut history = std::mem::take(&mut self.place.history);
        let page = history.step(is_forward, self.place.current.clone(), |page| {
            self.place.may_return_to(&self.pages, page)
        });
        self.place.history = history;
        page.into_iter().for_each(|page| self.go_to(page, None));
    }

    /// Turns away from a page that is to show elsewhere, or is gone, to the last one that is free.
    pub(super) fn turn_away_from(&mut self, page: &Page) {
        if self.place.current == *page {
            let is_free = |other: &Page| {
                self.place.may_return_to(&self.pages, other) && !self.is_seated(other)
            };
            self.turn(
                self.place.history.peek(false, is_free).cloned().unwrap_or(Page::Contents),
                None,
            );
        }
    }

    /// A page has ceased to be.
    pub(super) fn leave(&mut self, page: &Page) {
        self.floats.close(|other| other == page);
        if self.place.beside.as_ref().is_some_and(|seat| seat.page == *page) {
            self.put_beside(None);
        }
        self.turn_away_from(page);
    }

    /// Shows a page on a second sheet, or with `None` takes that away.
    pub(super) fn put_beside(&mut self, page: Option<&Page>) {
        self.floats.close(|other| Some(other) == page);
        self.place.beside = page.map(|page| Seat::new(self, page.clone(), "side-body"));
        page.inspect(|page| self.turn_away_from(page));
        self.chrome.set_beside(self.place.beside.as_ref().map(|seat| &seat.host));
        self.keep_view();
        self.start_documents();
        self.dismiss_unseated();
    }

    /// Shows the current page's frame, and any listing, as the notebook now is.
    pub(super) fn refresh(&mut self) {
        if self.pages.is_listing(&self.place.current) {
            self.chrome.set_body(&contents::listing(self));
        }
        self.refresh_chrome();
    }

    pub(super) fn refresh_chrome(&mut self) {
        self.chrome.describe(&self.pages, &self.place.current);
        super::cork::show(self);
        self.floats.retitle(&self.pages);
    }

    pub(super) fn keep_view(&mut self) {
        // A failure here must not take the banner from a document that is not saved.
        let store = |shell: &mut Self| match shell.place.store() {
            Err(_) if !shell.processes.unsaved().is_empty() => Ok(()),
            outcome => outcome,
        };
        self.place.store_timer = Some(self.desk.session().after(STORE_DELAY, store));
    }

    pub(super) fn end_grace(&mut self) {
        let host =
            self.place.grace.take().and(self.place.seat.as_ref()).map(|seat| seat.host.clone());
        host.inspect(|host| self.show(host));
    }

    fn go_to(&mut self, page: Page, waiter: Option<Waiter>) {
        if self.is_quitting {
            return;
        }
        if let Some(seat) = self.place.seat.as_mut().filter(|seat| seat.page == page) {
            seat.wait(waiter);
            return self.start_documents();
        }
        self.end_grace();
        if page != self.place.current {
            self.search.leave();
            self.place.previous = std::mem::replace(&mut self.place.current, page.clone());
            self.keep_view();
        }
        self.floats.close(|other| *other == page);
        if self.place.beside.take_if(|seat| seat.page == page).is_some() {
            self.chrome.set_beside(None);
        }
        self.place.seat =
            (!self.pages.is_listing(&page)).then(|| Seat::new(self, page, "page-body"));
        if let Some(seat) = &mut self.place.seat {
            seat.wait(waiter);
            self.place.grace = Some(self.desk.session().after(GRACE, Self::end_grace));
            return self.start_documents();
        }
        self.search.enter(&self.place.current);
        self.show(&contents::listing(self));
        let searched = self.search();
        self.report(searched);
        waiter.into_iter().for_each(Waiter::answer);
    }

    fn show(&mut self, body: &Window<Self>) {
        let [from, to] =
            [&self.place.previous, &self.place.current].map(|page| self.pages.number(page));
        self.chrome.set_body(body);
        if from != to {
            self.desk.show_turn(&self.chrome.sheet, to > from);
        }
        let strays: Vec<_> = self
            .floats
            .seats()
            .map(|seat| seat.page.clone())
            .filter(|page| self.is_stray(page))
            .collect();
        self.floats.close(|page| strays.contains(page));
        self.close_stray_finder();
        self.refresh_chrome();
        self.dismiss_unseated();
    }

    /// Whether a page is a guest of one that does not show.
    fn is_stray(&self, page: &Page) -> bool {
        page.id()
            .and_then(|id| self.pages.page_holding(id))
            .is_some_and(|host| !self.is_seated(&host))
    }
}
