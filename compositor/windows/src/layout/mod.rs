//! Layout episodes.
//!
//! Widths are wished from the leaves up and granted from the root down; heights follow, since
//! wrapped text needs its width first. Wishes are cached, and only windows that are marked dirty or
//! change size are arranged again.

mod bar;
mod custom;
mod line;
mod measure;
mod own;
mod popup;
mod rules;
mod scroll;
mod table;

use std::cell::Cell;

pub use custom::{Constraint, Edge, Reference, Relation, Source};
pub(crate) use own::OwnLayout;
pub use popup::PopupPlace;
pub use rules::{Align, Layout, LayoutError, Rules, Unit};
pub use scroll::ScrollStep;
pub(crate) use scroll::Scrolling;
pub use table::{Count, Order, Spare, Table, TrackSize, Tracks};

use crate::{Axis, Bounds, InputFlags, Notice, PerAxis, Style, Tree, WindowId};

/// What layout remembers about a window.
#[derive(Debug, Default)]
pub(crate) struct Solved {
    is_arranged: bool,
    /// Whether all that lies inside it is arranged too.
    is_settled: bool,
    desired_width: Cell<Option<i32>>,
    /// A width, and the height desired at that width.
    desired_height: Cell<Option<(i32, i32)>>,
    /// Found while measuring, and told when the window is arranged.
    failure: Cell<Option<LayoutError>>,
}

impl Tree {
    /// Runs an episode: gives every window on screen its bounds.
    pub fn lay_out(&mut self) {
        self.dismiss_stranded_popups();
        // A scroller that follows another learns the offset only once that one is arranged.
        for _ in 0..2 {
            if !self.windows[self.root].solved.is_settled {
                self.arrange(self.root);
                self.place_popups();
                self.place_thumbs();
                self.lead_followers();
            }
        }
        self.tell_watchers();
    }

    /// Lays out a window that has no parent, at `size` or else at the size it desires.
    pub fn lay_out_apart(&mut self, id: WindowId, size: PerAxis<Option<i64>>) {
        if self.get(id).is_some_and(|window| window.parent.is_none()) {
            let width = size.x.unwrap_or_else(|| self.desired_width(id));
            self.place(
                id,
                Bounds::new(0, 0, width, size.y.unwrap_or_else(|| self.desired_height(id, width))),
            );
        }
    }

    /// Marks a window whose contents have changed. The mark climbs while windows wrap around
    /// their contents; above that, it only shows the next episode the way.
    pub(crate) fn invalidate(&mut self, id: WindowId) {
        self.earlier_heights.take();
        let (mut next, mut is_affected) = (Some(id), true);
        while let Some(window) = next.and_then(|id| self.windows.get_mut(id)) {
            if is_affected {
                window.solved = Solved::default();
            }
            window.solved.is_settled = false;
            is_affected &= window.rules.wraps != PerAxis::new(false, false);
            next = window.parent;
        }
        self.touch();
    }

    /// Marks a window whose own rules have changed, which always concerns its parent.
    pub(crate) fn invalidate_with_parent(&mut self, id: WindowId) {
        self.invalidate(id);
        self.get(id)
            .and_then(|window| window.parent)
            .into_iter()
            .for_each(|parent| self.invalidate(parent));
    }

    pub(crate) fn invalidate_all(&mut self) {
        self.earlier_heights.take();
        self.windows.values_mut().for_each(|window| window.solved = Solved::default());
        self.touch();
    }

    fn place(&mut self, id: WindowId, bounds: Bounds) {
        let window = &mut self.windows[id];
        let before = std::mem::replace(&mut window.bounds, bounds);
        if before.size != bounds.size {
            window.forget_decoration();
            (window.solved.is_arranged, window.solved.is_settled) = (false, false);
        }
        let is_settled = window.solved.is_settled;
        self.note_change(id, before);
        if !is_settled {
            self.arrange(id);
        }
    }

    fn arrange(&mut self, id: WindowId) {
        let window = &mut self.windows[id];
        if let Some(rare) =
            window.rare.as_mut().filter(|_| !matches!(window.rules.layout, Layout::Scroll(_)))
        {
            (rare.scrolling.offset, rare.scrolling.range) = Default::default();
        }
        let children = self.children_in_layout(id);
        let places = match (self.windows[id].solved.is_arranged, self.windows[id].rules.layout) {
            (true, _) => children.iter().map(|child| self.windows[*child].bounds).collect(),
            (_, Layout::Table) => self.table_places(id, &children),
            (_, Layout::Custom) => self.custom_places(id, &children),
            (_, Layout::Own) => self.own_places(id, &children),
            _ => self.simple_places(id, &children),
        };
        children.into_iter().zip(places).for_each(|(child, bounds)| self.place(child, bounds));
        let solved = &mut self.windows[id].solved;
        (solved.is_arranged, solved.is_settled) = (true, true);
        self.notices.extend(solved.failure.take().map(|error| Notice::LayoutFailed(id, error)));
        self.report(id);
    }

