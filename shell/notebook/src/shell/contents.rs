//! The contents page, and the page of each section.

use std::rc::Rc;

use jiff::{Timestamp, ZonedDateTime};
use quire_sdk::toolkit::{Action, Icon, List, Menu, label, menu_bar};
use quire_sdk::window::Placement;
use quire_sdk::{Align, Axis, Flow, Gesture, Key, Window};

use super::pages::Page;
use super::{Shell, creating, placeholders, services};

const INDENT: u32 = 30;

/// The current page, which lists the notebook or one section.
pub fn listing(shell: &Shell) -> Window<Shell> {
    let (session, page) = (shell.desk.session(), shell.place.current.clone());
    let section = page.id().map(str::to_owned);
    let create =
        Menu::new("Create").dynamic(move |shell| creating::menu(shell, section.as_deref()));
    let menus: Vec<_> = page
        .id()
        .map(|id| services::menu_for(shell, id))
        .into_iter()
        .chain([create.clone()])
        .collect();

    let pages: Rc<[Page]> = shell.pages.listed_on(&page).collect();
    let body = session.window("listing").add(&match (pages.is_empty(), &page) {
        (false, _) => list(shell, page.clone(), pages),
        (_, Page::Contents) => placeholders::notice(
            session,
            "This notebook is empty",
            "Tap Create, then Paper, and start writing.",
        ),
        _ => placeholders::notice(
            session,
            "This section is empty",
            "Tap Create, then Paper, and start writing.",
        ),
    });
    let itself = body.downgrade();
    let offer = move |shell: &mut Shell, placement| {
        _ = itself
            .upgrade()
            .map(|body| create.pop_up(shell.desk.session(), shell, &body, placement))
    };
    for gesture in [Gesture::Caret, Gesture::CaretTap, Gesture::DoubleCaret] {
        let offer = offer.clone();
        body.on_gesture(gesture, move |shell, drawn| offer(shell, Placement::At(drawn.hot_point)));
    }
    body.bind(
        &Action::new("Create", move |shell| offer(shell, Placement::Over))
            .key(Key::new('n').ctrl()),
    );
    menu_bar(session, &menus, &[], &body)
}

fn list(shell: &Shell, page: Page, pages: Rc<[Page]>) -> Window<Shell> {
    let (count, shown, picked) = (pages.len(), pages.clone(), pages.clone());
    let top_depth = shell.pages.entry(&page).map_or(0, |section| section.depth + 1);
    let list = List::new(
        shell.desk.session(),
        "Pages",
        move |_| count,
        move |shell, index| row(shell, &shown[index], top_depth),
    );
    list.select(pages.iter().position(|other| *other == shell.place.previous));
    list.on_pick(move |shell, index| shell.turn(picked[index].clone(), None));
    for (gesture, service) in [(Gesture::Circle, "rename"), (Gesture::CrossOut, "trash")] {
        let pages = pages.clone();
        list.on_gesture(gesture, move |shell, index| {
            let outcome = pages[index].id().map(|id| shell.serve(service, id)).transpose();
            shell.report(outcome);
        });
    }
    list.scroller().scroll_to(0, shell.place.scrolled.get(&page).copied().unwrap_or(0));
    list.scroller().on_geometry(move |shell, geometry| {
        _ = shell.place.scrolled.insert(page.clone(), geometry.scrolled_down)
    });
    list.window()
}

fn row(shell: &Shell, page: &Page, top_depth: usize) -> Window<Shell> {
    let (session, theme, pages) =
        (shell.desk.session(), shell.desk.session().theme(), &shell.pages);
    let (icon, note, level) = match pages.entry(page) {
        Some(entry) => {
            let date = entry
                .modified()
                .filter(|_| !entry.is_section())
                .map(|time| day(time, &ZonedDateTime::now()));
            (
                shell.apps.icon_of(entry),
                date.unwrap_or_default(),
                entry.depth.saturating_sub(top_depth),
            )
        }
        None => (Icon::PROGRAM, "Running".to_owned(), 0),
    };
    let (font, tint) = if icon == Icon::SECTION {
        (&theme.strong, theme.accent)
    } else {
        (&theme.body, theme.ink)
    };
    let number =
        label(session, &pages.number(page).map(|number| number.to_string()).unwrap_or_default());

    let window = session.window("contents-row").label(pages.title(page)).row(12);
    window
        .padding_each(16 + INDENT * level.min(8) as u32, 0, 26, 0)
        .add(&icon.window(session, tint));
    window.add(&label(session, pages.title(page)).font(font).weight(1));
    window.add(&label(session, &note).font(&theme.small).text_color(theme.faint));
    window.add(&number.text_flow(Flow::Line, Align::Max).limit(Axis::X, 52, u32::MAX))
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
