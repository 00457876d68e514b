//! The tree of every process's windows.

mod capture;
mod edit;
mod notices;
mod search;

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

pub use capture::{Decision, Outcome, Proposal};
pub use notices::{Change, Notice};
use quire_imagepoint::{Palette, Point};
pub use search::Scope;
use slotmap::SlotMap;

use crate::{Axis, Bounds, InputFlags, Origin, Owner, PerAxis, SystemFont, Window, WindowId};

/// Bounds the recursion of layout and painting.
const DEEPEST: usize = 200;

/// Why a change to the tree was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TreeError {
    /// The parent is the window or lies inside it.
    #[error("a window cannot be inserted into itself or its own descendant")]
    Cycle,
    /// The sibling named is not in the parent named.
    #[error("the sibling has no parent that this window can join")]
    NotSibling,
    /// The limit on nesting was passed.
    #[error("windows can be nested at most {DEEPEST} deep")]
    TooDeep,
}

/// Where a window goes among its siblings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In front of all.
    Front,
    /// Behind all.
    Back,
    /// Just behind this one.
    Behind(WindowId),
    /// Just in front of this one.
    InFrontOf(WindowId),
}

/// All the windows of one screen.
pub struct Tree {
    pub(crate) windows: SlotMap<WindowId, Window>,
    pub(crate) root: WindowId,
    pub(crate) fonts: SystemFont,
    pub(crate) palette: Palette,
    /// Each pop-up with its anchor, from back to front.
    pub(crate) popups: Vec<(WindowId, WindowId)>,
    pub(crate) tracks: Vec<WindowId>,
    /// Each scroll window that moves with another, that other, and the axis.
    pub(crate) followers: Vec<(WindowId, WindowId, Axis)>,
    /// The windows that asked for the keyboard, the latest last.
    pub(crate) targets: Vec<WindowId>,
    /// The windows whose owners have been asked to lay them out.
    pub(crate) awaited: Vec<WindowId>,
    /// The owners who missed that deadline, and have not answered since.
    pub(crate) late: HashSet<Owner>,
    /// Since the last change: each window's desired heights at widths other than the last.
    pub(crate) earlier_heights: RefCell<HashMap<WindowId, Vec<(i32, i32)>>>,
    /// The windows that ask for repaints, and the owners who are busy with one.
    pub(crate) repainters: (HashSet<WindowId>, HashSet<Owner>),
    pub(crate) notices: Vec<Notice>,
    watchers: notices::Watchers,
    proposals: capture::Proposals,
    revision: u64,
    /// How often any window has been scrolled.
    pub scrolls: u64,
}

impl Tree {
    /// A tree with only its root, which has no size yet.
    pub fn new(fonts: SystemFont) -> Self {
        let mut windows = SlotMap::with_key();
        let root = windows.insert(Window::default());
        let (popups, tracks, followers, targets, awaited, repainters, notices, watchers, proposals) =
            Default::default();
        let (late, earlier_heights) = Default::default();
        Self {
            windows,
            root,
            fonts,
            palette: Palette::LIGHT,
            late,
            earlier_heights,
            popups,
            tracks,
            followers,
            targets,
            awaited,
            repainters,
            notices,
            watchers,
            proposals,
            revision: 0,
            scrolls: 0,
        }
    }

    /// The window that is the screen.
    pub fn root(&self) -> WindowId {
        self.root
    }

    /// A window, unless it was destroyed.
    pub fn get(&self, id: WindowId) -> Option<&Window> {
        self.windows.get(id)
    }

    /// Whose a window is, unless it was destroyed.
    pub fn owner_of(&self, id: WindowId) -> Option<Owner> {
        self.get(id).map(Window::owner)
    }

    /// A count that rises with every change that could show.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Marks a change that shows but moves nothing.
    pub fn touch(&mut self) {
        self.revision += 1;
    }

    /// The window and then its ancestors.
    pub fn lineage(&self, id: WindowId) -> impl Iterator<Item = (WindowId, &Window)> {
        let entry = |id| Some((id, self.windows.get(id)?));
        std::iter::successors(entry(id), move |(_, window)| entry(window.parent?))
    }

    /// Whether the window is visible and inserted, all the way up to the root.
    pub fn is_on_screen(&self, id: WindowId) -> bool {
        self.lineage(id)
            .take_while(|(_, window)| window.rules.visible)
            .any(|(id, _)| id == self.root)
    }

    /// A window's bounds, measured from the screen's lower left corner.
    pub fn screen_bounds(&self, id: WindowId) -> Bounds {
        let corner =
            PerAxis::from_fn(|axis| self.lineage(id).map(|(_, w)| w.bounds.corner[axis]).sum());
        Bounds { corner, size: self.get(id).map(|window| window.bounds.size).unwrap_or_default() }
    }

    /// Where a window's origin is on the screen.
    pub fn screen_origin(&self, id: WindowId) -> Point {
        self.screen_bounds(id).origin()
            + self.get(id).map(Window::origin_offset).unwrap_or_default()
    }

    /// Makes a window, which shows nothing until it is inserted.
    pub fn create(&mut self, owner: Owner) -> WindowId {
        self.windows.insert(Window { owner, ..Window::default() })
    }

