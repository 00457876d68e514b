//! The colours in the tool bar.

use quire_sdk::imagepoint::{Color, DrawingContext, Path};
use quire_sdk::toolkit::{Action, Button, Menu};
use quire_sdk::{Origin, Session, Window};

use crate::Paper;
use crate::tools::{HIGHLIGHTS, INKS};

/// Of each set. The rest are in a menu.
const AT_HAND: usize = 3;

pub fn windows(session: &Session<Paper>, least_width: u32) -> Vec<Window<Paper>> {
    let mut windows = Vec::new();
    for &(name, color) in INKS[..AT_HAND].iter().chain(&HIGHLIGHTS[..AT_HAND]) {
        let mut dc = DrawingContext::new();
        dc.set_color(Color::WHITE).fill(Path::circle((0.0, 0.0), 9.5));
        dc.set_color(color).fill(Path::circle((0.0, 0.0), 8.0));
        let window = session.window("button").label(name).width(session.theme().target);
        window.origin(Origin::Centre).draw(&dc.finish());
        window.follow(move |paper, window| {
            _ = window.visible(
                paper.canvas.width() >= least_width && paper.kit.colors().contains(&(name, color)),
            )
        });
        windows.push(Button::around(session, &window).performing(&action((name, color))).window());
    }
    windows
}

pub fn menu() -> Menu<Paper> {
    Menu::new("Colours").dynamic(|paper: &Paper| {
        paper.kit.colors().iter().copied().map(action).fold(Menu::new(""), Menu::action)
    })
}

fn action((name, color): (&str, Color)) -> Action<Paper> {
    let choose = Action::new(name, move |paper: &mut Paper| paper.choose_color(color.to_rgba()));
    choose.swatch(color).checked_when(move |paper| paper.kit.tip().color == color.to_rgba())
}
