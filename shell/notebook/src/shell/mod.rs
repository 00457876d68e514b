//! The notebook shell.
//!
//! What the user can rely on: there is always exactly one current page; only the documents that
//! show, and hot ones, have a process; and nothing that a document does, hanging included, stops the
//! pages from turning.

mod bookshelf;
mod calibration;
mod chrome;
mod contents;
mod creating;
mod filing;
mod floats;
mod handwriting;
mod help;
mod installed;
mod output;
mod pages;
mod placeholders;
mod processes;
mod programs;
mod requests;
mod services;
mod settings;
mod system_menu;
mod turning;

use std::path::Path;

use chrome::Chrome;
use pages::Pages;
use processes::Processes;
use programs::Launches;
use quire_sdk::desk::{Desk, DeskEvent};
use quire_sdk::objects::Object;
use quire_sdk::objects::notebook::{Event, Notice};
use turning::Place;

use crate::apps::App;
use crate::catalog::{Catalog, device_name};

pub struct Shell {
    desk: Desk<Self>,
    object: Object<Self>,
    apps: installed::Apps,
    pages: Pages,
    place: Place,
    chrome: Chrome,
    floats: floats::Floats,
    processes: Processes,
    launches: Launches,
    managers: services::Managers,
    calibration: Option<calibration::Calibration>,
    is_quitting: bool,
}

pub fn run(apps: &'static [App], root: &Path) -> anyhow::Result<()> {
    let (catalog, _lock) = Catalog::open(root)?;
    let (desk, device) = (Desk::connect()?, device_name(catalog.root()));
    let (floats, launches, managers, calibration, is_quitting) = Default::default();
    let mut shell = Shell {
        object: requests::serve(desk.session()),
        apps: installed::Apps::watch(apps, desk.session()),
        place: Place::new(catalog.root().join(format!("view-{device}.json"))),
        pages: Pages::new(catalog),
        chrome: Chrome::new(&desk),
        processes: Processes::new(&desk, device),
        desk: desk.clone(),
        floats,
        launches,
        managers,
        calibration,
        is_quitting,
    };

    desk.on_event(Shell::hear);
    desk.session().on_environment(Shell::refresh_chrome);
    shell.pages.catalog.problems.iter().for_each(|problem| shell.complain(problem));
    shell.turn(shell.place.stored_page(&shell.pages), None);
    desk.run(
        &mut shell,
        |shell| shell.is_quitting && shell.processes.is_empty(),
        |shell, error| shell.complain(&error),
    )?;
    Ok(shell.place.store()?)
}

impl Shell {
    fn hear(&mut self, event: DeskEvent) {
        match event {
            DeskEvent::Program { handle, title, pid } => self.program_appeared(handle, title, pid),
            DeskEvent::ProgramGone(handle) => self.program_left(handle),
            DeskEvent::Notice(text) if text.is_empty() => self.desk.session().withdraw_warning(),
            DeskEvent::Notice(text) => self.desk.session().warn(&text),
            DeskEvent::Quit => {
                self.is_quitting = true;
                self.processes.end(|_| true);
            }
            _ => {}
        }
    }

    fn announce(&self, event: Event, id: &str) {
        self.report(self.object.announce(&Notice { event, id: id.to_owned() }));
    }

    /// Tells the user if something failed.
    fn report<T>(&self, outcome: Result<T, impl std::fmt::Display>) -> Option<T> {
        outcome.inspect_err(|problem| self.complain(problem)).ok()
    }

    fn complain(&self, problem: &impl std::fmt::Display) {
        eprintln!("quire: {problem:#}");
        self.desk.session().warn(&format!("{problem:#}"));
    }
}
