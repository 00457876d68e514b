//! `quire import` and `quire export`, which need no desktop.

use std::io::IsTerminal;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, bail};
use quire_sdk::storage::{Storage, write_atomically};
use quire_sdk::{Exchange, Report, Result};

use crate::apps::App;
use crate::catalog::{Attributes, Catalog, DATA, Entry, device_name};
use crate::commands::print;

/// What any type that prints can be exported as.
const PRINTED: [&str; 3] = ["pdf", "svg", "png"];
/// Work that ends sooner says nothing of its progress.
const PROGRESS_INTERVAL: Duration = Duration::from_secs(2);
/// Other users can read a process's arguments, but not its environment.
pub const PASSWORD_VARIABLE: &str = "QUIRE_IMPORT_PASSWORD";
const PASSWORD_TRIES: usize = 3;

type Export = fn(&Storage, &str, Option<usize>, &mut dyn Report) -> Result<Vec<u8>>;

/// A built-in type's [`Exchange`].
#[derive(Clone, Copy)]
pub struct Hooks {
    pub imports: &'static [&'static str],
    exports: &'static [&'static str],
    import: fn(&Path, &Storage, &mut dyn Report) -> Result<()>,
    export: Export,
}

impl Hooks {
    pub const fn of<E: Exchange>() -> Self {
        Self { imports: E::IMPORTS, exports: E::EXPORTS, import: E::import, export: E::export }
    }
}

/// Goes on past a file that cannot be imported. The last failure is the result.
pub fn import(
    apps: &[App],
    notebook: &Path,
    password: Option<&str>,
    files: &[&Path],
) -> anyhow::Result<()> {
    let (mut catalog, mut outcome) = (Catalog::read_or_make(notebook)?, Ok(()));
    for file in files {
        let imported = import_one(apps, &mut catalog, file, &mut Console::new(file, password));
        match imported {
            Ok(id) => print(&format!("{id}\n"))?,
            Err(error) => {
                if let Err(earlier) = std::mem::replace(&mut outcome, Err(error)) {
                    eprintln!("quire: {earlier:#}");
                }
            }
        }
    }
    outcome
}

fn import_one(
    apps: &[App],
    catalog: &mut Catalog,
    file: &Path,
    console: &mut Console,
) -> anyhow::Result<String> {
    let mut importers = apps.iter().filter_map(|app| Some((app.id, app.exchange?)));
    // A file with another ending may still be told by its contents.
    let named =
        importers.clone().find(|(_, hooks)| hooks.imports.contains(&extension(file).as_str()));
    let (app, hooks) = named.or(importers.next()).context("no type of document imports files")?;
    let (name, device) =
        (file.file_stem().unwrap_or_default().to_string_lossy(), device_name(catalog.root()));
    catalog.create_with(Attributes::new(app, &name), None, 0, |directory| {
        let storage = Storage::open(&directory.join(DATA), &device)?;
        (hooks.import)(file, &storage, console)?;
        storage.close()
    })
}

/// How much of a document is exported.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Whole,
    /// The page with this number, from 1.
    Page(usize),
    /// All of it, on the paper that its set-up names.
    Paged,
}

pub fn export(
    apps: &[App],
    notebook: &Path,
    id: &str,
    file: &Path,
    extent: Extent,
) -> anyhow::Result<()> {
    let catalog = Catalog::read(notebook)?;
    let entry = catalog.find(id)?;
    let (format, console) = (extension(file), &mut Console::new(file, None));
    let page = if let Extent::Page(number) = extent { Some(number.wrapping_sub(1)) } else { None };
    // A link is not worth the loss of a PDF's own pages.
    let is_compound = entry.is_section() || catalog.children(Some(id)).any(Entry::is_process);
    if format == "pdf" && page.is_none() && (is_compound || extent == Extent::Paged) {
        return Ok(write_atomically(
            file,
            &crate::printing::to_pdf(apps, &catalog, entry, console)?,
        )?);
    }
    if entry.is_section() {
        bail!("cannot export {id}: it is a section, which is exported whole, as .pdf");
    }
    let storage = Storage::read_only(&entry.data())?;
    let hooks = apps.iter().find(|app| app.id == entry.attributes.app).and_then(|app| app.exchange);
    let own = hooks.map_or(&[][..], |hooks| hooks.exports);
    // An app's own export names the guests that it places, but knows nothing of the cork margin.
    let is_own = own.contains(&format.as_str());
    if catalog.children(Some(id)).any(|guest| !is_own || guest.attributes.is_in_margin()) {
        console.warn("guests and links are left out; Print or send includes them");
    }
    let bytes = match hooks {
        Some(hooks) if is_own => (hooks.export)(&storage, &format, page, console),
        _ if PRINTED.contains(&format.as_str()) => {
            let mut printout = crate::pictures::printout(apps, entry, None)?;
            if let Some(page) = page {
                printout.pages = printout.pages.into_iter().skip(page).take(1).collect();
            }
            match format.as_str() {
                "pdf" => printout.to_pdf(),
                "svg" => printout.to_svg(),
                _ => printout.to_png(console),
            }
        }
        _ => {
            let others = own.iter().filter(|format| !PRINTED.contains(format));
            let formats: Vec<_> = PRINTED.iter().chain(others).copied().collect();
            bail!(
                "cannot export to {}: the name must end in one of .{}",
                file.display(),
                formats.join(" .")
            )
        }
    };
    Ok(write_atomically(file, &bytes.with_context(|| format!("cannot write {}", file.display()))?)?)
}

fn extension(file: &Path) -> String {
    file.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Speaks of one file on standard error.
struct Console<'a> {
    file: &'a Path,
    /// The password that was given on the command line.
    given: Option<&'a str>,
    tries: usize,
    last_spoke: Instant,
}

impl<'a> Console<'a> {
    fn new(file: &'a Path, given: Option<&'a str>) -> Self {
        Self { file, given, tries: 0, last_spoke: Instant::now() }
    }
}

impl Report for Console<'_> {
    fn warn(&mut self, warning: &str) {
        eprintln!("quire: warning: {}: {warning}", self.file.display());
    }

    fn progress(&mut self, done: usize, total: usize) {
        if done > 0 && self.last_spoke.elapsed() > PROGRESS_INTERVAL {
            eprintln!("quire: {}: {}%", self.file.display(), done * 100 / total.max(1));
            self.last_spoke = Instant::now();
        }
    }

    fn password(&mut self) -> Option<String> {
        self.tries += 1;
        if self.given.is_some() || !std::io::stdin().is_terminal() || self.tries > PASSWORD_TRIES {
            return self.given.filter(|_| self.tries == 1).map(str::to_owned);
        }
        let set_echo = |mode| _ = Command::new("stty").arg(mode).status();
        set_echo("-echo");
        eprint!("Password for {}: ", self.file.display());
        let line = std::io::stdin().lines().next();
        set_echo("echo");
        eprintln!();
        line?.ok()
    }
}
