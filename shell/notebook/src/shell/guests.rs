//! Documents that lie in the windows of other documents. We draw their frames, icons and buttons, so
//! a host need know nothing of its guests, and cannot reach them.

use std::time::Duration;

use anyhow::Context;
use quire_protocols::document::{GuestChanged, GuestRemoved, ShowGuest};
use quire_sdk::toolkit::{Button, Icon, divider, label};
use quire_sdk::window::{Input, Kind, Placement};
use quire_sdk::{Align, Axis, Embedding, Gesture, Timer, Window};

use super::filing::Filing;
use super::pages::{Page, Shelf};
use super::seats::Seat;
use super::{Shell, cargo, links, page_menu, placeholders};
use crate::catalog::{Catalog, Entry};

/// Windows nest only so far. Guests that lie deeper show as icons, and float.
const DEEPEST_IN_PLACE: usize = 5;
/// A guest that is scrolled past and back is not restarted.
const LINGER: Duration = Duration::from_secs(2);
const LARGEST: f64 = 8000.0;

struct Shown {
    host: String,
    embedding: Embedding,
    /// None for one that is no longer there.
    id: Option<String>,
    window: Window<Shell>,
    /// Present while it is open in place.
    seat: Option<Seat>,
    lingering: Option<Timer>,
}

#[derive(Default)]
pub struct Guests(Vec<Shown>);

impl Guests {
    pub fn seats(&self) -> impl Iterator<Item = &Seat> {
        self.0.iter().filter_map(|shown| shown.seat.as_ref())
    }

    pub fn seats_mut(&mut self) -> impl Iterator<Item = &mut Seat> {
        self.0.iter_mut().filter_map(|shown| shown.seat.as_mut())
    }

    pub fn is_closed(&self, id: &str) -> bool {
        self.0.iter().any(|shown| shown.id.as_deref() == Some(id) && shown.seat.is_none())
    }

    pub fn embedding_of(&self, id: &str) -> Option<Embedding> {
        self.0
            .iter()
            .find(|shown| shown.id.as_deref() == Some(id))
            .map(|shown| shown.embedding.clone())
    }

    pub fn forget_moved(&mut self, catalog: &Catalog) {
        self.0.retain(|shown| {
            shown.id.is_none() || catalog.guest(&shown.host, &shown.embedding.key).is_some()
        });
    }

    /// Lets go of those in hosts that have left the screen.
    pub fn forget_in(&mut self, is_gone: impl Fn(&str) -> bool) -> bool {
        self.0.extract_if(.., |shown| is_gone(&shown.host)).count() > 0
    }

    fn of_window(&mut self, window: &Window<Shell>) -> Option<&mut Shown> {
        self.0.iter_mut().find(|shown| shown.window == *window)
    }
}

impl Shell {
    pub(super) fn show_guest(&mut self, host: &str, ShowGuest { embedding, token }: ShowGuest) {
        let entry = self.find_or_restore_guest(host, &embedding.key);
        let session = self.desk.session();
        // A pen that the guest has no use for may draw a gesture, and is not for the host's tools.
        let window = session.window("embedded").input(Input::NoInk | Input::Pen, true);
        let depth =
            self.pages.catalog.lineage(host).take_while(|entry| entry.page.is_none()).count();
        let is_open = embedding.is_open && depth < DEEPEST_IN_PLACE;
        let seat = entry.as_ref().filter(|entry| is_open && entry.attributes.link.is_none()).map(
            |entry| Seat::new(self, Page::Document(entry.id.clone()), "guest-body").out_of_sight(),
        );
        window.add(&match (&entry, &seat) {
            (Some(entry), Some(seat)) => frame(self, entry, &embedding, seat),
            (Some(entry), None) => {
                closed(self, entry, Some(&embedding).filter(|_| depth < DEEPEST_IN_PLACE))
            }
            (None, _) => missing(self, host, &embedding.key),
        });
        let (exposed, orphaned) = (window.downgrade(), window.downgrade());
        window.on_exposure(move |shell, is_exposed| {
            _ = exposed.upgrade().map(|window| shell.expose_guest(&window, is_exposed))
        });
        window.on_orphaned(move |shell| {
            let window = orphaned.upgrade();
            shell.guests.0.retain(|shown| Some(&shown.window) != window.as_ref());
            // Its host may only be making it a new window.
            shell.place.dismissal =
                Some(shell.desk.session().after(LINGER, Self::dismiss_unseated));
        });
        window.embed(&token);
        self.guests.0.retain(|shown| shown.host != host || shown.embedding.key != embedding.key);
        let id = entry.map(|entry| entry.id);
        self.guests.0.push(Shown {
            host: host.to_owned(),
            embedding,
            id,
            window,
            seat,
            lingering: None,
        });
        self.place.dismissal = Some(self.desk.session().after(LINGER, Self::dismiss_unseated));
        self.advance_visit();
    }

