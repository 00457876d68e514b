use tempfile::TempDir;

use super::*;
use crate::editor::Editor;
use crate::editor::tests::{Draft, random_edit};

/// A copy of a document, on a device of its own.
struct Device(TempDir, &'static str);

impl Device {
    fn new(name: &'static str) -> Self {
        Self(TempDir::new().unwrap(), name)
    }

    fn edit<T>(&self, edit: impl FnOnce(&mut Editor) -> T) -> T {
        let storage = Storage::open(self.0.path(), self.1).unwrap();
        let mut editor = Editor::open(&storage).unwrap();
        let outcome = edit(&mut editor);
        editor.commit().unwrap();
        storage.journal().sync().unwrap();
        outcome
    }

    fn insert(&self, at: usize, text: &str) {
        self.edit(|editor| {
            editor.select(at..at);
            editor.insert(text)
        });
    }

    fn text(&self) -> String {
        self.edit(|editor| editor.story.text(0..editor.story.len()))
    }

    fn synchronise(&self, other: &Self) {
        for (from, to) in [(self, other), (other, self)] {
            let name = format!("{}.journal", from.1);
            std::fs::copy(from.0.path().join(&name), to.0.path().join(&name)).ok();
        }
    }
}

fn two_copies(text: &str) -> [Device; 2] {
    let [a, b] = ["a", "b"].map(Device::new);
    a.insert(0, text);
    a.synchronise(&b);
    [a, b]
}

#[test]
fn copies_that_were_changed_apart_join_with_the_work_of_both() {
    let [a, b] = two_copies("The cat sat.\nGone.\nmilk");
    a.insert(23, " and eggs");
    b.insert(23, "\nbread");
    a.edit(|editor| editor.delete(13..19));
    b.insert(18, " Kept.");
    a.insert(4, "black ");
    b.insert(7, "\n");
    b.edit(|editor| editor.story.set_style(4..7, Style::BOLD, true));
    a.synchronise(&b);
    assert_eq!([a.text(), b.text()], ["The black cat\n sat. Kept.\nmilk and eggs\nbread"; 2]);
    let is_bold = |stretch: &Stretch| stretch.style == Style::BOLD;
    assert_eq!(
        a.edit(|editor| editor
            .story
            .stretches(0..99)
            .filter(is_bold)
            .map(|bold| bold.text)
            .collect::<String>()),
        "cat"
    );
}

#[test]
fn a_step_that_both_copies_undo_is_undone_once() {
    let [a, b] = two_copies("text");
    for device in [&a, &b] {
        device.edit(|editor| editor.travel(false).unwrap());
    }
    a.synchronise(&b);
    assert_eq!(a.text(), "");
    a.edit(|editor| editor.travel(true).unwrap());
    assert_eq!(a.text(), "text");
}

#[test]
fn random_work_on_two_devices_converges_and_keeps_what_each_added_last() {
    for seed in 0..6 {
        let (devices, mut random) =
            (two_copies("Some words to start with.\nAnd more."), fastrand::Rng::with_seed(seed));
        for round in 0..3 {
            let signs = devices.each_ref().map(|device| {
                let sign = format!("<{}{round}>", device.1);
                device.edit(|editor| {
                    for _ in 0..40 {
                        if random.u8(..6) == 0 {
                            _ = editor.travel(random.bool()).unwrap()
                        } else {
                            random_edit(editor, &mut random)
                        }
                        editor.commit().unwrap();
                    }
                    editor.select(random.usize(..=editor.story.len())..0);
                    editor.insert(&sign);
                });
                sign
            });
            devices[0].synchronise(&devices[1]);
            let [a, b] = devices
                .each_ref()
                .map(|device| device.edit(|editor| editor.story.fragment(0..usize::MAX)));
            assert_eq!(a, b, "seed {seed}");
            assert!(signs.iter().all(|sign| devices[0].text().contains(sign)), "seed {seed}");
        }
    }
}

#[test]
fn offsets_and_paragraphs_agree_with_a_plain_string() {
    let (mut draft, mut random, mut plain) =
        (Draft::of("|"), fastrand::Rng::with_seed(1), String::new());
    for _ in 0..1500 {
        let at = plain.floor_char_boundary(random.usize(..=plain.len()));
        let end = plain.floor_char_boundary(at + random.usize(..30));
        let text = ["é", "\n", "ab\ncd", "漢字 "][random.usize(..4)]
            .repeat([1, 2, 3, 9, 120][random.usize(..5)]);
        draft.story.delete(at..end);
        draft.story.insert(at, &text, Style::empty());
        plain.replace_range(at..end, &text);
        let probe = plain.floor_char_boundary(random.usize(..=plain.len()));
        let start = plain[..probe].rfind('\n').map_or(0, |found| found + 1);
        assert_eq!(
            draft.story.paragraph(probe),
            start..plain[probe..].find('\n').map_or(plain.len(), |found| probe + found)
        );
    }
    draft.commit().unwrap();
    draft.reopen();
    assert!(draft.story.text(0..usize::MAX) == plain);
}

#[test]
fn text_outlives_the_loss_of_what_it_followed() {
    let [a, b] = two_copies("lost ");
    b.insert(5, "kept");
    std::fs::remove_file(b.0.path().join(format!("{}.journal", a.1))).unwrap();
    assert_eq!(b.text(), "kept");
}

#[test]
fn records_that_make_no_sense_are_harmless() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..40 {
        let mut draft = Draft::of("|");
        for _ in 0..60 {
            let [id, other, length] = [(); 3].map(|()| {
                if random.u8(..9) == 0 { u64::MAX - random.u64(..4) } else { random.u64(..60) }
            });
            let (step, spans) = (Step(random.u64(..5)), vec![Span(id, length)]);
            let place = if random.bool() { Place::After(other) } else { Place::Before(other) };
            let record = match random.u8(..8) {
                0 => Record::Undo(step),
                1 => Record::Redo(step),
                2 => Record::Edit(step, vec![Operation::Delete(spans)]),
                3 => Record::Edit(step, vec![Operation::Style(spans, Style::from(255), true)]),
                _ => Record::Edit(
                    step,
                    vec![Operation::Insert(id, place, "é\n\u{fffc}".into(), Style::empty())],
                ),
            };
            draft.storage.journal().append(PART, &record).unwrap();
        }
        draft.reopen();
        assert_eq!(draft.story.text(0..usize::MAX).len(), draft.story.len());
        (0..10).for_each(|_| draft.edit(|editor| random_edit(editor, &mut random)));
        crate::print::on_a4(&draft.storage).unwrap();
    }
}

