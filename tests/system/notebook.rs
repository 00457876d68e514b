//! Pages, sections and tabs.

use std::time::Duration;

use rustix::process::Signal;
use serde_json::json;

use crate::harness::{Desktop, eventually, is_running, loops, sample, signal};

fn assert_the_page_is_found_again(write: impl FnOnce(&Desktop)) -> (Desktop, String) {
    let (mut desktop, paper) = Desktop::on_paper(&[]);
    let blank = desktop.screenshot();
    write(&desktop);
    eventually("no gesture is in question", || {
        desktop.tree().of_class("unknown-gesture").is_empty()
    });
    let written = desktop.screenshot();
    assert!(written.differences(&blank) > 1000);

    let pid = desktop.pid_of(&paper).unwrap();
    assert_eq!(desktop.tree().of_class("paper")[0].pid, pid);
    desktop.ctl(&["turn", "contents"]);
    assert_eq!((desktop.pid_of(&paper), is_running(pid)), (None, false));

    desktop.quit();
    desktop.start(&[]);
    assert_eq!(desktop.title(), "Notebook");
    desktop.ctl(&["turn", &paper]);
    assert_eq!(desktop.screenshot().differences(&written), 0);
    (desktop, paper)
}

#[test]
fn a_real_pen_s_page_is_found_again_after_a_restart() {
    let Some(recording) = sample("files/evdev/evemu/Wacom_Cintiq_22HDT_Pen.events") else { return };
    let (desktop, paper) = assert_the_page_is_found_again(|desktop| {
        desktop.ctl(&["pen", recording.to_str().unwrap(), "--fast"]);
    });
    let strokes = desktop.strokes(&paper);
    let samples = || strokes.iter().flat_map(|stroke| &stroke.samples);
    assert!(strokes.len() > 15, "{}", strokes.len());
    for field in [2, 3, 4, 5] {
        assert!(
            samples().map(|sample| sample[field]).min()
                < samples().map(|sample| sample[field]).max()
        );
    }
}

#[test]
fn a_scrolled_page_is_found_again_after_a_restart() {
    assert_the_page_is_found_again(|desktop| {
        for _ in 0..4 {
            desktop.replay(&[json!({"strokes": [loops(100.0, 400.0), loops(500.0, 700.0)]})]);
            desktop.drag("finger", (900.0, 700.0), (900.0, 213.0));
        }
        desktop.tap("Blue");
        desktop.replay(&[json!({"strokes": [loops(300.0, 500.0)]})]);
    });
}

#[test]
fn every_recording_of_a_pen_or_a_finger_replays() {
    let Some(folder) = sample("files/evdev") else { return };
    let (desktop, paper) = Desktop::on_paper(&[]);
    let files = ["evemu", "ntrig"]
        .into_iter()
        .flat_map(|kind| std::fs::read_dir(folder.join(kind)).unwrap());
    let files = files.map(|file| file.unwrap().path().to_str().unwrap().to_owned());
    let recordings: Vec<_> = files.filter(|file| file.ends_with(".events")).collect();
    assert!(recordings.len() > 10);
    for recording in recordings {
        desktop.ctl(&["turn", &paper]);
        if recording.ends_with("_Pad.events") {
            assert!(
                desktop
                    .refusal(&["ctl", "pen", &recording])
                    .contains("no movement of a pen or a finger")
            );
        } else {
            desktop.ctl(&["pen", &recording, "--fast"]);
        }
    }
}

#[test]
fn a_pen_alone_makes_a_section_and_a_paper_and_turns_between_them() {
    let desktop = Desktop::headless(&[]);
    assert_eq!(desktop.title(), "Notebook");
    desktop.tap("Create");
    desktop.tap("Section");
    assert_eq!(desktop.tree().labels_of("tab"), ["Contents", "Section"]);

    desktop.tap("Section");
    desktop.tap("Create");
    desktop.tap("Paper");
    assert_eq!(desktop.tree().of_class("paper").len(), 1);
    let list = desktop.list();
    assert_eq!(
        (&list[1]["parent"], &list[1]["page"], &list[1]["app"]),
        (&list[0]["id"], &json!(3), &json!("paper"))
    );

    for (label, title) in [
        ("Next page", "Paper"),
        ("Previous page", "Section"),
        ("Contents", "Notebook"),
        ("Paper", "Paper"),
    ] {
        desktop.tap(label);
        assert_eq!(desktop.title(), title);
    }
    for (key, title) in [("alt+Home", "Notebook"), ("alt+pagedown", "Section")] {
        desktop.ctl(&["key", key]);
        assert_eq!(desktop.title(), title);
    }
}

