//! A window's place in the tree.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::rc::Rc;

use quire_protocols::client::quire_window_v1::{self as wire, Edges, Event, Place};

use super::{Axis, Node, Window};
use crate::Outcome;

/// A side of a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the side of its name")]
pub enum Side {
    Left,
    Right,
    Above,
    Below,
}

impl Side {
    /// The side across from this one.
    pub fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
            Self::Above => Self::Below,
            Self::Below => Self::Above,
        }
    }

    pub(crate) fn edge(self) -> Edges {
        match self {
            Self::Left => Edges::Left,
            Self::Right => Edges::Right,
            Self::Above => Edges::Top,
            Self::Below => Edges::Bottom,
        }
    }
}

/// Where a pop-up lies from its anchor. It is always wholly on screen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Placement {
    /// Beneath it, or above.
    Below,
    /// To its right, or to its left.
    Beside,
    /// Centred on it.
    Over,
    /// Beneath or above this point, which is measured from its origin.
    At(quire_imagepoint::Point),
    /// Beneath or above where the user has last pressed or drawn.
    AtPen,
}

impl Node {
    pub(super) fn leave_parent(self: &Rc<Self>) {
        if let Some(parent) = self.parent.take().upgrade() {
            parent.held.borrow_mut().retain(|node| !Rc::ptr_eq(node, self));
        }
    }

    /// From back to front.
    pub(super) fn children(&self) -> Vec<Rc<Self>> {
        self.held.borrow().iter().filter(|node| !node.is_popup.get()).cloned().collect()
    }

    fn hold(self: &Rc<Self>, node: &Rc<Self>, index: impl FnOnce(&[Rc<Self>]) -> usize) {
        node.leave_parent();
        node.parent.replace(Rc::downgrade(self));
        node.is_popup.set(false);
        let index = index(&self.held.borrow());
        self.held.borrow_mut().insert(index, node.clone());
    }
}

impl<A: 'static> Window<A> {
    /// Puts `child` in front of the other children, which in a row or column is after them.
    pub fn add(&self, child: &Self) -> Self {
        self.node.hold(&child.node, <[_]>::len);
        self.set(|window| child.edit().insert(window, Place::Front))
    }

    /// Puts `child` behind the other children, which in a row or column is before them.
    pub fn add_first(&self, child: &Self) -> Self {
        self.node.hold(&child.node, |_| 0);
        self.set(|window| child.edit().insert(window, Place::Back))
    }

    /// Puts the window just in front of `sibling`, or just behind it. Nothing happens if that has
    /// no parent.
    pub fn insert_beside(&self, sibling: &Self, place: Place) -> Self {
        let Some(parent) = sibling.parent().filter(|_| sibling != self) else {
            return self.clone();
        };
        let index = |held: &[Rc<Node>]| {
            held.iter().position(|node| Rc::ptr_eq(node, &sibling.node)).unwrap_or(0)
        };
        parent.node.hold(&self.node, |held| index(held) + usize::from(place == Place::Front));
        self.set(|window| window.insert_beside(sibling.edit(), place))
    }

    /// Puts the window on a side of `other`. Unless that is in a row or column which runs that
    /// way, the two are wrapped in a new one.
    pub fn put(&self, side: Side, other: &Self) -> Self {
        let axis = if matches!(side, Side::Left | Side::Right) { Axis::X } else { Axis::Y };
        if other.parent().is_some_and(|parent| parent.node.line.get() != Some(axis)) {
            Self::new(&self.node.link, "group")
                .line(axis, 0)
                .weight(1)
                .insert_beside(other, Place::Front)
                .add(other);
        }
        self.insert_beside(
            other,
            if matches!(side, Side::Left | Side::Above) { Place::Back } else { Place::Front },
        )
    }

    /// Takes the window out of its parent, or off the screen if it is a pop-up.
    pub fn extract(&self) {
        self.edit().extract();
        self.node.leave_parent();
    }

    /// Extracts all the children.
    pub fn remove_children(&self) -> Self {
        self.node.held.take().into_iter().for_each(|node| Self::of(node).extract());
        self.clone()
    }

    /// Restacks the children from back to front. Ties keep their order.
    pub fn sort_by(&self, compare: impl FnMut(&Self, &Self) -> Ordering) -> Self {
        let mut children = self.children();
        children.sort_by(compare);
        children.iter().fold(self.clone(), |parent, child| parent.add(child))
    }

    /// The window that this one was added to.
    pub fn parent(&self) -> Option<Self> {
        self.node.parent.borrow().upgrade().filter(|_| !self.node.is_popup.get()).map(Self::of)
    }

    /// The windows that were added to this one, from back to front.
    pub fn children(&self) -> Vec<Self> {
        self.node.children().into_iter().map(Self::of).collect()
    }

    /// All the windows inside this one, breadth first.
    pub fn descendants(&self) -> impl Iterator<Item = Self> + use<A> {
        let mut queue = VecDeque::from(self.children());
        std::iter::from_fn(move || queue.pop_front().inspect(|next| queue.extend(next.children())))
    }

    /// Gives the window a number to be found by.
    pub fn tag(&self, tag: u32) -> Self {
        self.node.tag.set(tag);
        self.set(|window| window.set_tag(tag))
    }

    /// The window's number, which starts as 0.
    pub fn current_tag(&self) -> u32 {
        self.node.tag.get()
    }

    /// The nearest descendant with this tag.
    pub fn find(&self, tag: u32) -> Option<Self> {
        self.descendants().find(|window| window.current_tag() == tag)
    }

    /// The nearest ancestor with this tag.
    pub fn find_above(&self, tag: u32) -> Option<Self> {
        std::iter::successors(self.parent(), Self::parent)
            .find(|window| window.current_tag() == tag)
    }

    /// Runs `handler` when the parent has gone, and a handle has kept this window alive.
    pub fn on_orphaned<R: Outcome>(&self, handler: impl Fn(&mut A) -> R + 'static) -> Self {
        self.on_event(move |app, event| matches!(event, Event::Orphaned).then(|| handler(app)))
    }

    /// Runs `handler` when a press elsewhere has taken the pop-up away.
    pub fn on_dismissed<R: Outcome>(&self, handler: impl Fn(&mut A) -> R + 'static) -> Self {
        self.on_event(move |app, event| matches!(event, Event::Dismissed).then(|| handler(app)))
    }

    /// Shows the window in front of all others, by `anchor`, until the user presses elsewhere.
    pub fn pop_up(&self, anchor: &Self, placement: Placement) {
        let (placement, at) = match placement {
            Placement::Below => (wire::Placement::Below, Default::default()),
            Placement::Beside => (wire::Placement::Beside, Default::default()),
            Placement::Over => (wire::Placement::Over, Default::default()),
            Placement::AtPen => (wire::Placement::Pen, Default::default()),
            Placement::At(point) => (wire::Placement::Point, point),
        };
        anchor.node.hold(&self.node, <[_]>::len);
        self.node.is_popup.set(true);
        self.edit().pop_up(anchor.edit(), placement, at.x as i32, at.y as i32);
    }
}
