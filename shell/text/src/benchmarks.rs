//! What a keystroke costs in this process, from the edit to the bytes for the compositor.
//! `make bench` runs it.

use std::time::{Duration, Instant};

use crate::editor::tests::Draft;
use crate::layout::Viewport;
use crate::layout::tests::viewport;

const MEGABYTE: usize = 1 << 20;
const KEYS: usize = 2000;

/// Words that seldom repeat, in paragraphs of about 400 bytes that end with `ending`.
fn prose(seed: u64, length: usize, ending: char) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let next = |at: usize| match random.u8(..6) {
        _ if at % 400 == 399 => ending,
        0 => ' ',
        _ => random.lowercase(),
    };
    (0..length).map(next).collect()
}

fn press(draft: &mut Draft, view: &mut Viewport, key: char) -> Duration {
    let start = Instant::now();
    if key == '\n' {
        draft.break_paragraph()
    } else {
        draft.type_text(&key.to_string())
    }
    let reach = draft.commit().unwrap().unwrap();
    view.repair(&draft.story, reach);
    view.reveal(&draft.story, draft.caret());
    std::hint::black_box(view.redraw(draft.selection(), Some(draft.caret())).encode());
    start.elapsed()
}

#[test]
#[ignore = "a benchmark"]
fn typing() {
    let texts = [
        ("empty", String::new(), '\n'),
        ("1 MB", prose(1, MEGABYTE, '\n'), '\n'),
        ("1 MB in one paragraph", prose(1, MEGABYTE, ' '), ' '),
    ];
    let mut cases = texts.map(|(name, text, ending)| {
        let mut draft = Draft::of(&text);
        let start = Instant::now();
        draft.reopen();
        let middle =
            if ending == '\n' { draft.story.paragraph(text.len() / 2).end } else { text.len() / 2 };
        let mut view = viewport(&draft.story, middle);
        view.redraw(0..0, None);
        println!("opening {name}: {:.1?}", start.elapsed());
        draft.select(middle..middle);
        (name, draft, view, prose(2, KEYS, ending).into_bytes(), Vec::new())
    });
    // Turn about, so that whatever else the machine is doing falls on all alike.
    for index in 0..KEYS {
        cases.iter_mut().for_each(|(_, draft, view, keys, times)| {
            times.push(press(draft, view, keys[index].into()))
        });
    }
    cases.iter_mut().for_each(|(.., times)| times.sort());
    for (name, .., times) in &cases {
        let (median, slow) = (times[KEYS / 2], times[KEYS * 99 / 100]);
        let ratio = median.as_secs_f64() / cases[0].4[KEYS / 2].as_secs_f64();
        println!(
            "a key in {name}: median {median:.1?}, {ratio:.2} of empty; 99th percentile {slow:.1?}"
        );
    }
}

#[test]
#[ignore = "a benchmark"]
fn opening_what_was_typed() {
    let mut draft = Draft::of("|");
    draft.keys(&prose(1, 100_000, '\n'));
    draft.storage.journal().sync().unwrap();
    let start = Instant::now();
    draft.reopen();
    let size = std::fs::metadata(draft.storage.directory().join("here.journal")).unwrap().len();
    println!(
        "opening 100,000 keystrokes: {:.1?}, from {} bytes each",
        start.elapsed(),
        size / 100_000
    );
}
