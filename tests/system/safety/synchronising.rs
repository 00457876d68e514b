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
