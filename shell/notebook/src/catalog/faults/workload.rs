//! Edits, moves, copies, deletions and compaction, and what a user would see after each.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::{Duration, SystemTime};

use quire_sdk::storage::Storage;

use crate::catalog::{Attributes, Catalog, Entry, SECTION};

const DEVICE: &str = "here";
/// One of those whose old values are compacted away.
const DATA: u64 = 1 << 63;

#[derive(Clone, Copy, Debug)]
pub enum Deed {
    Create(&'static str, Option<&'static str>),
    Write(&'static str, u32),
    Compact(&'static str),
    Rename(&'static str, &'static str),
    /// It gets the second name as it goes into the third.
    Move(&'static str, &'static str, Option<&'static str>),
    Copy(&'static str, &'static str),
    Delete(&'static str),
    EmptyTrash,
}

pub const DEEDS: [Deed; 15] = [
    Deed::Create("physics", None),
    Deed::Create("lab", None),
    Deed::Write("lab", 1),
    Deed::Write("lab", 2),
    Deed::Create("guest", Some("lab")),
    Deed::Write("guest", 3),
    Deed::Move("lab", "lab 2", Some("physics")),
    Deed::Compact("lab 2"),
    Deed::Write("lab 2", 4),
    Deed::Copy("lab 2", "copy"),
    Deed::Rename("copy", "notes"),
    Deed::Delete("lab 2"),
    Deed::Write("notes", 5),
    Deed::EmptyTrash,
    Deed::Move("notes", "final", Some("physics")),
];

/// By the path of names to each document: whether it knows that it is deleted, and its strokes.
pub type Sight = BTreeMap<String, (bool, Vec<u32>)>;

pub fn look(root: &Path) -> Sight {
    let (catalog, _lock) = Catalog::open(root).unwrap();
    let mut sight = Sight::new();
    for (shelf, tree) in [("trash", &catalog.beside("trash")), ("pages", &catalog)] {
        assert_eq!(tree.problems, [""; 0]);
        for entry in tree.entries() {
            let names = tree.lineage(&entry.id).map(|entry| entry.attributes.name.as_str());
            let journal = Storage::read_only(&entry.data()).unwrap().journal();
            let strokes = journal.read(0).unwrap().into_iter().map(|(_, stroke)| stroke).collect();
            let path = Vec::from_iter(names.chain([shelf])).join(" in ");
            assert!(
                sight.insert(path, (entry.attributes.deleted_from.is_some(), strokes)).is_none()
            );
        }
    }
    sight
}

fn named(catalog: &Catalog, name: &str) -> Entry {
    catalog.entries().iter().find(|entry| entry.attributes.name == name).unwrap().clone()
}

pub fn perform(deed: Deed, catalog: &mut Catalog) -> anyhow::Result<()> {
    let id = |name: Option<&str>| name.map(|name| named(catalog, name).id);
    match deed {
        Deed::Create(name, parent) => {
            let (app, parent) = (if name == "physics" { SECTION } else { "paper" }, id(parent));
            catalog.create(Attributes::new(app, name), parent.as_deref(), None)?;
        }
        Deed::Write(name, stroke) => {
            let journal = Storage::open(&named(catalog, name).data(), DEVICE)?.journal();
            (0..4).try_for_each(|value| journal.append(DATA, &value).map(drop))?;
            journal.append(0, &stroke)?;
            // As a running document does.
            journal.sync().or_else(|_| journal.sync())?;
        }
        Deed::Compact(name) => {
            let directory = named(catalog, name).data();
            let size = || directory.join(format!("{DEVICE}.journal")).metadata().unwrap().len();
            let (before, later) = (size(), SystemTime::now() + Duration::from_hours(24 * 365));
            Storage::open(&directory, DEVICE)?.close_at(later)?;
            assert!(size() < before);
        }
        Deed::Rename(name, new) => {
            catalog.change(&named(catalog, name).id, |attributes| attributes.name = new.into())?
        }
        Deed::Move(name, new, parent) => {
            let (entry, parent) = (named(catalog, name), id(parent));
            catalog.receive(&entry, parent.as_deref(), |attributes| attributes.name = new.into())?
        }
        Deed::Copy(name, new) => {
            let entry = named(catalog, name);
            catalog.create(entry.attributes.copied(new), None, Some(&entry.directory))?;
        }
        Deed::Delete(name) => {
            let (entry, mut trash) = (named(catalog, name), catalog.beside("trash"));
            trash.receive(&entry, None, |attributes| {
                attributes.deleted_from = entry.parent.clone()
            })?;
            catalog.forget(&entry.id);
        }
        Deed::EmptyTrash => {
            let mut trash = catalog.beside("trash");
            trash.destroy(&trash.entries()[0].id.clone())?
        }
    }
    Ok(())
}
