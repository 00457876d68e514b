use std::os::unix::fs::PermissionsExt;

use super::count;
use crate::harness::{Desktop, Gesture, example};

#[test]
fn data_is_undone_by_menu_key_and_gesture_in_a_later_process() {
    let (desktop, _) = Desktop::on_example("counter");
    desktop.taps("More,More");
    desktop.gesture("2", Gesture::FlickUp);
    desktop.turn_away_and_back();
    assert_eq!(count(&desktop), "3");
    desktop.taps("Edit,Undo");
    desktop.key("ctrl+z");
    desktop.gesture("1", Gesture::CircleCrossOut);
    assert_eq!(count(&desktop), "0");
    desktop.key("ctrl+y");
    assert_eq!(count(&desktop), "1");
}

#[test]
fn revert_goes_back_to_the_turn_or_to_the_checkpoint_and_can_be_undone() {
    let (desktop, id) = Desktop::on_example("counter");
    desktop.taps("More");
    desktop.turn_away_and_back();
    desktop.taps("More,Document,Revert…,Revert");
    assert_eq!(count(&desktop), "1");

    desktop.taps("More,More,Document,Checkpoint,More");
    desktop.turn_away_and_back();
    let pid = desktop.pid_of(&id);
    desktop.taps("More,Document,Revert…,Revert");
    assert!(count(&desktop) == "3" && desktop.pid_of(&id) != pid);
    desktop.taps("Document,Undo the revert");
    assert_eq!(count(&desktop), "5");
    desktop.key("ctrl+z");
    assert_eq!(count(&desktop), "4");
}

#[test]
fn a_hot_document_keeps_its_process_until_it_is_cooled_or_its_app_is_removed() {
    let (desktop, id) = Desktop::on_example("counter");
    let pid = desktop.pid_of(&id);
    desktop.taps("More,Document,Keep running");
    desktop.turn_away_and_back();
    assert_eq!((desktop.pid_of(&id), count(&desktop)), (pid, "1".into()));
    desktop.taps("Document");
    assert!(desktop.tree().labelled("Keep running").is("checked"));
    desktop.taps("Keep running,Contents");
    assert_eq!(desktop.pid_of(&id), None);

    desktop.ctl(&["turn", &id]);
    desktop.taps("Document,Keep running,Contents");
    desktop.run(&["app", "remove", "counter"]);
    crate::harness::eventually("it ends", || desktop.pid_of(&id).is_none());
}

#[test]
fn a_document_whose_app_is_missing_shows_its_last_picture_and_comes_back_with_the_app() {
    let (mut desktop, id) = Desktop::on_example("counter");
    desktop.taps("More");
    let (body, number) =
        (desktop.tree().of_class("body")[0].rect, desktop.tree().labelled("1").rect);
    let seen = desktop.screenshot().part(number);
    desktop.taps("Contents");
    desktop.run(&["app", "remove", "counter"]);
    desktop.refusal(&["ctl", "turn", &id]);
    let tree = desktop.tree();
    tree.labelled("Install com.example.counter to use it again. Nothing in it is lost.");
    assert_eq!(tree.of_class("last-picture")[0].rect, body);
    assert_eq!(desktop.screenshot().part(number).differences(&seen), 0);

    desktop.install_example("counter");
    crate::harness::eventually("it runs again", || count(&desktop) == "1");
    desktop.quit();
}

#[test]
fn an_accessory_floats_over_any_page_and_is_kept() {
    let (desktop, _) = Desktop::on_paper(&[]);
    desktop.install_example("counter");
    desktop.taps("Accessories,Counter,More,Contents,More");
    assert_eq!((count(&desktop), desktop.list().len()), ("2".into(), 1));
    desktop.taps("Close");
    assert_eq!(count(&desktop), "");
    desktop.taps("Accessories,Counter");
    assert_eq!(count(&desktop), "2");
}

#[test]
fn an_embedded_document_lies_in_its_hosts_margin_in_a_process_of_its_own() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.install_example("counter");
    desktop.barrel_gesture((400.0, 300.0), Gesture::DoubleCaret);
    desktop.taps("Counter,More");
    let guest = &desktop.list()[1];
    assert!(
        guest["parent"] == paper
            && guest["page"].is_null()
            && guest["pid"] != desktop.list()[0]["pid"]
    );
    desktop.taps("Contents");
    assert!(desktop.list().iter().all(|entry| entry["pid"].is_null()));
    desktop.taps("Paper,Counter");
    assert_eq!(count(&desktop), "1");
}

