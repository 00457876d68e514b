//! Damage, and `quire check`.

use std::fs;
use std::path::PathBuf;

use super::{journals, says, write_row};
use crate::harness::{Desktop, eventually};

/// A Paper of three strokes that is not running, with a byte of the second one changed.
fn damaged_paper() -> (Desktop, String, PathBuf) {
    let (desktop, paper) = Desktop::on_paper(&[]);
    write_row(&desktop, 0);
    let journal = journals(&desktop.data_of(&paper)).remove(0);
    let second = journal.metadata().unwrap().len() as usize;
    (1..3).for_each(|row| write_row(&desktop, row));
    desktop.ctl(&["turn", "contents"]);
    eventually("it ends", || desktop.pid_of(&paper).is_none());
    assert!(desktop.run(&["check"]).ends_with("is whole"));

    let mut bytes = fs::read(&journal).unwrap();
    let samples = bytes[second..].windows(7).position(|word| word == b"samples").unwrap();
    bytes[second + samples + 12] ^= 0xff;
    fs::write(&journal, bytes).unwrap();
    (desktop, paper, journal)
}

fn is_set_aside(journal: &std::path::Path, original: &[u8]) -> bool {
    let mut files = journal.parent().unwrap().read_dir().unwrap().map(|file| file.unwrap().path());
    files.any(|path| path != journal && fs::read(path).is_ok_and(|bytes| bytes == original))
}

#[test]
fn a_damaged_document_opens_with_the_rest_says_so_and_keeps_the_original() {
    let (desktop, paper, journal) = damaged_paper();
    let original = fs::read(&journal).unwrap();
    desktop.ctl(&["turn", &paper]);
    assert!(says(&desktop, "was damaged") && is_set_aside(&journal, &original));
    write_row(&desktop, 3);
    desktop.ctl(&["turn", "contents"]);
    desktop.ctl(&["turn", &paper]);
    assert!(!says(&desktop, "was damaged"));
    assert_eq!(desktop.strokes(&paper).len(), 3);
    desktop.run(&["check"]);
}

#[test]
fn check_names_the_damage_and_repairs_it_only_when_asked() {
    let (mut desktop, paper, journal) = damaged_paper();
    let original = fs::read(&journal).unwrap();
    assert!(desktop.refusal(&["check"]).contains(journal.to_str().unwrap()));
    assert!(desktop.refusal(&["check", "--repair"]).contains("in use"));
    assert_eq!(fs::read(&journal).unwrap(), original);
    desktop.quit();

    fs::write(desktop.notebook().join(&paper).join("document.json"), "{\"form").unwrap();
    assert!(desktop.run(&["check", "--repair"]).ends_with("is whole"));
    assert!(is_set_aside(&journal, &original));
    desktop.start(&[]);
    desktop.ctl(&["turn", &paper]);
    assert_eq!((desktop.title().as_str(), desktop.strokes(&paper).len()), ("Recovered", 2));
}

#[test]
fn check_leaves_a_later_format_and_a_stranger_s_folder_untouched() {
    let (mut desktop, _, journal) = damaged_paper();
    desktop.quit();
    fs::write(&journal, b"QUIREJNL\x02\0\0\0more").unwrap();
    assert!(desktop.refusal(&["check", "--repair"]).contains("newer version"));
    assert_eq!(fs::read(&journal).unwrap(), b"QUIREJNL\x02\0\0\0more");

    let stranger = Desktop::prepared();
    assert!(stranger.refusal(&["check"]).contains("first notebook"));
    fs::create_dir_all(stranger.notebook().join("photos")).unwrap();
    assert!(stranger.refusal(&["check", "--repair"]).contains("not a notebook"));
    assert_eq!(stranger.notebook().read_dir().unwrap().count(), 1);
}

#[test]
fn a_text_outlives_damage_to_the_notebook_s_mark_its_attributes_and_its_version() {
    let mut desktop = Desktop::prepared();
    let (text, _) = desktop.import_bytes("note.txt", "Still here");
    let journal = journals(&desktop.data_of(&text)).remove(0);
    let mut bytes = fs::read(&journal).unwrap();
    bytes[10] ^= 1;
    fs::write(&journal, bytes).unwrap();
    fs::write(desktop.notebook().join("notebook.json"), "").unwrap();
    desktop.start(&[]);
    assert!(says(&desktop, "notebook.damaged"));
    desktop.quit();

    fs::write(desktop.notebook().join(&text).join("document.json"), "").unwrap();
    desktop.run(&["check", "--repair"]);
    assert_eq!(desktop.exported_text(&text).trim_end(), "Still here");
}
