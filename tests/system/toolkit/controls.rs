use std::time::Duration;

use serde_json::json;

use super::{focused, gallery, keys, status};

use crate::harness::{Desktop, Gesture, eventually};

#[test]
fn toggles_and_choices_work_by_pen_finger_and_mouse() {
    let desktop = gallery("Controls");
    for (tool, label, outcome) in [
        ("pen", "Primary", "Primary"),
        ("finger", "Grey", "Primary"),
        ("finger", "Check box", "Check box: true"),
        ("pen", "Check box", "Check box: false"),
        ("finger", "Switch", "Switch: true"),
        ("pen", "Light", "Light: false"),
        ("pen", "Olives", "Toppings: [1, 2]"),
        ("finger", "Large", "Size: 'L'"),
        ("pen", "With milk", "Extra: Some(\"milk\")"),
        ("pen", "With milk", "Extra: None"),
        ("finger", "Grid", "Ruling: 2"),
        ("finger", "Day", "Ruling: 2"),
        ("finger", "Thursday", "Day: \"Thursday\""),
        ("mouse", "Switch", "Switch: false"),
        ("mouse", "Grey", "Switch: false"),
        ("mouse", "Olives", "Toppings: [2]"),
        ("mouse", "Day", "Toppings: [2]"),
        ("mouse", "Tuesday", "Day: \"Tuesday\""),
    ] {
        let (x, y) = desktop.tree().labelled(label).centre();
        let left = |is_pressed| json!({"MouseButton": {"button": 0x110, "is_pressed": is_pressed}});
        match tool {
            "mouse" => desktop.input(&[json!({"Mouse": [x, y]}), left(true), left(false)]),
            _ => desktop.replay(&[json!({"tool": tool, "strokes": [[[x, y]]]})]),
        }
        assert_eq!(status(&desktop), outcome);
    }
    let tree = desktop.tree();
    assert_eq!(["Large", "Medium"].map(|size| tree.labelled(size).is("checked")), [true, false]);

    let [left, top, width, height] = tree.labelled("Level").rect.map(|length| length as f64);
    desktop.drag("finger", (left + 40.0, top + height / 2.0), (left + width + 30.0, top));
    assert_eq!(status(&desktop), "Level: 100");
    assert_eq!(desktop.tree().labelled("Across").value.as_deref(), Some("100"));
}

#[test]
fn the_keyboard_alone_reaches_and_works_the_controls() {
    let desktop = gallery("Controls");
    let tab_to = |label: &str| {
        let found = (0..50).any(|_| {
            desktop.key("Tab");
            let now = focused(&desktop);
            assert!(
                !matches!(now.as_deref(), Some("Grey" | "Fixed")),
                "a grey control took the focus"
            );
            now.as_deref() == Some(label)
        });
        assert!(found, "Tab never reached {label}");
    };
    let unringed = desktop.screenshot().part(desktop.tree().labelled("Plain").rect);
    tab_to("Plain");
    assert!(
        desktop.screenshot().part(desktop.tree().labelled("Plain").rect).differences(&unringed)
            > 200
    );
    for (label, pressed, outcome) in [
        ("Primary", "Return", "Primary"),
        ("Check box", "space", "Check box: true"),
        ("Medium", "Down space", "Size: 'L'"),
        ("Level", "Left Left", "Level: 50"),
        ("Day", "Down", "Day: \"Wednesday\""),
    ] {
        tab_to(label);
        keys(&desktop, pressed);
        assert_eq!(status(&desktop), outcome);
    }
    keys(&desktop, "space Down Return");
    assert_eq!(
        (status(&desktop), focused(&desktop)),
        ("Day: \"Monday\"".into(), Some("Day".into()))
    );
}

#[test]
fn one_action_feeds_its_item_its_button_its_key_and_its_gesture() {
    let desktop = gallery("Controls");
    let ways: [fn(&Desktop); 4] = [
        |desktop| ["Actions", "Fire"].into_iter().for_each(|label| desktop.tap(label)),
        |desktop| desktop.tap("Fire"),
        |desktop| desktop.key("ctrl+g"),
        |desktop| desktop.gesture("Choices", Gesture::Caret),
    ];
    for is_armed in [false, true] {
        for way in ways {
            desktop.tap("Quiet");
            way(&desktop);
            assert_eq!(status(&desktop), if is_armed { "Fire" } else { "Quiet" });
            desktop.key("Escape");
        }
        assert_eq!(desktop.tree().labelled("Fire").is("unavailable"), !is_armed);
        desktop.tap("Armed");
    }
}

#[test]
fn menus_nest_and_the_selection_enables_the_standard_items() {
    let desktop = gallery("Controls");
    ["Actions", "More", "Deepest"].into_iter().for_each(|label| desktop.tap(label));
    assert_eq!((status(&desktop), desktop.tree().of_class("menu").len()), ("Deepest".into(), 0));
    desktop.tap("Actions");
    keys(&desktop, "Up Right Down Return");
    assert_eq!(status(&desktop), "Deeper");

    desktop.key("Delete");
    assert_eq!(status(&desktop), "Deeper");
    ["Armed", "Edit"].into_iter().for_each(|label| desktop.tap(label));
    assert!(desktop.tree().labelled("Copy").is("unavailable"), "the app does not handle it");
    desktop.tap("Delete");
    assert_eq!(status(&desktop), "Delete: ()");
}

