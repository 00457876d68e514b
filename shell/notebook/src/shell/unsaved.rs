//! Documents with changes that the disk refuses. Their processes hold the only copy.

use anyhow::bail;

use super::Shell;
use super::pages::Page;

impl Shell {
    pub(super) fn note_unsaved(&mut self, id: &str, is_unsaved: bool) {
        self.processes.note_unsaved(id, is_unsaved);
        if self.is_quitting {
            return self.give_up_unsaved();
        }
        if self.processes.is_open(id) {
            return;
        }
        match self.processes.unsaved().first() {
            Some(id) => self.warn_of_unsaved(id),
            None => self.desk.session().withdraw_warning(),
        }
        self.dismiss_unseated();
    }

    /// For one that is off screen, where its own banner does not show.
    pub(super) fn warn_of_unsaved(&self, id: &str) {
        let page = Page::Document(id.to_owned());
        let name = self.pages.title(&page);
        self.desk.session().warn(&format!("“{name}” is not saved yet. Quire keeps trying."));
    }

    /// Refuses if the document, or one inside it, is not saved.
    pub(super) fn ensure_saved(&self, id: &str) -> anyhow::Result<()> {
        for unsaved in self.processes.unsaved() {
            if self.pages.catalog.lineage(&unsaved).any(|entry| entry.id == id) {
                let page = Page::Document(unsaved);
                bail!("“{}” must stay where it is until it is saved", self.pages.title(&page));
            }
        }
        Ok(())
    }

    pub(super) fn give_up_unsaved(&mut self) {
        self.processes.unsaved().iter().for_each(|id| self.processes.kill(id));
    }
}
