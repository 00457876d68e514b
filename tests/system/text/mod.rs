//! Text, on the screen and from the command line.

mod compound;
mod files;
mod keyboard;
mod pen;

use std::ops::Deref;

use crate::harness::Desktop;

/// A desktop that is turned to a Text.
struct Page {
    desktop: Desktop,
    id: String,
}

impl Deref for Page {
    type Target = Desktop;

    fn deref(&self) -> &Desktop {
        &self.desktop
    }
}

impl Page {
    fn of(markdown: &str) -> Self {
        let desktop = Desktop::headless(&[]);
        let (id, _) = desktop.import_bytes("page.md", markdown);
        desktop.ctl(&["turn", &id]);
        Self { desktop, id }
    }

    fn markdown(&self) -> String {
        std::fs::read_to_string(self.export(&self.id, "out.md")).unwrap().trim_end().to_owned()
    }

    fn turn_away_and_back(&self) {
        self.ctl(&["turn", "contents"]);
        self.ctl(&["turn", &self.id]);
    }

    fn keys(&self, keys: &str) {
        keys.split(' ').for_each(|key| self.key(key));
    }

    fn caret(&self) -> (f64, f64) {
        self.tree().of_class("text-entry")[0].centre()
    }

    /// The text around the caret, as a screen reader has it.
    fn spoken(&self) -> String {
        self.tree().of_class("text-entry")[0].value.clone().unwrap()
    }

    /// The place on the screen that is so many characters into the text. It moves the caret there.
    fn place(&self, characters: usize) -> (f64, f64) {
        self.key("ctrl+Home");
        (0..characters).for_each(|_| self.key("Right"));
        self.caret()
    }
}
