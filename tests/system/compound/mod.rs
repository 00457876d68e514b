//! Documents in documents, and what works across them: dragging, links, finding and printing.

mod bookshelf;
mod contents;
mod guests;
mod journey;
mod links;
mod paper;
mod printing;

use crate::harness::Desktop;

/// Turned to a pinboard called Wall, with the counter installed too.
fn wall() -> (Desktop, String) {
    let (desktop, id) = Desktop::on_example("pinboard");
    desktop.install_example("counter");
    desktop.ctl(&["rename", &id, "Wall"]);
    (desktop, id)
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

fn centre(desktop: &Desktop, label: &str) -> (f64, f64) {
    desktop.tree().labelled(label).centre()
}

fn numbers(desktop: &Desktop) -> Vec<String> {
    desktop.tree().labels_of("number")
}
