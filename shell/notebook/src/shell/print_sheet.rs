//! The sheet on which a page or a section is set up for paper, and printed or sent.

use std::cell::RefCell;
use std::process::Command;
use std::rc::Rc;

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

fn fill(rows: &Rows<Shell>, shared: &Shared) {
    fn row<T: Clone + 'static>(
        rows: &Rows<Shell>,
        shared: &Shared,
        name: &str,
        control: Control<Shell, T>,
        set: fn(&mut PageSetup, T),
    ) {
        let shared = shared.clone();
        rows.row(
            name,
            &control.on_change(move |_, value| set(&mut shared.borrow_mut().0, value)).window(),
        );
    }
    let (session, now) = (rows.session(), shared.borrow().0);
    let papers = [(PaperSize::A4, "A4"), (PaperSize::A5, "A5"), (PaperSize::Letter, "Letter")];
    row(
        rows,
        shared,
        "Paper",
        segments(session, "Paper size", now.paper, &papers),
        |setup, paper| setup.paper = paper,
    );
    let shapes = [(false, "Upright"), (true, "Sideways")];
    row(
        rows,
        shared,
        "Shape",
        segments(session, "Shape", now.landscape, &shapes),
        |setup, is_on| setup.landscape = is_on,
    );
    let margin = slider(session, "Margins", now.margin.into(), 0..=PageSetup::WIDEST_MARGIN.into());
    row(rows, shared, "Margins", margin, |setup, millimetres| setup.margin = millimetres as u8);
    row(
        rows,
        shared,
        "Header",
        check_box(session, "The document's name").set_value(now.header),
        |setup, is_on| setup.header = is_on,
    );
    row(
        rows,
        shared,
        "Footer",
        check_box(session, "The page's number").set_value(now.footer),
        |setup, is_on| setup.footer = is_on,
    );
    let guests = [
        (Guests::InPlace, "In place"),
        (Guests::AtEnd, "At the end"),
        (Guests::Omitted, "Left out"),
    ];
    row(
        rows,
        shared,
        "Guests",
        segments(session, "Guests", now.guests, &guests),
        |setup, guests| setup.guests = guests,
    );
    let large = [(false, "Shrunk"), (true, "Tiled")];
    row(
        rows,
        shared,
        "Large pages",
        segments(session, "Large pages", now.tiled, &large),
        |setup, is_on| setup.tiled = is_on,
    );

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
