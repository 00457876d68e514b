//! The menus and the tool bar.

use quire_sdk::imagepoint::Point;
use quire_sdk::toolkit::{Action, Button, Icon, Menu};
use quire_sdk::{Key, Menus, Result, Session, Standard};

use super::{icon, layers, sheets, swatches, transfer};
use crate::Paper;
use crate::canvas::Projection;
use crate::tools::Tool;

const TOOLS: [(Tool, &str, char, Icon, &str); 7] = [
    (
        Tool::Pen,
        "Pen",
        'p',
        Icon::PEN,
        "Rest before lifting for a shape. Scribble over ink to erase it.",
    ),
    (Tool::Pencil, "Pencil", 'b', icon!("pencil"), "Lean the pen to shade."),
    (Tool::Highlighter, "Highlighter", 'h', icon!("highlighter"), "It lies beneath the ink."),
    (Tool::Eraser, "Eraser", 'e', Icon::ERASER, "The pen's other end erases too."),
    (
        Tool::Lasso,
        "Lasso",
        'l',
        icon!("lasso"),
        "Loop or tap to select. Drag to move, scale or turn.",
    ),
    (Tool::Text, "Text", 't', icon!("typing"), "Tap to type there, or to change a text."),
    (Tool::Space, "Insert space", 'i', icon!("space"), "Drag to move all that lies below."),
];
/// Times the tool's usual width.
const WIDTHS: [(&str, f64); 3] = [("Fine line", 0.65), ("Medium line", 1.0), ("Bold line", 1.8)];
const ZOOM_STEP: f64 = std::f64::consts::SQRT_2;
/// In a window narrower than these, the rarer tools are left to the menus.
const FULL_BAR: u32 = 940;
const SHORT_BAR: u32 = 720;

pub fn fill_menus(session: &Session<Paper>, menus: &mut Menus<Paper>) {
    menus.add(transfer::menu()).add(options()).add(tools()).add(view());
    edit(menus);
    let mut add = |button: Button<Paper>, least_width: u32| {
        let fits = move |paper: &Paper| paper.canvas.width() >= least_width;
        menus.tool(&button.window().follow(move |paper, window| _ = window.visible(fits(paper))));
    };
    for (action, (tool, ..)) in tools().actions().into_iter().zip(TOOLS) {
        let least_width = match tool {
            Tool::Pen | Tool::Eraser => 0,
            Tool::Highlighter | Tool::Lasso => SHORT_BAR,
            Tool::Pencil | Tool::Text | Tool::Space => FULL_BAR,
        };
        add(Button::for_action(session, action), least_width);
    }
    add(Button::for_action(session, &undo()), 0);
    add(Button::for_action(session, &redo()), FULL_BAR);
    let colours =
        swatches::menu().attach(session, &Button::icon(session, icon!("colours"), "Colours"));
    menus.tool(&colours.window().follow(|paper, window| {
        _ = window.visible(!(SHORT_BAR..FULL_BAR).contains(&paper.canvas.width()))
    }));
    swatches::windows(session, SHORT_BAR).iter().for_each(|window| _ = menus.tool(window));
}

fn undo() -> Action<Paper> {
    Standard::Undo.action(Paper::undo).enabled_when(|paper| paper.pad.can_undo())
}

fn redo() -> Action<Paper> {
    Standard::Redo.action(Paper::redo).enabled_when(|paper| paper.pad.can_redo())
}

fn edit(menus: &mut Menus<Paper>) {
    menus.replace(Standard::Undo, Some(undo())).replace(Standard::Redo, Some(redo()));
    menus
        .handle(Standard::Move, Paper::cut_selection)
        .handle(Standard::Copy, Paper::copy_selection)
        .handle(Standard::Paste, Paper::paste);
    menus
        .handle(Standard::Delete, Paper::delete_selection)
        .handle(Standard::SelectAll, Paper::select_all);
    let convert = Action::new("Convert to text", Paper::convert_to_text)
        .icon(Icon::TEXT)
        .enabled_when(|paper| paper.selection.is_some());
    let embed =
        Action::new("Embed or link…", |paper: &mut Paper| paper.choose_guest(None)).icon(Icon::ADD);
    menus.add(Menu::new("Edit").action(convert).action(embed));
}

fn tools() -> Menu<Paper> {
    let tools =
        TOOLS.into_iter().fold(Menu::new("Tools"), |menu, (tool, name, key, icon, help)| {
            let choose =
                Action::new(name, move |paper: &mut Paper| paper.adjust(|kit| kit.tool = tool));
            menu.action(
                choose
                    .icon(icon)
                    .help(help)
                    .key(Key::new(key))
                    .checked_when(move |paper| paper.kit.tool == tool),
            )
        });
    tools.divider().submenu(swatches::menu())
}

fn options() -> Menu<Paper> {
    let width = |(name, factor): (&str, f64)| {
        let width = move |paper: &Paper| paper.kit.usual_width() * factor;
        let choose = move |paper: &mut Paper| {
            let width = width(paper);
            paper.adjust(|kit| kit.tip_mut().width = width);
        };
        Action::new(name, choose).checked_when(move |paper| paper.kit.tip().width == width(paper))
    };
    let parts = Action::new("Erase parts of strokes", |paper: &mut Paper| {
        paper.adjust(|kit| kit.erases_parts ^= true)
    });
    let menu = WIDTHS.map(width).into_iter().fold(Menu::new("Options"), Menu::action);
    menu.divider().action(parts.checked_when(|paper| paper.kit.erases_parts))
}

fn view() -> Menu<Paper> {
    let zoom = |name, key, zoom: fn(&Paper) -> f64| {
        Action::new(name, move |paper: &mut Paper| paper.zoom_to(zoom(paper)))
            .key(Key::new(key).ctrl())
    };
    let fitting = |paper: &Paper| {
        Projection::fitting(
            &paper.pad.layout,
            paper.canvas.view().width() * paper.canvas.projection().zoom,
        )
    };
    let outline = Action::new("Outline of the PDF…", Paper::show_outline);
    Menu::new("View")
        .extended(sheets::menu())
        .divider()
        .action(zoom("Zoom in", '=', |paper| paper.canvas.projection().zoom * ZOOM_STEP))
        .action(zoom("Zoom out", '-', |paper| paper.canvas.projection().zoom / ZOOM_STEP))
        .action(zoom("Full size", '0', |_| 1.0))
        .action(zoom("Fit the width", '9', fitting))
        .divider()
        .action(outline.enabled_when(|paper| {
            paper.current_place().face.backdrop.as_ref().is_some_and(|page| page.is_pdf())
        }))
        .submenu(layers::menu())
}

impl Paper {
    /// The middle of the view stays; but its top does at the top, and its left on a roll.
    fn zoom_to(&mut self, zoom: f64) -> Result<()> {
        let (view, old) = (self.canvas.view(), self.canvas.projection().zoom);
        let x = if self.pad.layout.has_sheets() { view.centre().x } else { view.left };
        let anchor = Point::new(x, if view.top == 0.0 { 0.0 } else { view.centre().y });
        let on_screen = (anchor - Point::new(view.left, view.bottom)) * old;
        let zoomed = self.canvas.zoom(&mut self.pad, zoom, (anchor, on_screen), true);
        self.show_state();
        zoomed
    }
}
