//! Carrying out operations, and taking them back.

use std::ops::Range;

use quire_sdk::Embedding;

use super::record::{EDGE, Id, Operation, Span};
use super::{Form, Story, Style};

/// What an operation did. A pair holds the value before and the value after.
pub enum Effect {
    Inserted(Span),
    Deleted(Span),
    Styled(Span, Style, bool),
    Formed(Id, [Form; 2]),
    Hosted(Id, Box<[Embedding; 2]>),
}

/// The effects of one step.
#[derive(Default)]
pub struct Deed {
    pub effects: Vec<Effect>,
    pub is_undone: bool,
}

impl Story {
    pub(super) fn carry_out(&mut self, operation: &Operation, effects: &mut Vec<Effect>) {
        let first = effects.len();
        match *operation {
            Operation::Insert(id, place, ref text, style) => {
                if self.weave.insert(id, place, text, style) {
                    effects.push(Effect::Inserted(Span(id, text.len() as u64)));
                }
                return;
            }
            Operation::Delete(ref spans) => {
                effects.extend(spans.iter().copied().map(Effect::Deleted))
            }
            Operation::Style(ref spans, style, is_on) => {
                effects.extend(spans.iter().map(|span| Effect::Styled(*span, style, is_on)));
            }
            Operation::Form(id, form) => effects.push(Effect::Formed(id, [self.form_of(id), form])),
            Operation::Guest(id, ref now) => {
                let before = self.guests.get(&id).unwrap_or(now).clone();
                effects.push(Effect::Hosted(id, Box::new([before, now.clone()])));
            }
        }
        effects[first..].iter().for_each(|effect| self.enact(effect, true));
    }

    /// Makes an effect again, or with `false` takes it back.
    pub(super) fn enact(&mut self, effect: &Effect, is_forward: bool) {
        match *effect {
            Effect::Inserted(span) | Effect::Deleted(span) => {
                let change =
                    if matches!(effect, Effect::Deleted(_)) == is_forward { 1 } else { -1 };
                self.weave.alter(span, |piece| {
                    piece.deletions = piece.deletions.saturating_add_signed(change)
                });
            }
            Effect::Styled(span, style, is_on) => {
                self.weave.alter(span, |piece| piece.style.set(style, is_on == is_forward));
            }
            Effect::Formed(id, forms) => _ = self.forms.insert(id, forms[usize::from(is_forward)]),
            Effect::Hosted(id, ref guests) => {
                self.guests.insert(id, guests[usize::from(is_forward)].clone());
            }
        }
    }

    /// What effects have touched, as the story now stands.
    pub(super) fn reach<'a>(
        &self,
        effects: impl IntoIterator<Item = &'a Effect>,
    ) -> Option<Range<usize>> {
        let reach = |effect: &Effect| match *effect {
            Effect::Inserted(span) | Effect::Deleted(span) | Effect::Styled(span, ..) => {
                let last = self.weave.place_of(span.end().saturating_sub(1))?;
                Some(union(self.weave.place_of(span.0)?, last))
            }
            Effect::Formed(EDGE, _) => Some(0..0),
            Effect::Formed(id, _) | Effect::Hosted(id, _) => self.weave.place_of(id),
        };
        effects.into_iter().filter_map(reach).reduce(union)
    }
}

pub fn union(a: Range<usize>, b: Range<usize>) -> Range<usize> {
    a.start.min(b.start)..a.end.max(b.end)
}
