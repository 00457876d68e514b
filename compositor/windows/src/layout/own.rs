//! Windows that their owner lays out in code. The episode does not wait: until the answer comes,
//! the last one stands.

use std::collections::HashMap;

use crate::{Bounds, LayoutError, Notice, PerAxis, Tree, WindowId};

/// Questions in a row, each caused by the answer before.
const MOST_ROUNDS: u32 = 8;

/// The window's size, and its children with the sizes they desire.
type Question = (PerAxis<i64>, Vec<(WindowId, PerAxis<i64>)>);

#[derive(Debug, Default)]
pub(crate) struct OwnLayout {
    pub desired: PerAxis<i64>,
    places: HashMap<WindowId, Bounds>,
    asked: Option<Question>,
    is_unanswered: bool,
    rounds: u32,
}

impl Tree {
    /// Takes an owner's answer: the size that the window desires, and the bounds of the children
    /// that the question listed.
    pub fn answer_layout(&mut self, id: WindowId, desired: PerAxis<i64>, places: &[Bounds]) {
        let Some(own) = self.windows.get_mut(id).map(|window| &mut window.rare_mut().own_layout)
        else {
            return;
        };
        if std::mem::take(&mut own.is_unanswered) {
            let children =
                own.asked.iter().flat_map(|(_, children)| children).map(|(child, _)| *child);
            // Only by desiring another size can an answer change the question.
            let is_at_rest = desired == own.desired
                || own.asked.as_ref().is_some_and(|(size, _)| *size == desired);
            own.rounds = if is_at_rest { 0 } else { own.rounds + 1 };
            (own.desired, own.places) = (desired, children.zip(places.iter().copied()).collect());
            self.awaited.retain(|awaited| *awaited != id);
            self.late.remove(&self.windows[id].owner);
            self.invalidate(id);
        }
    }

    /// Has the next episode ask the owner again, though the question is the same.
    pub fn ask_layout_again(&mut self, id: WindowId) {
        if let Some(own) = self
            .windows
            .get_mut(id)
            .map(|window| &mut window.rare_mut().own_layout)
            .filter(|own| !own.is_unanswered)
        {
            (own.asked, own.rounds) = (None, 0);
            self.invalidate(id);
        }
    }

    /// Whether the frame would be better for an answer that is on its way.
    pub fn awaits_layout(&self) -> bool {
        !self.awaited.is_empty()
    }

    /// The deadline has passed. Those who owe an answer are asked nothing more until they give it.
    pub fn stop_awaiting_layout(&mut self) {
        self.late.extend(self.awaited.drain(..).map(|id| self.windows[id].owner));
    }

    pub(super) fn own_places(&mut self, id: WindowId, children: &[WindowId]) -> Vec<Bounds> {
        let wishes: Vec<_> =
            children.iter().map(|child| (*child, self.desired_size(*child))).collect();
        let is_worth_a_wait = self.is_on_screen(id) && !self.late.contains(&self.windows[id].owner);
        let window = &mut self.windows[id];
        let size = window.bounds.size;
        let own = &mut window.rare_mut().own_layout;
        let places = wishes
            .iter()
            .map(|(child, size)| {
                own.places
                    .get(child)
                    .copied()
                    .unwrap_or(Bounds { size: *size, ..Bounds::default() })
            })
            .collect();
        let question = Some((size, wishes.clone()));
        if own.is_unanswered {
            return places;
        }
        if std::mem::replace(&mut own.asked, question) == own.asked {
            own.rounds = 0;
        } else if own.rounds == MOST_ROUNDS {
            own.rounds = 0;
            window.solved.failure.set(Some(LayoutError::Endless));
        } else {
            own.is_unanswered = true;
            self.awaited.extend(is_worth_a_wait.then_some(id));
            self.notices.push(Notice::LayOut { window: id, size, children: wishes });
        }
        places
    }
}
