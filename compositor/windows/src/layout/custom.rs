//! Custom layout: each child's x, y, width and height follow from its parent or a sibling.
//!
//! Edges name pixels, so the maximum edge is the last pixel inside, and "after" it abuts.

use std::collections::HashMap;

use crate::{Axis, Bounds, LayoutError, PerAxis, Tree, WindowId};

/// A window that wraps around children who depend on its size must be stable within this many tries.
const ROUNDS: usize = 10;
/// The order of a child's constraints.
const SIZES: usize = 2;

/// A line of a window, or its length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Edge {
    /// The left or bottom pixel.
    #[default]
    Min,
    /// The middle.
    Centre,
    /// The right or top pixel.
    Max,
    /// The baseline.
    Baseline,
    /// The width or height.
    Size,
}

/// How a measure of the reference is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// One pixel less, plus the value.
    Before,
    /// As it is, plus the value.
    SameAs,
    /// One pixel more, plus the value.
    After,
    /// The value, as a percentage of it.
    Percent,
}

/// The window that a constraint refers to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reference {
    /// The room inside the parent. A sibling that is not there stands for this too.
    #[default]
    Parent,
    /// A sibling, or the child itself.
    Window(WindowId),
    /// The rearmost sibling with this tag.
    Tag(u32),
}

/// Where a constraint's number comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Source {
    /// The child's own position, or its desired size.
    #[default]
    AsIs,
    /// The value.
    Absolute,
    /// For x or y, the child's `own` edge goes to that measure. For a width or height, it is that
    /// measure if `edge` is `Size`, and otherwise the child's far side reaches it.
    Relative {
        /// The child's edge.
        own: Edge,
        /// How the measure is taken.
        relation: Relation,
        /// Of which window.
        reference: Reference,
        /// What is measured.
        edge: Edge,
        /// Whether on the other axis.
        is_opposite: bool,
    },
}

/// One of a child's four rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Constraint {
    /// Where the number comes from.
    pub source: Source,
    /// A length in the parent's unit, or a percentage.
    pub value: i64,
    /// While the parent wraps this axis, the size is the desired one instead.
    pub is_as_is_when_wrapped: bool,
    /// While the parent wraps this axis, the size is at least the desired one.
    pub is_at_least_as_is: bool,
    /// The parent does not wrap around this size.
    pub is_excluded: bool,
}

/// A child's index, and which of its four numbers.
type Unknown = (usize, usize);

struct Solver<'a> {
    tree: &'a Tree,
    parent: WindowId,
    children: &'a [WindowId],
    by_id: HashMap<WindowId, usize>,
    by_tag: HashMap<u32, usize>,
    room: PerAxis<i64>,
    wraps: PerAxis<bool>,
    known: Vec<[Option<i64>; 4]>,
}

impl Tree {
    pub(super) fn custom_size(
        &self,
        id: WindowId,
        children: &[WindowId],
        width: Option<i64>,
    ) -> PerAxis<i64> {
        let imposed =
            PerAxis::new(width.or(self.imposed_room(id, Axis::X)), self.imposed_room(id, Axis::Y));
        let mut solver =
            Solver::new(self, id, children, PerAxis::from_fn(|axis| imposed[axis].unwrap_or(0)));
        for _ in 0..ROUNDS {
            let extent = solver.solve().1;
            let wrapped = PerAxis::from_fn(|axis| {
                imposed[axis].unwrap_or(extent.size[axis].min(i32::MAX.into()))
            });
            if std::mem::replace(&mut solver.room, wrapped) == wrapped {
                return wrapped;
            }
        }
        self.windows[id].solved.failure.set(Some(LayoutError::CustomLoop));
        solver.room = PerAxis::from_fn(|axis| imposed[axis].unwrap_or(0));
        solver.solve().1.size
    }

    pub(super) fn custom_places(&self, id: WindowId, children: &[WindowId]) -> Vec<Bounds> {
        let inner = self.windows[id].inner();
        let mut solver = Solver::new(self, id, children, inner.size);
        let (places, extent) = solver.solve();
        // Wrapping takes away the room around the children, on either side.
        let shift = PerAxis::from_fn(|axis| {
            if solver.wraps[axis] && extent.size[axis] == inner.size[axis] {
                -extent.corner[axis]
            } else {
                0
            }
        });
        places.into_iter().map(|place| place.moved(inner.corner + shift)).collect()
    }
}

impl<'a> Solver<'a> {
    fn new(tree: &'a Tree, parent: WindowId, children: &'a [WindowId], room: PerAxis<i64>) -> Self {
        let by_id = children.iter().copied().zip(0..).collect();
        let by_tag = children
            .iter()
            .enumerate()
            .rev()
            .map(|(index, child)| (tree.windows[*child].tag, index))
            .collect();
        let wraps = PerAxis::from_fn(|axis| tree.imposed_room(parent, axis).is_none());
        Self { tree, parent, children, by_id, by_tag, room, wraps, known: Vec::new() }
    }

