//! What can be done with a page or a guest from outside it: by a menu, and by gestures.

use quire_sdk::toolkit::{Action, Icon, Menu};
use quire_sdk::{Carry, Gesture, Standard, Window};

use super::pages::Page;
use super::{Shell, cargo, services};

fn action(name: &str, icon: Icon, page: &Page, act: fn(&mut Shell, &Page)) -> Action<Shell> {
    let page = page.clone();
    Action::new(name, move |shell| act(shell, &page)).icon(icon)
}

fn placings(shell: &Shell, page: &Page) -> Menu<Shell> {
    let is_link = shell.pages.entry(page).is_some_and(|entry| entry.attributes.link.is_some());
    let (can_be_seated, mut menu) = (!shell.pages.is_listing(page) && !is_link, Menu::new(""));
    if can_be_seated {
        menu =
            menu.action(action("Float", Icon::FLOAT, page, |shell, page| shell.float(page, None)));
        menu = menu.action(action("Open beside", Icon::BESIDE, page, |shell, page| {
            shell.put_beside(Some(page))
        }));
    }
    if page.id().is_some() && !is_link {
        menu = menu.action(action("Copy a link", Icon::LINK, page, |shell, page| {
            shell.copy_link(page.id().unwrap_or_default())
        }));
    }
    menu
}

/// That of the title bar.
pub fn for_current(shell: &Shell) -> Menu<Shell> {
    let page = &shell.place.current;
    let menu = placings(shell, page)
        .action(action("Full screen", Icon::ZOOM, page, |shell, _| shell.chrome.fill_screen(true)));
    match page {
        Page::Program(handle) => {
            let can_keep = shell.desktop_entry_of(*handle).is_some();
            menu.action(
                action("Keep this page", Icon::FLAG, page, Shell::keep_program)
                    .enabled_when(move |_| can_keep),
            )
        }
        _ => menu,
    }
}

/// That of a row of the contents, an icon or a guest's frame.
pub fn for_item(shell: &Shell, page: &Page) -> Menu<Shell> {
    fn offer(shell: &mut Shell, page: &Page, carry: Carry) {
        let parcel = cargo::parcel_of(shell, page.id().unwrap_or_default(), carry);
        shell.report(shell.desk.session().copy(&parcel));
    }
    let (menu, id) = (placings(shell, page).divider(), page.id().unwrap_or_default());
    let menu = menu
        .action(action("Copy", Icon::COPY, page, |shell, page| offer(shell, page, Carry::Copy)));
    let menu = menu.action(action("Move by pasting", Icon::MOVE, page, |shell, page| {
        offer(shell, page, Carry::Move)
    }));
    menu.divider().extended(services::menu_for(shell, id))
}

/// A circle renames, and a cross-out deletes.
pub fn bind_gestures(window: &Window<Shell>, id: &str) {
    for (gesture, item) in
        [(Gesture::Circle, Standard::Rename), (Gesture::CrossOut, Standard::Trash)]
    {
        let id = id.to_owned();
        window.on_gesture(gesture, move |shell, _| {
            let outcome = shell.serve(item.service().unwrap_or_default(), &id);
            shell.report(outcome);
        });
    }
}
