//! Pages in floating frames.

use std::collections::HashMap;

use quire_sdk::toolkit::{Frame, OptionSheet};
use quire_sdk::{Axis, Bounds};

use super::Shell;
use super::pages::{Page, Pages};
use super::requests::Waiter;
use super::seats::Seat;

const USUAL_SIZE: [u16; 2] = [560, 400];

/// All that lies above the page.
#[derive(Default)]
pub struct Floats {
    pages: Vec<(Seat, Frame<Shell>)>,
    /// Where each last floated.
    places: HashMap<Page, Bounds>,
    pub help: Option<Frame<Shell>>,
    pub settings: Option<OptionSheet<Shell>>,
    pub printing: Option<OptionSheet<Shell>>,
}

impl Floats {
    pub fn seats(&self) -> impl Iterator<Item = &Seat> {
        self.pages.iter().map(|(seat, _)| seat)
    }

    pub fn seats_mut(&mut self) -> impl Iterator<Item = &mut Seat> {
        self.pages.iter_mut().map(|(seat, _)| seat)
    }

    pub fn has(&self, id: &str) -> bool {
        self.seats().any(|seat| seat.page.id() == Some(id))
    }

    pub fn retitle(&self, pages: &Pages) {
        self.pages.iter().for_each(|(seat, frame)| _ = frame.title(pages.title(&seat.page)));
    }

    pub fn close(&mut self, is_chosen: impl Fn(&Page) -> bool) {
        for (seat, frame) in self.pages.extract_if(.., |(seat, _)| is_chosen(&seat.page)) {
            self.places.extend(frame.bounds().map(|bounds| (seat.page.clone(), bounds)));
            frame.close();
        }
    }
}

impl Shell {
    pub(super) fn float(&mut self, page: &Page, waiter: Option<Waiter>) {
        if self.pages.is_listing(page) {
            return;
        }
        if self.floats.seats().all(|seat| seat.page != *page) {
            let (seat, closed) = (Seat::new(self, page.clone(), "float-body"), page.clone());
            let app =
                self.pages.entry(page).and_then(|entry| self.apps.get(&entry.attributes.app).ok());
            let [width, height] = app.and_then(|app| app.manifest.size).unwrap_or(USUAL_SIZE);
            // The guest has no say in the size, and the user can make it smaller.
            seat.host.bounds(Bounds::new(0, 0, width.into(), height.into())).limit(
                Axis::X,
                100,
                u32::MAX,
            );
            let frame = Frame::new(self.desk.session(), "", &seat.host).on_close(move |shell| {
                shell.floats.close(|page| *page == closed);
                shell.start_documents();
                shell.dismiss_unseated();
            });
            self.floats.places.get(page).map(|bounds| frame.float_at(*bounds));
            self.floats.pages.push((seat, frame));
        }
        if let Some((seat, frame)) =
            self.floats.pages.iter_mut().find(|(seat, _)| seat.page == *page)
        {
            seat.wait(waiter);
            frame.float();
        }
        if self.place.beside.take_if(|seat| seat.page == *page).is_some() {
            self.chrome.set_beside(None);
        }
        self.turn_away_from(page);
        self.floats.retitle(&self.pages);
        self.start_documents();
    }
}
