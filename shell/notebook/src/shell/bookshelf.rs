//! The row of icons beneath the notebook.

use quire_sdk::toolkit::{Action, Button, Icon, Menu, Note, tool_bar};
use quire_sdk::{Axis, Session, Window};

use super::pages::Shelf;
use super::{Shell, creating, help, settings};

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
        with_menu(Icon::TRASH, "Trash", "What you have deleted. Choose one to put it back.", trash),
    ];
    session
        .window("bookshelf")
        .padding(10, 0)
        .add(&tool_bar(session, &books.map(|book| book.window())))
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
    each.fold(Menu::new(""), Menu::action)
}

fn trash(shell: &Shell) -> Menu<Shell> {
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
