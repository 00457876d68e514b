//! Taps and presses.

use std::ops::Range;

use quire_sdk::imagepoint::Point;
use quire_sdk::window::{Answer, GrabFlags, Input, InputEvent};
use quire_sdk::{Carry, Phase, Pointer, Result, Tool, Window};

use crate::Text;

#[derive(Default)]
pub struct Contact {
    stage: Stage,
    /// What a tap has deselected, which a press that follows may want to copy.
    deselected: Range<usize>,
}

#[derive(Default, PartialEq)]
enum Stage {
    #[default]
    Over,
    Down,
    /// A selection is being dragged out from this word.
    Sweeping(Range<usize>),
}

pub fn listen(sheet: &Window<Text>) {
    let kinds = Input::Pen | Input::Finger | Input::Tap | Input::Hold;
    // A sweep keeps the grab, or its stroke would be taken for a gesture or would scroll.
    sheet.on_input(kinds, |text: &mut Text, event| match (&text.contact.stage, event) {
        (Stage::Sweeping(_), InputEvent::Pointer(Pointer { phase: Phase::Move, .. })) => {
            Answer::TERMINATE.and_grab()
        }
        (Stage::Sweeping(_), _) => Answer::TERMINATE,
        _ => Answer::CONTINUE,
    });
    sheet.on_pointer(kinds, Text::point);
}

impl Text {
    /// The start of the character that is nearest to a point, or of its line if that has none.
    pub(super) fn character_near(&self, point: Point) -> usize {
        let (line, x) = self.viewport.line_near(point);
        line.character_near(x).map_or(line.start(), |(at, _)| at)
    }

    fn point(&mut self, pointer: Pointer) -> Result<()> {
        let (point, story) = (pointer.position, &self.editor.story);
        let at = self.character_near(point);
        match (pointer.phase, std::mem::take(&mut self.contact.stage)) {
            (Phase::Down, _) => self.contact.stage = Stage::Down,
            (Phase::Move, Stage::Sweeping(word)) => self.sweep(word, point),
            (Phase::Move, stage) => self.contact.stage = stage,
            (Phase::Up, Stage::Down) if pointer.is_inside => return self.tap(pointer),
            (Phase::Hold(taps), _) => return self.press(at, taps > 0),
            (Phase::Tap(_), _)
                if pointer.tool == Tool::Eraser || self.check_box_at(point).is_some() => {}
            (Phase::Tap(2), _) => self.select(story.word(at)),
            (Phase::Tap(3), _) => self.select(story.sentence(at)),
            (Phase::Tap(4), _) => self.select(story.paragraph(at)),
            _ => {}
        }
        Ok(())
    }

    fn check_box_at(&self, point: Point) -> Option<usize> {
        let (line, x) = self.viewport.line_near(point);
        let is_level = -point.y <= self.viewport.text_bottom();
        (is_level && self.viewport.setter().is_on_check_box(line, x)).then(|| line.start())
    }

    fn tap(&mut self, pointer: Pointer) -> Result<()> {
        if pointer.tool == Tool::Eraser {
            return self.cross_out(pointer.position);
        }
        if let Some(task) = self.check_box_at(pointer.position) {
            return self.edit_in_place(|editor| editor.tick(task));
        }
        let caret = self.viewport.caret_near(pointer.position);
        self.contact.deselected = self.editor.selection();
        // A tap on the selection may be the start of a copy, which the writing panel would get in the way of.
        if !self.contact.deselected.contains(&self.character_near(pointer.position)) {
            self.page.focus_afresh(&self.context);
        }
        self.page.focus();
        self.select(caret..caret);
        Ok(())
    }

    fn press(&mut self, at: usize, follows_tap: bool) -> Result<()> {
        let selection =
            if follows_tap { self.contact.deselected.clone() } else { self.editor.selection() };
        let is_on_selection = selection.contains(&at);
        self.page.focus();
        self.select(if is_on_selection { selection } else { self.editor.story.word(at) });
        if follows_tap || is_on_selection {
            return self.carry(if follows_tap { Carry::Copy } else { Carry::Move });
        }
        self.contact.stage = Stage::Sweeping(self.editor.selection());
        self.page.sheet().grab(Input::Motion, GrabFlags::empty());
        Ok(())
    }

    fn sweep(&mut self, word: Range<usize>, point: Point) {
        let at = self.viewport.caret_near(point);
        let (anchor, caret) =
            if at < word.start { (word.end, at) } else { (word.start, at.max(word.end)) };
        self.editor.move_caret(anchor, false);
        self.editor.move_caret(caret, true);
        self.contact.stage = Stage::Sweeping(word);
        self.viewport.reveal(&self.editor.story, at);
        self.show();
    }
}