#[test]
fn stationery_is_the_users_own_or_comes_with_the_app() {
    let (desktop, id) = Desktop::on_example("counter");
    desktop.taps("More,More");
    desktop.ctl(&["rename", &id, "From two"]);
    desktop.taps("Document,Save as stationery,Saved as stationery,More,Stationery,From two");
    assert_eq!((desktop.title(), count(&desktop)), ("From two 2".into(), "2".into()));

    std::fs::create_dir_all(desktop.path("app/stationery")).unwrap();
    std::fs::write(
        desktop.path("app/app.toml"),
        format!(
            "id = 'com.example.counter'\nname = 'Counter'\nexecutable = {:?}",
            example("counter")
        ),
    )
    .unwrap();
    assert!(
        desktop
            .command("cp")
            .arg("-r")
            .arg(desktop.notebook().join(&id))
            .arg("app/stationery/From three")
            .status()
            .unwrap()
            .success()
    );
    desktop.run(&["app", "install", "app"]);
    desktop.ctl(&["turn", &desktop.ctl(&["new", "counter", "--stationery", "From three"])]);
    assert_eq!(count(&desktop), "3");
    assert!(
        desktop
            .refusal(&["ctl", "new", "counter", "--stationery", "From four"])
            .contains("no stationery")
    );
}

#[test]
fn help_and_about_come_from_the_apps_folder() {
    let (desktop, _) = Desktop::on_example("tic-tac-toe");
    desktop.taps("Document,About");
    desktop.tree().labelled("Version 1.0\ncom.example.tic-tac-toe");
    desktop.taps("Close,Document,Help");
    desktop.tree().labelled("Options names the players.");
    desktop.taps("Topic,Keyboard");
    desktop.tree().labelled("The keyboard");
}

#[test]
fn a_document_prints_as_its_app_draws_it_or_else_as_it_looks() {
    let mut desktop = Desktop::prepared();
    std::fs::write(
        desktop.path("lp"),
        "#!/bin/sh\ncp \"$3\" \"$HOME/printed $2.pdf\" && echo queued\n",
    )
    .unwrap();
    std::fs::set_permissions(desktop.path("lp"), PermissionsExt::from_mode(0o755)).unwrap();
    let (mut quire, path) =
        (desktop.quire(), format!("{}:/usr/bin:/bin", desktop.path("").display()));
    desktop.start_with(quire.args(["--backend", "headless"]).env("PATH", path));
    let words = |desktop: &Desktop, file: &str| {
        String::from_utf8(desktop.command("pdftotext").args([file, "-"]).output().unwrap().stdout)
            .unwrap()
    };
    let appears = |desktop: &Desktop, title: &str| {
        crate::harness::eventually(title, || desktop.tree().find(title).is_some());
        desktop.advance(std::time::Duration::from_secs(5));
    };

    desktop.open_example("counter");
    desktop.taps("Fewer,Document,Export as PDF");
    appears(&desktop, "Exported");
    desktop.taps("Fewer,Document,Print or send…,Print");
    appears(&desktop, "Sent to the printer");
    let [exported, printed] =
        ["Counter.pdf", "printed Counter.pdf"].map(|file| words(&desktop, file));
    assert!(
        exported.contains("-1") && printed.contains("-2") && !printed.contains("Edit"),
        "{exported} {printed}"
    );

    let game = desktop.open_example("tic-tac-toe");
    desktop.taps("Square 1");
    desktop.run(&["export", &game, "-o", "game.png"]);
    let picture = crate::harness::Picture::read(&desktop.path("game.png"));
    assert_eq!(picture.size(), (880, 880));
    assert!(picture.part([110, 110, 220, 220]).count([0x24, 0x56, 0xd6]) > 2000);
}

#[test]
fn a_command_is_undone_in_a_later_process_and_an_undo_that_fails_changes_nothing() {
    let (desktop, _) = Desktop::on_example("logbook");
    let entries = || {
        let tree = desktop.tree();
        Vec::from_iter(tree.of_class("entry").iter().map(|entry| entry.labels_of("label").concat()))
    };
    for (entry, buttons) in [("Sailed", "Add,Sign"), ("Fog", "Add")] {
        desktop.tap("New entry");
        desktop.type_text(entry);
        desktop.taps(buttons);
    }
    desktop.turn_away_and_back();
    desktop.taps("Edit,Undo,Edit,Undo");
    desktop.tree().labelled("a signed entry cannot be taken back");
    assert_eq!(entries(), ["Sailed"]);
    desktop.taps("Edit,Redo");
    assert_eq!(entries(), ["Sailed", "Fog"]);
}
