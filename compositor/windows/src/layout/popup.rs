//! Pop-ups: by their anchor where there is room, and always wholly on screen.

use crate::{Bounds, PerAxis, Tree, WindowId};

/// Where a pop-up lies from its anchor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PopupPlace {
    /// Beneath it, or above.
    #[default]
    Below,
    /// To its right, or to its left.
    Beside,
    /// Centred on it.
    Over,
    /// Beneath or above this point, from its origin.
    Point(PerAxis<i64>),
}

impl Tree {
    /// Says where a window lies whenever it pops up.
    pub fn set_popup_place(&mut self, id: WindowId, place: PopupPlace) {
        self.edit_rare(id, |rare| rare.placement = place);
    }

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
            let place = self.windows[popup].rare().placement;
            let mut bounds = self.screen_bounds(anchor);
            if let PopupPlace::Point(point) = place {
                let corner =
                    bounds.corner + self.windows[anchor].origin.offset(bounds.size) + point;
                bounds = Bounds { corner, ..Bounds::default() };
            }
            let width = self.desired_width(popup).min(screen.x);
            let height = self.desired_height(popup, width).min(screen.y);
            let PerAxis { x: left, y: below } = bounds.corner;
            let (x, y) = match place {
                PopupPlace::Beside if bounds.right() + width <= screen.x => {
                    (bounds.right(), bounds.top() - height)
                }
                PopupPlace::Beside => (left - width, bounds.top() - height),
                PopupPlace::Over => {
                    (left + (bounds.size.x - width) / 2, below + (bounds.size.y - height) / 2)
                }
                _ if height <= below || below >= screen.y - bounds.top() => (left, below - height),
                _ => (left, bounds.top()),
            };
            let (x, y) = (x.clamp(0, screen.x - width), y.clamp(0, screen.y - height));
            self.place(popup, Bounds::new(x, y, width, height));
        }
    }
}
