//! What the handwriting service reads ink by, and what it answers.

use serde::{Deserialize, Serialize};

use crate::messages;

/// The address of the handwriting service.
pub const ADDRESS: &str = "org.quire.handwriting";

/// How much ink holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Unit {
    /// Exactly one character.
    Character,
    /// One word: a gap is no space.
    Word,
    /// Any number of words, on any number of lines.
    #[default]
    Text,
}

/// A class of characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Class {
    /// A to Z.
    Capitals,
    /// a to z.
    LowerCase,
    /// 0 to 9.
    Digits,
    /// `.,'!?;:%$#+-/*()"=`
    CommonPunctuation,
    /// All other signs.
    OtherPunctuation,
}

/// What is done to the case of letters once they are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Case {
    /// Nothing.
    #[default]
    AsWritten,
    /// All are made small.
    Lower,
    /// All are made capitals.
    Upper,
    /// Each sentence gets a capital.
    Sentence,
    /// The first word gets a capital.
    FirstWord,
    /// Each word gets a capital.
    EachWord,
}

/// The texts that are expected.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Template {
    /// Any run of these characters.
    Characters(String),
    /// One of these, written in any case.
    Words(Vec<String>),
    /// A code for each character: `9` is a digit, `a` a letter, `A` a capital, `n` a letter or digit,
    /// `N` a capital or digit, `x` anything, and `[a-f]` one of a set. Any other character, or one
    /// after `\`, stands for itself.
    Picture(String),
}

/// How much of a [`Template`] a text must match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Matching {
    /// All of it.
    #[default]
    Exact,
    /// Any start of it.
    Prefix,
    /// All of it, once or more.
    Repeated,
}

/// How much the dictionary, or a template, counts against the ink.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Insistence {
    /// Not at all.
    Ignore,
    /// What matches is favoured.
    #[default]
    Prefer,
    /// The nearest matches are offered too, however badly they fit.
    Propose,
    /// Only what matches is offered, which may be nothing.
    Veto,
    /// Only the nearest matches are offered, however badly they fit.
    Coerce,
}

/// A table of boxes for one character each. Its upper left corner is the ink's origin.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Boxes {
    /// Of one box.
    pub width: f32,
    /// Of one box.
    pub height: f32,
    /// How many make a row.
    pub columns: u16,
    /// How many rows there are.
    pub rows: u16,
}

impl Boxes {
    /// The number of the box that is nearest to a point, counting row by row from 0.
    pub fn index_at(self, x: f32, y: f32) -> usize {
        let nearest = |steps: f32, count: u16| (steps as usize).min(count.saturating_sub(1).into());
        nearest(-y / self.height, self.rows) * usize::from(self.columns)
            + nearest(x / self.width, self.columns)
    }
}

/// The rules by which ink becomes text. The default reads any English.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Translator {
    /// How much the ink holds.
    pub unit: Unit,
    /// The characters that may be read, if not all. Words are parted only if the space is one.
    pub only: Option<String>,
    /// The classes that may not.
    pub barred: Vec<Class>,
    /// The case that letters end up in.
    pub case: Case,
    /// The text before the ink, which tells whether a sentence starts.
    pub context: String,
    /// Mixed case, digits among letters and rare signs are as likely as anything, as in a code.
    pub is_verbatim: bool,
    /// How much English and the user's own words count.
    pub dictionary: Insistence,
    /// The texts that are expected.
    pub template: Option<Template>,
    /// How much of that a text must match.
    pub matching: Matching,
    /// How much it counts.
    pub insistence: Insistence,
    /// The boxes that the ink is written in, if any.
    pub boxes: Option<Boxes>,
}

impl Translator {
    /// For so much ink.
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// For these characters only.
    pub fn only(self, characters: &str) -> Self {
        Self { only: Some(characters.to_owned()), ..self }
    }

    /// Without a class of characters.
    pub fn without(mut self, class: Class) -> Self {
        self.barred.push(class);
        self
    }

    /// With a rule for the case of letters.
    pub fn case(self, case: Case) -> Self {
        Self { case, ..self }
    }

