use std::ops::{Deref, DerefMut};

use tempfile::TempDir;

use super::*;
use crate::story::{Form, Kind};

/// An editor on a document of its own.
pub struct Draft {
    editor: Editor,
    pub storage: Storage,
    _directory: TempDir,
}

impl Deref for Draft {
    type Target = Editor;

    fn deref(&self) -> &Editor {
        &self.editor
    }
}

impl DerefMut for Draft {
    fn deref_mut(&mut self) -> &mut Editor {
        &mut self.editor
    }
}

impl Draft {
    /// One bar in the text is the caret, and two are the ends of the selection.
    pub fn of(text: &str) -> Self {
        let directory = TempDir::new().unwrap();
        let storage = Storage::open(directory.path(), "here").unwrap();
        let mut draft =
            Self { editor: Editor::open(&storage).unwrap(), storage, _directory: directory };
        draft.edit(|editor| editor.insert(&text.replace('|', "")));
        let start = text.find('|').unwrap_or(0);
        draft.select(start..text.rfind('|').unwrap_or(0).saturating_sub(1).max(start));
        draft
    }

    pub fn edit<T>(&mut self, edit: impl FnOnce(&mut Editor) -> T) -> T {
        let outcome = edit(self);
        self.commit().unwrap();
        outcome
    }

    /// `<` is Backspace.
    pub fn keys(&mut self, keys: &str) {
        for key in keys.chars() {
            self.edit(|editor| match key {
                '\n' => editor.break_paragraph(),
                '\t' => editor.tab(),
                '<' => editor.erase_backward(false),
                _ => editor.type_text(&key.to_string()),
            });
        }
    }

    pub fn undo(&mut self) -> String {
        self.travel(false).unwrap();
        self.shown()
    }

    pub fn shown(&self) -> String {
        let (mut text, selection) = (self.story.text(0..self.story.len()), self.selection());
        text.insert(selection.end, '|');
        if !selection.is_empty() {
            text.insert(selection.start, '|');
        }
        text
    }

    pub fn markdown(&self) -> String {
        crate::exchange::tests::exported(&self.storage, "md").0
    }

    pub fn reopen(&mut self) {
        self.editor = Editor::open(&self.storage).unwrap();
    }
}

/// Any edit at any place.
pub fn random_edit(editor: &mut Editor, random: &mut fastrand::Rng) {
    const TEXTS: [&str; 9] = [
        "a",
        " ",
        "word ",
        "é\u{301}",
        "שלום ",
        "漢字",
        "\n",
        "two\nlines",
        "a longer run of several words, ",
    ];
    const KINDS: [Kind; 6] =
        [Kind::Heading, Kind::Number, Kind::Number, Kind::Task, Kind::Quote, Kind::Code];
    let start = random.usize(..=editor.story.len());
    let length = [0, 0, 3, 40][random.usize(..4)];
    editor.select(start..start + length);
    let elsewhere = editor.story.whole(random.usize(..=editor.story.len())..0).start;
    match random.u8(..16) {
        0 => editor.break_paragraph(),
        1 => editor.erase_backward(random.bool()),
        2 => editor.erase_forward(random.bool()),
        3 => editor.toggle_style(Style::from(1 << random.u8(..5))),
        4 | 5 => editor.toggle_form(Form::new(KINDS[random.usize(..6)], random.usize(..2))),
        6 => editor.move_selection(elsewhere),
        7 => editor.set_case(Case::Upper),
        8 => editor.strike(editor.selection()),
        9 if random.bool() => {
            editor.embed(&Embedding::new(&random.u64(..).to_string(), true, [300, 150]))
        }
        9 => editor.break_line(),
        10 => editor.write_words("written"),
        _ => editor.type_text(TEXTS[random.usize(..TEXTS.len())]),
    }
}

fn after(text: &str, edit: impl FnOnce(&mut Editor)) -> String {
    let mut draft = Draft::of(text);
    draft.edit(edit);
    draft.shown()
}

#[test]
fn typing_and_erasing_are_undone_by_words_even_after_a_restart() {
    let mut draft = Draft::of("|");
    draft.keys("one two three<<<<<<<");
    draft.reopen();
    assert_eq!(
        [(); 4].map(|()| draft.undo()),
        ["one two |", "one two three|", "one two |", "one |"]
    );
    draft.reopen();
    draft.travel(true).unwrap();
    assert_eq!(draft.shown(), "one two |");
}

#[test]
fn markdown_starts_make_forms_and_empty_items_end_lists() {
    let mut draft = Draft::of("|");
    draft.keys("## Plan\n- a\n\tb\n\n\n1. c\nd\n<[] e\n\nnot - a list");
    assert_eq!(draft.markdown(), "## Plan\n\n- a\n  - b\n1. c\n2. d\n- [ ] e\n\nnot - a list\n");
}

