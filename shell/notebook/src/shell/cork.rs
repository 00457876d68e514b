//! The cork margin, which holds the guests that their host does not place itself.

use quire_sdk::toolkit::{divider, tool_bar};
use quire_sdk::window::Placement;
use quire_sdk::{Gesture, Window};

use super::cargo::Cargo;
use super::filing::Filing;
use super::{Shell, guests};
use crate::search::Piece;

pub fn show(shell: &Shell) {
    let (session, page) = (shell.desk.session(), &shell.place.current);
    let inside = page
        .id()
        .filter(|_| !shell.pages.is_listing(page))
        .into_iter()
        .flat_map(|id| shell.pages.catalog.children(Some(id)));
    let icons: Vec<_> = inside
        .filter(|entry| entry.attributes.is_in_margin())
        .map(|entry| guests::closed(shell, entry, None))
        .collect();
    shell
        .chrome
        .cork
        .remove_children()
        .visible(!icons.is_empty())
        .add(&divider(session))
        .add(&tool_bar(session, &icons));
}

impl Shell {
    /// Moves to the margin the guests that a reverted host no longer places, and back those that it does.
    pub(super) fn gather_guests(&mut self, host: &str) -> quire_sdk::Result<()> {
        let keyed = self.pages.catalog.children(Some(host));
        let keyed = Vec::from_iter(
            keyed.filter_map(|entry| Some((entry.id.clone(), entry.attributes.key.clone()?))),
        );
        if keyed.is_empty() {
            return Ok(());
        }
        let host = host.to_owned();
        self.read_documents(Some(vec![host.clone()]), false, move |shell| {
            for (id, key) in keyed {
                let is_it = |piece: &Piece| matches!(piece, Piece::Guest(held) if *held == key);
                let is_held = shell
                    .index
                    .summary(&host)
                    .is_some_and(|summary| summary.pieces().iter().any(is_it));
                shell.set_adrift(&id, !is_held && shell.guests.embedding_of(&id).is_none());
            }
        })
    }

    pub(super) fn set_adrift(&mut self, id: &str, is_adrift: bool) {
        if self.pages.catalog.find(id).is_ok_and(|entry| entry.attributes.is_adrift != is_adrift) {
            let changed =
                self.pages.catalog.change(id, |attributes| attributes.is_adrift = is_adrift);
            self.report(changed);
            show(self);
        }
    }
}

fn current_host(shell: &Shell) -> Option<String> {
    shell
        .place
        .current
        .id()
        .filter(|_| !shell.pages.is_listing(&shell.place.current))
        .map(str::to_owned)
}

fn pin(shell: &mut Shell, cargo: Cargo) {
    if let Some(host) = current_host(shell) {
        shell.unload(cargo, Filing::into(Some(&host)), |shell, outcome| _ = shell.report(outcome));
    }
}

/// Takes what the current document leaves: drops, and the gestures that embed and link.
pub fn catch(sheet: &Window<Shell>) {
    sheet.on_drop(|shell, dropped| {
        Ok(current_host(shell)
            .is_some_and(|host| shell.file_parcel(&dropped.parcel, Filing::into(Some(&host)))))
    });
    for gesture in [Gesture::Caret, Gesture::CaretTap, Gesture::DoubleCaret] {
        sheet.on_gesture(gesture, |shell, drawn| match current_host(shell) {
            Some(host) => shell.guest_menu(&host, pin).pop_up(
                shell.desk.session(),
                shell,
                &shell.chrome.root,
                Placement::AtPen,
            ),
            None => drawn.decline(),
        });
    }
    sheet.on_gesture(Gesture::DoubleCircle, |shell, drawn| {
        match current_host(shell).and_then(|host| shell.links_on_offer(&host).into_iter().next()) {
            Some(link) => pin(shell, Cargo::Link(link)),
            None => drawn.decline(),
        }
    });
}
