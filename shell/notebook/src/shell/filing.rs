//! Renaming, moving, copying and deleting, while the documents concerned may be running.

use anyhow::ensure;
use quire_sdk::objects::notebook::Event;

use super::Shell;
use super::pages::{Page, Shelf};
use crate::catalog::{Attributes, Entry};
use crate::pictures;

/// A move that waits until its documents have ended, since each process knows its directory by path.
pub struct Move {
    ids: Vec<String>,
    finish: Box<dyn FnOnce(&mut Shell)>,
}

impl Shell {
    pub(super) fn change(
        &mut self,
        id: &str,
        change: impl FnOnce(&mut Attributes),
    ) -> anyhow::Result<()> {
        self.pages.catalog.change(id, change)?;
        self.changed(Event::Changed, id);
        self.dismiss_unseated();
        Ok(())
    }

    /// Returns the copy's id.
    pub(super) fn duplicate(&mut self, id: &str, parent: Option<&str>) -> anyhow::Result<String> {
        let (original, catalog) = (self.pages.catalog.find(id)?.clone(), &mut self.pages.catalog);
        let name = catalog.unused_name(&original.attributes.name, parent, None);
        catalog.ensure_can_hold(parent, &original.attributes.app)?;
        let copy = catalog.create(
            Attributes::read(&original.directory)?.copied(&name),
            parent,
            Some(&original.directory),
        )?;
        self.changed(Event::Created, &copy);
        Ok(copy)
    }

    /// `then` gets the name that it has there.
    pub(super) fn relocate(
        &mut self,
        id: &str,
        parent: Option<String>,
        then: impl FnOnce(&mut Self, anyhow::Result<String>) + 'static,
    ) {
        let moved = id.to_owned();
        self.when_dormant(id, move |shell| {
            let outcome = shell.move_now(&moved, parent.as_deref());
            then(shell, outcome);
        });
    }

    pub(super) fn delete(
        &mut self,
        id: &str,
        then: impl FnOnce(&mut Self, anyhow::Result<()>) + 'static,
    ) {
        let deleted = id.to_owned();
        self.when_dormant(id, move |shell| {
            let outcome = shell.delete_now(&deleted);
            then(shell, outcome);
        });
    }

    /// Puts a document back where it was, or at the top if that is gone too.
    pub(super) fn restore(&mut self, entry: &Entry) {
        let was_in = entry.attributes.deleted_from.clone();
        let outcome = match was_in.as_deref() {
            Some(name) if name == Shelf::Stationery.name() => self
                .pages
                .shelf(Shelf::Stationery)
                .receive(entry, None, |attributes| attributes.deleted_from = None),
            parent => self
                .move_now(&entry.id, parent.filter(|id| self.pages.catalog.find(id).is_ok()))
                .map(drop),
        };
        self.report(outcome);
    }

    pub(super) fn empty_trash(&mut self) -> anyhow::Result<()> {
        let mut trash = self.pages.shelf(Shelf::Trash);
        trash.entries().iter().for_each(|entry| pictures::forget(&entry.id));
        let ids: Vec<_> = trash.children(None).map(|entry| entry.id.clone()).collect();
        ids.iter().try_for_each(|id| trash.destroy(id))
    }

    pub(super) fn is_being_moved(&self, id: &str) -> bool {
        self.pages.moves.iter().any(|waiting| waiting.ids.iter().any(|other| other == id))
    }

    pub(super) fn finish_moves(&mut self) {
        while let Some(index) = self
            .pages
            .moves
            .iter()
            .position(|waiting| !waiting.ids.iter().any(|id| self.processes.is_active(id)))
        {
            (self.pages.moves.remove(index).finish)(self);
        }
    }

    pub(super) fn changed(&mut self, event: Event, id: &str) {
        self.announce(event, id);
        self.refresh();
    }

    fn when_dormant(&mut self, id: &str, finish: impl FnOnce(&mut Self) + 'static) {
        let inside = self.pages.catalog.inside(Some(id)).iter().map(|entry| entry.id.clone());
        let ids: Vec<_> = inside.chain([id.to_owned()]).collect();
        self.processes.end(|id| ids.iter().any(|other| other == id));
        self.pages.moves.push(Move { ids, finish: Box::new(finish) });
        self.finish_moves();
        self.start_documents();
    }

    fn move_now(&mut self, id: &str, parent: Option<&str>) -> anyhow::Result<String> {
        let (trash, catalog) = (self.pages.shelf(Shelf::Trash), &mut self.pages.catalog);
        let entry = catalog.find(id).or_else(|absent| trash.find(id).map_err(|_| absent))?.clone();
        catalog.ensure_can_hold(parent, &entry.attributes.app)?;
        let name = catalog.unused_name(&entry.attributes.name, parent, Some(id));
        catalog.receive(&entry, parent, |attributes| {
            (attributes.name, attributes.deleted_from) = (name.clone(), None)
        })?;
        self.after_move(Event::Moved, id, None);
        Ok(name)
    }

    fn delete_now(&mut self, id: &str) -> anyhow::Result<()> {
        let entry = self.pages.catalog.find(id)?.clone();
        ensure!(
            entry.attributes.is_readable(),
            "cannot delete {id}: its attributes cannot be read"
        );
        self.pages
            .shelf(Shelf::Trash)
            .receive(&entry, None, |attributes| attributes.deleted_from = entry.parent.clone())?;
        self.pages.catalog.forget(id);
        self.after_move(Event::Deleted, id, entry.parent);
        Ok(())
    }

    /// If the current page is one no longer, the notebook turns to what holds it, or to `refuge`.
    fn after_move(&mut self, event: Event, id: &str, refuge: Option<String>) {
        let (pages, current) = (&self.pages, self.place.current.clone());
        let is_stranded = |id: &str| {
            pages.page_holding(id).is_none_or(|host| host != current || host.id() == Some(id))
        };
        self.floats.close(|id| is_stranded(id) && !pages.is_accessory(id));
        if self.pages.number(&current).is_none() {
            let holder = current
                .id()
                .into_iter()
                .chain(refuge.as_deref())
                .find_map(|id| self.pages.page_holding(id));
            self.turn(holder.unwrap_or(Page::Contents), None);
        }
        self.changed(event, id);
    }
}
