//! The size that a window desires, and its baselines.

use super::line;
use crate::{Axis, Layout, PerAxis, Style, Tree, WindowId};

const MOST_WIDTHS: usize = 256;

impl Tree {
    pub(super) fn desired_width(&self, id: WindowId) -> i64 {
        let window = &self.windows[id];
        if let Some(width) = window.solved.desired_width.get() {
            return width.into();
        }
        let width = self.desire(id, Axis::X, || {
            let children = self.children_in_layout(id);
            let contents = match window.rules.layout {
                Layout::Table => self.table_size(id, &children, None).x,
                Layout::Custom => self.custom_size(id, &children, None).x,
                _ => self.extent(
                    id,
                    Axis::X,
                    &children,
                    children.iter().map(|child| self.desired_width(*child)),
                ),
            };
            contents.max(window.label().map_or(0, |label| label.natural_width(&self.fonts)))
        });
        window.solved.desired_width.set(Some(width as i32));
        width
    }

    pub(super) fn desired_height(&self, id: WindowId, width: i64) -> i64 {
        let window = &self.windows[id];
        if let Some((_, height)) =
            window.solved.desired_height.get().filter(|(at, _)| i64::from(*at) == width)
        {
            return height.into();
        }
        if let Some(height) = self.earlier_height(id, width) {
            return height;
        }
        let height = self.desire(id, Axis::Y, || {
            let (children, room) =
                (self.children_in_layout(id), (width - window.insets().along(Axis::X)).max(0));
            let contents = match window.rules.layout {
                Layout::Table => self.table_size(id, &children, Some(room)).y,
                Layout::Custom => self.custom_size(id, &children, Some(room)).y,
                _ => {
                    let heights = children
                        .iter()
                        .zip(self.widths(id, &children, room))
                        .map(|(child, width)| self.desired_height(*child, width));
                    self.extent(id, Axis::Y, &children, heights)
                }
            };
            contents.max(window.label().map_or(0, |label| label.height_for(room, &self.fonts)))
        });
        if let Some(evicted) =
            window.solved.desired_height.replace(Some((width as i32, height as i32)))
        {
            self.earlier_heights.borrow_mut().entry(id).or_default().push(evicted);
        }
        height
    }

    /// Tables and constraints try a child at several widths. Nested, they would take exponential
    /// time if only the last answer were kept, or if there were no end to the widths.
    fn earlier_height(&self, id: WindowId, width: i64) -> Option<i64> {
        let all = self.earlier_heights.borrow();
        let heights = all.get(&id)?;
        let exact = heights.iter().find(|(at, _)| i64::from(*at) == width);
        exact.or(heights.get(MOST_WIDTHS)).map(|(_, height)| i64::from(*height))
    }

    pub(crate) fn desired_size(&self, id: WindowId) -> PerAxis<i64> {
        let width = self.desired_width(id);
        PerAxis::new(width, self.desired_height(id, width))
    }

    /// From the lower left corner of the window at `size`: its owner's, or else those of its text.
    pub(super) fn baseline(&self, id: WindowId, size: PerAxis<i64>) -> PerAxis<i64> {
        let window = &self.windows[id];
        let of_text = || {
            window.label().map(|label| {
                label.baseline(
                    crate::Bounds { size, ..Default::default() }.inset(window.insets()),
                    &self.fonts,
                )
            })
        };
        window.rare().baseline.or_else(of_text).unwrap_or_default()
    }

    /// The room inside a window along an axis, if its contents have no say in it.
    pub(super) fn imposed_room(&self, id: WindowId, axis: Axis) -> Option<i64> {
        let window = &self.windows[id];
        let is_imposed =
            !window.rules.wraps[axis] || window.rules.min[axis] >= window.rules.max[axis];
        is_imposed.then(|| {
            (window.limit(axis, window.rules.size[axis]) - window.insets().along(axis)).max(0)
        })
    }

    fn desire(&self, id: WindowId, axis: Axis, contents: impl FnOnce() -> i64) -> i64 {
        let window = &self.windows[id];
        let mut length = match (window.rules.wraps[axis], window.rules.layout) {
            (false, _) => window.rules.size[axis],
            (_, Layout::Own) => window.rare().own_layout.desired[axis],
            _ => contents().saturating_add(window.insets().along(axis)).min(i32::MAX.into()),
        };
        if let step @ 1.. = window.pixels(window.rare().step[axis]) {
            length = (length.max(1) + step - 1) / step * step;
        }
        length = window.limit(axis, length);
        if window.style.contains(Style::LIMIT_TO_ROOT) {
            length.min(self.windows[self.root].bounds.size[axis])
        } else {
            length
        }
    }

    /// The room that children of these lengths take.
    fn extent(
        &self,
        id: WindowId,
        axis: Axis,
        children: &[WindowId],
        lengths: impl Iterator<Item = i64>,
    ) -> i64 {
        let window = &self.windows[id];
        match window.rules.layout {
            Layout::Line { axis: along, gap } if along == axis => {
                lengths.sum::<i64>() + line::gaps(children.len(), window.pixels(gap))
            }
            Layout::Free => {
                let starts = children.iter().map(|child| self.windows[*child].rules.position[axis]);
                let reach = |(start, length): (i64, i64)| match window
                    .origin
                    .offset(PerAxis::new(2, 2))[axis]
                {
                    0 => start + length,
                    1 => 2 * (start + length).max(-start),
                    _ => -start,
                };
                starts.zip(lengths).map(reach).fold(0, i64::max)
            }
            _ => lengths.fold(0, i64::max),
        }
    }
}
