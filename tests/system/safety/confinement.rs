//! A document that tries the doors, on files and a loopback server of the test's own.

use std::fs;
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use crate::harness::{Desktop, QUIRE};

/// What a document of an app with these keys in its manifest gets away with.
fn successes(keys: &str) -> Vec<String> {
    let (desktop, other) = Desktop::on_paper(&[]);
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
        try app 'touch "$QUIRE_RESOURCES/planted"'
        try link 'ln -s ~/diary "$own/link"'
        try shell 'cat /proc/$PPID/environ'
        try tcp 'exec 9<>/dev/tcp/127.0.0.1/{port}'
        try udp 'exec 9<>/dev/udp/127.0.0.1/{port}'
        exit 3"#,
        notebook = notebook.display()
    );
    fs::write(folder.join("doors"), script).unwrap();
    fs::set_permissions(folder.join("doors"), PermissionsExt::from_mode(0o755)).unwrap();
    let manifest =
        format!("id = 'com.example.doors'\nname = 'Doors'\nexecutable = 'doors'\n{keys}");
    fs::write(folder.join("app.toml"), manifest).unwrap();
    let id = desktop.ctl(&["new", &desktop.run(&["app", "install", "app"])]);
    let (own, installed) =
        (notebook.join(&id), desktop.path(".local/share/quire/apps/com.example.doors"));
    fs::write(installed.join("resources/own"), own.to_str().unwrap()).unwrap();
    assert!(desktop.refusal(&["ctl", "turn", &id]).contains("exit status: 3"));
    fs::read_to_string(own.join("successes")).unwrap().lines().map(str::to_owned).collect()
}

#[test]
fn a_document_reaches_only_its_own_files_and_the_network_only_if_it_asks() {
    assert_eq!(successes(""), ["own", "resources"]);
    assert_eq!(successes("network = true"), ["own", "resources", "tcp", "udp"]);
    assert_eq!(successes("confined = false").len(), 10);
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
