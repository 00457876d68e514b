//! The contents page, and the page of each section.

use jiff::{Timestamp, ZonedDateTime};
use quire_sdk::toolkit::{Button, Icon, Menu, ScrollView, menu_bar};
use quire_sdk::{Align, Axis, Flow, Window};

use super::pages::Page;
use super::{Shell, chrome};
use crate::apps::DocumentType;
use crate::catalog::{Entry, SECTION};

const ROW_HEIGHT: u32 = 44;
const INDENT: u32 = 30;

struct Row<'a> {
    page: Page,
    icon: Icon,
    name: &'a str,
    note: String,
    number: Option<usize>,
    level: usize,
}

/// The current page, which lists the notebook or one section.
pub fn listing(shell: &Shell) -> Window<Shell> {
    let (session, page) = (shell.desk.session(), shell.place.current.clone());
    let section = page.id().map(str::to_owned);
    let create = Menu::button(session, "Create", move |shell, menu| {
        let kinds =
            DocumentType::all(shell.apps).0.into_iter().map(|app| (app.id, app.name, app.icon));
        for (app, name, icon) in
            kinds.chain([(SECTION.to_owned(), "Section".to_owned(), Icon::SECTION)])
        {
            let section = section.clone();
            menu.item(Some(icon), &name, true, move |shell: &mut Shell| {
                shell.create_from_menu(&app, section.as_deref())
            });
        }
    });

    let rows = rows(shell, &page);
    let body = if rows.is_empty() {
        let heading =
            if page == Page::Contents { "This notebook is empty" } else { "This section is empty" };
        session.window("listing").add(&chrome::notice(
            session,
            heading,
            "Tap Create, then Paper, and start writing.",
        ))
    } else {
        let column = session.window("listing").column(2).padding_each(
            12,
            12,
            ScrollView::<Shell>::BAR - 8,
            12,
        );
        rows.into_iter().for_each(|row| _ = column.add(&row_window(shell, row)));
        let scroll = ScrollView::new(session, &column, &[Axis::Y]);
        scroll.scroller().scroll_to(0, shell.place.scrolled.get(&page).copied().unwrap_or(0));
        scroll.scroller().on_geometry(move |shell, geometry| {
            _ = shell.place.scrolled.insert(page.clone(), geometry.scrolled_down)
        });
        scroll.window()
    };
    menu_bar(session, &[create.window()], &[], &body)
}

fn rows<'a>(shell: &'a Shell, page: &Page) -> Vec<Row<'a>> {
    let (pages, now) = (&shell.pages, ZonedDateTime::now());
    let top_depth = pages.entry(page).map_or(0, |section| section.depth + 1);
    let document = |entry: &'a Entry| Row {
        page: Page::Document(entry.id.clone()),
        icon: if entry.is_section() {
            Icon::SECTION
        } else {
            shell
                .apps
                .iter()
                .find(|app| app.id == entry.attributes.app)
                .map_or(Icon::PROGRAM, |app| app.icon)
        },
        name: &entry.attributes.name,
        note: entry
            .modified()
            .filter(|_| !entry.is_section())
            .map(|time| day(time, &now))
            .unwrap_or_default(),
        number: entry.page,
        level: entry.depth - top_depth,
    };
    let mut rows: Vec<_> = pages
        .catalog
        .inside(page.id())
        .iter()
        .filter(|entry| entry.page.is_some())
        .map(document)
        .collect();
    for program in pages.programs.iter().filter(|_| *page == Page::Contents) {
        let page = Page::Program(program.handle);
        let (name, number) = (pages.title(&page), pages.number(&page));
        rows.push(Row {
            page,
            icon: Icon::PROGRAM,
            name,
            note: "Running".to_owned(),
            number,
            level: 0,
        });
    }
    rows
}

fn row_window(shell: &Shell, row: Row) -> Window<Shell> {
    let (session, theme) = (shell.desk.session(), shell.desk.session().theme());
    let words =
        |text: &str, font, color| session.window("label").text(text).font(font).text_color(color);
    let (font, tint) = if row.icon == Icon::SECTION {
        (&theme.strong, theme.accent)
    } else {
        (&theme.body, theme.ink)
    };
    let number = words(
        &row.number.map(|number| number.to_string()).unwrap_or_default(),
        &theme.body,
        theme.ink,
    );

    let indent = 14 + INDENT * row.level.min(8) as u32;
    let window =
        session.window("contents-row").label(row.name).row(12).padding_each(indent, 0, 16, 0);
    window.add(&row.icon.window(session, tint)).add(&words(row.name, font, theme.ink).weight(1));
    window.add(&words(&row.note, &theme.small, theme.faint));
    window.add(&number.text_flow(Flow::Line, Align::Max).limit(Axis::X, 52, u32::MAX));
    let button = Button::around(session, &window).selected(row.page == shell.place.previous);
    button.on_press(move |shell| shell.turn(row.page.clone(), None));
    window.height(ROW_HEIGHT)
}

/// A date, as briefly as is clear today.
fn day(time: Timestamp, now: &ZonedDateTime) -> String {
    let date = time.to_zoned_datetime(now.time_zone().clone()).date();
    match (now.date() - date).get_days() {
        0 => "Today".to_owned(),
        1 => "Yesterday".to_owned(),
        2..7 => date.strftime("%A").to_string(),
        _ if date.year() == now.year() => date.strftime("%-d %b").to_string(),
        _ => date.strftime("%-d %b %Y").to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_are_counted_in_the_local_time_zone() {
        let now: ZonedDateTime = "2026-03-12T00:30+02:00[+02:00]".parse().unwrap();
        let days = [
            "2026-03-11T22:10Z",
            "2026-03-11T21:50Z",
            "2026-03-06T12:00Z",
            "2026-03-05T12:00Z",
            "2025-11-28T12:00Z",
        ];
        assert_eq!(
            days.map(|time| day(time.parse().unwrap(), &now)),
            ["Today", "Yesterday", "Friday", "5 Mar", "28 Nov 2025"]
        );
    }
}
