//! The keyboard's target, and moving it from control to control across processes.

use crate::{Bounds, InputFlags, Tree, Window, WindowId};

impl Window {
    pub(super) fn takes_input(&self) -> bool {
        self.rules.visible && !self.input.contains(InputFlags::DISABLED)
    }
}

impl Tree {
    /// Gives a window the keys that nobody has bound, whenever it is on screen and no later
    /// target is.
    pub fn become_target(&mut self, id: WindowId) {
        // Only a control that a pop-up or a note has interrupted gets the keys back afterwards.
        let layer = |id| {
            self.lineage(id).find(|(_, window)| window.parent == Some(self.root)).map(|(id, _)| id)
        };
        let is_passed = |old: &WindowId| {
            self.is_control(*old) && layer(*old) == layer(id) && self.is_reachable(*old)
        };
        self.targets =
            self.targets.iter().copied().filter(|old| *old != id && !is_passed(old)).collect();
        self.targets.extend(self.windows.contains_key(id).then_some(id));
    }

    /// Takes back [`become_target`](Self::become_target).
    pub fn resign_target(&mut self, id: WindowId) {
        self.targets.retain(|target| *target != id);
    }

    /// The window that gets the keys that nobody has bound.
    pub fn target(&self) -> Option<WindowId> {
        self.targets.iter().copied().rfind(|target| self.is_reachable(*target))
    }

    /// Whether a window is on screen, and neither it nor an ancestor is disabled.
    pub fn is_reachable(&self, id: WindowId) -> bool {
        self.lineage(id)
            .take_while(|(_, window)| window.takes_input())
            .any(|(id, _)| id == self.root)
    }

    /// Leaves no control the target.
    pub fn unfocus(&mut self) {
        while let Some(control) = self.target().filter(|id| self.is_control(*id)) {
            self.resign_target(control);
        }
    }

    /// Makes a window the target, and scrolls it into view.
    pub fn focus(&mut self, id: WindowId) {
        self.become_target(id);
        if let Some(window) = self.get(id) {
            let size = window.bounds.size;
            self.reveal(id, Bounds { corner: -window.origin.offset(size), size }, size);
        }
    }

    /// Focuses the control after the target, or the one before. A pop-up keeps the focus in itself.
    pub fn advance_focus(&mut self, is_forward: bool) {
        let scopes = self.popups.last().map(|(popup, _)| *popup).into_iter().chain([self.root]);
        let mut all =
            scopes.map(|id| self.focusable_in(id)).find(|all| !all.is_empty()).unwrap_or_default();
        if !is_forward {
            all.reverse();
        }
        let target = self.target();
        let after = all.iter().skip_while(|id| Some(**id) != target).nth(1);
        after.or(all.first()).copied().into_iter().for_each(|next| self.focus(next));
    }

    pub(super) fn is_within(&self, id: WindowId, ancestor: WindowId) -> bool {
        self.lineage(id).any(|(id, _)| id == ancestor)
    }

    /// In the order of layout, which is that of reading.
    pub(super) fn focusable_in(&self, id: WindowId) -> Vec<WindowId> {
        let (mut found, mut rest) = (Vec::new(), vec![id]);
        while let Some(id) = rest.pop() {
            if self.windows[id].takes_input() {
                found.extend(self.is_control(id).then_some(id));
                rest.extend(self.windows[id].children.iter().rev());
            }
        }
        found
    }

    pub(super) fn set_ring(&mut self, id: WindowId, has_ring: bool) {
        if let Some(window) = self.windows.get_mut(id) {
            window.paint.get_or_insert_default().has_ring = has_ring;
            window.forget_decoration();
            self.touch();
        }
    }

    fn is_control(&self, id: WindowId) -> bool {
        self.get(id).is_some_and(|window| window.input.contains(InputFlags::FOCUSABLE))
    }
}
