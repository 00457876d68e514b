//! The text of a document, and its storage.
//!
//! A story is one string, addressed by byte offsets. A line feed starts each paragraph but the
//! first, and names it. A guest is one character. Edits take effect at once, and are stored by
//! [`Story::commit`].

mod effects;
mod form;
mod fragment;
mod marks;
mod record;
mod units;
mod weave;

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use effects::{Deed, Effect};
pub use form::{Form, Kind, Numbering, Style};
pub use fragment::{Fragment, Paragraph, Run};
use quire_sdk::storage::{Journal, Storage};
use quire_sdk::{Embedding, Result};
pub use record::Step;
use record::{EDGE, Id, Operation, PART, Place, Record, Span};
pub use weave::Stretch;
use weave::Weave;

/// Starts a new line within a paragraph.
pub const LINE_BREAK: char = '\u{2028}';
/// Stands where a guest is.
pub const GUEST: char = '\u{fffc}';

pub struct Story {
    journal: Journal,
    weave: Weave,
    forms: HashMap<Id, Form>,
    guests: BTreeMap<Id, Embedding>,
    deeds: HashMap<Step, Deed>,
    next_id: Id,
    /// The last step that this process has begun.
    step: Step,
    unstored: (Vec<Operation>, Vec<Effect>),
}

/// What a commit has stored.
pub struct Commit {
    pub step: Step,
    /// All that differs from before lies within this.
    pub reach: Range<usize>,
}

impl Story {
    pub fn open(storage: &Storage) -> Result<Self> {
        // Each process counts up from a random start, so that no two devices use the same ids.
        let start = (uuid::Uuid::new_v4().as_u64_pair().1 & (u64::MAX >> 2)) + 1;
        let (weave, forms, guests, deeds, unstored) = Default::default();
        let (journal, step) = (storage.journal(), Step(start));
        let mut story =
            Self { journal, weave, forms, guests, deeds, next_id: start, step, unstored };
        for (_, record) in story.journal.read(PART)? {
            match record {
                Record::Edit(step, operations) => {
                    let mut deed = story.deeds.remove(&step).unwrap_or_default();
                    operations.iter().for_each(|each| story.carry_out(each, &mut deed.effects));
                    story.deeds.insert(step, deed);
                }
                Record::Undo(step) => _ = story.turn(step, false),
                Record::Redo(step) => _ = story.turn(step, true),
            }
        }
        Ok(story)
    }

    pub fn len(&self) -> usize {
        self.weave.len()
    }

