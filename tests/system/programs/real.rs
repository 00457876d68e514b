//! foot, GTK 4, Xournal++, wl-clipboard and grim.

use serde_json::{Value, json};
use wayland_protocols::wp::text_input::zv3::client::zwp_text_input_v3::ContentPurpose;

use super::text::InputMethod;
use crate::harness::{Desktop, Picture, eventually};

#[test]
fn foot_takes_keys_and_text_and_copies_what_the_pen_selects() {
    let desktop = Desktop::headless(&[]);
    desktop.launch(&["foot", "sh", "-c", "echo quill; exec cat >typed"]);
    let (mut method, _, purpose) = InputMethod::on_field(&desktop);
    assert_eq!(purpose, ContentPurpose::Terminal);
    method.write("naïve\n");
    eventually("the text is read", || desktop.read("typed") == "naïve\n");
    desktop.ctl(&["type", "é$x"]);
    method.delete(1);
    desktop.ctl(&["key", "enter"]);
    eventually("the line is read", || desktop.read("typed") == "naïve\né$\n");

    desktop.drag("pen", desktop.on_page(3, 8), desktop.on_page(300, 8));
    desktop.ctl(&["key", "ctrl+shift+c"]);
    eventually("it is copied", || desktop.paste().trim_end() == "quill");
    let primary = desktop.client("wl-paste").arg("--primary").output().unwrap();
    assert!(primary.stdout.starts_with(b"quill"));

    let _owner = desktop.copy("pasted\n");
    desktop.ctl(&["key", "ctrl+shift+v"]);
    eventually("it is pasted", || desktop.read("typed").ends_with("\npasted\n"));
    desktop.tap("Close");
    desktop.await_title("Notebook");
}

#[test]
fn a_gtk_entry_takes_text_and_its_menu_stays_open_for_the_pen() {
    let desktop = Desktop::headless(&[]);
    desktop.launch(&["gtk4-demo", "--run=entry_undo"]);
    let (mut method, ..) = InputMethod::on_field(&desktop);
    method.write("wordé");
    method.await_text("wordé");
    method.delete(2);
    method.await_text("word");
    desktop.ctl(&["key", "ctrl+a"]);

    // The window is centred, and its entry is just below the middle.
    let (x, y) = desktop.tree().of_class("program")[0].centre();
    let (entry, cut) = ((x, y + 14.0), (x + 40.0, y + 44.0));
    [true, false].into_iter().for_each(|barrel| desktop.pen(entry, false, barrel));
    desktop.input(&[json!("PenOut")]);
    let margin = [x as i64, y as i64 + 100, 100, 100];
    eventually("the menu shows", || desktop.screenshot().part(margin).ink() > 20.0);
    desktop.tap_at(cut);
    eventually("the text is cut", || desktop.paste() == "word");
    eventually("the menu goes", || !desktop.has_canopy());
}

#[test]
fn xournal_draws_a_stroke_that_widens_with_pressure_and_asks_in_a_dialog() {
    let desktop = Desktop::headless(&[]);
    desktop.launch(&["xournalpp"]);
    let ink = |x| desktop.screenshot().part([x, 490, 80, 20]).ink();
    let paper = [600, 300, 200, 200];
    eventually("its paper shows", || desktop.screenshot().part(paper).count([255; 3]) > 30_000);
    let blank = [ink(420), ink(900)];
    let samples: Value = (0..60)
        .map(|step| json!([400 + step * 10, 500, null, 0.1 + f64::from(step) * 0.015]))
        .collect();
    desktop.replay(&[json!({"strokes": [samples]})]);
    eventually("the heavy end shows", || ink(900) > blank[1] + 60.0);
    let (light, heavy) = (ink(420) - blank[0], ink(900) - blank[1]);
    assert!(light > 0.0 && heavy > 2.5 * light, "{light} {heavy}");

    let is_dimmed = || desktop.screenshot().part([300, 600, 50, 50]).count([255; 3]) == 0;
    assert!(!is_dimmed());
    desktop.tap("Close");
    eventually("it asks whether to save", is_dimmed);
    assert!(desktop.title().ends_with("Xournal++"));
}

