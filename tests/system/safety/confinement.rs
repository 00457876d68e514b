//! A document that tries the doors, on files and a loopback server of the test's own.

use std::fs;
use std::net::TcpListener;
use std::path::Path;

use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};

use crate::harness::{Desktop, QUIRE};

/// What a document of an app with these keys in its manifest gets away with.
fn successes(keys: &str) -> Vec<String> {
    let mut desktop = Desktop::prepared();
    desktop.start_with(desktop.quire().env("API_TOKEN", "secret"));
    let other = desktop.turn_to_new_paper();
    let (server, folder) = (TcpListener::bind("127.0.0.1:0").unwrap(), desktop.path("app"));
    let (port, notebook) = (server.local_addr().unwrap().port(), desktop.notebook());
    fs::create_dir_all(folder.join("resources")).unwrap();
    fs::write(folder.join("resources/words"), "ours").unwrap();
    fs::write(desktop.path("diary"), "private").unwrap();
    let script = format!(
        r#"#!/bin/bash
        own=$(<"$QUIRE_RESOURCES/own")
        try() {{ (eval "$2") >/dev/null 2>&1 && echo "$1" >>"$own/successes"; }}
        try own 'mkdir "$own/files" && touch "$own/new" && mv "$own/new" "$own/files/"'
        try resources 'cat "$QUIRE_RESOURCES/words"'
        try home 'cat ~/diary'
        try planting 'touch ~/planted'
        try neighbour 'cat "{notebook}/{other}/document.json"'
        try attributes 'echo >>"$own/../document.json"'
        try guest 'cat "$own"/../*/document.json'
        try secret 'printenv API_TOKEN'
        try app 'touch "$QUIRE_RESOURCES/planted"'
        try link 'ln -s ~/diary "$own/link"'
        try shell 'cat /proc/$PPID/environ'
        try tcp 'exec 9<>/dev/tcp/127.0.0.1/{port}'
        try udp 'exec 9<>/dev/udp/127.0.0.1/{port}'
        exit 3"#,
        notebook = notebook.display()
    );
    let id = super::new_script(&desktop, &script, keys);
    desktop.ctl(&["new", "paper", "--in", &id]);
    let (own, installed) =
        (desktop.data_of(&id), desktop.path(".local/share/quire/apps/com.example.script"));
    fs::write(installed.join("resources/own"), own.to_str().unwrap()).unwrap();
    assert!(desktop.refusal(&["ctl", "turn", &id]).contains("exit status: 3"));
    fs::read_to_string(own.join("successes")).unwrap().lines().map(str::to_owned).collect()
}

#[test]
fn a_document_reaches_only_its_own_files_and_the_network_only_if_it_asks() {
    assert_eq!(successes(""), ["own", "resources"]);
    assert_eq!(successes("network = true"), ["own", "resources", "tcp", "udp"]);
    assert_eq!(successes("confined = false").len(), 13);
}

#[test]
fn a_confined_process_cannot_use_the_control_channel() {
    let desktop = Desktop::headless(&[]);
    let (shell, socket) = (Path::new(QUIRE).with_file_name("quire-shell"), desktop.socket());
    for network in ["offline", "network"] {
        // It is even given the folder that the socket is in.
        let mut command = desktop.command(&shell);
        command.arg("confine").arg(socket.parent().unwrap()).args(["write", network, QUIRE, QUIRE]);
        let output = command.args(["--socket", "first", "ctl", "new", "paper"]).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains("first"), "{output:?}");
        assert!(!output.status.success() && desktop.list().is_empty());
    }
}

#[test]
fn every_built_in_document_is_confined() {
    let desktop = Desktop::headless(&[]);
    let filters = |pid: i32| {
        let status = fs::read_to_string(format!("/proc/{pid}/status")).unwrap();
        status
            .lines()
            .find_map(|line| line.strip_prefix("Seccomp_filters:\t")?.parse::<u32>().ok())
            .unwrap()
    };
    for app in
        desktop.run(&["app", "list"]).lines().filter_map(|line| line.split_whitespace().next())
    {
        let id = desktop.ctl(&["new", app]);
        desktop.ctl(&["turn", &id]);
        assert_eq!(filters(desktop.pid_of(&id).unwrap()), filters(desktop.pid()) + 1, "{app}");
    }
}

#[test]
fn without_landlock_the_desktop_says_so_once_and_runs() {
    let absence = SeccompAction::Errno(libc::ENOSYS as u32);
    let calls = [(libc::SYS_landlock_create_ruleset, Vec::new())].into();
    let architecture = std::env::consts::ARCH.try_into().unwrap();
    let filter = SeccompFilter::new(calls, SeccompAction::Allow, absence, architecture).unwrap();
    // A filter holds for one thread, and for what that starts.
    let run = move || {
        seccompiler::apply_filter(&BpfProgram::try_from(filter).unwrap()).unwrap();
        let mut desktop = Desktop::prepared();
        let log = fs::File::create(desktop.path("log")).unwrap();
        desktop.start_with(desktop.quire().args(["--backend", "headless"]).stderr(log));
        for paper in (0..2).map(|_| desktop.turn_to_new_paper()) {
            super::write_row(&desktop, 0);
            assert_eq!(desktop.strokes(&paper).len(), 1);
        }
        fs::read_to_string(desktop.path("log")).unwrap()
    };
    assert_eq!(std::thread::spawn(run).join().unwrap().matches("lacks Landlock").count(), 1);
}