    /// The characters that start in a range, by style.
    pub fn stretches(&self, range: Range<usize>) -> impl Iterator<Item = Stretch<'_>> {
        self.weave.stretches(range)
    }

    pub fn text(&self, range: Range<usize>) -> String {
        self.stretches(range).map(|stretch| stretch.text).collect()
    }

    pub fn paragraph_start(&self, at: usize) -> usize {
        self.weave.break_before(at).map_or(0, |found| found + 1)
    }

    /// The paragraph around an offset, without its breaks.
    pub fn paragraph(&self, at: usize) -> Range<usize> {
        self.paragraph_start(at)..self.weave.break_from(at).unwrap_or(self.len())
    }

    /// The paragraphs that a range touches.
    pub fn paragraphs(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let end = range.end.min(self.len());
        std::iter::successors(Some(self.paragraph(range.start)), move |last| {
            (last.end < end).then(|| self.paragraph(last.end + 1))
        })
    }

    /// That of the paragraph around an offset.
    pub fn form(&self, at: usize) -> Form {
        self.form_of(self.paragraph_id(at))
    }

    pub fn guest_at(&self, at: usize) -> Option<&Embedding> {
        self.guests.get(&self.weave.id_at(at)?)
    }

    /// The guests that the story holds now.
    pub fn guests(&self) -> impl Iterator<Item = &Embedding> {
        self.guests.iter().filter(|(id, _)| self.weave.shows(**id)).map(|(_, guest)| guest)
    }

    /// Whether the story once held this guest, and does not now.
    pub fn has_lost(&self, key: &str) -> bool {
        self.guests.values().any(|guest| guest.key == key)
            && self.guests().all(|guest| guest.key != key)
    }

    pub fn place_of_guest(&self, key: &str) -> Option<Range<usize>> {
        let id =
            self.guests.iter().find(|(id, guest)| guest.key == key && self.weave.shows(**id))?.0;
        let start = self.weave.place_of(*id)?.start;
        Some(start..start + GUEST.len_utf8())
    }

    /// Inserts text just as it is, and returns where that ends.
    pub fn insert(&mut self, at: usize, text: &str, style: Style) -> usize {
        let ends_paragraph = || at == self.len() || self.text(at..at + 1) == "\n";
        // A new paragraph keeps clear of whatever another device has added to the one before.
        let place = match text.starts_with('\n') && ends_paragraph() {
            true => Place::Before(self.weave.id_at(at).unwrap_or(EDGE)),
            false => Place::After(self.id_before(at)),
        };
        if !text.is_empty() {
            self.operate(Operation::Insert(self.next_id, place, text.to_owned(), style));
            self.next_id += text.len() as u64;
        }
        at + text.len()
    }

    pub fn insert_guest(&mut self, at: usize, guest: &Embedding) -> usize {
        let end = self.insert(at, GUEST.encode_utf8(&mut [0; 4]), Style::empty());
        self.set_guest(at, guest);
        end
    }

    pub fn set_guest(&mut self, at: usize, guest: &Embedding) {
        if let Some(id) = self.weave.id_at(at).filter(|id| self.guests.get(id) != Some(guest)) {
            self.operate(Operation::Guest(id, guest.clone()));
        }
    }

    pub fn delete(&mut self, range: Range<usize>) {
        let spans = self.spans(range, |_| true);
        if !spans.is_empty() {
            self.operate(Operation::Delete(spans));
        }
    }

    pub fn set_style(&mut self, range: Range<usize>, styles: Style, is_on: bool) {
        // Only what differs is named, so that an undo has just the opposite to do.
        for style in styles {
            let spans = self.spans(range.clone(), |now| now.contains(style) != is_on);
            if !spans.is_empty() {
                self.operate(Operation::Style(spans, style, is_on));
            }
        }
    }

    /// Sets that of the paragraph around an offset.
    pub fn set_form(&mut self, at: usize, form: Form) {
        let id = self.paragraph_id(at);
        if self.form_of(id) != form {
            self.operate(Operation::Form(id, form));
        }
    }

    /// Stores the edits since the last commit, if there were any, as a new step or as more of the last.
    pub fn commit(&mut self, goes_on: bool) -> Result<Option<Commit>> {
        let (operations, effects) = std::mem::take(&mut self.unstored);
        let Some(reach) = self.reach(&effects) else { return Ok(None) };
        self.step.0 += u64::from(!goes_on);
        self.deeds.entry(self.step).or_default().effects.extend(effects);
        self.journal.append(PART, &Record::Edit(self.step, operations))?;
        Ok(Some(Commit { step: self.step, reach }))
    }

    /// Redoes a step, or with `false` undoes it. Returns what that has touched.
    pub fn set_done(&mut self, step: Step, is_done: bool) -> Result<Option<Range<usize>>> {
        if !self.turn(step, is_done) {
            return Ok(None);
        }
        self.journal
            .append(PART, &if is_done { Record::Redo(step) } else { Record::Undo(step) })?;
        Ok(self.reach(&self.deeds[&step].effects))
    }

    /// Returns whether there was anything to do: two devices may both have undone a step.
    fn turn(&mut self, step: Step, is_done: bool) -> bool {
        let Some(deed) = self.deeds.get_mut(&step).filter(|deed| deed.is_undone == is_done) else {
            return false;
        };
        let effects = std::mem::take(&mut deed.effects);
        match is_done {
            true => effects.iter().for_each(|effect| self.enact(effect, true)),
            false => effects.iter().rev().for_each(|effect| self.enact(effect, false)),
        }
        self.deeds.insert(step, Deed { effects, is_undone: !is_done });
        true
    }

    fn operate(&mut self, operation: Operation) {
        let mut effects = std::mem::take(&mut self.unstored.1);
        self.carry_out(&operation, &mut effects);
        self.unstored.0.push(operation);
        self.unstored.1 = effects;
    }

    fn spans(&self, range: Range<usize>, is_wanted: impl Fn(Style) -> bool) -> Vec<Span> {
        let mut spans = Vec::new();
        for stretch in self.stretches(range).filter(|stretch| is_wanted(stretch.style)) {
            Span(stretch.id, stretch.text.len() as u64).join(&mut spans);
        }
        spans
    }

    fn id_before(&self, at: usize) -> Id {
        at.checked_sub(1).and_then(|before| self.weave.id_at(before)).unwrap_or(EDGE)
    }

    fn paragraph_id(&self, at: usize) -> Id {
        self.id_before(self.paragraph_start(at))
    }

    fn form_of(&self, paragraph: Id) -> Form {
        self.forms.get(&paragraph).copied().unwrap_or_default()
    }
}

#[cfg(test)]
mod tests;
