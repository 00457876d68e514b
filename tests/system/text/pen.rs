use serde_json::json;

use super::Page;
use crate::harness::{Gesture, pen_event};

const WORDS: &str = "alpha bravo charlie delta. Echo foxtrot";

impl Page {
    fn accept_pad(&self) {
        self.write(&[vec![self.tree().labelled("Pad").labelled("OK").centre()]]);
    }
}

#[test]
fn gestures_change_what_they_are_drawn_on_and_are_undone() {
    let page = Page::of(WORDS);
    let [bravo, after_bravo, echo] = [8, 11, 29].map(|characters| page.place(characters));
    let cases = [
        (Gesture::CrossOut, bravo, "alpha charlie delta. Echo foxtrot"),
        (Gesture::Pigtail, (bravo.0 + 4.0, bravo.1), "alpha brvo charlie delta. Echo foxtrot"),
        (Gesture::DownRight, bravo, "alpha br avo charlie delta. Echo foxtrot"),
        (Gesture::DownLeft, after_bravo, "alpha bravo\n\ncharlie delta. Echo foxtrot"),
        (Gesture::DownRightFlick, bravo, "alpha br\tavo charlie delta. Echo foxtrot"),
        (Gesture::DownLeftFlick, bravo, "alpha br<br>avo charlie delta. Echo foxtrot"),
        (Gesture::RightUpFlick, bravo, "alpha BRAVO charlie delta. Echo foxtrot"),
        (Gesture::RightUp, bravo, "alpha Bravo charlie delta. Echo foxtrot"),
        (Gesture::RightDown, echo, "alpha bravo charlie delta. echo foxtrot"),
    ];
    for (gesture, at, expected) in cases {
        page.gesture_at(at, gesture);
        assert_eq!(page.markdown(), expected, "{gesture}");
        page.gesture_at(echo, Gesture::CircleCrossOut);
        assert_eq!(page.markdown(), WORDS, "{gesture}");
    }
    let [left, right] = [6, 19].map(|characters| page.place(characters));
    let pass = |pass: u8| {
        (
            if pass.is_multiple_of(2) { left.0 } else { right.0 },
            left.1 - 7.0 + 2.0 * f64::from(pass),
        )
    };
    page.write(&[(0..8).map(pass).collect()]);
    assert_eq!(page.markdown(), "alpha delta. Echo foxtrot");
}

#[test]
fn letters_style_a_word() {
    let page = Page::of(WORDS);
    let (x, y) = page.place(8);
    let n = [
        (0.0, 0.0),
        (0.0, -18.0),
        (0.0, -36.0),
        (13.0, -18.0),
        (26.0, 0.0),
        (26.0, -18.0),
        (26.0, -36.0),
    ];
    let bowl = |top: f64| {
        (0..=8)
            .map(move |step| f64::from(step) * std::f64::consts::FRAC_PI_8)
            .map(move |turn| (22.0 * turn.sin(), top + 9.0 - 9.0 * turn.cos()))
    };
    let placed = |points: Vec<(f64, f64)>| {
        points.into_iter().map(|(right, down)| (x + right, y + down)).collect()
    };
    page.write(&[
        placed(vec![(0.0, 0.0), (0.0, 12.0), (0.0, 24.0), (0.0, 36.0)]),
        placed(bowl(0.0).chain(bowl(18.0)).collect()),
    ]);
    assert_eq!(page.markdown(), "alpha **bravo** charlie delta. Echo foxtrot");
    page.write(&[placed(n.to_vec())]);
    assert_eq!(page.markdown(), WORDS);
}

#[test]
fn taps_brackets_and_a_press_select() {
    let page = Page::of(WORDS);
    let [start, bravo, charlie, end] = [6, 8, 15, 19].map(|characters| page.place(characters));
    let selected = |expected: &str| {
        page.type_text("X");
        assert_eq!(page.spoken(), expected);
        page.key("ctrl+z");
    };
    let taps = [
        (Gesture::Tap, "alpha brXavo charlie delta. Echo foxtrot"),
        (Gesture::DoubleTap, "alpha X charlie delta. Echo foxtrot"),
        (Gesture::TripleTap, "X Echo foxtrot"),
        (Gesture::QuadrupleTap, "X"),
    ];
    for (gesture, expected) in taps {
        page.gesture_at(bravo, gesture);
        selected(expected);
    }
    page.gesture_at(start, Gesture::LeftBracket);
    page.gesture_at(end, Gesture::RightBracket);
    selected("alpha X delta. Echo foxtrot");
    page.carry(bravo, charlie, false);
    selected("alpha Xrlie delta. Echo foxtrot");
}

#[test]
fn a_press_moves_the_selection_and_a_tap_and_press_copies_it() {
    let page = Page::of("one **two** three four");
    let [one, two, end] = [0, 5, 18].map(|characters| page.place(characters));
    page.gesture_at(two, Gesture::DoubleTap);
    page.carry(two, end, false);
    assert_eq!(page.markdown(), "one three four **two**");
    page.carry((end.0 - 10.0, end.1), one, true);
    assert_eq!(page.markdown(), "**two** one three four **two**");
}

