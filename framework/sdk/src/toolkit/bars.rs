//! Rows of menus, tools and commands.

use super::theme::THEME;
use super::{Action, Button, Look, Menu};
use crate::window::{Input, Kind};
use crate::{Align, Axis, Key, Session, Window};

/// `body` beneath a bar of menus and tools. The keys and gestures of the menus' actions work
/// anywhere on it, and F10 opens the first menu.
pub fn menu_bar<A: 'static>(
    session: &Session<A>,
    menus: &[Menu<A>],
    tools: &[Window<A>],
    body: &Window<A>,
) -> Window<A> {
    let (page, names) =
        (session.window("page").column(0), session.window("menus").kind(Kind::MenuBar).row(2));
    for (index, menu) in menus.iter().enumerate() {
        let button = menu.button(session);
        names.add(&if index == 0 { button.key(Key::function(10)) } else { button }.window());
        menu.actions().into_iter().for_each(|action| _ = page.bind(action));
    }
    let row = session.window("menu-row").row(8).padding_each(10, 4, 10, 0).add(&names);
    row.add(&session.window("gap").weight(1)).add(&tools_in_a_row(session, tools));
    let bar = session
        .window("menu-bar")
        .column(0)
        .add(&sliding(session, &row))
        .add(&super::divider(session));
    page.add(&bar).add(&body.weight(1).align(Align::Fill, Align::Fill))
}

/// A row of any controls. It slides sideways if they do not fit, so all stay within reach.
pub fn tool_bar<A: 'static>(session: &Session<A>, tools: &[Window<A>]) -> Window<A> {
    sliding(session, &tools_in_a_row(session, tools).padding(6, 4))
}

/// A row of buttons at the foot of a form, of which the last stands out. No gesture starts on it.
pub fn command_bar<A: 'static>(session: &Session<A>, actions: &[Action<A>]) -> Window<A> {
    let bar = empty_command_bar(session);
    for (index, action) in actions.iter().enumerate() {
        let look = if index + 1 == actions.len() { Look::Primary } else { Look::Plain };
        bar.bind(action)
            .add(&command_button(session, action.name(), look).performing(action).window());
    }
    bar
}

pub(super) fn empty_command_bar<A: 'static>(session: &Session<A>) -> Window<A> {
    session.window("command-bar").row(8).align(Align::Max, Align::Fill).input(Input::NoInk, true)
}

pub(crate) fn command_button<A: 'static>(
    session: &Session<A>,
    text: &str,
    look: Look,
) -> Button<A> {
    let button = Button::text(session, text).look(look);
    button.window().font(&THEME.body.clone().with_weight(500)).padding(16, 0).limit(
        Axis::X,
        72,
        u32::MAX,
    );
    button
}

fn tools_in_a_row<A: 'static>(session: &Session<A>, tools: &[Window<A>]) -> Window<A> {
    let row = session.window("tools").kind(Kind::ToolBar).row(2).visible(!tools.is_empty());
    tools.iter().fold(row, |row, tool| row.add(tool))
}

fn sliding<A: 'static>(session: &Session<A>, row: &Window<A>) -> Window<A> {
    session.window("tool-bar").scrolling(&[Axis::X]).add(row)
}
