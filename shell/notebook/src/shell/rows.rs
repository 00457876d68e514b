//! One page as a listing shows it: a row or a thumbnail, which can be dragged and dropped on.

use std::cell::Cell;
use std::rc::Rc;

use jiff::{Timestamp, ZonedDateTime};
use quire_sdk::imagepoint::{DisplayList, Matrix, Point, Rect};
use quire_sdk::toolkit::{Button, Icon, label};
use quire_sdk::window::Input;
use quire_sdk::window::{Edges, Line, Placement};
use quire_sdk::{Align, Axis, Carry, Flow, Origin, Phase, Result, Window};

use super::contents::Sorting;
use super::filing::Filing;
use super::pages::Page;
use super::{Shell, cargo, page_menu};
use crate::catalog::Entry;
use crate::pictures::Picture;

const SECOND_TOUCH: std::time::Duration = std::time::Duration::from_millis(350);
const INDENT: u32 = 30;
pub const THUMBNAIL: (u32, u32) = (196, 196);
const PICTURE: (u32, u32) = (172, 140);

#[derive(Clone, Copy, PartialEq)]
enum Spot {
    Before,
    Into,
    After,
}

pub fn row(shell: &Shell, page: &Page, top_depth: usize) -> Window<Shell> {
    let (session, theme, pages) =
        (shell.desk.session(), shell.desk.session().theme(), &shell.pages);
    let entry = pages.entry(page);
    let (icon, is_section) = (
        entry.map_or(Icon::PROGRAM, |entry| shell.apps.icon_of(entry)),
        entry.is_some_and(Entry::is_section),
    );
    let (font, tint) =
        if is_section { (&theme.strong, theme.accent) } else { (&theme.body, theme.ink) };
    let number =
        label(session, &pages.number(page).map(|number| number.to_string()).unwrap_or_default());
    let (name, window) = (
        label(session, pages.title(page)).font(font).weight(1),
        session.window("contents-row").label(pages.title(page)),
    );
    if shell.place.view.thumbnails {
        let caption = session
            .window("caption")
            .row(6)
            .width(PICTURE.0)
            .add(&name)
            .add(&number.text_color(theme.faint));
        window
            .column(6)
            .padding(0, 12)
            .align(Align::Centre, Align::Fill)
            .add(&thumbnail(shell, page, icon, tint))
            .add(&caption);
    } else {
        let date = |entry: &Entry| {
            entry.modified().filter(|_| !is_section).map(|time| day(time, &ZonedDateTime::now()))
        };
        let note = entry.map_or(Some("Running".to_owned()), date).unwrap_or_default();
        let level = entry.map_or(0, |entry| entry.depth.saturating_sub(top_depth).min(8));
        window
            .row(12)
            .padding_each(INDENT * level as u32, 0, 26, 0)
            .add(&handle(shell, page).add(&icon.window(session, tint)))
            .add(&name);
        entry.filter(|_| is_section).map(|section| window.add(&folder(shell, section)));
        window.add(&label(session, &note).font(&theme.small).text_color(theme.faint));
        window.add(&number.text_flow(Flow::Line, Align::Max).limit(
            Axis::X,
            if is_section { 28 } else { 52 },
            u32::MAX,
        ));
    }
    if let Some(entry) = entry {
        window.help("Tap to turn to it, circle to rename it, cross it out to delete it, or press and drag to move it.");
        page_menu::bind_gestures(&window, &entry.id);
        take_drops(shell, &window, entry);
    }
    window
}

/// A row acts as the pen lifts. Its icon waits, since a tap may be the start of a tap and a press.
fn handle(shell: &Shell, page: &Page) -> Window<Shell> {
    let (window, pending) = (
        shell.desk.session().window("row-handle").row(0).padding_each(16, 0, 0, 0),
        Cell::new(None),
    );
    page.id().inspect(|id| cargo::make_draggable(&window, id));
    let page = page.clone();
    window.on_pointer(Input::Pen, move |shell, pointer| {
        let page = page.clone();
        let turn = move |shell: &mut Shell| shell.turn(page.clone(), None);
        match pointer.phase {
            Phase::Up => pending.set(Some(shell.desk.session().after(SECOND_TOUCH, turn))),
            Phase::Down => pending.set(None),
            _ => {}
        }
    })
}

