//! Controls that hold one of several values.

use std::rc::Rc;

use quire_imagepoint::Corners;

use super::theme::THEME;
use super::toggle::marked;
use super::{Action, Button, Control, Icon, Look, Menu, Setter};
use crate::window::{Condition, Kind, Placement, Side};
use crate::{Align, Axis, Flow, Gesture, Key, Session, Window};

/// A column of radio buttons, of which the one with `value` is on.
pub fn radio_buttons<A: 'static, T: Clone + PartialEq + 'static>(
    session: &Session<A>,
    label: &str,
    value: T,
    items: &[(T, &str)],
) -> Control<A, T> {
    let window = session.window("choice").label(label).kind(Kind::RadioGroup).column(0);
    group(
        &window,
        value,
        items,
        |text| marked(session, Kind::RadioButton, text),
        |_, picked| picked,
    )
}

/// Radio buttons of which none need be on: a tap on the one that is turns it off.
pub fn optional_choice<A: 'static, T: Clone + PartialEq + 'static>(
    session: &Session<A>,
    label: &str,
    items: &[(T, &str)],
) -> Control<A, Option<T>> {
    let window = session.window("choice").label(label).kind(Kind::RadioGroup).column(0);
    let items: Vec<_> = items.iter().map(|(value, text)| (Some(value.clone()), *text)).collect();
    let pick = |before, picked: Option<T>| if before == picked { None } else { picked };
    group(&window, None, &items, |text| marked(session, Kind::RadioButton, text), pick)
}

/// A few choices side by side.
pub fn segments<A: 'static, T: Clone + PartialEq + 'static>(
    session: &Session<A>,
    label: &str,
    value: T,
    items: &[(T, &str)],
) -> Control<A, T> {
    let window = session.window("segments").label(label).kind(Kind::RadioGroup).row(0);
    window.border(THEME.hairline, 1.0).corners(THEME.radius + 1.0).align(Align::Min, Align::Centre);
    let segment = |text: &str| {
        let button = Button::text(session, text);
        button.window().kind(Kind::RadioButton).padding(14, 0).weight(1);
        button
    };
    group(&window, value, items, segment, |_, picked| picked)
}

/// Tabs that stand out from a side of what they turn. They scroll if they do not fit.
pub fn tab_bar<A: 'static, T: Clone + PartialEq + 'static>(
    session: &Session<A>,
    side: Side,
    value: T,
    items: &[(T, &str)],
) -> Control<A, T> {
    const R: f64 = 10.0;
    let (axis, corners) = match side {
        Side::Left => (Axis::Y, [R, 0.0, 0.0, R]),
        Side::Right => (Axis::Y, [0.0, R, R, 0.0]),
        Side::Above => (Axis::X, [0.0, 0.0, R, R]),
        Side::Below => (Axis::X, [R, R, 0.0, 0.0]),
    };
    let tabs = session.window("tabs").kind(Kind::TabList);
    match axis {
        Axis::X => tabs.row(4).align(Align::Min, Align::Fill),
        Axis::Y => tabs.column(4).align(Align::Fill, Align::Max),
    };
    let tab = |text: &str| {
        let face = super::label(session, text).corners(Corners(corners));
        match axis {
            Axis::X => face.text_flow(Flow::Line, Align::Centre).padding(18, 0),
            Axis::Y => face.text_flow(Flow::Turned, Align::Centre).padding(0, 18),
        };
        face.limit(axis, 108, 180);
        let window = session.window("tab").label(text).add(&face);
        let button = Button::around(session, &window).look(Look::Row);
        window.kind(Kind::Tab).corners(Corners(corners)).limit(Axis::X, THEME.target + 1, u32::MAX);
        // The current tab covers the border of what it stands on, and is of a piece with that.
        let outer = window.downgrade();
        button.face().add_part(&face, move |face, state| {
            let is_current = state.is_checked == Some(true);
            let (ground, font, ink) = match is_current {
                true => (THEME.paper, &THEME.strong, THEME.accent),
                false => (THEME.tab, &THEME.body, state.ink()),
            };
            face.background(ground).font(font).text_color(ink).border(THEME.outline, 1.0);
            face.border_style(!(side.opposite().edge()), crate::window::Line::Solid, false);
            let [left, bottom, right, top] = [Side::Left, Side::Below, Side::Right, Side::Above]
                .map(|at| {
                    if is_current {
                        0
                    } else {
                        2 * u32::from(at == side) + u32::from(at == side.opposite())
                    }
                });
            outer.upgrade().map(|outer| {
                outer
                    .padding_each(left, bottom, right, top)
                    .condition(Condition::Selected, is_current)
            });
        });
        button
    };
    let strip = session.window("tab-strip").scrolling(&[axis]).add(&tabs);
    Control::new(&strip, value, |setter| fill(&tabs, &setter, items, &tab, |_, picked| picked))
}

