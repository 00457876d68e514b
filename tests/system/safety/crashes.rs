//! A document that dies with strokes that it has not stored.

use rustix::process::Signal;

use super::{says, write_row};
use crate::harness::{Desktop, eventually, signal};

fn kill_and_await_another(desktop: &Desktop, id: &str) {
    let pid = desktop.pid_of(id).unwrap();
    signal(pid, Signal::KILL);
    eventually("another process runs", || desktop.pid_of(id).is_some_and(|other| other != pid));
    desktop.ctl(&["turn", id]);
}

#[test]
fn strokes_that_a_killed_document_never_read_come_back_once_and_in_place() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    write_row(&desktop, 0);
    signal(desktop.pid_of(&paper).unwrap(), Signal::STOP);
    (1..3).for_each(|row| write_row(&desktop, row));
    let page = || desktop.screenshot().part([40, 200, 1000, 400]);
    let written = page();
    for _ in 0..2 {
        kill_and_await_another(&desktop, &paper);
        assert_eq!((desktop.strokes(&paper).len(), page().differences(&written)), (3, 0));
    }
}

#[test]
fn a_stroke_that_the_disk_refused_is_stored_when_the_page_is_next_opened() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let pid = desktop.pid_of(&paper).unwrap();
    let (directory, aside) = (desktop.notebook().join(&paper), desktop.path("aside"));
    std::fs::rename(&directory, &aside).unwrap();
    write_row(&desktop, 0);
    desktop.ctl(&["turn", "contents"]);
    eventually("the user is told", || says(&desktop, "is not saved yet"));
    signal(pid, Signal::KILL);
    eventually("the user is told of that too", || says(&desktop, "may not be wholly saved"));
    std::fs::rename(&aside, &directory).unwrap();
    eventually("it opens", || {
        desktop.quire().args(["ctl", "turn", &paper]).status().unwrap().success()
    });
    assert_eq!(desktop.strokes(&paper).len(), 1);
}

#[test]
fn a_document_that_keeps_crashing_says_so_and_opens_again_with_its_ink() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    write_row(&desktop, 0);
    let written = desktop.screenshot();
    for _ in 0..3 {
        kill_and_await_another(&desktop, &paper);
        assert_eq!(desktop.screenshot().differences(&written), 0);
    }
    signal(desktop.pid_of(&paper).unwrap(), Signal::KILL);
    eventually("the page says so", || says(&desktop, "SIGKILL"));
    desktop.tap("Open it again");
    assert_eq!(desktop.screenshot().differences(&written), 0);
}

#[test]
fn a_stroke_that_was_written_just_after_a_zoom_comes_back_in_place() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.key("ctrl+equal");
    write_row(&desktop, 0);
    signal(desktop.pid_of(&paper).unwrap(), Signal::STOP);
    write_row(&desktop, 1);
    kill_and_await_another(&desktop, &paper);
    let starts: Vec<_> =
        desktop.strokes(&paper).iter().map(|stroke| stroke.samples[0][0]).collect();
    assert_eq!(starts, [starts[0]; 2]);
}
