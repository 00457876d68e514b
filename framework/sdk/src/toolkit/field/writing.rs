//! Writing in a field: after its text, in its boxes, or in a pad.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use quire_imagepoint::Color;
use unicode_segmentation::UnicodeSegmentation;

use super::{Editor, Entry};
use crate::window::{Input, Placement};
use crate::writing::{
    Boxes, Candidates, Guides, Pad, ScratchPaper, Translation, Translator, boxes,
};
use crate::{Gesture, Phase, Result, Session, Window};

/// Writing that starts this near the text goes on with its last word.
const LETTER_GAP: f32 = 14.0;
const PAD_COLUMNS: u16 = 14;
/// Of a longer text, a pad holds only one word.
const LONGEST_IN_PAD: usize = 48;

/// How a [`Field`](super::Field) takes handwriting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Writing {
    /// What is written after its text is added to it. On the text the pen draws gestures: a caret
    /// opens a pad to insert, and a circle one to edit.
    #[default]
    InLine,
    /// It has this many boxes, and a character written in one replaces what was there.
    Overwrite(u16),
    /// Any touch opens a pad.
    PopUp,
}

pub(super) struct Inking<A> {
    pub session: Session<A>,
    pub style: Cell<Writing>,
    pub translator: RefCell<Translator>,
    pub paper: ScratchPaper<A>,
    /// An unseen copy of the text, which leaves the paper the room after it.
    spacer: Window<A>,
    pub row: Window<A>,
    pub candidates: Candidates<A>,
    pad: RefCell<Option<crate::window::WeakWindow<A>>>,
}

impl<A: 'static> Inking<A> {
    pub fn new(session: &Session<A>) -> Self {
        let paper = ScratchPaper::new(session, "", Guides::Blank).keeping_ink(false);
        let spacer =
            session.window("spacer").label(" ").text_color(Color::CLEAR).padding_each(0, 0, 6, 0);
        let row = session
            .window("writing")
            .row(0)
            .shrink_wrap(&[])
            .add(&spacer)
            .add(&paper.window().weight(1));
        let (candidates, (style, translator, pad)) = (Candidates::new(session), Default::default());
        Self { session: session.clone(), style, translator, paper, spacer, row, candidates, pad }
    }

    pub fn table(&self) -> Option<Boxes> {
        let Writing::Overwrite(columns) = self.style.get() else { return None };
        Some(Boxes { width: 34.0, height: 46.0, columns, rows: 1 })
    }

    /// `shown` is the text or its dots, and `caret` counts characters.
    pub fn show(&self, shown: &str, caret: Option<usize>, takes_ink: bool) {
        self.paper.enabled(takes_ink).window().input(Input::Pen | Input::Motion, takes_ink);
        self.spacer.text(shown).visible(self.style.get() == Writing::InLine && !shown.is_empty());
        boxes::show(&self.paper.window(), shown, caret);
    }
}

