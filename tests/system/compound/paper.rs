//! Paper as a host, and as a source of ink for others.

use quire_testing::block_letters;

use super::{id_of, numbers, outline};
use crate::harness::{Desktop, Gesture};

fn written(word: &str) -> (Desktop, String) {
    let (desktop, id) = Desktop::on_paper(&[]);
    desktop.write(&block_letters(word, (150.0, 250.0), 40.0));
    desktop.taps("Lasso,Edit,Select all");
    (desktop, id)
}

fn text_of(desktop: &Desktop, id: &str) -> String {
    std::fs::read_to_string(desktop.export(id, "out.txt")).unwrap().trim().to_owned()
}

#[test]
fn a_guest_scrolls_with_the_sheet_and_is_erased_and_restored_with_the_ink() {
    let (desktop, id) = Desktop::on_paper(&[]);
    desktop.install_example("counter");
    desktop.barrel_gesture((300.0, 300.0), Gesture::Caret);
    desktop.taps("Counter,More");
    let top = || desktop.tree().of_class("guest")[0].rect[1];
    let before = top();
    desktop.drag("finger", (900.0, 600.0), (900.0, 500.0));
    assert!((80..=100).contains(&(before - top())), "{before} {}", top());
    ["contents", &id].into_iter().for_each(|page| _ = desktop.ctl(&["turn", page]));
    assert_eq!(numbers(&desktop), ["1"]);

    desktop.barrel_gesture(desktop.tree().of_class("guest-title")[0].centre(), Gesture::CrossOut);
    assert_eq!((outline(&desktop), numbers(&desktop)), (vec!["Paper".into()], vec![]));
    desktop.tap("Undo");
    assert_eq!((outline(&desktop).len(), numbers(&desktop)), (2, vec!["1".into()]));
    desktop.tap("Undo");
    assert_eq!(outline(&desktop), ["Paper"]);
}

#[test]
fn handwriting_is_converted_to_text_and_back_by_an_undo() {
    let (desktop, id) = written("HOTEL");
    let strokes = desktop.strokes(&id).len();
    desktop.taps("Edit,Convert to text");
    assert_eq!((text_of(&desktop, &id), desktop.strokes(&id).len()), ("HOTEL".into(), 0));
    desktop.tap("Undo");
    assert_eq!((text_of(&desktop, &id), desktop.strokes(&id).len()), (String::new(), strokes));
}

#[test]
fn ink_is_pasted_into_a_text_as_words_and_dragged_to_another_paper() {
    let (desktop, id) = written("LANE");
    let strokes = desktop.strokes(&id).len();
    desktop.taps("Edit,Copy");
    let text = desktop.ctl(&["new", "text"]);
    desktop.ctl(&["turn", &text]);
    desktop.taps("Edit,Paste");
    assert_eq!(text_of(&desktop, &text), "LANE");

    let other = desktop.ctl(&["new", "paper", "--name", "Other"]);
    desktop.ctl(&["turn", &id]);
    desktop.taps("Edit,Select all,Page,Open beside");
    desktop.ctl(&["turn", &other]);
    let middle = |class| desktop.tree().of_class(class)[0].centre();
    let left = desktop.tree().of_class("side-body")[0].rect[0] as f64;
    desktop.carry((left + 200.0, 270.0), middle("page-body"), false);
    assert_eq!([&id, &other].map(|id| desktop.strokes(id).len()), [0, strokes]);
}

#[test]
fn replacing_goes_through_guests() {
    let (desktop, host) = written("HOTEL");
    desktop.taps("Edit,Convert to text");
    let (guest, _) = desktop.import_bytes("Inner.txt", "a hotel by the sea");
    desktop.ctl(&["move", &guest, "--in", &host]);
    desktop.ctl(&["turn", &host]);
    desktop.key("ctrl+f");
    desktop.type_text("hotel");
    desktop.tap("Replace with");
    desktop.type_text("hut");
    desktop.tap("Replace all");
    crate::harness::eventually("both are replaced", || desktop.tree().find("2 replaced").is_some());
    assert_eq!(
        [host, id_of(&desktop, "Inner")].map(|id| text_of(&desktop, &id)),
        ["hut", "a hut by the sea"]
    );
}
