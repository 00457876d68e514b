//! Finding the window under a point.

use quire_imagepoint::Point;

use crate::{InputFlags, Tree, WindowId};

impl Tree {
    /// The frontmost window at a point of the screen.
    pub(super) fn window_at(&self, point: Point) -> Option<WindowId> {
        let (mut found, mut point) = (None, point);
        let mut candidates = std::slice::from_ref(&self.root);
        let is_hit = |id: &WindowId, point| {
            self.windows[*id].rules.visible && self.windows[*id].bounds.contains(point)
        };
        while let Some(&id) = candidates.iter().rfind(|id| is_hit(id, point)) {
            let window = &self.windows[id];
            (found, point, candidates) =
                (Some(id), point - window.bounds.origin(), &window.children);
        }
        found
    }

    /// The same, but while a pop-up shows, nothing outside the pop-ups can be reached.
    pub(super) fn reachable_at(&self, point: Point) -> Option<WindowId> {
        let is_popup = |id| self.popups.iter().any(|(popup, _)| *popup == id);
        self.window_at(point)
            .filter(|hit| self.popups.is_empty() || self.lineage(*hit).any(|(id, _)| is_popup(id)))
    }

    pub(super) fn hover_target(&self, point: Point) -> Option<WindowId> {
        let mut lineage = self.lineage(self.reachable_at(point)?);
        lineage
            .find(|(_, window)| window.is_surface || window.input.flags.contains(InputFlags::HOVER))
            .map(|(id, _)| id)
    }
}
