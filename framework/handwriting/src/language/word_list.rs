//! The general word list and where it comes from.

use std::fs;
use std::path::{Path, PathBuf};

use super::spelling::Spelling;
use super::trie::Trie;

/// SCOWL sorts words into sizes by how common they are. The frequency given to each size follows
/// Zipf's law from the number of words up to it.
const SCOWL_SIZES: [(u8, f32); 7] =
    [(10, 150.0), (20, 12.0), (35, 2.0), (40, 1.0), (50, 0.6), (55, 0.3), (60, 0.2)];
const SCOWL_SPELLINGS: [&str; 3] = ["english", "american", "british"];
const SCOWL_KINDS: [&str; 5] = ["words", "upper", "proper-names", "contractions", "abbreviations"];

/// Words are kept in lower case, with this after those that take a capital.
pub(super) const NAME_MARK: u8 = 0;

/// Words and how common they are.
pub struct WordList {
    pub(super) words: Trie,
    pub(super) spelling: Spelling,
    len: usize,
}

impl WordList {
    /// The best list in the `dict` folders of `XDG_DATA_DIRS`, usually `/usr/share/dict`.
    /// It is empty if there is none.
    pub fn system() -> Self {
        let shared = std::env::var_os("XDG_DATA_DIRS").unwrap_or_default();
        let usual = ["/usr/local/share", "/usr/share"].map(PathBuf::from);
        let folders = std::env::split_paths(&shared).filter(|path| path.is_absolute()).chain(usual);
        let mut lists = folders.map(|folder| Self::from_folder(&folder.join("dict")));
        lists.find(|list| !list.is_empty()).unwrap_or_default()
    }

    /// Reads SCOWL from `folder/scowl`, or else the plain list `folder/words`, which has no
    /// frequencies. It is empty if neither can be read.
    pub fn from_folder(folder: &Path) -> Self {
        let mut files = Vec::new();
        for (size, frequency) in SCOWL_SIZES {
            for (spelling, kind) in SCOWL_SPELLINGS.iter().flat_map(|s| SCOWL_KINDS.map(|k| (s, k)))
            {
                let path = folder.join(format!("scowl/{spelling}-{kind}.{size}"));
                files.extend(read_text(&path).map(|text| (text, frequency)));
            }
        }
        if files.is_empty() {
            files.extend(read_text(&folder.join("words")).map(|text| (text, 1.0)));
        }
        Self::from_frequencies(files.iter().flat_map(|(text, frequency)| {
            // Neither list says so, but short words are commoner, and possessives rare.
            text.lines().map(move |word| {
                let rarity = if word.ends_with("'s") { 10.0 } else { 1.0 };
                (word, frequency / rarity / word.len() as f32)
            })
        }))
    }

    /// A list from words and their counts or relative frequencies. A capitalised word is expected
    /// to keep its capital. Words with anything but ASCII letters and apostrophes are left out.
    pub fn from_frequencies<'a>(words: impl IntoIterator<Item = (&'a str, f32)>) -> Self {
        let usable = |&(word, frequency): &(&str, f32)| {
            word.starts_with(|first: char| first.is_ascii_alphabetic())
                && word.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'\'')
                && frequency.is_finite()
                && frequency > 0.0
        };
        let entries: Vec<_> = words.into_iter().filter(usable).collect();
        let total: f64 = entries.iter().map(|&(_, frequency)| f64::from(frequency)).sum();
        let mut words = Trie::new();
        for &(word, frequency) in &entries {
            let score = (f64::from(frequency) / total).ln() as f32;
            let mark = word.starts_with(char::is_uppercase).then_some(NAME_MARK);
            words.insert(word.bytes().map(|byte| byte.to_ascii_lowercase()).chain(mark), score);
        }
        let spelling = Spelling::learn(entries.iter().map(|&(word, _)| word));
        Self { words, spelling, len: entries.len() }
    }

    /// How many entries were accepted.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no words. Reading still works, less well.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }
}

impl Default for WordList {
    /// The empty list.
    fn default() -> Self {
        Self::from_frequencies([])
    }
}

/// Lossy, because some lists are in Latin-1.
fn read_text(path: &Path) -> Option<String> {
    fs::read(path).ok().map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
}
