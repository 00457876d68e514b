//! Windows that only show something.

use super::theme::THEME;
use crate::window::{Kind, Notches};
use crate::{Align, Flow, Session, Window};

/// One line of ordinary text.
pub fn label<A: 'static>(session: &Session<A>, text: &str) -> Window<A> {
    session.window("label").text(text)
}

/// Ordinary text on as many lines as its width calls for.
pub fn paragraph<A: 'static>(session: &Session<A>, text: &str) -> Window<A> {
    label(session, text).text_flow(Flow::Wrapped, Align::Min)
}

/// The title of what follows.
pub fn heading<A: 'static>(session: &Session<A>, text: &str) -> Window<A> {
    session.window("heading").text(text).font(&THEME.title).kind(Kind::Heading)
}

/// A line across a column.
pub fn divider<A: 'static>(session: &Session<A>) -> Window<A> {
    session.window("divider").height(1).background(THEME.hairline)
}

impl<A: 'static> Window<A> {
    /// Makes the window look like a card that lies above the page.
    pub fn raised(&self) -> Self {
        self.background(THEME.card).border(THEME.hairline, 1.0).corners(THEME.radius + 4.0);
        self.shadow(THEME.shadow, 2, Notches::Clear)
    }
}
