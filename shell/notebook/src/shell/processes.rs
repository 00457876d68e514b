//! The processes of documents.

use std::collections::HashMap;
use std::process::Stdio;
use std::time::Duration;

use quire_sdk::desk::{Activation, Desk, Process};
use quire_sdk::{Timer, Window};

use super::Shell;
use crate::apps::DocumentType;
use crate::catalog::Entry;

/// A process that has not ended by now may only be stopped, with strokes still to store.
const RESUME_AFTER: Duration = Duration::from_secs(3);
const KILL_AFTER: Duration = Duration::from_secs(15);

struct Running {
    process: Process,
    /// Present once it has been asked to end.
    deadlines: Option<[Timer; 2]>,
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

    pub fn is_empty(&self) -> bool {
        self.by_id.is_empty()
    }

    pub fn is_open(&self, id: &str) -> bool {
        self.by_id.get(id).is_some_and(|running| running.deadlines.is_none())
    }

    /// Starts a document in `host`, unless its last process has yet to end.
    pub fn open(
        &mut self,
        entry: &Entry,
        app: &DocumentType,
        host: &Window<Shell>,
    ) -> anyhow::Result<()> {
        if let Some(ending) = self.by_id.get(&entry.id) {
            ending.process.resume();
            return Ok(());
        }
        let mut command = app.command();
        command.stdin(Stdio::null());
        let activation = Activation {
            id: &entry.id,
            app: &app.id,
            directory: &entry.directory,
            device: &self.device,
        };
        let id = entry.id.clone();
        let process = self.desk.activate(command, activation, move |shell, failure| {
            shell.document_ended(&id, failure)
        })?;
        process.open(host);
        self.by_id.insert(entry.id.clone(), Running { process, deadlines: None });
        Ok(())
    }

    pub fn end_all_but(&mut self, kept: Option<&str>) {
        let open = self
            .by_id
            .iter_mut()
            .filter(|(id, running)| running.deadlines.is_none() && Some(id.as_str()) != kept);
        for (id, running) in open {
            let after = |delay, action: fn(&Process)| {
                let id = id.clone();
                let act = move |shell: &mut Shell| {
                    _ = shell.processes.by_id.get(&id).map(|running| action(&running.process))
                };
                self.desk.session().after(delay, act)
            };
            running.process.terminate();
            running.deadlines =
                Some([after(RESUME_AFTER, Process::resume), after(KILL_AFTER, Process::kill)]);
        }
    }

    /// Lets go of a process that has exited, and returns whether it had been asked to.
    pub fn forget(&mut self, id: &str) -> bool {
        self.by_id.remove(id).is_some_and(|running| running.deadlines.is_some())
    }
}
