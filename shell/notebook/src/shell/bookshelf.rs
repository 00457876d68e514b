//! The row of icons beneath the notebook.

use quire_sdk::toolkit::{Action, Button, Icon, Menu, tool_bar};
use quire_sdk::window::Input;
use quire_sdk::{Align, Axis, Carry, Session, Window};

use super::cargo::Cargo;
use super::pages::Shelf;
use super::{Shell, creating, help, in_box, out_box, settings, snip, status, trash};

pub fn window(session: &Session<Shell>) -> Window<Shell> {
    let book = |icon, name, help| {
        let button = Button::captioned(session, icon, name, Axis::Y);
        button.window().help(help);
        button
    };
    let with_menu = |icon, name, help, menu: fn(&Shell) -> Menu<Shell>| {
        Menu::new(name).dynamic(menu).attach(session, &book(icon, name, help))
    };
    let books = [
        book(Icon::HELP, "Help", "How to use Quire and each of its apps.")
            .on_press(|shell| help::show(shell, None)),
        book(Icon::SETTINGS, "Settings", "The theme, the size of text, and the pen.")
            .on_press(settings::open),
        with_menu(
            Icon::STATIONERY,
            "Stationery",
            "Makes a new page, blank or from a template.",
            stationery,
        ),
        with_menu(
            Icon::ACCESSORIES,
            "Accessories",
            "Small tools that float over any page.",
            accessories,
        ),
        book(Icon::KEYBOARD, "Keyboard", "Shows or hides the panel for writing and typing.")
            .on_press(super::handwriting::toggle_panel),
        with_menu(Icon::IN_BOX, "In box", "Files that wait to become pages.", in_box::menu),
        with_menu(Icon::OUT_BOX, "Out box", "What waits to be printed or sent.", out_box::menu),
        with_menu(
            Icon::TRASH,
            "Trash",
            "What you have deleted. Choose one to put it back.",
            trash::menu,
        ),
    ];
    let books = books.map(|book| book.window());
    let [rest @ .., inward, outward, bin] = &books;
    bin.on_drop(|shell, dropped| {
        let Some(Cargo::Document(id, Carry::Move)) = shell.cargo.of(&dropped.parcel) else {
            return Ok(false);
        };
        shell.delete(&id, true, |shell, outcome| _ = shell.report(outcome));
        Ok(true)
    });
    let counted = [
        counted(session, inward, |shell| shell.boxes.waiting_in),
        counted(session, outward, |shell| shell.boxes.waiting_out),
    ];
    let bar =
        tool_bar(session, &[&rest[..], &counted, std::slice::from_ref(bin)].concat()).weight(1);
    session.window("bookshelf").row(0).padding(10, 0).add(&bar).add(&status::window(session))
}

/// A book with the number of things in it on its shoulder.
fn counted(
    session: &Session<Shell>,
    book: &Window<Shell>,
    count: fn(&Shell) -> usize,
) -> Window<Shell> {
    let theme = session.theme();
    let badge = session
        .window("count")
        .font(&theme.small)
        .text_color(theme.on_accent)
        .background(theme.accent)
        .corners(9.0);
    badge.padding(6, 1).align(Align::Max, Align::Max).input(Input::Transparent, true);
    badge.follow(move |shell, badge| {
        _ = badge.text(&count(shell).to_string()).visible(count(shell) > 0)
    });
    session.window("counted").add(book).add(&badge)
}

/// A new page goes in the section that the user is in.
fn stationery(shell: &Shell) -> Menu<Shell> {
    let around =
        shell.place.current.id().into_iter().flat_map(|id| shell.pages.catalog.lineage(id));
    let section =
        around.into_iter().find(|entry| entry.is_section()).map(|entry| entry.id.as_str());
    let (menu, shelf) = (creating::menu(shell, section), shell.pages.shelf(Shelf::Stationery));
    let removals = shelf.children(None).cloned().map(|entry| {
        Action::new(&entry.attributes.name.clone(), move |shell: &mut Shell| {
            let origin = Some(Shelf::Stationery.name().to_owned());
            shell.report(
                shell
                    .pages
                    .shelf(Shelf::Trash)
                    .receive(&entry, None, |attributes| attributes.deleted_from = origin),
            );
        })
    });
    let removals = removals.fold(Menu::new("Move stationery to Trash"), Menu::action);
    if removals.actions().is_empty() { menu } else { menu.divider().submenu(removals) }
}

fn accessories(shell: &Shell) -> Menu<Shell> {
    let each = shell.apps.all.iter().filter(|app| app.manifest.accessory).cloned().map(|app| {
        let (name, icon) = (app.manifest.name.clone(), app.icon);
        let open = move |shell: &mut Shell| {
            let outcome = shell.open_accessory(&app);
            shell.report(outcome);
        };
        Action::new(&name, open).icon(icon)
    });
    each.fold(Menu::new(""), Menu::action).action(Action::new("Snip", snip::begin).icon(Icon::SNIP))
}
