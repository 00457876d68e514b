//! Layout episodes.
//!
//! Widths are wished from the leaves up and granted from the root down; heights follow, since
//! wrapped text needs its width first. Wishes are cached, and only windows that are marked dirty or
//! change size are arranged again.

mod line;
mod measure;
mod popup;
mod scroll;

use std::cell::Cell;

use crate::{Align, Axis, Bounds, InputFlags, Layout, Notice, PerAxis, Tree, WindowId};

/// What layout remembers about a window.
#[derive(Debug, Default)]
pub(crate) struct Solved {
    is_arranged: bool,
    desired_width: Cell<Option<i64>>,
    /// A width, and the height desired at that width.
    desired_height: Cell<Option<(i64, i64)>>,
    pub scroll_offset: PerAxis<i64>,
    /// The greatest offset.
    pub scroll_range: PerAxis<i64>,
    /// The size and offset that the owner was last told.
    reported: Option<[i32; 4]>,
}

impl Solved {
    pub fn invalidate(&mut self) {
        self.is_arranged = false;
        self.desired_width.take();
        self.desired_height.take();
    }
}

impl Tree {
    /// Runs an episode: gives every window on screen its bounds.
    pub fn lay_out(&mut self) {
        self.dismiss_stranded_popups();
        if !self.windows[self.root].solved.is_arranged {
            self.arrange(self.root);
            self.place_popups();
            self.place_thumbs();
        }
    }

    fn place(&mut self, id: WindowId, bounds: Bounds) {
        let window = &mut self.windows[id];
        let is_resized = std::mem::replace(&mut window.bounds, bounds).size != bounds.size;
        if is_resized {
            window.decoration.take();
        }
        if is_resized || !window.solved.is_arranged {
            self.arrange(id);
        }
    }

    fn arrange(&mut self, id: WindowId) {
        let window = &self.windows[id];
        let room =
            Bounds { size: window.bounds.size, ..Bounds::default() }.inset(window.rules.padding);
        let children = self.children_in_layout(id);
        let widths = self.widths(id, &children, room.size.x);
        let heights = self.heights(id, &children, &widths, room.size.y);
        let sizes: Vec<_> =
            widths.into_iter().zip(heights).map(|(x, y)| PerAxis { x, y }).collect();

        let layout = window.rules.layout;
        let mut room = self.scrolled_room(id, room, &sizes);
        for (child, size) in children.into_iter().zip(sizes) {
            let rules = &self.windows[child].rules;
            let aligned =
                |axis| room.corner[axis] + rules.align[axis].offset(room.size[axis] - size[axis]);
            let mut corner = PerAxis::from_fn(aligned);
            match layout {
                Layout::Free => corner = rules.position,
                Layout::Line { axis, gap } => {
                    corner[axis] = line::take(&mut room, axis, size[axis], gap)
                }
                _ => {}
            }
            self.place(child, Bounds { corner, size });
        }
        self.windows[id].solved.is_arranged = true;
        self.report(id);
    }

    /// Pop-ups and thumbs follow other windows, so they are placed after the rest.
    fn children_in_layout(&self, id: WindowId) -> Vec<WindowId> {
        let window = &self.windows[id];
        if matches!(window.rules.layout, Layout::Track { .. }) {
            return Vec::new();
        }
        let is_popup =
            |child| id == self.root && self.popups.iter().any(|(popup, _)| *popup == child);
        let children = window.children.iter().copied();
        children.filter(|child| self.windows[*child].rules.visible && !is_popup(*child)).collect()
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
        let rules = children.iter().map(|child| &self.windows[*child].rules);
        let wishes = (0..children.len()).map(&wish);
        let room = match self.windows[id].rules.layout {
            Layout::Free => return wishes.collect(),
            Layout::Line { axis: along, gap } if along == axis => {
                return line::share(
                    rules.zip(wishes),
                    axis,
                    room - line::gaps(children.len(), gap),
                );
            }
            Layout::Scroll(scrolls) if scrolls[axis] => wishes.fold(room, i64::max),
            _ => room,
        };
        let fit = |index, align| if align == Align::Fill { room } else { wish(index).min(room) };
        rules
            .enumerate()
            .map(|(index, rules)| rules.limit(axis, fit(index, rules.align[axis])))
            .collect()
    }

    fn report(&mut self, id: WindowId) {
        let window = &mut self.windows[id];
        let (size, offset) = (window.bounds.size, window.solved.scroll_offset);
        let geometry = Some([size.x, size.y, offset.x, offset.y].map(|length| length as i32));
        if window.input.flags.contains(InputFlags::GEOMETRY) && window.solved.reported != geometry {
            window.solved.reported = geometry;
            self.notices.push(Notice::Geometry(id));
        }
    }
}

#[cfg(test)]
mod tests;
