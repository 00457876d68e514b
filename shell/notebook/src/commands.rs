//! `quire list` and `quire export`, which need no desktop.

use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, bail};
use quire_sdk::Printout;
use quire_sdk::imagepoint::raster::{Placement, Raster};
use quire_sdk::imagepoint::svg;
use quire_sdk::imagepoint::text::Fonts;
use quire_sdk::storage::{Lock, Storage, write_atomically};
use serde_json::json;

use crate::apps::{App, DocumentType};
use crate::catalog::Catalog;

/// 192 pixels to the inch.
const PNG_SCALE: f64 = 2.0;
/// A long roll is exported more coarsely, so that viewers can still open it.
const MOST_PNG_PIXELS: f64 = 64e6;
const LONGEST_PNG_SIDE: f64 = 32_000.0;

pub fn list(notebook: &Path, as_json: bool) -> anyhow::Result<()> {
    let catalog = Catalog::read(notebook)?;
    catalog.problems.iter().for_each(|problem| eprintln!("quire: {problem}"));
    let text = if as_json {
        let entries = catalog.entries().iter().map(|entry| {
            let (name, app, pid) = (&entry.attributes.name, &entry.attributes.app, Lock::holder(&entry.directory));
            json!({"id": entry.id, "name": name, "app": app, "parent": entry.parent, "page": entry.page, "pid": pid})
        });
        serde_json::to_string_pretty(&entries.collect::<Vec<_>>())? + "\n"
    } else {
        let lines = catalog.entries().iter().map(|entry| {
            let page = entry.page.map(|page| page.to_string()).unwrap_or_default();
            let (indent, name) =
                ("  ".repeat(entry.depth), entry.attributes.name.replace(char::is_control, " "));
            format!("{page:>4}  {}  {:<8} {indent}{name}\n", entry.id, entry.attributes.app)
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

pub fn export(apps: &[App], notebook: &Path, id: &str, file: &Path) -> anyhow::Result<()> {
    let encode = match file.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "png" => png,
        Some(extension) if extension == "svg" => svg,
        _ => bail!("cannot export to {}: the name must end in .png or .svg", file.display()),
    };
    let catalog = Catalog::read(notebook)?;
    let entry = catalog.find(id)?;
    if entry.is_section() {
        bail!("cannot export {id}: it is a section, so export the documents in it");
    }
    let printout = DocumentType::with_id(apps, &entry.attributes.app)?
        .print(Storage::read_only(&entry.directory)?)?;
    Ok(write_atomically(file, &encode(&printout)?)?)
}

fn svg(printout: &Printout) -> anyhow::Result<Vec<u8>> {
    Ok(svg::document(&printout.list, printout.bounds).into_bytes())
}

fn png(Printout { list, bounds, .. }: &Printout) -> anyhow::Result<Vec<u8>> {
    let scale = PNG_SCALE
        .min((MOST_PNG_PIXELS / (bounds.width() * bounds.height())).sqrt())
        .min(LONGEST_PNG_SIDE / bounds.width().max(bounds.height()));
    if scale < 1.0 {
        eprintln!(
            "quire: the document is large, so the picture has {:.0} pixels to the inch; SVG keeps all detail",
            scale * 96.0
        );
    }
    let placement = Placement::showing(*bounds, scale);
    let mut raster = Raster::uniform(placement.snap(*bounds), [255; 4]);
    raster.draw_list(list, placement, &Fonts::system()?);
    Ok(raster.to_png()?)
}
