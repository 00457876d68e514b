//! The sheet on which a page or a section is set up for paper, and printed or sent.

use std::cell::RefCell;
use std::process::Command;
use std::rc::Rc;

use quire_sdk::Window;
use quire_sdk::toolkit::{
    Action, Card, Control, OptionSheet, Rows, check_box, pop_up_choice, segments, slider,
};

use super::Shell;
use super::out_box::{self, Route};
use crate::apps::output_of;
use crate::printing::{Guests, PageSetup, PaperSize};

type Shared = Rc<RefCell<(PageSetup, Option<String>)>>;

pub fn open(shell: &mut Shell, id: &str) -> anyhow::Result<()> {
    let (session, entry) = (shell.desk.session(), shell.pages.document(id)?);
    let shared = Shared::new((entry.attributes.page_setup.unwrap_or_default(), None).into());
    let command =
        |name, route: fn(Option<String>) -> Route| {
            let (shared, id) = (shared.clone(), id.to_owned());
            Action::new(name, move |shell: &mut Shell| {
                let (setup, printer) = shared.borrow().clone();
                shell.floats.printing.take().inspect(OptionSheet::close);
                let stored = shell.change(&id, |attributes| attributes.page_setup = Some(setup));
                shell.report(stored.and_then(|()| {
                    out_box::queue(shell, shell.pages.document(&id)?, route(printer))
                }));
            })
        };
    let can_mail = out_box::can_mail();
    let commands = vec![
        command("Send by mail", |_| Route::Mail).enabled_when(move |_| can_mail),
        command("Print", Route::Printer),
    ];
    let card = Card::new("Page set-up", move |_, rows| fill(rows, &shared));
    let sheet =
        OptionSheet::new(session, &format!("Print “{}”", entry.attributes.name), vec![card])
            .commands(commands);
    sheet.show(shell, None);
    shell.floats.printing = Some(sheet);
    Ok(())
}

/// The window of a control that changes the set-up.
fn bound<T: Clone + 'static>(
    control: Control<Shell, T>,
    shared: &Shared,
    set: fn(&mut PageSetup, T),
) -> Window<Shell> {
    let shared = shared.clone();
    control.on_change(move |_, value| set(&mut shared.borrow_mut().0, value)).window()
}

fn fill(rows: &Rows<Shell>, shared: &Shared) {
    let (session, now) = (rows.session(), shared.borrow().0);
    let papers = [(PaperSize::A4, "A4"), (PaperSize::A5, "A5"), (PaperSize::Letter, "Letter")];
    let paper = segments(session, "Paper size", now.paper, &papers);
    rows.row("Paper", &bound(paper, shared, |setup, paper| setup.paper = paper));
    let shape =
        segments(session, "Shape", now.landscape, &[(false, "Upright"), (true, "Sideways")]);
    rows.row("Shape", &bound(shape, shared, |setup, is_on| setup.landscape = is_on));
    let margin = slider(session, "Margins", now.margin.into(), 0..=PageSetup::WIDEST_MARGIN.into());
    rows.row("Margins", &bound(margin, shared, |setup, width| setup.margin = width as u8));
    let header = check_box(session, "The document's name").set_value(now.header);
    rows.row("Header", &bound(header, shared, |setup, is_on| setup.header = is_on));
    let footer = check_box(session, "The page's number").set_value(now.footer);
    rows.row("Footer", &bound(footer, shared, |setup, is_on| setup.footer = is_on));
    let places = [
        (Guests::InPlace, "In place"),
        (Guests::AtEnd, "At the end"),
        (Guests::Omitted, "Left out"),
    ];
    let guests = segments(session, "Guests", now.guests, &places);
    rows.row("Guests", &bound(guests, shared, |setup, guests| setup.guests = guests));
    let large = segments(session, "Large pages", now.tiled, &[(false, "Shrunk"), (true, "Tiled")]);
    rows.row("Large pages", &bound(large, shared, |setup, is_on| setup.tiled = is_on));

    let (holder, shared) = (session.window("printers"), shared.clone());
    let offer = |session: &quire_sdk::Session<Shell>, names: &str, shared: Shared| {
        let printers: Vec<_> = [(None, "The default")]
            .into_iter()
            .chain(names.lines().map(|name| (Some(name.to_owned()), name)))
            .collect();
        pop_up_choice(session, "Printer", None, &printers)
            .on_change(move |_, printer| shared.borrow_mut().1 = printer)
            .window()
    };
    rows.row("Printer", &holder.add(&offer(session, "", shared.clone())));
    // Looking for printers on the network takes a while.
    let listed = session.in_background(
        || output_of(Command::new("lpstat").arg("-e")).unwrap_or_default(),
        move |shell: &mut Shell, names| {
            if !names.is_empty() {
                holder.remove_children().add(&offer(
                    shell.desk.session(),
                    &String::from_utf8_lossy(&names),
                    shared,
                ));
            }
        },
    );
    listed.ok();
}
