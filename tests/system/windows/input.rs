use quire_sdk::imagepoint::Point;
use quire_sdk::imagepoint::ink::Pen;
use quire_sdk::toolkit::{List, Tracker};
use serde_json::json;

use super::*;
use crate::harness::line;

fn noting(window: &Window<App>, flags: Input, answer: Answer) -> Window<App> {
    let tag = window.current_tag();
    window.on_input(flags, move |app, event| {
        match event {
            InputEvent::Pointer(pointer) => app.note((tag, pointer.phase)),
            InputEvent::KeyState { code, is_pressed, .. } => app.note((code, is_pressed)),
            InputEvent::Typed { text, .. } => app.note(text),
            InputEvent::Injected { kind, position, .. } => app.note((tag, kind, position.x)),
            _ => {}
        }
        answer
    })
}

fn square(app: &App, tag: u32) -> Window<App> {
    app.add(&app.page, tag).bounds(Bounds::new(100, 100, 200, 200))
}

#[test]
fn an_event_rises_from_a_guest_to_its_host_until_it_is_ended() {
    let desktop = patient_desktop();
    let host = Remote::page(&desktop, "Host");
    host.run(|app| {
        noting(&square(app, 1), Input::Pen | Input::Answers, Answer::TERMINATE);
        noting(&app.page, Input::Pen, Answer::TERMINATE);
    });
    let guest = host.guest(1);
    guest.run(|app| {
        _ = noting(&app.page.tag(2), Input::Pen | Input::Tap | Input::Answers, Answer::CONTINUE)
    });
    desktop.tap("guest");
    assert_eq!(guest.notes(), ["(2, Down)", "(2, Up)", "(2, Tap(1))"]);
    assert_eq!(host.notes(), ["(1, Down)", "(1, Up)"]);
}

#[test]
fn a_hold_comes_while_the_pen_is_still_down() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Hold");
    app.run(|app| {
        _ = noting(&square(app, 1), Input::Pen | Input::Hold | Input::Tap, Answer::TERMINATE)
    });
    let (x, y) = desktop.tree().labelled("#1").centre();
    let pen = desktop.path("hold.jsonl");
    std::fs::write(&pen, json!({"strokes": [[[x, y, 0], [x, y, 100_000]]]}).to_string()).unwrap();
    let _replay =
        crate::harness::Process(desktop.quire().args(["ctl", "pen"]).arg(pen).spawn().unwrap());
    let mut notes = Vec::new();
    eventually("the hold comes", || {
        notes.extend(app.notes());
        notes == ["(1, Down)", "(1, Hold(0))"]
    });
}

#[test]
fn a_filter_and_a_grab_come_first_but_cannot_take_the_pen_from_the_notebook() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Modes");
    app.run(|app| {
        noting(&app.add(&app.page, 1), Input::Pen, Answer::CONTINUE).filter(Some(0));
        let grabber = noting(&app.add(&app.page, 2), Input::Pen, Answer::TERMINATE.and_grab());
        grabber.on_role(|app, role, _| app.note(role)).grab(Input::empty(), GrabFlags::Swallow);
        noting(&square(app, 3), Input::Pen, Answer::TERMINATE);
    });
    desktop.tap("#3");
    assert_eq!(app.notes(), ["Grabbing", "(1, Down)", "(2, Down)", "(1, Up)", "(2, Up)"]);
    desktop.tap("Contents");
    assert_ne!(desktop.title(), "Modes");
    assert_eq!(app.notes(), ["NotGrabbing"]);
}

#[test]
fn a_filter_skips_other_filters_or_purges_a_whole_contact() {
    let heard = |answer| {
        let desktop = patient_desktop();
        let app = Remote::page(&desktop, "Filters");
        app.run(move |app| {
            noting(&app.add(&app.page, 1), Input::Pen, answer).filter(Some(0));
            noting(&app.add(&app.page, 2), Input::Pen, Answer::CONTINUE).filter(Some(10));
            noting(&square(app, 3), Input::Pen, Answer::TERMINATE);
        });
        desktop.tap("#3");
        app.notes()
    };
    assert_eq!(heard(Answer::skip_to(11)), ["(1, Down)", "(3, Down)", "(1, Up)", "(3, Up)"]);
    assert_eq!(heard(Answer::PURGE), ["(1, Down)"]);
}

