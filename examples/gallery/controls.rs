//! The panels of small controls.

use std::fmt::Debug;

use quire_sdk::imagepoint::text::Underline;
use quire_sdk::toolkit::*;
use quire_sdk::window::{Edges, Line, Notches};
use quire_sdk::{Align, Axis, Context, Flow, Result, Window};

use crate::{Gallery, noted};

pub type Windows = Result<Vec<Window<Gallery>>>;

pub fn row(context: &Context<Gallery>, windows: &[Window<Gallery>]) -> Window<Gallery> {
    windows.iter().fold(context.window("row").row(8), |row, window| row.add(window))
}

fn watched<T: Clone + Debug + 'static>(
    name: &'static str,
    control: &Control<Gallery, T>,
) -> Window<Gallery> {
    control.on_change(move |gallery, value| gallery.note(name, value)).window()
}

pub fn buttons(context: &Context<Gallery>) -> Windows {
    let text = |name, look| {
        Button::for_action(context, &noted(name).help("A button acts when a press ends on it."))
            .look(look)
    };
    let captioned = |icon, name, axis| {
        Button::captioned(context, icon, name, axis).performing(&noted(name)).window()
    };
    let repeats = std::cell::Cell::new(0);
    let repeat = Button::icon(context, Icon::ADD, "Repeat").look(Look::Plain).repeating();
    repeat.on_press(move |gallery| gallery.note("Repeat", repeats.replace(repeats.get() + 1) + 1));
    let tools = [(Icon::PEN, "Pen"), (Icon::ERASER, "Eraser"), (Icon::FIND, "Look up")];
    let tools =
        tools.map(|(icon, name)| Button::for_action(context, &noted(name).icon(icon)).window());
    let light =
        watched("Light", &icon_toggle(context, [Icon::MOON, Icon::SUN], "Light").set_value(true));
    let grey = Button::text(context, "Grey")
        .look(Look::Plain)
        .enabled(false)
        .on_press(|gallery| gallery.note("Grey", ()));
    Ok(vec![
        row(
            context,
            &[
                text("Quiet", Look::Quiet),
                text("Plain", Look::Plain),
                text("Primary", Look::Primary),
                grey,
            ]
            .map(|button| button.window()),
        ),
        tool_bar(context, &[&tools[..], &[light, repeat.window()]].concat()),
        row(
            context,
            &[
                captioned(Icon::PAPER, "Above", Axis::Y),
                captioned(Icon::SECTION, "Beside", Axis::X),
            ],
        ),
        command_bar(context, &[noted("Not now"), noted("Go on")]),
    ])
}

pub fn toggles(context: &Context<Gallery>) -> Windows {
    let (across, upward) = (
        Progress::new(context, "Across", Axis::X).scale(&["0", "50", "100"]),
        Progress::new(context, "Upward", Axis::Y).scale(&["Low", "High"]),
    );
    let gauges = row(context, &[across.window().weight(1).padding(8, 0), upward.window()]);
    let show = move |value: i32| {
        [&across, &upward].into_iter().for_each(|gauge| gauge.set(value as usize, 100))
    };
    show(60);
    let level = slider(context, "Level", 60, 0..=100).on_change(move |_, value| show(value));
    Ok(vec![
        row(
            context,
            &[
                watched("Check box", &check_box(context, "Check box")),
                check_box(context, "Fixed").set_value(true).enabled(false).window(),
            ],
        ),
        row(
            context,
            &[
                watched("Switch", &switch(context, "Switch")),
                switch(context, "Another").set_value(true).window(),
            ],
        ),
        watched(
            "Toppings",
            &check_list(context, "Toppings", &[(1, "Olives"), (2, "Capers")]).set_value([2]),
        ),
        watched("Level", &level),
        gauges,
    ])
}

pub fn choices(context: &Context<Gallery>) -> Windows {
    let sizes = [('S', "Small"), ('M', "Medium"), ('L', "Large")];
    let days = ["Monday", "Tuesday", "Wednesday", "Thursday"].map(|day| (day, day));
    Ok(vec![
        watched("Size", &radio_buttons(context, "Size", 'M', &sizes)),
        watched(
            "Extra",
            &optional_choice(context, "Extra", &[("milk", "With milk"), ("lemon", "With lemon")]),
        ),
        watched(
            "Ruling",
            &segments(context, "Ruling", 1, &[(0, "Blank"), (1, "Ruled"), (2, "Grid")]),
        ),
        watched("Day", &pop_up_choice(context, "Day", "Tuesday", &days)),
    ])
}

pub fn labels(context: &Context<Gallery>) -> Windows {
    let theme = context.theme();
    let boxed = |text| label(context, text).padding(12, 8).border(theme.faint, 1.0);
    Ok(vec![
        paragraph(
            context,
            "A paragraph takes as many lines as its width calls for, and the compositor measures it.",
        ),
        label(
            context,
            "One line ends in an ellipsis when it has too little room for all that it has to say",
        ),
        row(
            context,
            &[
                label(context, "Underlined").text_lines(Underline::Thin, false),
                label(context, "Struck out").text_lines(Underline::None, true),
                label(context, "Faint").text_color(theme.faint),
                label(context, "Turned").text_flow(Flow::Turned, Align::Centre),
            ],
        ),
        divider(context),
        row(
            context,
            &[
                boxed("Round").corners(theme.radius),
                boxed("Dashed").border_style(Edges::all(), Line::Dashed, false),
                boxed("Double").border_style(Edges::all(), Line::Solid, true),
            ],
        ),
        row(
            context,
            &[
                boxed("Ellipse").elliptical(true),
                boxed("Shadow").shadow(theme.track, 3, Notches::Clear),
                boxed("Raised").raised(),
            ],
        ),
    ])
}

pub fn fields(context: &Context<Gallery>) -> Windows {
    Ok(vec![
        watched("Name", &Field::new(context, "Name").placeholder("Any text")),
        watched(
            "Code",
            &Field::new(context, "Code")
                .placeholder("Six capitals at most")
                .filter(str::to_uppercase)
                .max_length(6),
        ),
        watched("Age", &Field::integer(context, "Age", 0..=120).placeholder("From 0 to 120")),
        watched("Price", &Field::decimal(context, "Price", 2).text("9.50")),
        watched("Date", &Field::date(context, "Date")),
        watched("Secret", &Field::new(context, "Secret").password().text("sesame")),
        Field::new(context, "Locked").text("Not enabled").enabled(false).window(),
    ])
}

pub fn form(context: &Context<Gallery>) -> Windows {
    let form = Form::new(context, &Template::from_toml(include_str!("form.toml"))?)?;
    form.on_change(|gallery, id, value| gallery.note(id, value));
    Ok(vec![form.window()])
}
