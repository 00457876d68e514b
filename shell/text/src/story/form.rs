//! How characters and paragraphs are set.

use serde::{Deserialize, Serialize};

bitflags::bitflags! {
    /// How characters are set. The bits are stored.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
    #[serde(from = "u8", into = "u8")]
    pub struct Style: u8 {
        const BOLD = 1;
        const ITALIC = 2;
        const UNDERLINE = 4;
        const STRUCK = 8;
        const CODE = 16;
    }
}

impl From<u8> for Style {
    fn from(bits: u8) -> Self {
        Self::from_bits_retain(bits)
    }
}

impl From<Style> for u8 {
    fn from(style: Style) -> Self {
        style.bits()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    #[default]
    Body,
    Heading,
    Bullet,
    Number,
    Task,
    Done,
    Quote,
    Code,
}

impl Kind {
    pub fn is_item(self) -> bool {
        matches!(self, Self::Bullet | Self::Number | Self::Task | Self::Done)
    }

    /// Whether or not a task is done, it is the same sort of paragraph.
    pub fn unticked(self) -> Self {
        if self == Self::Done { Self::Task } else { self }
    }
}

/// How a paragraph is set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Form {
    pub kind: Kind,
    level: u8,
}

impl Form {
    pub const LEVELS: usize = 6;

    pub fn new(kind: Kind, level: usize) -> Self {
        Self { kind, level: level.min(Self::LEVELS - 1) as u8 }
    }

    /// A heading's rank, or how far any other paragraph is indented, from 0.
    pub fn level(self) -> usize {
        usize::from(self.level).min(Self::LEVELS - 1)
    }

    /// The form of a new paragraph after one of this.
    pub fn following(self) -> Self {
        match self.kind {
            Kind::Heading => Self::default(),
            kind => Self { kind: kind.unticked(), ..self },
        }
    }
}

/// Counts the numbered items of each level, as paragraphs go by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Numbering([u32; Form::LEVELS]);

impl Numbering {
    pub fn after(mut self, form: Form) -> Self {
        let level = form.level();
        let kept = match form.kind {
            Kind::Number => level + 1,
            Kind::Heading => 0,
            _ => level,
        };
        self.0[level] += 1;
        self.0[kept..].fill(0);
        self
    }

    /// Whether what came before a paragraph of this form has no bearing on the count after it.
    pub fn restarts_at(form: Form) -> bool {
        form.kind == Kind::Heading || (form.kind != Kind::Number && form.level() == 0)
    }

    pub fn number(self, form: Form) -> u32 {
        self.0[form.level()]
    }
}
