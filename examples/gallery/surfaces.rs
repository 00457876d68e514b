//! The panels of things that scroll, float and follow the pen.

use std::time::Duration;

use quire_sdk::imagepoint::Point;
use quire_sdk::toolkit::*;
use quire_sdk::window::{Kind, Side};
use quire_sdk::{Align, Axis, Context, Flow, Gesture};

use crate::controls::{Windows, row};
use crate::{Gallery, noted};

pub fn lists(context: &Context<Gallery>) -> Windows {
    let long =
        List::of_text(context, "Long list", |_| 100_000, |_, index| format!("Row {}", index + 1));
    long.selecting(Selecting::One)
        .select([1])
        .on_pick(|gallery, index| gallery.note("Picked", index + 1));
    long.on_gesture(Gesture::Circle, |gallery, index| gallery.note("Circled", index + 1));
    let letters = List::of_text(
        context,
        "Letters",
        |_| 26,
        |_, index| char::from(b'A' + index as u8).to_string(),
    );
    letters.item_size(Some(56), 40).selecting(Selecting::Many).select([0, 6]);
    let edged = |list: List<Gallery>, height| {
        list.window()
            .height(height)
            .border(context.theme().hairline, 1.0)
            .corners(context.theme().radius)
    };
    Ok(vec![edged(long, 240), edged(letters, 144)])
}

pub fn notes(context: &Context<Gallery>) -> Windows {
    let button = |name, show: fn(&Context<Gallery>)| {
        Button::text(context, name)
            .look(Look::Plain)
            .on_press(move |gallery| show(&gallery.context))
            .window()
            .weight(1)
    };
    let question = button("Question", |context| {
        let note = Note::new(
            context,
            "Discard the draft?",
            "It has three paragraphs that are nowhere else.",
        );
        let note = note.cancel("Keep").accept("Discard", |gallery| gallery.note("Discarded", true));
        note.on_dismissed(|gallery| gallery.note("Discarded", false)).show();
    });
    let brief = button("Brief note", |context| {
        let progress = Progress::new(context, "Sending", Axis::X);
        progress.set(2, 3);
        let note = Note::new(context, "Sending", "This goes at a tap, or after a minute.")
            .with(&progress.window());
        note.timeout(Duration::from_secs(60)).show();
    });
    let floating = button("Frame", |context| _ = frame(context, "Floating").float());
    let warning = button("Warning", |context| context.warn("This is how bad news looks."));
    Ok(vec![
        row(context, &[question, brief]),
        row(context, &[floating, warning]),
        frame(context, "In place").window(),
    ])
}

fn frame(context: &Context<Gallery>, title: &str) -> Frame<Gallery> {
    let contents = paragraph(context, "A frame has a title, and bars around its contents.")
        .padding(14, 12)
        .limit(Axis::X, 0, 320);
    let tools = [(Icon::COPY, "Copy it"), (Icon::PRINT, "Print it")]
        .map(|(icon, name)| Button::for_action(context, &noted(name).icon(icon)).window());
    let frame =
        Frame::new(context, title, &contents).set_bar(Bar::Tools, Some(&tool_bar(context, &tools)));
    frame.set_bar(Bar::Tabs, Some(&tab_bar(context, Side::Left, 0, &[(1, "Index")]).window()));
    frame.set_bar(Bar::Commands, Some(&command_bar(context, &[noted("Done")])))
}

pub fn tracker(context: &Context<Gallery>) -> Windows {
    let area = context
        .window("tracker")
        .kind(Kind::Canvas)
        .text("Drag here")
        .text_flow(Flow::Line, Align::Centre)
        .height(240);
    area.text_color(context.theme().faint)
        .border(context.theme().hairline, 1.0)
        .corners(context.theme().radius);
    Ok(vec![area.on_drag(|_, _| {
        let tracker = Tracker::new(|gallery: &mut Gallery, from: Point, to: Point| {
            gallery.note("Dragged", (to.x - from.x, to.y - from.y))
        });
        let in_tens = |from: Point, to: Point| {
            from + Point::new(((to.x - from.x) / 10.0).round(), ((to.y - from.y) / 10.0).round())
                * 10.0
        };
        Some(tracker.after_travel(8.0).constrain(in_tens).marquee())
    })])
}
