//! Dragging, resizing and raising a window by hand. It goes by the parent's veto like any change.

use quire_imagepoint::Point;

use crate::{Bounds, Notice, Outcome, PerAxis, Place, Proposal, Style, Tree, WindowId};

/// The depth of the grips along the edges.
const GRIP: f64 = 28.0;
const SMALLEST: i64 = 2 * GRIP as i64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Handle {
    /// The window that it acts on.
    window: WindowId,
    pub touched: WindowId,
    /// Those of the window that was touched.
    style: Style,
    bounds: Bounds,
    resized: PerAxis<bool>,
    is_moving: bool,
}

impl Handle {
    pub fn at(tree: &Tree, id: WindowId, point: Point) -> Option<Self> {
        let touched = &tree.windows[id];
        let (style, rect) = (touched.style, tree.screen_bounds(id).to_rect());
        let (is_right, is_bottom) = (point.x > rect.right - GRIP, point.y < rect.bottom + GRIP);
        let is_corner = is_right && is_bottom && style.contains(Style::RESIZE_CORNER);
        let resized = PerAxis::new(
            is_corner || (is_right && style.contains(Style::RESIZE_RIGHT)),
            is_corner || (is_bottom && style.contains(Style::RESIZE_BOTTOM)),
        );
        let acts =
            Style::DRAG_AT_ONCE | Style::DRAG_ON_HOLD | Style::DRAG_ON_TRAVEL | Style::RAISE_ON_TAP;
        if !(resized.x || resized.y || style.intersects(acts)) {
            return None;
        }
        let own = tree.lineage(id).take_while(|(_, window)| window.owner == touched.owner);
        let (window, target) =
            own.into_iter().find(|(_, window)| !window.style.contains(Style::DELEGATES))?;
        let is_moving = resized.x || resized.y || style.contains(Style::DRAG_AT_ONCE);
        Some(Self { window, touched: id, style, bounds: target.asked_bounds(), resized, is_moving })
    }

    pub fn resizes(&self) -> bool {
        self.resized.x || self.resized.y
    }

    /// Starts to move, if that is what `cause` does for this window.
    pub fn start_on(&mut self, cause: Style) {
        self.is_moving |= self.style.contains(cause);
    }

    pub fn follow(self, tree: &mut Tree, travel: PerAxis<i64>) {
        let Some(window) = tree.get(self.window).filter(|_| self.is_moving) else { return };
        let mut bounds = if self.resizes() { self.bounds } else { self.bounds.moved(travel) };
        if self.resized.x {
            bounds.size.x = window.limit(crate::Axis::X, (bounds.size.x + travel.x).max(SMALLEST));
        }
        if self.resized.y {
            bounds.size.y = window.limit(crate::Axis::Y, (bounds.size.y - travel.y).max(SMALLEST));
            bounds.corner.y = self.bounds.top() - bounds.size.y;
        }
        if bounds != window.asked_bounds()
            && tree.propose(self.window, Proposal::Bounds(bounds)) == Ok(true)
        {
            tree.notices.push(Notice::Decided {
                child: self.window,
                outcome: Outcome::Done,
                bounds,
            });
        }
    }

    pub fn lift(self, tree: &mut Tree, has_travelled: bool) {
        let Some((window, parent)) =
            tree.get(self.window).and_then(|window| Some((window, window.parent?)))
        else {
            return;
        };
        let is_in_front = tree.windows[parent].children.last() == Some(&self.window);
        let place = match has_travelled {
            true if self.is_moving && self.style.contains(Style::RAISE_ON_DRAG) => Place::Front,
            false if self.style.contains(Style::RAISE_ON_TAP) => {
                if is_in_front {
                    Place::Back
                } else {
                    Place::Front
                }
            }
            _ => return,
        };
        // A pop-up's place is not its owner's to change.
        if parent != tree.root {
            tree.propose(self.window, Proposal::Insert(parent, place, window.asked_bounds())).ok();
        }
    }
}
