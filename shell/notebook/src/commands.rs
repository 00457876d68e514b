//! `quire list`, which needs no desktop.

use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::Context;
use quire_sdk::storage::Lock;
use serde_json::json;

use crate::catalog::{Attributes, Catalog, Entry};

pub fn list(notebook: &Path, as_json: bool) -> anyhow::Result<()> {
    let catalog = Catalog::read(notebook)?;
    catalog.problems.iter().for_each(|problem| eprintln!("quire: {problem}"));
    let text = if as_json {
        let entries = catalog.entries().iter().map(|entry| {
            let Attributes { name, app, .. } = &entry.attributes;
            let (Entry { id, parent, page, .. }, pid) = (entry, Lock::holder(&entry.data()));
            json!({"id": id, "name": name, "app": app, "parent": parent, "page": page, "pid": pid})
        });
        serde_json::to_string_pretty(&entries.collect::<Vec<_>>())? + "\n"
    } else {
        let widths = catalog.entries().iter().map(|entry| entry.attributes.app.len());
        let width = widths.max().unwrap_or(0);
        let lines = catalog.entries().iter().map(|entry| {
            let page = entry.page.map(|page| page.to_string()).unwrap_or_default();
            let (indent, name) =
                ("  ".repeat(entry.depth), entry.attributes.name.replace(char::is_control, " "));
            format!("{page:>4}  {}  {:<width$}  {indent}{name}\n", entry.id, entry.attributes.app)
        });
        lines.collect()
    };
    print(&text)
}

/// A reader that has seen enough is no error.
pub fn print(text: &str) -> anyhow::Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(error).context("cannot write the result")
        }
        _ => Ok(()),
    }
}
