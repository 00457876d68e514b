//! What a desktop costs while nothing happens.

use std::time::Duration;

use anyhow::Result;
use serde_json::json;

use crate::peer::{self, Sway};
use crate::processes::{self, family, output_of, wait_for_rest, wake_ups_and_work};
use crate::report::{Bar, row};
use crate::{Measured, notes, with_dense};

/// Longer than the desktop waits before it stores how it was left, and gives back spare memory.
const SETTLING: Duration = Duration::from_secs(4);
/// Longer than it waits before it reads a page that has been left.
const INDEXING_DELAY: Duration = Duration::from_secs(6);
const WATCH: Duration = Duration::from_secs(10);

pub fn memory(times: usize) -> Result<()> {
    let (mut desktop, id) = with_dense(1, times)?;
    desktop.ctl(&["turn", &id]);
    std::thread::sleep(SETTLING);
    let ours = processes::memory(&family(desktop.pid()));
    // The compositor keeps nothing of a document that is not on screen.
    let clients = || {
        std::thread::sleep(INDEXING_DELAY);
        wait_for_rest(desktop.pid())?;
        anyhow::Ok(processes::memory(&family(desktop.pid())) - processes::memory(&[desktop.pid()]))
    };
    let mut small = Vec::new();
    for (app, name) in [("paper", "Paper"), ("text", "Text")] {
        let before = clients()?;
        desktop.ctl(&["turn", &desktop.ctl(&["new", app])]);
        match app {
            "text" => desktop.type_text("Hello"),
            _ => desktop.drag("pen", (400.0, 900.0), (900.0, 1000.0)),
        }
        ["Document", "Keep running"].into_iter().for_each(|label| desktop.tap(label));
        desktop.ctl(&["turn", &id]);
        small.push((name, clients()? - before));
    }
    desktop.quit();
    let sway = Sway::start(&desktop)?;
    let theirs = sway.memory_with(&sway.open(Some(notes::FILE))?)?;
    row("Memory, with a dense page", "MB", ours, (peer::WITH_SWAY, theirs), Bar::Within(1.0));
    for (name, held) in small {
        row(&format!("One more small {name}"), "MB", held, ("the most", 5.0), Bar::Within(1.0));
    }
    Ok(())
}

pub fn idle(times: usize) -> Result<()> {
    let (desktop, id) = with_dense(1, times)?;
    desktop.ctl(&["turn", &id]);
    desktop.drag("pen", (800.0, 900.0), (1200.0, 1000.0));
    let pen = json!({"is_eraser": false, "is_touching": false, "buttons": [false, false], "pressure": 0, "tilt": [0, 0]});
    let hover = json!({"Replay": {"events": [[0, {"Pen": [[900, 900], pen]}]], "is_fast": true, "is_first": true}});
    for (state, script) in [("away", String::new()), ("hovering", hover.to_string())] {
        std::fs::write(desktop.path("script"), script)?;
        output_of(
            desktop
                .quire()
                .args(["ctl", "script"])
                .stdin(std::fs::File::open(desktop.path("script"))?),
        )?;
        desktop.take_stats()?;
        std::thread::sleep(SETTLING);
        let (before, _) = wake_ups_and_work(desktop.pid());
        std::thread::sleep(WATCH);
        let wake_ups = wake_ups_and_work(desktop.pid()).0 - before;
        let frames = desktop.take_stats()?["frames"].take();
        let holds = if wake_ups == 0 && frames == 0 { "yes" } else { "**no**" };
        println!(
            "| Idle for {WATCH:?}, pen {state} | {frames} frames, {wake_ups} wake-ups | | | none | {holds} |"
        );
    }
    Ok(())
}
