//! A window's place and size, its parent's veto, and notices of changes.

use quire_imagepoint::Rect;
use quire_protocols::client::quire_window_v1::{self as wire, Event, Request, Style};
use quire_protocols::client::quire_windows_v1::Decision as Ruling;
use wayland_client::WEnum::Value;

use super::{Window, length};
use crate::Outcome;

/// A rectangle in whole logical pixels, by its lower left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is what its name says")]
pub struct Bounds {
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
}

impl Bounds {
    /// The rectangle with its lower left corner at (x, y).
    pub const fn new(x: i32, y: i32, width: u32, height: u32) -> Self {
        Self { x, y, width, height }
    }

    pub(super) fn from_wire(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self::new(x, y, width.max(0) as u32, height.max(0) as u32)
    }

    pub(super) fn wire(self) -> [i32; 4] {
        [self.x, self.y, length(self.width), length(self.height)]
    }
}

impl From<Bounds> for Rect {
    fn from(Bounds { x, y, width, height }: Bounds) -> Self {
        Self::new(x.into(), y.into(), width.into(), height.into())
    }
}

/// What a child asks of a parent that captures geometry.
#[non_exhaustive]
pub struct Proposal<A> {
    /// What it wants done.
    pub operation: wire::Operation,
    /// The child, unless it is a guest.
    pub child: Option<Window<A>>,
    /// The bounds that it would have.
    pub bounds: Bounds,
}

/// A parent's answer to a [`Proposal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// As asked.
    Allow,
    /// With these bounds.
    Rewrite(Bounds),
    /// With these bounds, and if it is an insertion, behind all siblings.
    RewriteAtBack(Bounds),
    /// Not at all.
    Veto,
    /// Not as asked; the child is told that these bounds would do.
    Constrain(Bounds),
}

/// Something that has happened to a window or to one of its ancestors.
#[non_exhaustive]
pub struct Notice<A> {
    /// What happened.
    pub change: wire::Change,
    /// The window that it happened to, unless that is another process's.
    pub cause: Option<Window<A>>,
    /// Where that window was in its parent, if it moved or was resized.
    pub before: Bounds,
}

impl<A: 'static> Window<A> {
    /// Asks for a place and a size, which count in a [`free`](Self::free) or
    /// [`custom`](Self::custom) parent. The window stops shrink-wrapping.
    pub fn bounds(&self, bounds: Bounds) -> Self {
        let [x, y, width, height] = bounds.wire();
        self.keep(Request::SetBounds { x, y, width, height })
    }

    /// Places the lower left corner, from the origin of a [`free`](Self::free) parent.
    pub fn position(&self, x: i32, y: i32) -> Self {
        self.keep(Request::SetPosition { x, y })
    }

    /// Rules on every insertion, extraction and change of bounds of the children, guests included.
    /// After 100 ms without an answer the change is allowed.
    pub fn on_proposal(&self, handler: impl Fn(&mut A, Proposal<A>) -> Decision + 'static) -> Self {
        let link = self.node.link.clone();
        self.style(Style::CapturesGeometry, true).on_event(move |app, event| {
            let &Event::Proposal {
                serial,
                operation: Value(operation),
                ref child,
                x,
                y,
                width,
                height,
            } = event
            else {
                return None;
            };
            let (child, asked) =
                (Self::named(&link, child.as_ref()), Bounds::from_wire(x, y, width, height));
            let (ruling, bounds) = match handler(app, Proposal { operation, child, bounds: asked })
            {
                Decision::Allow => (Ruling::Allow, asked),
                Decision::Rewrite(bounds) => (Ruling::Rewrite, bounds),
                Decision::RewriteAtBack(bounds) => (Ruling::RewriteAtBack, bounds),
                Decision::Veto => (Ruling::Veto, asked),
                Decision::Constrain(bounds) => (Ruling::Constrain, bounds),
            };
            let [x, y, width, height] = bounds.wire();
            link.edit().decide(serial, ruling, x, y, width, height);
            Some(())
        })
    }

    /// Handles the parent's answers, and the user's dragging and resizing. The bounds are those
    /// that now apply, or that the parent would accept.
    pub fn on_decided<R: Outcome>(
        &self,
        handler: impl Fn(&mut A, wire::Outcome, Bounds) -> R + 'static,
    ) -> Self {
        self.on_event(move |app, event| {
            let &Event::Decided { outcome: Value(outcome), x, y, width, height } = event else {
                return None;
            };
            Some(handler(app, outcome, Bounds::from_wire(x, y, width, height)))
        })
    }

    /// Handles the insertion, extraction, moving and resizing of the window and its ancestors.
    pub fn on_change<R: Outcome>(
        &self,
        handler: impl Fn(&mut A, Notice<A>) -> R + 'static,
    ) -> Self {
        let link = self.node.link.clone();
        self.style(Style::Notices, true).on_event(move |app, event| {
            let &Event::Changed { change: Value(change), ref cause, x, y, width, height } = event
            else {
                return None;
            };
            Some(handler(
                app,
                Notice {
                    change,
                    cause: Self::named(&link, cause.as_ref()),
                    before: Bounds::from_wire(x, y, width, height),
                },
            ))
        })
    }
}
