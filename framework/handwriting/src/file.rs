//! `quire recognize`: runs either recogniser over a file of recorded ink.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::str::FromStr;
use std::sync::LazyLock;

use quire_gestures::ink_file;

use crate::{CharacterSet, Recognizer, Unit};

/// What each sample of a file is. It parses from `char`, `word`, `line` or `gesture`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Handwriting.
    Text(Unit),
    /// A gesture, in logical pixels.
    Gesture,
}

/// The text names no [`Mode`].
#[derive(Debug, thiserror::Error)]
#[error("expected char, word, line or gesture")]
#[non_exhaustive]
pub struct UnknownMode;

impl FromStr for Mode {
    type Err = UnknownMode;

    fn from_str(name: &str) -> Result<Self, UnknownMode> {
        match name {
            "char" => Ok(Self::Text(Unit::Character)),
            "word" => Ok(Self::Text(Unit::Word)),
            "line" => Ok(Self::Text(Unit::Line)),
            "gesture" => Ok(Self::Gesture),
            _ => Err(UnknownMode),
        }
    }
}

/// Why [`recognize_file`] stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The file is missing or malformed. The message names it, and the line.
    #[error(transparent)]
    Input(#[from] ink_file::Error),
    /// The results could not be written.
    #[error("cannot write the results")]
    Output(#[from] io::Error),
    /// A character set was given with [`Mode::Gesture`].
    #[error("a character set does not apply to gestures")]
    CharactersForGestures,
    /// The character set would let nothing be read.
    #[error("the character set has no visible ASCII character")]
    NoCharacters,
}

/// Writes a line `{"candidates": ["best", ...]}` for each sample in a JSON Lines ink file, plain
/// or gzip. `only` lists the characters that may be read, each standing for itself.
///
/// Results up to a malformed line are written before its error is returned.
pub fn recognize_file(
    mode: Mode,
    only: Option<&str>,
    path: &Path,
    output: impl Write,
) -> Result<(), FileError> {
    if mode == Mode::Gesture && only.is_some() {
        return Err(FileError::CharactersForGestures);
    }
    let only = only.map_or(CharacterSet::ALL, |characters| characters.chars().collect());
    if only.without_space().bytes().next().is_none() {
        return Err(FileError::NoCharacters);
    }
    let handwriting = LazyLock::new(Recognizer::new);
    let mut output = BufWriter::new(output);
    for sample in ink_file::open(path)? {
        let strokes = sample?.strokes;
        let candidates: Vec<String> = match mode {
            Mode::Text(unit) => {
                handwriting.recognize(&strokes, unit, only).into_iter().map(|c| c.text).collect()
            }
            Mode::Gesture => {
                let candidates = quire_gestures::Recognizer::new().recognize(&strokes);
                candidates.iter().map(|candidate| candidate.gesture.to_string()).collect()
            }
        };
        writeln!(output, "{{\"candidates\": {}}}", serde_json::Value::from(candidates))?;
    }
    Ok(output.flush()?)
}
