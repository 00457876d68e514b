//! The shell's copy of what the documents say, and keeping that up to date.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use quire_sdk::{Result, Timer};

use super::Shell;
use crate::apps::{output_of, own_executable};
use crate::catalog::{Catalog, Entry};
use crate::search::indexer::Batch;
use crate::search::{Piece, Summary};

/// A document's handwriting is read once the user has been away from it this long.
const SETTLING: Duration = Duration::from_secs(5);
/// A longer list would not fit on a command line, so all are read.
const MOST_NAMED: usize = 2_000;

#[derive(Default)]
pub struct Index {
    summaries: HashMap<String, Summary>,
    /// Whether all have been asked for, which the first search does.
    is_wanted: bool,
    /// The documents that may have changed since they were read.
    stale: HashSet<String>,
    settling: Option<Timer>,
    /// The number of the last request, and of the last one answered for each document.
    asked: u64,
    answered: HashMap<String, u64>,
    unanswered: usize,
}

impl Index {
    pub fn summary(&self, id: &str) -> Option<&Summary> {
        self.summaries.get(id)
    }

    pub fn is_reading(&self) -> bool {
        self.unanswered > 0
    }

    /// The pieces of a document in the order of reading: each guest's in its place, and last those of
    /// the guests in its margin.
    pub fn traverse<'a>(
        &'a self,
        catalog: &'a Catalog,
        entry: &'a Entry,
    ) -> Vec<(&'a Entry, &'a Piece)> {
        let (mut found, mut unplaced): (_, Vec<_>) =
            (Vec::new(), catalog.children(Some(&entry.id)).collect());
        for piece in self.summary(&entry.id).map_or(&[][..], Summary::pieces) {
            match piece {
                Piece::Guest(key) => unplaced
                    .extract_if(.., |guest| guest.attributes.key.as_ref() == Some(key))
                    .for_each(|guest| found.extend(self.traverse(catalog, guest))),
                _ => found.push((entry, piece)),
            }
        }
        found.extend(unplaced.into_iter().flat_map(|guest| self.traverse(catalog, guest)));
        found
    }
}

impl Shell {
    pub(super) fn note_for_index(&mut self, id: &str) {
        self.index.stale.insert(id.to_owned());
        self.index.settling = Some(self.desk.session().after(SETTLING, |shell| {
            let stale = shell.index.stale.drain().collect();
            shell.read_documents(Some(stale), true, Self::show_results)
        }));
    }

    /// Brings the index up to date for a search of the whole notebook: first quickly, and then with
    /// the handwriting that is new.
    pub(super) fn prepare_search(&mut self) -> Result<()> {
        let changed = self.index.stale.drain().chain(self.processes.ids()).collect();
        let ids = std::mem::replace(&mut self.index.is_wanted, true).then_some(changed);
        self.read_documents(ids, false, move |shell| {
            let unread = shell.index.summaries.iter().filter(|(_, summary)| summary.has_unread_ink);
            let ids = unread.map(|(id, _)| id.clone()).collect();
            let started = shell.read_documents(Some(ids), true, Self::show_results);
            shell.report(started);
            shell.show_results();
        })
    }

    /// Reads these documents, or with `None` all, in another process.
    pub(super) fn read_documents(
        &mut self,
        ids: Option<Vec<String>>,
        reads_ink: bool,
        then: impl FnOnce(&mut Self) + 'static,
    ) -> Result<()> {
        if ids.as_ref().is_some_and(Vec::is_empty) {
            then(self);
            return Ok(());
        }
        let mut indexer = own_executable();
        indexer.arg("index").arg(self.pages.catalog.root()).arg(if reads_ink {
            "ink"
        } else {
            "text"
        });
        indexer.args(ids.filter(|ids| ids.len() <= MOST_NAMED).unwrap_or_default());
        let work = move || -> anyhow::Result<Batch> {
            Ok(quire_protocols::decode(&output_of(&mut indexer)?)?)
        };
        (self.index.asked, self.index.unanswered) =
            (self.index.asked + 1, self.index.unanswered + 1);
        let request = self.index.asked;
        self.desk.session().in_background(work, move |shell, batch| {
            let batch = shell
                .report(batch.map_err(|error| format!("cannot read the documents: {error:#}")));
            shell.index.unanswered -= 1;
            for (id, summary) in batch.into_iter().flatten() {
                let newest = shell.index.answered.entry(id.clone()).or_default();
                if *newest < request {
                    *newest = request;
                    shell.index.summaries.insert(id, summary);
                }
            }
            then(shell)
        })
    }
}
