//! Windows, and their place in the tree.

mod input;
mod layout;
mod paint;

use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::rc::{Rc, Weak};

pub use input::{Geometry, Key, Phase, Pointer, Tool};
pub use layout::{Align, Axis};
pub use paint::{Flow, Origin};
use quire_protocols::client::quire_window_v1::{Event, Input, QuireWindowV1};
use quire_protocols::{CHUNK, wire_text};

use crate::Outcome;
use crate::link::{Link, with_app};

/// A rectangle in the compositor's tree, belonging to an app whose state is an `A`.
///
/// This is a handle: clones name the same window, and every setter returns one so that calls
/// chain. A window lives while a handle or its parent holds it.
pub struct Window<A> {
    node: Rc<Node>,
    app: PhantomData<fn(&mut A)>,
}

struct Node {
    link: Rc<Link>,
    proxy: QuireWindowV1,
    class: &'static str,
    input: Cell<Input>,
    parent: RefCell<Weak<Node>>,
    /// Children, and the pop-ups anchored here.
    held: RefCell<Vec<Rc<Node>>>,
}

impl Node {
    fn leave_parent(self: &Rc<Self>) {
        if let Some(parent) = self.parent.take().upgrade() {
            parent.held.borrow_mut().retain(|node| !Rc::ptr_eq(node, self));
        }
    }

    fn hold(self: &Rc<Self>, node: &Rc<Self>) {
        node.leave_parent();
        node.parent.replace(Rc::downgrade(self));
        self.held.borrow_mut().push(node.clone());
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        self.link.forget(&self.proxy);
        self.link.needs_commit.set(true);
        self.proxy.destroy();
    }
}

impl<A> Clone for Window<A> {
    fn clone(&self) -> Self {
        Self { node: self.node.clone(), app: PhantomData }
    }
}

/// A handle that does not keep its window alive, for that window's own handlers.
pub(crate) struct WeakWindow<A>(Weak<Node>, PhantomData<fn(&mut A)>);

impl<A> WeakWindow<A> {
    pub fn upgrade(&self) -> Option<Window<A>> {
        Some(Window { node: self.0.upgrade()?, app: PhantomData })
    }
}

impl<A: 'static> Window<A> {
    pub(crate) fn new(link: &Rc<Link>, class: &'static str) -> Self {
        let (link, proxy) = (link.clone(), link.windows.create_window(&link.handle, ()));
        let (parent, held) = Default::default();
        let node =
            Rc::new(Node { link, proxy, class, input: Cell::new(Input::empty()), parent, held });
        Self { node, app: PhantomData }.label("")
    }

    /// Names the window for tools that read the tree. By default its text does.
    pub fn label(&self, label: &str) -> Self {
        self.set(|window| window.set_name(wire_text(self.node.class, 255), wire_text(label, CHUNK)))
    }

    /// Puts `child` in front of the other children, which in a row or column is after them.
    pub fn add(&self, child: &Self) -> Self {
        self.node.hold(&child.node);
        self.set(|window| child.edit().insert(window, None))
    }

    /// Takes the window out of its parent, or off the screen if it is a pop-up.
    pub fn extract(&self) {
        self.edit().extract();
        self.node.leave_parent();
    }

    /// Extracts all the children.
    pub fn remove_children(&self) -> Self {
        self.node
            .held
            .take()
            .into_iter()
            .for_each(|node| Self { node, app: PhantomData }.extract());
        self.clone()
    }

    /// Shows or hides the window. A hidden one takes no room.
    pub fn visible(&self, is_visible: bool) -> Self {
        self.set(|window| window.set_visible(is_visible.into()))
    }

    /// Shows the window in front of all others, beneath `anchor`, until the user presses elsewhere.
    pub fn pop_up(&self, anchor: &Self) {
        anchor.node.hold(&self.node);
        self.edit().pop_up(anchor.edit());
        let popup = Rc::downgrade(&self.node);
        self.on_event(move |_, event| {
            popup
                .upgrade()
                .filter(|_| matches!(event, Event::Dismissed))
                .inspect(Node::leave_parent);
            None::<()>
        });
    }

    /// Offers to host another process's window. `handler` gets the token to pass to it.
    pub fn offer<R: Outcome>(&self, handler: impl Fn(&mut A, &str) -> R + 'static) -> Self {
        self.edit().offer();
        self.on_event(move |app, event| {
            if let Event::Token { token } = event { Some(handler(app, token)) } else { None }
        })
    }

    /// Makes the window the guest of the host that `token` names.
    pub fn embed(&self, token: &str) {
        self.node.leave_parent();
        self.edit().embed(wire_text(token, CHUNK));
    }

    /// Runs `handler` when a guest has drawn itself in this window.
    pub fn on_guest<R: Outcome>(&self, handler: impl Fn(&mut A) -> R + 'static) -> Self {
        self.on_event(move |app, event| matches!(event, Event::Guest).then(|| handler(app)))
    }

    pub(crate) fn downgrade(&self) -> WeakWindow<A> {
        WeakWindow(Rc::downgrade(&self.node), PhantomData)
    }

    /// The window's proxy, for a request that needs a commit.
    pub(crate) fn edit(&self) -> &QuireWindowV1 {
        self.node.link.needs_commit.set(true);
        &self.node.proxy
    }

    fn set(&self, request: impl FnOnce(&QuireWindowV1)) -> Self {
        request(self.edit());
        self.clone()
    }

    /// `listener` returns `None` for the events that are not its own.
    fn on_event<R: Outcome>(
        &self,
        listener: impl Fn(&mut A, &Event) -> Option<R> + 'static,
    ) -> Self {
        self.node.link.listen(&self.node.proxy, move |app, event| {
            with_app(app, |app| listener(app, event).map_or(Ok(()), Outcome::into_result))
        });
        self.clone()
    }
}
