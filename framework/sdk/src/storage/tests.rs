use std::fs;
use std::time::{Duration, SystemTime};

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

#[test]
fn a_stroke_and_its_receipt_are_stored_together_or_not_at_all() {
    let directory = tempdir().unwrap();
    let path = directory.path().join("a.journal");
    let deliver = || {
        let journal = Storage::open(directory.path(), "a").unwrap().journal();
        if journal.receive(7) {
            ["ink", "step"].iter().for_each(|text| _ = journal.append(0, text).unwrap());
        }
        journal.write().unwrap();
    };
    deliver();
    let whole = fs::read(&path).unwrap();
    for length in 0..=whole.len() {
        fs::write(&path, &whole[..length]).unwrap();
        deliver();
        assert_eq!(read(directory.path(), 0), ["ink", "step"], "cut at {length}");
    }
}

#[test]
fn a_stroke_that_changes_nothing_leaves_no_file() {
    let directory = tempdir().unwrap();
    let journal = Storage::open(directory.path(), "a").unwrap().journal();
    assert!(journal.receive(7));
    journal.sync().unwrap();
    assert!(!directory.path().join("a.journal").exists());
}

#[test]
fn zeros_after_a_power_cut_are_no_damage() {
    let directory = tempdir().unwrap();
    let path = directory.path().join("a.journal");
    write(directory.path(), "a", &[(0, "one")]);
    let whole = fs::read(&path).unwrap();
    fs::write(&path, [&whole[..], b"QREC\x09", &[0; 4096]].concat()).unwrap();
    write(directory.path(), "a", &[(0, "two")]);
    assert_eq!(read(directory.path(), 0), ["one", "two"]);
    assert!(damaged_journals(directory.path()).unwrap().is_empty());
}

#[test]
fn damage_anywhere_is_set_aside_once_and_costs_at_most_one_record() {
    let origin = tempdir().unwrap();
    write(origin.path(), "a", &[(0, "one"), (0, "two"), (0, "six")]);
    let whole = fs::read(origin.path().join("a.journal")).unwrap();
    // A damaged version cannot be told from a later one.
    for (at, device) in (0..8).chain(12..whole.len()).zip(["a", "b"].into_iter().cycle()) {
        let (directory, mut damaged) = (tempdir().unwrap(), whole.clone());
        let path = directory.path().join("a.journal");
        damaged[at] ^= 0x55;
        fs::write(&path, &damaged).unwrap();
        let visit = || {
            let storage = Storage::open(directory.path(), device).unwrap();
            assert!(storage.journal().read::<String>(0).unwrap().len() >= 2, "damage at {at}");
            let copy = storage.set_damage_aside().unwrap();
            storage.close().map(|()| copy).unwrap()
        };
        assert_eq!(fs::read(visit().unwrap()).unwrap(), damaged);
        assert!(visit().is_none());
        assert_eq!(fs::read(&path).unwrap() == damaged, device == "b");
    }
}

#[test]
fn a_conflict_copy_makes_up_for_a_damaged_record() {
    let directory = tempdir().unwrap();
    write(directory.path(), "a", &[(0, "one")]);
    let mut bytes = fs::read(directory.path().join("a.journal")).unwrap();
    fs::write(directory.path().join("b.journal"), &bytes).unwrap();
    *bytes.last_mut().unwrap() ^= 1;
    fs::write(directory.path().join("a.journal"), bytes).unwrap();
    assert_eq!(read(directory.path(), 0), ["one"]);
}

#[test]
fn a_version_from_before_a_revert_can_be_restored_and_that_undone() {
    let directory = tempdir().unwrap();
    let open = || Storage::open(directory.path(), "a").unwrap().journal();
    let act = |action: &dyn Fn(&Journal) -> Result<()>| {
        let journal = open();
        action(&journal).and_then(|()| journal.sync()).unwrap();
        read(directory.path(), 0)
    };
    act(&|journal| journal.append(0, &"one").and_then(|_| journal.checkpoint()));
    act(&|journal| journal.append(0, &"two").map(drop));
    act(&|journal| journal.revert_to(journal.last_checkpoint()?));
    assert_eq!(act(&|journal| journal.append(0, &"six").map(drop)), ["one", "six"]);

    let versions = open().versions(Stamp::now()).unwrap();
    assert_eq!(versions.len(), 3);
    let earlier = Storage::as_of(directory.path(), Some(versions[1])).unwrap().journal();
    assert_eq!(act(&|journal| journal.restore(&earlier)), ["one", "two"]);
    let undo = |journal: &Journal| journal.undo_revert(journal.undoable_revert()?.unwrap());
    assert_eq!(act(&undo), ["one", "six"]);
}

