//! Windows.

mod access;
mod bounds;
mod custom;
mod family;
mod filing;
mod gesture;
mod input;
mod key;
mod layout;
mod paint;
mod query;
mod routing;
mod table;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::rc::{Rc, Weak};

pub use bounds::{Bounds, Decision, Notice, Proposal};
pub use custom::{Arrangement, Constraint};
pub use family::{Placement, Side};
pub use filing::Filed;
pub use gesture::Drawn;
pub use input::{Geometry, Phase, Pointer, Tool};
pub use key::Key;
pub use layout::{Align, Axis};
pub use paint::{Flow, Origin};
pub use query::{Found, Recording};
pub use quire_protocols::client::quire_window_v1::{
    Change, Condition, ConstraintFlags, CopyFlags, Edge, Edges, GrabFlags, Input, Kind,
    LayoutError, Line, Measure, Notches, Operation, Order, Outcome as Ruling, Place, Role, Scope,
    Spare, Style, Unit,
};
use quire_protocols::client::quire_window_v1::{Event, QuireWindowV1, Request};
use quire_protocols::{CHUNK, wire_text};
pub use routing::{Answer, Injection, InputEvent};
pub use table::Tracks;
use wayland_client::Proxy;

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

pub(crate) struct Node {
    link: Rc<Link>,
    proxy: QuireWindowV1,
    class: String,
    tag: Cell<u32>,
    style: Cell<Style>,
    input: Cell<Input>,
    /// The direction of its layout, if that is a row or column.
    line: Cell<Option<Axis>>,
    settings: RefCell<Vec<filing::Setting>>,
    is_filed: Cell<bool>,
    /// Its parent, or if it is a pop-up, its anchor.
    parent: RefCell<Weak<Node>>,
    is_popup: Cell<bool>,
    /// Children, and the pop-ups anchored here.
    held: RefCell<Vec<Rc<Node>>>,
    question: Cell<Option<u32>>,
    answer: Cell<Answer>,
    condition: Cell<Condition>,
    keys: RefCell<Vec<Key>>,
    followers: RefCell<Vec<Follower>>,
    /// What lives as long as the window does.
    attachments: RefCell<Vec<Rc<dyn Any>>>,
}

type Follower = Rc<dyn Fn(&dyn Any, &Rc<Node>)>;

impl Node {
    pub(crate) fn follow(self: &Rc<Self>, app: &dyn Any) {
        let followers = self.followers.borrow().clone();
        followers.iter().for_each(|follower| follower(app, self));
    }

    /// Does what every window must, once its handlers have had an event.
    pub(crate) fn conclude(self: &Rc<Self>, event: &Event) {
        self.answer_for(event);
        if matches!(event, Event::Dismissed) && self.is_popup.get() {
            self.leave_parent();
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        self.link.nodes.borrow_mut().remove(&self.proxy.id());
        self.link.forget(&self.proxy);
        self.link.needs_commit.set(true);
        self.proxy.destroy();
    }
}

impl<A> PartialEq for Window<A> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.node, &other.node)
    }
}

impl<A> Clone for Window<A> {
    fn clone(&self) -> Self {
        Self { node: self.node.clone(), app: PhantomData }
    }
}

/// A handle that does not keep its window alive, for that window's own handlers.
pub struct WeakWindow<A>(Weak<Node>, PhantomData<fn(&mut A)>);

impl<A> Clone for WeakWindow<A> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<A> WeakWindow<A> {
    /// The window, if it still lives.
    pub fn upgrade(&self) -> Option<Window<A>> {
        Some(Window { node: self.0.upgrade()?, app: PhantomData })
    }
}

