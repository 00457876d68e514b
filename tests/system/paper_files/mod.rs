//! Paper and other programs' files.

mod bad;
mod inkml;
pub mod pdf;
mod size;
mod xournal;

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::harness::{Desktop, Picture, sample};

impl Desktop {
    /// What a command that succeeds prints: its result, and its warnings.
    #[track_caller]
    pub fn outputs(&self, arguments: &[&str]) -> (String, String) {
        let output = self.quire().args(arguments).output().unwrap();
        let [result, warnings] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(output.status.success(), "{arguments:?}: {warnings}");
        (result.trim_end().to_owned(), warnings)
    }

    #[track_caller]
    pub fn import(&self, file: impl AsRef<Path>) -> String {
        self.outputs(&["import", file.as_ref().to_str().unwrap(), "--password", "openpassword"]).0
    }

    /// Writes a file and imports it. Returns the id and the warnings.
    #[track_caller]
    pub fn import_bytes(&self, name: &str, bytes: impl AsRef<[u8]>) -> (String, String) {
        std::fs::write(self.path(name), bytes).unwrap();
        self.outputs(&["import", name])
    }

    #[track_caller]
    pub fn export(&self, id: &str, name: &str) -> PathBuf {
        self.outputs(&["export", id, "-o", name]);
        self.path(name)
    }

    #[track_caller]
    pub fn exported_page(&self, id: &str, page: usize) -> Picture {
        self.outputs(&["export", id, "-o", "page.png", "--page", &page.to_string()]);
        Picture::read(&self.path("page.png"))
    }

    pub fn exported_text(&self, id: &str) -> String {
        std::fs::read_to_string(self.export(id, "words.txt")).unwrap()
    }

    /// What another program prints. It must succeed.
    #[track_caller]
    fn tool(&self, program: &str, arguments: &[&str]) -> String {
        let output = self.command(program).args(arguments).output().unwrap();
        let text = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(
            output.status.success(),
            "{program}: {text}{}",
            String::from_utf8_lossy(&output.stderr)
        );
        text
    }

    fn kept_files(&self, id: &str) -> Vec<Vec<u8>> {
        let files = self.data_of(id).join("files").read_dir().unwrap();
        files.map(|file| std::fs::read(file.unwrap().path()).unwrap()).collect()
    }
}

/// The sample files under a folder, but for the backgrounds of others.
fn samples(folder: &str) -> Vec<PathBuf> {
    let mut pending = Vec::from_iter(sample(&format!("files/{folder}")));
    let (is_wanted, mut found) = (!pending.is_empty(), Vec::new());
    while let Some(path) = pending.pop() {
        match path.read_dir() {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) if path.to_string_lossy().contains(".xopp.bg") => {}
            Err(_) => found.push(path),
        }
    }
    assert!(!is_wanted || found.len() > 1, "there are no samples in {folder}");
    found.sort();
    found
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::new(2));
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// A Xournal++ file of one page, 300 by 200 points.
pub fn xopp(background: &str, items: &str) -> String {
    let page = format!("<page width='300' height='200'>{background}<layer>{items}</layer></page>");
    format!("<?xml version='1.0'?><xournal fileversion='4'>{page}</xournal>")
}

const STROKE: &str = "<stroke tool='pen' color='#ff0000ff' width='3'>30 30 120 30</stroke>";

/// The share of the blocks of 8 by 8 pixels, of those that are not blank in both pictures, whose
/// mean colours differ by more than 48 of 255. The second picture is read `shift` pixels aslant.
fn disagreement(a: &Picture, b: &Picture, shift: usize) -> f64 {
    let (width, height) = (a.size().0.min(b.size().0), a.size().1.min(b.size().1));
    let mean = |picture: &Picture, x: usize, y: usize| {
        let rows = (y..y + 8).map(|y| &picture.pixels[y * picture.width + x..][..8]);
        let add =
            |[r, g, b]: [u32; 3], p: &[u8; 3]| [r + p[0] as u32, g + p[1] as u32, b + p[2] as u32];
        rows.flatten().fold([0; 3], add).map(|sum| sum / 64)
    };
    let (mut marked, mut different) = (0, 0);
    for y in (0..height - 8 - shift).step_by(8) {
        for x in (0..width - 8 - shift).step_by(8) {
            let (a, b) = (mean(a, x, y), mean(b, x + shift, y + shift));
            marked += u32::from(a.iter().chain(&b).any(|channel| *channel < 245));
            different += u32::from((0..3).any(|channel| a[channel].abs_diff(b[channel]) > 48));
        }
    }
    f64::from(different) / f64::from(marked.max(1))
}

const TOLERANCE: f64 = 0.02;

#[test]
fn every_sample_imports_keeps_its_original_and_exports_a_sound_pdf() {
    let desktop = Desktop::prepared();
    for file in ["xopp", "rnote", "inkml", "pdf", "tiff"].into_iter().flat_map(samples) {
        let id = desktop.import(&file);
        assert!(desktop.kept_files(&id).contains(&std::fs::read(&file).unwrap()), "{file:?}");
        desktop.export(&id, "out.pdf");
        desktop.tool("qpdf", &["--check", "out.pdf"]);
    }
}

#[test]
fn rnote_files_of_each_version_keep_all_their_strokes_and_look_alike() {
    let Some(folder) = sample("files/rnote") else { return };
    let desktop = Desktop::prepared();
    let ids = samples("rnote").into_iter().map(|file| {
        let bytes = std::fs::read(&file).unwrap();
        let json = std::io::read_to_string(flate2::read::GzDecoder::new(&bytes[..])).unwrap();
        let id = desktop.import(&file);
        let count =
            json.matches("\"brushstroke\"").count() + json.matches("\"shapestroke\"").count();
        assert_eq!(desktop.strokes(&id).len(), count, "{file:?}");
        (file, id)
    });
    let ids: std::collections::HashMap<_, _> = ids.collect();
    let [older, newer] =
        ["v0-9-0-test.rnote", "v0-15-0-test.rnote"].map(|name| &ids[&folder.join(name)]);
    assert_eq!(desktop.exported_text(older), "Rnote!\n");
    assert!(
        disagreement(&desktop.exported_page(older, 1), &desktop.exported_page(newer, 1), 0)
            < TOLERANCE
    );
}

#[test]
fn each_page_of_a_tiff_is_a_sheet() {
    let Some(file) = sample("files/tiff/image-tiff/seq-1c-8b-multipage-adeefdcc.tiff") else {
        return;
    };
    let desktop = Desktop::prepared();
    let id = desktop.import(file);
    assert!(desktop.exported_page(&id, 1) != desktop.exported_page(&id, 2));
    assert!(
        desktop.refusal(&["export", &id, "-o", "a.png", "--page", "99"]).contains("no such page")
    );
}

#[test]
fn an_import_shows_at_once_on_a_running_desktop() {
    let desktop = Desktop::headless(&[]);
    let (id, warnings) = desktop.import_bytes("Lecture 7.xopp", gzip(xopp("", STROKE).as_bytes()));
    assert_eq!(warnings, "");
    desktop.tree().labelled("Lecture 7");
    desktop.ctl(&["turn", &id]);
    assert!((450..=520).contains(&desktop.screenshot().count([255, 0, 0])));
}
