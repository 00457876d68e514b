//! Figures for `make bench`, taken from the real compositor.

use std::time::{Duration, Instant};

use serde_json::json;

use crate::harness::client::Client;
use crate::harness::{Desktop, eventually};
use quire_protocols::client::quire_window_v1::Place;

fn resident_bytes(pid: i32) -> usize {
    let status = std::fs::read_to_string(format!("/proc/{pid}/status")).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("RssAnon:")).unwrap();
    line.trim_end_matches("kB").trim().parse::<usize>().unwrap() * 1024
}

#[test]
#[ignore = "a benchmark"]
fn memory_of_a_plain_window() {
    let desktop = Desktop::headless(&[]);
    let mut client = Client::of(&desktop);
    let root = client.window();
    client.commit().unwrap();
    let mut before = resident_bytes(desktop.pid());
    for windows in [10_000, 100_000] {
        for _ in 0..windows / 100 {
            let parent = client.window();
            parent.insert(&root, Place::Front);
            (1..100).for_each(|_| client.window().insert(&parent, Place::Front));
            client.commit().unwrap();
        }
        let after = resident_bytes(desktop.pid());
        println!("a plain window: {} bytes, over {windows} more", (after - before) / windows);
        before = after;
    }
}

/// The median of several runs, each after an untimed `prepare`.
fn median(mut prepare: impl FnMut(), mut work: impl FnMut()) -> Duration {
    let time = |_| {
        prepare();
        let start = Instant::now();
        work();
        start.elapsed()
    };
    let mut times: Vec<_> = (0..9).map(time).collect();
    times.sort();
    times[4]
}

#[test]
#[ignore = "a benchmark"]
fn contents_and_search_in_a_large_notebook() {
    for count in [10, 10_000] {
        let mut desktop = Desktop::headless(&[]);
        let (model, _) = desktop
            .import_bytes("model.txt", "Seven words of an ordinary short note.\n".repeat(50));
        desktop.import_bytes("needle.txt", "A xylophone.");
        desktop.quit();
        for number in 2..count {
            let copy = desktop.notebook().join(format!("00000000-0000-4000-8000-{number:012}"));
            std::fs::create_dir_all(copy.join("data")).unwrap();
            for file in desktop.data_of(&model).read_dir().unwrap().flatten() {
                std::fs::copy(file.path(), copy.join("data").join(file.file_name())).unwrap();
            }
            let about = json!({"format": 1, "app": "text", "name": format!("Note {number}"), "order": "n", "created": "2026-01-01T00:00:00Z"});
            std::fs::write(copy.join("document.json"), about.to_string()).unwrap();
        }
        let start = Instant::now();
        desktop.start(&[]);
        let started = start.elapsed();
        let contents = median(
            || _ = desktop.ctl(&["turn", &model]),
            || _ = desktop.ctl(&["turn", "contents"]),
        );

        let [unindexed, first] = [(); 2].map(|()| {
            desktop.quit();
            desktop.start(&[]);
            desktop.tap("Find in the notebook");
            let start = Instant::now();
            desktop.type_text("xylophon");
            eventually("it is found", || desktop.tree().labels_of("result") == ["needle"]);
            start.elapsed()
        });
        let search = median(|| desktop.key("BackSpace"), || desktop.type_text("n"));
        println!(
            "{count} documents: start {started:.0?}, contents {contents:.0?}, search {search:.0?}, \
             the first {first:.0?}, with no index {unindexed:.0?}"
        );
    }
}