impl<A: 'static> Window<A> {
    pub(crate) fn new(link: &Rc<Link>, class: &str) -> Self {
        let (tag, line, settings, parent, is_popup, held, question) = Default::default();
        let (keys, followers, attachments) = Default::default();
        let node = Rc::new(Node {
            keys,
            followers,
            attachments,
            condition: Cell::new(Condition::empty()),
            link: link.clone(),
            proxy: link.windows.create_window(&link.handle, ()),
            class: wire_text(class, 255),
            style: Cell::new(Style::empty()),
            input: Cell::new(Input::empty()),
            is_filed: Cell::new(true),
            answer: Cell::new(Answer::CONTINUE),
            tag,
            line,
            settings,
            parent,
            is_popup,
            held,
            question,
        });
        link.nodes.borrow_mut().insert(node.proxy.id(), Rc::downgrade(&node));
        Self::of(node).label("")
    }

    /// Names the window for tools that read the tree. By default its text does.
    pub fn label(&self, label: &str) -> Self {
        self.keep(Request::SetName {
            class_name: self.node.class.clone(),
            label: wire_text(label, CHUNK),
        })
    }

    /// Shows or hides the window. A hidden one takes no room.
    pub fn visible(&self, is_visible: bool) -> Self {
        self.keep(Request::SetVisible { visible: is_visible.into() })
    }

    /// Turns ways of behaving on or off.
    pub fn style(&self, style: Style, is_on: bool) -> Self {
        self.node.style.update(|all| if is_on { all | style } else { all - style });
        self.set(|window| window.set_style(self.node.style.get()))
    }

    /// Names the object that gets the messages sent up the tree through this window.
    pub fn receiver(&self, object: &crate::objects::Object<A>) -> Self {
        self.set(|window| window.set_address(object.address().to_owned()))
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

    /// Has `show` bring the window up to date with the app, before it first shows and after every
    /// event. A setter that changes nothing costs next to nothing.
    pub fn follow(&self, show: impl Fn(&A, &Self) + 'static) -> Self {
        let mut followers = self.node.followers.borrow_mut();
        if followers.is_empty() {
            self.node.link.following.borrow_mut().push(Rc::downgrade(&self.node));
        }
        followers.push(Rc::new(move |app, node| {
            _ = app.downcast_ref().map(|app| show(app, &Self::of(node.clone())))
        }));
        self.clone()
    }

    /// Keeps a value alive for as long as the window is: a timer, say.
    pub fn hold(&self, value: impl Any) -> Self {
        self.node.attachments.borrow_mut().push(Rc::new(value));
        self.clone()
    }

    pub(crate) fn link(&self) -> Rc<Link> {
        self.node.link.clone()
    }

    /// Another window of the same app.
    pub(crate) fn another(&self, class: &str) -> Self {
        Self::new(&self.node.link, class)
    }

    /// A handle that does not keep the window alive. Its own handlers must hold no other kind.
    pub fn downgrade(&self) -> WeakWindow<A> {
        WeakWindow(Rc::downgrade(&self.node), PhantomData)
    }

    /// The window's proxy, for a request that needs a commit.
    pub(crate) fn edit(&self) -> &QuireWindowV1 {
        self.node.link.needs_commit.set(true);
        &self.node.proxy
    }

    fn of(node: Rc<Node>) -> Self {
        Self { node, app: PhantomData }
    }

    /// The window that an event names, if it is still there.
    fn named(link: &Link, proxy: Option<&QuireWindowV1>) -> Option<Self> {
        link.nodes.borrow().get(&proxy?.id())?.upgrade().map(Self::of)
    }

    fn set(&self, request: impl FnOnce(&QuireWindowV1)) -> Self {
        request(self.edit());
        self.clone()
    }

    /// `listener` returns `None` for the events that are not its own.
    pub(crate) fn on_event<R: Outcome>(
        &self,
        listener: impl Fn(&mut A, &Event) -> Option<R> + 'static,
    ) -> Self {
        self.node.link.listen(&self.node.proxy, move |app, event| {
            with_app(app, |app| listener(app, event).map_or(Ok(()), Outcome::into_result))
        });
        self.clone()
    }
}

fn length(pixels: u32) -> i32 {
    pixels.try_into().unwrap_or(i32::MAX)
}
