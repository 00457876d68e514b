use std::time::Duration;

use rustix::process::Signal;

use super::{centre, id_of, numbers, outline, wall};
use crate::harness::{Gesture, eventually, signal};

#[test]
fn a_guest_runs_in_place_as_an_icon_or_floating_and_is_resized() {
    let (desktop, host) = wall();
    desktop.gesture_at((900.0, 400.0), Gesture::DoubleCaret);
    desktop.taps("Counter,More");
    let counter = id_of(&desktop, "Counter");
    assert_eq!(desktop.tree().of_class("number")[0].pid, desktop.pid_of(&counter).unwrap());
    assert_ne!(desktop.pid_of(&counter), desktop.pid_of(&host));

    let (size, (x, y)) =
        (|| desktop.tree().of_class("guest")[0].rect[2..].to_vec(), centre(&desktop, "Resize"));
    desktop.drag("pen", (x, y), (x + 100.0, y + 40.0));
    assert_eq!((size(), numbers(&desktop)), (vec![420, 320], vec!["1".into()]));
    desktop.turn_away_and_back();
    assert_eq!((size(), numbers(&desktop)), (vec![420, 320], vec!["1".into()]));

    desktop.gesture_at(desktop.tree().of_class("guest-title")[0].centre(), Gesture::DoubleTap);
    desktop.taps("More");
    assert_eq!(desktop.tree().of_class("float-body")[0].labels_of("number"), ["2"]);
    desktop.taps("Close");
    assert_eq!(desktop.tree().of_class("guest-body")[0].labels_of("number"), ["2"]);

    desktop.taps("Shrink to an icon");
    desktop.advance(Duration::from_secs(3));
    assert_eq!((size(), desktop.pid_of(&counter)), (vec![240, 44], None));
    desktop.taps("Counter");
    assert_eq!(numbers(&desktop), ["2"]);
}

#[test]
fn guests_nest_and_a_copy_of_the_host_has_guests_of_its_own() {
    let (desktop, host) = wall();
    desktop.taps("Pins,Pin up…,Pinboard,Pins,Pin up…,Counter");
    desktop.gesture("0", Gesture::FlickUp);
    let copy = desktop.ctl(&["copy", &host]);
    desktop.ctl(&["turn", &copy]);
    desktop.gesture("1", Gesture::FlickUp);
    assert_eq!(numbers(&desktop), ["2"]);
    desktop.ctl(&["turn", &host]);
    assert_eq!(numbers(&desktop), ["1"]);
    assert_eq!(outline(&desktop)[3..], ["Wall 2", "Wall 2/Pinboard", "Wall 2/Pinboard/Counter"]);
    assert!(
        desktop
            .refusal(&["ctl", "move", &host, "--in", &id_of(&desktop, "Pinboard")])
            .contains("into itself")
    );
    assert_eq!(numbers(&desktop), ["1"]);
}

#[test]
fn a_guest_out_of_sight_has_no_process() {
    let (desktop, _) = wall();
    (0..4).for_each(|_| desktop.taps("Pins,Pin up…,Counter"));
    let running =
        || ["Counter", "Counter 4"].map(|name| desktop.pid_of(&id_of(&desktop, name)).is_some());
    assert_eq!(running(), [true, false]);
    desktop.ctl(&["turn", &id_of(&desktop, "Counter 4")]);
    desktop.advance(Duration::from_secs(3));
    assert_eq!(running(), [false, true]);
    assert!(desktop.tree().of_class("float-body").is_empty(), "it is shown in its place");
}

#[test]
fn a_deleted_guest_comes_back_with_an_undo_in_its_host() {
    let (desktop, _) = wall();
    desktop.taps("Pins,Pin up…,Counter,More");
    desktop.gesture_at(desktop.tree().of_class("guest-title")[0].centre(), Gesture::CrossOut);
    assert_eq!(
        (outline(&desktop), desktop.tree().of_class("guest").len()),
        (vec!["Wall".into()], 0)
    );
    desktop.taps("Edit,Undo");
    assert_eq!((outline(&desktop).len(), numbers(&desktop)), (2, vec!["1".into()]));
}

#[test]
fn a_guest_is_dragged_to_another_process_and_copied_to_a_margin() {
    let (desktop, _) = wall();
    desktop.taps("Pins,Pin up…,Counter,More,Page,Open beside");
    let other = desktop.ctl(&["new", "pinboard", "--name", "Door"]);
    desktop.ctl(&["turn", &other]);
    let handle = || desktop.tree().of_class("guest-title")[0].centre();
    desktop.carry(handle(), (1000.0, 500.0), false);
    assert_eq!(outline(&desktop), ["Wall", "Door", "Door/Counter"]);
    assert_eq!(desktop.tree().of_class("guest").len(), 1);
    assert_eq!(desktop.tree().of_class("sheet")[0].labels_of("number"), ["1"]);

    desktop.taps("Page,Open beside");
    let plain = desktop.ctl(&["new", "counter", "--name", "Plain"]);
    desktop.ctl(&["turn", &plain]);
    desktop.carry(handle(), (1000.0, 200.0), true);
    assert_eq!(outline(&desktop), ["Wall", "Door", "Door/Counter", "Plain", "Plain/Counter"]);
    assert!(desktop.tree().of_class("cork-margin")[0].find("Counter").is_some());
}

#[test]
fn a_crashed_or_hung_guest_shows_how_it_was_and_is_restarted_while_its_host_works_on() {
    let (desktop, _) = wall();
    desktop.taps("Pins,Pin up…,Counter,More");
    let pid = || desktop.pid_of(&id_of(&desktop, "Counter")).unwrap();
    signal(pid(), Signal::KILL);
    eventually("it has failed", || desktop.tree().find("Open it again").is_some());
    assert_eq!(desktop.tree().of_class("guest-body")[0].of_class("last-picture").len(), 1);
    desktop.taps("Open it again");
    assert_eq!(numbers(&desktop), ["1"]);

    signal(pid(), Signal::STOP);
    desktop.taps("More");
    eventually("it is known to hang", || desktop.tree().find("Restart it").is_some());
    desktop.taps("Pins,Pin up…,Clock,Restart it");
    desktop.taps("More");
    assert_eq!((numbers(&desktop), desktop.tree().of_class("dial").len()), (vec!["2".into()], 1));
}
