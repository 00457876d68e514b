//! What stands where there is nothing to show.

use quire_sdk::toolkit::{Button, Look, heading, menu_bar, paragraph};
use quire_sdk::window::{Input, Kind};
use quire_sdk::{Align, Axis, Bounds, Flow, Session, Window};

use super::pages::Page;
use super::{Shell, services};
use crate::pictures::Picture;

/// A few words in the middle of a page.
pub fn notice(session: &Session<Shell>, title: &str, explanation: &str) -> Window<Shell> {
    let centred = |words: Window<Shell>| words.text_flow(Flow::Wrapped, Align::Centre);
    let notice = session.window("notice").column(10).padding(24, 24).limit(Axis::X, 0, 560);
    notice
        .add(&centred(heading(session, title)))
        .add(&centred(paragraph(session, explanation).text_color(session.theme().faint)));
    notice.align(Align::Centre, Align::Centre)
}

/// Stands in for a document that could not start, or has crashed: its last picture, and why.
pub fn for_document(shell: &Shell, id: &str, reason: &str) -> Window<Shell> {
    let session = shell.desk.session();
    let attributes = shell
        .pages
        .document(id)
        .ok()
        .map(|entry| &entry.attributes)
        .filter(|attributes| attributes.is_readable());
    let words = match attributes.filter(|attributes| {
        crate::apps::DocumentType::with_id(shell.apps.built_in, &attributes.app).is_err()
    }) {
        Some(attributes) => {
            let text =
                format!("Install {} to use it again. Nothing in it is lost.", attributes.app);
            notice(session, "This page needs an app that is not installed", &text)
        }
        None => {
            let (again, id) =
                (Button::text(session, "Open it again").look(Look::Primary), id.to_owned());
            again.on_press(move |shell| match shell.floats.has(&id) {
                true => shell.float(&id, None),
                false => shell.turn(Page::Document(id.clone()), None),
            });
            notice(session, "This page is not running", reason)
                .add(&again.window().align(Align::Centre, Align::Fill))
        }
    };
    let body = session.window("placeholder");
    if let Some(Picture { list, size: (width, height) }) = Picture::of(id) {
        let picture = session
            .window("last-picture")
            .label("As it was last seen")
            .kind(Kind::Image)
            .draw(&list);
        picture
            .bounds(Bounds::new(0, 0, width, height))
            .width(width)
            .height(height)
            .align(Align::Centre, Align::Max);
        body.add(&picture.input(Input::Transparent, true));
        words.raised().padding(24, 16).align(Align::Centre, Align::Min);
    }
    body.add(&session.window("room").padding(16, 16).add(&words));
    menu_bar(session, &[services::menu_for(shell, id)], &[], &body)
}
