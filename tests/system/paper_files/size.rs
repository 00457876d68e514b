//! Documents that are dense with ink.

use rustix::process::Signal;

use crate::harness::{Desktop, signal};

/// Each sheet has 2,000 strokes of 40 points, of which every twentieth is a highlighter's.
fn dense(sheets: usize) -> String {
    let stroke = |index: u32| {
        let (x, y) = (f64::from(60 + index % 40 * 12), f64::from(40 + index / 40 * 15));
        let point = |step: u32| {
            let turn = f64::from(index + step) / 3.0;
            format!(
                "{:.2} {:.2} ",
                x + f64::from(step) / 5.0 + 2.0 * turn.cos(),
                y + 5.0 * turn.sin()
            )
        };
        let (tool, color, width) = if index.is_multiple_of(20) {
            ("highlighter", "yellow", 9)
        } else {
            ("pen", "blue", 1)
        };
        format!(
            "<stroke tool='{tool}' color='{color}' width='{width}'>{}</stroke>",
            String::from_iter((0..40).map(point))
        )
    };
    let page = format!(
        "<page width='595' height='842'><layer>{}</layer></page>",
        String::from_iter((0..2000).map(stroke))
    );
    format!("<xournal>{}</xournal>", page.repeat(sheets))
}

fn on_dense(sheets: usize) -> (Desktop, String) {
    let desktop = Desktop::headless(&[]);
    let (id, _) = desktop.import_bytes("dense.xopp", dense(sheets));
    desktop.ctl(&["turn", &id]);
    (desktop, id)
}

/// The bytes that a process has read from files.
fn bytes_read(pid: i32) -> u64 {
    let counts = std::fs::read_to_string(format!("/proc/{pid}/io")).unwrap();
    counts.lines().find_map(|line| line.strip_prefix("rchar: ")).unwrap().parse().unwrap()
}

#[test]
fn writing_and_erasing_read_no_sheet_and_live_ink_needs_no_document() {
    let (desktop, id) = on_dense(6);
    let pid = desktop.pid_of(&id).unwrap();
    let before = bytes_read(pid);
    desktop.drag("pen", (60.0, 300.0), (160.0, 300.0));
    desktop.drag("eraser", (600.0, 300.0), (600.0, 340.0));
    // A sheet is over half a million.
    assert!(bytes_read(pid) - before < 10_000);
    assert!((11_980..12_000).contains(&desktop.strokes(&id).len()));

    signal(pid, Signal::STOP);
    desktop.drag("pen", (400.0, 500.0), (800.0, 500.0));
    let live = desktop.screenshot().part([400, 495, 400, 10]).count([0x1d, 0x23, 0x30]);
    signal(pid, Signal::CONT);
    assert!(live > 700);
}
