//! Quick Help.

use super::theme::THEME;
use crate::window::Placement;
use crate::{Align, Axis, Flow, Gesture, Key, Window};

impl<A: 'static> Window<A> {
    /// Says what the window is for. A question mark drawn on it shows that, as Shift+F1 does while
    /// it has the focus; and screen readers tell it.
    pub fn help(&self, text: &str) -> Self {
        let (text, itself) = (text.to_owned(), self.description(text).downgrade());
        let show = move || _ = itself.upgrade().map(|window| show_help(&window, &text));
        let by_key = show.clone();
        self.on_gesture(Gesture::Question, move |_, _| show());
        self.on_typing(move |_, key, _| _ = (key == Key::function(1).shift()).then(&by_key))
    }
}

fn show_help<A: 'static>(subject: &Window<A>, text: &str) {
    let card = subject.another("quick-help").raised().kind(crate::window::Kind::Alert);
    card.text(text).text_flow(Flow::Wrapped, Align::Min).font(&THEME.body);
    card.padding(16, 12).limit(Axis::X, 0, 360);
    let itself = card.downgrade();
    let close = move |_: &mut A| _ = itself.upgrade().inspect(Window::extract);
    card.on_key(Key::ESCAPE, close.clone()).on_gesture(Gesture::Tap, move |app, _| close(app));
    card.pop_up(subject, Placement::Below);
}