    /// The children's bounds, and the box around those that count for wrapping.
    fn solve(&mut self) -> (Vec<Bounds>, Bounds) {
        self.known = vec![[None; 4]; self.children.len()];
        // A stack of our own, since a chain of siblings may be longer than the thread's.
        let (mut stack, mut is_stacked) = (Vec::new(), vec![[false; 4]; self.children.len()]);
        for first in
            (0..self.children.len()).flat_map(|child| (0..4).map(move |number| (child, number)))
        {
            stack.extend(self.known[first.0][first.1].is_none().then_some(first));
            while let Some(&(child, number)) = stack.last() {
                is_stacked[child][number] = true;
                let value = match self.evaluate((child, number)) {
                    Err(needed) if !is_stacked[needed.0][needed.1] => {
                        stack.push(needed);
                        continue;
                    }
                    Err(_) => {
                        self.tree.windows[self.parent]
                            .solved
                            .failure
                            .set(Some(LayoutError::CustomLoop));
                        0
                    }
                    Ok(value) => value,
                };
                self.known[child][number] = Some(
                    value.clamp(if number < SIZES { i32::MIN.into() } else { 0 }, i32::MAX.into()),
                );
                stack.pop();
            }
        }
        let places: Vec<_> = self
            .known
            .iter()
            .map(|numbers| numbers.map(Option::unwrap_or_default))
            .map(|[x, y, w, h]| Bounds::new(x, y, w, h))
            .collect();
        let spans = PerAxis::from_fn(|axis| {
            let counted = places
                .iter()
                .enumerate()
                .filter(|(child, _)| !self.constraint((*child, SIZES + axis as usize)).is_excluded);
            counted
                .map(|(_, place)| (place.corner[axis], place.corner[axis] + place.size[axis]))
                .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
                .unwrap_or_default()
        });
        (
            places,
            Bounds {
                corner: PerAxis::from_fn(|axis| spans[axis].0),
                size: PerAxis::from_fn(|axis| spans[axis].1 - spans[axis].0),
            },
        )
    }

    /// A guest has no say in its host's layout.
    fn constraint(&self, (child, number): Unknown) -> Constraint {
        let window = &self.tree.windows[self.children[child]];
        if window.owner == self.tree.windows[self.parent].owner {
            window.rare().constraints[number]
        } else {
            Constraint::default()
        }
    }

    /// The number, or the one that must be known first.
    fn evaluate(&self, (child, number): Unknown) -> Result<i64, Unknown> {
        let (axis, is_size, id) = (Axis::BOTH[number % 2], number >= SIZES, self.children[child]);
        let (constraint, parent) =
            (self.constraint((child, number)), &self.tree.windows[self.parent]);
        let as_is = || match (is_size, axis) {
            (false, _) => Ok::<_, Unknown>(self.tree.windows[id].rules.position[axis]),
            (true, Axis::X) => Ok(self.tree.desired_width(id)),
            (true, Axis::Y) => Ok(self.tree.desired_height(id, self.number(child, SIZES)?)),
        };
        let is_wrapped = is_size && self.wraps[axis];
        let value = match constraint.source {
            _ if is_wrapped && constraint.is_as_is_when_wrapped => as_is()?,
            Source::AsIs => as_is()?,
            Source::Absolute => parent.pixels(constraint.value),
            Source::Relative { own, relation, reference, edge, is_opposite } => {
                let measure =
                    self.measure(reference, if is_opposite { axis.other() } else { axis }, edge)?;
                let offset = parent.pixels(constraint.value);
                let target = match relation {
                    Relation::Before => measure - 1 + offset,
                    Relation::SameAs => measure + offset,
                    Relation::After => measure + 1 + offset,
                    Relation::Percent => measure.saturating_mul(constraint.value) / 100,
                };
                match (is_size, edge) {
                    (false, _) => target - self.edge_offset(child, axis, own)?,
                    (true, Edge::Size) => target,
                    (true, _) => {
                        target + 1 - self.number(child, axis as usize)? + self.shadow(child, axis).1
                    }
                }
            }
        };
        Ok(if is_wrapped && constraint.is_at_least_as_is { value.max(as_is()?) } else { value })
    }

    fn measure(&self, reference: Reference, axis: Axis, edge: Edge) -> Result<i64, Unknown> {
        let sibling = match reference {
            Reference::Parent => None,
            Reference::Window(id) => self.by_id.get(&id),
            Reference::Tag(tag) => self.by_tag.get(&tag),
        };
        Ok(match (sibling, edge) {
            (None, Edge::Min | Edge::Baseline) => 0,
            (None, Edge::Centre) => self.room[axis] / 2,
            (None, Edge::Max) => self.room[axis] - 1,
            (None, Edge::Size) => self.room[axis],
            (Some(&child), Edge::Size) => self.number(child, SIZES + axis as usize)?,
            (Some(&child), edge) => {
                self.number(child, axis as usize)? + self.edge_offset(child, axis, edge)?
            }
        })
    }

    /// From a child's corner to one of its edges, which leave out its shadow.
    fn edge_offset(&self, child: usize, axis: Axis, edge: Edge) -> Result<i64, Unknown> {
        let (before, after) = self.shadow(child, axis);
        let length =
            || self.number(child, SIZES + axis as usize).map(|length| length - before - after);
        Ok(match edge {
            Edge::Min | Edge::Size => before,
            Edge::Centre => before + length()? / 2,
            Edge::Max => before + length()? - 1,
            Edge::Baseline => self.tree.baseline(
                self.children[child],
                PerAxis::new(self.number(child, SIZES)?, self.number(child, SIZES + 1)?),
            )[axis],
        })
    }

    /// What a child's shadow takes at the start and at the end of an axis.
    fn shadow(&self, child: usize, axis: Axis) -> (i64, i64) {
        let depth = self.tree.windows[self.children[child]]
            .paint
            .as_ref()
            .map_or(0, |paint| paint.look.shadow_depth.into());
        if axis == Axis::X { (0, depth) } else { (depth, 0) }
    }

    fn number(&self, child: usize, number: usize) -> Result<i64, Unknown> {
        self.known[child][number].ok_or((child, number))
    }
}
