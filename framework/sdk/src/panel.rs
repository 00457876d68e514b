//! The powers of the writing panel. The compositor grants them only to the one that it starts.

pub use quire_protocols::client::quire_panel_v1::Purpose;
use quire_protocols::client::quire_panel_v1::{Event, QuirePanelV1};
use quire_protocols::{CHUNK, decode, wire_text};
use wayland_client::WEnum;

use crate::writing::Translator;
use crate::{Error, Key, Outcome, Result, Session, Window};

/// The text field that has the keyboard, in a document or in any other program.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextField {
    /// What it is for.
    pub purpose: Purpose,
    /// The text before its caret, if it tells that.
    pub before: Option<String>,
    /// How writing for it is to be read.
    pub translator: Translator,
}

/// What the panel is told.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PanelEvent {
    /// Another field has the keyboard, or none.
    Entered(Option<TextField>),
    /// The same field has changed.
    Changed(TextField),
    /// The pen or a finger has asked to enter text.
    Summoned,
    /// A real keyboard is being used.
    Dismissed,
}

/// A connection that enters text for the user.
pub struct Panel<A> {
    session: Session<A>,
    proxy: QuirePanelV1,
}

impl<A> Clone for Panel<A> {
    fn clone(&self) -> Self {
        Self { session: self.session.clone(), proxy: self.proxy.clone() }
    }
}

impl<A: 'static> Panel<A> {
    /// Connects as the panel.
    pub fn connect() -> Result<Self> {
        let session = Session::connect()?;
        Ok(Self {
            proxy: session.link.bind("only the compositor can start the writing panel")?,
            session,
        })
    }

    /// The connection.
    pub fn session(&self) -> &Session<A> {
        &self.session
    }

    /// Handles what the compositor tells.
    pub fn on_event<R: Outcome>(&self, handler: impl Fn(&mut A, PanelEvent) -> R + 'static) {
        self.session.link.listen(&self.proxy, move |app, event| {
            let event = match event {
                Event::Field { purpose: WEnum::Value(purpose), before, rules, is_new } => {
                    let field = TextField {
                        purpose: *purpose,
                        before: before.clone(),
                        translator: decode(rules).unwrap_or_default(),
                    };
                    if *is_new == 0 {
                        PanelEvent::Changed(field)
                    } else {
                        PanelEvent::Entered(Some(field))
                    }
                }
                Event::NoField => PanelEvent::Entered(None),
                Event::Summoned => PanelEvent::Summoned,
                Event::Dismissed => PanelEvent::Dismissed,
                _ => return Ok(()),
            };
            crate::link::with_app(app, |app| handler(app, event).into_result())
        });
    }

    /// Enters text at the caret.
    pub fn enter(&self, mut text: &str) {
        while !text.is_empty() {
            let part;
            (part, text) = text.split_at(text.floor_char_boundary(CHUNK));
            self.proxy.enter_text(wire_text(part, CHUNK));
        }
    }

    /// Presses a key.
    pub fn press(&self, key: Key) {
        self.proxy.press_key(key.keysym, key.modifiers());
    }

    /// Puts a window beneath the notebook, and runs handlers until the desktop ends.
    pub fn run(
        &self,
        window: &Window<A>,
        app: &mut A,
        report: impl Fn(&mut A, Error),
    ) -> Result<()> {
        self.proxy.set_panel(window.edit());
        self.session.run(app, |_| false, report)
    }
}
