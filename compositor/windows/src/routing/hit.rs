//! Finding the window under a point.

use quire_imagepoint::Point;

use crate::{InputFlags, Tree, Window, WindowId};

impl Tree {
    /// The frontmost window at a point of the screen that can take input.
    pub(super) fn window_at(&self, point: Point) -> Option<WindowId> {
        let hit = self.hit(self.root, point)?;
        let disabled = self
            .lineage(hit)
            .filter(|(_, window)| window.input.contains(InputFlags::DISABLED))
            .last();
        disabled.map_or(Some(hit), |(_, window)| window.parent)
    }

    /// The same, but while a pop-up shows, nothing outside the pop-ups can be reached.
    pub fn reachable_at(&self, point: Point) -> Option<WindowId> {
        let is_popup = |id| self.popups.iter().any(|(popup, _)| *popup == id);
        self.window_at(point)
            .filter(|hit| self.popups.is_empty() || self.lineage(*hit).any(|(id, _)| is_popup(id)))
    }

    /// The windows that an event for `hit` rises through.
    pub(super) fn path(&self, hit: WindowId) -> impl Iterator<Item = (WindowId, &Window)> {
        self.lineage(hit).filter(move |(id, window)| {
            *id == hit || !window.input.contains(InputFlags::DESTINATION_ONLY)
        })
    }

    /// The first window over a point that is a surface or has any of these flags.
    pub(super) fn wanting(&self, point: Point, flags: InputFlags) -> Option<WindowId> {
        self.path(self.reachable_at(point)?)
            .find(|(_, window)| window.is_surface || window.input.intersects(flags))
            .map(|(id, _)| id)
    }

    pub(super) fn is_under(&self, id: WindowId, point: Point) -> bool {
        self.window_at(point).is_some_and(|hit| self.is_within(hit, id))
    }

    /// `point` is in the parent's coordinates.
    fn hit(&self, id: WindowId, point: Point) -> Option<WindowId> {
        let window = Some(&self.windows[id])
            .filter(|window| window.rules.visible && window.bounds.contains(point))?;
        let within = window
            .children
            .iter()
            .rev()
            .find_map(|child| self.hit(*child, point - window.bounds.origin()));
        within.or((!window.input.contains(InputFlags::TRANSPARENT)).then_some(id))
    }
}
