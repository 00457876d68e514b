//! Going to a place in a document, however deep that is embedded.

use std::time::Duration;

use quire_sdk::Timer;
use quire_sdk::search::Target;

use super::Shell;
use super::pages::Page;

const PATIENCE: Duration = Duration::from_secs(15);

type Arrival = Box<dyn FnOnce(&mut Shell, bool)>;

/// It advances a level at a time, as each document comes on screen.
pub struct Visit {
    id: String,
    target: Option<Target>,
    /// Learns whether the place was there.
    then: Arrival,
    /// The guests that their hosts have been asked to show, and whether each host has answered.
    asked: Vec<(String, bool)>,
    _deadline: Timer,
}

impl Shell {
    pub(super) fn visit(
        &mut self,
        id: &str,
        target: Option<Target>,
        then: impl FnOnce(&mut Self, bool) + 'static,
    ) {
        let Some(page) = self.pages.page_holding(id) else { return then(self, false) };
        let _deadline = self.desk.session().after(PATIENCE, |shell| shell.end_visit(false));
        if !self.is_seated(&page) || self.pages.is_listing(&page) {
            self.turn(page, None);
        }
        self.visit = Some(Visit {
            id: id.to_owned(),
            target,
            then: Box::new(then),
            asked: Vec::new(),
            _deadline,
        });
        self.advance_visit();
    }

    pub(super) fn advance_visit(&mut self) {
        let Some(visit) = &self.visit else { return };
        let lineage: Vec<_> =
            self.pages.catalog.lineage(&visit.id).take_while(|entry| !entry.is_section()).collect();
        let Some(level) = lineage.iter().position(|entry| self.has_drawn(&entry.id)) else {
            return if lineage.is_empty() {
                self.end_visit(true)
            };
        };
        // A guest that runs may still have been scrolled out of sight, so every host is asked.
        let unasked = (level + 1..lineage.len())
            .rev()
            .find(|at| visit.asked.iter().all(|(id, _)| *id != lineage[at - 1].id));
        let Some(guest) = unasked.unwrap_or(level).checked_sub(1).map(|at| lineage[at].clone())
        else {
            return self.reveal_target();
        };
        let (host, id) = (guest.parent.clone().unwrap_or_default(), guest.id.clone());
        match (visit.asked.iter().find(|(asked, _)| *asked == id), guest.attributes.key.clone()) {
            (Some((_, true)), _) if self.guests.is_closed(&id) && !self.floats.has(&id) => {
                self.float(&Page::Document(id), None)
            }
            (Some(_), _) => {}
            (None, key) => {
                self.visit.iter_mut().for_each(|visit| visit.asked.push((id.clone(), false)));
                let answered = move |shell: &mut Self, is_shown: Option<bool>| {
                    let asked = shell
                        .visit
                        .iter_mut()
                        .flat_map(|visit| &mut visit.asked)
                        .find(|(asked, _)| *asked == id);
                    let Some((_, is_answered)) = asked else { return };
                    *is_answered = true;
                    if is_shown != Some(true) {
                        shell.float(&Page::Document(id), None);
                    }
                    shell.advance_visit();
                };
                match key {
                    Some(key) => self.ask_document(&host, &Target::Guest(key), answered),
                    None => answered(self, None),
                }
            }
        }
    }

    fn reveal_target(&mut self) {
        let Some(Visit { id, target, then, .. }) = self.visit.take() else { return };
        match target {
            Some(target) => self
                .ask_document(&id, &target, |shell, is_there| then(shell, is_there == Some(true))),
            None => then(self, true),
        }
    }

    fn end_visit(&mut self, is_there: bool) {
        self.visit.take().into_iter().for_each(|visit| (visit.then)(self, is_there));
    }
}
