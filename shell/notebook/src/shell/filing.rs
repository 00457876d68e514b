//! Renaming, moving, copying and deleting, while the documents concerned may be running.

use anyhow::ensure;
use quire_sdk::objects::notebook::Event;

use super::Shell;
use super::pages::{Page, Shelf};
use crate::cache::PICTURES;
use crate::catalog::{Attributes, Catalog};

/// A move that waits until its documents have ended, since each process knows its directory by path.
pub struct Move {
    ids: Vec<String>,
    is_deletion: bool,
    finish: Box<dyn FnOnce(&mut Shell)>,
}

/// Where a document is to go.
#[derive(Clone, Default)]
pub struct Filing {
    pub parent: Option<String>,
    /// The sibling that is to follow it, if any.
    pub before: Option<String>,
    /// That by which its new host places it.
    pub key: Option<String>,
}

impl Filing {
    /// At the end of a section, or in a document's margin.
    pub fn into(parent: Option<&str>) -> Self {
        Self { parent: parent.map(str::to_owned), ..Self::default() }
    }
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
    pub(super) fn duplicate(&mut self, id: &str, filing: Filing) -> anyhow::Result<String> {
        let (original, catalog, parent) = (
            self.pages.catalog.find(id)?.clone(),
            &mut self.pages.catalog,
            filing.parent.as_deref(),
        );
        catalog.ensure_can_hold(parent, &original.attributes.app)?;
        let mut attributes = Attributes::read(&original.directory)?.copied(&catalog.unused_name(
            &original.attributes.name,
            parent,
            None,
        ));
        (attributes.key, attributes.is_adrift) = (filing.key, false);
        let copy = catalog.create(attributes, parent, Some(&original.directory))?;
        filing.before.map(|before| catalog.reorder(&copy, Some(&before))).transpose()?;
        PICTURES.copy(id, &copy);
        self.note_for_index(&copy);
        self.changed(Event::Created, &copy);
        Ok(copy)
    }

    /// `then` gets the name that it has there.
    pub(super) fn relocate(
        &mut self,
        id: &str,
        filing: Filing,
        then: impl FnOnce(&mut Self, anyhow::Result<String>) + 'static,
    ) {
        let (moved, entry) = (id.to_owned(), self.pages.catalog.find(id).ok().cloned());
        let stays = entry.as_ref().is_some_and(|entry| entry.parent == filing.parent);
        if let Err(refusal) = entry.map_or(Ok(()), |entry| {
            self.pages.catalog.ensure_can_move(&entry, filing.parent.as_deref())?;
            if stays { Ok(()) } else { self.ensure_saved(id) }
        }) {
            return then(self, Err(refusal));
        }
        let finish = move |shell: &mut Self| {
            let outcome = shell.move_now(&moved, filing);
            then(shell, outcome);
        };
        if stays { finish(self) } else { self.when_dormant(id, false, finish) }
    }

    /// `tells_host` is false where it is the host that has let go of a guest.
    pub(super) fn delete(
        &mut self,
        id: &str,
        tells_host: bool,
        then: impl FnOnce(&mut Self, anyhow::Result<()>) + 'static,
    ) {
        if let Err(refusal) = self.ensure_saved(id) {
            return then(self, Err(refusal));
        }
        let deleted = id.to_owned();
        self.when_dormant(id, !tells_host, move |shell| {
            let outcome = shell.delete_now(&deleted, tells_host);
            then(shell, outcome);
        });
    }

    /// A host has shown a guest again that it had let go of.
    pub(super) fn call_off_deletion(&mut self, id: &str) {
        self.pages.moves.retain(|waiting| {
            !waiting.is_deletion || waiting.ids.last().is_none_or(|moved| moved != id)
        });
    }

