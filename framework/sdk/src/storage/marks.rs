//! Checkpoints, and going back to one. Nothing is ever taken out of a journal: a mark only says which
//! records no longer count, so a revert can itself be undone and spares what its device had not seen.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::{Journal, Stamp};
use crate::Result;

pub(super) const MARKS: u64 = u64::MAX;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Mark {
    Checkpoint {},
    Hide(Vec<Stamp>),
    /// Takes back the mark with this stamp.
    Unhide(Stamp),
}

impl Journal {
    /// Marks the present state as one to go back to.
    pub(crate) fn checkpoint(&self) -> Result<()> {
        self.append(MARKS, &Mark::Checkpoint {})?;
        self.sync()
    }

    pub(crate) fn last_checkpoint(&self) -> Result<Option<Stamp>> {
        Ok(self
            .read(MARKS)?
            .into_iter()
            .rfind(|(_, mark)| matches!(mark, Mark::Checkpoint {}))
            .map(|(stamp, _)| stamp))
    }

    /// From the next time that the journal is opened, the records after `stamp` do not count.
    pub(crate) fn revert_to(&self, stamp: Option<Stamp>) -> Result<()> {
        self.append(MARKS, &Mark::Hide(self.stamps_after(stamp))).map(drop)
    }

    /// The last revert, if nothing has been done since.
    pub(crate) fn undoable_revert(&self) -> Result<Option<Stamp>> {
        let last = self.last(MARKS)?.filter(|(_, mark)| matches!(mark, Mark::Hide(_)));
        Ok(last.map(|(stamp, _)| stamp).filter(|stamp| self.newest() < Some(*stamp)))
    }

    pub(crate) fn undo_revert(&self, revert: Stamp) -> Result<()> {
        self.append(MARKS, &Mark::Unhide(revert)).map(drop)
    }

    pub(super) fn hidden(&self) -> Result<HashSet<Stamp>> {
        let marks = self.read::<Mark>(MARKS)?;
        let is_undone = |stamp| {
            marks.iter().any(|(_, mark)| matches!(mark, Mark::Unhide(undone) if *undone == stamp))
        };
        let each = marks.iter().flat_map(|(stamp, mark)| match mark {
            Mark::Hide(stamps) if !is_undone(*stamp) => &stamps[..],
            _ => &[],
        });
        Ok(each.copied().collect())
    }
}
