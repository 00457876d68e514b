use std::collections::BTreeSet;

use quire_sdk::imagepoint::{DrawingContext, LineStyle, Path};
use quire_sdk::search::Passage;
use quire_sdk::storage::Storage;
use quire_sdk::toolkit::{Action, Field, Icon, Menu, ScrollView, heading, label, paragraph};
use quire_sdk::window::{Input, Line, Spare, Tracks};
use quire_sdk::{Align, Axis, Context, Data, Document, Gesture, Menus, Origin, Result, Window};

const WELCOME: &str = "This is a notebook. Each page is a live document, and there is nothing to open or save. \
Tap Contents and then Create to make a page. First, try each gesture in its box: they work throughout the notebook. \
Where the pen writes, hold its button while you draw one.";
const WRITING: &str = "writing";

/// Each with its name, its meaning, and its figure as SVG path data around the middle, y upward.
const STEPS: [(Gesture, &str, &str, &str); 8] = [
    (Gesture::Caret, "Caret", "makes a page, or inserts", "M-16-18 0 18 16-18"),
    (Gesture::CrossOut, "Cross out", "deletes", "M-16 16 16-16M16 16-16-16"),
    (Gesture::Circle, "Circle", "renames or edits", "M2 19A19 19 0 1 1 8 17"),
    (Gesture::Check, "Check", "shows the options", "M-18 0-7-15 20 20"),
    (Gesture::FlickLeft, "Flick left", "on the title, turns the page", "M24 0H-24M-16 6-24 0-16-6"),
    (
        Gesture::ScratchOut,
        "Scratch out",
        "deletes what it covers",
        "M-24 14 24 9-24 3 24-3-24-9 24-14",
    ),
    (
        Gesture::Question,
        "Question mark",
        "tells what a thing is",
        "M-11 10C-11 24 12 24 12 11C12 2 0 2 0-9M0-19v-1",
    ),
    (
        Gesture::Press,
        "Press and hold",
        "picks a thing up, to move it",
        "M0 0v.1M13 0A13 13 0 1 1 13-.1",
    ),
];

/// The page that a new notebook opens with, which teaches the gestures by having them made.
pub struct Lesson {
    learnt: Data<BTreeSet<String>>,
}

impl Lesson {
    fn learn(&mut self, name: &str) -> Result<()> {
        self.learnt.change(|learnt| _ = learnt.insert(name.to_owned()))
    }

    /// A title with a tick, a line on what it does, and the place to try it.
    fn card(
        &self,
        context: &Context<Self>,
        name: &'static str,
        [title, meaning]: [&str; 2],
        place: &Window<Self>,
    ) -> Window<Self> {
        let theme = context.theme();
        let tick = Icon::CHECK.window(context, theme.accent).label(&format!("{title} is learnt"));
        self.learnt.view(&tick, move |learnt, tick| tick.visible(learnt.contains(name)));
        let head = context
            .window("step-title")
            .row(6)
            .height(24)
            .add(&label(context, title).font(&theme.strong))
            .add(&tick);
        context
            .window("step")
            .column(4)
            .add(&head)
            .add(&label(context, meaning).text_color(theme.faint))
            .add(place)
    }

    fn practice(
        &self,
        context: &Context<Self>,
        gesture: Gesture,
        title: &str,
        figure: &'static str,
    ) -> Window<Self> {
        let theme = context.theme();
        let place = context
            .window("practice")
            .label(&format!("Try: {title}"))
            .height(104)
            .corners(theme.radius)
            .origin(Origin::Centre);
        place
            .input(Input::Pen, true)
            .on_gesture(gesture, move |lesson, _| lesson.learn(gesture.name()));
        self.learnt.view(&place, move |learnt, place| {
            let (is_learnt, mut dc) = (learnt.contains(gesture.name()), DrawingContext::new());
            let (color, line) =
                if is_learnt { (theme.accent, Line::Solid) } else { (theme.track, Line::Dashed) };
            dc.set_color(color)
                .set_line(LineStyle::round(3.0))
                .stroke(Path::from_svg(figure).unwrap_or_default());
            place
                .border(color, 1.5)
                .border_style(quire_sdk::window::Edges::all(), line, false)
                .draw(&dc.finish())
        })
    }
}

impl Document for Lesson {
    fn activate(context: &Context<Self>) -> Result<Self> {
        Ok(Self { learnt: context.data("learnt")? })
    }

    fn open(&mut self, context: &Context<Self>) -> Result<Window<Self>> {
        let steps = context.window("steps").table(
            Tracks::fitting().sized(200).gap(20).spare(Spare::IntoTracks),
            Tracks::default().gap(16),
        );
        for (gesture, title, meaning, figure) in STEPS {
            steps.add(&self.card(
                context,
                gesture.name(),
                [title, meaning],
                &self.practice(context, gesture, title, figure),
            ));
        }
        let field = Field::new(context, "Try: Write")
            .placeholder("Write a word here")
            .on_edit(|lesson: &mut Self, _| lesson.learn(WRITING));
        let writing = self.card(
            context,
            WRITING,
            ["Write", "any field reads your hand; tap another reading to mend a word"],
            &field.window(),
        );
        let progress =
            self.learnt.view(&heading(context, ""), |learnt, heading| match learnt.len() {
                0 => heading.text("Welcome to Quire"),
                done if done <= STEPS.len() => {
                    heading.text(&format!("{done} of {} done", STEPS.len() + 1))
                }
                _ => heading.text("That is all. Help, on the shelf below, has the rest."),
            });
        let page = context
            .window("lesson")
            .column(14)
            .padding(28, 18)
            .limit(Axis::X, 0, 1000)
            .align(Align::Fill, Align::Max);
        page.add(&progress).add(&paragraph(context, WELCOME)).add(&steps).add(&writing);
        Ok(ScrollView::new(context, &page, &[Axis::Y]).window())
    }

    fn menus(&self, menus: &mut Menus<Self>) {
        menus.add(Menu::new("Edit").action(Action::new("Start again", |lesson: &mut Self| {
            lesson.learnt.set(BTreeSet::new())
        })));
    }

    fn passages(_: Storage) -> Result<Vec<Passage>> {
        Ok(vec![Passage::text([], WELCOME, false)])
    }
}
