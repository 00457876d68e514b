//! `quire search`, which needs no desktop.

use std::collections::HashMap;
use std::path::Path;

use anyhow::ensure;
use serde_json::json;

use super::{fold, indexer};
use crate::apps::App;
use crate::catalog::Catalog;
use crate::commands::print;

/// Each document that has `text` in it or in its name, once.
pub fn run(apps: &[App], notebook: &Path, text: &str, as_json: bool) -> anyhow::Result<()> {
    let (catalog, query) = (Catalog::read(notebook)?, fold(text.trim()));
    ensure!(!query.is_empty(), "there is nothing to search for");
    let summaries = HashMap::<_, _>::from_iter(indexer::summarise(apps, &catalog, true, &[]));
    let documents = catalog.entries().iter().filter(|entry| entry.attributes.link.is_none());
    let found = documents.filter_map(|entry| {
        let (id, name) = (&entry.id, &entry.attributes.name);
        let mut pieces = summaries.get(id).into_iter().flat_map(|summary| summary.pieces());
        let quote = pieces.find_map(|piece| piece.hits(&query).next()).map(|hit| hit.quote);
        Some((id, name, quote.or_else(|| fold(name).contains(&query).then(|| name.clone()))?))
    });
    if as_json {
        let found =
            found.map(|(id, name, snippet)| json!({"id": id, "name": name, "snippet": snippet}));
        return print(&(serde_json::to_string_pretty(&Vec::from_iter(found))? + "\n"));
    }
    let plain = |text: &str| text.replace(char::is_control, " ");
    print(&String::from_iter(
        found.map(|(id, name, snippet)| format!("{id}\t{}\t{}\n", plain(name), plain(&snippet))),
    ))
}
