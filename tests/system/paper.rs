//! Writing.

use std::fs::{DirEntry, read_dir};
use std::time::Duration;

use serde_json::json;

use crate::harness::{Desktop, Picture, eventually, line, loops};

const AROUND_Y_300: [i64; 4] = [80, 290, 440, 20];

#[test]
fn pressure_widens_the_line_at_every_scale() {
    for scale in [1.0, 1.5, 2.0] {
        let (desktop, _) = Desktop::on_paper(&["--scale", &scale.to_string()]);
        let stroke = |y, pressure| line((100.0, y), (500.0, y), pressure);
        desktop.replay(&[json!({"strokes": [stroke(300.0, 0.1), stroke(400.0, 0.9)]})]);
        let picture = desktop.screenshot();
        for (y, width) in [(290, 1.12), (390, 2.88)] {
            let measured = picture.part([200, y, 200, 20]).ink() / 200.0 / scale;
            assert!((measured - width).abs() < 0.15, "{measured} wide at scale {scale}");
        }
    }
}

#[test]
fn the_eraser_end_takes_what_it_touches_and_undo_brings_it_back() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    [300.0, 340.0, 500.0].into_iter().for_each(|y| desktop.drag("pen", (100.0, y), (500.0, y)));
    let page = || desktop.screenshot().part([20, 120, 1100, 600]);
    let written = page();

    desktop.replay(&[json!({"tool": "eraser", "strokes": [[[300, 250], [310, 400]]]})]);
    assert_eq!(
        (desktop.screenshot().part(AROUND_Y_300).ink(), desktop.strokes(&paper).len()),
        (0.0, 1)
    );
    let erased = page();

    desktop.tap("Undo");
    assert_eq!(page().differences(&written), 0);
    desktop.ctl(&["key", "ctrl+shift+z"]);
    assert_eq!(page().differences(&erased), 0);
}

#[test]
fn the_tools_change_what_the_tip_does() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.tap("Red");
    desktop.tap("Options");
    desktop.tap("Bold line");
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    assert!(desktop.screenshot().part(AROUND_Y_300).count([0xd2, 0x3f, 0x31]) >= 800);
    assert_eq!(desktop.strokes(&paper)[0].color, 0xd23f31ff);

    desktop.tap("Eraser");
    desktop.drag("pen", (300.0, 250.0), (300.0, 350.0));
    assert_eq!(desktop.strokes(&paper), []);
    desktop.ctl(&["type", "p"]);
    desktop.drag("pen", (300.0, 250.0), (300.0, 350.0));
    assert_eq!(desktop.strokes(&paper).len(), 1);
}

#[test]
fn undo_outlives_the_process_and_shows_what_it_brings_back() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    desktop.drag("eraser", (300.0, 250.0), (300.0, 350.0));
    (0..5).for_each(|_| desktop.drag("finger", (900.0, 750.0), (900.0, 150.0)));
    desktop.ctl(&["turn", "contents"]);
    desktop.ctl(&["turn", &paper]);

    desktop.ctl(&["key", "ctrl+z"]);
    assert!(desktop.screenshot().part([20, 120, 1100, 600]).ink() > 700.0);
    desktop.tap("Edit");
    desktop.tap("Undo");
    assert_eq!(desktop.strokes(&paper), []);
}

#[test]
fn the_roll_never_ends_and_its_bar_leads_back_to_the_top() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    let first = desktop.screenshot().part(AROUND_Y_300);
    let bar = desktop.tree().of_class("scroll-bar")[1].centre().0;
    for _ in 0..4 {
        desktop.drag("pen", (bar, 400.0), (bar, 799.0));
        assert_eq!(desktop.screenshot().part(AROUND_Y_300).ink(), 0.0);
        desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    }
    assert!(desktop.tree().of_class("paper")[0].rect[1] < -8000);
    desktop.drag("pen", (bar, 400.0), (bar, 0.0));
    assert_eq!(desktop.screenshot().part(AROUND_Y_300).differences(&first), 0);
    assert_eq!(desktop.strokes(&paper).len(), 5);
}

#[test]
fn ink_written_in_landscape_can_be_reached_in_portrait() {
    let (desktop, _) = Desktop::on_paper(&[]);
    desktop.drag("pen", (1000.0, 700.0), (1180.0, 700.0));
    desktop.ctl(&["rotate", "270"]);
    desktop.drag("finger", (700.0, 600.0), (20.0, 600.0));
    assert!(desktop.screenshot().part([20, 690, 725, 20]).ink() > 340.0);
}

#[test]
fn a_desktop_left_alone_draws_nothing() {
    let (desktop, _) = Desktop::on_paper(&[]);
    desktop.replay(&[json!({"strokes": [loops(100.0, 400.0)]})]);
    let stats = desktop.stats();
    assert_eq!(stats["ink_ms"]["events"], 120);
    assert!(
        stats["ink_ms"]["p50"].as_f64() > Some(0.0)
            && stats["ink_ms"]["p50"].as_f64() <= stats["ink_ms"]["p99"].as_f64()
    );

    let hover = "A: 00 0 100 0 0 0\nA: 01 0 100 0 0 0\nE: 0.0 0003 0000 50\nE: 0.0 0003 0001 50\nE: 0.0 0000 0000 0\nE: 0.1 0003 0000 51\nE: 0.1 0000 0000 0\n";
    std::fs::write(desktop.path("hover.events"), hover).unwrap();
    desktop.ctl(&["pen", "hover.events"]);
    desktop.screenshot();
    assert_eq!(desktop.stats()["frames"], stats["frames"]);
}

#[test]
fn a_desktop_left_alone_comes_to_rest() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.replay(&[json!({"strokes": [loops(100.0, 400.0)]})]);
    let shell = desktop.tree().of_class("notebook")[0].pid;
    let pids = [desktop.pid(), shell, desktop.pid_of(&paper).unwrap()];
    let wake_ups = || {
        let threads = pids.iter().flat_map(|pid| read_dir(format!("/proc/{pid}/task")).unwrap());
        let count = |thread: DirEntry| {
            let status = std::fs::read_to_string(thread.path().join("status")).ok()?;
            Some(status.split_once("\nvoluntary_ctxt_switches:")?.1.to_owned())
        };
        Vec::from_iter(threads.flatten().filter_map(count))
    };
    eventually("no thread wakes for a while", || {
        let before = wake_ups();
        std::thread::sleep(Duration::from_millis(1500));
        !before.is_empty() && wake_ups() == before
    });
}

#[test]
fn exports_hold_the_ink_whether_or_not_the_desktop_runs() {
    let (mut desktop, paper) = Desktop::on_paper(&[]);
    let [left, top, ..] = desktop.tree().of_class("paper")[0].rect;
    desktop.drag("pen", (100.0, 300.0), (1100.0, 300.0));
    desktop.run(&["export", &paper, "-o", "page.png"]);
    desktop.quit();
    desktop.run(&["export", &paper, "-o", "page.SVG"]);
    assert!(
        desktop
            .command("rsvg-convert")
            .args(["-z", "2", "-b", "white", "-o", "svg.png", "page.SVG"])
            .status()
            .unwrap()
            .success()
    );

    for file in ["page.png", "svg.png"] {
        let picture = Picture::read(&desktop.path(file));
        let stroke = picture.part([(100 - left) * 2 - 10, (300 - top) * 2 - 10, 2020, 20]);
        assert!((stroke.ink() / 8000.0 - 1.0).abs() < 0.03, "{file}: {}", stroke.ink());
        assert_eq!(picture.ink(), stroke.ink());
    }
}
