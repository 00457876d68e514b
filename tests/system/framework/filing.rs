use super::count;
use crate::harness::{Desktop, Gesture};

fn names(desktop: &Desktop) -> Vec<String> {
    desktop.list().iter().map(|entry| entry["name"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_document_menu_renames_copies_tabs_and_deletes() {
    let (desktop, id) = Desktop::on_example("counter");
    desktop.taps("More,Document,Rename…");
    desktop.type_text(" \n");
    desktop.tree().labelled("Give it a name");
    desktop.type_text("../Sheep 🐑\n");
    desktop.taps("Document,Show a tab,Document,Duplicate,More");
    assert_eq!(desktop.tree().labels_of("tab"), ["Contents", "../Sheep 🐑", "../Sheep 🐑 2"]);
    assert_eq!(count(&desktop), "2");

    desktop.taps("../Sheep 🐑,Document,Move to Trash");
    assert_eq!(
        (desktop.title(), names(&desktop)),
        ("Notebook".into(), vec!["../Sheep 🐑 2".into()])
    );
    desktop.taps("Trash,Put back “../Sheep 🐑”");
    desktop.ctl(&["turn", &id]);
    assert_eq!(count(&desktop), "1");
}

#[test]
fn gestures_on_the_contents_create_rename_and_delete() {
    let desktop = Desktop::headless(&[]);
    desktop.gesture_at((500.0, 500.0), Gesture::Caret);
    desktop.taps("Section");
    let row = desktop.tree().of_class("contents-row")[0].centre();
    desktop.gesture_at(row, Gesture::Circle);
    desktop.type_text("Physics\n");
    assert_eq!(names(&desktop), ["Physics"]);
    desktop.gesture_at(row, Gesture::CrossOut);
    desktop.taps("Trash,Empty the Trash…,Empty");
    assert_eq!(
        (names(&desktop).len(), desktop.notebook().join("trash").read_dir().unwrap().count()),
        (0, 0)
    );
}

#[test]
fn a_running_document_moves_with_its_section_and_goes_on() {
    let (desktop, id) = Desktop::on_example("counter");
    let [outer, inner] =
        ["Outer", "Inner"].map(|name| desktop.ctl(&["new", "section", "--name", name]));
    desktop.ctl(&["new", "paper", "--name", "Counter", "--in", &inner]);
    desktop.taps("More");
    assert_eq!(desktop.ctl(&["move", &id, "--in", &inner]), "Counter 2");
    desktop.ctl(&["move", &inner, "--in", &outer]);
    desktop.taps("More");
    desktop.turn_away_and_back();
    assert_eq!(
        (count(&desktop), desktop.tree().labels_of("page-number")),
        ("2".into(), vec!["5".into()])
    );

    assert!(desktop.refusal(&["ctl", "move", &outer, "--in", &inner]).contains("into itself"));
    let other = desktop.ctl(&["new", "counter"]);
    assert!(desktop.refusal(&["ctl", "move", &inner, "--in", &other]).contains("not a section"));
    desktop.ctl(&["delete", &other]);
    desktop.ctl(&["copy", &outer, "--in", &inner]);
    let ids: std::collections::HashSet<_> =
        desktop.list().iter().map(|entry| entry["id"].to_string()).collect();
    assert_eq!(ids.len(), 8);
    desktop.ctl(&["delete", &inner]);
    assert_eq!((desktop.title(), names(&desktop)), ("Outer".into(), vec!["Outer".into()]));
}

#[test]
fn a_page_is_put_back_in_its_place() {
    let desktop = Desktop::headless(&[]);
    let ids = ["One", "Two", "Three"].map(|name| desktop.ctl(&["new", "paper", "--name", name]));
    desktop.ctl(&["delete", &ids[1]]);
    desktop.taps("Trash,Put back “Two”");
    assert_eq!(names(&desktop), ["One", "Two", "Three"]);
}
