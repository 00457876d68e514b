//! Reference buttons. Each is a document with no app, so it is embedded, moved and copied like any.

use quire_protocols::document::MakeMark;
use quire_sdk::search::Target;
use quire_sdk::toolkit::{Button, Icon, Look, Note, label};
use quire_sdk::{Align, Axis, Embedding, Window};

use super::cargo::{self, Cargo};
use super::pages::{Page, Shelf};
use super::{Shell, page_menu};
use crate::catalog::{Attributes, Entry, LINK, Link};

impl Shell {
    /// Puts a link on the clipboard: to what is selected in a document, or else to what shows of it.
    pub(super) fn copy_link(&mut self, id: &str) {
        let document = id.to_owned();
        self.ask_document(id, &MakeMark {}, |shell, mark| {
            let name = shell.pages.title(&Page::Document(document.clone())).to_owned();
            let link = Link { document, mark: mark.flatten().map(|mark| mark.into_vec()) };
            shell.cargo.last_link = Some(link.clone());
            shell.put_on_clipboard(Cargo::Link(link), &name);
            shell.tell(
                "Link copied",
                "Choose Paste in another page, or draw a double circle there.",
            );
        });
    }

    /// The link that was copied last, and one to the page before this.
    pub(super) fn links_on_offer(&self, host: &str) -> Vec<Link> {
        let previous = self.place.history.documents().find(|id| {
            *id != host && self.pages.catalog.find(id).is_ok_and(|entry| !entry.is_section())
        });
        let mut links: Vec<_> = self
            .cargo
            .last_link
            .iter()
            .cloned()
            .chain(previous.map(|id| Link { document: id.to_owned(), mark: None }))
            .collect();
        links.dedup_by(|a, b| a.document == b.document);
        links.retain(|link| self.pages.catalog.find(&link.document).is_ok());
        links
    }

    pub(super) fn make_link(
        &mut self,
        link: Link,
        host: &str,
        key: Option<String>,
    ) -> anyhow::Result<String> {
        let mut attributes =
            Attributes::new(LINK, &self.pages.catalog.find(&link.document)?.attributes.name);
        (attributes.link, attributes.key) = (Some(link), key);
        self.pages.catalog.ensure_can_hold(Some(host), LINK)?;
        let id = self.pages.catalog.create(attributes, Some(host), None)?;
        self.changed(quire_sdk::objects::notebook::Event::Created, &id);
        Ok(id)
    }

    pub(super) fn follow_link(&mut self, Link { document, mark }: Link) {
        if self.pages.catalog.find(&document).is_ok() {
            return self.visit(
                &document,
                mark.map(|mark| Target::Mark(mark.into())),
                |shell, is_there| {
                    if !is_there {
                        shell.tell(
                            "That place is gone",
                            "What the link led to is no longer in this document.",
                        );
                    }
                },
            );
        }
        let (trash, session) = (self.pages.shelf(Shelf::Trash), self.desk.session());
        let note = match trash.lineage(&document).last().cloned() {
            Some(deleted) => Note::new(
                session,
                "It has been deleted",
                &format!("“{}” is in the Trash.", deleted.attributes.name),
            )
            .cancel("Leave it")
            .accept("Put it back", move |shell| shell.restore(&deleted)),
            None => {
                Note::new(session, "It has been deleted", "What this link led to is gone for good.")
                    .cancel("Close")
            }
        };
        note.show();
    }
}

/// It shows the name that its target has now.
pub fn button(shell: &Shell, entry: &Entry) -> Window<Shell> {
    let (session, theme) = (shell.desk.session(), shell.desk.session().theme());
    let (link, name) =
        (entry.attributes.link.clone().unwrap_or_default(), entry.attributes.name.clone());
    let (words, target) = (label(session, "").weight(1), link.document.clone());
    words.follow(move |shell, words| match shell.pages.catalog.find(&target) {
        Ok(entry) => _ = words.text(&entry.attributes.name).text_color(theme.accent),
        Err(_) => _ = words.text(&format!("Deleted: {name}")).text_color(theme.faint),
    });
    let face = session.window("link").row(6).padding_each(16, 0, 10, 0).limit(
        Axis::X,
        0,
        Embedding::CLOSED[0],
    );
    face.add(&words).add(&Icon::LINK.window(session, theme.accent));
    Button::around(session, &face)
        .look(Look::Row)
        .on_press(move |shell| shell.follow_link(link.clone()));
    cargo::make_draggable(&face, &entry.id);
    page_menu::bind_gestures(&face, &entry.id);
    let ring = session.window("link-ring").border(theme.accent, 1.0).corners(20.0);
    ring.add(&face.corners(19.0)).align(Align::Min, Align::Centre)
}
