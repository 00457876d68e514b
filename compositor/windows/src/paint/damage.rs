//! Drawing, and asking for it.
//!
//! A window keeps all that it was given, so being covered or scrolled costs its owner nothing. Only
//! one that asks for repaints has dirty parts: those it has never been asked for, or has marked.

use std::collections::BTreeMap;

use quire_imagepoint::DisplayList;

use super::{Lease, Paint};
use crate::{Bounds, Notice, Owner, PerAxis, Style, Tree, WindowId};

/// Past this, the oldest clean parts count as dirty again, which costs only a repaint.
const MOST_CLEAN_PARTS: usize = 256;

bitflags::bitflags! {
    /// How a rectangle is copied. The bits are the protocol's.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct CopyFlags: u32 {
        /// The source does not become dirty.
        const SOURCE_STAYS_CLEAN = 1;
        /// Copies of dirty pixels do not become dirty.
        const COPY_STAYS_CLEAN = 2;
        /// Children wholly inside the source do not travel with it.
        const CHILDREN_STAY = 4;
    }
}

impl Paint {
    fn dirty(&mut self, rect: Bounds) {
        self.clean = self.clean.iter().flat_map(|part| part.without(rect)).collect();
        self.clean.drain(..self.clean.len().saturating_sub(MOST_CLEAN_PARTS));
    }

    fn make_clean(&mut self, mut rect: Bounds) {
        self.dirty(rect);
        // Scrolling cleans strip after strip, which together are one rectangle.
        let area = |rect: Bounds| i128::from(rect.size.x) * i128::from(rect.size.y);
        while let Some(index) =
            self.clean.iter().position(|part| area(part.union(rect)) == area(*part) + area(rect))
        {
            rect = rect.union(self.clean.remove(index));
        }
        self.clean.extend((!rect.is_empty()).then_some(rect));
    }

    fn dirty_within(&self, rect: Bounds) -> Vec<Bounds> {
        self.clean.iter().fold(vec![rect], |rest, clean| {
            rest.into_iter().flat_map(|part| part.without(*clean)).collect()
        })
    }
}

impl Tree {
    /// Replaces the segments that `list` names, and removes those it leaves empty.
    pub fn draw(&mut self, id: WindowId, list: DisplayList, lease: Option<Lease>) {
        self.paint(id, |paint| paint.drawing.draw(list, lease));
    }

    /// Removes what is drawn in a rectangle, or all of it.
    pub fn erase(&mut self, id: WindowId, rect: Option<Bounds>) {
        self.paint(id, |paint| match rect {
            Some(rect) if paint.drawing.erase(rect) => {}
            Some(_) => paint.clean.clear(),
            None => paint.drawing = super::Drawing::default(),
        });
    }

    /// Marks a rectangle as needing a repaint, or as not needing one.
    pub fn set_dirty(&mut self, id: WindowId, rect: Bounds, is_dirty: bool) {
        if let Some(paint) =
            self.windows.get_mut(id).map(|window| window.paint.get_or_insert_default())
        {
            if is_dirty { paint.dirty(rect) } else { paint.make_clean(rect) }
        }
    }

    /// Copies what is drawn in `source` so that its lower left corner lands on `to`.
    pub fn copy_rect(&mut self, id: WindowId, source: Bounds, to: PerAxis<i64>, flags: CopyFlags) {
        let travel = to + -source.corner;
        self.paint(id, |paint| {
            let dirty = paint.dirty_within(source);
            if !flags.contains(CopyFlags::SOURCE_STAYS_CLEAN) {
                paint.dirty(source);
            }
            paint.make_clean(source.moved(travel));
            if !flags.contains(CopyFlags::COPY_STAYS_CLEAN) {
                dirty.into_iter().for_each(|part| paint.dirty(part.moved(travel)));
            }
            if !paint.drawing.copy(source, travel) {
                paint.clean.clear();
            }
        });
        let children = self
            .get(id)
            .filter(|_| !flags.contains(CopyFlags::CHILDREN_STAY))
            .map(|window| window.children.clone());
        for child in children.unwrap_or_default() {
            let bounds = self.windows[child].asked_bounds();
            if bounds.within(source) == bounds {
                self.edit_rules(child, |rules| rules.position = rules.position + travel);
            }
        }
    }

    /// Asks each owner that is not at it already to repaint what is dirty and shows. That counts
    /// as clean from now on, so what is marked meanwhile is asked for next time.
    pub fn ask_for_repaints(&mut self) {
        if self.repainters.0.is_empty() {
            return;
        }
        let (mut showing, mut asked) = (Vec::new(), BTreeMap::<Owner, Vec<_>>::new());
        self.find_repainters(self.root, self.windows[self.root].bounds, &mut showing);
        for (id, rect) in showing {
            let window = &mut self.windows[id];
            let paint = window.paint.get_or_insert_default();
            if let Some(dirty) = paint.dirty_within(rect).into_iter().reduce(Bounds::union) {
                paint.make_clean(dirty);
                asked.entry(window.owner).or_default().push((id, dirty));
            }
        }
        self.repainters.1.extend(asked.keys());
        self.notices.extend(asked.into_iter().map(|(owner, parts)| Notice::Repaint(owner, parts)));
    }

    /// An owner has finished the repaint that it was asked for, or has gone.
    pub fn end_repaint(&mut self, owner: Owner) {
        self.repainters.1.remove(&owner);
    }

    /// `clip` is in the parent's coordinates.
    fn find_repainters(&self, id: WindowId, clip: Bounds, found: &mut Vec<(WindowId, Bounds)>) {
        let window = &self.windows[id];
        let clip = clip.within(window.bounds).moved(-window.bounds.corner);
        if !window.rules.visible || clip.is_empty() {
            return;
        }
        if window.style & (Style::REPAINTS | Style::UNPAINTABLE) == Style::REPAINTS
            && !self.repainters.1.contains(&window.owner)
        {
            found.push((id, clip.moved(-window.origin.offset(window.bounds.size))));
        }
        window.children.iter().for_each(|child| self.find_repainters(*child, clip, found));
    }

    fn paint(&mut self, id: WindowId, change: impl FnOnce(&mut Paint)) {
        if let Some(window) =
            self.windows.get_mut(id).filter(|window| !window.style.contains(Style::UNPAINTABLE))
        {
            change(window.paint.get_or_insert_default());
            self.touch();
        }
    }
}