    /// For ink that follows this text.
    pub fn after(self, context: &str) -> Self {
        Self { context: context.to_owned(), ..self }
    }

    /// For codes: with no dictionary, and no liking for ordinary spelling.
    pub fn verbatim(self) -> Self {
        Self { is_verbatim: true, dictionary: Insistence::Ignore, ..self }
    }

    /// With the dictionary counting so much.
    pub fn dictionary(self, dictionary: Insistence) -> Self {
        Self { dictionary, ..self }
    }

    /// With a template.
    pub fn template(self, template: Template, matching: Matching, insistence: Insistence) -> Self {
        Self { template: Some(template), matching, insistence, ..self }
    }

    /// Whether what it reads may have spaces.
    pub fn has_spaces(&self) -> bool {
        self.unit == Unit::Text && self.only.as_ref().is_none_or(|only| only.contains(' '))
    }
}

/// Asks what some ink says.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Translate {
    /// Each a list of `[x, y]`, in the order written, with y upward and in any unit.
    pub strokes: Vec<Vec<[f32; 2]>>,
    /// The rules to read by.
    #[serde(default)]
    pub translator: Translator,
}

/// One reading of a word.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Candidate {
    /// It is never empty.
    pub text: String,
    /// Its share of the belief in all the word's candidates, from 0 to 1.
    pub confidence: f32,
}

/// A word, what one box holds, or a whole line that was read by a template.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Word {
    /// Best first. There is at least one.
    pub candidates: Vec<Candidate>,
    /// The left, bottom, right and top of its ink.
    pub bounds: [f32; 4],
    /// The number of its line from the top, or of its box.
    pub place: usize,
}

/// What some ink says.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Translation {
    /// In the order of reading.
    pub words: Vec<Word>,
}

impl Candidate {
    /// A reading.
    pub fn new(text: String, confidence: f32) -> Self {
        Self { text, confidence }
    }
}

impl Word {
    /// A word with these readings.
    pub fn new(candidates: Vec<Candidate>, bounds: [f32; 4], place: usize) -> Self {
        Self { candidates, bounds, place }
    }

    /// Its best reading.
    pub fn text(&self) -> &str {
        self.candidates.first().map_or("", |best| &best.text)
    }
}

impl Translation {
    /// The best reading of ink that is not in boxes, with a line break between its lines.
    pub fn text(&self) -> String {
        let lines = self.words.chunk_by(|one, next| one.place == next.place);
        lines
            .map(|line| line.iter().map(Word::text).collect::<Vec<_>>().join(" "))
            .collect::<Vec<_>>()
            .join("\n")
    }
}

/// Says that the user has chosen another candidate than the best, so that it does better next time.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Learn {
    /// The best candidate.
    pub read: String,
    /// The one chosen.
    pub meant: String,
}

/// Puts a word in the personal dictionary.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct AddWord {
    /// Up to 64 printable ASCII characters, with no space.
    pub word: String,
}

/// Asks which of some words are in neither the word list nor the personal dictionary. The answer has
/// each of those, with what may have been meant.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Spell {
    /// The words.
    pub words: Vec<String>,
    /// Whether the first few are to get suggestions, which takes longer.
    pub suggests: bool,
}

/// What the notebook shell asks for its settings and its bookshelf.
#[doc(hidden)]
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Manage {
    Report,
    RemoveWord(String),
    SetCapitalsOnly(bool),
    ForgetCorrections,
    TogglePanel,
}

/// How the user's habits stand.
#[doc(hidden)]
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Report {
    pub words: Vec<String>,
    pub corrections: usize,
    pub capitals_only: bool,
}

messages! {
    Translate: "org.quire.handwriting.translate" => Translation,
    Learn: "org.quire.handwriting.learn" => (),
    AddWord: "org.quire.handwriting.add-word" => (),
    Spell: "org.quire.handwriting.spell" => std::collections::BTreeMap<String, Vec<String>>,
    Manage: "org.quire.handwriting.manage" => Report,
}
