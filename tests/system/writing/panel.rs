use rustix::process::Signal;

use super::{gallery, tap_in, value};
use crate::harness::{Desktop, eventually, signal};

const PANEL: &str = "Writing panel";

fn is_shown(desktop: &Desktop) -> bool {
    desktop.tree().find(PANEL).is_some()
}

fn keys(desktop: &Desktop, labels: &str) {
    labels.split(',').for_each(|label| tap_in(desktop, PANEL, label));
}

#[test]
fn it_comes_with_a_tapped_field_and_goes_with_it_or_at_a_real_key() {
    let desktop = gallery();
    let bookshelf = || desktop.tree().labelled("Trash").rect[1];
    let before = bookshelf();
    desktop.tap("In line");
    assert!(bookshelf() < desktop.tree().labelled(PANEL).rect[1]);
    desktop.type_text("a");
    assert_eq!((is_shown(&desktop), bookshelf()), (false, before));
    desktop.key("Tab");
    assert!(!is_shown(&desktop));
    desktop.tap("Title");
    keys(&desktop, "Hide the panel");
    assert!(!is_shown(&desktop));
    desktop.tap("Title");
    assert!(is_shown(&desktop));
    desktop.tap("Contents");
    assert!(!is_shown(&desktop));
    assert_eq!([(); 2].map(|()| (desktop.tap("Keyboard"), is_shown(&desktop)).1), [true, false]);
}

#[test]
fn a_page_is_renamed_by_writing_and_by_keys() {
    let (desktop, _) = Desktop::on_paper(&[]);
    ["Document", "Rename…"].into_iter().for_each(|label| desktop.tap(label));
    for word in ["THE", "HOTEL"] {
        desktop.handwrite("Writing area", word);
        keys(&desktop, "Insert");
    }
    keys(&desktop, "Use keys,Space,Shift,Q,x,Backspace,#+=,!,äéñ,é,Use writing");
    desktop.handwrite("Writing area", "LANE");
    keys(&desktop, "Return");
    assert_eq!((desktop.title().as_str(), is_shown(&desktop)), ("THE HOTEL Q!é LANE", false));
}

#[test]
fn it_reads_by_the_field_s_rules_and_offers_a_password_only_keys() {
    let desktop = gallery();
    desktop.tap("Text");
    desktop.tap("Age");
    desktop.handwrite("Writing area", "SO");
    keys(&desktop, "Insert");
    assert_eq!(value(&desktop, "Age"), "50");

    desktop.tap("Secret");
    assert!(
        desktop.tree().labelled("Use writing").is("unavailable")
            && desktop.tree().find("Insert").is_none()
    );
    keys(&desktop, "x,y");
    desktop.handwrite("Secret", "HOTEL");
    assert_eq!(value(&desktop, "Secret"), "●".repeat(8));
    assert!(!desktop.path(".local/share/quire/handwriting.json").exists());
}

#[test]
fn it_comes_back_after_a_crash() {
    let desktop = gallery();
    desktop.tap("In line");
    let pid = desktop.tree().labelled(PANEL).pid;
    signal(pid, Signal::KILL);
    eventually("another has started", || {
        desktop.tree().find(PANEL).is_some_and(|panel| panel.pid != pid)
    });
    desktop.handwrite("Writing area", "HOTEL");
    keys(&desktop, "Insert");
    assert_eq!(value(&desktop, "In line"), "HOTEL");
}
