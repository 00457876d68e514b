//! What stands where there is nothing to show.

use quire_sdk::toolkit::{Button, Look, heading, menu_bar, paragraph};
use quire_sdk::window::{Input, Kind};
use quire_sdk::{Align, Axis, Bounds, Flow, Session, Window};

use super::{Shell, services};
use crate::catalog::PROGRAM;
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
        .filter(|attributes| attributes.is_readable() && attributes.app != PROGRAM);
    let words = match attributes.filter(|attributes| {
        crate::apps::DocumentType::with_id(shell.apps.built_in, &attributes.app).is_err()
    }) {
        Some(attributes) => {
            let text =
                format!("Install {} to use it again. Nothing in it is lost.", attributes.app);
            notice(session, "This page needs an app that is not installed", &text)
        }
        None => notice(session, "This page is not running", reason).add(&restart_button(
            session,
            "Open it again",
            id,
        )),
    };
    let picture = last_picture(session, id);
    if !picture.children().is_empty() {
        words.raised().padding(24, 16).align(Align::Centre, Align::Min);
    }
    let body = session
        .window("placeholder")
        .add(&picture)
        .add(&session.window("room").padding(16, 16).add(&words));
    menu_bar(session, &[services::menu_for(shell, id)], &[], &body)
}

/// Lies over a document that does not answer.
pub fn for_hang(shell: &Shell, id: &str) -> Window<Shell> {
    let session = shell.desk.session();
    let words = notice(
        session,
        "It does not answer",
        "What you write is kept for it, even if it is restarted.",
    )
    .raised()
    .padding(24, 16);
    words.add(&restart_button(session, "Restart it", id)).align(Align::Centre, Align::Min);
    session
        .window("hung")
        .padding(16, 16)
        .shrink_wrap(&[])
        .input(Input::Transparent, true)
        .add(&words)
}

fn restart_button(session: &Session<Shell>, name: &str, id: &str) -> Window<Shell> {
    let (button, id) = (Button::text(session, name).look(Look::Primary), id.to_owned());
    button.on_press(move |shell| shell.restart(&id)).window().align(Align::Centre, Align::Fill)
}

/// It is empty if the document has none.
pub fn last_picture(session: &Session<Shell>, id: &str) -> Window<Shell> {
    let holder = session.window("picture-holder").shrink_wrap(&[]).input(Input::Transparent, true);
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
        holder.add(&picture.input(Input::Transparent, true));
    }
    holder
}