#[test]
fn compaction_keeps_every_version_stamp_and_receipt() {
    let (mut random, later) =
        (fastrand::Rng::with_seed(3), SystemTime::now() + Duration::from_hours(40 * 24));
    for _ in 0..20 {
        let directory = tempdir().unwrap();
        let open = || Storage::open(directory.path(), "a").unwrap();
        for _ in 0..4 {
            let (journal, mut stamps) = (open().journal(), Vec::new());
            journal.receive(7);
            for value in 0..30 {
                let part = random.choice([0, data_part("x"), data_part("y"), UNDO_PART]).unwrap();
                stamps.push(journal.append(part, &value).unwrap());
            }
            match random.bool() {
                true => journal.checkpoint().unwrap(),
                false => journal.revert_to(random.choice(stamps)).unwrap(),
            }
            journal.sync().unwrap();
        }
        let seen = || {
            let versions = open()
                .journal()
                .versions(Stamp::at(later))
                .unwrap()
                .into_iter()
                .map(Some)
                .chain([None]);
            Vec::from_iter(versions.map(|version| {
                let storage = Storage::as_of(directory.path(), version).unwrap();
                let data = ["x", "y"].map(|name| storage.data::<u32>(name).unwrap());
                (version, data, storage.journal().read::<u32>(0).unwrap())
            }))
        };
        let size = || fs::metadata(directory.path().join("a.journal")).unwrap().len();
        let (before, whole) = (seen(), size());
        open().close().unwrap();
        assert_eq!(size(), whole, "what is recent stays");
        open().close_at(later).unwrap();
        assert!(size() < whole);
        assert_eq!(seen(), before);
        assert!(!open().journal().receive(7));
    }
}

#[test]
fn only_data_that_two_devices_changed_apart_is_a_conflict() {
    let ([here, there], part) = ([(); 2].map(|()| tempdir().unwrap()), data_part("title"));
    let join = || fs::copy(there.path().join("b.journal"), here.path().join("b.journal")).unwrap();
    let conflicts = || Conflict::all_in(here.path()).unwrap();
    write(there.path(), "b", &[(part, "first")]);
    join();
    write(here.path(), "a", &[(part, "second"), (0, "ink")]);
    assert!(conflicts().is_empty());

    write(there.path(), "b", &[(part, "theirs"), (0, "more ink")]);
    write(here.path(), "a", &[(part, "ours")]);
    join();
    let (found, storage) = (conflicts(), Storage::open(here.path(), "a").unwrap());
    found[0].dismiss(&storage).unwrap();
    assert!(conflicts().is_empty());
    assert_eq!(storage.data("title").unwrap(), Some("ours".to_owned()));
    found[0].adopt(&storage).unwrap();
    assert_eq!(storage.data("title").unwrap(), Some("theirs".to_owned()));
}

#[test]
fn writing_goes_on_when_a_synchroniser_replaces_the_open_file() {
    let directory = tempdir().unwrap();
    let (path, journal) = (
        directory.path().join("a.journal"),
        Storage::open(directory.path(), "a").unwrap().journal(),
    );
    let add = |text: &str| journal.append(0, &text).and_then(|_| journal.sync()).unwrap();
    add("one");
    let older = fs::read(&path).unwrap();
    add("two");
    write_atomically(&path, &older).unwrap();
    add("six");
    assert_eq!(read(directory.path(), 0), ["one", "two", "six"]);
}

