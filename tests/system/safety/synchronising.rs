//! Two copies of a notebook, changed apart and joined as a file synchroniser would join them.

use super::{says, synchronise, write_row};
use crate::harness::{Desktop, eventually};

fn second_copy(first: &Desktop, page: &str) -> Desktop {
    let mut second = first.neighbour();
    synchronise(&first.notebook(), &second.notebook());
    second.start(&[]);
    second.ctl(&["turn", page]);
    second
}

#[test]
fn strokes_and_pages_from_another_device_appear_while_the_page_is_open() {
    let (here, paper) = Desktop::on_paper(&[]);
    write_row(&here, 0);
    let there = second_copy(&here, &paper);
    write_row(&here, 1);
    write_row(&there, 2);
    there.ctl(&["new", "section", "--name", "From there"]);
    let row = || here.screenshot().part([80, 285, 440, 10]).ink();
    assert!(row() < 300.0);

    synchronise(&there.notebook(), &here.notebook());
    eventually("its stroke shows", || row() > 750.0);
    eventually("its tab shows", || says(&here, "From there"));
    assert_eq!((here.strokes(&paper).len(), here.list().len()), (3, 2));
}

#[test]
fn a_value_that_both_devices_changed_becomes_a_page_beside_the_other() {
    let (here, counter) = Desktop::on_example("counter");
    here.tap("More");
    let there = second_copy(&here, &counter);
    there.tap("Fewer");
    here.tap("More");
    synchronise(&there.notebook(), &here.notebook());
    eventually("there is a sibling", || here.list().len() == 2);

    let sibling = here.list().remove(1);
    assert_eq!(sibling["name"], "Counter (conflict)");
    for (page, count) in [(sibling["id"].as_str().unwrap(), "0"), (&counter, "2")] {
        here.ctl(&["turn", page]);
        assert_eq!(here.tree().labels_of("number"), [count]);
    }
    assert_eq!(here.list().len(), 2);
}

#[test]
fn a_page_that_was_moved_here_and_written_on_there_keeps_all_its_strokes() {
    let (mut here, paper) = Desktop::on_paper(&[]);
    write_row(&here, 0);
    let there = second_copy(&here, &paper);
    write_row(&there, 1);
    here.ctl(&["move", &paper, "--in", &here.ctl(&["new", "section"])]);
    here.quit();
    let stray = here.notebook().join(&paper);
    synchronise(&there.notebook().join(&paper), &stray);
    std::fs::remove_file(stray.join("document.json")).unwrap();
    assert!(!here.quire().arg("check").output().unwrap().status.success());

    here.start(&[]);
    here.ctl(&["move", &paper]);
    assert_eq!((here.strokes(&paper).len(), here.list().len()), (2, 2));
    here.run(&["check"]);
}

#[test]
fn a_conflict_that_both_devices_find_is_one_page() {
    let (here, counter) = Desktop::on_example("counter");
    here.tap("More");
    here.ctl(&["new", "paper", "--in", &counter]);
    let there = second_copy(&here, &counter);
    there.tap("Fewer");
    here.tap("More");
    [&here, &there].into_iter().for_each(|desktop| _ = desktop.ctl(&["turn", "contents"]));
    synchronise(&there.notebook(), &here.notebook());
    synchronise(&here.notebook(), &there.notebook());
    let siblings = [&here, &there].map(|desktop| {
        desktop.ctl(&["turn", &counter]);
        eventually("there is a sibling", || desktop.list().len() == 4);
        Vec::from_iter(desktop.list().iter().map(|entry| entry["id"].clone()))
    });
    assert_eq!(siblings[0], siblings[1]);
}

/// A Paper that is moved by `command` here, after which a file of the other copy arrives at its old place.
fn with_stray(command: &str, file: &str) -> (Desktop, String) {
    let (here, paper) = Desktop::on_paper(&[]);
    write_row(&here, 0);
    let own = here.data_of(&paper).read_dir().unwrap().map(|file| file.unwrap().file_name());
    let own = Vec::from_iter(own);
    let mut there = second_copy(&here, &paper);
    write_row(&there, 1);
    there.ctl(&["rename", &paper, "Diary"]);
    there.quit();
    let section = here.ctl(&["new", "section"]);
    here.ctl(&[command, &paper, "--in", &section][..if command == "move" { 4 } else { 2 }]);
    let [from, to] = [&there, &here].map(|desktop| desktop.notebook().join(&paper).join(file));
    std::fs::create_dir(here.notebook().join(&paper)).unwrap();
    if from.is_dir() {
        synchronise(&from, &to);
        // What only this device wrote has not changed there, so it does not come back.
        own.iter().for_each(|name| _ = std::fs::remove_file(to.join("data").join(name)));
    } else {
        std::fs::rename(from, to).unwrap();
    }
    (here, paper)
}

#[test]
fn a_stray_part_never_stands_in_for_its_page() {
    for (file, strokes) in [("document.json", 1), ("data", 2)] {
        let (mut here, paper) = with_stray("move", file);
        assert_eq!(here.list().len(), 2, "{file}");
        assert!(here.exported_page(&paper, 1).ink() > 0.0);
        here.quit();
        here.start(&[]);
        here.ctl(&["move", &paper]);
        assert_eq!((here.strokes(&paper).len(), here.list().len()), (strokes, 2), "{file}");
    }
}

#[test]
fn a_deleted_page_comes_back_for_new_writing_and_not_for_a_new_name() {
    for (file, pages) in [("document.json", 1), ("data", 2)] {
        let (mut here, paper) = with_stray("delete", file);
        here.quit();
        here.start(&[]);
        here.run(&["check"]);
        assert_eq!(here.list().len(), pages, "{file}");
        if pages == 1 {
            here.taps("Trash,Put back “Paper”");
        }
        assert_eq!(here.strokes(&paper).len(), pages, "{file}");
    }
}

#[test]
fn a_page_that_was_both_written_on_and_renamed_there_is_not_split() {
    for command in ["move", "delete"] {
        let (mut here, paper) = with_stray(command, "");
        here.quit();
        here.start(&[]);
        here.ctl(&["move", &paper]);
        assert_eq!((here.strokes(&paper).len(), here.list().len()), (2, 2), "{command}");
        here.run(&["check"]);
    }
}

#[test]
fn a_page_that_was_made_in_a_section_as_that_moved_is_listed_in_it() {
    let here = Desktop::headless(&[]);
    let [inner, outer] =
        ["Inner", "Outer"].map(|name| here.ctl(&["new", "section", "--name", name]));
    let there = second_copy(&here, &inner);
    let paper = there.ctl(&["new", "paper", "--in", &inner]);
    here.ctl(&["move", &inner, "--in", &outer]);
    let [from, to] = [&there, &here].map(|desktop| desktop.notebook().join(&inner).join(&paper));
    synchronise(&from, &to);
    let ids = Vec::from_iter(here.list().iter().map(|entry| entry["id"].clone()));
    assert_eq!(ids, [outer, inner, paper]);
}

#[test]
fn a_change_that_changes_nothing_displaces_no_other() {
    let (here, game) = Desktop::on_example("tic-tac-toe");
    let there = second_copy(&here, &game);
    here.write(&[vec![here.tree().of_class("square")[0].centre()]]);
    there.taps("Game,New game");
    [&here, &there].into_iter().for_each(|desktop| _ = desktop.ctl(&["turn", "contents"]));
    synchronise(&there.notebook(), &here.notebook());
    here.ctl(&["turn", &game]);
    assert_eq!(here.list().len(), 1);
}
