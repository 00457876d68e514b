//! The keyboard. Keys that are in the menus are bound there.

use quire_sdk::imagepoint::Point;
use quire_sdk::{Key, Result, Window};

use crate::Text;
use crate::editor::Editor;

pub fn listen(entry: &Window<Text>) {
    entry.on_typing(Text::press_key);
    // The scroll view and the menus have bound these too, and know nothing of the caret.
    for key in [Key::UP, Key::DOWN, Key::PAGE_UP, Key::PAGE_DOWN, Key::DELETE] {
        entry.on_key(key, move |text| text.press_key(key, ""));
    }
}

impl Text {
    fn press_key(&mut self, key: Key, typed: &str) -> Result<()> {
        let (plain, has_ctrl, has_shift) = (key.unmodified(), key.has_ctrl(), key.has_shift());
        self.page.note_typing();
        let is = |letter| has_ctrl && plain == Key::new(letter);
        match plain {
            Key::RETURN if has_shift => self.edit(Editor::break_line),
            Key::RETURN => self.edit(Editor::break_paragraph),
            Key::BACKSPACE => self.edit(|editor| editor.erase_backward(has_ctrl)),
            Key::DELETE => self.edit(|editor| editor.erase_forward(has_ctrl)),
            Key::TAB if has_shift => self.edit(|editor| editor.indent(-1)),
            Key::TAB => self.edit(Editor::tab),
            Key::ESCAPE => self.edit_in_place(|editor| editor.move_caret(editor.caret(), false)),
            // An entry gets these before the menus do.
            _ if is('a') => self.select_all(),
            _ if is('c') => self.copy(),
            _ if is('x') => self.cut(),
            _ if is('v') => self.paste(!has_shift),
            _ if is('z') => self.travel(has_shift),
            _ if !has_ctrl
                && key != key.alt()
                && !typed.is_empty()
                && !typed.contains(char::is_control) =>
            {
                self.edit(|editor| editor.type_text(typed))
            }
            _ => self.step(key),
        }
    }

    pub(super) fn select_all(&mut self) -> Result<()> {
        self.edit_in_place(|editor| editor.select(0..editor.story.len()))
    }

    /// Moves the caret, if the key is one that does.
    fn step(&mut self, key: Key) -> Result<()> {
        let (story, at, selection) =
            (&self.editor.story, self.editor.caret(), self.editor.selection());
        let (plain, has_ctrl) = (key.unmodified(), key.has_ctrl());
        let vertical = [Key::UP, Key::DOWN, Key::PAGE_UP, Key::PAGE_DOWN].contains(&plain);
        if !vertical && ![Key::LEFT, Key::RIGHT, Key::HOME, Key::END].contains(&plain) {
            return Ok(());
        }
        self.viewport.reveal(story, at);
        let (Some(line), Some(caret)) = (self.viewport.line_of(at), self.viewport.caret_box(at))
        else {
            return Ok(());
        };
        let (x, page) =
            (self.goal.unwrap_or(caret.centre().x), (self.viewport.size().height * 0.85).round());
        let level_with = |y: f64| self.viewport.caret_near(Point::new(x, y));
        let is_onward = (plain == Key::RIGHT) != line.cursor.is_backward;
        let collapses = !selection.is_empty() && !key.has_shift();
        let to = match plain {
            Key::HOME if has_ctrl => 0,
            Key::END if has_ctrl => story.len(),
            Key::HOME => line.start(),
            Key::END => line.start() + line.last,
            Key::UP | Key::PAGE_UP if line.start() == 0 => 0,
            Key::UP if has_ctrl => story.paragraph_start(at.saturating_sub(1)),
            Key::DOWN if has_ctrl => story.paragraph(at).end + 1,
            Key::UP => level_with(caret.top + line.gap + 1.0),
            Key::DOWN => level_with(caret.bottom - 1.0),
            Key::PAGE_UP => level_with(caret.centre().y + page),
            Key::PAGE_DOWN => level_with(caret.centre().y - page),
            _ => match (is_onward, has_ctrl) {
                (true, true) => story.word_end_after(at),
                (false, true) => story.word_start_before(at),
                (true, false) if collapses => selection.end,
                (false, false) if collapses => selection.start,
                (true, false) => story.character(at).end,
                (false, false) => story.character_before(at).start,
            },
        };
        if let Key::PAGE_UP | Key::PAGE_DOWN = plain {
            self.viewport.scrolled += if plain == Key::PAGE_UP { -page } else { page };
            self.viewport.settle(story);
        }
        self.edit(|editor| editor.move_caret(to, key.has_shift()))?;
        self.goal = vertical.then_some(x);
        Ok(())
    }
}
