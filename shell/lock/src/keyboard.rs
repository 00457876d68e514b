//! The keyboard on the screen.

use quire_sdk::imagepoint::Font;
use quire_sdk::toolkit::{Button, Icon};
use quire_sdk::{Align, Session, Window};

use crate::LockScreen;

const LETTERS: [&str; 4] = ["1234567890", "qwertyuiop", "asdfghjkl-", "zxcvbnm."];
const SIGNS: [&str; 4] = ["!@#$%^&*()", "_=+[]{}\\|/", ";:'\"`~<>,?", "€£¥§°¿¡µ"];
const ACCENTED: [&str; 4] = ["àáâãäåæçčð", "èéêëěìíîïł", "ñòóôõöøřšß", "ùúûüůýžþ"];
/// Each with the name of the key that leads to it.
const FACES: [(&str, [&str; 4]); 3] = [("abc", LETTERS), ("#+=", SIGNS), ("äéñ", ACCENTED)];

#[derive(Clone, Copy, PartialEq)]
pub enum Press {
    Character(char),
    Backspace,
    Clear,
    Enter,
    Shift,
    NextFace,
}

pub struct Keyboard {
    session: Session<LockScreen>,
    window: Window<LockScreen>,
    face: usize,
    is_shifted: bool,
}

impl Keyboard {
    pub fn new(session: &Session<LockScreen>) -> Self {
        let keyboard = Self {
            session: session.clone(),
            window: session.window("keyboard").column(6),
            face: 0,
            is_shifted: false,
        };
        keyboard.build();
        keyboard
    }

    pub fn window(&self) -> Window<LockScreen> {
        self.window.clone()
    }

    /// Shift holds for one character.
    pub fn follow(&mut self, press: Press) {
        match press {
            Press::Shift => self.is_shifted = !self.is_shifted,
            Press::NextFace => self.face = (self.face + 1) % FACES.len(),
            Press::Character(_) if self.is_shifted => self.is_shifted = false,
            _ => return,
        }
        self.build();
    }

    fn build(&self) {
        let session = &self.session;
        let row = || session.window("key-row").row(6).height(52);
        let text = |text: &str| Button::text(session, text);
        let characters = |row: &Window<LockScreen>, characters: &str| {
            for character in characters
                .chars()
                .map(|character| if self.is_shifted { capital(character) } else { character })
            {
                let key = text(&character.to_string());
                key.window().font(&Font::new(19.0));
                row.add(&self.key(key, Press::Character(character), 1));
            }
            row.clone()
        };
        let [upper @ .., last] = FACES[self.face].1;
        self.window.remove_children();
        upper.into_iter().for_each(|keys| _ = self.window.add(&characters(&row(), keys)));

        let shift = self.key(
            Button::icon(session, Icon::SHIFT, "Shift").selected(self.is_shifted),
            Press::Shift,
            1,
        );
        let backspace =
            self.key(Button::icon(session, Icon::BACKSPACE, "Backspace"), Press::Backspace, 1);
        self.window.add(&characters(&row().add(&shift), last).add(&backspace));

        let bottom =
            row().add(&self.key(text(FACES[(self.face + 1) % FACES.len()].0), Press::NextFace, 2));
        bottom.add(&self.key(text("Space"), Press::Character(' '), 6));
        self.window.add(&bottom.add(&self.key(text("Unlock").selected(true), Press::Enter, 2)));
    }

    fn key(&self, button: Button<LockScreen>, press: Press, weight: u16) -> Window<LockScreen> {
        let theme = self.session.theme();
        let face = button.on_press(move |screen| screen.press(press)).window();
        face.padding(0, 0).limit(quire_sdk::Axis::X, 0, u32::MAX).align(Align::Fill, Align::Fill);
        self.session
            .window("key")
            .background(theme.paper)
            .corners(theme.radius)
            .weight(weight)
            .limit(quire_sdk::Axis::X, 24 * u32::from(weight), u32::MAX)
            .add(&face)
    }
}

fn capital(character: char) -> char {
    let mut capitals = character.to_uppercase();
    capitals.next().filter(|_| capitals.len() == 0).unwrap_or(character)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_printable_ascii_character_has_a_key() {
        let keys: String = FACES
            .iter()
            .flat_map(|(_, rows)| {
                rows.concat().chars().flat_map(|key| [key, capital(key)]).collect::<Vec<_>>()
            })
            .collect();
        assert_eq!(
            ('!'..='~').filter(|character| !keys.contains(*character)).collect::<String>(),
            ""
        );
    }
}
