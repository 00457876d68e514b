use std::fs;

use tempfile::tempdir;

use super::*;
use crate::Error;

fn write(directory: &Path, device: &str, records: &[(u64, &str)]) {
    let journal = Storage::open(directory, device).unwrap().journal();
    records.iter().for_each(|(part, text)| _ = journal.append(*part, text).unwrap());
    journal.sync().unwrap();
}

fn read(directory: &Path, part: u64) -> Vec<String> {
    let records = Storage::read_only(directory).unwrap().journal().read(part).unwrap();
    records.into_iter().map(|(_, text)| text).collect()
}

#[test]
fn records_can_be_read_before_and_after_they_are_written() {
    let directory = tempdir().unwrap();
    let journal = Storage::open(directory.path(), "a").unwrap().journal();
    let first = journal.append(3, &"one").unwrap();
    assert_eq!(journal.get(3, first).unwrap(), Some("one".to_owned()));
    journal.write().unwrap();
    let second = journal.append(3, &"two").unwrap();
    assert_eq!(journal.read(3).unwrap(), [(first, "one".to_owned()), (second, "two".to_owned())]);
    assert_eq!(read(directory.path(), 3), ["one"]);
}

#[test]
fn two_devices_and_a_conflict_copy_merge_in_order() {
    let directory = tempdir().unwrap();
    write(directory.path(), "b", &[(1, "first"), (2, "elsewhere")]);
    write(directory.path(), "a", &[(1, "second")]);
    fs::copy(directory.path().join("b.journal"), directory.path().join("b (conflict).journal"))
        .unwrap();
    write(directory.path(), "b", &[(1, "third")]);
    assert_eq!(read(directory.path(), 1), ["first", "second", "third"]);
}

#[test]
fn a_journal_cut_anywhere_keeps_its_whole_records_and_takes_more() {
    let directory = tempdir().unwrap();
    let path = directory.path().join("a.journal");
    let long = "long ".repeat(20);
    write(directory.path(), "a", &[(0, "one")]);
    let first_end = fs::read(&path).unwrap().len();
    write(directory.path(), "a", &[(0, &long)]);
    let whole = fs::read(&path).unwrap();
    for length in 0..whole.len() {
        fs::write(&path, &whole[..length]).unwrap();
        write(directory.path(), "a", &[(0, "after")]);
        let expected: &[&str] = if length < first_end { &["after"] } else { &["one", "after"] };
        assert_eq!(read(directory.path(), 0), expected, "cut at {length}");
    }
}

#[test]
fn a_damaged_byte_costs_only_its_record() {
    let directory = tempdir().unwrap();
    let path = directory.path().join("a.journal");
    write(directory.path(), "a", &[(0, "one"), (0, "two"), (0, "six")]);
    let whole = fs::read(&path).unwrap();
    let record = (whole.len() - 12) / 3;
    for at in 12 + record..12 + 2 * record {
        let mut damaged = whole.clone();
        damaged[at] ^= 0x55;
        fs::write(&path, damaged).unwrap();
        assert_eq!(read(directory.path(), 0), ["one", "six"], "damage at {at}");
    }
}

#[test]
fn a_newer_format_is_refused_and_left_untouched() {
    let directory = tempdir().unwrap();
    let (path, newer) = (directory.path().join("a.journal"), b"QUIREJNL\x02\0\0\0and so on");
    fs::write(&path, newer).unwrap();
    assert!(matches!(Storage::open(directory.path(), "a"), Err(Error::NewerFormat(_))));
    assert_eq!(fs::read(path).unwrap(), newer);
}

#[test]
fn a_refused_write_is_kept_and_tried_again() {
    let directory = tempdir().unwrap();
    let journal = Storage::open(directory.path(), "a").unwrap().journal();
    let obstacle = directory.path().join("a.journal");
    fs::create_dir(&obstacle).unwrap();
    journal.append(0, &"kept").unwrap();
    assert!(journal.sync().unwrap_err().to_string().contains("a.journal"));
    fs::remove_dir(obstacle).unwrap();
    journal.sync().unwrap();
    assert_eq!(read(directory.path(), 0), ["kept"]);
}

#[test]
fn history_agrees_with_two_plain_stacks_when_reopened_at_every_step() {
    let directory = tempdir().unwrap();
    let journal = Storage::open(directory.path(), "a").unwrap().journal();
    let (mut done, mut undone) = (Vec::new(), Vec::new());
    for (number, action) in "uddduuruuurrdrduuuuurrrrr".chars().enumerate() {
        let mut history = History::open(&journal, 1).unwrap();
        assert_eq!(
            (history.can_undo(), history.can_redo()),
            (!done.is_empty(), !undone.is_empty())
        );
        match action {
            'u' => assert_eq!(
                history.undo().unwrap(),
                done.pop().inspect(|change| undone.push(*change))
            ),
            'r' => assert_eq!(
                history.redo().unwrap(),
                undone.pop().inspect(|change| done.push(*change))
            ),
            _ => {
                history.record(number).unwrap();
                done.push(number);
                undone.clear();
            }
        }
    }
}