#[test]
fn words_keep_their_form_when_paragraphs_part_and_join() {
    let mut draft = Draft::of("|");
    draft.keys("# Title\nbody\n- item");
    draft.select(0..0);
    draft.keys("\n");
    assert_eq!((draft.story.form(0).kind, draft.form().kind), (Kind::Body, Kind::Heading));
    draft.keys("<");
    draft.edit(|editor| editor.delete(6..11));
    assert_eq!(draft.markdown(), "# Title\n\n- item\n");
    draft.edit(|editor| editor.delete(5..6));
    assert_eq!(draft.markdown(), "# Titleitem\n");
}

#[test]
fn a_style_applies_to_the_selection_or_to_what_is_typed_next() {
    let mut draft = Draft::of("a |b| c");
    draft.edit(|editor| editor.toggle_style(Style::BOLD));
    draft.select(3..3);
    draft.keys("d");
    draft.edit(|editor| editor.toggle_style(Style::BOLD));
    draft.keys("ef");
    assert_eq!(draft.markdown(), "a **bd**ef c\n");
    draft.select(0..4);
    draft.edit(|editor| editor.toggle_style(Style::BOLD));
    draft.undo();
    assert_eq!(draft.markdown(), "a **bd**ef c\n");
}

#[test]
fn backspace_takes_a_whole_character() {
    assert_eq!(after("ae\u{301}|", |editor| editor.erase_backward(false)), "a|");
    assert_eq!(after("a👨‍👩‍👧|", |editor| editor.erase_backward(false)), "a|");
    assert_eq!(after("one two  |", |editor| editor.erase_backward(true)), "one |");
}

#[test]
fn the_pen_leaves_one_space_between_words() {
    assert_eq!(after("one| three", |editor| editor.write_words("two")), "one two| three");
    assert_eq!(after("one |three", |editor| editor.write_words("two")), "one two |three");
    assert_eq!(after("one|", |editor| editor.write_words(", two")), "one, two|");
    assert_eq!(
        after("one two three", |editor| editor.delete_words(editor.subject(5))),
        "one |three"
    );
    assert_eq!(after("one two.", |editor| editor.delete_words(editor.subject(5))), "one|.");
    assert_eq!(after("one three five", |editor| editor.strike(5..10)), "one |five");
    assert_eq!(after("oscillations", |editor| editor.strike(3..7)), "osc|tions");
    assert_eq!(after("|one| two three", |editor| editor.move_selection(13)), "two three |one|");
    assert_eq!(after("one| two", Editor::part_paragraph), "one\n|two");
}

#[test]
fn case_changes_keep_styles() {
    let mut draft = Draft::of("die |straße| hier");
    draft.edit(|editor| editor.toggle_style(Style::ITALIC));
    draft.select(0..11);
    draft.edit(|editor| editor.set_case(Case::Upper));
    assert_eq!(draft.shown(), "|DIE STRASSE| hier");
    draft.edit(|editor| editor.set_case(Case::Initial));
    assert_eq!(draft.markdown(), "Die *Strasse* hier\n");
}

#[test]
fn a_guest_can_be_cut_and_pasted_but_not_doubled() {
    let mut draft = Draft::of("one|two");
    draft.edit(|editor| editor.embed(&Embedding::new("sketch", true, [300, 200])));
    assert_eq!(draft.shown(), "one\n\u{fffc}\n|two");
    let fragment = draft.story.fragment(2..9);
    assert!(draft.edit(|editor| editor.paste(fragment.clone())));
    assert_eq!(draft.story.guests().count(), 1);

    draft.select(0..usize::MAX);
    draft.edit(Editor::delete_selected_text);
    assert_eq!(draft.shown(), "|\u{fffc}");
    draft.select(0..3);
    assert!(!draft.edit(|editor| editor.paste(fragment)));
    assert_eq!(draft.story.place_of_guest("sketch"), Some(2..5));
}

#[test]
fn any_edits_are_stored_and_can_all_be_undone_and_redone() {
    for seed in 0..12 {
        let (mut draft, mut random) = (Draft::of("|"), fastrand::Rng::with_seed(seed));
        let state = |draft: &Draft| draft.story.fragment(0..draft.story.len());
        let mut states = vec![state(&draft)];
        for _ in 0..120 {
            random_edit(&mut draft, &mut random);
            if draft.commit().unwrap().is_some() {
                states.push(state(&draft));
            }
        }
        draft.reopen();
        for (undone, expected) in states.iter().rev().enumerate() {
            assert_eq!(&state(&draft), expected, "seed {seed}, {undone} undone");
            draft.undo();
        }
        draft.reopen();
        while draft.travel(true).unwrap().is_some() {}
        assert_eq!(Some(&state(&draft)), states.last(), "seed {seed}");
    }
}