    pub(super) fn discard_guest(&mut self, host: &str, key: &str) {
        let Some(Entry { id, attributes, .. }) = self.pages.catalog.guest(host, key).cloned()
        else {
            return;
        };
        self.guests.0.retain(|shown| shown.id.as_ref() != Some(&id));
        self.delete(&id, false, move |shell, outcome| {
            if shell.report(outcome).is_some() && attributes.link.is_none() {
                shell.tell(&format!("“{:.60}” is in the Trash", attributes.name), "");
            }
        });
    }

    /// Has a host let go of a guest that is being moved or deleted.
    pub(super) fn unplace_guest(&mut self, entry: &Entry) {
        if let (Some(host), Some(key)) = (&entry.parent, entry.attributes.key.clone()) {
            self.ask_document(host, &GuestRemoved { key }, |_, _| ());
        }
    }

    fn find_or_restore_guest(&mut self, host: &str, key: &str) -> Option<Entry> {
        if let Some(entry) = self.pages.catalog.guest(host, key).cloned() {
            self.call_off_deletion(&entry.id);
            self.set_adrift(&entry.id, false);
            return Some(entry);
        }
        let trash = self.pages.shelf(Shelf::Trash);
        let was_here = |entry: &&Entry| {
            entry.attributes.deleted_from.as_deref() == Some(host)
                && entry.attributes.key.as_deref() == Some(key)
        };
        let id = trash.children(None).rfind(was_here)?.id.clone();
        let restored =
            self.move_now(&id, Filing { key: Some(key.to_owned()), ..Filing::into(Some(host)) });
        self.report(restored)?;
        self.pages.catalog.find(&id).ok().cloned()
    }

    fn expose_guest(&mut self, window: &Window<Self>, is_exposed: bool) {
        let (session, itself) = (self.desk.session().clone(), window.downgrade());
        let Some(shown) = self.guests.of_window(window) else { return };
        shown.lingering = (!is_exposed).then(|| {
            session.after(LINGER, move |shell| {
                let shown = itself.upgrade().and_then(|window| shell.guests.of_window(&window));
                shown
                    .into_iter()
                    .flat_map(|shown| &mut shown.seat)
                    .for_each(|seat| seat.is_in_sight = false);
                shell.dismiss_unseated();
            })
        });
        shown.seat.iter_mut().for_each(|seat| seat.is_in_sight |= is_exposed);
        self.start_documents();
    }

    fn change_guest(&mut self, id: &str, embedding: Embedding, is_passing: bool) {
        let host = self
            .pages
            .catalog
            .find(id)
            .and_then(|entry| entry.parent.clone().context("it has no host"));
        self.report(host).inspect(|host| {
            self.ask_document(host, &GuestChanged { embedding, is_passing }, |_, _| ())
        });
    }
}

/// Follows a document's name, and gives the window the gestures that act on it.
fn handle(window: &Window<Shell>, words: &Window<Shell>, id: &str) {
    let page = Page::Document(id.to_owned());
    words.follow(move |shell, words| _ = words.text(shell.pages.title(&page)));
    cargo::make_draggable(window, id);
    page_menu::bind_gestures(window, id);
}

