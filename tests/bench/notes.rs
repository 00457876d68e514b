//! Generated handwriting: A4 sheets of 2,000 strokes, each of 40 points with changing pressure.

use std::f64::consts::TAU;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use flate2::Compression;
use flate2::write::GzEncoder;

pub const FILE: &str = "dense.xopp";
const LINES: usize = 40;
const LETTERS: usize = 50;
const POINTS: usize = 40;

/// Each point is x, y and width, in points from the upper left. The sheet is written over `times` times.
pub fn strokes(sheet: usize, times: usize) -> impl Iterator<Item = Vec<[f64; 3]>> {
    let mut random = fastrand::Rng::with_seed(sheet as u64);
    (0..LINES * LETTERS * times).map(move |index| {
        let (left, middle) = (
            32.0 + 10.6 * (index % LETTERS) as f64,
            40.0 + 19.4 * (index / LETTERS % LINES) as f64,
        );
        let (phase, turns, height) =
            (TAU * random.f64(), 1.4 + random.f64(), 3.0 + 2.5 * random.f64());
        let point = |step: usize| {
            let share = step as f64 / POINTS as f64;
            let (sine, cosine) = (phase + TAU * turns * share).sin_cos();
            [
                left + 6.0 * share + 2.0 * cosine,
                middle + height * sine,
                0.5 + 2.0 * share * (1.0 - share),
            ]
        };
        (0..POINTS).map(point).collect()
    })
}

pub fn write(path: &Path, sheets: usize, times: usize) -> Result<()> {
    let mut file = BufWriter::new(GzEncoder::new(File::create(path)?, Compression::fast()));
    writeln!(file, "<?xml version='1.0'?>\n<xournal fileversion='4'>")?;
    for sheet in 0..sheets {
        writeln!(file, "<page width='595.28' height='841.89'>")?;
        writeln!(file, "<background type='solid' color='#ffffffff' style='lined'/><layer>")?;
        for stroke in strokes(sheet, times) {
            write!(file, "<stroke tool='pen' color='#000000ff' width='1")?;
            stroke[1..].iter().try_for_each(|[.., width]| write!(file, " {width:.3}"))?;
            write!(file, "'>")?;
            stroke.iter().try_for_each(|[x, y, _]| write!(file, " {x:.3} {y:.3}"))?;
            writeln!(file, "</stroke>")?;
        }
        writeln!(file, "</layer></page>")?;
    }
    writeln!(file, "</xournal>")?;
    file.into_inner().map_err(|error| error.into_error())?.finish()?;
    Ok(())
}

/// The Xournal++ files among the samples, if there are any on this machine.
pub fn real() -> Vec<PathBuf> {
    let folder = std::env::var_os("QUIRE_SAMPLES").map(|folder| Path::new(&folder).join("files"));
    let (mut pending, mut found) = (Vec::from_iter(folder), Vec::new());
    while let Some(path) = pending.pop() {
        pending.extend(path.read_dir().into_iter().flatten().flatten().map(|file| file.path()));
        found.extend(
            path.is_file()
                .then_some(path)
                .filter(|path| path.extension().is_some_and(|ending| ending == "xopp")),
        );
    }
    found.sort();
    found
}
