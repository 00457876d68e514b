//! What the journal holds. `docs/storage.md` describes it.

use quire_sdk::Embedding;
use serde::{Deserialize, Serialize};

use super::{Form, Style};

pub const PART: u64 = 0;

/// Names one byte for good, wherever edits take it.
pub type Id = u64;

/// Stands for the edges of the story, and names its first paragraph.
pub const EDGE: Id = 0;

/// So many bytes with consecutive ids, from the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Span(pub Id, pub u64);

impl Span {
    pub fn end(self) -> Id {
        self.0.saturating_add(self.1)
    }

    /// Adds itself to a list, as part of the last there if it can.
    pub fn join(self, spans: &mut Vec<Self>) {
        match spans.last_mut() {
            Some(last) if last.end() == self.0 => last.1 += self.1,
            _ => spans.push(self),
        }
    }
}

/// Names the edits that are undone together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Step(pub u64);

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Record {
    Edit(Step, Vec<Operation>),
    Undo(Step),
    Redo(Step),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Place {
    After(Id),
    Before(Id),
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Operation {
    Insert(Id, Place, String, Style),
    Delete(Vec<Span>),
    Style(Vec<Span>, Style, bool),
    Form(Id, Form),
    Guest(Id, Embedding),
}
