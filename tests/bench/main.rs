//! Quire beside its peers, in one run. `docs/performance.md` has the method and the figures.
//!
//! Arguments name the groups to run. A number among them multiplies the size of the inputs.

mod files;
mod ink;
mod notes;
mod opening;
mod painting;
mod peer;
mod processes;
mod report;
mod rest;

use anyhow::{Result, ensure};
use quire_testing::Desktop;
use serde_json::Value;

const SCREEN: (usize, usize) = (2560, 1600);
const SCALE: usize = 2;

type Group = fn(usize) -> Result<()>;
const GROUPS: [(&str, Group); 9] = [
    ("ink", ink::latency),
    ("turn", opening::turn),
    ("open", opening::large),
    ("raster", painting::raster),
    ("scroll", painting::scroll),
    ("files", files::to_pdf),
    ("memory", rest::memory),
    ("start", opening::cold_start),
    ("idle", rest::idle),
];

fn main() -> Result<()> {
    let arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let (numbers, names): (Vec<_>, Vec<_>) =
        arguments.partition(|argument| argument.parse::<usize>().is_ok());
    let times = numbers.first().map_or(Ok(1), |number| number.parse())?;
    let known = GROUPS.map(|(name, _)| name);
    ensure!(names.iter().all(|name| known.contains(&&**name)), "the groups are {known:?}");
    report::heading();
    let mut chosen =
        GROUPS.iter().filter(|(own, _)| names.is_empty() || names.iter().any(|name| name == own));
    chosen.try_for_each(|(_, run)| run(times))
}

/// A home for the `quire` that was built with us, which is not running yet.
fn home() -> Result<Desktop> {
    Ok(Desktop::new(std::env::current_exe()?.with_file_name("../quire")))
}

fn start(desktop: &mut Desktop) {
    let (size, mut quire) = (format!("{}x{}", SCREEN.0, SCREEN.1), desktop.quire());
    quire.args(["--backend", "headless", "--size", &size, "--scale", &SCALE.to_string()]);
    // The peer, as its client, has much to say.
    desktop.spawn(quire.stderr(std::process::Stdio::null()));
    desktop.ctl(&["wait"]);
}

/// A running desktop with `dense.xopp` in its home, and the id of that file as a Paper.
fn with_dense(sheets: usize, times: usize) -> Result<(Desktop, String)> {
    let mut desktop = home()?;
    notes::write(&desktop.path(notes::FILE), sheets, times)?;
    let id = desktop.import(notes::FILE)?;
    start(&mut desktop);
    Ok((desktop, id))
}

trait Measured {
    /// Warnings are no failure.
    fn import(&self, file: &str) -> Result<String>;
    /// Since they were last taken.
    fn take_stats(&self) -> Result<Value>;
    fn replay_in_real_time(&self, line: &Value) -> Result<()>;
}

impl Measured for Desktop {
    fn import(&self, file: &str) -> Result<String> {
        Ok(processes::output_of(self.quire().args(["import", file]))?.trim().to_owned())
    }

    fn take_stats(&self) -> Result<Value> {
        Ok(serde_json::from_str(&self.ctl(&["stats", "--reset"]))?)
    }

    fn replay_in_real_time(&self, line: &Value) -> Result<()> {
        std::fs::write(self.path("pen.jsonl"), line.to_string())?;
        self.ctl(&["pen", "pen.jsonl"]);
        Ok(())
    }
}
