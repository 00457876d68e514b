//! Which window an event goes to.
//!
//! A contact goes to the frontmost window under it and rises through its ancestors, across
//! processes, to the first that asks for it. That window keeps the contact until it ends.

mod event;
mod grab;
mod hit;
mod keys;

use std::collections::HashMap;

use quire_imagepoint::Point;

pub use event::{Device, Phase, Pointer, Routed, Tool};
pub use keys::Chord;

use grab::{Grab, claim, dragged_scroller, follow};

use crate::{Axis, Owner, PerAxis, Tree, WindowId};

/// Follows every pen, mouse and finger over the tree. Positions given to it are the screen's.
#[derive(Default)]
pub struct Router {
    contacts: HashMap<Device, (Grab, Pointer)>,
    hovering: HashMap<Device, (WindowId, Pointer)>,
    routed: Vec<Routed>,
}

impl Router {
    /// The events routed since this was last called.
    pub fn take(&mut self) -> Vec<Routed> {
        std::mem::take(&mut self.routed)
    }

    /// Takes a device's present state: where it is, and whether it touches.
    pub fn update(&mut self, tree: &mut Tree, pointer: Pointer, is_touching: bool) {
        match (self.contacts.contains_key(&pointer.device), is_touching) {
            (false, true) => self.press(tree, pointer),
            (true, true) => self.drag(tree, pointer),
            (true, false) => self.end(tree, pointer, Phase::Up),
            (false, false) => {}
        }
        if !is_touching && !matches!(pointer.device, Device::Touch(_)) {
            self.hover(tree, pointer, tree.hover_target(pointer.position));
        }
    }

    /// The device is gone. A stroke it was writing is kept; a press is called off.
    pub fn leave(&mut self, tree: &Tree, device: Device) {
        if let Some(&(_, pointer)) = self.contacts.get(&device) {
            self.end(tree, pointer, Phase::Cancel);
        }
        if let Some(&(_, pointer)) = self.hovering.get(&device) {
            self.hover(tree, pointer, None);
        }
    }

    /// The same, for a contact that was never meant: what it scrolled is put back.
    pub fn take_back(&mut self, tree: &mut Tree, device: Device) {
        if let Some(&(
            Grab::Pan { scroller, offset, .. } | Grab::Thumb { scroller, offset, .. },
            _,
        )) = self.contacts.get(&device)
        {
            tree.scroll_to(scroller, offset);
        }
        self.leave(tree, device);
    }

    /// Takes away the contacts that `owner` has. They reach nobody until they lift.
    pub fn release(&mut self, tree: &Tree, owner: Owner) {
        for (grab, pointer) in self.contacts.values().copied().collect::<Vec<_>>() {
            if grab.window().and_then(|id| tree.get(id)).is_some_and(|window| window.owner == owner)
            {
                self.abandon(tree, pointer);
            }
        }
    }

    /// Turns a wheel: `delta` is right and down. Returns the surface that should get it instead.
    pub fn wheel(
        &mut self,
        tree: &mut Tree,
        position: Point,
        delta: PerAxis<i64>,
    ) -> Option<WindowId> {
        let hit = tree.reachable_at(position)?;
        if tree.windows[hit].is_surface {
            return Some(hit);
        }
        let scroller = tree.lineage(hit).find_map(|(id, window)| {
            let can_move = |axis| delta[axis] != 0 && window.solved.scroll_range[axis] > 0;
            tree.bar(id)
                .map(|bar| bar.scroller)
                .or(Axis::BOTH.into_iter().any(can_move).then_some(id))
        })?;
        let offset = tree.windows[scroller].scroll_offset();
        tree.scroll_to(scroller, PerAxis::from_fn(|axis| offset[axis].saturating_add(delta[axis])));
        None
    }

    fn press(&mut self, tree: &mut Tree, pointer: Pointer) {
        let grab = match tree.reachable_at(pointer.position) {
            Some(hit) => {
                if tree.windows[hit].is_surface && !matches!(pointer.device, Device::Touch(_)) {
                    self.hover(tree, pointer, Some(hit));
                }
                tree.lineage(hit)
                    .find_map(|(id, _)| claim(tree, id, &pointer))
                    .unwrap_or(Grab::Nobody)
            }
            None => {
                tree.popups.clone().into_iter().for_each(|(popup, _)| tree.dismiss(popup));
                Grab::Nobody
            }
        };
        self.contacts.insert(pointer.device, (grab, pointer));
        self.deliver(tree, grab, Phase::Down, pointer);
        follow(tree, grab, pointer.position);
    }

    fn drag(&mut self, tree: &mut Tree, pointer: Pointer) {
        let Some(&(mut grab, _)) = self.contacts.get(&pointer.device) else { return };
        if grab.window().is_some_and(|id| !tree.is_on_screen(id)) {
            return self.abandon(tree, pointer);
        }
        if let Grab::Window { id, start, may_pan: true } = grab {
            if let Some(scroller) = dragged_scroller(tree, id, pointer.position - start) {
                self.deliver(tree, grab, Phase::Cancel, pointer);
                grab =
                    Grab::Pan { scroller, start, offset: tree.windows[scroller].scroll_offset() };
            }
        } else {
            self.deliver(tree, grab, Phase::Move, pointer);
        }
        self.contacts.insert(pointer.device, (grab, pointer));
        follow(tree, grab, pointer.position);
    }

    fn end(&mut self, tree: &Tree, pointer: Pointer, phase: Phase) {
        if let Some((grab, _)) = self.contacts.remove(&pointer.device) {
            let is_showing = grab.window().is_some_and(|id| tree.is_on_screen(id));
            self.deliver(tree, grab, if is_showing { phase } else { Phase::Cancel }, pointer);
        }
    }

    fn abandon(&mut self, tree: &Tree, pointer: Pointer) {
        self.end(tree, pointer, Phase::Cancel);
        self.contacts.insert(pointer.device, (Grab::Nobody, pointer));
    }

    fn hover(&mut self, tree: &Tree, pointer: Pointer, target: Option<WindowId>) {
        let before = self.hovering.remove(&pointer.device).map(|(id, _)| id);
        let mut tell = |id: Option<WindowId>, phase| {
            let Some((id, window)) = id.and_then(|id| Some((id, tree.get(id)?))) else { return };
            if window.is_surface {
                self.deliver(tree, Grab::Surface(id), phase, pointer);
            } else if phase != Phase::Move {
                self.deliver(
                    tree,
                    Grab::Window { id, start: pointer.position, may_pan: false },
                    phase,
                    pointer,
                );
            }
        };
        if before == target {
            tell(target, Phase::Move);
        } else {
            tell(before, Phase::Leave);
            tell(target, Phase::Enter);
        }
        self.hovering.extend(target.map(|id| (pointer.device, (id, pointer))));
    }

    fn deliver(&mut self, tree: &Tree, grab: Grab, phase: Phase, on_screen: Pointer) {
        let Some(window) = grab.window() else { return };
        let pointer = Pointer { position: tree.to_local(window, on_screen.position), ..on_screen };
        self.routed.extend(match grab {
            Grab::Window { .. } => {
                let under = tree.window_at(on_screen.position);
                let is_inside =
                    under.is_some_and(|hit| tree.lineage(hit).any(|(id, _)| id == window));
                Some(Routed::Pointer { window, phase, pointer, is_inside })
            }
            Grab::Ink(_) => Some(Routed::Ink { window, phase, pointer }),
            Grab::Surface(_) => Some(Routed::Surface { window, phase, pointer }),
            _ => None,
        });
    }
}

#[cfg(test)]
mod tests;
