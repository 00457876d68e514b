//! `quire app new`, and the tutorial, built outside the source tree as an author would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::count;
use crate::harness::{Desktop, QUIRE, source};

/// What is built here is kept from run to run.
fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("apps")
}

#[track_caller]
fn assert_its_test_passes(project: &Path) {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["test", "--offline", "--test", "app"]).current_dir(project);
    cargo.env("CARGO_TARGET_DIR", target()).env("CARGO_PROFILE_DEV_DEBUG", "0");
    let output = cargo.env("QUIRE", QUIRE).output().unwrap();
    let said = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    assert!(said.contains("ok. 1 passed") && !said.contains("warning:"), "{said}");
}

#[test]
fn a_new_project_works_and_becomes_the_tutorial_s() {
    let desktop = Desktop::headless(&[]);
    assert!(desktop.quire().args(["app", "new", "checklist"]).output().unwrap().status.success());
    assert!(desktop.refusal(&["app", "new", "checklist"]).contains("already exists"));
    assert!(desktop.refusal(&["app", "new", "3d"]).contains("begin with a letter"));
    let project = desktop.path("checklist");
    // With the versions that are already on this machine, it needs no network.
    fs::copy(source("Cargo.lock"), project.join("Cargo.lock")).unwrap();
    assert_its_test_passes(&project);

    let built = target().join("debug/checklist");
    desktop.run(&["app", "install", "checklist", "--executable", built.to_str().unwrap()]);
    desktop.taps("Create,Checklist,More,More,Contents,Checklist");
    assert_eq!(count(&desktop), "2");

    let tutorial = fs::read_to_string(source("docs/tutorial.md")).unwrap();
    let mut blocks: Vec<_> =
        tutorial.split("```").filter_map(|part| part.strip_prefix("rust\n")).collect();
    fs::write(project.join("tests/app.rs"), blocks.pop().unwrap()).unwrap();
    fs::write(project.join("src/main.rs"), blocks.concat()).unwrap();
    assert_its_test_passes(&project);
}