#[test]
fn a_mark_follows_its_text_through_edits_and_restarts() {
    let mut draft = Draft::of("one twö three");
    let mark = draft.story.mark(4..8);
    draft.keys("zero\n");
    draft.select(10..10);
    draft.keys("-");
    draft.reopen();
    assert_eq!(draft.story.text(draft.story.marked(&mark).unwrap()), "t-wö");
    draft.edit(|editor| editor.delete(7..15));
    assert_eq!(draft.story.marked(&mark), Some(7..7));
    draft.undo();
    assert_eq!(draft.story.marked(&mark), Some(9..14));
    assert_eq!((draft.story.marked(b"short"), draft.story.marked(&[9; 16])), (None, None));
}

/// As `docs/storage.md` has them. This must pass for as long as such notebooks exist.
#[test]
fn records_of_the_first_format_still_open() {
    use ciborium::cbor;
    let mut draft = Draft::of("|");
    let guest = cbor!({"key" => "k", "is_open" => true, "size" => [300, 200]}).unwrap();
    let records = [
        cbor!({"edit" => [1, [{"insert" => [10, {"after" => 0}, "Hello there", 0]}]]}),
        cbor!({"edit" => [2, [{"insert" => [30, {"before" => 0}, "\ndo\n\u{fffc}", 2]}, {"guest" => [34, guest]}]]}),
        cbor!({"edit" => [2, [{"form" => [30, {"kind" => "task", "level" => 0}]}, {"style" => [[[10, 5]], 1, true]}]]}),
        cbor!({"edit" => [3, [{"delete" => [[15, 6]]}]]}),
        cbor!({"edit" => [4, [{"delete" => [[10, 1]]}]]}),
        cbor!({"undo" => 4}),
        cbor!({"undo" => 3}),
        cbor!({"redo" => 3}),
    ];
    records.into_iter().for_each(|record| _ = draft.storage.journal().append(0, &record.unwrap()));
    draft.reopen();
    assert_eq!(draft.markdown(), "**Hello**\n\n- [ ] *do*\n");
    assert_eq!(draft.story.guest_at(9), Some(&Embedding::new("k", true, [300, 200])));
}
