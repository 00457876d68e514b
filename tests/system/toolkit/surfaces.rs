use std::time::Duration;

use serde_json::json;

use super::{focused, gallery, keys, status};
use crate::harness::{Desktop, Gesture, line};

/// The numbers of the rows that have windows.
fn rows(desktop: &Desktop) -> Vec<u32> {
    let labels = desktop.tree().labelled("Long list").labels_of("label");
    labels.iter().map(|label| label["Row ".len()..].parse().unwrap()).collect()
}

#[test]
fn a_list_of_a_hundred_thousand_rows_scrolls_with_a_constant_number_of_windows() {
    let desktop = gallery("Surfaces");
    let [left, top, width, height] =
        desktop.tree().of_class("list")[0].rect.map(|length| length as f64);
    let counts = [0.25, 0.5, 0.75].map(|share| {
        desktop.write(&[vec![(left + width - 12.0, top + height * share)]]);
        let middle = f64::from(rows(&desktop)[10]) / 100_000.0;
        assert!((middle - share).abs() < 0.1, "{middle} is not near {share}");
        desktop.tree().all().len()
    });
    assert!(counts.iter().all(|count| count.abs_diff(counts[0]) <= 2), "{counts:?}");
    assert!(rows(&desktop).len() < 30);

    let row = format!("Row {}", rows(&desktop)[11]);
    desktop.tap(&row);
    assert_eq!(status(&desktop), row.replace("Row", "Picked:"));
    desktop.gesture(&row, Gesture::Circle);
    assert_eq!(status(&desktop), row.replace("Row", "Circled:"));

    assert!((0..40).any(|_| {
        desktop.key("Tab");
        desktop.tree().of_class("list-row").iter().any(|row| row.is("focused"))
    }));
    keys(&desktop, "End Up Return");
    assert_eq!((status(&desktop), rows(&desktop).last()), ("Picked: 99999".into(), Some(&100_000)));
    assert!(focused(&desktop).is_some());
}

#[test]
fn a_thrown_list_coasts_but_not_on_e_ink() {
    let reached = ["light", "e-ink"].map(|theme| {
        let mut desktop = Desktop::prepared();
        desktop.configure(&format!("[look]\ntheme = {theme:?}\n"));
        desktop.start(&[]);
        desktop.open_example("gallery");
        desktop.tap("Surfaces");
        let (x, y) = desktop.tree().labelled("Row 5").centre();
        desktop
            .replay(&[json!({"tool": "finger", "strokes": [line((x, y), (x, y - 180.0), 0.5)]})]);
        y - desktop.tree().labelled("Row 10").centre().1 + 5.0 * 46.0
    });
    assert!(reached[0] > 400.0 && reached[1] == 180.0, "{reached:?}");
}

#[test]
fn a_note_holds_up_its_app_and_nothing_else() {
    let desktop = gallery("Surfaces");
    ["Question", "Row 1"].into_iter().for_each(|label| desktop.tap(label));
    desktop.key("F10");
    assert_eq!(
        (status(&desktop), desktop.tree().of_class("menu").len()),
        ("Nothing yet".into(), 0)
    );
    desktop.tap("Help");
    assert_eq!(desktop.tree().labels_of("frame-title").last().unwrap(), "Help");
    desktop.tap("Close");
    desktop.key("Return");
    assert_eq!(status(&desktop), "Discarded: true");
    desktop.tap("Question");
    desktop.key("Escape");
    assert_eq!(status(&desktop), "Discarded: false");

    desktop.tap("Brief note");
    desktop.advance(Duration::from_secs(30));
    assert_eq!(desktop.tree().of_class("note").len(), 1);
    desktop.advance(Duration::from_secs(30));
    assert_eq!(desktop.tree().of_class("note").len(), 0);
}

#[test]
fn a_floating_frame_is_dragged_resized_and_zoomed_and_stays_within_reach() {
    let desktop = gallery("Surfaces");
    desktop.tap("Frame");
    let rect = || desktop.tree().of_class("frame").last().unwrap().rect;
    let ([x, y, width, height], stage) = (rect(), desktop.tree().of_class("float")[0].rect);
    let title = desktop.tree().labelled("Floating").centre();
    desktop.drag("pen", title, (title.0 - 100.0, title.1 - 40.0));
    assert_eq!(rect(), [x - 100, y - 40, width, height]);
    let corner = ((x + width - 110) as f64, (y + height - 50) as f64);
    desktop.drag("finger", corner, (corner.0 + 60.0, corner.1 + 30.0));
    assert_eq!(rect(), [x - 100, y - 40, width + 60, height + 30]);

    desktop.gesture("Floating", Gesture::DoubleTap);
    assert_eq!(rect()[2..], [stage[2] - 16, stage[3] - 16]);
    desktop.tap("Zoom");
    for (flick, width) in [(Gesture::FlickUp, stage[2] - 16), (Gesture::FlickDown, width + 60)] {
        desktop.barrel_gesture(desktop.tree().labelled("Floating").centre(), flick);
        assert_eq!(rect()[2], width);
    }
    assert_eq!(rect(), [x - 100, y - 40, width + 60, height + 30]);
    desktop.drag("pen", desktop.tree().labelled("Floating").centre(), (0.0, 0.0));
    assert_eq!(rect()[..2], [stage[0] + 8, stage[1] + 8]);
    desktop.tap("Close");
    assert!(desktop.tree().of_class("float").is_empty());
}

#[test]
fn an_option_sheet_applies_only_what_was_touched_and_only_if_all_is_valid() {
    let desktop = gallery("Surfaces");
    desktop.gesture("Lists", Gesture::Check);
    ["Italic", "Apply"].into_iter().for_each(|label| desktop.tap(label));
    assert_eq!(status(&desktop), "Italic: true", "the rows after it were not applied");

    ["Justified", "Size"].into_iter().for_each(|label| desktop.tap(label));
    desktop.type_text("0\n");
    assert_eq!(status(&desktop), "Italic: true");
    keys(&desktop, "BackSpace BackSpace 8 Return");
    assert_eq!(
        (status(&desktop), desktop.tree().of_class("float").len()),
        ("Alignment: 'j'".into(), 0)
    );

    ["Options", "Shade…"].into_iter().for_each(|label| desktop.tap(label));
    assert!(desktop.tree().labelled("Apply").is("unavailable"));
    ["Card", "Type"].into_iter().for_each(|label| desktop.tap(label));
    assert_eq!(desktop.tree().labelled("Size").value.as_deref(), Some("18"));
}

#[test]
fn a_tracker_waits_for_travel_and_constrains_its_point() {
    let desktop = gallery("Surfaces");
    let ((x, y), area) =
        (desktop.tree().labelled("Drag here").centre(), desktop.tree().labelled("Drag here").rect);
    let before = desktop.screenshot().part(area);
    desktop.drag("pen", (x, y), (x + 4.0, y));
    assert_eq!(status(&desktop), "Nothing yet");
    desktop.drag("pen", (x, y), (x + 63.0, y + 38.0));
    assert_eq!(status(&desktop), "Dragged: (60.0, -40.0)");
    assert_eq!(desktop.screenshot().part(area).differences(&before), 0);
}
