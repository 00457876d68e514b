//! What goes wrong with pens elsewhere. Real devices are in the virtual machine's tests.

use std::fmt::Write;

use rustix::process::Signal;
use serde_json::json;

use crate::harness::{Desktop, eventually, line, signal};
use crate::nested::nest_in;

const X: (u16, u16) = (3, 0);
const Y: (u16, u16) = (3, 1);
const TOUCH: (u16, u16) = (1, 0x14a);
const PEN: (u16, u16) = (1, 0x140);
const ERASER: (u16, u16) = (1, 0x141);
const BUTTON: (u16, u16) = (1, 0x14b);
const SECOND_BUTTON: (u16, u16) = (1, 0x14c);

type Report<'a> = &'a [((u16, u16), i32)];

/// Replays a pen whose units are the pixels of a 1280 by 800 screen.
fn replay(desktop: &Desktop, reports: &[Report]) {
    let mut text = "A: 00 0 1280 0 0 0\nA: 01 0 800 0 0 0\n".to_owned();
    for ((kind, code), value) in
        reports.iter().flat_map(|report| report.iter().chain(&[((0, 0), 0)]))
    {
        writeln!(text, "E: 0.0 {kind:04x} {code:04x} {value}").unwrap();
    }
    std::fs::write(desktop.path("pen.events"), text).unwrap();
    desktop.ctl(&["pen", "pen.events"]);
}

fn scrolled(desktop: &Desktop) -> i64 {
    let tree = desktop.tree();
    tree.of_class("scroll-window")[0].rect[1] - tree.of_class("paper")[0].rect[1]
}

#[test]
fn a_palm_just_after_the_pen_does_nothing_in_any_client() {
    let outer = Desktop::headless(&[]);
    std::fs::write(outer.path("inner.toml"), "[touch]\npalm-rejection = false\n").unwrap();
    let inner = nest_in(&outer, &["--config", "inner.toml"]);
    let paper = inner.turn_to_new_paper();
    let stroke = json!({"strokes": [line((100.0, 300.0), (500.0, 300.0), 0.5)]});
    let lines = [
        stroke.clone(),
        json!({"tool": "finger", "strokes": [line((900.0, 600.0), (900.0, 400.0), 0.5)]}),
        stroke,
    ];
    outer.replay(&lines);
    eventually("both strokes are stored", || inner.strokes(&paper).len() == 2);
    assert_eq!(scrolled(&inner), 0);

    outer.turn_to_new_paper();
    outer.replay(&lines);
    assert_eq!(scrolled(&outer), 0);
    outer.configure("[touch]\npalm-delay = 0\n");
    eventually("the setting lets it through", || {
        outer.replay(&lines);
        scrolled(&outer) > 0
    });
}

#[test]
fn the_tool_is_decided_at_each_contact() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let across: [Report; 4] = [&[(X, 100), (Y, 300)], &[(TOUCH, 1)], &[(X, 500)], &[(TOUCH, 0)]];
    let down: [Report; 4] = [&[(X, 300), (Y, 250)], &[(TOUCH, 1)], &[(Y, 350)], &[(TOUCH, 0)]];
    replay(
        &desktop,
        &[&across[..], &[&[(PEN, 0), (ERASER, 1)]], &down, &[&[(ERASER, 0), (PEN, 1)]], &across]
            .concat(),
    );
    assert_eq!(desktop.strokes(&paper).len(), 1);

    // Held at the contact and released before the stroke is reached, the button still erases.
    replay(
        &desktop,
        &[&[(SECOND_BUTTON, 1)], down[0], down[1], &[(SECOND_BUTTON, 0)], down[2], down[3]],
    );
    assert_eq!(desktop.strokes(&paper), []);
    replay(&desktop, &[across[0], across[1], &[(SECOND_BUTTON, 1)], across[2], across[3]]);
    assert_eq!(desktop.strokes(&paper)[0].samples.len(), 3);
}

#[test]
fn the_pressure_curve_and_the_buttons_are_the_user_s() {
    let desktop = Desktop::session("[pen]\nbutton = \"scroll\"\n");
    let paper = desktop.turn_to_new_paper();
    replay(
        &desktop,
        &[&[(X, 300), (Y, 500), (BUTTON, 1)], &[(TOUCH, 1)], &[(Y, 400)], &[(TOUCH, 0)]],
    );
    assert_eq!((scrolled(&desktop), desktop.strokes(&paper).len()), (100, 0));

    ["Settings", "Light hand", "Close"].into_iter().for_each(|label| desktop.tap(label));
    desktop.replay(&[json!({"strokes": [line((100.0, 300.0), (500.0, 300.0), 0.3)]})]);
    assert!((desktop.strokes(&paper)[0].pressures()[0] - 0.55).abs() < 1e-4);
    eventually("it is stored beside the user's own setting", || {
        let text = std::fs::read_to_string(desktop.config()).unwrap();
        text.contains("[0.3, 0.55]") && text.contains("scroll")
    });
}

#[test]
fn a_stroke_that_leaves_its_window_stays_whole_and_presses_nothing() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.drag("pen", (600.0, 400.0), desktop.tree().labelled("Contents").centre());
    assert_eq!((desktop.title().as_str(), desktop.strokes(&paper)[0].samples.len()), ("Paper", 22));
}

#[test]
fn a_pen_that_leaves_mid_stroke_keeps_it_and_returns_without_a_line() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let leave: Report = &[(X, 0), (Y, 0), (PEN, 0)];
    replay(
        &desktop,
        &[
            &[(X, 100), (Y, 300), (TOUCH, 1)],
            &[(X, 300)],
            leave,
            &[(PEN, 1), (X, 600), (Y, 500), (TOUCH, 1)],
            &[(X, 800)],
        ],
    );
    assert_eq!(desktop.strokes(&paper).len(), 2);
    assert!((desktop.screenshot().part([20, 120, 1100, 600]).ink() - 800.0).abs() < 30.0);
}

#[test]
fn a_press_that_ends_by_leaving_or_by_a_death_holds_nothing() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let (before, (x, y)) = (desktop.screenshot(), desktop.tree().labelled("Red").centre());
    replay(&desktop, &[&[(X, x as i32), (Y, y as i32), (TOUCH, 1)], &[(PEN, 0)]]);
    assert_eq!(desktop.screenshot().differences(&before), 0);

    std::fs::write(
        desktop.path("slow.jsonl"),
        r#"{"strokes": [[[100, 300, 0], [500, 300, 1], [500, 600, 600000]]]}"#,
    )
    .unwrap();
    let pen = crate::harness::Process(
        desktop.quire().args(["ctl", "pen", "slow.jsonl"]).spawn().unwrap(),
    );
    eventually("the ink shows", || desktop.screenshot().differences(&before) > 0);
    signal(desktop.pid_of(&paper).unwrap(), Signal::KILL);
    drop(pen);
    let contents = desktop.tree().labelled("Contents").centre();
    desktop.drag("finger", contents, contents);
    assert_eq!(desktop.title(), "Notebook");
}

#[test]
fn the_press_that_wakes_the_screen_makes_no_mark() {
    let desktop = Desktop::session("[power]\nbutton = \"blank\"\n");
    let paper = desktop.turn_to_new_paper();
    desktop.ctl(&["key", "XF86PowerOff"]);
    for strokes in [0, 1] {
        desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
        assert_eq!(desktop.strokes(&paper).len(), strokes);
    }
}
