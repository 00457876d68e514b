//! Which windows an event goes to.
//!
//! Events are handled one at a time: by the filters, the grabber, and then the listener, the windows
//! under it from leaf to root, or the target. Most windows end an event by getting it, so nothing
//! waits. Where an owner's answer is needed the queue waits for it, but only until the server calls
//! [`Router::stop_waiting`], and that owner is not waited for again until it has caught up.

mod backlog;
mod chain;
mod contacts;
mod event;
mod fling;
mod focus;
mod gesture;
mod handle;
mod hit;
mod holder;
mod interceptors;
mod keys;
mod queue;
mod writing;

use std::collections::{HashMap, HashSet};

pub use event::*;
pub use gesture::GestureInk;
pub use interceptors::GrabFlags;
pub use keys::{Chord, KeyUse};
use queue::Input;
use quire_imagepoint::Point;

use crate::{Axis, Owner, PerAxis, Tree, WindowId};

/// The one queue of a screen's input. Positions given to it are the screen's.
#[derive(Default)]
pub struct Router {
    queue: queue::Queue,
    flight: Option<chain::Flight>,
    contacts: contacts::Contacts,
    interceptors: interceptors::Interceptors,
    backlogs: backlog::Backlogs,
    /// Whose window each contact landed on, and whether the rest of it has been purged.
    landings: HashMap<Device, (Option<Owner>, bool)>,
    /// Those who missed a deadline.
    late: HashSet<Owner>,
    target: Option<WindowId>,
    /// Whether a key was pressed since the last contact. Only then is the target ringed.
    is_led_by_keys: bool,
    ringed: Option<WindowId>,
    last_question: u32,
    routed: Vec<Routed>,
}

impl Router {
    /// Routes all that can be routed, and returns what there is to pass on.
    pub fn run(&mut self, tree: &mut Tree) -> Vec<Routed> {
        self.interceptors.sweep(tree, &mut self.routed);
        self.backlogs.sweep(|window| tree.get(window).is_some());
        self.follow_target(tree);
        self.pump(tree);
        self.follow_target(tree);
        std::mem::take(&mut self.routed)
    }

    /// The ink of the gestures that have ended. An empty one was called off.
    pub fn take_gestures(&mut self) -> Vec<GestureInk> {
        std::mem::take(&mut self.contacts.gestures)
    }

    /// Whether something is scrolling on by itself, or a gesture or writing waits for its next stroke.
    pub fn is_under_way(&self) -> bool {
        self.contacts.is_under_way()
    }

    /// A key was pressed, whoever gets it.
    pub fn note_key(&mut self) {
        self.is_led_by_keys = true;
    }

    fn follow_target(&mut self, tree: &mut Tree) {
        let before = std::mem::replace(&mut self.target, tree.target());
        if before != self.target {
            self.routed.extend(before.map(|old| Routed::Role(old, Role::Target(false))));
            self.routed.extend(self.target.map(|new| Routed::Role(new, Role::Target(true))));
        }
        let kinds = InputFlags::FOCUSABLE | InputFlags::ENTRY;
        let ringed = self.target.filter(|id| {
            self.is_led_by_keys && tree.windows[*id].input & kinds == InputFlags::FOCUSABLE
        });
        if self.ringed != ringed {
            std::mem::replace(&mut self.ringed, ringed)
                .into_iter()
                .for_each(|old| tree.set_ring(old, false));
            ringed.into_iter().for_each(|new| tree.set_ring(new, true));
        }
    }

    /// Sets what tells a tap from a hold from a drag.
    pub fn set_timing(&mut self, timing: Timing) {
        self.contacts.timing = timing;
    }

    /// Takes a device's present state: where it is, and whether it touches.
    pub fn report(&mut self, pointer: Pointer, is_touching: bool) {
        self.is_led_by_keys &= !is_touching;
        self.queue.add(Input::Tick(pointer.time));
        self.queue.add(Input::Report(pointer, is_touching));
    }

    /// The device is gone. With `takes_back` its contact was never meant, and what it moved is put back.
    pub fn leave(&mut self, device: Device, takes_back: bool) {
        self.queue.add(Input::Leave { device, takes_back });
    }

    /// Takes an event of the keyboard, for the target.
    pub fn key(&mut self, key: Key) {
        self.queue.add(Input::Other(Event::Key(key)));
    }

    /// Takes a program's own event.
    pub fn inject(&mut self, injection: Injection, is_at_head: bool) {
        let input = Input::Other(Event::Injected(injection));
        if is_at_head { self.queue.add_first(input) } else { self.queue.add(input) }
    }

    /// When [`tick`](Self::tick) is next due, on the clock of the devices.
    pub fn deadline(&self, tree: &Tree) -> Option<u32> {
        self.contacts.deadline(tree).filter(|_| self.flight.is_none())
    }

    /// Lets time pass.
    pub fn tick(&mut self, now: u32) {
        self.queue.add(Input::Tick(now));
    }

    /// Takes away the contacts that `owner` has. They reach nobody until they lift.
    pub fn release(&mut self, tree: &Tree, owner: Owner) {
        self.contacts.release(tree, owner);
    }

    /// Turns a contact that `owner` has into a drag, and returns where it is.
    pub fn carry(&mut self, tree: &Tree, owner: Owner) -> Option<Point> {
        self.contacts.carry(tree, owner)
    }

    /// Lets an owner's filters and grabs see the events of other owners.
    pub fn trust(&mut self, owner: Owner) {
        self.interceptors.trusted.insert(owner);
    }

    /// Makes a window a filter, 0 being served first; or with `None` an ordinary window again.
    pub fn set_filter(&mut self, id: WindowId, priority: Option<u8>) {
        self.interceptors.set_filter(id, priority, &mut self.routed);
    }

    /// Gives a window the grab, for these kinds of event besides those it asks for itself.
    pub fn grab(&mut self, tree: &Tree, window: WindowId, kinds: InputFlags, flags: GrabFlags) {
        self.interceptors.grab(tree, interceptors::Grab { window, kinds, flags }, &mut self.routed);
    }

    /// Ends a window's grab.
    pub fn ungrab(&mut self, id: WindowId) {
        self.interceptors.ungrab(id, &mut self.routed);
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
            let can_move = |axis| delta[axis] != 0 && window.scroll_range()[axis] > 0;
            tree.bar(id)
                .map(|bar| bar.scroller)
                .or(Axis::BOTH.into_iter().any(can_move).then_some(id))
        })?;
        tree.scroll_to(scroller, tree.windows[scroller].scroll_offset() + delta);
        None
    }
}

fn owner_of(tree: &Tree, id: Option<WindowId>) -> Option<Owner> {
    tree.owner_of(id?)
}

#[cfg(test)]
mod tests;