#[test]
fn writing_is_appended_inserted_and_mended() {
    let page = Page::of("");
    page.handwrite("Space to write", "THE");
    page.handwrite("Space to write", "LANE");
    assert_eq!(page.spoken(), "THE LANE");

    page.gesture_at(page.place(3), Gesture::Caret);
    page.handwrite("Writing area", "HOTEL");
    page.accept_pad();
    assert_eq!(page.spoken(), "THE HOTEL LANE");

    page.gesture_at(page.place(12), Gesture::Circle);
    let [x, y, ..] = page.tree().labelled("Pad").labelled("Writing area").rect;
    page.write(&quire_testing::block_letters("T", (x as f64 + 90.0, y as f64 + 14.0), 28.0));
    page.accept_pad();
    assert_eq!(page.spoken(), "THE HOTEL LATE");

    page.gesture_at(page.place(6), Gesture::CircleLine);
    page.handwrite("Writing area", "HALL");
    page.accept_pad();
    assert_eq!(page.spoken(), "THE HALL LATE");

    page.gesture_at(page.place(9), Gesture::UpRight);
    let [x, y, ..] = page.tree().labelled("Pad").labelled("Writing area").rect;
    page.write(&quire_testing::block_letters("E", (x as f64 + 10.0, y as f64 + 14.0), 28.0));
    assert_eq!(page.spoken(), "THE HALL ELATE");

    page.replay(&[json!({"tool": "eraser", "strokes": [[page.place(6)]]})]);
    assert_eq!(page.spoken(), "THE ELATE");
}

#[test]
fn a_task_is_ticked_by_a_tap_on_its_box_or_by_a_check_mark() {
    let page = Page::of("- [ ] milk\n- [ ] eggs");
    let [milk, eggs] = [0, 7].map(|characters| page.place(characters));
    page.write(&[vec![(milk.0 - 18.0, milk.1)]]);
    assert_eq!(page.markdown(), "- [x] milk\n- [ ] eggs");
    page.gesture_at(eggs, Gesture::Check);
    assert_eq!(page.markdown(), "- [x] milk\n- [x] eggs");
}

#[test]
fn one_tap_mends_a_word_that_was_written_after_the_text() {
    let page = Page::of("At");
    page.handwrite("Space to write", "THE LANE");
    let tree = page.tree();
    for choice in &tree.labelled("Word 1").children[1..3] {
        page.write(&[vec![choice.centre()]]);
        assert_eq!(page.spoken(), format!("At {} LANE", choice.label));
    }
    page.type_text("!");
    assert!(page.tree().find("Word 1").is_none());
}

#[test]
fn a_word_is_kept_though_the_page_is_turned_before_it_is_read() {
    let page = Page::of("");
    let tree = page.tree();
    let [x, y, ..] = tree.labelled("Space to write").rect;
    let mut strokes =
        quire_testing::block_letters("HOTEL", (x as f64 + 24.0, y as f64 + 6.0), 28.0);
    strokes.push(vec![tree.labelled("Contents").centre()]);
    page.write(&strokes);
    assert_eq!(page.title(), "Notebook");
    crate::harness::eventually("its process has ended", || page.pid_of(&page.id).is_none());
    assert_eq!(page.markdown(), "HOTEL");
}

#[test]
fn keys_act_after_the_word_that_was_written_before_them() {
    let page = Page::of("alpha");
    page.key("ctrl+End");
    page.type_text(" bravo");
    page.while_stopped(&page.id, || {
        page.handwrite("Space to write", "HOTEL");
        page.key("ctrl+z");
        page.type_text("!");
    });
    page.turn_away_and_back();
    assert_eq!(page.markdown(), "alpha bravo!");
}

#[test]
fn a_key_ends_a_word_though_the_pen_has_not_paused() {
    let page = Page::of("");
    page.key("ctrl+End");
    let [x, y, ..] = page.tree().labelled("Space to write").rect;
    let mut events = Vec::new();
    for stroke in quire_testing::block_letters("HOTEL", (x as f64 + 24.0, y as f64 + 6.0), 28.0) {
        events.extend(stroke.iter().map(|at| pen_event(*at, true, false)));
        events.push(pen_event(*stroke.last().unwrap(), false, false));
    }
    let full_stop = |is_pressed| json!({"Key": {"code": 52, "is_pressed": is_pressed}});
    page.input(&[events, vec![full_stop(true), full_stop(false)]].concat());
    page.turn_away_and_back();
    assert_eq!(page.markdown(), "HOTEL.");
}

#[test]
fn a_busy_text_loses_no_typing_to_a_tap() {
    let page = Page::of("alpha");
    page.key("ctrl+End");
    page.type_text(" bravo");
    let space = page.tree().labelled("Space to write").centre();
    page.while_stopped(&page.id, || {
        page.write(&[vec![space]]);
        page.type_text(" charlie");
    });
    page.turn_away_and_back();
    assert_eq!(page.markdown(), "alpha bravo charlie");
}

#[test]
fn a_pad_that_is_tapped_away_keeps_the_words_that_are_still_being_read() {
    let page = Page::of("");
    page.taps("Insert,Writing pad");
    let [x, y, ..] = page.tree().labelled("Pad").of_class("scratch-paper")[0].rect;
    page.while_stopped(&page.id, || {
        for (word, along) in [("HOTEL", 24.0), ("LANE", 260.0)] {
            page.write(&quire_testing::block_letters(
                word,
                (x as f64 + along, y as f64 + 20.0),
                28.0,
            ));
        }
        page.write(&[vec![(1000.0, 600.0)]]);
    });
    crate::harness::eventually("both have come", || page.markdown() == "HOTEL LANE");
}
