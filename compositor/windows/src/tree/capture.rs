//! A parent's veto. What a child asks for waits, without holding up anything else, until the
//! parent's owner has decided or the server has given up on it.

use std::collections::HashMap;

use crate::{Bounds, Notice, Owner, PerAxis, Place, Style, Tree, TreeError, Window, WindowId};

/// What a child asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proposal {
    /// To be inserted in a parent, with these bounds.
    Insert(WindowId, Place, Bounds),
    /// These bounds, from the parent's origin.
    Bounds(Bounds),
    /// To leave its parent.
    Extract,
}

/// A parent's answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    /// As asked.
    Allow,
    /// With these bounds, and if it is an insertion, at the back or not.
    Rewrite(Bounds, bool),
    /// Not at all.
    Veto,
    /// Not as asked; these bounds would do.
    Constrain(Bounds),
}

/// What the child is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It happened.
    Done,
    /// Nothing changed.
    Vetoed,
    /// Nothing changed, but other bounds would do.
    Constrained,
}

#[derive(Default)]
pub(super) struct Proposals {
    by_serial: HashMap<u32, Pending>,
    /// For each window that waits to be inserted, that proposal.
    insertions: HashMap<WindowId, u32>,
}

#[derive(Clone, Copy)]
struct Pending {
    parent: WindowId,
    child: WindowId,
    proposal: Proposal,
}

impl Window {
    /// The bounds that it last asked for, or was given.
    pub(crate) fn asked_bounds(&self) -> Bounds {
        let length = |axis| {
            if self.rules.wraps[axis] { self.bounds.size[axis] } else { self.rules.size[axis] }
        };
        Bounds { corner: self.rules.position, size: PerAxis::from_fn(length) }
    }
}

impl Tree {
    /// Does what a window asks, or consults its parent if that captures geometry. Returns whether
    /// it is done.
    pub fn propose(&mut self, child: WindowId, proposal: Proposal) -> Result<bool, TreeError> {
        if !matches!(proposal, Proposal::Bounds(_)) {
            self.proposals
                .insertions
                .remove(&child)
                .map(|outdated| self.proposals.by_serial.remove(&outdated));
        }
        let parent = match proposal {
            _ if self.get(child).is_none() => None,
            Proposal::Insert(parent, ..) => Some(parent),
            _ => self.parent_to_be(child),
        };
        let Some(parent) = parent.filter(|parent| self.captures_geometry(*parent)) else {
            return self.carry_out(child, proposal, false).map(|()| true);
        };
        if let Proposal::Insert(_, place, _) = proposal {
            self.check_insertion(child, parent, place)?;
        }
        self.touch();
        let serial = self.revision as u32;
        self.proposals.by_serial.insert(serial, Pending { parent, child, proposal });
        self.proposals
            .insertions
            .extend(matches!(proposal, Proposal::Insert(..)).then_some((child, serial)));
        self.notices.push(Notice::Proposed { parent, child, serial, proposal });
        Ok(false)
    }

    /// Asks for a window's corner to move. Without a parent that captures geometry, it goes on
    /// shrink-wrapping.
    pub fn propose_position(
        &mut self,
        child: WindowId,
        corner: PerAxis<i64>,
    ) -> Result<bool, TreeError> {
        let Some(window) = self.get(child) else { return Ok(true) };
        if self.parent_to_be(child).is_some_and(|parent| self.captures_geometry(parent)) {
            let size = if window.parent.is_some() {
                window.asked_bounds().size
            } else {
                self.desired_size(child)
            };
            return self.propose(child, Proposal::Bounds(Bounds { corner, size }));
        }
        self.edit_rules(child, |rules| rules.position = corner);
        Ok(true)
    }

    /// Asks for a window to be inserted, with the bounds it has.
    pub fn propose_insertion(
        &mut self,
        child: WindowId,
        parent: WindowId,
        place: Place,
    ) -> Result<bool, TreeError> {
        let Some(window) = self.get(child) else { return Ok(true) };
        let mut bounds = window.asked_bounds();
        if self.captures_geometry(parent) && window.parent != Some(parent) {
            bounds.size = self.desired_size(child);
        }
        self.propose(child, Proposal::Insert(parent, place, bounds))
    }

    /// The parent that a window waits to be inserted in, or else the one it has.
    pub fn parent_to_be(&self, id: WindowId) -> Option<WindowId> {
        let pending = self
            .proposals
            .insertions
            .get(&id)
            .and_then(|serial| self.proposals.by_serial.get(serial));
        pending.map(|pending| pending.parent).or(self.get(id)?.parent)
    }

    fn captures_geometry(&self, id: WindowId) -> bool {
        self.get(id).is_some_and(|window| window.style.contains(Style::CAPTURES_GEOMETRY))
    }

    /// Takes a parent's answer. `by` is who gave it, or `None` at the deadline.
    pub fn decide(&mut self, serial: u32, by: Option<Owner>, decision: Decision) {
        let may_decide = |pending: &Pending| by.is_none() || self.owner_of(pending.parent) == by;
        let Some(&Pending { parent, child, proposal }) =
            self.proposals.by_serial.get(&serial).filter(|pending| may_decide(pending))
        else {
            return;
        };
        self.proposals.by_serial.remove(&serial);
        if matches!(proposal, Proposal::Insert(..)) {
            self.proposals.insertions.remove(&child);
        }
        let is_stale = !matches!(proposal, Proposal::Insert(..))
            && self.get(child).and_then(Window::parent) != Some(parent);
        let granted = match (decision, proposal) {
            _ if is_stale => None,
            (Decision::Veto | Decision::Constrain(_), _) => None,
            (Decision::Rewrite(bounds, is_at_back), Proposal::Insert(_, place, _)) => {
                let keeps_place = is_at_back == (place == Place::Back);
                Some(Proposal::Insert(
                    parent,
                    if keeps_place {
                        place
                    } else if is_at_back {
                        Place::Back
                    } else {
                        Place::Front
                    },
                    bounds,
                ))
            }
            (Decision::Rewrite(bounds, _), Proposal::Bounds(_)) => Some(Proposal::Bounds(bounds)),
            _ => Some(proposal),
        };
        // The tree may have changed meanwhile, so that it can no longer be done.
        let is_done = granted.is_some_and(|granted| self.carry_out(child, granted, true).is_ok());
        let bounds = self.get(child).map(Window::asked_bounds).unwrap_or_default();
        self.notices.push(match decision {
            Decision::Constrain(bounds) => {
                Notice::Decided { child, outcome: Outcome::Constrained, bounds }
            }
            _ => Notice::Decided {
                child,
                outcome: if is_done { Outcome::Done } else { Outcome::Vetoed },
                bounds,
            },
        });
    }

    fn carry_out(
        &mut self,
        child: WindowId,
        proposal: Proposal,
        is_captured: bool,
    ) -> Result<(), TreeError> {
        let bounds = match proposal {
            Proposal::Insert(parent, place, bounds) => {
                self.insert(child, parent, place).map(|()| is_captured.then_some(bounds))?
            }
            Proposal::Bounds(bounds) => Some(bounds),
            Proposal::Extract => {
                self.extract(child);
                None
            }
        };
        if let Some(Bounds { corner, size }) = bounds {
            self.edit_rules(child, |rules| {
                (rules.position, rules.size, rules.wraps) =
                    (corner, size, PerAxis::new(false, false))
            });
        }
        Ok(())
    }
}
