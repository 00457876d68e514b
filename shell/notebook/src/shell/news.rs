//! Telling the user how something went.

use std::time::Duration;

use quire_sdk::Window;
use quire_sdk::toolkit::label;
use quire_sdk::window::{Input, Kind};

use super::Shell;

const BRIEFLY: Duration = Duration::from_secs(4);

impl Shell {
    /// Good news, that holds nothing up and goes by itself.
    pub(super) fn tell(&self, title: &str, text: &str) {
        let (session, theme) = (self.desk.session(), self.desk.session().theme());
        let card = session.window("news").kind(Kind::Alert).raised().column(2).padding(20, 12);
        card.add(&label(session, title).font(&theme.strong))
            .add(&label(session, text).text_color(theme.faint).visible(!text.is_empty()));
        let (itself, news) = (card.downgrade(), self.chrome.news.remove_children());
        let leave = move |_: &mut Self| _ = itself.upgrade().inspect(Window::extract);
        card.hold(session.after(BRIEFLY, leave.clone()));
        news.add(&card.on_pointer(Input::Tap, move |shell, _| leave(shell)));
    }

    /// Tells the user if something failed.
    pub(super) fn report<T>(&self, outcome: Result<T, impl std::fmt::Display>) -> Option<T> {
        outcome.inspect_err(|problem| self.complain(problem)).ok()
    }

    pub(super) fn complain(&self, problem: &impl std::fmt::Display) {
        eprintln!("quire: {problem:#}");
        self.desk.session().warn(&format!("{problem:#}"));
    }
}