fn folder(shell: &Shell, section: &Entry) -> Window<Shell> {
    let (id, is_folded) = (section.id.clone(), shell.place.view.folded.contains(&section.id));
    let (icon, verb) = if is_folded { (Icon::NEXT, "Unfold") } else { (Icon::DOWN, "Fold") };
    let button =
        Button::icon(shell.desk.session(), icon, &format!("{verb} {}", section.attributes.name));
    button
        .on_press(move |shell| {
            shell.change_view(|view| _ = view.folded.remove(&id) || view.folded.insert(id.clone()))
        })
        .window()
}

fn thumbnail(
    shell: &Shell,
    page: &Page,
    icon: Icon,
    tint: quire_sdk::imagepoint::Color,
) -> Window<Shell> {
    let (session, theme) = (shell.desk.session(), shell.desk.session().theme());
    let card = session
        .window("thumbnail")
        .width(PICTURE.0)
        .height(PICTURE.1)
        .background(theme.paper)
        .border(theme.hairline, 1.0)
        .corners(4.0);
    let mut drawing = DisplayList::default();
    match page.id().and_then(Picture::of) {
        Some(Picture { list, size: (width, height) }) => {
            let scale = f64::from(PICTURE.0) / f64::from(width);
            let room = Rect::new(0.0, -f64::from(PICTURE.1), PICTURE.0.into(), PICTURE.1.into())
                .grown(-2.0);
            drawing.append(
                &list,
                Matrix([scale, 0.0, 0.0, scale, 0.0, -scale * f64::from(height)]),
                Some(room),
            );
            card.origin(Origin::UpperLeft)
        }
        None => {
            drawing.append(&icon.drawing(tint), Matrix([1.8, 0.0, 0.0, 1.8, 0.0, 0.0]), None);
            card.origin(Origin::Centre)
        }
    }
    .draw(&drawing)
}

pub fn carry(shell: &mut Shell, row: &Window<Shell>, id: &str, carry: Carry) -> Result<()> {
    let (width, height) = if shell.place.view.thumbnails { THUMBNAIL } else { (4000, 44) };
    row.carry(
        &cargo::parcel_of(shell, id, carry),
        Rect::new(0.0, 0.0, width.into(), height.into()),
        carry,
        |_, _| (),
    )
}

/// What is dropped goes before the row or after it, or into it if it is a section's.
fn take_drops(shell: &Shell, window: &Window<Shell>, entry: &Entry) {
    let (theme, is_grid, is_section) =
        (shell.desk.session().theme(), shell.place.view.thumbnails, entry.is_section());
    let is_ordered = shell.place.view.sorting == Sorting::Page;
    let size = Rc::new(Cell::new((1.0, 1.0)));
    let (measured, itself, entry) = (size.clone(), window.downgrade(), entry.clone());
    window.on_geometry(move |_, geometry| {
        measured.set((geometry.width.into(), geometry.height.into()))
    });
    let spot = move |at: Point| match if is_grid {
        at.x / size.get().0
    } else {
        1.0 - at.y / size.get().1
    } {
        share if is_section && (share > 0.3 || !is_ordered) => Spot::Into,
        ..0.5 => Spot::Before,
        _ => Spot::After,
    };
    let hovered = spot.clone();
    window.on_carry_over(move |_, at| {
        let edges = match (at.map(&hovered), is_grid) {
            (None, _) => Edges::empty(),
            (Some(Spot::Into), _) => Edges::all(),
            (Some(Spot::Before), true) => Edges::Left,
            (Some(Spot::Before), false) => Edges::Top,
            (Some(Spot::After), true) => Edges::Right,
            (Some(Spot::After), false) => Edges::Bottom,
        };
        itself
            .upgrade()
            .map(|row| row.border(theme.accent, 2.0).border_style(edges, Line::Solid, false));
    });
    window.on_drop(move |shell, dropped| {
        if dropped.is_own {
            let menu = page_menu::for_item(shell, &Page::Document(entry.id.clone()));
            menu.pop_up(shell.desk.session(), shell, &shell.chrome.root, Placement::AtPen);
            return Ok(true);
        }
        let next = shell.pages.catalog.next_sibling(&entry);
        let beside = |before| Filing { before, ..Filing::into(entry.parent.as_deref()) };
        let filing = match spot(dropped.at) {
            Spot::Into => Filing::into(Some(&entry.id)),
            Spot::Before => beside(Some(entry.id.clone())),
            Spot::After => beside(next.map(|next| next.id.clone())),
        };
        Ok(shell.file_parcel(&dropped.parcel, filing))
    });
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
