//! Checkpoints, and going back to one. Nothing is ever taken out of a journal: a mark only says which
//! records no longer count, so a revert can itself be undone and spares what its device had not seen.

use std::collections::{BTreeSet, HashSet};

use serde::{Deserialize, Serialize};

use super::{Journal, Stamp};
use crate::Result;

pub(super) const MARKS: u64 = u64::MAX;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Mark {
    Checkpoint {},
    Hide(Vec<Stamp>),
    /// Goes back to an earlier version, which may be from before a revert.
    Restore {
        hide: Vec<Stamp>,
        show: Vec<Stamp>,
    },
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
        self.append(MARKS, &Mark::Hide(self.stamps_after(stamp)?)).map(drop)
    }

    /// From the next time that it is opened, just those records count that do in `earlier`.
    pub(crate) fn restore(&self, earlier: &Self) -> Result<()> {
        let [now, then] =
            [self.stamps_after(None)?, earlier.stamps_after(None)?].map(BTreeSet::from_iter);
        let (hide, show) =
            (now.difference(&then).copied().collect(), then.difference(&now).copied().collect());
        self.append(MARKS, &Mark::Restore { hide, show }).map(drop)
    }

    /// The last revert, if nothing has been done since.
    pub(crate) fn undoable_revert(&self) -> Result<Option<Stamp>> {
        let last = self
            .last(MARKS)?
            .filter(|(_, mark)| matches!(mark, Mark::Hide(_) | Mark::Restore { .. }));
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
        let mut hidden = HashSet::new();
        for (_, mark) in marks.iter().filter(|(stamp, _)| !is_undone(*stamp)) {
            hidden.extend(mark.hides());
            if let Mark::Restore { show, .. } = mark {
                show.iter().for_each(|stamp| _ = hidden.remove(stamp));
            }
        }
        Ok(hidden)
    }

    /// The records that have been hidden at any time.
    pub(super) fn ever_hidden(&self) -> Result<HashSet<Stamp>> {
        Ok(self.read::<Mark>(MARKS)?.iter().flat_map(|(_, mark)| mark.hides()).copied().collect())
    }
}

impl Mark {
    fn hides(&self) -> &[Stamp] {
        match self {
            Self::Hide(hide) | Self::Restore { hide, .. } => hide,
            Self::Checkpoint {} | Self::Unhide(_) => &[],
        }
    }
}
