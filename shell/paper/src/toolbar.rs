//! Paper's menus and tools.

use quire_sdk::imagepoint::{Color, DrawingContext, Path};
use quire_sdk::toolkit::{Action, Button, Icon, Menu};
use quire_sdk::{Key, Menus, Origin, Session, Standard, Window};

use crate::Paper;

pub const INKS: [(&str, Color); 3] = [
    ("Black", Color::rgb(0x1d2330)),
    ("Blue", Color::rgb(0x2456d6)),
    ("Red", Color::rgb(0xd23f31)),
];
pub const WIDTHS: [(&str, f64); 3] = [("Fine line", 1.3), ("Medium line", 2.0), ("Bold line", 3.6)];

pub fn fill(session: &Session<Paper>, menus: &mut Menus<Paper>) {
    let tool = |name, is_erasing| {
        let action = Action::new(name, move |paper: &mut Paper| {
            paper.choose(|view| view.is_erasing = is_erasing)
        });
        action.checked_when(move |paper| paper.view.is_erasing == is_erasing)
    };
    let width = |(name, width)| {
        let action =
            Action::new(name, move |paper: &mut Paper| paper.choose(|view| view.width = width));
        action.checked_when(move |paper| paper.view.width == width)
    };
    let options = Menu::new("Options")
        .action(tool("Pen", false).icon(Icon::PEN).key(Key::new('p')))
        .action(tool("Eraser", true).icon(Icon::ERASER).key(Key::new('e')))
        .divider();
    menus.add(WIDTHS.map(width).into_iter().fold(options, Menu::action));
    menus.replace(
        Standard::Undo,
        Some(Standard::Undo.action(Paper::undo).enabled_when(|paper| paper.roll.can_undo())),
    );
    menus.replace(
        Standard::Redo,
        Some(Standard::Redo.action(Paper::redo).enabled_when(|paper| paper.roll.can_redo())),
    );
    ["Pen", "Eraser", "Undo", "Redo"].into_iter().for_each(|name| _ = menus.tool_for(name));
    INKS.into_iter().for_each(|(name, color)| _ = menus.tool(&swatch(session, name, color)));
}

fn swatch(session: &Session<Paper>, name: &str, color: Color) -> Window<Paper> {
    let mut dc = DrawingContext::new();
    dc.set_color(Color::WHITE).fill(Path::circle((0.0, 0.0), 9.5));
    dc.set_color(color).fill(Path::circle((0.0, 0.0), 8.0));
    let window =
        session.window("button").label(name).width(session.theme().target).origin(Origin::Centre);
    let action = Action::new(name, move |paper: &mut Paper| {
        paper.choose(|view| view.color = color.to_rgba())
    });
    let action = action.checked_when(move |paper| paper.view.color == color.to_rgba());
    Button::around(session, &window.draw(&dc.finish())).performing(&action).window()
}