/// Parts 1 and 2, with their records in turn, in a file that has been bundled.
fn bundled() -> (tempfile::TempDir, Vec<Stamp>) {
    let directory = tempdir().unwrap();
    let storage = Storage::open(directory.path(), "a").unwrap();
    let append =
        |number: usize| storage.journal().append(1 + number as u64 % 2, &format!("<{number}>"));
    let stamps = (0..compaction::MOST_LOOSE + 2).map(append).collect::<Result<_>>().unwrap();
    storage.close().unwrap();
    (directory, stamps)
}

#[test]
fn a_large_journal_is_bundled_and_reads_merges_and_reverts_as_before() {
    let (directory, stamps) = bundled();
    let (path, half) = (directory.path().join("a.journal"), stamps.len() / 2);
    let scan = record::Scan::skim(&fs::File::open(&path).unwrap(), &path).unwrap();
    assert_eq!((scan.records.len(), scan.bundles.len()), (0, 2));
    let open = || Storage::open(directory.path(), "a").unwrap().journal();
    assert_eq!((open().parts(), open().newest()), (vec![1, 2], stamps.last().copied()));
    assert_eq!(open().get(2, stamps[3]).unwrap(), Some("<3>".to_owned()));

    fs::copy(&path, directory.path().join("a (conflict).journal")).unwrap();
    write(directory.path(), "a", &[(1, "later")]);
    let first = read(directory.path(), 1);
    assert_eq!((first.len(), &*first[1], &*first[half]), (half + 1, "<2>", "later"));
    let earlier = Storage::as_of(directory.path(), Some(stamps[2])).unwrap().journal();
    assert_eq!((earlier.newest(), earlier.read::<String>(2).unwrap().len()), (Some(stamps[2]), 1));

    let journal = open();
    journal.revert_to(Some(stamps[0])).and_then(|()| journal.sync()).unwrap();
    drop(journal);
    assert_eq!((open().parts(), open().newest()), (vec![1], Some(stamps[0])));
    assert_eq!(read(directory.path(), 1), ["<0>"]);
}

#[test]
fn damage_in_a_bundle_or_its_heading_costs_only_that_record() {
    let (directory, stamps) = bundled();
    let path = directory.path().join("a.journal");
    let whole = fs::read(&path).unwrap();
    let record = whole.windows(3).position(|bytes| bytes == b"<4>").unwrap();
    for (at, lost) in [(record, 1), (record - 20, 1), (20, 0), (50, 0)] {
        let mut bytes = whole.clone();
        bytes[at] ^= 1;
        fs::write(&path, bytes).unwrap();
        let journal = Storage::read_only(directory.path()).unwrap().journal();
        assert_eq!(journal.read::<String>(1).unwrap().len(), stamps.len() / 2 - lost, "at {at}");
        assert!(
            journal.has_met_damage()
                && damaged_journals(directory.path()).unwrap() == [path.clone()]
        );
    }
}

#[test]
fn what_is_appended_to_a_bundle_that_was_cut_short_is_found() {
    let (directory, _) = bundled();
    let file = fs::File::options().write(true).open(directory.path().join("a.journal")).unwrap();
    file.set_len(file.metadata().unwrap().len() - 300).unwrap();
    write(directory.path(), "a", &[(3, "after"); 20]);
    assert_eq!(read(directory.path(), 3), ["after"; 20]);
}

#[test]
fn a_stroke_whose_end_became_zeros_is_dropped_whole_and_costs_no_later_record() {
    let directory = tempdir().unwrap();
    let (path, open) = (directory.path().join("a.journal"), || {
        Storage::open(directory.path(), "a").unwrap().journal()
    });
    let journal = open();
    journal.receive(7);
    ["first", &"second".repeat(40)].iter().for_each(|text| _ = journal.append(0, text).unwrap());
    journal.write().unwrap();
    drop(journal);
    let mut bytes = fs::read(&path).unwrap();
    let second = bytes.windows(4).rposition(|marker| marker == b"QREC").unwrap();
    bytes[second..].fill(0);
    fs::write(&path, bytes).unwrap();

    write(directory.path(), "a", &[(0, "after")]);
    assert_eq!(read(directory.path(), 0), ["after"]);
    assert!(open().receive(7));
}
