//! From a pen event to the frame that shows it.

use std::io::Write;
use std::net::Shutdown;
use std::os::unix::net::UnixStream;

use anyhow::Result;
use quire_testing::Desktop;
use serde_json::{Value, json};

use crate::processes::{Process, output_of, wait_for_rest};
use crate::report::{Bar, percentiles, row};
use crate::{Measured, notes, peer, with_dense};

/// Four rows of loops, at 200 events a second.
fn write(desktop: &Desktop) -> Result<Value> {
    let sample = |line: u32, step: u32| {
        let (sine, cosine) = (f64::from(step) * 0.15).sin_cos();
        let (x, y) = (f64::from(900 + 3 * step), f64::from(600 + 130 * line));
        json!([x + 28.0 * cosine, y + 44.0 * sine, 5 * step, 0.5 + 0.3 * sine])
    };
    let strokes = (0..4).map(|line| (0..250).map(|step| sample(line, step)).collect::<Value>());
    desktop.take_stats()?;
    desktop.replay_in_real_time(&json!({"strokes": strokes.collect::<Value>()}))?;
    desktop.take_stats()
}

pub fn latency(times: usize) -> Result<()> {
    let (desktop, dense) = with_dense(1, times)?;
    let mut ours = Vec::new();
    for (page, id) in [("blank", desktop.ctl(&["new", "paper"])), ("dense", dense)] {
        desktop.ctl(&["turn", &id]);
        ours.push((page, write(&desktop)?));
    }
    let burner = Process::start(desktop.command("sh").args(["-c", "while :; do :; done"]))?;
    let beside_burner = write(&desktop)?;
    drop(burner);
    let beside_flood = while_flooded(&desktop, write)?;

    let compare = |work: &str, ours: &Value, (other, theirs): (&str, &Value), bar: fn() -> Bar| {
        for (rank, (ours, theirs)) in
            ["p50", "p99"].iter().zip(percentiles(ours)?.into_iter().zip(percentiles(theirs)?))
        {
            row(&format!("{work}, {rank}"), "ms", ours, (other, theirs), bar());
        }
        anyhow::Ok(())
    };
    for ((page, ours), file) in ours.iter().zip([None, Some(notes::FILE)]) {
        let mut run = desktop.quire();
        run.args(["ctl", "run", "--", "xournalpp"]).args(file).env("NO_AT_BRIDGE", "1");
        output_of(&mut run)?;
        wait_for_rest(desktop.pid())?;
        let (theirs, work) = (write(&desktop)?, format!("Ink on a {page} page"));
        compare(&work, &ours["ink_ms"], (peer::NAME, &theirs["program_ink_ms"]), || {
            Bar::Below(5.0)
        })?;
    }
    let [blank, dense] = [&ours[0].1, &ours[1].1];
    compare("Ink on a dense page", &dense["ink_ms"], ("a blank one", &blank["ink_ms"]), || {
        Bar::Within(1.5)
    })?;
    for (load, loaded) in [("a busy core", beside_burner), ("a flood of requests", beside_flood)] {
        for (what, key) in [("Ink", "ink_ms"), ("The pen's wait", "replay_delay_ms")] {
            compare(
                &format!("{what} beside {load}"),
                &loaded[key],
                ("alone", &dense[key]),
                || Bar::None,
            )?;
        }
    }
    Ok(())
}

/// A client sends requests as fast as it can meanwhile.
fn while_flooded(desktop: &Desktop, work: fn(&Desktop) -> Result<Value>) -> Result<Value> {
    /// `wl_display.sync`, as the words of the wire.
    const SYNC: [u32; 3] = [1, 12 << 16, 2];
    let requests = SYNC.map(u32::to_ne_bytes).as_flattened().repeat(4096);
    let socket = UnixStream::connect(desktop.socket())?;
    std::thread::scope(|scope| {
        scope.spawn(|| while (&socket).write_all(&requests).is_ok() {});
        scope.spawn(|| std::io::copy(&mut &socket, &mut std::io::sink()));
        let outcome = work(desktop);
        socket.shutdown(Shutdown::Both)?;
        outcome
    })
}
