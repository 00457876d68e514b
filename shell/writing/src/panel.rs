//! The panel beneath the notebook: a pad on one face, and a keyboard on the other.

use quire_sdk::panel::{Panel, PanelEvent, Purpose, TextField};
use quire_sdk::toolkit::{Button, Icon, Keystroke, keyboard, label};
use quire_sdk::window::{Input, Kind};
use quire_sdk::writing::{Guides, Pad, Translator, Unit};
use quire_sdk::{Align, Axis, Error, Key, Result, Window};

use crate::Writer;

const WIDEST: u32 = 1100;

pub struct WritingPanel {
    connection: Panel<Writer>,
    window: Window<Writer>,
    /// Made when the panel first shows.
    faces: Option<Faces>,
    field: Option<TextField>,
    /// The last character entered, for a field that does not tell its text.
    last_entered: Option<char>,
    is_shown: bool,
    /// The user has asked for it, so it stays when the field goes.
    is_pinned: bool,
    prefers_keys: bool,
}

struct Faces {
    pad: Pad<Writer>,
    writing: Window<Writer>,
    keys: Window<Writer>,
    to_keys: Button<Writer>,
    to_writing: Button<Writer>,
    complaint: Window<Writer>,
}

impl WritingPanel {
    pub fn new(connection: &Panel<Writer>) -> Self {
        let session = connection.session();
        connection.on_event(|writer, event| writer.panel.hear(event));
        session.on_environment(|writer| writer.panel.show());
        let window = session.window("writing-panel").label("Writing panel").kind(Kind::Group);
        // A press between its keys must not take the focus from the field.
        window
            .background(session.theme().desk)
            .input(Input::Pen | Input::Finger, true)
            .visible(false);
        let (faces, field, last_entered, is_shown, is_pinned, prefers_keys) = Default::default();
        Self {
            connection: connection.clone(),
            window,
            faces,
            field,
            last_entered,
            is_shown,
            is_pinned,
            prefers_keys,
        }
    }

    pub fn window(&self) -> Window<Writer> {
        self.window.clone()
    }

    pub fn toggle(&mut self) {
        self.set_shown(!self.is_shown);
        self.is_pinned = self.is_shown;
    }

    pub fn complain(&self, error: &Error) {
        eprintln!("quire: {error}");
        self.faces
            .iter()
            .for_each(|faces| _ = faces.complaint.text(&error.to_string()).visible(true));
    }

    fn hear(&mut self, event: PanelEvent) {
        match event {
            PanelEvent::Entered(field) => {
                self.is_shown &= field.is_some() || self.is_pinned;
                (self.field, self.last_entered) = (field, None);
            }
            PanelEvent::Changed(field) => self.field = Some(field),
            PanelEvent::Summoned => self.is_shown = true,
            PanelEvent::Dismissed => self.is_shown &= self.is_pinned,
            _ => {}
        }
        self.show();
    }

    fn set_shown(&mut self, is_shown: bool) {
        (self.is_shown, self.is_pinned) = (is_shown, false);
        self.show();
    }

    fn purpose(&self) -> Purpose {
        self.field.as_ref().map_or(Purpose::Text, |field| field.purpose)
    }

    fn show(&mut self) {
        if !self.is_shown {
            self.window.visible(false);
            return;
        }
        let (translator, is_secret) = (self.translator(), self.purpose() == Purpose::Password);
        let faces = self.faces.get_or_insert_with(|| Faces::new(&self.connection, &self.window));
        let shows_keys = self.prefers_keys || is_secret;
        faces.pad.translator(translator);
        faces.complaint.visible(false);
        faces.keys.visible(shows_keys);
        faces.writing.visible(!shows_keys);
        faces.to_keys.window().visible(!shows_keys);
        faces.to_writing.enabled(!is_secret).window().visible(shows_keys);
        let screen_height = self.connection.session().environment().size.1;
        self.window.height((screen_height / 4 + 20).clamp(190, 260)).visible(true);
    }

    fn translator(&self) -> Translator {
        let Some(field) = &self.field else { return Translator::default() };
        let translator =
            field.translator.clone().after(field.before.as_deref().unwrap_or_default());
        match field.purpose {
            Purpose::Number => translator.only("0123456789+-.,:/()#*"),
            Purpose::Address => translator.unit(Unit::Word),
            _ => translator,
        }
    }

