//! Filters and grabs: windows that see events before the window they are for.

use std::collections::HashSet;

use crate::{InputFlags, Owner, Role, Routed, Tree, WindowId};

bitflags::bitflags! {
    /// The options of a grab. The bits are the protocol's.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct GrabFlags: u32 {
        /// It gets every kind of event.
        const EVERYTHING = 1;
        /// The kinds that it does not ask for end unseen.
        const SWALLOW = 2;
        /// No window is looked for, so whatever it lets go on ends anyway.
        const NO_HIT = 4;
    }
}

#[derive(Clone, Copy)]
pub(super) struct Grab {
    pub window: WindowId,
    pub kinds: InputFlags,
    pub flags: GrabFlags,
}

#[derive(Default)]
pub(super) struct Interceptors {
    /// In the order they are served, with their priorities.
    pub filters: Vec<(u8, WindowId)>,
    /// The last has the grab.
    pub grabs: Vec<Grab>,
    /// Those who may see events that are meant for other owners.
    pub trusted: HashSet<Owner>,
}

impl Interceptors {
    pub fn may_see(&self, tree: &Tree, id: WindowId, addressee: Option<Owner>) -> bool {
        tree.is_on_screen(id)
            && tree.get(id).is_some_and(|window| {
                Some(window.owner) == addressee || self.trusted.contains(&window.owner)
            })
    }

    pub fn set_filter(&mut self, id: WindowId, priority: Option<u8>, routed: &mut Vec<Routed>) {
        let was_one = self.filters.extract_if(.., |(_, filter)| *filter == id).count() > 0;
        match priority {
            Some(priority) => self.filters.insert(
                self.filters.partition_point(|(other, _)| *other <= priority),
                (priority, id),
            ),
            None => routed.extend(was_one.then_some(Routed::Role(id, Role::NotFiltering))),
        }
    }

    /// An owner whose grab was overridden cannot override in turn, or two could fight for ever.
    pub fn grab(&mut self, tree: &Tree, grab: Grab, routed: &mut Vec<Routed>) {
        let (owner_of, top) = (|id| tree.owner_of(id), self.grabs.last().map(|top| top.window));
        let is_trusted = owner_of(grab.window).is_some_and(|owner| self.trusted.contains(&owner));
        let is_displaced = !is_trusted
            && top.and_then(owner_of) != owner_of(grab.window)
            && self.grabs.iter().any(|other| owner_of(other.window) == owner_of(grab.window));
        if is_displaced {
            return routed.push(Routed::Role(grab.window, Role::NotGrabbing(top)));
        }
        self.grabs.retain(|other| other.window != grab.window);
        self.grabs.push(grab);
        if top != Some(grab.window) {
            routed.extend(top.map(|top| Routed::Role(top, Role::NotGrabbing(Some(grab.window)))));
            routed.push(Routed::Role(grab.window, Role::Grabbing(None)));
        }
    }

    pub fn ungrab(&mut self, id: WindowId, routed: &mut Vec<Routed>) {
        let was_top = self.grabs.last().is_some_and(|top| top.window == id);
        if self.grabs.extract_if(.., |grab| grab.window == id).count() > 0 {
            routed.push(Routed::Role(id, Role::NotGrabbing(None)));
        }
        routed.extend(
            self.grabs
                .last()
                .filter(|_| was_top)
                .map(|top| Routed::Role(top.window, Role::Grabbing(Some(id)))),
        );
    }

    /// A grab ends when its window leaves the screen, and a filter when it is destroyed.
    pub fn sweep(&mut self, tree: &Tree, routed: &mut Vec<Routed>) {
        self.filters.retain(|(_, id)| tree.get(*id).is_some());
        while let Some(gone) = self.grabs.iter().find(|grab| !tree.is_on_screen(grab.window)) {
            self.ungrab(gone.window, routed);
        }
    }
}
