//! A parent's veto. What a child asks for waits, without holding up anything else, until the
//! parent's owner has decided or the server has given up on it.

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

pub(super) struct Pending {
    parent: WindowId,
    child: WindowId,
    proposal: Proposal,
}

impl Window {
    /// The bounds that it last asked for, or was given.
    pub fn asked_bounds(&self) -> Bounds {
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
        let Some(window) = self.get(child) else { return Ok(true) };
        let parent = match proposal {
            Proposal::Insert(parent, ..) => Some(parent),
            _ => window.parent,
        };
        let Some(parent) = parent.filter(|parent| self.captures_geometry(*parent)) else {
            return self.carry_out(child, proposal, false).map(|()| true);
        };
        if let Proposal::Insert(_, place, _) = proposal {
            self.check_insertion(child, parent, place)?;
        }
        self.touch();
        let serial = self.revision as u32;
        self.proposals.insert(serial, Pending { parent, child, proposal });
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
        if window.parent.is_some_and(|parent| self.captures_geometry(parent)) {
            return self
                .propose(child, Proposal::Bounds(Bounds { corner, ..window.asked_bounds() }));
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

    fn captures_geometry(&self, id: WindowId) -> bool {
        self.get(id).is_some_and(|window| window.style.contains(Style::CAPTURES_GEOMETRY))
    }

    /// Takes a parent's answer. `by` is who gave it, or `None` at the deadline.
    pub fn decide(&mut self, serial: u32, by: Option<Owner>, decision: Decision) {
        let may_decide =
            |pending: &Pending| by.is_none() || self.get(pending.parent).map(Window::owner) == by;
        let Some(&Pending { parent, child, proposal }) =
            self.proposals.get(&serial).filter(|pending| may_decide(pending))
        else {
            return;
        };
        self.proposals.remove(&serial);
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