    fn simple_places(&mut self, id: WindowId, children: &[WindowId]) -> Vec<Bounds> {
        let room = self.windows[id].inner();
        let widths = self.widths(id, children, room.size.x);
        let heights = self.heights(id, children, &widths, room.size.y);
        let sizes: Vec<_> =
            widths.into_iter().zip(heights).map(|(x, y)| PerAxis { x, y }).collect();

        let mut room = self.scrolled_room(id, room, &sizes);
        let window = &self.windows[id];
        let place = |(child, size): (&WindowId, PerAxis<i64>)| {
            let rules = &self.windows[*child].rules;
            let mut corner = PerAxis::from_fn(|axis| {
                room.corner[axis] + rules.align[axis].offset(room.size[axis] - size[axis])
            });
            match window.rules.layout {
                Layout::Free => corner = window.origin.offset(window.bounds.size) + rules.position,
                Layout::Line { axis, gap } => {
                    corner[axis] = line::take(&mut room, axis, size[axis], window.pixels(gap))
                }
                _ => {}
            }
            Bounds { corner, size }
        };
        children.iter().zip(sizes).map(place).collect()
    }

    /// Pop-ups and thumbs follow other windows, so they are placed after the rest.
    fn children_in_layout(&self, id: WindowId) -> Vec<WindowId> {
        let window = &self.windows[id];
        if matches!(window.rules.layout, Layout::Track { .. }) {
            return Vec::new();
        }
        let is_popup =
            |child| id == self.root && self.popups.iter().any(|(popup, _)| *popup == child);
        window
            .children
            .iter()
            .copied()
            .filter(|child| self.windows[*child].rules.visible && !is_popup(*child))
            .collect()
    }

    fn widths(&self, id: WindowId, children: &[WindowId], room: i64) -> Vec<i64> {
        self.grant(id, children, Axis::X, room, |index| self.desired_width(children[index]))
    }

    fn heights(&self, id: WindowId, children: &[WindowId], widths: &[i64], room: i64) -> Vec<i64> {
        self.grant(id, children, Axis::Y, room, |index| {
            self.desired_height(children[index], widths[index])
        })
    }

    /// The lengths along `axis` that the children of `id` get.
    fn grant(
        &self,
        id: WindowId,
        children: &[WindowId],
        axis: Axis,
        room: i64,
        wish: impl Fn(usize) -> i64,
    ) -> Vec<i64> {
        let (parent, windows) =
            (&self.windows[id], children.iter().map(|child| &self.windows[*child]));
        let wishes = (0..children.len()).map(&wish);
        let room = match parent.rules.layout {
            // Only the size that the parent has agreed to counts, or limits would get round it.
            Layout::Free if parent.style.contains(Style::CAPTURES_GEOMETRY) => {
                return windows.map(|child| child.rules.size[axis]).collect();
            }
            Layout::Free => return wishes.collect(),
            Layout::Line { axis: along, gap } if along == axis => {
                return line::share(
                    windows.zip(wishes),
                    axis,
                    room - line::gaps(children.len(), parent.pixels(gap)),
                );
            }
            Layout::Scroll(scrolls) if scrolls[axis] => wishes.fold(room, i64::max),
            _ => room,
        };
        let fit = |(index, child): (usize, &crate::Window)| {
            let length = child.limit(
                axis,
                if child.rules.align[axis] == Align::Fill { room } else { wish(index).min(room) },
            );
            if child.owner == parent.owner { length } else { length.min(room) }
        };
        windows.enumerate().map(fit).collect()
    }

    fn report(&mut self, id: WindowId) {
        let window = &mut self.windows[id];
        if window.input.contains(InputFlags::GEOMETRY) {
            let (size, offset) = (window.bounds.size, window.scroll_offset());
            let geometry = Some([size.x, size.y, offset.x, offset.y].map(|length| length as i32));
            if std::mem::replace(&mut window.rare_mut().reported, geometry) != geometry {
                self.notices.push(Notice::Geometry(id));
            }
        }
    }
}

#[cfg(test)]
mod tests;
