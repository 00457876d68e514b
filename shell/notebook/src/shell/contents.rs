//! The contents page, and the page of each section.

use std::cmp::Reverse;
use std::rc::Rc;

use quire_sdk::toolkit::{Action, List, Menu, menu_bar};
use quire_sdk::window::Placement;
use quire_sdk::{Carry, Gesture, Key, Parcel, Standard, Window};
use serde::{Deserialize, Serialize};

use super::filing::Filing;
use super::pages::Page;
use super::turning::View;
use super::{Shell, creating, placeholders, rows, services};
use crate::catalog::Entry;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Sorting {
    Name,
    Date,
    Type,
    #[default]
    #[serde(other)]
    Page,
}

/// The current page, which lists the notebook or one section.
pub fn listing(shell: &Shell) -> Window<Shell> {
    let (session, page) = (shell.desk.session(), shell.place.current.clone());
    let create = Menu::new("Create")
        .dynamic(|shell: &Shell| creating::menu(shell, shell.place.current.id()));
    let document = page.id().map(|id| services::menu_for(shell, id));
    let menus: Vec<_> =
        document.into_iter().chain([edit_menu(), view_menu(), create.clone()]).collect();
    let pages: Rc<[Page]> = listed(shell, &page).into();
    let whose =
        if page == Page::Contents { "This notebook is empty" } else { "This section is empty" };
    let rows = match pages.is_empty() {
        true => placeholders::notice(session, whose, "Tap Create, then Paper, and start writing."),
        false => list(shell, page.clone(), pages),
    };
    let rows = session
        .window("pages")
        .add(&rows)
        .follow(|shell, rows| _ = rows.visible(!shell.search.is_active()));
    rows.on_drop(|shell, dropped| {
        Ok(shell.file_parcel(&dropped.parcel, Filing::into(shell.place.current.id())))
    });
    let body = session.window("listing").column(0).add(&shell.search.bar);
    body.add(&rows.weight(1)).add(&shell.search.results.weight(1));

    let offer = move |shell: &mut Shell, placement| {
        create.pop_up(shell.desk.session(), shell, &shell.chrome.root, placement)
    };
    for gesture in [Gesture::Caret, Gesture::CaretTap, Gesture::DoubleCaret] {
        let offer = offer.clone();
        body.on_gesture(gesture, move |shell, _| offer(shell, Placement::AtPen));
    }
    body.bind(
        &Action::new("Create", move |shell| offer(shell, Placement::Over))
            .key(Key::new('n').ctrl()),
    );
    menu_bar(session, &menus, &[], &body)
}

fn edit_menu() -> Menu<Shell> {
    let paste = Standard::Paste.action(|shell: &mut Shell| {
        shell.desk.session().paste(&[Parcel::DOCUMENT], |shell, parcel| {
            if !shell.file_parcel(&parcel, Filing::into(shell.place.current.id())) {
                shell.tell(
                    "There is no page to paste",
                    "Press on a page's row, and choose Copy or Move by pasting.",
                );
            }
        })
    });
    Menu::new("Edit")
        .action(paste)
        .action(Standard::Find.action(|shell: &mut Shell| shell.search.focus()))
}