#[test]
fn flicks_step_a_pop_up_choice_and_a_question_mark_brings_help() {
    let desktop = gallery("Controls");
    for (gesture, day) in [
        (Gesture::FlickUp, "Wednesday"),
        (Gesture::DoubleFlickDown, "Monday"),
        (Gesture::FlickDown, "Monday"),
    ] {
        desktop.gesture("Day", gesture);
        assert_eq!(desktop.tree().labelled("Day").value.as_deref(), Some(day));
    }
    desktop.gesture("Plain", Gesture::Question);
    assert_eq!(desktop.tree().labels_of("quick-help"), ["A button acts when a press ends on it."]);
    assert_eq!(status(&desktop), "Day: \"Monday\"", "the gesture did not press the button");
}

#[test]
fn a_held_button_repeats_by_the_clock() {
    let desktop = gallery("Controls");
    let (x, y) = desktop.tree().labelled("Repeat").centre();
    std::fs::write(
        desktop.path("hold"),
        json!({"strokes": [[[x, y, 0], [x, y, 600_000]]]}).to_string(),
    )
    .unwrap();
    let _hold =
        crate::harness::Process(desktop.quire().args(["ctl", "pen", "hold"]).spawn().unwrap());
    eventually("it has repeated three times", || {
        desktop.advance(Duration::from_millis(600));
        status(&desktop)
            .strip_prefix("Repeat: ")
            .is_some_and(|count| count.parse::<u32>().unwrap() >= 3)
    });
}

#[test]
fn fields_filter_validate_and_format() {
    let desktop = gallery("Text");
    let value = |label| desktop.tree().labelled(label).value.clone().unwrap();
    for (label, typed, outcome) in [
        ("Name", "Zoë 🖋\n", "Name: \"Zoë 🖋\""),
        ("Code", "abcdefgh\n", "Code: \"ABCDEF\""),
        ("Age", "0x42\n", "Age: \"42\""),
        ("Date", "2032/2/29\n", "Date: \"2032-02-29\""),
        ("Secret", "!\n", "Secret: \"sesame!\""),
        ("A name", "Ann\t", "guest: Some(Text(\"Ann\"))"),
    ] {
        desktop.tap(label);
        desktop.type_text(typed);
        assert_eq!(status(&desktop), outcome);
    }
    assert_eq!(value("Secret"), "●".repeat(7));

    desktop.tap("Age");
    desktop.type_text("0\t");
    assert!(desktop.tree().labelled("Age").is("invalid") && value("Age") == "420");
    desktop.tree().labelled("Give a whole number from 0 to 120");
    assert_eq!(status(&desktop), "guest: Some(Text(\"Ann\"))");
    desktop.tap("Book");
    assert_eq!(status(&desktop), "book: None");
}

#[test]
fn the_pen_places_the_caret_and_selects_in_a_field() {
    let desktop = gallery("Text");
    desktop.tap("Name");
    desktop.type_text("one two");
    let ([left, ..], (_, y)) =
        (desktop.tree().labelled("Name").rect, desktop.tree().labelled("Name").centre());
    desktop.write(&[vec![(left as f64 + 12.0, y)]]);
    desktop.type_text("> ");
    desktop.gesture_at((left as f64 + 38.0, y), Gesture::DoubleTap);
    desktop.type_text("1\n");
    assert_eq!(status(&desktop), "Name: \"> 1 two\"");
}

#[test]
fn every_app_follows_the_theme_and_the_font_even_while_it_is_stopped() {
    let (desktop, id) = Desktop::on_example("gallery");
    let (before, light) = (desktop.tree().labelled("Primary").rect, desktop.screenshot());
    let (pid, accent) = (desktop.pid_of(&id).unwrap(), [[0x24, 0x56, 0xd6], [0x8f, 0xb0, 0xff]]);
    crate::harness::signal(pid, rustix::process::Signal::STOP);
    ["Settings", "Dark", "Close"].into_iter().for_each(|label| desktop.tap(label));
    let mark = desktop.tree().labelled("Medium").children[0].rect;
    assert_eq!(accent.map(|color| light.part(mark).count(color) > 100), [true, false]);
    assert_eq!(
        accent.map(|color| desktop.screenshot().part(mark).count(color) > 100),
        [false, true]
    );
    eventually("the choice is stored", || desktop.run(&["config"]).contains("\"dark\""));

    desktop.configure("[text]\nsize = 22\n");
    eventually("the button grows", || desktop.tree().labelled("Primary").rect[2] > before[2] + 15);
    crate::harness::signal(pid, rustix::process::Signal::CONT);
}

#[test]
fn the_font_is_chosen_in_the_settings() {
    let desktop = Desktop::headless(&[]);
    let width = || desktop.tree().labelled("Stationery").rect[2];
    let before = width();
    desktop.taps("Settings,Font,DejaVu Sans Mono");
    eventually("it is stored", || desktop.run(&["config"]).contains("DejaVu Sans Mono"));
    assert_ne!(width(), before);
}
