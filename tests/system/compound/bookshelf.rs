use std::time::Duration;

use super::{centre, outline};
use crate::harness::{Desktop, Gesture, QUIRE, eventually};

#[test]
fn a_new_notebook_teaches_the_gestures_and_shows_the_time() {
    let mut desktop = Desktop::prepared();
    std::fs::create_dir(desktop.notebook()).unwrap();
    let mut command = desktop.command(QUIRE);
    command
        .args(["--backend", "headless", "--socket", "first", "--notebook"])
        .arg(desktop.notebook());
    desktop.start_with(command.env_remove("QUIRE_FIXED_TIME"));
    let time = desktop.tree().labels_of("time");
    desktop.advance(Duration::from_secs(3600));
    assert!(time[0].contains(':') && desktop.tree().labels_of("time")[0][..2] != time[0][..2]);

    desktop.taps("Start here");
    desktop.gesture("Try: Caret", Gesture::Circle);
    assert!(desktop.tree().find("Welcome to Quire").is_some());
    use Gesture::*;
    let steps = [
        ("Caret", Caret),
        ("Cross out", CrossOut),
        ("Circle", Circle),
        ("Check", Check),
        ("Flick left", FlickLeft),
        ("Scratch out", ScratchOut),
        ("Question mark", Question),
        ("Press and hold", Press),
    ];
    for (name, gesture) in steps {
        desktop.gesture(&format!("Try: {name}"), gesture);
        desktop.tree().labelled(&format!("{name} is learnt"));
    }
    desktop.handwrite("Try: Write", "HOTEL");
    assert!(desktop.tree().labels_of("heading")[0].starts_with("That is all"));

    desktop.taps("Document,Move to Trash");
    desktop.quit();
    desktop.start(&[]);
    assert!(desktop.list().is_empty());
}

#[test]
fn the_calculator_takes_taps_and_writing_and_the_clock_keeps_time() {
    let desktop = Desktop::headless(&[]);
    desktop.taps("Accessories,Calculator");
    desktop.handwrite("Sum", "72");
    desktop.taps("÷,(,1,+,3");
    assert_eq!(desktop.tree().labels_of("value"), ["18"]);
    desktop.taps("Close,Accessories,Clock");
    let before = desktop.tree().labels_of("dial");
    desktop.advance(Duration::from_secs(3600));
    assert_ne!(desktop.tree().labels_of("dial"), before);
    desktop.taps("Accessories,Calculator");
    assert_eq!(desktop.tree().labels_of("value"), ["18"]);
}

#[test]
fn a_file_in_the_in_box_becomes_a_page_and_a_bad_one_stays() {
    let desktop = Desktop::headless(&[]);
    let folder = desktop.notebook().join("in-box");
    desktop.save_screenshot(folder.join("Scan.png"));
    std::fs::write(folder.join("Torn.pdf"), "%PDF-1.7").unwrap();
    eventually("they are counted", || desktop.tree().labels_of("count") == ["2"]);
    desktop.taps("In box,File “Scan.png”");
    eventually("it is a page", || {
        desktop.title() == "Scan" && desktop.tree().labels_of("count") == ["1"]
    });
    desktop.taps("In box,File “Torn.pdf”");
    eventually("it is refused", || {
        desktop
            .tree()
            .all()
            .iter()
            .any(|node| node.label.contains("Torn.pdf") && node.label.contains("cannot"))
    });
    assert!(folder.join("Torn.pdf").exists() && folder.join("filed/Scan.png").exists());

    desktop.save_screenshot(desktop.path("Photo.png"));
    desktop.taps("In box,Choose a file…,Photo.png");
    eventually("that is a page too", || outline(&desktop) == ["Scan", "Photo"]);
}

#[test]
fn a_snip_of_the_screen_becomes_a_paper() {
    let desktop = Desktop::headless(&["--scale", "2"]);
    desktop.install_example("counter");
    desktop.ctl(&["turn", &desktop.ctl(&["new", "counter"])]);
    let (x, y) = centre(&desktop, "More");
    desktop.taps("Accessories,Snip");
    desktop.drag("pen", (x - 60.0, y - 30.0), (x + 60.0, y + 30.0));
    eventually("it is a page", || desktop.title() == "Snip");
    desktop.run(&["export", desktop.list()[1]["id"].as_str().unwrap(), "-o", "snip.png"]);
    let picture = crate::harness::Picture::read(&desktop.path("snip.png"));
    assert!(picture.count([0x24, 0x56, 0xd6]) > 3000, "the button's own blue, with no veil on it");
}
