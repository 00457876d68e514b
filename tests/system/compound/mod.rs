//! Documents in documents, and what works across them: dragging, links, finding and printing.

mod bookshelf;
mod contents;
mod guests;
mod journey;
mod links;
mod paper;
mod printing;

use serde_json::json;

use crate::harness::Desktop;

/// Turned to a pinboard called Wall, with the counter installed too.
fn wall() -> (Desktop, String) {
    let (desktop, id) = Desktop::on_example("pinboard");
    desktop.install_example("counter");
    desktop.ctl(&["rename", &id, "Wall"]);
    (desktop, id)
}

fn taps(desktop: &Desktop, labels: &str) {
    labels.split(',').for_each(|label| desktop.tap(label));
}

fn id_of(desktop: &Desktop, name: &str) -> String {
    let all = desktop.list();
    all.iter().find(|entry| entry["name"] == name).unwrap_or_else(|| panic!("no {name} in {all:?}"))
        ["id"]
        .as_str()
        .unwrap()
        .to_owned()
}

/// Each name, after those of what holds it.
fn outline(desktop: &Desktop) -> Vec<String> {
    let mut paths: Vec<(String, String)> = Vec::new();
    for entry in desktop.list() {
        let above = paths
            .iter()
            .find(|(id, _)| entry["parent"] == **id)
            .map(|(_, path)| format!("{path}/"));
        paths.push((
            entry["id"].as_str().unwrap().into(),
            above.unwrap_or_default() + entry["name"].as_str().unwrap(),
        ));
    }
    paths.into_iter().map(|(_, path)| path).collect()
}

/// Presses and holds, after a tap if it is to copy, and then drags.
fn carry(desktop: &Desktop, from: (f64, f64), to: (f64, f64), copies: bool) {
    let at = |share: f64, time: u32| {
        json!([from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share, time])
    };
    let drag = [at(0.0, 150), at(0.0, 800), at(0.0, 820)]
        .into_iter()
        .chain((1..=10).map(|step| at(f64::from(step) / 10.0, 820 + 16 * step)));
    let strokes: Vec<Vec<_>> =
        copies.then(|| vec![at(0.0, 0), at(0.0, 40)]).into_iter().chain([drag.collect()]).collect();
    desktop.replay(&[json!({ "strokes": strokes })]);
}

fn centre(desktop: &Desktop, label: &str) -> (f64, f64) {
    desktop.tree().labelled(label).centre()
}

fn numbers(desktop: &Desktop) -> Vec<String> {
    desktop.tree().labels_of("number")
}