    /// Makes a leaf that stands for an ordinary client's surface.
    pub fn create_surface(&mut self, owner: Owner) -> WindowId {
        self.windows.insert(Window {
            owner,
            is_surface: true,
            input: InputFlags::GEOMETRY,
            origin: Origin::UpperLeft,
            ..Window::default()
        })
    }

    /// Destroys a window. Its children are left without a parent, and told so.
    pub fn destroy(&mut self, id: WindowId) {
        self.extract(id);
        for list in [&mut self.tracks, &mut self.targets, &mut self.awaited] {
            list.retain(|other| *other != id);
        }
        self.followers.retain(|(follower, leader, _)| ![*follower, *leader].contains(&id));
        self.repainters.0.remove(&id);
        self.watch(id, false);
        for child in self.windows.remove(id).map(|window| window.children).unwrap_or_default() {
            self.windows[child].parent = None;
            self.notices.push(Notice::Orphaned(child));
        }
    }

    /// Puts a window into `parent`. Nothing happens if the window or the parent is gone.
    pub fn insert(
        &mut self,
        id: WindowId,
        parent: WindowId,
        place: Place,
    ) -> Result<(), TreeError> {
        if self.get(id).is_none() || self.get(parent).is_none() {
            return Ok(());
        }
        self.check_insertion(id, parent, place)?;
        let is_restacking = self.detach(id) == Some(parent);
        let siblings = &mut self.windows[parent].children;
        let index_of = |sibling| siblings.iter().position(|other| *other == sibling).unwrap_or(0);
        let index = match place {
            Place::Front => siblings.len(),
            Place::Back => 0,
            Place::Behind(sibling) => index_of(sibling),
            Place::InFrontOf(sibling) => index_of(sibling) + 1,
        };
        siblings.insert(index, id);
        self.windows[id].parent = Some(parent);
        self.invalidate(parent);
        if !is_restacking {
            self.evict_guests_below(id, DEEPEST - self.lineage(parent).count());
            self.tell_subtree(id, Change::Inserted);
        }
        Ok(())
    }

    /// Shows a window in front of all others, beside `anchor`, until it is dismissed.
    pub fn pop_up(&mut self, id: WindowId, anchor: WindowId) -> Result<(), TreeError> {
        if self.lineage(anchor).any(|(ancestor, _)| ancestor == id) {
            return Err(TreeError::Cycle);
        }
        self.insert(id, self.root, Place::Front)?;
        self.popups.extend(self.windows.contains_key(id).then_some((id, anchor)));
        Ok(())
    }

    /// Takes a window, with all that is in it, out of its parent.
    pub fn extract(&mut self, id: WindowId) {
        if self.detach(id).is_some() {
            self.tell_subtree(id, Change::Extracted);
        }
    }

    /// Sets the size of the screen.
    pub fn resize(&mut self, width: i64, height: i64) {
        let before = std::mem::replace(
            &mut self.windows[self.root].bounds,
            Bounds::new(0, 0, width, height),
        );
        if before != self.windows[self.root].bounds {
            self.note_change(self.root, before);
            // Any window may depend on the screen's size or orientation.
            self.invalidate_all();
        }
    }

    pub(crate) fn dismiss(&mut self, popup: WindowId) {
        self.extract(popup);
        self.notices.push(Notice::Dismissed(popup));
    }

    fn check_insertion(
        &self,
        id: WindowId,
        parent: WindowId,
        place: Place,
    ) -> Result<(), TreeError> {
        match place {
            _ if self.lineage(parent).any(|(ancestor, _)| ancestor == id) => Err(TreeError::Cycle),
            Place::Behind(sibling) | Place::InFrontOf(sibling)
                if sibling == id || self.parent_to_be(sibling) != Some(parent) =>
            {
                Err(TreeError::NotSibling)
            }
            _ if self.lineage(parent).count() + self.height(id) > DEEPEST => {
                Err(TreeError::TooDeep)
            }
            _ => Ok(()),
        }
    }

    /// Returns the parent that it had.
    fn detach(&mut self, id: WindowId) -> Option<WindowId> {
        let parent = self.windows.get_mut(id)?.parent.take()?;
        let siblings = &mut self.windows[parent].children;
        siblings.remove(siblings.iter().rposition(|sibling| *sibling == id)?);
        self.popups.retain(|(popup, _)| *popup != id);
        self.invalidate(parent);
        Some(parent)
    }

    /// Of the part that has the same owner.
    fn height(&self, id: WindowId) -> usize {
        let own = self.windows[id]
            .children
            .iter()
            .filter(|child| self.windows[**child].owner == self.windows[id].owner);
        1 + own.map(|child| self.height(*child)).max().unwrap_or(0)
    }

    /// A guest that would lie too deep leaves; its host is not to blame.
    fn evict_guests_below(&mut self, id: WindowId, levels: usize) {
        for child in self.windows[id].children.clone() {
            match self.height_if_guest(child) < levels {
                true => self.evict_guests_below(child, levels - 1),
                false => self.extract(child),
            }
        }
    }

    fn height_if_guest(&self, id: WindowId) -> usize {
        let window = &self.windows[id];
        if window.parent.and_then(|parent| self.owner_of(parent)) == Some(window.owner) {
            0
        } else {
            self.height(id)
        }
    }
}

#[cfg(test)]
mod tests;
