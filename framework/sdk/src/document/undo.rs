//! One history for all of a document's data and commands. What one event causes is one step.

use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use ciborium::Value;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::link::Link;
use crate::storage::{History, Journal};
use crate::{Error, Result};

const HISTORY: u64 = crate::storage::UNDO_PART;

/// A change to a document of type `D` that can be taken back, for data too large to be a
/// [`Data`](super::Data). It stores what it changes itself, in the journal.
pub trait Command<D>: Serialize + DeserializeOwned + 'static {
    /// Names the command in the stored history, so keep it.
    const NAME: &'static str;

    /// Makes the change, the first time and at each redo.
    fn apply(&self, document: &mut D) -> Result<()>;

    /// Takes it back.
    fn revert(&self, document: &mut D) -> Result<()>;
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Edit {
    Data { part: u64, before: Value, after: Value },
    Command { name: String, value: Value },
}

/// Gets the document, the command, and whether it is to be applied or reverted.
type Replayer = fn(&mut dyn Any, &Value, bool) -> Result<()>;
type Reloader = Rc<dyn Fn(&Value) -> Result<()>>;

pub(super) struct Undo {
    link: Rc<Link>,
    pub journal: Journal,
    history: RefCell<History<Vec<Edit>>>,
    /// The step being gathered, and the event that is causing it.
    open: RefCell<(u64, Vec<Edit>)>,
    is_replaying: std::cell::Cell<bool>,
    commands: RefCell<HashMap<&'static str, Replayer>>,
    pub data: RefCell<HashMap<u64, Reloader>>,
}

pub(super) fn to_value(value: &impl Serialize) -> Result<Value> {
    Value::serialized(value).map_err(|error| Error::App(format!("cannot store a change: {error}")))
}

pub(super) fn from_value<T: DeserializeOwned>(value: &Value) -> Result<T> {
    value
        .deserialized()
        .map_err(|error| Error::App(format!("cannot read a stored change: {error}")))
}

impl Undo {
    pub fn open(link: &Rc<Link>, journal: Journal) -> Result<Rc<Self>> {
        let (history, (open, is_replaying, commands, data)) =
            (RefCell::new(History::open(&journal, HISTORY)?), Default::default());
        Ok(Rc::new(Self {
            link: link.clone(),
            journal,
            history,
            open,
            is_replaying,
            commands,
            data,
        }))
    }

    pub fn register<D: 'static, C: Command<D>>(&self) {
        self.commands.borrow_mut().insert(C::NAME, |document, value, applies| {
            let command: C = from_value(value)?;
            crate::link::with_app(document, |document| {
                if applies { command.apply(document) } else { command.revert(document) }
            })
        });
    }

    pub fn perform<D: 'static, C: Command<D>>(&self, document: &mut D, command: &C) -> Result<()> {
        self.register::<D, C>();
        let value = to_value(command)?;
        self.unrecorded(|| command.apply(document))?;
        self.record(Edit::Command { name: C::NAME.to_owned(), value })
    }

    pub fn record(&self, edit: Edit) -> Result<()> {
        if self.is_replaying.get() {
            return Ok(());
        }
        if self.open.borrow().0 != self.link.event_number() {
            self.end_step()?;
        }
        let (event, edits) = &mut *self.open.borrow_mut();
        *event = self.link.event_number();
        edits.push(edit);
        Ok(())
    }

    pub fn end_step(&self) -> Result<()> {
        match std::mem::take(&mut self.open.borrow_mut().1) {
            edits if edits.is_empty() => Ok(()),
            edits => self.history.borrow_mut().record(edits),
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.open.borrow().1.is_empty() || self.history.borrow().can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.open.borrow().1.is_empty() && self.history.borrow().can_redo()
    }

    /// Redoes a step, or undoes one. If part of it fails, all is left as it was.
    pub fn travel(&self, document: &mut dyn Any, is_forward: bool) -> Result<()> {
        self.end_step()?;
        let shift = |is_forward| {
            let history = &mut self.history.borrow_mut();
            if is_forward { history.redo() } else { history.undo() }
        };
        let mut edits = shift(is_forward)?.unwrap_or_default();
        if !is_forward {
            edits.reverse();
        }
        for (index, edit) in edits.iter().enumerate() {
            if let Err(error) = self.replay(document, edit, is_forward) {
                let mut done = edits[..index].iter().rev();
                done.try_for_each(|edit| self.replay(document, edit, !is_forward))?;
                return shift(!is_forward).and(Err(error));
            }
        }
        Ok(())
    }

    /// What `work` changes is not a step of its own: it is a command's doing, or the document's start.
    pub fn unrecorded<T>(&self, work: impl FnOnce() -> T) -> T {
        let was_replaying = self.is_replaying.replace(true);
        let result = work();
        self.is_replaying.set(was_replaying);
        result
    }

    fn replay(&self, document: &mut dyn Any, edit: &Edit, applies: bool) -> Result<()> {
        match edit {
            Edit::Data { part, before, after } => {
                let (value, reload) =
                    (if applies { after } else { before }, self.data.borrow().get(part).cloned());
                reload.map_or(Ok(()), |reload| reload(value))?;
                self.journal.append(*part, value).map(drop)
            }
            Edit::Command { name, value } => {
                let replayer = self.commands.borrow().get(name.as_str()).copied();
                let problem = "has not been registered, so it cannot be undone or redone";
                let replayer = replayer
                    .ok_or_else(|| Error::App(format!("the command {name:?} {problem}")))?;
                self.unrecorded(|| replayer(document, value, applies))
            }
        }
    }
}
