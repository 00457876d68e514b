//! Installed programs: choosing one, and keeping one as a page that starts it again.

use std::process::Command;
use std::rc::Rc;

use anyhow::Context;
use quire_sdk::imagepoint::image::Filter;
use quire_sdk::imagepoint::{DrawingContext, Rect};
use quire_sdk::objects::notebook::Event;
use quire_sdk::toolkit::{Icon, List, Note, label};
use quire_sdk::{Axis, Origin, Window};

use super::Shell;
use super::filing::Filing;
use super::pages::Page;
use super::programs::Purpose;
use crate::catalog::{Attributes, Entry, PROGRAM};
use crate::desktop_entries::{self, DesktopEntry};

pub fn choose(shell: &Shell, then: impl Fn(&mut Shell, DesktopEntry) + 'static) {
    let (session, entries): (_, Rc<[_]>) =
        (shell.desk.session(), desktop_entries::installed().into());
    let (count, shown) = (entries.len(), entries.clone());
    let list = List::new(
        session,
        "Applications",
        move |_| count,
        move |shell, index| row(shell, &shown[index]),
    );
    list.window().limit(Axis::X, 400, 400).limit(Axis::Y, 200, 400).height(400).visible(count > 0);
    let note =
        Note::new(session, "Applications", if count > 0 { "" } else { "None is installed." })
            .with(&list.window());
    let open = Rc::new(std::cell::Cell::new(None::<Note<Shell>>));
    let (picked, cancelled) = (open.clone(), open.clone());
    list.on_pick(move |shell, index| {
        picked.take().inspect(Note::dismiss);
        then(shell, entries[index].clone())
    });
    open.set(Some(note.cancel("Cancel").on_dismissed(move |_| drop(cancelled.take())).show()));
}

fn row(shell: &Shell, entry: &DesktopEntry) -> Window<Shell> {
    let session = shell.desk.session();
    let icon = entry.icon().map_or(Icon::PROGRAM.window(session, session.theme().ink), |image| {
        let mut dc = DrawingContext::new();
        dc.image(&image, Rect::new(-16.0, -16.0, 32.0, 32.0), Filter::Best);
        session.window("program-icon").origin(Origin::Centre).draw(&dc.finish())
    });
    session
        .window("application")
        .label(&entry.name)
        .row(12)
        .padding(10, 0)
        .add(&icon.width(32))
        .add(&label(session, &entry.name))
}

fn command_of(entry: &DesktopEntry) -> Command {
    let mut command = Command::new(&entry.command[0]);
    command.args(&entry.command[1..]);
    entry
        .directory
        .clone()
        .or_else(std::env::home_dir)
        .map(|directory| command.current_dir(directory));
    command
}

impl Shell {
    pub(super) fn start_application(&mut self, entry: DesktopEntry) {
        self.launch(command_of(&entry), Some(entry.id), Purpose::Page);
    }

    /// That which it was started from, or else one that starts the same executable.
    pub(super) fn desktop_entry_of(&self, handle: u32) -> Option<DesktopEntry> {
        let program = self.pages.programs.iter().find(|program| program.handle == handle)?;
        let executable = std::fs::read_link(format!("/proc/{}/exe", program.pid)).ok();
        let is_it = |entry: &DesktopEntry| match &program.desktop_entry {
            Some(id) => entry.id == *id,
            None => {
                executable.is_some()
                    && desktop_entries::find_program(&entry.command[0])
                        .and_then(|path| path.canonicalize().ok())
                        == executable
            }
        };
        desktop_entries::installed()
            .into_iter()
            .filter(is_it)
            .min_by_key(|entry| entry.command.len())
    }

    /// Only the entry's id is stored, so a notebook from elsewhere can start nothing that is not installed.
    pub(super) fn file_program(
        &mut self,
        entry: &DesktopEntry,
        filing: Filing,
    ) -> anyhow::Result<String> {
        let name = self.pages.catalog.unused_name(&entry.name, filing.parent.as_deref(), None);
        let mut attributes = Attributes::new(PROGRAM, &name);
        (attributes.desktop_entry, attributes.key) = (Some(entry.id.clone()), filing.key);
        let id = self.pages.catalog.create(attributes, filing.parent.as_deref(), None)?;
        self.changed(Event::Created, &id);
        Ok(id)
    }

    pub(super) fn keep_program(&mut self, page: &Page) {
        let Page::Program(handle) = *page else { return };
        let entry =
            self.desktop_entry_of(handle).context("it has no desktop entry to start it again by");
        let filed = entry.and_then(|entry| self.file_program(&entry, Filing::into(None)));
        if let Some(id) = self.report(filed) {
            self.pages
                .programs
                .iter_mut()
                .filter(|program| program.handle == handle)
                .for_each(|program| program.document = Some(id.clone()));
            self.turn(Page::Document(id), None);
        }
    }

    pub(super) fn show_kept_program(
        &mut self,
        document: &Entry,
        host: &Window<Self>,
    ) -> anyhow::Result<()> {
        if let Some(handle) = self.pages.program_on(&Page::Document(document.id.clone())) {
            self.show_program(handle, host);
        } else if !self.launches.is_starting(&document.id) {
            let id = document.attributes.desktop_entry.clone().unwrap_or_default();
            let entry = desktop_entries::installed().into_iter().find(|entry| entry.id == id);
            let command = command_of(
                &entry.with_context(|| format!("the application {id} is not installed"))?,
            );
            self.launch(command, Some(id), Purpose::Kept(document.id.clone()));
        }
        Ok(())
    }
}
