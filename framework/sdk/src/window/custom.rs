//! Layout by constraints, and layout in code.

use std::cell::RefCell;

use quire_protocols::client::quire_window_v1::{
    ConstraintFlags, Edge, Event, LayoutError, Measure, QuireWindowV1, Relation, Request,
};
use wayland_client::WEnum::Value;

use super::{Bounds, Window, length};
use crate::Outcome;

/// A rule for a child's x, y, width or height. It refers to the parent unless it names a sibling.
///
/// Edges name pixels, so [`Edge::Min`] after [`Edge::Max`] abuts.
#[derive(Clone, Debug)]
pub struct Constraint {
    relation: Relation,
    value: i32,
    own_edge: Edge,
    edge: Edge,
    sibling: Option<QuireWindowV1>,
    tag: u32,
    flags: ConstraintFlags,
}

impl Constraint {
    /// The window's own position, or its desired size.
    pub fn as_is() -> Self {
        Self::new(Relation::AsIs, Edge::Min, 0)
    }

    /// This length.
    pub fn absolute(length: i32) -> Self {
        Self::new(Relation::Absolute, Edge::Min, length)
    }

    /// One pixel less than the reference's edge.
    pub fn before(edge: Edge) -> Self {
        Self::new(Relation::Before, edge, 0)
    }

    /// The reference's edge or size.
    pub fn same_as(edge: Edge) -> Self {
        Self::new(Relation::SameAs, edge, 0)
    }

    /// One pixel more than the reference's edge.
    pub fn after(edge: Edge) -> Self {
        Self::new(Relation::After, edge, 0)
    }

    /// A percentage of the reference's edge or size.
    pub fn percent(percent: i32, edge: Edge) -> Self {
        Self::new(Relation::Percent, edge, percent)
    }

    /// With this added to before, same as or after.
    pub fn plus(self, value: i32) -> Self {
        Self { value, ..self }
    }

    /// Of this sibling.
    pub fn of<A>(self, sibling: &Window<A>) -> Self {
        Self { sibling: Some(sibling.node.proxy.clone()), ..self }
    }

    /// Of the sibling with this tag.
    pub fn of_tag(self, tag: u32) -> Self {
        Self { tag, ..self }
    }

    /// For x or y: this edge of the window goes there, instead of its least.
    pub fn aligning(self, own_edge: Edge) -> Self {
        Self { own_edge, ..self }
    }

    /// With these modifiers too.
    pub fn with(self, flags: ConstraintFlags) -> Self {
        Self { flags: self.flags | flags, ..self }
    }

    fn new(relation: Relation, edge: Edge, value: i32) -> Self {
        Self {
            relation,
            value,
            own_edge: Edge::Min,
            edge,
            sibling: None,
            tag: 0,
            flags: ConstraintFlags::empty(),
        }
    }
}

/// A window that is being laid out in code.
#[non_exhaustive]
pub struct Arrangement<A> {
    /// The width and height that it has.
    pub size: (u32, u32),
    /// Those that it desires. They start as `size`.
    pub desired: (u32, u32),
    /// Its visible children from back to front, with `None` for a guest. Their bounds start as
    /// their desired sizes, at the lower left corner.
    pub children: Vec<(Option<Window<A>>, Bounds)>,
}

impl<A: 'static> Window<A> {
    /// Places each child by its own [`constrain`](Self::constrain) rules.
    pub fn custom(&self) -> Self {
        self.keep(Request::LayoutCustom)
    }

    /// Sets one of the window's four rules, for a [`custom`](Self::custom) parent.
    pub fn constrain(&self, measure: Measure, constraint: Constraint) -> Self {
        let Constraint { relation, value, own_edge, edge, sibling, tag, flags } = constraint;
        let (measure, relation, own_edge, edge, flags) =
            (Value(measure), Value(relation), Value(own_edge), Value(edge), Value(flags));
        self.keep(Request::SetConstraint {
            measure,
            relation,
            value,
            own_edge,
            edge,
            sibling,
            tag,
            flags,
        })
    }

    /// Places the children in code. The frame waits up to 100 ms for `handler`.
    pub fn on_layout(&self, handler: impl Fn(&mut A, &mut Arrangement<A>) + 'static) -> Self {
        let (wishes, itself) = (RefCell::new(Vec::new()), self.downgrade());
        self.lay_out_again().on_event(move |app, event| {
            let window = itself.upgrade()?;
            match *event {
                Event::Wish { ref child, width, height } => {
                    wishes.borrow_mut().push((
                        Self::named(&window.node.link, child.as_ref()),
                        Bounds::from_wire(0, 0, width, height),
                    ));
                }
                Event::LayOut { width, height } => {
                    let size = (width.max(0) as u32, height.max(0) as u32);
                    let mut arrangement =
                        Arrangement { size, desired: size, children: wishes.take() };
                    handler(app, &mut arrangement);
                    for [x, y, width, height] in
                        arrangement.children.iter().map(|(_, bounds)| bounds.wire())
                    {
                        window.edit().place_child(x, y, width, height);
                    }
                    window
                        .edit()
                        .laid_out(length(arrangement.desired.0), length(arrangement.desired.1));
                }
                _ => {}
            }
            None::<()>
        })
    }

    /// Has the handler of [`on_layout`](Self::on_layout) run again, though no size has changed.
    pub fn lay_out_again(&self) -> Self {
        self.set(QuireWindowV1::layout_own)
    }

    /// Handles rules that have no solution. The text says why.
    pub fn on_layout_error<R: Outcome>(
        &self,
        handler: impl Fn(&mut A, LayoutError, &str) -> R + 'static,
    ) -> Self {
        self.on_event(move |app, event| {
            let Event::LayoutFailed { error: Value(error), reason } = event else { return None };
            Some(handler(app, *error, reason))
        })
    }
}
