//! Everything together, with nothing but the pen.

use quire_testing::{Node, block_letters};

use super::printing::pages;
use super::{numbers, outline};
use crate::harness::{Desktop, Gesture, eventually};

fn tap_within(desktop: &Desktop, class: &str, label: &str) {
    let tree = desktop.tree();
    let found = tree.of_class(class).into_iter().rev().find_map(|window| window.find(label));
    desktop.write(&[vec![found.unwrap_or_else(|| panic!("no {label} in a {class}")).centre()]]);
}

fn place_in(window: &Node, right: f64, down: f64) -> (f64, f64) {
    (window.rect[0] as f64 + right, window.rect[1] as f64 + down)
}

#[test]
fn a_report_is_written_illustrated_linked_to_filed_found_and_printed() {
    let mut desktop = Desktop::headless(&["--size", "1200x1600"]);
    desktop.install_example("counter");
    desktop.taps("Create,Section,Create,Paper,Contents,Section,Create");
    tap_within(&desktop, "menu", "Text");
    desktop.handwrite("Space to write", "HOTEL");
    let entry = || {
        desktop
            .tree()
            .of_class("text-entry")
            .pop()
            .map(|caret| (caret.centre(), caret.value.clone().unwrap()))
            .unwrap()
    };
    let ((x, y), written) = entry();
    assert_eq!(written, "HOTEL");
    desktop.gesture_at((x - 25.0, y), Gesture::CircleLine);
    desktop.handwrite("Writing area", "HALL");
    desktop.write(&[vec![desktop.tree().labelled("Pad").labelled("OK").centre()]]);
    let (end, corrected) = entry();
    assert_eq!(corrected, "HALL");

    desktop.gesture_at(end, Gesture::DoubleCaret);
    tap_within(&desktop, "menu", "Paper");
    let (x, y) = desktop.tree().labelled("Resize").centre();
    desktop.drag("pen", (x, y), (x + 250.0, y + 400.0));
    let in_paper = |right, down| place_in(desktop.tree().of_class("guest-body")[0], right, down);
    desktop.write(&block_letters("LANE", in_paper(80.0, 110.0), 40.0));
    desktop.barrel_gesture(in_paper(90.0, 220.0), Gesture::Caret);
    desktop.taps("Counter,More");
    desktop.write(&[vec![
        desktop.tree().of_class("guest")[1].labelled("More for this guest").centre(),
    ]]);
    desktop.taps("Copy a link,Contents,Paper");
    desktop.barrel_gesture((300.0, 400.0), Gesture::DoubleCircle);

    desktop.taps("Contents");
    let row = |name: &str, down: f64| {
        let (x, y) = desktop.tree().labelled("Pages").labelled(name).centre();
        (x, y + down)
    };
    desktop.carry(row("Section", 0.0), row("Paper", 17.0), false);
    assert_eq!(
        outline(&desktop),
        [
            "Paper",
            "Paper/Counter",
            "Section",
            "Section/Text",
            "Section/Text/Paper",
            "Section/Text/Paper/Counter"
        ]
    );

    desktop.quit();
    desktop.start(&["--size", "1200x1600"]);
    desktop.taps("Paper,Counter");
    assert_eq!((desktop.title(), numbers(&desktop)), ("Text".into(), vec!["1".into()]));

    desktop.taps("Contents");
    desktop.handwrite("Find in the notebook", "LANE");
    eventually("it is found", || desktop.tree().labels_of("result") == ["Paper, in Text"]);
    assert!(desktop.run(&["search", "Lane"]).contains("\tPaper\tlane"));
    desktop.tap("Paper, in Text");
    assert_eq!(desktop.title(), "Text");

    desktop.write(&[vec![desktop.tree().of_class("menus")[0].labelled("Document").centre()]]);
    desktop.taps("Print or send…,Print");
    eventually("it waits", || desktop.tree().find("It waits in the Out box").is_some());
    let printed = pages(&desktop, &desktop.notebook().join("out-box/Text.pdf"));
    assert_eq!(printed, ["HALL 1 Fewer More 1"]);
}
