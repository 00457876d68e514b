//! The tree of every process's windows, and the ways to change it.

use std::sync::Arc;

use quire_imagepoint::text::Fonts;
use quire_imagepoint::{DisplayList, Point};
use slotmap::SlotMap;

use crate::{Bounds, Input, Label, Layout, Look, Origin, Owner, PerAxis, Rules, Window, WindowId};

/// Bounds the recursion of layout and painting.
const DEEPEST: usize = 200;

/// Why a change to the tree was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TreeError {
    /// The parent is the window or lies inside it.
    #[error("a window cannot be inserted into itself or its own descendant")]
    Cycle,
    /// The sibling named is not in the parent named.
    #[error("the sibling is not a child of that parent")]
    NotSibling,
    /// The limit on nesting was passed.
    #[error("windows can be nested at most {DEEPEST} deep")]
    TooDeep,
}

/// Something that a window's owner did not ask for and may need to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    /// The size or scroll position changed, of a window that asked to be told.
    Geometry(WindowId),
    /// A pop-up was taken off the screen.
    Dismissed(WindowId),
}

/// All the windows of one screen.
pub struct Tree {
    pub(crate) windows: SlotMap<WindowId, Window>,
    pub(crate) root: WindowId,
    pub(crate) fonts: Arc<Fonts>,
    /// Each pop-up with its anchor, from back to front.
    pub(crate) popups: Vec<(WindowId, WindowId)>,
    pub(crate) tracks: Vec<WindowId>,
    /// The windows that asked for the keyboard, the latest last.
    pub(crate) targets: Vec<WindowId>,
    pub(crate) notices: Vec<Notice>,
    revision: u64,
}

impl Tree {
    /// A tree with only its root, which has no size yet.
    pub fn new(fonts: Arc<Fonts>) -> Self {
        let mut windows = SlotMap::with_key();
        let root = windows.insert(Window::default());
        let (popups, tracks, targets, notices) = Default::default();
        Self { windows, root, fonts, popups, tracks, targets, notices, revision: 0 }
    }

    /// The window that is the screen.
    pub fn root(&self) -> WindowId {
        self.root
    }

    /// A window, unless it was destroyed.
    pub fn get(&self, id: WindowId) -> Option<&Window> {
        self.windows.get(id)
    }