/// A button that shows the current choice and pops up the others. A flick up or down on it, or an
/// arrow key, takes the next or the one before; a double flick the first or the last.
pub fn pop_up_choice<A: 'static, T: Clone + PartialEq + 'static>(
    session: &Session<A>,
    label: &str,
    value: T,
    items: &[(T, &str)],
) -> Control<A, T> {
    let items: Rc<[_]> =
        items.iter().map(|(value, text)| (value.clone(), (*text).to_owned())).collect();
    let (words, arrow) = (session.window("value").weight(1), Icon::DOWN.window(session, THEME.ink));
    let row = session
        .window("pop-up-choice")
        .label(label)
        .row(8)
        .padding_each(12, 0, 6, 0)
        .add(&words)
        .add(&arrow);
    let button = Button::around(session, &row.limit(Axis::X, 140, u32::MAX)).look(Look::Plain);
    row.kind(Kind::ComboBox).condition(Condition::HasMenu, true);
    button.face().tint_text(&words);
    button.face().tint_icon(&arrow, Icon::DOWN);

    let window = session.window("choice").add(&row).align(Align::Min, Align::Centre);
    Control::new(&window, value, |setter| {
        let item = |(value, text): &(T, String)| {
            let (chosen, checked) =
                ((setter.clone(), value.clone()), (setter.clone(), value.clone()));
            Action::new(text, move |app| chosen.0.choose(app, chosen.1.clone()))
                .checked_when(move |_| checked.0.value().as_ref() == Some(&checked.1))
        };
        let menu = items.iter().map(item).fold(Menu::new(label), Menu::action);
        let (session, anchor) = (session.clone(), row.downgrade());
        button.on_press(move |app| {
            _ = anchor.upgrade().map(|row| menu.pop_up(&session, app, &row, Placement::Below))
        });

        let steps = [
            (Gesture::FlickUp, Key::DOWN, 1),
            (Gesture::FlickDown, Key::UP, -1),
            (Gesture::DoubleFlickUp, Key::END, isize::MAX),
            (Gesture::DoubleFlickDown, Key::HOME, isize::MIN),
        ];
        for (gesture, key, step) in steps {
            let (setter, items) = (setter.clone(), items.clone());
            let take = move |app: &mut A| {
                setter.change(app, |value| {
                    let index = items.iter().position(|(other, _)| *other == value).unwrap_or(0);
                    items
                        .get(index.saturating_add_signed(step))
                        .or(items.last())
                        .map_or(value, |(next, _)| next.clone())
                })
            };
            let by_key = take.clone();
            row.on_gesture(gesture, move |app, _| take(app));
            row.on_typing(move |app, pressed, _| if pressed == key { by_key(app) } else { Ok(()) });
        }
        move |value: &T, is_enabled| {
            words.text(items.iter().find(|(other, _)| other == value).map_or("", |(_, text)| text));
            button.enabled(is_enabled);
        }
    })
}

fn group<A: 'static, T: Clone + PartialEq + 'static>(
    window: &Window<A>,
    value: T,
    items: &[(T, &str)],
    button: impl Fn(&str) -> Button<A>,
    pick: fn(T, T) -> T,
) -> Control<A, T> {
    Control::new(window, value, |setter| fill(window, &setter, items, &button, pick))
}

/// Adds a button for each item, and returns what shows a value. `pick` makes the new value from
/// the old and from that of the button pressed.
fn fill<A: 'static, T: Clone + PartialEq + 'static>(
    window: &Window<A>,
    setter: &Setter<A, T>,
    items: &[(T, &str)],
    button: &dyn Fn(&str) -> Button<A>,
    pick: fn(T, T) -> T,
) -> impl Fn(&T, bool) + use<A, T> {
    let add = |(value, text): &(T, &str)| {
        let (setter, picked) = (setter.clone(), value.clone());
        let button = button(text)
            .on_press(move |app| setter.change(app, |before| pick(before, picked.clone())));
        window.add(&button.window());
        (value.clone(), button)
    };
    let buttons: Vec<_> = items.iter().map(add).collect();
    for (index, (_, button)) in buttons.iter().enumerate() {
        let [before, after] = [buttons.len() - 1, 1]
            .map(|step| buttons[(index + step) % buttons.len()].1.window().downgrade());
        button.window().on_typing(move |_, key, _| match key {
            Key::UP | Key::LEFT => _ = before.upgrade().map(|other| other.become_target()),
            Key::DOWN | Key::RIGHT => _ = after.upgrade().map(|other| other.become_target()),
            _ => {}
        });
    }
    move |chosen: &T, is_enabled| {
        buttons.iter().for_each(|(value, button)| button.show(value == chosen, is_enabled))
    }
}
