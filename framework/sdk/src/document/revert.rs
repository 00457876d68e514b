//! Going back to the last checkpoint, or else to how the document was when it was turned to.

use std::cell::Cell;

use super::{Context, Document};
use crate::Result;
use crate::storage::{Journal, Stamp, Storage};
use crate::toolkit::Note;

#[derive(Clone, Copy)]
pub(super) enum Wish {
    Restore(Stamp),
    RevertTo(Option<Stamp>),
    UndoRevert(Stamp),
}

pub(super) struct Reverter {
    journal: Journal,
    at_start: Option<Stamp>,
    wish: Cell<Option<Wish>>,
}

impl Reverter {
    pub fn new(journal: Journal) -> Self {
        Self { at_start: journal.newest(), journal, wish: Cell::new(None) }
    }

    pub fn can_revert(&self) -> bool {
        self.journal.newest() > self.checkpoint().or(self.at_start)
    }

    pub fn undoable(&self) -> Option<Stamp> {
        self.journal.undoable_revert().ok().flatten()
    }

    /// Runs last of all, so that what the document stores as it closes is taken back too.
    pub fn carry_out(&self, storage: &Storage) -> Result<()> {
        match self.wish.take() {
            Some(Wish::Restore(version)) => {
                self.journal.restore(&Storage::as_of(storage.directory(), Some(version))?.journal())
            }
            Some(Wish::RevertTo(stamp)) => self.journal.revert_to(stamp),
            Some(Wish::UndoRevert(stamp)) => self.journal.undo_revert(stamp),
            None => Ok(()),
        }
    }

    fn checkpoint(&self) -> Option<Stamp> {
        self.journal.last_checkpoint().ok().flatten()
    }
}

impl<D: Document> Context<D> {
    /// Marks the document's present state as the one that Revert goes back to.
    pub fn checkpoint(&self) -> Result<()> {
        self.undo.end_step()?;
        self.storage().journal().checkpoint()
    }

    pub(super) fn ask_to_revert(&self) {
        let checkpoint = self.reverter.checkpoint();
        let time = checkpoint
            .and_then(|stamp| jiff::Timestamp::from_nanosecond(stamp.to_nanoseconds().into()).ok());
        let moment = time.map_or("when you turned to it".to_owned(), |time| {
            time.to_zoned_datetime(jiff::tz::TimeZone::system())
                .strftime("at the checkpoint of %-d %B, %H:%M")
                .to_string()
        });
        let text = format!(
            "It will be as it was {moment}. Until you change it again, the revert can be undone."
        );
        let (context, wish) = (self.clone(), Wish::RevertTo(checkpoint.or(self.reverter.at_start)));
        Note::new(self, "Revert this document?", &text)
            .cancel("Cancel")
            .accept("Revert", move |_| context.restart(wish))
            .show();
    }

    pub(super) fn undo_revert(&self) -> Result<()> {
        self.reverter.undoable().map_or(Ok(()), |stamp| self.restart(Wish::UndoRevert(stamp)))
    }

    pub(super) fn restart(&self, wish: Wish) -> Result<()> {
        self.reverter.wish.set(Some(wish));
        self.services.execute("restart")
    }
}
