//! The lock screen, which a pen or a finger alone can unlock.

mod account;

use quire_sdk::locker::Locker;
use quire_sdk::toolkit::{Icon, Keystroke, keyboard};
use quire_sdk::{Align, Axis, Flow, Key, Result, Session, Window};

/// What PAM takes.
const LONGEST_PASSWORD: usize = 511;

struct LockScreen {
    session: Session<Self>,
    user: String,
    password: String,
    field: Window<Self>,
    message: Window<Self>,
    is_checking: bool,
    is_accepted: bool,
}

/// Shows the lock screen until the user's password is given.
pub fn run() -> Result<()> {
    let locker = Locker::connect()?;
    let (session, theme, user) =
        (locker.session(), locker.session().theme(), account::user_name()?);
    let words =
        |class| session.window(class).text_flow(Flow::Line, Align::Centre).font(&theme.body);
    let field =
        words("password").label("Password").height(48).padding(15, 0).background(theme.card);
    field
        .border(theme.hairline, 1.0)
        .corners(theme.radius)
        .on_typing(LockScreen::typed)
        .become_target();
    let (message, keys) =
        (words("message").height(24), keyboard(session, "Unlock", false, LockScreen::press));

    let form = session.window("form").column(12).width(300).align(Align::Centre, Align::Centre);
    form.add(&Icon::LOCK.window(session, theme.faint).height(24));
    form.add(&words("user").text(&user).font(&theme.title).text_color(theme.ink))
        .add(&field)
        .add(&message);
    let cover = session.window("lock-screen").background(theme.desk).column(8).padding(12, 12);
    cover.add(&session.window("room").weight(1).add(&form)).add(&keys.height(280).limit(
        Axis::X,
        0,
        820,
    ));

    let (session, password) = (session.clone(), String::new());
    let mut screen = LockScreen {
        session,
        user,
        password,
        field,
        message,
        is_checking: false,
        is_accepted: false,
    };
    screen.show_password();
    locker.run(
        &cover,
        &mut screen,
        |screen| screen.is_accepted,
        |screen, error| screen.refused(&error.to_string()),
    )
}

impl LockScreen {
    fn typed(&mut self, key: Key, text: &str) -> Result<()> {
        match text.chars().next().filter(|character| !character.is_control()) {
            Some(_) => {
                text.chars().try_for_each(|character| self.press(Keystroke::Character(character)))
            }
            None if text == "\r" => self.press(Keystroke::Key(Key::RETURN)),
            None => self.press(Keystroke::Key(key)),
        }
    }

    fn press(&mut self, stroke: Keystroke) -> Result<()> {
        if self.is_checking {
            return Ok(());
        }
        self.message.text("");
        match stroke {
            Keystroke::Character(character)
                if self.password.len() + character.len_utf8() <= LONGEST_PASSWORD =>
            {
                self.password.push(character)
            }
            Keystroke::Key(key) if key.unmodified() == Key::BACKSPACE => _ = self.password.pop(),
            Keystroke::Key(key) if key == Key::ESCAPE || key == Key::new('u').ctrl() => {
                self.password.clear()
            }
            Keystroke::Key(Key::RETURN) => self.check()?,
            _ => {}
        }
        self.show_password();
        Ok(())
    }

    /// PAM takes seconds over a wrong password, so it runs beside the screen.
    fn check(&mut self) -> Result<()> {
        let (user, password) = (self.user.clone(), std::mem::take(&mut self.password));
        self.is_checking = true;
        self.message.text("Checking…").text_color(self.session.theme().faint);
        self.session.in_background(
            move || account::check(&user, password),
            |screen, verdict| match verdict {
                Ok(()) => screen.is_accepted = true,
                Err(reason) => screen.refused(&reason),
            },
        )
    }

    fn refused(&mut self, reason: &str) {
        self.is_checking = false;
        self.message.text(reason).text_color(self.session.theme().alarm);
    }

    fn show_password(&self) {
        let theme = self.session.theme();
        match self.password.chars().count() {
            0 => self.field.text("Password").text_color(theme.faint),
            count => self.field.text(&"●".repeat(count)).text_color(theme.ink),
        };
    }
}
