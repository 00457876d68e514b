//! Handwriting: in pads, and after the text.

use quire_sdk::imagepoint::Point;
use quire_sdk::window::{Input, Placement};
use quire_sdk::writing::{Guides, Pad, ScratchPaper, Translator};
use quire_sdk::{Phase, Result};
use unicode_segmentation::UnicodeSegmentation;

use crate::Text;
use crate::editor::Editor;
use crate::story::{GUEST, LINE_BREAK, Story};

const BOXES_IN_ROW: u16 = 14;
const SPARE_BOXES: usize = 4;
/// Of a longer selection, the edit pad holds only the first word.
const MOST_IN_BOXES: usize = 66;

pub fn listen(tail: &ScratchPaper<Text>) {
    tail.on_translated(|text, translation| {
        text.page.focus();
        let start = text.edit(|editor| editor.append_words(&translation.text()))?.start;
        text.page.candidates.offer(translation, move |text, mended| {
            text.edit(|editor| editor.rewrite(start..editor.story.len(), mended))
        });
        Ok(())
    });
    tail.window().on_pointer(Input::Tap, |text, pointer| {
        if let Phase::Tap(_) = pointer.phase {
            let end = text.editor.story.len();
            text.page.focus_afresh(&text.context);
            text.select(end..end);
        }
    });
}

/// What precedes a place, which tells the recogniser whether a sentence starts there.
pub fn context(story: &Story, at: usize) -> String {
    story.text(story.paragraph_start(at).max(at.saturating_sub(40))..at)
}

impl Text {
    /// What is written in it takes the place of the selection.
    pub(super) fn open_writing_pad(&mut self) -> Result<()> {
        self.open_pad(Guides::ruled(2), "", |editor, text| {
            if !text.is_empty() {
                editor.write_words(text);
            }
        });
        Ok(())
    }

    pub(super) fn open_character_pad(&self) {
        self.open_pad(Guides::boxed(1, 1), "", Editor::insert).accepting_on_pause();
    }

    /// It holds the selection, a character to a box.
    pub(super) fn open_edit_pad(&mut self) -> Result<()> {
        let (story, selection) = (&self.editor.story, self.editor.selection());
        let fits = |text: String| {
            text.graphemes(true).count() <= MOST_IN_BOXES
                && !text.contains(['\n', LINE_BREAK, GUEST])
        };
        if selection.is_empty() || !fits(story.text(selection.clone())) {
            self.select(self.editor.word_near(selection.start));
        }
        let held = self.editor.story.text(self.editor.selection());
        if fits(held.clone()) {
            let rows = (held.graphemes(true).count() + SPARE_BOXES).div_ceil(BOXES_IN_ROW.into());
            let guides = Guides::boxed(BOXES_IN_ROW, rows as u16);
            // A pad gives its text back without the spaces at the end.
            let spaces = held[held.trim_end().len()..].to_owned();
            self.open_pad(guides, &held, move |editor, text| {
                editor.rewrite(editor.selection(), &(text.to_owned() + &spaces))
            });
        }
        Ok(())
    }

    fn open_pad(
        &self,
        guides: Guides,
        held: &str,
        accept: impl Fn(&mut Editor, &str) + 'static,
    ) -> Pad<Self> {
        let (story, selection) = (&self.editor.story, self.editor.selection());
        let (mark, translator) = (
            story.mark(selection.clone()),
            Translator::default().after(&context(story, selection.start)),
        );
        let pad = Pad::new(&self.context, guides).translator(translator).text(held).on_accept(
            move |text: &mut Self, written| {
                text.edit(|editor| {
                    editor.select(editor.story.marked(&mark).unwrap_or(editor.selection()));
                    accept(editor, written);
                })
            },
        );
        let caret =
            self.viewport.caret_box(selection.end).filter(|_| self.viewport.shows(selection.end));
        let corner = Point::new(0.0, -self.viewport.scrolled);
        pad.pop_up(
            self.page.sheet(),
            Placement::At(caret.map_or(corner, |caret| Point::new(caret.left, caret.bottom))),
        );
        pad
    }
}