#[test]
fn a_tap_outside_a_menu_only_closes_it() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let before = desktop.screenshot();
    desktop.tap("Options");
    assert_eq!(desktop.tree().labels_of("menu"), ["Options"]);
    desktop.drag("pen", (600.0, 400.0), (700.0, 400.0));
    assert_eq!(desktop.screenshot().differences(&before), 0);
    assert_eq!(desktop.strokes(&paper), []);
}

#[test]
fn a_long_contents_page_scrolls_under_the_pen_and_keeps_its_place() {
    let desktop = Desktop::headless(&["--size", "600x470"]);
    (1..=14)
        .for_each(|number| _ = desktop.ctl(&["new", "paper", "--name", &format!("Note {number}")]));
    let top = || desktop.tree().labelled("Note 9").rect[1];
    let before = top();
    desktop.drag("pen", (300.0, 370.0), (300.0, 120.0));
    assert_eq!((desktop.title().as_str(), top()), ("Notebook", before - 250));
    desktop.tap("Note 9");
    assert_eq!(desktop.title(), "Note 9");
    desktop.tap("Contents");
    assert_eq!(top(), before - 250);
}

#[test]
fn the_notebook_opens_where_it_was_left() {
    let (mut desktop, paper) = Desktop::on_paper(&[]);
    let pid = desktop.pid_of(&paper).unwrap();
    desktop.quit();
    assert!(!is_running(pid));
    desktop.start(&[]);
    assert_eq!(desktop.tree().of_class("paper")[0].pid, desktop.pid_of(&paper).unwrap());
}

#[test]
fn any_text_is_a_name() {
    let desktop = Desktop::headless(&[]);
    let names = ["../a/b", "-x", "two\nlines", "שלום 你好 🖋", &"🖋".repeat(1500), ""];
    for name in names {
        let id = desktop.ctl(&["new", "section", "--name", name]);
        desktop.ctl(&["turn", &id]);
    }
    assert_eq!(
        desktop.list().iter().map(|entry| entry["name"].as_str().unwrap()).collect::<Vec<_>>(),
        names
    );
    let tree = desktop.tree();
    assert_eq!(tree.of_class("sheet")[0].rect[2], 1220);
}

#[test]
fn rotating_lays_out_every_process_and_the_pen_follows() {
    let (desktop, _) = Desktop::on_paper(&[]);
    desktop.ctl(&["rotate", "90"]);
    desktop.drag("pen", (100.0, 1100.0), (300.0, 1100.0));
    let (picture, tree) = (desktop.screenshot(), desktop.tree());
    assert_eq!(picture.size(), (800, 1280));
    assert!(picture.part([90, 1095, 220, 10]).ink() > 350.0);
    assert!((700.0..760.0).contains(&tree.labelled("Red").centre().0));
}

#[test]
fn a_page_shows_as_it_last_looked_until_its_process_has_drawn() {
    let (desktop, paper) = Desktop::on_paper(&["--scale", "1.5"]);
    desktop.drag("pen", (100.0, 300.0), (500.0, 400.0));
    desktop.taps("Document,Keep running");
    let (pid, body) =
        (desktop.pid_of(&paper).unwrap(), desktop.tree().of_class("page-body")[0].rect);
    let written = desktop.screenshot().part(body);
    // A still is made a moment after its page is left.
    let mut stay = Duration::from_millis(100);
    eventually("it shows", || {
        stay *= 2;
        desktop.ctl(&["turn", "contents"]);
        std::thread::sleep(stay);
        signal(pid, Signal::STOP);
        desktop.tap("Paper");
        let differences = desktop.screenshot().part(body).differences(&written);
        signal(pid, Signal::CONT);
        desktop.ctl(&["turn", &paper]);
        differences == 0
    });
    desktop.key("ctrl+z");
    assert!(desktop.screenshot().part(body).differences(&written) > 400);
}
