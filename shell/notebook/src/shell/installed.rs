//! Following the apps that are installed.

use std::os::fd::OwnedFd;

use anyhow::Context;
use quire_sdk::Session;
use quire_sdk::objects::notebook::Event;
use quire_sdk::toolkit::Icon;
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

use super::Shell;
use crate::apps::{App, DocumentType, own_shelf, shelves};
use crate::catalog::{Entry, LINK, SECTION};

pub struct Apps {
    pub built_in: &'static [App],
    pub all: Vec<DocumentType>,
}

impl Apps {
    pub fn watch(built_in: &'static [App], session: &Session<Shell>) -> Self {
        own_shelf().map(std::fs::create_dir_all);
        // Without inotify, a change is still seen whenever a document is made or started.
        inotify::init(CreateFlags::CLOEXEC).ok().into_iter().for_each(|watcher: OwnedFd| {
            let flags = WatchFlags::MOVE | WatchFlags::CREATE | WatchFlags::DELETE;
            shelves().iter().for_each(|shelf| _ = inotify::add_watch(&watcher, shelf, flags));
            session.on_readable(watcher, |shell| {
                let fresh = Self::watch(shell.apps.built_in, shell.desk.session());
                shell.take_apps(fresh.all);
            });
        });
        Self { built_in, all: DocumentType::all(built_in).0 }
    }

    pub fn get(&self, id: &str) -> anyhow::Result<&DocumentType> {
        self.all
            .iter()
            .find(|app| app.manifest.id == id)
            .with_context(|| format!("the document type {id:?} is not installed"))
    }

    pub fn icon_of(&self, entry: &Entry) -> Icon {
        let unknown = match entry.attributes.app.as_str() {
            SECTION => Icon::SECTION,
            LINK => Icon::LINK,
            _ => Icon::PROGRAM,
        };
        self.get(&entry.attributes.app).map_or(unknown, |app| app.icon)
    }

    /// As the user has chosen for the document, or else as its app says.
    pub fn is_hot(&self, entry: &Entry) -> bool {
        self.get(&entry.attributes.app)
            .is_ok_and(|app| entry.attributes.hot.unwrap_or(app.manifest.hot))
    }
}

impl Shell {
    /// Reads the folders again, for a request that may have overtaken the news of a change.
    pub(super) fn reread_apps(&mut self) {
        self.take_apps(DocumentType::all(self.apps.built_in).0);
    }

    fn take_apps(&mut self, all: Vec<DocumentType>) {
        let before = std::mem::replace(&mut self.apps.all, all);
        let missing = |these: &[DocumentType], from: &[DocumentType]| -> Vec<String> {
            these
                .iter()
                .map(|app| app.manifest.id.clone())
                .filter(|id| from.iter().all(|other| other.manifest.id != *id))
                .collect()
        };
        let (installed, removed) =
            (missing(&self.apps.all, &before), missing(&before, &self.apps.all));
        installed.iter().for_each(|id| self.announce(Event::AppInstalled, id));
        removed.iter().for_each(|id| self.announce(Event::AppRemoved, id));
        let pages = &self.pages;
        self.processes.end(|id| {
            pages.document(id).is_ok_and(|entry| removed.contains(&entry.attributes.app))
        });
        if !installed.is_empty() || !removed.is_empty() {
            self.forgive_failures();
            self.refresh();
            self.start_documents();
        }
    }
}
