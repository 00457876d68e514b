//! The notebook shell.
//!
//! What the user can rely on: there is always exactly one current page; only the documents that
//! show, and hot ones, have a process; and nothing that a document does, hanging included, stops the
//! pages from turning.

mod addresses;
mod applications;
mod bookshelf;
mod calibration;
mod cargo;
mod chrome;
mod contents;
mod cork;
mod crashes;
mod creating;
mod filing;
mod finding;
mod floats;
mod guests;
mod handwriting;
mod help;
mod history;
mod importing;
mod in_box;
mod index;
mod installed;
mod links;
mod news;
mod out_box;
mod page_menu;
mod pages;
mod picker;
mod placeholders;
mod print_sheet;
mod processes;
mod programs;
mod requests;
mod results;
mod rows;
mod seats;
mod services;
mod settings;
mod snip;
mod status;
mod synchronising;
mod system_menu;
mod trash;
mod turning;
mod unsaved;
mod visits;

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
use crate::catalog::{Attributes, Catalog, device_name};

pub struct Shell {
    desk: Desk<Self>,
    object: Object<Self>,
    apps: installed::Apps,
    pages: Pages,
    place: Place,
    chrome: Chrome,
    floats: floats::Floats,
    guests: guests::Guests,
    cargo: cargo::Hold,
    visit: Option<visits::Visit>,
    index: index::Index,
    search: results::Search,
    finder: Option<finding::Finder>,
    boxes: out_box::Boxes,
    processes: Processes,
    crashes: crashes::Crashes,
    arrivals: synchronising::Arrivals,
    launches: Launches,
    managers: services::Managers,
    calibration: Option<calibration::Calibration>,
    is_quitting: bool,
}

pub fn run(apps: &'static [App], root: &Path) -> anyhow::Result<()> {
    let is_new = Catalog::is_new(root);
    let (mut catalog, lock) = Catalog::open(root)?;
    for app in apps.iter().filter(|app| is_new && app.is_first_page) {
        catalog.create(Attributes::new(app.id, app.name), None, None)?;
    }
    let (desk, device) = (Desk::connect()?, device_name(catalog.root()));
    let (floats, launches, managers, calibration, is_quitting) = Default::default();
    let (guests, cargo, visit, index, finder, boxes) = Default::default();
    let mut shell = Shell {
        search: results::Search::new(desk.session()),
        guests,
        cargo,
        visit,
        index,
        finder,
        boxes,
        object: requests::serve(desk.session()),
        apps: installed::Apps::watch(apps, desk.session()),
        place: Place::new(catalog.root().join(format!("view-{device}.json"))),
        pages: Pages::new(catalog),
        chrome: Chrome::new(&desk),
        processes: Processes::new(&desk, device),
        crashes: Default::default(),
        arrivals: Default::default(),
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
    lock.as_ref().err().inspect(|refusal| shell.complain(refusal));
    crate::sandbox::shortfall().inspect(|shortfall| eprintln!("quire: {shortfall}"));
    shell.watch_for_arrivals();
    in_box::watch(&mut shell);
    out_box::count(&mut shell);
    shell.resume();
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
            DeskEvent::ProgramActivated(handle) => self.turn_to_program(handle),
            DeskEvent::ProgramGone(handle) => self.program_left(handle),
            DeskEvent::ProgramFullscreen(handle, is_wanted)
                if self.pages.program_on(&self.place.current) == Some(handle) =>
            {
                self.chrome.fill_screen(is_wanted)
            }
            DeskEvent::Notice(text) if text.is_empty() => self.desk.session().withdraw_warning(),
            DeskEvent::Notice(text) => self.desk.session().warn(&text),
            DeskEvent::Quit => {
                self.is_quitting = true;
                self.processes.end(|_| true);
                self.give_up_unsaved();
            }
            _ => {}
        }
    }

    fn announce(&self, event: Event, id: &str) {
        self.report(self.object.announce(&Notice { event, id: id.to_owned() }));
    }
}
