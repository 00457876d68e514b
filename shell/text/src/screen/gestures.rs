//! What the shapes that the pen draws on text do.

use std::ops::Range;

use quire_sdk::imagepoint::{Point, Rect};
use quire_sdk::window::Drawn;
use quire_sdk::{Gesture, Result, Window};

use crate::Text;
use crate::editor::{Case, Editor};
use crate::story::{Kind, Style};

/// A gesture that is further than this from all text is not aimed at any.
const REACH: f64 = 24.0;

type Edit = fn(&mut Editor);

/// These act on the selection that they are drawn on, or else on the word.
const ON_WORDS: [(Gesture, Edit); 7] = [
    (Gesture::LetterB, |editor| editor.toggle_style(Style::BOLD)),
    (Gesture::LetterI, |editor| editor.toggle_style(Style::ITALIC)),
    (Gesture::LetterU, |editor| editor.toggle_style(Style::UNDERLINE)),
    (Gesture::LetterN, |editor| editor.set_style(Style::all(), false)),
    (Gesture::RightUp, |editor| editor.set_case(Case::Initial)),
    (Gesture::RightUpFlick, |editor| editor.set_case(Case::Upper)),
    (Gesture::RightDown, |editor| editor.set_case(Case::Lower)),
];

/// These act between two characters.
const AT_PLACES: [(Gesture, Edit); 4] = [
    (Gesture::DownRight, |editor| editor.insert(" ")),
    (Gesture::DownRightFlick, Editor::tab),
    (Gesture::DownLeft, Editor::part_paragraph),
    (Gesture::DownLeftFlick, Editor::break_line),
];

pub fn listen(sheet: &Window<Text>) {
    let on = |gesture, act: fn(&mut Text, Point) -> Result<()>| {
        sheet.on_gesture(gesture, move |text, drawn| {
            text.page.focus();
            act(text, drawn.hot_point)
        });
    };
    on(Gesture::CrossOut, Text::cross_out);
    on(Gesture::Pigtail, Text::pigtail);
    on(Gesture::LeftBracket, |text, point| text.bracket(point, true));
    on(Gesture::RightBracket, |text, point| text.bracket(point, false));
    on(Gesture::Caret, |text, point| text.between_words(point, Text::open_writing_pad));
    on(Gesture::CaretTap, |text, point| text.between_words(point, Text::open_writing_pad));
    on(Gesture::DoubleCaret, |text, point| text.between_words(point, Text::choose_guest));
    on(Gesture::Circle, |text, point| text.on_words(point, Text::open_edit_pad));
    on(Gesture::CircleLine, |text, point| text.on_words(point, Text::open_writing_pad));
    on(Gesture::UpRight, |text, point| {
        text.move_to(point);
        text.open_character_pad();
        Ok(())
    });
    for (gesture, edit) in ON_WORDS {
        sheet.on_gesture(gesture, move |text, drawn| {
            text.on_words(drawn.hot_point, |text| text.edit_in_place(edit))
        });
    }
    for (gesture, edit) in AT_PLACES {
        sheet.on_gesture(gesture, move |text, drawn| {
            text.move_to(drawn.hot_point);
            text.edit(edit)
        });
    }
    sheet.on_gesture(Gesture::ScratchOut, |text, drawn| text.scratch_out(drawn.bounds));
    sheet.on_gesture(Gesture::Check, Text::check);
}

impl Text {
    pub(super) fn cross_out(&mut self, point: Point) -> Result<()> {
        let (line, _) = self.viewport.line_near(point);
        match self.aim(point) {
            Some(at) => self.edit_in_place(|editor| editor.delete_words(editor.subject(at))),
            None if line.cells.is_empty() => self.pigtail(point),
            None => Ok(()),
        }
    }

    /// Beyond the end of a line it deletes the break.
    fn pigtail(&mut self, point: Point) -> Result<()> {
        let at = self.aim(point).unwrap_or(self.viewport.caret_near(point));
        self.edit_in_place(|editor| editor.delete(editor.story.character(at)))
    }

    fn scratch_out(&mut self, area: Rect) -> Result<()> {
        let (nearest, middle) = self.viewport.line_near(area.centre());
        let lines = self.viewport.lines().filter(|line| {
            let rect = self.viewport.on_page(line.rect(0.0, 0.0));
            (area.bottom..=area.top).contains(&rect.centre().y) || line.start() == nearest.start()
        });
        let half = area.width() / 2.0;
        let covered: Vec<_> =
            lines.filter_map(|line| line.covered(middle - half, middle + half)).collect();
        self.edit_in_place(|editor| {
            covered.into_iter().rev().for_each(|range| editor.strike(range))
        })
    }

    fn bracket(&mut self, point: Point, is_left: bool) -> Result<()> {
        let (at, Range { start, end }) = (self.viewport.caret_near(point), self.editor.selection());
        let opens = is_left != self.viewport.line_near(point).0.cursor.is_backward;
        self.select(if opens { at..if start < end { end } else { at } } else { start.min(at)..at });
        Ok(())
    }

    fn check(&mut self, drawn: &Drawn<Self>) -> Result<()> {
        let at = self.character_near(drawn.hot_point);
        if self.editor.story.form(at).kind.unticked() != Kind::Task {
            drawn.decline();
            return Ok(());
        }
        self.edit_in_place(|editor| editor.tick(at))
    }

    /// The character that a gesture is aimed at.
    fn aim(&self, point: Point) -> Option<usize> {
        let (line, x) = self.viewport.line_near(point);
        let is_level = -point.y <= self.viewport.text_bottom() + REACH;
        line.character_near(x)
            .filter(|(_, distance)| is_level && *distance <= REACH)
            .map(|(at, _)| at)
    }

    fn move_to(&mut self, point: Point) {
        let at = self.viewport.caret_near(point);
        self.page.focus();
        self.select(at..at);
    }

    fn on_words(&mut self, point: Point, act: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let Some(at) = self.aim(point) else { return Ok(()) };
        self.page.focus();
        self.select(self.editor.subject(at));
        act(self)
    }

    fn between_words(&mut self, point: Point, act: fn(&mut Self) -> Result<()>) -> Result<()> {
        let at = self.editor.word_edge(self.viewport.caret_near(point));
        self.select(at..at);
        act(self)
    }
}
