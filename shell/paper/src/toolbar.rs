//! Paper's menus and tools.

use quire_sdk::imagepoint::{Color, DrawingContext, Path};
use quire_sdk::toolkit::{Button, Icon, Menu};
use quire_sdk::{Key, Origin, Session, Window};

use crate::roll::Roll;
use crate::{Paper, View};

pub const INKS: [(&str, Color); 3] = [
    ("Black", Color::rgb(0x1d2330)),
    ("Blue", Color::rgb(0x2456d6)),
    ("Red", Color::rgb(0xd23f31)),
];
pub const WIDTHS: [(&str, f64); 3] = [("Fine line", 1.3), ("Medium line", 2.0), ("Bold line", 3.6)];

pub fn menus(session: &Session<Paper>) -> [Window<Paper>; 2] {
    let edit = Menu::button(session, "Edit", |paper, menu| {
        menu.item(Some(Icon::UNDO), "Undo", paper.roll.can_undo(), Paper::undo);
        menu.item(Some(Icon::REDO), "Redo", paper.roll.can_redo(), Paper::redo);
    });
    let options = Menu::button(session, "Options", |paper, menu| {
        for (name, width) in WIDTHS {
            let tick = (paper.view.width == width).then_some(Icon::CHECK);
            menu.item(tick, name, true, move |paper: &mut Paper| {
                paper.choose(|view| view.width = width)
            });
        }
    });
    [edit.window(), options.window()]
}

pub struct Toolbar {
    pen: Button<Paper>,
    eraser: Button<Paper>,
    undo: Button<Paper>,
    redo: Button<Paper>,
    inks: [Button<Paper>; INKS.len()],
}

impl Toolbar {
    pub fn new(session: &Session<Paper>) -> Self {
        let tool = |icon, label, key, is_erasing| {
            let choose = move |paper: &mut Paper| paper.choose(|view| view.is_erasing = is_erasing);
            Button::icon(session, icon, label).on_press_or_key(Key::new(key), choose)
        };
        let undo_key = Key::new('z').ctrl();
        let redo = Button::icon(session, Icon::REDO, "Redo")
            .on_press_or_key(undo_key.shift(), Paper::redo);
        redo.window().on_key(Key::new('y').ctrl(), Paper::redo);
        Self {
            pen: tool(Icon::PEN, "Pen", 'p', false),
            eraser: tool(Icon::ERASER, "Eraser", 'e', true),
            undo: Button::icon(session, Icon::UNDO, "Undo").on_press_or_key(undo_key, Paper::undo),
            redo,
            inks: INKS.map(|(name, color)| swatch(session, name, color)),
        }
    }

    pub fn windows(&self) -> Vec<Window<Paper>> {
        [&self.pen, &self.eraser, &self.undo, &self.redo]
            .into_iter()
            .chain(&self.inks)
            .map(Button::window)
            .collect()
    }

    pub fn show(&self, view: &View, roll: &Roll) {
        self.pen.selected(!view.is_erasing);
        self.eraser.selected(view.is_erasing);
        self.undo.enabled(roll.can_undo());
        self.redo.enabled(roll.can_redo());
        for (button, (_, color)) in self.inks.iter().zip(INKS) {
            button.selected(color.to_rgba() == view.color);
        }
    }
}

fn swatch(session: &Session<Paper>, name: &str, color: Color) -> Button<Paper> {
    let mut dc = DrawingContext::new();
    dc.set_color(color).fill(Path::circle((0.0, 0.0), 8.0));
    let window =
        session.window("button").label(name).width(session.theme().target).origin(Origin::Centre);
    Button::around(session, &window.draw(&dc.finish()))
        .on_press(move |paper: &mut Paper| paper.choose(|view| view.color = color.to_rgba()))
}
