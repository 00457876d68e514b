use super::{Button, Icon};
use crate::{Align, Axis, Flow, Session, Window};

/// A line of bad news, to be stacked in front of a page. It stays until it is closed.
pub struct Banner<A> {
    window: Window<A>,
    words: Window<A>,
}

impl<A: 'static> Banner<A> {
    /// A banner that is hidden.
    pub fn new(session: &Session<A>) -> Self {
        let theme = session.theme();
        let words = session.window("label").font(&theme.body).text_color(theme.ink).weight(1);
        words.text_flow(Flow::Wrapped, Align::Min).padding(0, 10);
        let close = Button::icon(session, Icon::CLOSE, "Dismiss");
        let card = session.window("card").row(8).padding_each(15, 3, 3, 3).add(&words);
        card.add(&close.window().align(Align::Fill, Align::Centre)).limit(Axis::X, 0, 640);
        card.background(theme.card).border(theme.alarm, 1.0).corners(theme.radius + 4.0);
        let window = session
            .window("banner")
            .align(Align::Centre, Align::Min)
            .padding(20, 20)
            .visible(false)
            .add(&card);
        let itself = window.downgrade();
        close.on_press(move |_| _ = itself.upgrade().map(|banner| banner.visible(false)));
        Self { window, words }
    }

    /// The window to stack in front of the page.
    pub fn window(&self) -> Window<A> {
        self.window.clone()
    }

    /// Shows `message`.
    pub fn show(&self, message: &str) {
        self.words.text(message);
        self.window.visible(true);
    }

    /// Takes the banner away.
    pub fn hide(&self) {
        self.window.visible(false);
    }
}
