//! A Xournal++ page's colour, ruling, picture or PDF page.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use roxmltree::Node;

use crate::import::source::{self, Archive, Kind};
use crate::import::{Builder, Opener, Reading, pages};
use crate::model::{Face, FileName, FilePage, POINT, Pattern, Ruling};

const PAPERS: [(&str, u32); 5] = [
    ("blue", 0xa0e8ff),
    ("pink", 0xffc0d4),
    ("green", 0x80ffc0),
    ("orange", 0xffc080),
    ("yellow", 0xffff80),
];

pub struct Backgrounds<'a> {
    path: &'a Path,
    open: Opener<'a>,
    /// The one PDF, which only the first page to use it names, and its count of pages.
    pdf: Option<Option<(FileName, usize)>>,
    pictures: HashMap<String, Option<FilePage>>,
}

impl<'a> Backgrounds<'a> {
    pub fn new(path: &'a Path, open: Opener<'a>) -> Self {
        Self { path, open, pdf: None, pictures: HashMap::new() }
    }

    pub fn read(
        &mut self,
        node: Node,
        face: &mut Face,
        archive: &mut Option<Archive>,
        builder: &mut Builder,
    ) -> Reading {
        face.color = Some(0xffffffff);
        let name = node.attribute("filename").unwrap_or_default();
        match node.attribute("type").unwrap_or("solid") {
            "solid" => {
                if node.has_attribute("color") {
                    face.color = Some(super::color(node, &PAPERS)? | 0xff);
                }
                face.ruling = ruling(node, face, builder);
            }
            "pixmap" if node.attribute("domain") == Some("clone") => {
                let earlier =
                    name.parse().ok().and_then(|page: usize| builder.draft.sheets.get(page));
                face.backdrop = earlier.and_then(|(face, _)| face.backdrop.clone());
                if face.backdrop.is_none() {
                    builder.losses.note("a background that repeats an absent one is left out");
                }
            }
            "pixmap" => {
                if !self.pictures.contains_key(name) {
                    let kept =
                        self.fetch(node, archive)?.and_then(|bytes| builder.keep_art(&bytes));
                    self.pictures.insert(name.to_owned(), or_warn(kept, name, builder));
                }
                face.backdrop = self.pictures[name].clone();
            }
            "pdf" => {
                if self.pdf.is_none() {
                    let kept = self.fetch(node, archive)?.and_then(|bytes| {
                        Kind::of_art(&bytes)
                            .filter(|kind| *kind == Kind::Pdf)
                            .ok_or("it is no PDF")?;
                        pages::keep_pdf(&bytes, builder).map(|(file, sizes)| (file, sizes.len()))
                    });
                    self.pdf = Some(or_warn(kept, name, builder));
                }
                let Some(Some((file, count))) = self.pdf.clone() else { return Ok(()) };
                // Some versions wrote a C suffix after the number.
                let number = node.attribute("pageno").unwrap_or("1").trim_end_matches('l');
                match number.parse().ok().filter(|number| (1..=count).contains(number)) {
                    Some(number) => face.backdrop = Some(FilePage { file, page: number - 1 }),
                    None => {
                        builder.losses.note(format!("the background PDF has no page {number:.20}"))
                    }
                }
            }
            other => {
                builder.losses.note(format!("a background of the type {other:.40?} is left out"))
            }
        }
        Ok(())
    }

    /// The outer error ends the import. The inner one costs only the background.
    fn fetch(&self, node: Node, archive: &mut Option<Archive>) -> Reading<Reading<Vec<u8>>> {
        let name = node.attribute("filename").unwrap_or_default();
        let is_attached = node.attribute("domain") == Some("attach");
        if let Some(archive) = archive.as_mut().filter(|_| is_attached) {
            return Ok(archive.entry(name)?.ok_or_else(|| "it is not in the archive".to_owned()));
        }
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let bare = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let candidates = match is_attached {
            true => vec![PathBuf::from([self.path.as_os_str(), bare.as_ref()].join(".".as_ref()))],
            // Notes are often moved to another machine together with their PDF.
            false => vec![folder.join(name), folder.join(bare)],
        };
        let is_absent = |file: &io::Result<_>| matches!(file, Err(error) if error.kind() == io::ErrorKind::NotFound);
        Ok(match candidates.iter().map(|path| (self.open)(path)).find(|file| !is_absent(file)) {
            Some(file) => {
                file.map_err(|error| error.to_string()).and_then(|file| source::read(&file))
            }
            None => Err("it was not found".to_owned()),
        })
    }
}

fn or_warn<T>(kept: Reading<T>, name: &str, builder: &mut Builder) -> Option<T> {
    let warn =
        |problem| builder.losses.note(format!("the background {name:.200} is left out: {problem}"));
    kept.map_err(warn).ok()
}

fn ruling(node: Node, face: &Face, builder: &mut Builder) -> Ruling {
    let setting = |key: &str| {
        let mut settings = node.attribute("config")?.split(',');
        settings.find_map(|setting| setting.trim().strip_prefix(key)?.strip_prefix('='))
    };
    let length = |key, usual: f64| {
        let given = setting(key).and_then(|value| value.parse::<f64>().ok());
        given.filter(|length| length.abs() < 1e4).unwrap_or(usual) * POINT
    };
    let [red, green, blue, _] = face.color.unwrap_or(u32::MAX).to_be_bytes().map(u32::from);
    let color = |key: &str, usual: u32| {
        let on_dark = setting(&format!("a{key}")).filter(|_| red + green + blue < 384);
        let given = on_dark.or(setting(key)).map(|value| value.trim_start_matches('#'));
        let given =
            given.and_then(|value| u32::from_str_radix(value.trim_start_matches("0x"), 16).ok());
        given.unwrap_or(usual) << 8 | 0xff
    };
    let style = node.attribute("style").unwrap_or("plain");
    let inset = length("m1", 0.0).max(0.0) / POINT;
    let (pattern, spacing, weight, rgb, clear) = match style {
        "lined" | "ruled" => (Pattern::Ruled, 24.0, 0.5, 0x40a0ff, [80.0, 60.0, 0.0]),
        "graph" => (Pattern::Grid, 14.17, 0.5, 0xbdbdbd, [inset; 3]),
        "dotted" => (Pattern::Dots, 14.17, 1.5, 0xbdbdbd, [0.0; 3]),
        "isograph" => (Pattern::IsometricGrid, 14.17, 1.0, 0xbdbdbd, [0.0; 3]),
        "isodotted" => (Pattern::IsometricDots, 14.17, 1.5, 0xbdbdbd, [0.0; 3]),
        "staves" => (Pattern::Staves, 5.0, 0.5, 0x000000, [80.0, 20.0, 50.0]),
        other => {
            if other != "plain" {
                builder.losses.note(format!("the ruling {other:.40?} is left out"));
            }
            return Ruling::new(Pattern::Blank);
        }
    };
    let margin = length("m1", 72.0);
    let margin = if margin < 0.0 { face.width + margin } else { margin };
    Ruling {
        pattern,
        spacing: length("r1", spacing).max(1.0),
        color: Some(color("f1", rgb)),
        weight: length("lw", weight).clamp(0.0, 100.0),
        clear: clear.map(|length| length * POINT),
        margin: (style == "lined").then(|| (margin, color("f2", 0xff0080))),
    }
}
