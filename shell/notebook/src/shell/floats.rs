//! Documents in floating frames: accessories, and those embedded in the current page.

use std::collections::HashMap;

use quire_sdk::toolkit::{Frame, OptionSheet};
use quire_sdk::{Axis, Bounds};

use super::Shell;
use super::pages::{Page, Pages};
use super::requests::Waiter;
use super::turning::Seat;

const USUAL_SIZE: [u16; 2] = [480, 360];

/// All that lies above the page.
#[derive(Default)]
pub struct Floats {
    documents: Vec<(Seat, Frame<Shell>)>,
    /// Where each document last floated.
    places: HashMap<String, Bounds>,
    pub help: Option<Frame<Shell>>,
    pub settings: Option<OptionSheet<Shell>>,
}

impl Floats {
    pub fn seats(&mut self) -> impl Iterator<Item = &mut Seat> {
        self.documents.iter_mut().map(|(seat, _)| seat)
    }

    pub fn has(&self, id: &str) -> bool {
        self.documents.iter().any(|(seat, _)| seat.id == id)
    }

    pub fn retitle(&self, pages: &Pages) {
        self.documents.iter().for_each(|(seat, frame)| {
            _ = frame.title(pages.title(&Page::Document(seat.id.clone())))
        });
    }

    pub fn close(&mut self, is_chosen: impl Fn(&str) -> bool) {
        for (seat, frame) in self.documents.extract_if(.., |(seat, _)| is_chosen(&seat.id)) {
            self.places.extend(frame.bounds().map(|bounds| (seat.id.clone(), bounds)));
            frame.close();
        }
    }
}

impl Shell {
    pub(super) fn float(&mut self, id: &str, waiter: Option<Waiter>) {
        if !self.floats.has(id) {
            let (seat, closed) = (Seat::new(self, id, "float-body"), id.to_owned());
            let app =
                self.pages.document(id).and_then(|entry| self.apps.get(&entry.attributes.app));
            let [width, height] = app.ok().and_then(|app| app.manifest.size).unwrap_or(USUAL_SIZE);
            // The guest has no say in the size, and the user can make it smaller.
            seat.host.bounds(Bounds::new(0, 0, width.into(), height.into())).limit(
                Axis::X,
                100,
                u32::MAX,
            );
            let frame = Frame::new(self.desk.session(), "", &seat.host).on_close(move |shell| {
                shell.floats.close(|id| id == closed);
                shell.dismiss_unseated();
            });
            self.floats.places.get(id).map(|bounds| frame.float_at(*bounds));
            self.floats.documents.push((seat, frame));
        }
        if let Some((seat, frame)) =
            self.floats.documents.iter_mut().find(|(seat, _)| seat.id == id)
        {
            seat.wait(waiter);
            frame.float();
        }
        self.floats.retitle(&self.pages);
        self.start_documents();
    }
}
