//! The public ink collections: who is held out, and which samples are gestures.

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::Gesture::{self, *};
use crate::ink_file::{self, Sample};

/// What a writer's ink may be used for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Split {
    Train,
    Tuning,
    Test,
}

impl Split {
    /// The rule by number is also in the handwriting trainer's `dataset.py`. The two gesture
    /// collections have too few writers for it, so theirs are listed.
    pub fn of(writer: &str) -> Self {
        let (collection, number) = writer.rsplit_once('-').unwrap_or_default();
        match (collection, number.parse::<u32>().unwrap_or(1)) {
            ("dollar1", 8 | 11) | ("mmg", 22 | 58 | 75 | 88 | 99) => Self::Test,
            ("dollar1", 3) | ("mmg", 41 | 73) => Self::Tuning,
            ("dollar1" | "mmg", _) => Self::Train,
            (_, number) if number % 7 == 0 => Self::Test,
            (_, number) if number % 14 == 3 => Self::Tuning,
            _ => Self::Train,
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        match name {
            "train" => Some(Self::Train),
            "tuning" => Some(Self::Tuning),
            "test" => Some(Self::Test),
            _ => None,
        }
    }
}

/// The samples in `folder/name.jsonl.gz` by the writers of one split.
pub fn load(folder: &Path, name: &str, split: Split) -> Result<Vec<Sample>, ink_file::Error> {
    ink_file::open(&folder.join(format!("{name}.jsonl.gz")))?
        .filter(|sample| !sample.as_ref().is_ok_and(|sample| Split::of(&sample.writer) != split))
        .collect()
}

/// `$QUIRE_SAMPLES/ink`, or a notice that `test` is skipped.
pub fn samples_folder(test: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("QUIRE_SAMPLES").filter(|folder| !folder.is_empty());
    if folder.is_none() {
        // Not `eprintln!`, which the test harness would hide.
        let _ = writeln!(std::io::stderr(), "SKIPPED {test}: QUIRE_SAMPLES is not set");
    }
    folder.map(|folder| Path::new(&folder).join("ink"))
}

/// The gesture that a sample of `dollar1`, `mmg` or `unipen-chars` amounts to.
pub fn gesture_in(sample: &Sample) -> Option<Gesture> {
    let written = sample.writer.starts_with("unipen");
    Some(match (sample.label.as_str(), sample.strokes.len()) {
        ("caret", _) | ("^", 1) => Caret,
        ("check", _) | ("V", 1) => Check,
        ("v", _) if !written => Check,
        ("circle", _) | ("O", 1) => Circle,
        ("pigtail", _) => Pigtail,
        ("left_sq_bracket", _) | ("[", 1) => LeftBracket,
        ("right_sq_bracket", _) | ("]", 1) => RightBracket,
        ("question_mark" | "?", _) => Question,
        ("X", strokes) if strokes == 2 || !written => CrossOut,
        ("+", 2) => Plus,
        ("L", 1) => DownRight,
        ("B", _) => LetterB,
        ("F", _) => LetterF,
        ("I", 3) => LetterI,
        ("N", _) => LetterN,
        ("P", _) => LetterP,
        ("R", _) => LetterR,
        ("S", 1) => LetterS,
        ("U", 1) => LetterU,
        _ => return None,
    })
}

/// Whether a sample is plainly not a gesture. Look-alikes, such as 5 for S, are neither.
pub fn is_no_gesture(sample: &Sample) -> bool {
    const CHARACTERS: &str = "ACEGHJKMTWYZadghkmwz2348#$%&*@<>";
    match sample.label.as_str() {
        "" | "delete_mark" | "null" | "line" | "exclamation_point" => false,
        label if label.len() == 1 => CHARACTERS.contains(label),
        label => label.len() > 2 && gesture_in(sample).is_none(),
    }
}