fn view_menu() -> Menu<Shell> {
    let item = |name, change: fn(&mut View), is_on: fn(&View) -> bool| {
        Action::new(name, move |shell: &mut Shell| shell.change_view(change))
            .checked_when(move |shell| is_on(&shell.place.view))
    };
    let sortings = [
        ("By page", Sorting::Page),
        ("By name", Sorting::Name),
        ("By date", Sorting::Date),
        ("By type", Sorting::Type),
    ];
    let sorted = sortings.map(|(name, sorting)| {
        let sort = move |shell: &mut Shell| shell.change_view(|view| view.sorting = sorting);
        Action::new(name, sort).checked_when(move |shell| shell.place.view.sorting == sorting)
    });
    let fold_all = |shell: &mut Shell| {
        let sections = shell.pages.catalog.entries().iter().filter(|entry| entry.is_section());
        let folded = sections.map(|entry| entry.id.clone()).collect();
        shell.change_view(|view| view.folded = folded)
    };
    let menu = Menu::new("View")
        .action(item("List", |view| view.thumbnails = false, |view| !view.thumbnails))
        .action(item("Thumbnails", |view| view.thumbnails = true, |view| view.thumbnails));
    sorted
        .into_iter()
        .fold(menu.divider(), Menu::action)
        .divider()
        .action(Action::new("Fold all sections", fold_all))
        .action(Action::new("Unfold all sections", |shell: &mut Shell| {
            shell.change_view(|view| view.folded.clear())
        }))
}

impl Shell {
    pub(super) fn change_view(&mut self, change: impl FnOnce(&mut View)) {
        change(&mut self.place.view);
        self.keep_view();
        self.refresh();
    }
}

fn listed(shell: &Shell, page: &Page) -> Vec<Page> {
    let mut pages = Vec::new();
    add_sorted(shell, shell.pages.catalog.inside(page.id()), &mut pages);
    pages.extend(
        shell
            .pages
            .loose_programs()
            .filter(|_| *page == Page::Contents)
            .map(|program| Page::Program(program.handle)),
    );
    pages
}

/// `entries` are siblings, each followed by all that is in it.
fn add_sorted(shell: &Shell, entries: &[Entry], pages: &mut Vec<Page>) {
    let (view, depth) = (&shell.place.view, entries.first().map_or(0, |first| first.depth));
    let mut families: Vec<_> =
        entries.chunk_by(|_, next| next.depth > depth).filter_map(<[_]>::split_first).collect();
    match view.sorting {
        Sorting::Page => {}
        Sorting::Name => {
            families.sort_by_cached_key(|(entry, _)| entry.attributes.name.to_lowercase())
        }
        Sorting::Date => families.sort_by_cached_key(|(entry, _)| Reverse(entry.modified())),
        Sorting::Type => {
            families.sort_by_key(|(entry, _)| (!entry.is_section(), &entry.attributes.app))
        }
    }
    for (entry, inside) in families {
        pages.push(Page::Document(entry.id.clone()));
        if entry.is_section() && !view.thumbnails && !view.folded.contains(&entry.id) {
            add_sorted(shell, inside, pages);
        }
    }
}

fn list(shell: &Shell, page: Page, pages: Rc<[Page]>) -> Window<Shell> {
    let (count, shown, picked) = (pages.len(), pages.clone(), pages.clone());
    let top_depth = shell.pages.entry(&page).map_or(0, |section| section.depth + 1);
    let list = List::new(
        shell.desk.session(),
        "Pages",
        move |_| count,
        move |shell, index| rows::row(shell, &shown[index], top_depth),
    );
    if shell.place.view.thumbnails {
        list.item_size(Some(rows::THUMBNAIL.0), rows::THUMBNAIL.1);
    }
    list.select(pages.iter().position(|other| *other == shell.place.previous));
    list.on_pick(move |shell, index| shell.turn(picked[index].clone(), None));
    for (gesture, carry) in [(Gesture::Press, Carry::Move), (Gesture::TapPress, Carry::Copy)] {
        let (pages, rows) = (pages.clone(), list.row_finder());
        list.on_gesture(gesture, move |shell, index| match (pages[index].id(), rows(index)) {
            (Some(id), Some(row)) => rows::carry(shell, &row, id, carry),
            _ => Ok(()),
        });
    }
    list.scroller().scroll_to(0, shell.place.scrolled.get(&page).copied().unwrap_or(0));
    list.scroller().on_geometry(move |shell, geometry| {
        _ = shell.place.scrolled.insert(page.clone(), geometry.scrolled_down)
    });
    list.window()
}
