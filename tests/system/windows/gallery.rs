//! The picture in docs/windows.md, made by `make screenshots`.

use quire_sdk::imagepoint::Font;

use super::*;

const INK: Color = Color::rgb(0x1d2330);
const LINE: Color = Color::rgb(0x7d93c4);
const TINT: Color = Color::rgb(0xe6ecf9);

fn cell(app: &App, parent: &Window<App>, text: &str) -> Window<App> {
    app.add(parent, 0)
        .text(text)
        .text_color(INK)
        .text_flow(Flow::Line, Align::Centre)
        .padding(8, 4)
        .background(TINT)
        .border(LINE, 1.0)
        .corners(4.0)
}

fn weights(app: &App, panel: &Window<App>) {
    panel.column(6);
    for weights in [[0, 1, 3], [1, 1, 1], [0, 1, 0]] {
        let row = app.add(panel, 0).row(6).weight(1);
        weights
            .into_iter()
            .for_each(|weight| _ = cell(app, &row, &weight.to_string()).weight(weight));
    }
}

fn table(app: &App, panel: &Window<App>) {
    panel.table(
        Tracks::fitting().uniform().gap(6).spare(Spare::IntoTracks),
        Tracks::default().gap(6).spare(Spare::IntoTracks),
    );
    ["Jan", "Feb", "Mar", "Apr", "May", "June", "July", "Aug", "Sept", "Oct"]
        .into_iter()
        .for_each(|month| _ = cell(app, panel, month));
}

fn baselines(app: &App, panel: &Window<App>) {
    panel.table(
        Tracks::default().gap(6).grid_align(Align::Centre),
        Tracks::default().on_baselines().grid_align(Align::Centre),
    );
    [12.0, 40.0, 22.0]
        .into_iter()
        .for_each(|size| _ = cell(app, panel, "Ag").font(&Font::new(size)));
}

fn constraints(app: &App, panel: &Window<App>) {
    let centred = || Constraint::same_as(Edge::Centre).aligning(Edge::Centre);
    let middle = cell(app, &panel.custom(), "centred")
        .constrain(Measure::X, centred())
        .constrain(Measure::Y, centred());
    let above = cell(app, panel, "after, to the edge")
        .constrain(Measure::X, Constraint::same_as(Edge::Min).of(&middle));
    above
        .constrain(Measure::Y, Constraint::after(Edge::Max).of(&middle).plus(6))
        .constrain(Measure::Width, Constraint::same_as(Edge::Max));
    cell(app, panel, "50%").constrain(Measure::Width, Constraint::percent(50, Edge::Size));
}

fn ring(app: &App, panel: &Window<App>) {
    (1..=8).for_each(|number| {
        _ = cell(app, panel, &number.to_string())
            .width(30)
            .height(30)
            .padding(0, 0)
            .elliptical(true)
    });
    panel.on_layout(|_, Arrangement { size, children, .. }| {
        for (index, (_, bounds)) in children.iter_mut().enumerate() {
            let (across, up) = (index as f64 * std::f64::consts::TAU / 8.0).sin_cos();
            (bounds.x, bounds.y) = (
                size.0 as i32 / 2 - 15 + (across * 90.0) as i32,
                size.1 as i32 / 2 - 15 + (up * 48.0) as i32,
            );
        }
    });
}

fn borders(app: &App, panel: &Window<App>) {
    let tracks = Tracks::count(2).stretched().gap(8);
    panel.table(tracks, tracks);
    let sample = |text| cell(app, panel, text).border(INK, 1.0).corners(0.0);
    sample("double").border_style(Edges::all(), Line::Solid, true);
    sample("dashed").border_style(Edges::all(), Line::Dashed, false);
    sample("two edges").border_style(Edges::Left | Edges::Bottom, Line::Solid, false);
    sample("shadow").shadow(LINE, 4, Notches::Clear);
}

#[test]
#[ignore = "writes into the source tree"]
fn pictures() {
    type Fill = fn(&App, &Window<App>);
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Layouts");
    app.run(|app| {
        let gallery =
            app.add(&app.page, 1).padding(20, 16).position(20, 20).background(Color::WHITE);
        gallery.table(Tracks::count(3).sized(250).gap(28), Tracks::default().gap(18));
        let panels: [(&str, Fill); 6] = [
            ("Rows, by weight", weights),
            ("A table", table),
            ("Baselines", baselines),
            ("Constraints", constraints),
            ("In code", ring),
            ("Borders", borders),
        ];
        for (title, fill) in panels {
            let figure = app.add(&gallery, 0).column(8);
            app.add(&figure, 0).text(title).font(&app.session.theme().title).text_color(INK);
            fill(app, &app.add(&figure, 0).height(130));
        }
    });
    let file = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/layouts.png");
    crate::pictures::side_by_side(
        [desktop.screenshot().part(desktop.tree().labelled("#1").rect)],
        0,
        &file,
    );
}