    /// A count that rises with every change that could show.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The notices raised since this was last called.
    pub fn take_notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.notices)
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

    /// A point of the screen, measured from a window's origin.
    pub(crate) fn to_local(&self, id: WindowId, point: Point) -> Point {
        point
            - self.screen_bounds(id).origin()
            - self.get(id).map(Window::origin_offset).unwrap_or_default()
    }

    /// Makes a window, which shows nothing until it is inserted.
    pub fn create(&mut self, owner: Owner) -> WindowId {
        self.windows.insert(Window { owner, ..Window::default() })
    }

    /// Makes a leaf that stands for an ordinary client's surface.
    pub fn create_surface(&mut self, owner: Owner) -> WindowId {
        let input = Input { flags: crate::InputFlags::GEOMETRY, ..Input::default() };
        self.windows.insert(Window {
            owner,
            is_surface: true,
            input,
            origin: Origin::UpperLeft,
            ..Window::default()
        })
    }

    /// Destroys a window. Its children are left without a parent.
    pub fn destroy(&mut self, id: WindowId) {
        self.extract(id);
        self.tracks.retain(|track| *track != id);
        self.targets.retain(|target| *target != id);
        for child in self.windows.remove(id).map(|window| window.children).unwrap_or_default() {
            self.windows[child].parent = None;
        }
    }

    /// Puts a window into `parent`, just behind `before` or else in front of all its siblings.
    /// Nothing happens if the window or the parent is gone.
    pub fn insert(
        &mut self,
        id: WindowId,
        parent: WindowId,
        before: Option<WindowId>,
    ) -> Result<(), TreeError> {
        if self.get(id).is_none() || self.get(parent).is_none() {
            return Ok(());
        }
        if self.lineage(parent).any(|(ancestor, _)| ancestor == id) {
            return Err(TreeError::Cycle);
        }
        if before.is_some_and(|before| {
            before == id || self.get(before).and_then(Window::parent) != Some(parent)
        }) {
            return Err(TreeError::NotSibling);
        }
        if self.lineage(parent).count() + self.height(id) > DEEPEST {
            return Err(TreeError::TooDeep);
        }
        self.extract(id);
        let siblings = &mut self.windows[parent].children;
        let place =
            before.and_then(|before| siblings.iter().position(|sibling| *sibling == before));
        siblings.insert(place.unwrap_or(siblings.len()), id);
        self.windows[id].parent = Some(parent);
        self.invalidate(parent);
        Ok(())
    }

    /// Shows a window in front of all others, beside `anchor`, until it is dismissed.
    pub fn pop_up(&mut self, id: WindowId, anchor: WindowId) -> Result<(), TreeError> {
        if self.lineage(anchor).any(|(ancestor, _)| ancestor == id) {
            return Err(TreeError::Cycle);
        }
        self.insert(id, self.root, None)?;
        self.popups.extend(self.windows.contains_key(id).then_some((id, anchor)));
        Ok(())
    }

    /// Takes a window, with all that is in it, out of its parent.
    pub fn extract(&mut self, id: WindowId) {
        let Some(parent) = self.windows.get_mut(id).and_then(|window| window.parent.take()) else {
            return;
        };
        let siblings = &mut self.windows[parent].children;
        if let Some(place) = siblings.iter().rposition(|sibling| *sibling == id) {
            siblings.remove(place);
        }
        self.popups.retain(|(popup, _)| *popup != id);
        self.invalidate(parent);
    }

    pub(crate) fn dismiss(&mut self, popup: WindowId) {
        self.extract(popup);
        self.notices.push(Notice::Dismissed(popup));
    }

    /// Sets the size of the screen.
    pub fn resize(&mut self, width: i64, height: i64) {
        self.windows[self.root].bounds = Bounds::new(0, 0, width, height);
        self.invalidate(self.root);
    }

    /// Changes a window's layout rules.
    pub fn edit_rules(&mut self, id: WindowId, edit: impl FnOnce(&mut Rules)) {
        let Some(window) = self.windows.get_mut(id) else { return };
        let before = window.rules;
        edit(&mut window.rules);
        if window.rules == before {
            return;
        }
        if matches!(window.rules.layout, Layout::Track { .. }) && !self.tracks.contains(&id) {
            self.tracks.push(id);
        }
        window.decoration.take();
        self.invalidate(id);
    }

    /// Changes a window's text or its style.
    pub fn edit_label(&mut self, id: WindowId, edit: impl FnOnce(&mut Label)) {
        self.repaint(id, |window| {
            edit(window.label.get_or_insert_default());
            window.decoration.take();
        });
        self.invalidate(id);
    }

    /// Changes a window's background or border.
    pub fn edit_look(&mut self, id: WindowId, edit: impl FnOnce(&mut Look)) {
        self.repaint(id, |window| {
            edit(&mut window.look);
            window.decoration.take();
        });
    }

    /// Changes how a window takes input.
    pub fn edit_input(&mut self, id: WindowId, edit: impl FnOnce(&mut Input)) {
        self.repaint(id, |window| edit(&mut window.input));
    }

    /// Moves the origin of a window's drawing and input.
    pub fn set_origin(&mut self, id: WindowId, origin: Origin) {
        self.repaint(id, |window| window.origin = origin);
    }

    /// Replaces the segments that `list` names, and removes those it leaves empty.
    pub fn draw(&mut self, id: WindowId, list: DisplayList) {
        self.repaint(id, |window| {
            for (key, segment) in list.into_segments() {
                match segment.bounds() {
                    Some(_) => window.drawing.insert(key, Arc::new(segment)),
                    None => window.drawing.remove(&key),
                };
            }
        });
    }

    /// Removes all of a window's segments.
    pub fn clear(&mut self, id: WindowId) {
        self.repaint(id, |window| window.drawing.clear());
    }

    /// Scrolls a window. The next episode pulls the offset back to what the contents allow.
    pub fn scroll_to(&mut self, id: WindowId, offset: PerAxis<i64>) {
        if let Some(window) = self.windows.get_mut(id).filter(|w| w.solved.scroll_offset != offset)
        {
            window.solved.scroll_offset = offset;
            self.invalidate(id);
        }
    }

    /// Marks a change that shows but moves nothing.
    pub fn touch(&mut self) {
        self.revision += 1;
    }

    fn repaint(&mut self, id: WindowId, change: impl FnOnce(&mut Window)) {
        self.windows.get_mut(id).map(change);
        self.touch();
    }

    /// Marks the way from the root to `id` for the next episode.
    fn invalidate(&mut self, id: WindowId) {
        let mut next = Some(id);
        while let Some(window) = next.and_then(|id| self.windows.get_mut(id)) {
            window.solved.invalidate();
            next = window.parent;
        }
        self.touch();
    }

    fn height(&self, id: WindowId) -> usize {
        1 + self.windows[id].children.iter().map(|child| self.height(*child)).max().unwrap_or(0)
    }
}
