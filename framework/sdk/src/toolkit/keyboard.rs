//! The keyboard on the screen.

use std::cell::Cell;
use std::rc::Rc;

use quire_imagepoint::Font;

use super::{Button, Icon, THEME};
use crate::window::WeakWindow;
use crate::{Align, Axis, Key, Outcome, Result, Session, Window};

const LETTERS: [&str; 4] = ["1234567890", "qwertyuiop", "asdfghjkl-", "zxcvbnm."];
const SIGNS: [&str; 4] = ["!@#$%^&*()", "_=+[]{}\\|/", ";:'\"`~<>,?", "€£¥§°¿¡µ"];
const ACCENTED: [&str; 4] = ["àáâãäåæçčð", "èéêëěìíîïł", "ñòóôõöøřšß", "ùúûüůýžþ"];
/// Each with the name of the key that leads to it.
const FACES: [(&str, [&str; 4]); 3] = [("abc", LETTERS), ("#+=", SIGNS), ("äéñ", ACCENTED)];

/// What a key of the [`keyboard`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keystroke {
    /// It types this.
    Character(char),
    /// It is this key, such as Backspace, or a letter with Ctrl.
    Key(Key),
}

#[derive(Clone, Copy)]
enum Press {
    Stroke(Keystroke),
    Shift,
    Control,
    NextFace,
}

type Handler<A> = Box<dyn Fn(&mut A, Keystroke) -> Result<()>>;

struct Keyboard<A> {
    session: Session<A>,
    window: WeakWindow<A>,
    enter: String,
    has_commands: bool,
    face: Cell<usize>,
    is_shifted: Cell<bool>,
    is_controlled: Cell<bool>,
    handler: Handler<A>,
}

/// A keyboard of five rows, which share the height that it is given. `enter` names its Return key.
/// `has_commands` adds Esc, Tab, Ctrl and the arrows.
pub fn keyboard<A: 'static, R: Outcome>(
    session: &Session<A>,
    enter: &str,
    has_commands: bool,
    handler: impl Fn(&mut A, Keystroke) -> R + 'static,
) -> Window<A> {
    let (window, (face, is_shifted, is_controlled)) =
        (session.window("keyboard").column(5), Default::default());
    let keyboard = Rc::new(Keyboard {
        session: session.clone(),
        window: window.downgrade(),
        enter: enter.to_owned(),
        has_commands,
        face,
        is_shifted,
        is_controlled,
        handler: Box::new(move |app, stroke| handler(app, stroke).into_result()),
    });
    keyboard.build();
    window
}

impl<A: 'static> Keyboard<A> {
    /// Shift and Ctrl hold for one key.
    fn press(self: &Rc<Self>, app: &mut A, press: Press) -> Result<()> {
        let held = (self.is_shifted.get(), self.is_controlled.get());
        match press {
            Press::Shift => self.is_shifted.set(!held.0),
            Press::Control => self.is_controlled.set(!held.1),
            Press::NextFace => self.face.update(|face| (face + 1) % FACES.len()),
            Press::Stroke(stroke) => {
                let modified = |key: Key| {
                    let key = if held.0 { key.shift() } else { key };
                    Keystroke::Key(if held.1 { key.ctrl() } else { key })
                };
                (self.handler)(
                    app,
                    match stroke {
                        Keystroke::Character(character) if held.1 => {
                            modified(Key::new(character.to_ascii_lowercase()))
                        }
                        Keystroke::Key(key) if self.has_commands => modified(key),
                        plain => plain,
                    },
                )?;
                if (self.is_shifted.take(), self.is_controlled.take()) == (false, false) {
                    return Ok(());
                }
            }
        }
        self.build();
        Ok(())
    }

    fn build(self: &Rc<Self>) {
        let Some(window) = self.window.upgrade() else { return };
        let (session, is_shifted) = (&self.session, self.is_shifted.get());
        let row = |keys: Vec<Window<A>>| {
            window.add(
                &keys
                    .iter()
                    .fold(session.window("key-row").row(5).weight(1), |row, key| row.add(key)),
            );
        };
        let (text, icon) = (
            |text: &str| Button::text(session, text),
            |icon, name| Button::icon(session, icon, name),
        );
        let named =
            |button: Button<A>, key| self.key(button, Press::Stroke(Keystroke::Key(key)), 2);
        let characters = |characters: &str| {
            let key = |character: char| {
                let key = text(&character.to_string());
                key.window().font(&Font::new(19.0));
                self.key(key, Press::Stroke(Keystroke::Character(character)), 2)
            };
            characters
                .chars()
                .map(|plain| key(if is_shifted { capital(plain) } else { plain }))
                .collect::<Vec<_>>()
        };
        let commands =
            |keys: &dyn Fn() -> Vec<Window<A>>| if self.has_commands { keys() } else { Vec::new() };
        let [upper @ .., last] = FACES[self.face.get()].1;
        window.remove_children();
        upper.into_iter().for_each(|keys| row(characters(keys)));
        let shift = self.key(icon(Icon::SHIFT, "Shift").selected(is_shifted), Press::Shift, 2);
        let backspace = named(icon(Icon::BACKSPACE, "Backspace").repeating(), Key::BACKSPACE);
        row([vec![shift], characters(last), vec![backspace]].concat());

        let face = self.key(text(FACES[(self.face.get() + 1) % FACES.len()].0), Press::NextFace, 3);
        let modifiers = || {
            let control =
                self.key(text("Ctrl").selected(self.is_controlled.get()), Press::Control, 2);
            vec![named(text("Esc"), Key::ESCAPE), named(text("Tab"), Key::TAB), control]
        };
        let arrows = [
            (Icon::PREVIOUS, "Left", Key::LEFT),
            (Icon::UP, "Up", Key::UP),
            (Icon::DOWN, "Down", Key::DOWN),
            (Icon::NEXT, "Right", Key::RIGHT),
        ];
        let arrows =
            || arrows.map(|(arrow, name, key)| named(icon(arrow, name).repeating(), key)).to_vec();
        let space = self.key(text("Space"), Press::Stroke(Keystroke::Character(' ')), 8);
        let enter = self.key(
            text(&self.enter).selected(true),
            Press::Stroke(Keystroke::Key(Key::RETURN)),
            4,
        );
        row([vec![face], commands(&modifiers), vec![space], commands(&arrows), vec![enter]]
            .concat());
    }

    fn key(self: &Rc<Self>, button: Button<A>, press: Press, weight: u16) -> Window<A> {
        let itself = self.clone();
        let face = button.as_a_key().on_press(move |app| itself.press(app, press)).window();
        face.padding(0, 0)
            .limit(Axis::X, 0, u32::MAX)
            .limit(Axis::Y, 0, u32::MAX)
            .align(Align::Fill, Align::Fill);
        let key = self
            .session
            .window("key")
            .background(THEME.paper)
            .border(THEME.outline, 1.0)
            .corners(THEME.radius);
        key.shrink_wrap(&[]).weight(weight).add(&face)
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
            .flat_map(|(_, rows)| *rows)
            .flat_map(str::chars)
            .flat_map(|key| [key, capital(key)])
            .collect();
        assert_eq!(
            ('!'..='~').filter(|character| !keys.contains(*character)).collect::<String>(),
            ""
        );
    }
}
