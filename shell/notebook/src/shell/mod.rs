//! The notebook shell.
//!
//! What the user can rely on: there is always exactly one current page; only its document has a
//! process; and nothing that a document does, hanging included, stops the pages from turning.

mod calibration;
mod chrome;
mod contents;
mod pages;
mod processes;
mod programs;
mod requests;
mod system_menu;
mod turning;

use std::path::Path;

use quire_sdk::desk::{Desk, DeskEvent};

use crate::apps::{App, DocumentType};
use crate::catalog::{Catalog, SECTION, device_name};
use chrome::Chrome;
use pages::{Page, Pages};
use processes::Processes;
use programs::Launches;
use turning::Place;

pub struct Shell {
    desk: Desk<Self>,
    apps: &'static [App],
    pages: Pages,
    place: Place,
    chrome: Chrome,
    processes: Processes,
    launches: Launches,
    calibration: Option<calibration::Calibration>,
    is_quitting: bool,
}

pub fn run(apps: &'static [App], root: &Path) -> anyhow::Result<()> {
    let (catalog, _lock) = Catalog::open(root)?;
    let (desk, device) = (Desk::connect()?, device_name(catalog.root()));
    let place = Place::new(catalog.root().join(format!("view-{device}.json")));
    let (chrome, processes) = (Chrome::new(&desk), Processes::new(&desk, device));
    let pages = Pages { catalog, programs: Vec::new() };
    let launches = Launches::default();
    let mut shell = Shell {
        desk: desk.clone(),
        apps,
        pages,
        place,
        chrome,
        processes,
        launches,
        calibration: None,
        is_quitting: false,
    };

    let _object = requests::serve(desk.session());
    desk.on_event(Shell::hear);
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
            DeskEvent::Notice(text) if text.is_empty() => self.chrome.banner.hide(),
            DeskEvent::Notice(text) => self.chrome.banner.show(&text),
            DeskEvent::Quit => {
                self.is_quitting = true;
                self.processes.end_all_but(None);
            }
            _ => {}
        }
    }

    /// Makes a document at the end of a section or of the notebook, and returns its id.
    fn create(
        &mut self,
        app: &str,
        name: Option<&str>,
        section: Option<&str>,
    ) -> anyhow::Result<String> {
        let found = (app != SECTION).then(|| DocumentType::called(self.apps, app)).transpose()?;
        let (app, kind) =
            found.as_ref().map_or((SECTION, "Section"), |found| (&found.id, &found.name));
        let name = name.map_or_else(|| self.pages.catalog.unused_name(kind), str::to_owned);
        let id = self.pages.catalog.create(app, &name, section)?;
        self.refresh();
        Ok(id)
    }

    /// What the Create menu does. A section stays in view, to be filled; anything else opens.
    fn create_from_menu(&mut self, app: &str, section: Option<&str>) {
        match self.create(app, None, section) {
            Ok(id) if app != SECTION => self.turn(Page::Document(id), None),
            Ok(_) => {}
            Err(error) => self.complain(&error),
        }
    }

    fn complain(&self, problem: &impl std::fmt::Display) {
        eprintln!("quire: {problem:#}");
        self.chrome.banner.show(&format!("{problem:#}"));
    }
}
