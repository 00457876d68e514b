//! Undo and redo that outlive the process.

use std::marker::PhantomData;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Journal, Stamp};
use crate::Result;

/// A link in one of two stacks. The newest in the journal gives the top of both, so opening a
/// history reads one record however long it is.
#[derive(Serialize, Deserialize)]
struct Step<T> {
    change: T,
    /// Whether it lies on the redo stack.
    undone: bool,
    below: Option<Stamp>,
    /// The top of the other stack.
    other: Option<Stamp>,
}

/// The changes that can be undone and redone, kept in one part of a journal.
pub struct History<T> {
    journal: Journal,
    part: u64,
    done: Option<Stamp>,
    undone: Option<Stamp>,
    change: PhantomData<T>,
}

impl<T: Serialize + DeserializeOwned> History<T> {
    /// The history in `part`, which holds nothing else.
    pub fn open(journal: &Journal, part: u64) -> Result<Self> {
        let mut history =
            Self { journal: journal.clone(), part, done: None, undone: None, change: PhantomData };
        if let Some((stamp, step)) = journal.last(part)? {
            history.follow(stamp, &step);
        }
        Ok(history)
    }

    /// Whether there is anything to undo.
    pub fn can_undo(&self) -> bool {
        self.done.is_some_and(|step| self.journal.has(self.part, step))
    }

    /// Whether there is anything to redo.
    pub fn can_redo(&self) -> bool {
        self.undone.is_some_and(|step| self.journal.has(self.part, step))
    }

    /// Notes a change that has been made. What was undone can then no longer be redone.
    pub fn record(&mut self, change: T) -> Result<()> {
        self.push(Step { change, undone: false, below: self.done, other: None }).map(drop)
    }

    /// The latest change, for the caller to take back.
    pub fn undo(&mut self) -> Result<Option<T>> {
        self.shift(self.done, self.undone, true)
    }

    /// The change last undone, for the caller to make again.
    pub fn redo(&mut self) -> Result<Option<T>> {
        self.shift(self.undone, self.done, false)
    }

    fn shift(
        &mut self,
        from: Option<Stamp>,
        onto: Option<Stamp>,
        undone: bool,
    ) -> Result<Option<T>> {
        let Some(from) = from else { return Ok(None) };
        let Some(step) = self.journal.get::<Step<T>>(self.part, from)? else { return Ok(None) };
        self.push(Step { change: step.change, undone, below: onto, other: step.below }).map(Some)
    }

    fn push(&mut self, step: Step<T>) -> Result<T> {
        self.follow(self.journal.append(self.part, &step)?, &step);
        Ok(step.change)
    }

    fn follow(&mut self, stamp: Stamp, step: &Step<T>) {
        (self.done, self.undone) =
            if step.undone { (step.other, Some(stamp)) } else { (Some(stamp), step.other) };
    }
}