    pub(super) fn rescan(&mut self) -> anyhow::Result<()> {
        let earlier = {
            let fresh = Catalog::read(self.pages.catalog.root())?;
            std::mem::replace(&mut self.pages.catalog, fresh)
        };
        let known: std::collections::HashSet<_> =
            earlier.entries().iter().map(|entry| &entry.id).collect();
        let new: Vec<_> = self
            .pages
            .catalog
            .entries()
            .iter()
            .map(|entry| entry.id.clone())
            .filter(|id| !known.contains(id))
            .collect();
        new.iter().for_each(|id| self.note_for_index(id));
        self.refresh();
        Ok(())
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

    /// `then` runs between the end of a document's process and the start of its next.
    pub(super) fn restart_and(&mut self, id: &str, then: impl FnOnce(&mut Self) + 'static) {
        self.begin_move(Move {
            ids: vec![id.to_owned()],
            is_deletion: false,
            finish: Box::new(then),
        });
    }

    fn when_dormant(
        &mut self,
        id: &str,
        is_deletion: bool,
        finish: impl FnOnce(&mut Self) + 'static,
    ) {
        let inside = self.pages.catalog.inside(Some(id)).iter().map(|entry| entry.id.clone());
        let ids: Vec<_> = inside.chain([id.to_owned()]).collect();
        self.begin_move(Move { ids, is_deletion, finish: Box::new(finish) });
        self.start_documents();
    }

    fn begin_move(&mut self, waiting: Move) {
        self.processes.end(|id| waiting.ids.iter().any(|other| other == id));
        self.pages.moves.push(waiting);
        self.finish_moves();
    }

    pub(super) fn move_now(
        &mut self,
        id: &str,
        Filing { parent, before, key }: Filing,
    ) -> anyhow::Result<String> {
        let (parent, listed) = (parent.as_deref(), self.pages.catalog.find(id).cloned());
        let is_listed = listed.is_ok();
        let entry = listed.or_else(|absent| {
            self.pages.shelf(Shelf::Trash).find(id).cloned().map_err(|_| absent)
        })?;
        let catalog = &mut self.pages.catalog;
        catalog.ensure_can_move(&entry, parent)?;
        let stays = is_listed && entry.parent.as_deref() == parent;
        let name = if stays {
            entry.attributes.name.clone()
        } else {
            catalog.unused_name(&entry.attributes.name, parent, Some(id))
        };
        let keeps_key = stays && entry.attributes.key == key;
        let change = |attributes: &mut Attributes| {
            (attributes.name, attributes.key, attributes.is_adrift) = (name.clone(), key, false);
            (attributes.deleted_from, attributes.deleted_before) = (None, None);
        };
        if stays { catalog.change(id, change) } else { catalog.receive(&entry, parent, change) }?;
        if stays || before.is_some() {
            catalog.reorder(id, before.as_deref())?;
        }
        if is_listed && !keeps_key {
            self.unplace_guest(&entry);
        }
        self.note_for_index(id);
        self.after_move(Event::Moved, id, None);
        Ok(name)
    }

    fn delete_now(&mut self, id: &str, tells_host: bool) -> anyhow::Result<()> {
        let entry = self.pages.catalog.find(id)?.clone();
        ensure!(
            entry.attributes.is_readable(),
            "cannot delete {id}: its attributes cannot be read"
        );
        let next = self.pages.catalog.next_sibling(&entry).map(|next| next.id.clone());
        self.pages.shelf(Shelf::Trash).receive(&entry, None, |attributes| {
            (attributes.deleted_from, attributes.deleted_before) = (entry.parent.clone(), next)
        })?;
        self.pages.catalog.forget(id);
        if tells_host {
            self.unplace_guest(&entry);
        }
        self.after_move(Event::Deleted, id, entry.parent);
        Ok(())
    }

    /// If the current page is one no longer, the notebook turns to what holds it, or to `refuge`.
    pub(super) fn after_move(&mut self, event: Event, id: &str, refuge: Option<String>) {
        let (pages, current) = (&self.pages, self.place.current.clone());
        let is_gone = |page: &Page| page.id().is_some() && pages.entry(page).is_none();
        self.floats.close(is_gone);
        self.guests.forget_moved(&pages.catalog);
        if self.place.beside.as_ref().is_some_and(|seat| is_gone(&seat.page)) {
            self.put_beside(None);
        }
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
