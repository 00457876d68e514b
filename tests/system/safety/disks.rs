//! A real disk that is full or read-only: a small one in memory, which only the desktop sees.

use std::path::PathBuf;

use super::{says, write_row};
use crate::harness::{Desktop, eventually, is_running, note_skip};

/// A desktop on a copy of a notebook with one stroke in a Paper, after `spoil` has run on that disk.
fn on_own_disk(spoil: &str) -> Option<(Desktop, String)> {
    let (mut desktop, paper) = Desktop::on_paper(&[]);
    if !desktop.command("unshare").args(["-rm", "true"]).status().unwrap().success() {
        note_skip("user namespaces are not allowed");
        return None;
    }
    write_row(&desktop, 0);
    desktop.quit();
    let script = format!(
        r#"cp -r "$0" copy && mount -t tmpfs -o size=1m disk "$0" && cp -rT copy "$0" && ({spoil}); exec "$@""#
    );
    let (quire, mut command) = (desktop.quire(), desktop.command("unshare"));
    command.args(["-rm", "sh", "-c", &script]).arg(desktop.notebook());
    desktop.start_with(command.arg(quire.get_program()).args(quire.get_args()));
    Some((desktop, paper))
}

fn mend(desktop: &Desktop, script: &str) {
    let mut command = desktop.command("nsenter");
    command.args(["-U", "-m", "--preserve-credentials", "-t", &desktop.pid().to_string()]);
    assert!(command.args(["sh", "-c", script]).arg(desktop.notebook()).status().unwrap().success());
}

fn writes_through(spoil: &str, cause: &str, repair: &str) {
    let Some((desktop, paper)) = on_own_disk(spoil) else { return };
    desktop.ctl(&["turn", &paper]);
    assert!(desktop.screenshot().part([80, 245, 440, 10]).ink() > 750.0);
    // More than fits in the journal's last block.
    (1..12).for_each(|row| write_row(&desktop, row));
    eventually("the user is told", || says(&desktop, "Not saved yet") && says(&desktop, cause));
    mend(&desktop, repair);
    eventually("it is saved", || !says(&desktop, "Not saved yet"));
    let root = PathBuf::from(format!("/proc/{}/root", desktop.pid()));
    let data = root.join(desktop.data_of(&paper).strip_prefix("/").unwrap());
    assert_eq!(crate::harness::strokes_in(&data).len(), 12);
}

#[test]
fn a_read_only_notebook_shows_and_is_saved_once_it_can_be() {
    writes_through(
        r#"mount -o remount,ro,bind "$0""#,
        "Read-only",
        r#"mount -o remount,rw,bind "$0""#,
    );
}

#[test]
fn a_full_disk_is_told_of_and_the_ink_is_saved_once_there_is_room() {
    writes_through(r#"cat /dev/zero 2>/dev/null >"$0/filler""#, "No space", r#"rm "$0/filler""#);
}

#[test]
fn a_text_that_cannot_be_saved_runs_on_after_a_turn_until_it_is() {
    let Some((desktop, _)) = on_own_disk("true") else { return };
    let text = desktop.ctl(&["new", "text"]);
    desktop.ctl(&["turn", &text]);
    mend(&desktop, r#"cat /dev/zero 2>/dev/null >"$0/filler"; true"#);
    desktop.tap("Space to write");
    desktop.type_text("Precious");
    eventually("the user is told", || says(&desktop, "Not saved yet"));
    desktop.taps("Contents,System,Quit,Stay");
    assert!(says(&desktop, "“Text” is not saved yet"));

    mend(&desktop, r#"rm "$0/filler""#);
    eventually("it is saved", || !says(&desktop, "not saved yet"));
    desktop.ctl(&["turn", &text]);
    assert_eq!(desktop.tree().of_class("text-entry")[0].value.as_deref(), Some("Precious"));
}

#[test]
fn words_that_a_turn_stores_outlast_a_full_disk_and_hold_their_page_in_place() {
    let Some((desktop, _)) = on_own_disk("true") else { return };
    let paper = desktop.turn_to_new_paper();
    desktop.tap("Text");
    desktop.write(&[vec![(200.0, 300.0)]]);
    desktop.type_text("Precious");
    mend(&desktop, r#"cat /dev/zero 2>/dev/null >"$0/filler"; true"#);
    desktop.tap("Contents");
    eventually("the user is told", || says(&desktop, "is not saved yet"));
    desktop.advance(std::time::Duration::from_secs(20));
    let refusal = desktop.quire().args(["ctl", "delete", &paper]).output().unwrap().stderr;
    assert!(String::from_utf8_lossy(&refusal).contains("until it is saved"));

    mend(&desktop, r#"rm "$0/filler""#);
    eventually("it is saved", || !says(&desktop, "not saved yet"));
    desktop.ctl(&["turn", &paper]);
    desktop.tap("Text");
    desktop.write(&[vec![(220.0, 300.0)]]);
    assert!(desktop.tree().all().iter().any(|node| node.value.as_deref() == Some("Precious")));
}

#[test]
fn an_export_that_does_not_fit_leaves_the_file_that_it_was_to_replace() {
    let Some((desktop, _)) = on_own_disk(
        r#"mkdir small && mount -t tmpfs -o size=8k small small && echo Precious >small/old.md"#,
    ) else {
        return;
    };
    let text = desktop.ctl(&["new", "text"]);
    desktop.ctl(&["turn", &text]);
    let _owner = desktop.copy(&"Many words. ".repeat(2_000));
    desktop.taps("Edit,Paste");
    eventually("it is pasted", || {
        desktop.tree().of_class("text-entry")[0]
            .value
            .as_ref()
            .is_some_and(|text| text.contains("words"))
    });
    desktop.taps("Document,Export in another format,Markdown…,File");
    desktop.key("ctrl+a");
    desktop.type_text("small/old.md");
    desktop.taps("Export,Replace");
    eventually("the user is told", || says(&desktop, "No space"));
    mend(&desktop, &format!("grep -qx Precious '{}'", desktop.path("small/old.md").display()));
}

#[test]
fn the_desktop_can_end_though_a_page_is_not_saved() {
    let Some((mut desktop, _)) = on_own_disk("true") else { return };
    desktop.turn_to_new_paper();
    let pid = desktop.tree().of_class("paper")[0].pid;
    mend(&desktop, r#"cat /dev/zero 2>/dev/null >"$0/filler"; true"#);
    write_row(&desktop, 0);
    eventually("the user is told", || says(&desktop, "Not saved yet"));
    desktop.ctl(&["quit"]);
    assert!(!desktop.wait().success() && !is_running(pid));
}
