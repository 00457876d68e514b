//! Other programs' files, read into a [`Draft`].

mod builder;
mod inkml;
mod pages;
mod rnote;
mod source;
pub mod xml;
mod xopp;

use std::fs::File;
use std::io;
use std::path::Path;

use builder::Builder;
use quire_sdk::{Error, Report, Result};
use source::Kind;
pub use source::open_plain;

use crate::art::guarded;
use crate::model::{Draft, Original};

pub const EXTENSIONS: &[&str] =
    &["pdf", "xopp", "xoj", "rnote", "inkml", "png", "jpg", "jpeg", "tif", "tiff"];

/// The result, or why the file cannot be read, in words that follow its name.
type Reading<T = ()> = Result<T, String>;

/// Gives the file that is imported, and the backgrounds that it names, where it can.
pub type Opener<'a> = &'a dyn Fn(&Path) -> io::Result<File>;

pub fn read(file: &Path, open: Opener, report: &mut dyn Report) -> Result<Draft> {
    guarded(|| draft(file, open, report))
        .map_err(|problem| Error::App(format!("cannot import {}: {problem}", file.display())))
}

fn draft(file: &Path, open: Opener, report: &mut dyn Report) -> Reading<Draft> {
    let bytes = source::read(&open(file).map_err(|error| error.to_string())?)?;
    let mut source = source::open(&bytes)?;
    let extension = file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if let Some(named) = Kind::named(&extension).filter(|named| *named != source.kind) {
        let (named, kind) = (named.description(), source.kind.description());
        return Err(format!("it is named as {named}, but is {kind}"));
    }
    let mut builder = Builder::new(report);
    match source.kind {
        Kind::Pdf => pages::pdf(&bytes, &mut builder)?,
        Kind::Png | Kind::Jpeg | Kind::Tiff => pages::pictures(&bytes, &mut builder)?,
        Kind::Xournal => xopp::read(file, open, &mut source, &mut builder)?,
        Kind::Rnote => rnote::read(&source.content, &mut builder)?,
        Kind::InkMl => inkml::read(&source.content, &mut builder)?,
    }
    let kept = builder.keep(&bytes, source.kind.extension());
    let name = file.file_name().unwrap_or_default().to_string_lossy().into_owned();
    builder.finish(Original { name, file: kept })
}
