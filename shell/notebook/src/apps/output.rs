//! Running a command for what it prints.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Context, bail, ensure};
use rustix::process::{Pid, Signal, kill_process};

/// What a command prints; or if it fails, the last line of its complaint.
pub fn output_of(command: &mut Command) -> anyhow::Result<Vec<u8>> {
    output_within(Duration::MAX, command)
}

/// The same, but one that takes longer is killed.
pub fn output_within(deadline: Duration, command: &mut Command) -> anyhow::Result<Vec<u8>> {
    let program = Path::new(command.get_program()).display().to_string();
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let child = command.spawn().with_context(|| format!("cannot start {program}"))?;
    let (pid, (sender, ended)) = (Pid::from_child(&child), mpsc::channel());
    std::thread::Builder::new().spawn(move || sender.send(child.wait_with_output()))?;
    let Ok(output) = ended.recv_timeout(deadline) else {
        kill_process(pid, Signal::KILL).ok();
        bail!("{program} did not finish in {} seconds", deadline.as_secs());
    };
    let output = output.with_context(|| format!("cannot read from {program}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    let failure = format!("{program} failed ({})", output.status);
    ensure!(
        output.status.success(),
        "{}",
        complaint.lines().next_back().map_or(&*failure, |line| line.trim_start_matches("quire: "))
    );
    Ok(output.stdout)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_that_hangs_is_given_up() {
        let hung = output_within(Duration::ZERO, Command::new("sleep").arg("1000"));
        assert_eq!(hung.unwrap_err().to_string(), "sleep did not finish in 0 seconds");
        assert_eq!(output_of(Command::new("echo").arg("done")).unwrap(), b"done\n");
    }
}
