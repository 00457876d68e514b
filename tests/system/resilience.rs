//! Processes that stop, crash or are killed.

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::harness::{Desktop, eventually, is_running, line, loops, signal};

#[test]
fn live_ink_is_the_very_pixels_that_the_document_then_draws() {
    for scale in ["1", "1.25", "2"] {
        let (desktop, paper) = Desktop::on_paper(&["--scale", scale]);
        desktop.drag("finger", (900.0, 700.0), (900.0, 623.0));
        let page = || desktop.screenshot().part([40, 250, 1000, 450]);
        let pid = desktop.pid_of(&paper).unwrap();
        signal(pid, Signal::STOP);
        desktop.replay(&[
            json!({"strokes": [loops(100.0, 400.3), loops(120.5, 420.0), [[600, 600]]]}),
        ]);
        let live = page();
        assert!(live.ink() > 1000.0 && desktop.strokes(&paper).is_empty());

        signal(pid, Signal::CONT);
        assert_eq!(page().differences(&live), 0, "at scale {scale}");
        assert_eq!(desktop.strokes(&paper).len(), 3);
        (0..3).for_each(|_| desktop.tap("Undo"));
        assert_eq!(page().ink(), 0.0);
    }
}

#[test]
fn a_stopped_document_scrolls_lets_pages_turn_and_loses_nothing() {
    let (desktop, stopped) = Desktop::on_paper(&[]);
    let other = desktop.ctl(&["new", "paper", "--name", "Other"]);
    signal(desktop.pid_of(&stopped).unwrap(), Signal::STOP);

    // Far more than a socket holds.
    let many: Vec<Value> = (0..200).map(|index| loops(100.0 + f64::from(index), 650.0)).collect();
    desktop.replay(&[
        json!({"strokes": [line((100.0, 300.0), (500.0, 300.0), 0.5)]}),
        json!({"strokes": many}),
    ]);
    desktop.drag("finger", (900.0, 500.0), (900.0, 400.0));
    assert!(desktop.screenshot().part([80, 190, 440, 20]).ink() > 750.0);

    desktop.tap("Next page");
    assert_eq!(desktop.title(), "Other");
    assert_eq!(desktop.screenshot().part([20, 120, 1100, 600]).ink(), 0.0);
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    assert_eq!(desktop.strokes(&other).len(), 1);

    desktop.ctl(&["turn", &stopped]);
    assert_eq!(desktop.strokes(&stopped).len(), 201);
    assert!(desktop.screenshot().part([80, 190, 440, 20]).ink() > 750.0);
}

#[test]
fn a_document_that_was_stopped_still_ends_after_it_is_left() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let pid = desktop.pid_of(&paper).unwrap();
    signal(pid, Signal::STOP);
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    desktop.ctl(&["turn", "contents"]);
    eventually("it ends", || !is_running(pid));
    assert_eq!(desktop.strokes(&paper).len(), 1);
}

#[test]
fn a_page_shows_as_it_was_left_before_its_process_draws() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.taps("Document,Keep running");
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    let page = || desktop.screenshot().part([40, 250, 1000, 450]);
    let (written, pid) = (page(), desktop.pid_of(&paper).unwrap());
    assert!(written.ink() > 500.0);
    // Nothing tells when the still has been painted.
    let mut pause = std::time::Duration::from_millis(200);
    eventually("its still shows", || {
        signal(pid, Signal::CONT);
        desktop.ctl(&["turn", &paper]);
        desktop.ctl(&["turn", "contents"]);
        pause *= 2;
        std::thread::sleep(pause);
        signal(pid, Signal::STOP);
        desktop.tap("Next page");
        page().differences(&written) == 0
    });
    assert!(desktop.tree().of_class("paper").is_empty());
    signal(pid, Signal::CONT);
}

#[test]
fn a_killed_shell_comes_back_each_time() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    let written = desktop.screenshot();
    for _ in 0..3 {
        let shell = desktop.tree().of_class("notebook")[0].pid;
        signal(shell, Signal::KILL);
        eventually("another shell runs", || {
            desktop.tree().of_class("notebook").iter().any(|node| node.pid != shell)
        });
        desktop.ctl(&["turn", &paper]);
        assert_eq!(desktop.screenshot().differences(&written), 0);
    }
}

#[test]
fn no_process_outlives_the_compositor_and_the_ink_does() {
    for ending in [Signal::KILL, Signal::TERM, Signal::INT] {
        let (mut desktop, paper) = Desktop::on_paper(&[]);
        desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
        let written = desktop.screenshot();
        let pids = [desktop.pid_of(&paper).unwrap(), desktop.tree().of_class("notebook")[0].pid];
        signal(desktop.pid(), ending);
        assert_eq!(desktop.wait().success(), ending != Signal::KILL);
        eventually("they end", || !pids.into_iter().any(is_running));
        desktop.start(&[]);
        let page = desktop.tree().of_class("page-body")[0].rect;
        assert_eq!(desktop.screenshot().part(page).differences(&written.part(page)), 0);
    }
}

#[test]
fn a_stroke_in_progress_is_kept_when_the_page_turns() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    std::fs::write(
        desktop.path("slow.jsonl"),
        r#"{"strokes": [[[100, 300, 0], [500, 300, 1], [500, 600, 600000]]]}"#,
    )
    .unwrap();
    let _pen = crate::harness::Process(
        desktop.quire().args(["ctl", "pen", "slow.jsonl"]).spawn().unwrap(),
    );
    eventually("the ink shows", || desktop.screenshot().part([80, 290, 440, 20]).ink() > 750.0);
    desktop.ctl(&["turn", "contents"]);
    assert_eq!(desktop.strokes(&paper)[0].samples.len(), 2);
}

#[test]
fn a_write_that_fails_is_shown_and_tried_until_it_works() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let (directory, aside) = (desktop.notebook().join(&paper), desktop.path("aside"));
    std::fs::rename(&directory, &aside).unwrap();
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    assert!(
        desktop.tree().labels_of("label").iter().any(|label| label.starts_with("Not saved yet"))
    );
    std::fs::rename(&aside, &directory).unwrap();
    eventually("the warning goes", || desktop.tree().of_class("banner").is_empty());
    assert_eq!(desktop.strokes(&paper).len(), 1);
}

#[test]
fn a_document_from_a_newer_version_is_refused_with_its_reason() {
    let desktop = Desktop::headless(&[]);
    let paper = desktop.ctl(&["new", "paper"]);
    std::fs::write(desktop.data_of(&paper).join("other.journal"), b"QUIREJNL\x09\0\0\0").unwrap();
    assert!(
        desktop
            .refusal(&["ctl", "turn", &paper])
            .contains("other.journal was written by a newer version")
    );
    desktop.tap("Contents");
    assert_eq!(desktop.title(), "Notebook");
}