impl<A: 'static> Entry<A> {
    pub(super) fn take_writing(self: &Rc<Self>) {
        let [read, inked, erased] = [(); 3].map(|()| Rc::downgrade(self));
        let paper = &self.inking.paper;
        paper.on_translated(move |app, translation| {
            read.upgrade().map_or(Ok(()), |entry| entry.write(app, translation))
        });
        paper.on_ink(move |_, ink| {
            let Some(entry) = inked.upgrade() else { return };
            let replaced =
                Some(entry.editor.borrow().selection()).filter(|selection| !selection.is_empty());
            entry.inking.paper.translator(
                entry.translator_after(replaced.map_or(usize::MAX, |selection| selection.start)),
            );
            if entry.inking.style.get() == Writing::PopUp && !ink.is_empty() {
                entry.inking.paper.replace_scribble(Default::default());
                entry.open_pad(0..usize::MAX, false);
            }
            entry.show();
        });
        paper.on_erased(move |app, area| {
            match erased.upgrade().and_then(|entry| Some((entry.inking.table()?, entry))) {
                Some((table, entry)) => entry.edit(app, |editor| {
                    *editor = Editor::new(&boxes::erased(&editor.text, table, area))
                }),
                None => Ok(()),
            }
        });
        let tapped = Rc::downgrade(self);
        paper.window().on_pointer(Input::Tap, move |app, pointer| {
            match (tapped.upgrade(), pointer.phase) {
                (Some(entry), Phase::Tap(count)) => {
                    entry.tap_paper(app, count, pointer.position.x as f32)
                }
                _ => Ok(()),
            }
        });
        self.at_text(Gesture::Caret, |entry, _, at| {
            entry.open_pad(at..at, false);
            Ok(())
        });
        self.at_text(Gesture::Circle, |entry, _, at| {
            let editor = entry.editor.borrow().clone();
            let is_short = editor.boundaries().count() <= LONGEST_IN_PAD;
            entry.open_pad(if is_short { 0..usize::MAX } else { editor.word_at(at) }, true);
            Ok(())
        });
    }

    fn tap_paper(self: &Rc<Self>, app: &mut A, taps: u32, x: f32) -> Result<()> {
        if !self.is_enabled.get() {
            return Ok(());
        }
        if self.inking.style.get() == Writing::PopUp && !self.rules.borrow().is_secret {
            self.open_pad(0..usize::MAX, false);
            return Ok(());
        }
        self.line.become_target();
        self.edit(app, |editor| {
            let in_box = self
                .inking
                .table()
                .and_then(|table| editor.boundaries().nth(table.index_at(x, 0.0)));
            let at = in_box.unwrap_or(editor.text.len());
            editor.select(if taps < 3 { at..at } else { 0..usize::MAX })
        })
    }

    fn translator_after(&self, byte: usize) -> Translator {
        let editor = self.editor.borrow();
        self.inking.translator.borrow().clone().after(&editor.text[..byte.min(editor.text.len())])
    }

    fn write(self: &Rc<Self>, app: &mut A, translation: &Translation) -> Result<()> {
        let Some(first) = translation.words.first() else {
            self.show();
            return Ok(());
        };
        let (mut written, mut latest) = (0..0, translation.clone());
        self.line.become_target();
        self.edit(app, |editor| {
            if self.inking.table().is_some() {
                for word in &translation.words {
                    let padded = boxes::overwritten(&editor.text, word.place, "");
                    let start =
                        padded.graphemes(true).take(word.place).map(str::len).sum::<usize>();
                    editor.select(usize::MAX..usize::MAX);
                    self.insert(editor, &" ".repeat(start.saturating_sub(editor.text.len())));
                    let old = if start < editor.text.len() {
                        editor.character_at(start)
                    } else {
                        start..start
                    };
                    written = self.replace(editor, old, word.text());
                }
                latest.words.drain(..translation.words.len() - 1);
                return;
            }
            if editor.selection().is_empty() {
                editor.select(usize::MAX..usize::MAX);
                let is_apart =
                    first.bounds[0] > LETTER_GAP && first.text().starts_with(char::is_alphanumeric);
                let follows_word = editor.text.ends_with(|last: char| !last.is_whitespace());
                if is_apart && follows_word && self.inking.translator.borrow().has_spaces() {
                    self.insert(editor, " ");
                }
            }
            written =
                self.replace(editor, editor.selection(), &translation.text().replace('\n', " "));
        })?;

        let (written, itself) = (RefCell::new(written), Rc::downgrade(self));
        self.inking.candidates.offer(&latest, move |app, text| {
            let Some(entry) = itself.upgrade() else { return Ok(()) };
            entry.edit(app, |editor| {
                written.replace(entry.replace(editor, written.take(), &text.replace('\n', " ")));
            })
        });
        Ok(())
    }

    /// Returns the bytes that the new text has taken, which the filters may have changed.
    fn replace(&self, editor: &mut Editor, old: Range<usize>, text: &str) -> Range<usize> {
        editor.select(old);
        let start = editor.selection().start;
        editor.delete(editor.selection());
        self.insert(editor, text);
        start..editor.caret
    }

    /// Opens a pad that holds some bytes of the text, and whose text then takes their place.
    fn open_pad(self: &Rc<Self>, bytes: Range<usize>, is_boxed: bool) {
        if self.rules.borrow().is_secret {
            return;
        }
        let mut editor = self.editor.borrow().clone();
        editor.select(bytes);
        let (bytes, itself) = (editor.selection(), Rc::downgrade(self));
        let held = &editor.text[bytes.clone()];
        let rows = (held.graphemes(true).count() + 4).div_ceil(PAD_COLUMNS.into()) as u16;
        let guides = if is_boxed { Guides::boxed(PAD_COLUMNS, rows) } else { Guides::ruled(1) };
        let translator = self.translator_after(if is_boxed { bytes.start } else { bytes.end });
        let is_spaced = translator.has_spaces() && bytes.is_empty();
        let pad = Pad::new(&self.inking.session, guides).translator(translator).text(held);
        pad.on_accept(move |app, text| {
            let Some(entry) = itself.upgrade() else { return Ok(()) };
            entry.edit(app, |editor| {
                editor.select(bytes.clone());
                let (before, after) = (
                    &editor.text[..editor.selection().start],
                    &editor.text[editor.selection().end..],
                );
                let gap = |is_by_word: bool| {
                    if is_by_word && is_spaced && !text.is_empty() { " " } else { "" }
                };
                let gaps = [
                    before.ends_with(char::is_alphanumeric),
                    after.starts_with(char::is_alphanumeric),
                ]
                .map(gap);
                entry.replace(editor, bytes.clone(), &gaps.join(text));
            })?;
            entry.settle(app).map(drop)
        });
        // A tap of the pen is both a tap and a stroke, and each asks for a pad.
        let earlier = self.inking.pad.replace(Some(pad.window().downgrade()));
        earlier.and_then(|earlier| earlier.upgrade()).inspect(|earlier| earlier.extract());
        pad.pop_up(&self.line, Placement::Over);
    }
}
