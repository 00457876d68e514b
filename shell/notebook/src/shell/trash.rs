//! What has been deleted: putting it back, and emptying it for good.

use quire_sdk::toolkit::{Action, Icon, Menu, Note};

use super::Shell;
use super::filing::Filing;
use super::pages::Shelf;
use crate::cache;
use crate::catalog::Entry;

pub fn menu(shell: &Shell) -> Menu<Shell> {
    let shelf = shell.pages.shelf(Shelf::Trash);
    let each = shelf.children(None).rev().cloned().map(|entry| {
        let (name, icon) =
            (format!("Put back “{}”", entry.attributes.name), shell.apps.icon_of(&entry));
        Action::new(&name, move |shell: &mut Shell| shell.restore(&entry)).icon(icon)
    });
    let (menu, count) = (each.fold(Menu::new(""), Menu::action), shelf.entries().len());
    let ask = move |shell: &mut Shell| {
        let text = if count == 1 {
            "One document will be gone for good.".to_owned()
        } else {
            format!("{count} documents will be gone for good.")
        };
        let empty = |shell: &mut Shell| {
            let outcome = shell.empty_trash();
            shell.report(outcome);
        };
        Note::new(shell.desk.session(), "Empty the Trash?", &text)
            .button("Empty", empty)
            .cancel("Keep them")
            .show();
    };
    menu.divider().action(
        Action::new("Empty the Trash…", ask).icon(Icon::TRASH).enabled_when(move |_| count > 0),
    )
}

impl Shell {
    /// Puts a document back where it was, or at the top if that is gone too. A guest goes in the margin.
    pub(super) fn restore(&mut self, entry: &Entry) {
        let was_in = entry.attributes.deleted_from.clone();
        let outcome = match was_in.as_deref() {
            Some(name) if name == Shelf::Stationery.name() => self
                .pages
                .shelf(Shelf::Stationery)
                .receive(entry, None, |attributes| attributes.deleted_from = None),
            parent => {
                let catalog = &self.pages.catalog;
                let parent = parent.and_then(|id| catalog.find(id).ok());
                if let Some(host) = parent.filter(|parent| !parent.is_section()) {
                    self.tell(
                        "Put back",
                        &format!("It is in the margin of “{}”.", host.attributes.name),
                    );
                }
                let parent = parent.map(|parent| parent.id.as_str());
                let before = entry.attributes.deleted_before.clone();
                let before =
                    before.filter(|id| catalog.children(parent).any(|next| next.id == *id));
                self.move_now(&entry.id, Filing { before, ..Filing::into(parent) }).map(drop)
            }
        };
        self.report(outcome);
    }

    fn empty_trash(&mut self) -> anyhow::Result<()> {
        let mut trash = self.pages.shelf(Shelf::Trash);
        trash.entries().iter().for_each(|entry| cache::forget(&entry.id));
        let ids: Vec<_> = trash.children(None).map(|entry| entry.id.clone()).collect();
        ids.iter().try_for_each(|id| trash.destroy(id))
    }
}
