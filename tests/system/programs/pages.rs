//! Installed programs as pages: started, floated, kept and embedded.

use rustix::process::Signal;

use crate::harness::{Desktop, eventually, is_running, signal};

fn with_terminal() -> Desktop {
    let mut desktop = Desktop::prepared();
    let folder = desktop.path(".local/share/applications");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(
        folder.join("a.desktop"),
        "[Desktop Entry]\nType=Application\nName=A shell\nExec=foot -d error -T Prompt sh %F\nIcon=foot\n",
    )
    .unwrap();
    desktop.start(&[]);
    desktop
}

/// The process and the rectangle of the program that shows within a window of this class.
fn shown_in(desktop: &Desktop, class: &str) -> (i32, [i64; 4]) {
    let mut found = None;
    eventually(&format!("a program shows in the {class}"), || {
        found = desktop
            .tree()
            .of_class(class)
            .iter()
            .flat_map(|host| host.of_class("program"))
            .map(|program| (program.pid, program.rect))
            .next();
        found.is_some()
    });
    found.unwrap()
}

#[test]
fn an_application_floats_lies_beside_fills_the_screen_and_is_kept_over_a_restart() {
    let mut desktop = with_terminal();
    desktop.taps("Create,Applications…");
    assert_eq!(desktop.tree().labelled("A shell").of_class("program-icon").len(), 1);
    desktop.taps("A shell");
    let (pid, _) = shown_in(&desktop, "page-body");
    assert_eq!(desktop.title(), "Prompt");
    desktop.taps("Page,Float");
    assert_eq!((shown_in(&desktop, "float-body").0, desktop.title()), (pid, "Notebook".into()));
    desktop.taps("Close,Prompt,Page,Open beside");
    assert_eq!(shown_in(&desktop, "side-body").0, pid);
    desktop.taps("Turn to this page,Page,Keep this page");
    assert_eq!((shown_in(&desktop, "page-body").0, desktop.title()), (pid, "A shell".into()));
    desktop.key("alt+F11");
    assert_eq!(shown_in(&desktop, "page-body").1[..3], [0, 0, 1280]);

    desktop.quit();
    eventually("it has ended", || !is_running(pid));
    desktop.start(&[]);
    assert_ne!(shown_in(&desktop, "page-body").0, pid);
    desktop.taps("Close");
    eventually("it says so", || desktop.tree().find("Open it again").is_some());
    desktop.taps("Open it again");
    shown_in(&desktop, "page-body");
}

#[test]
fn an_application_lies_in_a_document_and_takes_keys_there() {
    let mut desktop = with_terminal();
    desktop.open_example("pinboard");
    desktop.taps("Pins,Pin up…,Applications…,A shell");
    let (_, [x, y, ..]) = shown_in(&desktop, "guest-body");
    desktop.write(&[vec![(x as f64 + 50.0, y as f64 + 50.0)]]);
    desktop.type_text("touch typed\n");
    eventually("the shell has run it", || desktop.path("typed").exists());
}

#[test]
fn a_program_has_a_tab_and_can_be_ended_if_it_hangs() {
    let desktop = with_terminal();
    desktop.taps("Create,Applications…,A shell");
    let (pid, _) = shown_in(&desktop, "page-body");
    assert_eq!(desktop.tree().labels_of("tab"), ["Contents", "Prompt"]);
    signal(pid, Signal::STOP);
    desktop.taps("Close,Close,End it");
    eventually("its page has gone", || desktop.tree().labels_of("tab") == ["Contents"]);
    signal(pid, Signal::CONT);
    eventually("it has ended", || !is_running(pid));
}
