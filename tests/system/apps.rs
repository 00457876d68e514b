//! Document types that are installed from outside.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use crate::harness::{Desktop, eventually, example};

const BUILT_IN: &str =
    "paper\tPaper\ntext\tText\ncalculator\tCalculator\nclock\tClock\nstart-here\tStart here";

fn manifest(desktop: &Desktop, name: &str, executable: &Path) {
    let id = format!("com.example.{}", name.to_lowercase());
    std::fs::write(
        desktop.path("app.toml"),
        format!("\u{feff}id = {id:?}\r\nname = {name:?}\r\nexecutable = {executable:?}\r\n"),
    )
    .unwrap();
}

fn install(desktop: &Desktop, name: &str, executable: &Path) {
    manifest(desktop, name, executable);
    assert_eq!(
        desktop.run(&["app", "install", "."]),
        format!("com.example.{}", name.to_lowercase())
    );
}

/// Installs an app in a running desktop, and makes a document of it with the pen.
fn on_new(name: &str, executable: impl FnOnce(&Desktop) -> PathBuf) -> (Desktop, String) {
    let desktop = Desktop::headless(&[]);
    install(&desktop, name, &executable(&desktop));
    ["Create", name].into_iter().for_each(|label| desktop.tap(label));
    let id = desktop.list()[0]["id"].as_str().unwrap().to_owned();
    (desktop, id)
}

fn turn_away_and_back(desktop: &Desktop, id: &str) {
    assert!(desktop.pid_of(id).is_some());
    desktop.tap("Contents");
    eventually("the document ends", || desktop.pid_of(id).is_none());
    desktop.ctl(&["turn", id]);
}

#[test]
fn a_counter_keeps_its_count_even_while_its_app_is_removed() {
    let (desktop, id) = on_new("Counter", |_| example("counter"));
    ["More", "More", "More", "Fewer"].into_iter().for_each(|label| desktop.tap(label));
    turn_away_and_back(&desktop, &id);
    assert_eq!(desktop.tree().labels_of("number"), ["2"]);
    assert_eq!(desktop.run(&["app", "list"]), format!("{BUILT_IN}\ncom.example.counter\tCounter"));

    desktop.tap("Contents");
    desktop.run(&["app", "remove", "counter"]);
    assert!(
        desktop.refusal(&["ctl", "turn", &id]).contains("\"com.example.counter\" is not installed")
    );
    install(&desktop, "Counter", &example("counter"));
    desktop.ctl(&["turn", &id]);
    assert_eq!(desktop.tree().labels_of("number"), ["2"]);
}

#[test]
fn a_document_in_c_keeps_its_count() {
    let (desktop, id) = on_new("Tally", |desktop| {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/c-counter");
        let out = format!("OUT={}", desktop.path("build").display());
        assert!(
            desktop
                .command("make")
                .args(["-s", &out, "-C"])
                .arg(source)
                .status()
                .unwrap()
                .success()
        );
        desktop.path("build/counter")
    });
    ["0", "1"].into_iter().for_each(|label| desktop.tap(label));
    turn_away_and_back(&desktop, &id);
    assert_eq!(desktop.tree().labels_of("number"), ["2"]);
}

#[test]
fn a_won_game_is_undone_after_turning_away() {
    let (desktop, id) = on_new("Game", |_| example("tic-tac-toe"));
    [1, 4, 4, 2, 5, 3].into_iter().for_each(|square| desktop.tap(&format!("Square {square}")));
    turn_away_and_back(&desktop, &id);
    for (tapped, status) in [
        ("Square 9", "X has won"),
        ("Undo", "X to play"),
        ("Undo", "O to play"),
        ("Redo", "X to play"),
    ] {
        desktop.tap(tapped);
        assert_eq!(desktop.tree().labels_of("heading"), [status]);
    }
}

#[test]
fn a_bad_manifest_is_refused_with_its_cause() {
    let desktop = Desktop::prepared();
    for (text, cause) in [
        ("id = 'a.b'\nname = 'A'\nexecutible = 'a'", "line 3: unknown field `executible`"),
        ("id = 'a.b'\nexecutable = 'a'", "missing field `name`"),
        ("id = '../../a.b'\nname = 'A'\nexecutable = 'a'", "reverse-DNS"),
        ("id = 'paper'\nname = 'A'\nexecutable = 'a'", "reverse-DNS"),
        ("id = 'org.quire.a'\nname = 'A'\nexecutable = 'a'", "reserved"),
        ("id = 'a.b'\nname = ' '\nexecutable = 'a'", "not empty"),
        ("id = 'a.b'\nname = 'A'\nexecutable = 'a'\nsize = [20, 300]", "at least 100"),
        ("id = 'a.b'\nname = 'A'\nexecutable = 'a'\nhot = 'yes'", "line 4: invalid type"),
        ("id = 'a.b'\nname = 'A'\nexecutable = '/bin/sh'\nicon = 'absent.svg'", "absent.svg"),
        ("id = 'a.b'\nname = 'A'\nexecutable = 'a'", "is it built?"),
        ("id = 'a.b'\nname = 'A'\nexecutable = 'app.toml'", "not an executable"),
    ] {
        std::fs::write(desktop.path("app.toml"), text).unwrap();
        let complaint = desktop.refusal(&["app", "install", "app.toml"]);
        assert!(complaint.contains(cause), "{complaint}");
    }
    assert_eq!(desktop.run(&["app", "list"]), BUILT_IN);
    assert!(desktop.refusal(&["app", "remove", "paper"]).contains("built in"));
}

#[test]
fn an_app_that_crashes_at_the_start_leaves_a_page_that_says_so() {
    let desktop = Desktop::headless(&[]);
    std::fs::write(desktop.path("crash"), "#!/bin/sh\nexit 3\n").unwrap();
    std::fs::set_permissions(desktop.path("crash"), PermissionsExt::from_mode(0o755)).unwrap();
    install(&desktop, "Crash", Path::new("crash"));
    let id = desktop.ctl(&["new", "crash"]);
    assert!(desktop.refusal(&["ctl", "turn", &id]).contains("exit status: 3"));
    assert_eq!(desktop.list()[0]["app"], "com.example.crash");
}
