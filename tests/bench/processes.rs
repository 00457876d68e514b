//! Running other programs, and what `/proc` says of them.

use std::fs::{read_dir, read_to_string};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

/// A process that ends when this is dropped.
pub struct Process(Child);

impl Process {
    pub fn start(command: &mut Command) -> Result<Self> {
        let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn();
        child.map(Self).with_context(|| format!("cannot start {command:?}"))
    }

    pub fn pid(&self) -> i32 {
        self.0.id() as i32
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

pub fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

pub fn wait_until(what: &str, interval: Duration, mut is_so: impl FnMut() -> bool) -> Result<()> {
    let deadline = Instant::now() + Duration::from_secs(200);
    while !is_so() {
        ensure!(Instant::now() < deadline, "it never came about that {what}");
        std::thread::sleep(interval);
    }
    Ok(())
}

/// Waits until a process and its descendants have all but stopped running.
pub fn wait_for_rest(pid: i32) -> Result<()> {
    let mut before = None;
    wait_until("it rests", Duration::from_millis(500), || {
        let now = wake_ups_and_work(pid).1;
        before.replace(now).is_some_and(|before: u64| now.abs_diff(before) <= 1)
    })
}

fn number_after(text: &str, key: &str) -> Option<u64> {
    text.split_once(key)?.1.split_whitespace().next()?.parse().ok()
}

/// A process and its descendants.
pub fn family(pid: i32) -> Vec<i32> {
    let parent_of =
        |pid: i32| number_after(&read_to_string(format!("/proc/{pid}/status")).ok()?, "\nPPid:");
    let all = read_dir("/proc").into_iter().flatten().flatten();
    let all = all.filter_map(|process| process.file_name().to_str()?.parse().ok());
    let children = all.filter(|other| parent_of(*other) == Some(pid as u64));
    children.flat_map(family).chain([pid]).collect()
}

/// Their proportional set size, in megabytes.
pub fn memory(pids: &[i32]) -> f64 {
    let each =
        |pid| number_after(&read_to_string(format!("/proc/{pid}/smaps_rollup")).ok()?, "\nPss:");
    pids.iter().filter_map(each).sum::<u64>() as f64 * 1024.0 / 1e6
}

/// How often the threads of a process and its descendants have run, and for how many clock ticks.
pub fn wake_ups_and_work(pid: i32) -> (u64, u64) {
    let threads =
        family(pid).into_iter().flat_map(|pid| read_dir(format!("/proc/{pid}/task"))).flatten();
    let each = threads.flatten().filter_map(|thread| {
        let read = |name| read_to_string(thread.path().join(name)).ok();
        let sleeps = number_after(&read("status")?, "\nvoluntary_ctxt_switches:")?;
        let status = read("stat")?;
        let ticks = status.rsplit_once(") ")?.1.split(' ').skip(11).take(2);
        Some((sleeps, ticks.filter_map(|ticks| ticks.parse::<u64>().ok()).sum::<u64>()))
    });
    each.fold((0, 0), |all, own| (all.0 + own.0, all.1 + own.1))
}
