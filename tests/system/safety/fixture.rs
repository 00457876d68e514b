//! A notebook in format version 1, which must always open. It is never written anew.

use super::{says, synchronise};
use crate::harness::{Desktop, source};

#[test]
fn the_notebook_of_format_1_opens_with_all_that_is_in_it() {
    let mut desktop = Desktop::prepared();
    synchronise(&source("tests/notebook-v1"), &desktop.notebook());
    desktop.run(&["check"]);
    ["counter", "pinboard"].into_iter().for_each(|name| desktop.install_example(name));
    desktop.start(&[]);
    let pages = desktop.list();
    let open = |name: &str| {
        let id = pages.iter().find(|page| page["name"] == name).unwrap()["id"].as_str().unwrap();
        desktop.ctl(&["turn", id]);
        id
    };
    assert_eq!(desktop.strokes(open("Notes")).len(), 2);
    assert!(desktop.screenshot().part([80, 240, 440, 40]).ink() > 1500.0);
    open("Count");
    assert_eq!(desktop.tree().labels_of("number"), ["2"]);
    open("Wall");
    assert_eq!(desktop.tree().labels_of("number"), ["1"]);
    desktop.run(&["export", open("Letter"), "-o", "letter.txt"]);
    let letter = std::fs::read_to_string(desktop.path("letter.txt")).unwrap();
    assert!(letter.contains("Dear reader") && letter.contains("Written on a second device."));
    assert!(desktop.exported_page(open("Scan"), 1).count([0, 255, 0]) > 100_000);
    desktop.tap("Notes");
    assert_eq!(desktop.title(), "Notes");
    assert!(pages.iter().any(|page| page["app"] == "program" && page["name"] == "Terminal"));
    open("Physics");
    assert!(says(&desktop, "Count"));
    ["Start here", "Calculator", "Clock"].into_iter().for_each(|name| _ = open(name));
}
