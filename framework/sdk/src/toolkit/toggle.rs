//! Controls that are on or off.

use quire_imagepoint::{DisplayList, DrawingContext, LineStyle, Path, Rect};

use super::face::State;
use super::theme::THEME;
use super::{Button, Control, Icon, Look};
use crate::window::Kind;
use crate::{Align, Origin, Session};

/// A box with a tick in it while it is on, and `text` beside it.
pub fn check_box<A: 'static>(session: &Session<A>, text: &str) -> Control<A, bool> {
    toggle(session, marked(session, Kind::CheckBox, text))
}

/// A switch, for what takes effect at once.
pub fn switch<A: 'static>(session: &Session<A>, text: &str) -> Control<A, bool> {
    toggle(session, marked(session, Kind::Switch, text))
}

/// A button that stays in while it is on, and has one icon for off and one for on.
pub fn icon_toggle<A: 'static>(
    session: &Session<A>,
    [off, on]: [Icon; 2],
    label: &str,
) -> Control<A, bool> {
    let window = session.window("button").label(label).origin(Origin::Centre).width(THEME.target);
    let button = Button::around(session, &window.help(label));
    button.face().add_part(&window, move |window, state| {
        window.draw(&if state.is_selected { on } else { off }.drawing(state.ink()));
    });
    toggle(session, button)
}

/// A column of check boxes. Its value is that of each one that is on, in their order.
pub fn check_list<A: 'static, T: Clone + PartialEq + 'static>(
    session: &Session<A>,
    label: &str,
    items: &[(T, &str)],
) -> Control<A, Vec<T>> {
    let window = session.window("check-list").label(label).kind(Kind::Group).column(0);
    let values: Vec<T> = items.iter().map(|(value, _)| value.clone()).collect();
    Control::new(&window, Vec::new(), |setter| {
        let add = |(value, text): &(T, &str)| {
            let (setter, values, flipped) = (setter.clone(), values.clone(), value.clone());
            let button = marked(session, Kind::CheckBox, text).on_press(move |app| {
                let is_on = |on: &[T], value: &T| on.contains(value) != (*value == flipped);
                setter.change(app, |on| {
                    values.iter().filter(|value| is_on(&on, value)).cloned().collect()
                })
            });
            window.add(&button.window());
            (value.clone(), button)
        };
        let buttons: Vec<_> = items.iter().map(add).collect();
        move |on: &Vec<T>, is_enabled| {
            buttons.iter().for_each(|(value, button)| button.show(on.contains(value), is_enabled));
        }
    })
}

fn toggle<A: 'static>(session: &Session<A>, button: Button<A>) -> Control<A, bool> {
    let window = session.window("toggle").add(&button.window()).align(Align::Min, Align::Centre);
    Control::new(&window, false, |setter| {
        button.on_press(move |app| setter.change(app, |is_on| !is_on));
        move |is_on: &bool, is_enabled| button.show(*is_on, is_enabled)
    })
}

impl<A: 'static> Button<A> {
    /// A button that has a mark shows by that alone that it is on.
    pub(super) fn show(&self, is_on: bool, is_enabled: bool) {
        self.face().change(|state| {
            (state.is_checked, state.is_disabled) = (Some(is_on), !is_enabled);
            state.is_selected = is_on && state.look != Look::Row;
        });
    }
}

/// A check box, a switch or a radio button.
pub(super) fn marked<A: 'static>(session: &Session<A>, kind: Kind, text: &str) -> Button<A> {
    let (class, width) = match kind {
        Kind::Switch => ("switch", 38),
        Kind::RadioButton => ("radio-button", 22),
        _ => ("check-box", 22),
    };
    let (mark, words) =
        (session.window("mark").width(width).origin(Origin::Centre), super::label(session, text));
    let row = session.window(class).label(text).row(10).padding(8, 0).add(&mark);
    let button = Button::around(session, &row.add(&words.visible(!text.is_empty()).weight(1)))
        .look(Look::Row);
    row.kind(kind);
    button.face().tint_text(&words);
    button.face().add_part(&mark, move |mark, state| _ = mark.draw(&draw_mark(kind, state)));
    button
}

fn draw_mark(kind: Kind, state: State) -> DisplayList {
    let (mut dc, is_on) = (DrawingContext::new(), state.is_checked == Some(true));
    let (rect, radius) = match kind {
        Kind::Switch => (Rect::new(-19.0, -11.0, 38.0, 22.0), 11.0),
        Kind::RadioButton => (Rect::new(-10.0, -10.0, 20.0, 20.0), 10.0),
        _ => (Rect::new(-10.0, -10.0, 20.0, 20.0), 5.0),
    };
    let tint = if is_on { THEME.accent } else { THEME.faint };
    dc.set_color(if state.is_disabled { THEME.disabled } else { tint })
        .set_line(LineStyle::round(1.5));
    match is_on {
        true => dc.fill_box(rect, radius).set_color(THEME.on_accent),
        false => dc.stroke(Path::rounded(rect.grown(-0.75), radius - 0.75)),
    };
    match (kind, is_on) {
        (Kind::Switch, true) => dc.fill(Path::circle((8.0, 0.0), 8.0)),
        (Kind::Switch, false) => dc.fill(Path::circle((-8.0, 0.0), 6.0)),
        (Kind::RadioButton, true) => dc.fill(Path::circle((0.0, 0.0), 4.0)),
        (_, true) => dc.set_line(LineStyle::round(2.0)).stroke(Path::through([
            (-5.0, 0.0),
            (-1.5, -3.5),
            (5.0, 4.0),
        ])),
        _ => &mut dc,
    };
    dc.finish()
}