#[test]
fn grim_sees_what_a_screenshot_does() {
    let (desktop, _) = Desktop::on_paper(&[]);
    desktop.drag("pen", (100.0, 200.0), (400.0, 300.0));
    desktop.ctl(&["rotate", "90"]);
    assert!(desktop.client("grim").arg("grim.png").status().unwrap().success());
    assert_eq!(Picture::read(&desktop.path("grim.png")).differences(&desktop.screenshot()), 0);
}

#[test]
fn a_word_written_in_the_panel_arrives_in_a_gtk_entry() {
    let desktop = Desktop::headless(&[]);
    desktop.launch(&["gtk4-demo", "--run=entry_undo"]);
    let (x, y) = desktop.tree().of_class("program")[0].centre();
    eventually("the panel comes", || {
        desktop.tap_at((x, y + 14.0));
        desktop.tree().find("Writing panel").is_some()
    });
    desktop.handwrite("Writing area", "HOTEL");
    desktop.tap("Insert");
    eventually("the word is in the entry", || {
        ["ctrl+a", "ctrl+c"].into_iter().for_each(|key| desktop.key(key));
        desktop.paste() == "HOTEL"
    });
}

#[test]
fn text_goes_from_foot_to_a_text_and_back() {
    let desktop = Desktop::headless(&[]);
    let text = desktop.ctl(&["new", "text"]);
    desktop.launch(&["foot", "-T", "Prompt", "sh", "-c", "echo quill; exec cat >typed"]);
    eventually("it is copied", || {
        desktop.drag("pen", desktop.on_page(3, 8), desktop.on_page(300, 8));
        desktop.key("ctrl+shift+c");
        desktop.paste().trim_end() == "quill"
    });
    desktop.ctl(&["turn", &text]);
    desktop.type_text("a ");
    ["Edit", "Paste"].into_iter().for_each(|label| desktop.tap(label));
    let exported = || std::fs::read_to_string(desktop.export(&text, "out.txt")).unwrap();
    eventually("it is pasted", || exported().trim_end() == "a quill");
    ["Edit", "Select all", "Edit", "Copy", "Contents", "Prompt"]
        .into_iter()
        .for_each(|label| desktop.tap(label));
    desktop.key("ctrl+shift+v");
    desktop.key("Return");
    eventually("it is back", || desktop.read("typed").trim_end() == "a quill");
}

#[test]
fn what_is_selected_goes_from_foot_to_a_text_and_back_and_leaves_the_clipboard() {
    let desktop = Desktop::headless(&[]);
    let text = desktop.ctl(&["new", "text"]);
    desktop.launch(&["foot", "-T", "Prompt", "sh", "-c", "echo quill; exec cat >typed"]);
    let _owner = desktop.copy("kept");
    let primary = || desktop.client("wl-paste").arg("--primary").output().unwrap().stdout;
    eventually("it is selected", || {
        desktop.drag("pen", desktop.on_page(3, 8), desktop.on_page(300, 8));
        primary().starts_with(b"quill")
    });
    desktop.ctl(&["turn", &text]);
    desktop.type_text("a ");
    desktop.taps("Insert,What was last selected");
    let exported = || std::fs::read_to_string(desktop.export(&text, "out.txt")).unwrap();
    eventually("it is pasted", || exported().trim_end() == "a quill");
    desktop.key("ctrl+a");
    eventually("ours is offered", || primary().starts_with(b"a quill"));
    desktop.taps("Contents,Prompt");
    ["shift+Insert", "Return"].into_iter().for_each(|key| desktop.key(key));
    eventually("it is back", || desktop.read("typed").trim_end() == "a quill");
    assert_eq!(desktop.paste(), "kept");
}
