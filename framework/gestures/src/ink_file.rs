//! Reads recorded ink: JSON Lines, plain or gzip, one sample a line.
//!
//! A line is `{"strokes": [[[x, y, t], ...], ...]}`, with an optional `label` and `writer`. In
//! the file y grows downward, and `t` is in milliseconds, `null` or absent.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Lines};
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;
use serde::Deserialize;
use serde_json::Value;

use crate::Point;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// One line of an ink file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sample {
    /// What was written, or empty.
    pub label: String,
    /// Who wrote it, or empty.
    pub writer: String,
    /// The ink, turned so that y grows upward.
    pub strokes: Vec<Vec<Point>>,
}

/// Why an ink file could not be read. The message names the file, and the line if there is one.
#[derive(Debug, thiserror::Error)]
#[error("{}{}: {reason}", path.display(), line.map(|line| format!(":{line}")).unwrap_or_default())]
pub struct Error {
    path: PathBuf,
    line: Option<usize>,
    reason: String,
}

/// The samples of a file, in order. Blank lines are skipped, and an error is the last item.
pub struct Samples {
    path: PathBuf,
    lines: Option<Lines<Box<dyn BufRead>>>,
    line: usize,
}

/// Opens an ink file. Compression is told from the content, not the name.
pub fn open(path: &Path) -> Result<Samples, Error> {
    let failed =
        |error: io::Error| Error { path: path.into(), line: None, reason: error.to_string() };
    let mut file = BufReader::new(File::open(path).map_err(failed)?);
    let reader: Box<dyn BufRead> = if file.fill_buf().map_err(failed)?.starts_with(&GZIP_MAGIC) {
        Box::new(BufReader::new(MultiGzDecoder::new(file)))
    } else {
        Box::new(file)
    };
    Ok(Samples { path: path.into(), lines: Some(reader.lines()), line: 0 })
}

impl Iterator for Samples {
    type Item = Result<Sample, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let parsed = loop {
            self.line += 1;
            match self.lines.as_mut()?.next()? {
                Ok(text) if text.trim().is_empty() => {}
                Ok(text) => break parse(&text),
                Err(error) => break Err(error.to_string()),
            }
        };
        Some(parsed.map_err(|reason| {
            self.lines = None;
            Error { path: self.path.clone(), line: Some(self.line), reason }
        }))
    }
}

#[derive(Deserialize)]
#[serde(expecting = "an object with \"strokes\"")]
struct Record {
    #[serde(default)]
    label: Value,
    #[serde(default)]
    writer: Value,
    strokes: Vec<Vec<RecordedPoint>>,
}

#[derive(Deserialize)]
#[serde(expecting = "a point [x, y, t]")]
struct RecordedPoint(f32, f32, #[serde(default)] Option<f64>);

fn parse(text: &str) -> Result<Sample, String> {
    let record: Record = serde_json::from_str(text).map_err(|error| {
        // The parser saw one line only, so its own line number would mislead.
        error.to_string().replace(" at line 1 column ", " at column ")
    })?;
    let point = |&RecordedPoint(x, y, time): &RecordedPoint| {
        Point::new(x, -y).at(time.unwrap_or(0.0) as i64 as u32)
    };
    Ok(Sample {
        label: record.label.as_str().unwrap_or_default().to_owned(),
        writer: record.writer.as_str().unwrap_or_default().to_owned(),
        strokes: record.strokes.iter().map(|stroke| stroke.iter().map(point).collect()).collect(),
    })
}
