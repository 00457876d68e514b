use super::Page;
use crate::harness::{Gesture, eventually};

impl Page {
    fn guests(&self) -> usize {
        self.list().iter().filter(|entry| entry["parent"] == self.id).count()
    }
}

#[test]
fn a_document_is_embedded_resized_printed_deleted_and_brought_back() {
    let page = Page::of("above below");
    page.gesture_at(page.place(6), Gesture::DoubleCaret);
    page.write(&[vec![page.tree().of_class("menu").pop().unwrap().labelled("Text").centre()]]);
    let guest = || page.tree().of_class("guest").first().map(|guest| guest.rect);
    let ([left, top, width, height], (x, y)) =
        (guest().unwrap(), page.tree().labelled("Resize").centre());
    page.drag("pen", (x, y), (x + 60.0, y + 40.0));
    page.handwrite("Space to write", "HOTEL");
    page.turn_away_and_back();
    assert_eq!(guest(), Some([left, top, width + 60, height + 40]));

    let pdf = page.export(&page.id, "page.pdf");
    let printed = page.command("pdftotext").arg(pdf).arg("-").output().unwrap().stdout;
    let printed = String::from_utf8(printed).unwrap();
    assert!(printed.split_whitespace().take(3).eq(["above", "HOTEL", "below"]), "{printed}");

    page.write(&[vec![(left as f64 + 10.0, top as f64 - 26.0)]]);
    page.keys("End Delete Delete");
    assert_eq!((guest(), page.guests()), (None, 0));
    page.key("ctrl+z");
    assert_eq!((guest().is_some(), page.guests()), (true, 1));
}

#[test]
fn words_are_dragged_to_a_text_in_another_process() {
    let mut page = Page::of("one **two** three");
    let source = page.id.clone();
    page.taps("Page,Open beside");
    let two = page.place(5);
    page.id = page.ctl(&["new", "text"]);
    page.ctl(&["turn", &page.id]);
    let tree = page.tree();
    let is_blank = |sheet: &&quire_testing::Node| sheet.find("Write or type here").is_some();
    let blank = tree.of_class("text-sheet").into_iter().find(is_blank).unwrap().centre();
    page.gesture_at(two, Gesture::DoubleTap);
    page.carry(two, blank, false);
    page.carry(two, blank, true);
    assert_eq!(page.markdown(), "**two** three");
    page.id = source;
    assert_eq!(page.markdown(), "one three");
}

#[test]
fn find_replace_and_spelling_reach_it() {
    let page =
        Page::of(&format!("a **cat** here\n\n{}the cat is qiuet", "and more\n\n".repeat(60)));
    // The notebook reads the documents, and the word list, in the background.
    let wait_for = |label| eventually(label, || page.tree().find(label).is_some());
    page.key("ctrl+f");
    page.type_text("cat\n");
    wait_for("1 of 2: a cat here");
    page.key("Return");
    eventually("the second is shown", || page.spoken() == "the cat is qiuet");
    page.tap("Replace with");
    page.type_text("dog");
    page.tap("Replace all");
    eventually("it is replaced", || page.spoken().contains("dog"));
    page.taps("Close,Edit,Spelling…");
    wait_for("quiet");
    page.tap("quiet");
    eventually("it is mended", || page.markdown().ends_with("the dog is quiet"));
    assert!(page.markdown().starts_with("a **dog** here"));
}

#[test]
fn a_link_to_words_that_have_been_deleted_says_so() {
    let page = Page::of("one two three");
    page.gesture_at(page.place(5), Gesture::DoubleTap);
    page.taps("Page,Copy a link,Link copied");
    let other = page.ctl(&["new", "paper"]);
    page.ctl(&["turn", &other]);
    page.taps("Edit,Paste");
    let follow = || page.write(&[vec![page.tree().of_class("link")[0].centre()]]);
    follow();
    assert!(page.tree().find("That place is gone").is_none());
    page.key("Delete");
    page.ctl(&["turn", &other]);
    follow();
    assert!(page.tree().find("That place is gone").is_some());
    assert_eq!(page.markdown().split_whitespace().collect::<Vec<_>>(), ["one", "three"]);
}
