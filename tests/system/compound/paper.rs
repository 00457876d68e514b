//! Paper as a host, and as a source of ink for others.

use quire_testing::block_letters;

use super::{id_of, numbers, outline};
use crate::harness::{Desktop, Gesture, eventually};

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
    eventually("both are replaced", || desktop.tree().find("2 replaced").is_some());
    assert_eq!(
        [host, id_of(&desktop, "Inner")].map(|id| text_of(&desktop, &id)),
        ["hut", "a hut by the sea"]
    );
}

#[test]
fn a_guest_from_the_menu_keeps_clear_of_the_ink() {
    let (desktop, _) = Desktop::on_paper(&[]);
    desktop.write(&[vec![(100.0, 150.0), (300.0, 330.0)]]);
    desktop.taps("Edit,Embed or link…,Clock");
    let top = desktop.tree().labelled("More for this guest").rect[1];
    assert!((330..400).contains(&top), "{top}");
}

#[test]
fn the_find_sheet_goes_with_its_page() {
    let (desktop, _) = Desktop::on_paper(&[]);
    desktop.taps("Edit,Find…");
    assert!(desktop.tree().find("Find and replace").is_some());
    desktop.ctl(&["turn", "contents"]);
    assert!(desktop.tree().find("Find and replace").is_none());
}

#[test]
fn an_export_that_leaves_out_a_guest_says_so_once() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.taps("Edit,Embed or link…,Clock");
    for file in ["out.xopp", "out.svg", "out.inkml", "out.txt"] {
        let (_, warnings) = desktop.outputs(&["export", &paper, "-o", file]);
        assert_eq!(warnings.matches("includes them").count(), 1, "{file}: {warnings}");
    }
}

#[test]
fn a_copy_of_a_sheet_has_no_hold_on_its_guests() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.taps("Options,Paper…,A4,Apply and close,Edit,Embed or link…,Clock");
    desktop.taps("View,This sheet,Copy sheet,Undo");
    ["contents", &paper].into_iter().for_each(|page| _ = desktop.ctl(&["turn", page]));
    assert_eq!(outline(&desktop), ["Paper", "Paper/Clock"]);
    assert!(!desktop.notebook().join("trash").exists());
}

#[test]
fn one_undo_too_many_in_a_guest_leaves_its_host_alone() {
    let (desktop, _) = Desktop::on_paper(&[]);
    desktop.install_example("counter");
    desktop.taps("Edit,Embed or link…,Counter,More");
    for count in ["1", "0"] {
        desktop.gesture(count, Gesture::CircleCrossOut);
    }
    assert_eq!(numbers(&desktop), ["0"]);
}

#[test]
fn selecting_in_one_document_deselects_in_another() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let can_delete = |sheet: &str| {
        desktop.write(&[vec![desktop.tree().of_class(sheet)[0].labelled("Edit").centre()]]);
        let can = !desktop.tree().of_class("menu")[0].labelled("Delete").is("unavailable");
        desktop.key("Escape");
        can
    };
    let select_all = |sheet: &str| {
        desktop.write(&[vec![desktop.tree().of_class(sheet)[0].labelled("Edit").centre()]]);
        desktop.tap("Select all");
    };
    desktop.drag("pen", (100.0, 300.0), (300.0, 300.0));
    let (text, _) = desktop.import_bytes("words.txt", "Some words");
    desktop.ctl(&["turn", &text]);
    desktop.taps("Page,Open beside");
    desktop.ctl(&["turn", &paper]);
    for (sheet, other) in
        [("sheet", "side-sheet"), ("side-sheet", "sheet"), ("sheet", "side-sheet")]
    {
        select_all(sheet);
        eventually("it alone has a selection", || can_delete(sheet) && !can_delete(other));
    }
}

#[test]
fn ink_that_is_moved_to_a_text_stays_in_its_paper_too() {
    let (desktop, id) = written("LANE");
    let strokes = desktop.strokes(&id).len();
    desktop.taps("Page,Open beside");
    let text = desktop.ctl(&["new", "text"]);
    desktop.ctl(&["turn", &text]);
    let left = desktop.tree().of_class("side-body")[0].rect[0] as f64;
    desktop.carry((left + 200.0, 270.0), desktop.tree().of_class("page-body")[0].centre(), false);
    assert_eq!((text_of(&desktop, &text), desktop.strokes(&id).len()), ("LANE".into(), strokes));
}

#[test]
fn one_undo_takes_back_the_move_of_a_guest_within_its_host() {
    for (app, embed, to) in [
        ("paper", "Edit,Embed or link…", (700.0, 400.0)),
        ("text", "Insert,Document…", (900.0, 560.0)),
    ] {
        let desktop = Desktop::headless(&[]);
        let host = desktop.ctl(&["new", app, "--name", "Host"]);
        desktop.ctl(&["turn", &host]);
        desktop.taps(&format!("{embed},Clock"));
        if app == "text" {
            desktop.type_text("one\ntwo");
        }
        let place = || desktop.tree().of_class("guest-title")[0].centre();
        let before = place();
        desktop.carry(before, to, false);
        assert!(place().1 > before.1 && desktop.tree().of_class("guest").len() == 1, "{app}");
        desktop.tap("Undo");
        assert_eq!((place(), outline(&desktop).len()), (before, 2), "{app}");
        desktop.taps(if app == "text" { "Undo,Undo,Undo,Undo" } else { "Undo" });
        assert!(desktop.tree().find("“Clock” is in the Trash").is_some(), "{app}");
    }
}

#[test]
fn a_guest_that_a_revert_leaves_without_a_place_is_in_the_margin() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let is_in_margin = || desktop.tree().of_class("cork-margin").len() == 1;
    desktop.taps("Edit,Embed or link…,Clock,Document,Revert…,Revert");
    eventually("it is in the margin", is_in_margin);
    ["contents", &paper].into_iter().for_each(|page| _ = desktop.ctl(&["turn", page]));
    assert!(is_in_margin() && desktop.tree().of_class("guest").is_empty());
    let (_, warnings) = desktop.outputs(&["export", &paper, "-o", "out.xopp"]);
    assert!(warnings.contains("guests and links are left out"), "{warnings}");
    desktop.taps("Document,Undo the revert");
    assert!(!is_in_margin() && desktop.tree().of_class("guest").len() == 1);
}

#[test]
fn a_guest_goes_below_ink_that_fills_the_view_and_is_scrolled_to() {
    let (desktop, _) = Desktop::on_paper(&[]);
    desktop.write(&[vec![(100.0, 150.0), (300.0, 660.0)]]);
    desktop.taps("Edit,Embed or link…,Clock");
    let tree = desktop.tree();
    let ([_, top, _, height], paper) =
        (tree.of_class("guest")[0].rect, tree.of_class("paper")[0].rect);
    assert!(top - paper[1] > 550 && top + height < 740, "{top} {height} {paper:?}");
}

#[test]
fn a_revert_leaves_a_guest_on_its_hidden_layer() {
    let (desktop, _) = Desktop::on_paper(&[]);
    desktop.taps("View,Layers,Add a layer,Edit,Embed or link…,Clock,View,Layers,Show Layer 2");
    desktop.taps("Document,Checkpoint,View,Layers,Write on Layer 1,Edit,Embed or link…,Calculator");
    desktop.taps("Document,Revert…,Revert");
    let margin = || desktop.tree().of_class("guest-icon").len();
    eventually("the calculator is in the margin", || margin() > 0);
    assert_eq!(margin(), 1);
}
