use quire_gestures::training::{Split, load};
use quire_testing::block_letters;

use super::{candidates, fitted, gallery, status, tap_in, value};
use crate::harness::{Desktop, Gesture, sample};

fn has_panel(desktop: &Desktop) -> bool {
    desktop.tree().find("Writing panel").is_some()
}

/// Writes a character in each of the frontmost boxes that are named.
fn fill(desktop: &Desktop, within: &str, characters: &[(usize, &str)]) {
    let tree = desktop.tree();
    let boxes = tree.labelled(within).of_class("box");
    let ink = |(index, text): &(usize, &str)| {
        let [x, y, _, height] = boxes[*index].rect.map(|length| length as f64);
        block_letters(text, (x + 6.0, y + 0.15 * height), 0.7 * height)
    };
    desktop.write(&characters.iter().flat_map(ink).collect::<Vec<_>>());
}

#[test]
fn words_written_in_a_field_are_added_to_it_and_mended_with_a_tap() {
    let desktop = gallery();
    let blank = desktop.screenshot().part(desktop.tree().labelled("In line").rect).ink();
    desktop.handwrite("In line", "THE");
    desktop.handwrite("In line", "HOTEL");
    assert_eq!((value(&desktop, "In line"), has_panel(&desktop)), ("THE HOTEL".into(), false));
    let other = candidates(&desktop, 1).remove(1);
    tap_in(&desktop, "Word 1", &other);
    assert_eq!(status(&desktop), format!("In line: \"THE {other}\""));

    (0..12).for_each(|_| desktop.key("BackSpace"));
    desktop.key("Escape");
    assert!(desktop.tree().find("Word 1").is_none());
    assert_eq!(
        desktop.screenshot().part(desktop.tree().labelled("In line").rect).ink(),
        blank,
        "no ink is left"
    );
}

#[test]
fn a_stroke_above_the_field_belongs_to_the_word_being_written() {
    let desktop = gallery();
    let [x, y, ..] = desktop.tree().labelled("Title").rect.map(|length| length as f64);
    let mut ink = block_letters("H", (x + 30.0, y + 4.0), 30.0);
    ink.extend(block_letters("OTEL", (x + 60.0, y - 6.0), 40.0));
    desktop.write(&ink);
    assert_eq!(
        [value(&desktop, "Title").to_uppercase(), value(&desktop, "In line")],
        ["HOTEL", ""]
    );
}

#[test]
fn a_field_reads_by_its_own_rules() {
    let desktop = gallery();
    desktop.handwrite("Colour", "GREN");
    assert_eq!(value(&desktop, "Colour"), "Green");
    desktop.tap("Text");
    desktop.handwrite("Age", "SO");
    assert_eq!(value(&desktop, "Age"), "50");
}

#[test]
fn each_box_is_overwritten_or_scratched_out() {
    let desktop = gallery();
    fill(&desktop, "Plate", &[(0, "S"), (1, "O"), (2, "S"), (3, "O"), (4, "7")]);
    assert_eq!(value(&desktop, "Plate"), "SO507");
    fill(&desktop, "Plate", &[(1, "K")]);
    assert_eq!(value(&desktop, "Plate"), "SK507");
    let (x, y) = desktop.tree().labelled("Plate").of_class("box")[3].centre();
    desktop.write(&[(0..7)
        .map(|pass| (x - 12.0 + 58.0 * f64::from(pass % 2), y - 6.0 + 2.0 * f64::from(pass)))
        .collect()]);
    assert_eq!(value(&desktop, "Plate"), "SK5");
}

#[test]
fn a_pop_up_field_opens_a_pad_whose_cancel_keeps_the_old_text() {
    let desktop = gallery();
    for (text, button) in [("THE", "OK"), ("LANE", "Cancel"), ("HOTEL", "OK")] {
        desktop.tap("Pop-up");
        desktop.handwrite("Writing area", text);
        desktop.tap(button);
        assert!(desktop.tree().find("Cancel").is_none());
    }
    assert_eq!(value(&desktop, "Pop-up"), "THE HOTEL");
}

#[test]
fn gestures_on_the_text_edit_it_and_open_pads() {
    let desktop = gallery();
    desktop.tap("In line");
    desktop.type_text("MILK WITH HONEY");
    let [x, y, _, height] = desktop.tree().labelled("In line").rect.map(|length| length as f64);
    let middle = y + height / 2.0;
    desktop.gesture_at((x + 70.0, middle), Gesture::CrossOut);
    assert_eq!(value(&desktop, "In line"), "MILK  HONEY");
    desktop.gesture_at((x + 34.0, middle), Gesture::Circle);
    fill(&desktop, "Writing area", &[(0, "S")]);
    tap_in(&desktop, "Word 1", "S");
    desktop.write(&[vec![(x + 900.0, middle + 400.0)]]);
    assert_eq!(
        value(&desktop, "In line"),
        "SILK  HONEY",
        "a press elsewhere keeps what was written"
    );
}

#[test]
fn a_delayed_field_keeps_its_ink_until_it_is_asked() {
    let desktop = gallery();
    desktop.handwrite("Delayed", "HOTEL");
    let ink = || {
        desktop.screenshot().part(desktop.tree().labelled("Delayed").rect).count([0x1d, 0x23, 0x30])
    };
    assert!(value(&desktop, "Delayed").is_empty() && ink() > 100);
    desktop.tap("Read it");
    assert_eq!(value(&desktop, "Delayed"), "HOTEL");
}

#[test]
fn a_stranger_s_ink_in_a_pad_becomes_the_text_of_its_field() {
    let Some(folder) = sample("ink") else { return };
    let words = load(&folder, "unipen-words", Split::Tuning).unwrap();
    let words: Vec<_> = words.iter().step_by(words.len() / 15).take(15).collect();
    let desktop = gallery();
    let read = words.iter().map(|word| {
        ["Pop-up", "Clear"].into_iter().for_each(|label| desktop.tap(label));
        desktop.write(&fitted(&word.strokes, desktop.tree().labelled("Writing area")));
        desktop.tap("OK");
        (word.label.as_str(), value(&desktop, "Pop-up"))
    });
    let misread: Vec<_> = read.filter(|(written, read)| written != read).collect();
    assert!(misread.len() <= 3, "{misread:?}");
}
