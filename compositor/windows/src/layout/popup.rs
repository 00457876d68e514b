//! Pop-ups: beneath their anchor where there is room, and always wholly on screen.

use crate::{Bounds, Tree};

impl Tree {
    /// A pop-up may hang only from one that is older, or two could hold each other on screen,
    /// even over the lock screen.
    pub(super) fn dismiss_stranded_popups(&mut self) {
        let mut index = 0;
        while let Some(&(popup, anchor)) = self.popups.get(index) {
            let is_newer = |id| self.popups[index..].iter().any(|(newer, _)| *newer == id);
            if self.is_on_screen(anchor) && !self.lineage(anchor).any(|(id, _)| is_newer(id)) {
                index += 1;
            } else {
                self.dismiss(popup);
            }
        }
    }

    pub(super) fn place_popups(&mut self) {
        let screen = self.windows[self.root].bounds.size;
        for (popup, anchor) in self.popups.clone() {
            let anchor = self.screen_bounds(anchor);
            let width = self.desired_width(popup).min(screen.x);
            let height = self.desired_height(popup, width).min(screen.y);
            let (below, above) = (anchor.corner.y, screen.y - anchor.top());
            let y = if height <= below || below >= above { below - height } else { anchor.top() };
            let x = anchor.corner.x.clamp(0, screen.x - width);
            self.place(popup, Bounds::new(x, y.clamp(0, screen.y - height), width, height));
        }
    }
}
