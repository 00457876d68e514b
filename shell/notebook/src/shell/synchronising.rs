//! Following what a file synchroniser does to the notebook while it is open.

use std::collections::{HashMap, HashSet};
use std::mem::MaybeUninit;
use std::os::fd::OwnedFd;
use std::time::Duration;

use quire_sdk::Timer;
use quire_sdk::objects::notebook::Event;
use rustix::fs::inotify::{self, CreateFlags, ReadFlags, WatchFlags};

use super::Shell;
use super::pages::Shelf;
use crate::catalog::{Catalog, DATA, Entry};

/// Files come in bursts, and a document is not restarted under a pen that is still writing.
const QUIET: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct Arrivals {
    watcher: Option<OwnedFd>,
    /// The document that each watch is on. That on the notebook itself has an empty id.
    watched: HashMap<i32, String>,
    /// The running documents that have not read all their journals.
    outdated: HashSet<String>,
    is_tree_changed: bool,
    timer: Option<Timer>,
}

impl Shell {
    /// Without inotify, changes appear when a page is next turned to, or at the next start.
    pub(super) fn watch_for_arrivals(&mut self) {
        self.arrivals.watcher = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK).ok();
        self.watch_all_documents();
        self.await_arrivals();
    }

    /// Gives any conflict in a document that is about to start a page of its own.
    pub(super) fn set_conflicts_apart(&mut self, entry: &Entry) {
        if self.processes.is_active(&entry.id) {
            return;
        }
        self.arrivals.outdated.remove(&entry.id);
        if self.pages.is_accessory(&entry.id) {
            return;
        }
        self.watch(entry.id.clone(), &entry.data());
        let siblings = self.pages.catalog.set_conflicts_apart(entry, self.processes.device());
        for sibling in self.report(siblings).into_iter().flatten() {
            self.note_for_index(&sibling);
            self.changed(Event::Created, &sibling);
            let name = &entry.attributes.name;
            self.desk.session().warn(&format!(
                "“{name}” was changed on two devices at once. The other version is beside it."
            ));
        }
    }

    /// Returns whether the directory was not watched before.
    fn watch(&mut self, id: String, directory: &std::path::Path) -> bool {
        let flags =
            WatchFlags::CREATE | WatchFlags::DELETE | WatchFlags::MOVE | WatchFlags::CLOSE_WRITE;
        let watcher = self.arrivals.watcher.as_ref();
        let watch = watcher.and_then(|watcher| inotify::add_watch(watcher, directory, flags).ok());
        watch.is_some_and(|watch| self.arrivals.watched.insert(watch, id).is_none())
    }

    fn watch_all_documents(&mut self) -> bool {
        let catalog = &self.pages.catalog;
        let (root, entries) = ((String::new(), catalog.root().to_owned()), catalog.entries());
        let directories = entries.iter().map(|entry| (entry.id.clone(), entry.directory.clone()));
        let data = entries.iter().map(|entry| (entry.id.clone(), entry.data()));
        let mut all: Vec<_> = [root].into_iter().chain(directories).chain(data).collect();
        all.retain(|(id, directory)| self.watch(id.clone(), directory));
        !all.is_empty()
    }

    fn await_arrivals(&self) {
        if let Some(Ok(watcher)) = self.arrivals.watcher.as_ref().map(OwnedFd::try_clone) {
            self.desk.session().on_readable(watcher, Self::note_arrivals);
        }
    }

    fn note_arrivals(&mut self) {
        let Arrivals { watcher: Some(watcher), watched, outdated, is_tree_changed, .. } =
            &mut self.arrivals
        else {
            return;
        };
        let (mut buffer, mut is_news) = ([MaybeUninit::uninit(); 4096], false);
        let mut events = inotify::Reader::new(&*watcher, &mut buffer);
        while let Ok(event) = events.next() {
            let name = event.file_name().unwrap_or_default().to_string_lossy();
            let is_tree = event.events().contains(ReadFlags::QUEUE_OVERFLOW)
                || ["document.json", DATA].contains(&&*name)
                || uuid::Uuid::try_parse(&name).is_ok();
            let is_foreign =
                name.ends_with(".journal") && !name.starts_with(self.processes.device());
            outdated.extend(watched.get(&event.wd()).filter(|_| is_foreign).cloned());
            (*is_tree_changed, is_news) =
                (*is_tree_changed || is_tree, is_news || is_tree || is_foreign);
            if event.events().contains(ReadFlags::IGNORED) {
                watched.remove(&event.wd());
            }
        }
        if is_news {
            self.take_arrivals_later();
        }
        self.await_arrivals();
    }

    fn take_arrivals_later(&mut self) {
        self.arrivals.timer = Some(self.desk.session().after(QUIET, Self::take_arrivals));
    }

    fn take_arrivals(&mut self) {
        if self.arrivals.is_tree_changed {
            // What came into a new directory before it was watched shows only at another look.
            self.arrivals.is_tree_changed = !self.follow_tree() | self.watch_all_documents();
        }
        let now = self.desk.session().wall_clock();
        let is_being_written = |entry: &Entry| {
            let own = entry.data().join(format!("{}.journal", self.processes.device()));
            let written = own.metadata().and_then(|file| file.modified());
            written.is_ok_and(|time| now.duration_since(time).is_ok_and(|rest| rest < QUIET))
        };
        let unsaved = self.processes.unsaved();
        let is_ready = |id: &String| {
            !unsaved.contains(id) && !self.pages.document(id).is_ok_and(is_being_written)
        };
        let ready: Vec<_> = self.arrivals.outdated.extract_if(is_ready).collect();
        self.processes.end(|id| ready.iter().any(|other| other == id));
        ready.iter().filter(|id| !id.is_empty()).for_each(|id| self.note_for_index(id));
        if self.arrivals.is_tree_changed || !self.arrivals.outdated.is_empty() {
            self.take_arrivals_later();
        }
    }

    /// Returns false while a running document is nowhere, as it is half way through a move.
    fn follow_tree(&mut self) -> bool {
        let Ok(fresh) = Catalog::read(self.pages.catalog.root()) else { return true };
        let (before, after) = (outline(&self.pages.catalog), outline(&fresh));
        let changed: Vec<_> = before
            .iter()
            .filter(|(id, entry)| after.get(*id) != Some(entry))
            .map(|(id, (directory, _))| {
                (id.clone(), after.get(id).map(|(now, _)| now != directory))
            })
            .collect();
        let is_lost = |(id, has_moved): &(String, Option<bool>)| {
            has_moved.is_none()
                && self.processes.is_active(id)
                && self.pages.shelf(Shelf::Trash).find(id).is_err()
        };
        if changed.iter().any(is_lost) {
            return false;
        }
        if before != after {
            let rescanned = self.rescan();
            self.report(rescanned);
        }
        for (id, has_moved) in changed {
            // Its process knows its directory by path.
            self.processes.end(|other| other == id && has_moved != Some(false));
            let event = has_moved
                .map_or(Event::Deleted, |has| if has { Event::Moved } else { Event::Changed });
            self.after_move(event, &id, None);
        }
        after
            .keys()
            .filter(|id| !before.contains_key(*id))
            .for_each(|id| self.announce(Event::Created, id));
        true
    }
}

/// Where each document is, and its attributes.
fn outline(catalog: &Catalog) -> HashMap<String, (std::path::PathBuf, Option<String>)> {
    let describe =
        |entry: &Entry| (entry.directory.clone(), serde_json::to_string(&entry.attributes).ok());
    catalog.entries().iter().map(|entry| (entry.id.clone(), describe(entry))).collect()
}
