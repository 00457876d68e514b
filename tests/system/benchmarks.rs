//! Figures for `make bench`, taken from the real compositor.

use crate::harness::Desktop;
use crate::harness::client::Client;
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