#[test]
fn a_tracker_follows_a_drag_to_its_lift() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Tracker");
    app.run(|app| {
        let noting = |what| move |app: &mut App, _, to: Point| app.note((what, to.x));
        square(app, 1).on_drag(move |_, _| {
            Some(Tracker::new(noting("done")).after_travel(45.0).on_update(noting("at")))
        });
    });
    let (x, y) = desktop.tree().labelled("#1").centre();
    desktop.write(&[vec![(x, y), (x + 30.0, y), (x + 60.0, y)]]);
    let mut notes = app.notes();
    notes.dedup();
    assert_eq!(notes, [r#"("at", 160.0)"#, r#"("done", 160.0)"#]);
}

#[test]
fn a_list_says_when_its_last_row_comes_into_view() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "List");
    app.run(|app| {
        let list = List::of_text(&app.session, "Rows", |_| 12, |_, row| row.to_string());
        app.page.add(&list.window().bounds(Bounds::new(0, 0, 300, 300)));
        app.kept.push(Box::new(list.on_end(|app| app.note("end"))));
    });
    assert!(app.notes().is_empty());
    let (x, y) = desktop.tree().labelled("5").centre();
    desktop.drag("finger", (x, y), (x, y - 300.0));
    assert!(!app.notes().is_empty());
}

#[test]
fn keys_and_an_app_s_own_events_reach_its_windows() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Keys");
    app.run(|app| {
        noting(&square(app, 1), Input::Keys | Input::Text | Input::Injected, Answer::TERMINATE)
            .become_target();
        let mut injection = Injection::default();
        (injection.kind, injection.position) = (7, Some((150.0, 150.0).into()));
        app.page.inject(injection, None, |app, was_ended| app.note(was_ended));
    });
    desktop.ctl(&["type", "a"]);
    assert_eq!(app.notes(), ["(1, 7, 50.0)", "true", "(30, true)", "\"a\"", "(30, false)"]);
}

#[test]
fn ink_on_the_acetate_crosses_other_windows_and_goes_with_the_pen() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Acetate");
    app.run(|app| {
        _ = square(app, 1)
            .acetate(Some(Pen::new(RED, 6.0)))
            .on_stroke(|app, stroke| app.note(stroke.samples.len()))
    });
    let ((x, y), pen) = (desktop.tree().labelled("#1").centre(), desktop.path("gesture.jsonl"));
    let pause = json!([[x, y, 1000], [x, y, 100_000]]);
    std::fs::write(
        &pen,
        json!({"strokes": [line((x, y), (x + 500.0, y), 1.0), pause]}).to_string(),
    )
    .unwrap();
    let replay =
        crate::harness::Process(desktop.quire().args(["ctl", "pen"]).arg(pen).spawn().unwrap());
    eventually("the stroke comes", || app.notes() == ["21"]);
    assert!(
        desktop.screenshot().part([x as i64 + 200, y as i64 - 5, 100, 10]).count([255, 0, 0]) > 300
    );
    drop(replay);
    eventually("the ink goes", || red(&desktop) == 0);
}

#[test]
fn a_hung_app_shows_the_busy_clock_and_holds_up_nobody() {
    let desktop = Desktop::session("[timing]\nbusy = 1");
    let app = Remote::page(&desktop, "Busy");
    app.run(|app| _ = noting(&square(app, 1), Input::Pen | Input::Answers, Answer::TERMINATE));
    let (hung, clocks) = (app.hang(), || desktop.tree().of_class("busy-clock").len());
    desktop.tap("#1");
    assert_eq!(clocks(), 1);
    desktop.tap("Contents");
    assert!(desktop.title() != "Busy" && clocks() == 0);
    drop(hung);
    app.run(|_| ());
    assert_eq!(app.notes(), ["(1, Down)", "(1, Up)"]);
}

#[test]
fn the_pen_drags_a_window_as_far_as_its_parent_allows() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Drag");
    app.run(|app| {
        square(app, 1).style(Style::DragAtOnce, true);
        app.page.on_proposal(|_, proposal| Decision::Rewrite(Bounds { y: 100, ..proposal.bounds }));
    });
    let (x, y) = desktop.tree().labelled("#1").centre();
    desktop.drag("pen", (x, y), (x + 80.0, y - 60.0));
    assert_eq!(bounds(&desktop, 1), [180, 100, 200, 200]);
}