    /// Each piece of writing is a new word, unless it starts with a sign.
    fn enter_writing(&mut self, text: &str) {
        let told = self.field.as_ref().and_then(|field| field.before.as_ref());
        let last = told.map_or(self.last_entered, |before| before.chars().next_back());
        let follows_word =
            last.is_some_and(|last| last.is_alphanumeric() || ".,;:!?)".contains(last));
        if follows_word && text.starts_with(char::is_alphanumeric) && self.translator().has_spaces()
        {
            self.connection.enter(" ");
        }
        self.enter(text);
    }

    fn enter(&mut self, text: &str) {
        self.connection.enter(text);
        let is_secret = self.purpose() == Purpose::Password;
        self.last_entered = text.chars().next_back().or(self.last_entered).filter(|_| !is_secret);
    }

    fn strike(&mut self, stroke: Keystroke) {
        match stroke {
            Keystroke::Character(character) => self.enter(&character.to_string()),
            Keystroke::Key(key) => {
                self.connection.press(key);
                self.last_entered = None;
            }
            _ => {}
        }
    }
}

/// Space and Return first enter what has been written.
fn strike_after_writing(writer: &mut Writer, stroke: Keystroke) -> Result<()> {
    let Some(pad) = writer.panel.faces.as_ref().map(|faces| faces.pad.clone()) else {
        return Ok(());
    };
    pad.accept(writer)?;
    pad.paper().when_read(writer, move |writer| writer.panel.strike(stroke))
}

impl Faces {
    fn new(connection: &Panel<Writer>, panel: &Window<Writer>) -> Self {
        let (session, theme) = (connection.session(), connection.session().theme());
        let pad = Pad::new(session, Guides::ruled(1)).accept_label("Insert");
        pad.on_accept(|writer, text| writer.panel.enter_writing(text));
        let column = |buttons: &[&Button<Writer>]| {
            let column = session.window("panel-keys").column(5);
            buttons.iter().fold(column, |column, button| {
                let face = button
                    .window()
                    .limit(Axis::Y, 0, u32::MAX)
                    .width(64)
                    .align(Align::Fill, Align::Fill);
                let key = session.window("key").background(theme.paper).border(theme.outline, 1.0);
                column.add(&key.corners(theme.radius).weight(1).add(&face))
            })
        };
        let backspace = Button::icon(session, Icon::BACKSPACE, "Backspace").repeating();
        backspace.on_press(|writer| writer.panel.strike(Keystroke::Key(Key::BACKSPACE)));
        let [space, enter] = [
            (Icon::SPACE_BAR, "Space", Keystroke::Character(' ')),
            (Icon::RETURN, "Return", Keystroke::Key(Key::RETURN)),
        ]
        .map(|(icon, name, stroke)| {
            Button::icon(session, icon, name)
                .on_press(move |writer| strike_after_writing(writer, stroke))
        });
        let writing = session.window("writing-face").row(8).add(&pad.window().weight(1));
        writing.add(&column(&[&backspace, &space, &enter]));
        let keys = keyboard(session, "Return", true, |writer, stroke| writer.panel.strike(stroke));

        let turn = |icon, name, prefers_keys| {
            Button::icon(session, icon, name).on_press(move |writer: &mut Writer| {
                writer.panel.prefers_keys = prefers_keys;
                writer.panel.show();
            })
        };
        let (to_keys, to_writing) =
            (turn(Icon::KEYBOARD, "Use keys", true), turn(Icon::PEN, "Use writing", false));
        let hide = Button::icon(session, Icon::DOWN, "Hide the panel")
            .on_press(|writer| writer.panel.set_shown(false));
        let side = session.window("panel-side").column(5).align(Align::Fill, Align::Max);
        side.add(&hide.window()).add(&to_keys.window()).add(&to_writing.window());

        let complaint = label(session, "").text_color(session.theme().alarm).kind(Kind::Alert);
        let row = session.window("panel-row").row(8).weight(1).limit(Axis::X, 0, WIDEST);
        row.add(&writing.weight(1)).add(&keys.weight(1)).add(&side);
        panel.column(4).padding_each(10, 10, 10, 2).add(&complaint).add(&row);
        Self { pad, writing, keys, to_keys, to_writing, complaint }
    }
}