fn frame(shell: &Shell, entry: &Entry, embedding: &Embedding, seat: &Seat) -> Window<Shell> {
    let (session, theme, page) = (shell.desk.session(), shell.desk.session().theme(), &seat.page);
    let name = session
        .window("guest-title")
        .font(&theme.small.clone().with_weight(600))
        .text_color(theme.faint)
        .weight(1);
    let title = session
        .window("guest-handle")
        .row(8)
        .weight(1)
        .add(&shell.apps.icon_of(entry).window(session, theme.faint))
        .add(&name);
    handle(&title, &name, &entry.id);
    let (floated, offered, id, mut shut) =
        (page.clone(), page.clone(), entry.id.clone(), embedding.clone());
    title.on_gesture(Gesture::DoubleTap, move |shell, _| shell.float(&floated, None));
    shut.is_open = false;
    let close = Button::icon(session, Icon::CLOSE, "Shrink to an icon")
        .on_press(move |shell| shell.change_guest(&id, shut.clone(), false));
    let more = Button::icon(session, Icon::MORE, "More for this guest");
    let anchor = more.window().downgrade();
    more.on_press(move |shell| {
        _ = anchor.upgrade().map(|anchor| {
            page_menu::for_item(shell, &offered).pop_up(
                shell.desk.session(),
                shell,
                &anchor,
                Placement::Below,
            )
        })
    });
    let bar = session
        .window("guest-bar")
        .row(0)
        .padding_each(10, 0, 2, 0)
        .add(&title)
        .add(&more.window())
        .add(&close.window());
    let column = session
        .window("guest-column")
        .column(0)
        .padding_each(0, 5, 0, 0)
        .add(&bar)
        .add(&divider(session));
    column.add(
        &seat.host.weight(1).shrink_wrap(&[]).add(&placeholders::last_picture(session, &entry.id)),
    );
    let frame = session
        .window("guest-frame")
        .label(&entry.attributes.name)
        .kind(Kind::Group)
        .background(theme.card);
    frame
        .border(theme.hairline, 1.0)
        .corners(theme.radius)
        .add(&column)
        .add(&grip(shell, &entry.id, embedding))
}

fn grip(shell: &Shell, id: &str, embedding: &Embedding) -> Window<Shell> {
    let grip = Icon::GRIP
        .window(shell.desk.session(), shell.desk.session().theme().faint)
        .label("Resize")
        .width(30)
        .height(30);
    let (id, embedding) = (id.to_owned(), embedding.clone());
    let start = std::cell::Cell::new(Default::default());
    // The grip moves as it is dragged, so the pen is followed on the screen.
    grip.align(Align::Max, Align::Min).on_pointer(
        Input::Pen | Input::Finger | Input::Motion,
        move |shell, pointer| {
            use quire_sdk::Phase::{Cancel, Down, Move, Up};
            if pointer.phase == Down {
                start.set(pointer.on_screen);
            }
            let (travel, mut resized) = (pointer.on_screen - start.get(), embedding.clone());
            for ((length, by), least) in
                resized.size.iter_mut().zip([travel.x, -travel.y]).zip(Embedding::LEAST)
            {
                *length = (f64::from(*length) + by).clamp(least.into(), LARGEST) as u32;
            }
            if matches!(pointer.phase, Move | Up | Cancel) {
                shell.change_guest(&id, resized, pointer.phase == Move);
            }
        },
    )
}

/// An icon or a reference button. With no embedding it cannot be opened in place, and floats.
pub fn closed(shell: &Shell, entry: &Entry, embedding: Option<&Embedding>) -> Window<Shell> {
    if entry.attributes.link.is_some() {
        return links::button(shell, entry);
    }
    let (session, theme) = (shell.desk.session(), shell.desk.session().theme());
    let (name, id, page) =
        (label(session, "").weight(1), entry.id.clone(), Page::Document(entry.id.clone()));
    let face =
        session.window("guest-icon").row(8).padding(12, 0).limit(Axis::X, 0, Embedding::CLOSED[0]);
    face.add(&shell.apps.icon_of(entry).window(session, theme.ink)).add(&name);
    let opened = embedding.map(|embedding| Embedding::new(&embedding.key, true, embedding.size));
    Button::around(session, &face).look(quire_sdk::toolkit::Look::Plain).on_press(move |shell| {
        match opened.clone() {
            Some(opened) => shell.change_guest(&id, opened, false),
            None => shell.float(&page, None),
        }
    });
    handle(&face, &name, &entry.id);
    face.align(Align::Fill, Align::Max)
}

fn missing(shell: &Shell, host: &str, key: &str) -> Window<Shell> {
    let (session, theme) = (shell.desk.session(), shell.desk.session().theme());
    let (host, key) = (host.to_owned(), key.to_owned());
    let remove = Button::icon(session, Icon::CLOSE, "Remove").on_press(move |shell: &mut Shell| {
        shell.ask_document(&host, &GuestRemoved { key: key.clone() }, |_, _| ())
    });
    let words = label(session, "Moved or deleted").text_color(theme.faint).weight(1);
    let row = session
        .window("missing-guest")
        .row(4)
        .padding_each(12, 0, 0, 0)
        .add(&words)
        .add(&remove.window());
    row.border(theme.hairline, 1.0).corners(theme.radius).align(Align::Fill, Align::Max)
}
