//! Pop-ups: beneath their anchor where there is room, and always wholly on screen.

use crate::{Bounds, Tree};

impl Tree {
    pub(super) fn dismiss_stranded_popups(&mut self) {
        while let Some(&(popup, _)) =
            self.popups.iter().find(|(_, anchor)| !self.is_on_screen(*anchor))
        {
            self.dismiss(popup);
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
