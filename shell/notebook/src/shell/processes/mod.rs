//! The processes of documents.

mod questions;

use std::collections::HashMap;
use std::fs::File;
use std::process::Stdio;
use std::time::Duration;

use quire_sdk::desk::{Activation, Desk, Process};
use quire_sdk::storage::disk;
use quire_sdk::{Timer, Window};

use super::Shell;
use super::pages::Page;
use crate::apps::DocumentType;
use crate::catalog::Entry;
use crate::pictures;

/// A process that has not ended by now may only be stopped, with strokes still to store.
const RESUME_AFTER: Duration = Duration::from_secs(3);
const KILL_AFTER: Duration = Duration::from_secs(15);
/// One that has lost its connection has this long to save.
const LAST_CHANCE: Duration = Duration::from_secs(3);

struct Running {
    process: Process,
    /// Absent while it is off screen.
    host: Option<Window<Shell>>,
    /// Present once it has been asked to end.
    deadlines: Option<[Timer; 2]>,
    /// Present once it has lost its connection.
    last_chance: Option<Timer>,
    /// Where it takes our messages, if it has said.
    address: Option<String>,
    is_hung: bool,
    is_unsaved: bool,
}

pub struct Processes {
    desk: Desk<Shell>,
    device: String,
    by_id: HashMap<String, Running>,
}

impl Processes {
    pub fn new(desk: &Desk<Shell>, device: String) -> Self {
        Self { desk: desk.clone(), device, by_id: HashMap::new() }
    }

    pub fn is_hung(&self, id: &str) -> bool {
        self.by_id.get(id).is_some_and(|running| running.is_hung)
    }

    /// Those with changes that the disk refuses, which would end with them.
    pub fn unsaved(&self) -> Vec<String> {
        self.by_id
            .iter()
            .filter(|(_, running)| running.is_unsaved)
            .map(|(id, _)| id.clone())
            .collect()
    }

    pub fn note_unsaved(&mut self, id: &str, is_unsaved: bool) {
        self.by_id.get_mut(id).into_iter().for_each(|running| running.is_unsaved = is_unsaved);
    }

    pub fn device(&self) -> &str {
        &self.device
    }

    pub fn is_empty(&self) -> bool {
        self.by_id.is_empty()
    }

    pub fn is_active(&self, id: &str) -> bool {
        self.by_id.contains_key(id)
    }

    pub fn is_open(&self, id: &str) -> bool {
        self.by_id.get(id).is_some_and(|running| running.host.is_some())
    }

    pub fn is_open_in(&self, id: &str, host: &Window<Shell>) -> bool {
        self.by_id.get(id).is_some_and(|running| running.host.as_ref() == Some(host))
    }

    pub fn ids(&self) -> impl Iterator<Item = String> {
        self.by_id.keys().cloned()
    }

    pub fn attend(&mut self, id: &str, address: String) {
        self.by_id
            .get_mut(id)
            .into_iter()
            .for_each(|running| running.address = Some(address.clone()));
    }

    /// Ends a process at once.
    pub fn kill(&mut self, id: &str) {
        self.end(|other| other == id);
        self.by_id.get(id).inspect(|running| running.process.kill());
    }

    pub fn take_picture(&self, id: &str) {
        self.by_id.get(id).inspect(|running| running.process.take_picture());
    }

    /// Shows a document in `host`, unless its last process has yet to end.
    pub fn open(
        &mut self,
        entry: &Entry,
        app: &DocumentType,
        host: &Window<Shell>,
    ) -> anyhow::Result<()> {
        if !self.is_active(&entry.id) {
            let process = self.activate(entry, app)?;
            let (host, deadlines, last_chance, address, is_hung, is_unsaved) = Default::default();
            let running =
                Running { process, host, deadlines, last_chance, address, is_hung, is_unsaved };
            self.by_id.insert(entry.id.clone(), running);
        }
        match self.by_id.get_mut(&entry.id) {
            Some(Running { process, deadlines: Some(_), .. }) => process.resume(),
            Some(running) if running.host.as_ref() != Some(host) => {
                running.process.open(running.host.insert(host.clone()))
            }
            _ => {}
        }
        Ok(())
    }

    /// Takes the chosen documents off the screen, and returns those that were on it.
    pub fn close(&mut self, is_chosen: impl Fn(&str) -> bool) -> Vec<String> {
        let chosen = self.by_id.iter_mut().filter(|(id, _)| is_chosen(id));
        chosen
            .filter_map(|(id, running)| {
                running.host.take().inspect(|_| running.process.close()).map(|_| id.clone())
            })
            .collect()
    }

    /// Asks the chosen documents to save and exit. One that cannot save stays until it can.
    pub fn end(&mut self, is_chosen: impl Fn(&str) -> bool) {
        let is_due =
            |(id, running): &(&String, &mut Running)| running.deadlines.is_none() && is_chosen(id);
        for (id, running) in self.by_id.iter_mut().filter(is_due) {
            let after = |delay, action| signal_after(&self.desk, id, delay, action);
            running.process.terminate();
            running.host = None;
            running.deadlines = Some([
                after(RESUME_AFTER, |running| running.process.resume()),
                after(KILL_AFTER, |running| {
                    _ = (!running.is_unsaved).then(|| running.process.kill())
                }),
            ]);
        }
    }

    /// A process that is caught in a loop never learns that it has been disconnected.
    fn expect_exit(&mut self, id: &str) {
        if let Some(running) = self.by_id.get_mut(id).filter(|running| running.deadlines.is_none())
        {
            running.last_chance =
                Some(signal_after(&self.desk, id, LAST_CHANCE, |running| running.process.kill()));
        }
    }

    /// Lets go of a process that has exited, and returns whether it had been asked to.
    pub fn forget(&mut self, id: &str) -> bool {
        self.by_id.remove(id).is_some_and(|running| running.deadlines.is_some())
    }

    fn activate(&self, entry: &Entry, app: &DocumentType) -> anyhow::Result<Process> {
        let data = entry.data();
        // Some synchronisers leave out an empty folder. The process reports one that is still missing.
        std::fs::create_dir(&data).and_then(|()| disk::sync(&File::open(&entry.directory)?)).ok();
        let mut command = app.command(&data, crate::sandbox::Access::Write);
        command.stdin(Stdio::null());
        let activation = Activation {
            id: &entry.id,
            app: &app.manifest.id,
            directory: &data,
            device: &self.device,
        };
        let (ended, pictured) = (entry.id.clone(), entry.id.clone());
        let process = self.desk.activate(command, activation, move |shell, failure| {
            shell.document_ended(&ended, failure)
        })?;
        process
            .on_picture(move |_: &mut Shell, list, size| pictures::store(&pictured, &list, size));
        let (slow, page) = (entry.id.clone(), Page::Document(entry.id.clone()));
        process.on_still(move |shell: &mut Shell| {
            _ = (shell.place.current == page).then(|| shell.end_grace())
        });
        process.on_slow(move |shell: &mut Shell| shell.probe(&slow));
        let cut_off = entry.id.clone();
        process.on_disconnected(move |shell: &mut Shell| shell.processes.expect_exit(&cut_off));
        Ok(process)
    }
}

fn signal_after(desk: &Desk<Shell>, id: &str, delay: Duration, signal: fn(&Running)) -> Timer {
    let id = id.to_owned();
    desk.session().after(delay, move |shell| {
        shell.processes.by_id.get(&id).into_iter().for_each(signal);
    })
}
