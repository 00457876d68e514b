//! Giving a page of its own to what another device's change has replaced unseen.

use quire_sdk::storage::{Conflict, Storage};
use uuid::Uuid;

use super::filing::{copy_document, height};
use super::{Attributes, Catalog, DATA, Entry};

impl Catalog {
    /// Makes a sibling for each conflict in a document that is not running, and returns their ids.
    pub fn set_conflicts_apart(
        &mut self,
        entry: &Entry,
        device: &str,
    ) -> anyhow::Result<Vec<String>> {
        let (parent, mut siblings) = (entry.parent.as_deref(), Vec::new());
        // What cannot be read is for the document's own process to report.
        let conflicts = Conflict::all_in(&entry.data()).unwrap_or_default();
        for conflict in &conflicts {
            // Each device may find it before hearing from the other, and both must make one page.
            let cause = format!("{} {}", entry.id, conflict.stamp());
            let seed = Uuid::new_v5(&Uuid::NAMESPACE_OID, cause.as_bytes());
            let id = seed.to_string();
            if self.find(&id).is_ok() {
                conflict.dismiss(&Storage::open(&entry.data(), device)?)?;
                continue;
            }
            let name = format!("{} (conflict)", entry.attributes.name);
            let attributes = Attributes::read(&entry.directory)?;
            let attributes = Attributes {
                key: None,
                ..attributes.copied(&self.unused_name(&name, parent, None))
            };
            let sibling =
                self.create_as(id, attributes, parent, height(&entry.directory), |copy| {
                    copy_document(&entry.directory, copy, seed)?;
                    let storage = Storage::open(&copy.join(DATA), device)?;
                    conflicts.iter().try_for_each(|other| other.dismiss(&storage))?;
                    conflict.adopt(&storage)
                })?;
            conflict.dismiss(&Storage::open(&entry.data(), device)?)?;
            let next = self.next_sibling(entry);
            self.reorder(&sibling, next.map(|next| next.id.clone()).as_deref())?;
            siblings.push(sibling);
        }
        Ok(siblings)
    }
}
