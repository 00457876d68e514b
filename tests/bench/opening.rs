//! How soon something shows.

use std::time::Duration;

use anyhow::Result;
use quire_testing::Desktop;

use crate::peer::{self, Sway};
use crate::processes::{family, memory};
use crate::report::{Bar, frame_copy, median, middle, milliseconds, percentiles, row};
use crate::{Measured, home, notes, start, with_dense};

const RUNS: usize = 7;
/// How long the page before is looked at. After a rest the desktop has given back its spare memory.
const LEAFING: Duration = Duration::from_millis(400);
const REST: Duration = Duration::from_secs(4);

/// From the contents: the medians of the time until the page shows, and of that which `quire ctl turn` takes.
fn turn_to(desktop: &Desktop, id: &str, stay: Duration) -> Result<[f64; 2]> {
    let (mut shown, mut live) = (Vec::new(), Vec::new());
    for _ in 0..RUNS {
        desktop.ctl(&["turn", "contents"]);
        std::thread::sleep(stay);
        desktop.take_stats()?;
        live.push(milliseconds(|| desktop.ctl(&["turn", id])).0);
        shown.push(percentiles(&desktop.take_stats()?["turn_ms"])?[0]);
    }
    Ok([shown, live].map(middle))
}

pub fn turn(times: usize) -> Result<()> {
    let (mut desktop, id) = with_dense(1, times)?;
    let turns =
        [("", turn_to(&desktop, &id, LEAFING)?), (" after a rest", turn_to(&desktop, &id, REST)?)];
    desktop.quit();
    let sway = Sway::start(&desktop)?;
    let theirs = median(5, || {
        let (time, xournal) = milliseconds(|| sway.open(Some(notes::FILE)));
        xournal.map(|_| time)
    })?;
    for (when, [picture, live]) in turns {
        row(
            &format!("Turn to a dense page{when}: it shows"),
            "ms",
            picture,
            frame_copy()?,
            Bar::Within(2.0),
        );
        row("The same: it takes edits", "ms", live, (peer::NAME, theirs), Bar::Below(10.0));
    }
    Ok(())
}

pub fn large(times: usize) -> Result<()> {
    // Many more would unpack to over what an import may.
    let sheets = (100 * times).min(500);
    let (mut desktop, id) = with_dense(sheets, 1)?;
    let [_, ours] = turn_to(&desktop, &id, LEAFING)?;
    std::thread::sleep(REST);
    let held = memory(&family(desktop.pid()));
    desktop.quit();
    let sway = Sway::start(&desktop)?;
    let (theirs, xournal) = milliseconds(|| sway.open(Some(notes::FILE)));
    let peers = (peer::WITH_SWAY, sway.memory_with(&xournal?)?);
    row(&format!("Open {sheets} dense sheets"), "ms", ours, (peer::NAME, theirs), Bar::Below(50.0));
    row("The same: the desktop's memory", "MB", held, peers, Bar::Below(4.0));
    Ok(())
}

pub fn cold_start(times: usize) -> Result<()> {
    let mut desktop = home()?;
    start(&mut desktop);
    (0..100 * times).for_each(|_| _ = desktop.ctl(&["new", "paper"]));
    let ours = median(9, || {
        desktop.quit();
        Ok(milliseconds(|| start(&mut desktop)).0)
    })?;
    desktop.quit();
    let theirs = median(5, || {
        let (time, both) =
            milliseconds(|| Sway::start(&desktop).and_then(|sway| Ok((sway.open(None)?, sway))));
        both.map(|_| time)
    })?;
    let work = format!("Start, to the contents of {} pages", 100 * times);
    row(&work, "ms", ours, (peer::WITH_SWAY, theirs), Bar::Below(2.0));
    Ok(())
}
