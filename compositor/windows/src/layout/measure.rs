//! The size that a window desires: just enough for its label and children.

use super::line;
use crate::{Axis, Layout, Tree, WindowId};

impl Tree {
    pub(super) fn desired_width(&self, id: WindowId) -> i64 {
        let window = &self.windows[id];
        if let Some(width) = window.solved.desired_width.get() {
            return width;
        }
        let children = self.children_in_layout(id);
        let widths = children.iter().map(|child| self.desired_width(*child));
        let label = window.label().map_or(0, |label| label.natural_width(&self.fonts));
        let width = self.wrap_around(id, Axis::X, &children, widths, label);
        window.solved.desired_width.set(Some(width));
        width
    }

    pub(super) fn desired_height(&self, id: WindowId, width: i64) -> i64 {
        let window = &self.windows[id];
        if let Some((_, height)) = window.solved.desired_height.get().filter(|(at, _)| *at == width)
        {
            return height;
        }
        let room = (width - window.rules.padding.along(Axis::X)).max(0);
        let children = self.children_in_layout(id);
        let widths = self.widths(id, &children, room);
        let heights =
            children.iter().zip(widths).map(|(child, width)| self.desired_height(*child, width));
        let label = window.label().map_or(0, |label| label.height_for(room, &self.fonts));
        let height = self.wrap_around(id, Axis::Y, &children, heights, label);
        window.solved.desired_height.set(Some((width, height)));
        height
    }

    fn wrap_around(
        &self,
        id: WindowId,
        axis: Axis,
        children: &[WindowId],
        lengths: impl Iterator<Item = i64>,
        label: i64,
    ) -> i64 {
        let rules = &self.windows[id].rules;
        let contents = match rules.layout {
            Layout::Line { axis: along, gap } if along == axis => {
                lengths.sum::<i64>() + line::gaps(children.len(), gap)
            }
            Layout::Free => {
                let starts = children.iter().map(|child| self.windows[*child].rules.position[axis]);
                starts.zip(lengths).map(|(start, length)| start + length).fold(0, i64::max)
            }
            _ => lengths.fold(0, i64::max),
        };
        rules.limit(axis, contents.max(label).saturating_add(rules.padding.along(axis)))
    }
}
