//! The same few things, many times. `make soak` runs the long forms.

use std::time::Duration;

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::harness::{Desktop, eventually, is_running, line, signal};

const STROKES_PER_KILL: usize = 4;
const KILLS_PER_PAGE: usize = 25;

/// The document is held while the strokes are written, and something is killed as it works on them.
fn kill_while_writing(kills: usize) {
    let (mut desktop, mut random) = (Desktop::headless(&[]), fastrand::Rng::with_seed(10));
    let (mut paper, mut shell_deaths) = (String::new(), 0);
    for kill in 0..kills {
        let first = kill % KILLS_PER_PAGE * STROKES_PER_KILL;
        if first == 0 {
            paper = desktop.turn_to_new_paper();
        }
        let (document, shell) =
            (desktop.pid_of(&paper).unwrap(), desktop.tree().of_class("notebook")[0].pid);
        signal(document, Signal::STOP);
        let stroke = |number: usize| {
            let x = 100.0 + 8.0 * number as f64;
            line((x, 300.0), (x, 400.0), 0.5)
        };
        let strokes: Vec<Value> = (first..first + STROKES_PER_KILL).map(stroke).collect();
        desktop.replay(&[json!({ "strokes": strokes })]);

        // A shell that keeps dying is restarted ever more slowly.
        let victim = match random.u8(..4) {
            0 | 1 => document,
            2 if shell_deaths < 3 => shell,
            _ => desktop.pid(),
        };
        signal(document, Signal::CONT);
        std::thread::sleep(Duration::from_micros(random.u64(..1000).pow(2) / 50));
        signal(victim, Signal::KILL);
        eventually("the document ends", || !is_running(document));
        if victim == desktop.pid() {
            desktop.wait();
            eventually("the shell ends", || !is_running(shell));
            desktop.start(&[]);
            shell_deaths = 0;
        } else if victim == shell {
            eventually("another shell runs", || {
                desktop.tree().of_class("notebook").iter().any(|node| node.pid != shell)
            });
            shell_deaths += 1;
        } else {
            eventually("it restarts", || desktop.pid_of(&paper).is_some());
        }
        desktop.ctl(&["turn", &paper]);
        desktop.advance(Duration::from_secs(60));

        let places: Vec<_> =
            desktop.strokes(&paper).iter().map(|stroke| stroke.samples[0][0]).collect();
        assert_eq!(places.len(), first + STROKES_PER_KILL, "at kill {kill}");
        assert!(places.is_sorted_by(|a, b| b - a == 8 * 256), "at kill {kill}: {places:?}");
    }
    desktop.run(&["check"]);
}

/// Kilobytes of memory that is no file's, open descriptors, and child processes.
fn holdings(pid: i32) -> [usize; 3] {
    let read = |name: &str| std::fs::read_to_string(format!("/proc/{pid}/{name}")).unwrap();
    let status = read("status");
    let memory = status.split("RssAnon:").nth(1).unwrap().split_whitespace().next().unwrap();
    let parent = format!("\nPPid:\t{pid}\n");
    let is_child = |process: &std::fs::DirEntry| {
        std::fs::read_to_string(process.path().join("status"))
            .is_ok_and(|text| text.contains(&parent))
    };
    let children = std::fs::read_dir("/proc").unwrap().flatten().filter(is_child).count();
    [
        memory.parse().unwrap(),
        std::fs::read_dir(format!("/proc/{pid}/fd")).unwrap().count(),
        children,
    ]
}

fn turn_pages(turns: usize) {
    const MEMORY_SLACK: usize = 32 << 10;
    let desktop = Desktop::headless(&[]);
    let pages = [(); 2].map(|()| {
        let paper = desktop.turn_to_new_paper();
        super::write_row(&desktop, 0);
        paper
    });
    let turn =
        |turns| pages.iter().cycle().take(turns).for_each(|id| _ = desktop.ctl(&["turn", id]));
    turn(4.max(turns / 100 * 2));
    let pids = [desktop.pid(), desktop.tree().of_class("notebook")[0].pid];
    let before = pids.map(holdings);
    turn(turns);
    println!("before {before:?}, after {:?}", pids.map(holdings));
    eventually("they hold no more than before", || {
        pids.map(holdings).iter().zip(before).all(|(after, [memory, descriptors, children])| {
            after[0] <= memory + MEMORY_SLACK && after[1] <= descriptors && after[2] <= children
        })
    });
}

#[test]
fn random_kills_lose_and_duplicate_no_stroke() {
    kill_while_writing(10);
}

#[test]
fn page_turns_leave_nothing_behind() {
    turn_pages(20);
}

#[test]
#[ignore = "make soak"]
fn a_thousand_random_kills_lose_and_duplicate_no_stroke() {
    kill_while_writing(1000);
}

#[test]
#[ignore = "make soak"]
fn ten_thousand_page_turns_leave_nothing_behind() {
    turn_pages(10_000);
}
