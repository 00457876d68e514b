//! Every control of the toolkit. The line at the foot says what was last done.

mod controls;
mod surfaces;
mod writing;

use quire_sdk::toolkit::{
    Action, Card, Field, Icon, Menu, ScrollView, check_box, divider, heading, label, radio_buttons,
    slider, tab_bar,
};
use quire_sdk::window::{Side, Tracks};
use quire_sdk::{
    Align, Axis, Context, Data, Document, Gesture, Key, Menus, Result, Selection, Standard, Window,
};

struct Gallery {
    context: Context<Self>,
    last_event: String,
    size: Data<i32>,
    is_armed: bool,
}

type Panel = (&'static str, fn(&Context<Gallery>) -> Result<Vec<Window<Gallery>>>);

const TABS: [(&str, [Panel; 3]); 4] = [
    (
        "Controls",
        [
            ("Buttons", controls::buttons),
            ("Toggles and gauges", controls::toggles),
            ("Choices", controls::choices),
        ],
    ),
    (
        "Text",
        [
            ("Labels", controls::labels),
            ("Fields", controls::fields),
            ("From a template", controls::form),
        ],
    ),
    (
        "Surfaces",
        [
            ("Lists", surfaces::lists),
            ("Notes and frames", surfaces::notes),
            ("Tracker", surfaces::tracker),
        ],
    ),
    ("Writing", [("Fields", writing::fields), ("Pads", writing::pads), ("Ink", writing::ink)]),
];

impl Gallery {
    fn note(&mut self, what: &str, value: impl std::fmt::Debug) {
        self.last_event = format!("{what}: {value:?}");
    }
}

/// An action that only says that it was performed.
fn noted(name: &'static str) -> Action<Gallery> {
    Action::new(name, move |gallery: &mut Gallery| gallery.last_event = name.to_owned())
}

fn panels(context: &Context<Gallery>, tab: usize) -> Result<Window<Gallery>> {
    let columns = Tracks::fitting().sized(320).gap(32).spare(quire_sdk::window::Spare::IntoTracks);
    let table = context.window("panels").table(columns, Tracks::default().gap(24)).padding(28, 18);
    for (title, build) in TABS[tab].1 {
        let column = context.window("panel").column(8).add(&heading(context, title));
        table.add(&build(context)?.iter().fold(column, |column, window| column.add(window)));
    }
    Ok(ScrollView::new(context, &table, &[Axis::Y]).window())
}

impl Document for Gallery {
    fn activate(context: &Context<Self>) -> Result<Self> {
        Ok(Self {
            context: context.clone(),
            last_event: "Nothing yet".to_owned(),
            size: context.data_or("size", 12)?,
            is_armed: false,
        })
    }

    fn open(&mut self, context: &Context<Self>) -> Result<Window<Self>> {
        let (theme, holder) =
            (context.theme(), context.window("holder").weight(1).add(&panels(context, 0)?));
        let names: Vec<_> =
            TABS.iter().enumerate().map(|(index, (name, _))| (index, *name)).collect();
        let shown = holder.clone();
        let tabs = tab_bar(context, Side::Above, 0, &names).on_change(move |gallery, tab| {
            panels(&gallery.context, tab).map(|panels| _ = shown.remove_children().add(&panels))
        });
        let status = context.window("status").text_color(theme.faint).padding(28, 8);
        status.follow(|gallery, status| _ = status.text(&gallery.last_event));
        let page = context
            .window("gallery")
            .column(0)
            .add(&tabs.window().background(theme.desk).padding_each(20, 0, 20, 8));
        Ok(page.add(&holder).add(&divider(context)).add(&status))
    }

    fn menus(&self, menus: &mut Menus<Self>) {
        let arm = Action::new("Armed", |gallery: &mut Self| gallery.is_armed ^= true)
            .checked_when(|gallery| gallery.is_armed);
        let fire = noted("Fire")
            .icon(Icon::TARGET)
            .key(Key::new('g').ctrl())
            .gesture(Gesture::Caret)
            .help("Works only while armed.");
        let (more, context) = (
            Menu::new("More").action(noted("Deeper")).action(noted("Deepest")),
            self.context.clone(),
        );
        let menu = Menu::new("Actions")
            .action(arm)
            .action(fire.enabled_when(|gallery| gallery.is_armed))
            .divider()
            .submenu(more);
        menus.add(menu.divider().window(move |_| {
            label(&context, "Any window can be an item")
                .padding(12, 8)
                .align(Align::Min, Align::Fill)
        }));
        menus
            .tool_for("Armed")
            .tool_for("Fire")
            .handle(Standard::Delete, |gallery| gallery.note("Delete", ()));
    }

    fn selection(&self) -> Selection {
        if self.is_armed { Selection::Editable } else { Selection::None }
    }

    fn cards(&self, _: &Context<Self>) -> Vec<Card<Self>> {
        let type_card = Card::new("Type", |gallery: &Self, rows| {
            let (session, sized) = (rows.session(), |gallery: &mut Self, size: String| {
                gallery.note("Size", &size);
                gallery.size.set(size.parse().unwrap_or_default())
            });
            rows.setting(
                "Size",
                &Field::integer(session, "Size", 6..=72).text(&gallery.size.get().to_string()),
                sized,
            );
            rows.setting("Style", &check_box(session, "Italic"), |gallery, is_on| {
                gallery.note("Italic", is_on)
            });
            let alignment = radio_buttons(
                session,
                "Alignment",
                'l',
                &[('l', "Ragged right"), ('j', "Justified")],
            );
            rows.setting("Alignment", &alignment, |gallery, alignment| {
                gallery.note("Alignment", alignment)
            });
        });
        let shade_card = Card::new("Shade", |_: &Self, rows| {
            rows.setting(
                "Darkness",
                &slider(rows.session(), "Darkness", 40, 0..=100),
                |gallery, value| gallery.note("Darkness", value),
            );
        });
        vec![type_card, shade_card.applies_when(|gallery| gallery.is_armed)]
    }
}

fn main() -> std::process::ExitCode {
    quire_sdk::run::<Gallery>()
}
