mod floating;

use std::cell::RefCell;
use std::rc::Rc;

use floating::Floating;

use super::action::{Handler, handler};
use super::theme::THEME;
use super::{Action, Button, Icon};
use crate::window::{Kind, Style, WeakWindow};
use crate::{Align, Axis, Bounds, Gesture, Key, Origin, Outcome, Session, Window};

/// The places around a frame's contents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bar {
    /// In the title bar, after the title.
    Title,
    /// Above the contents: menus or tools.
    Tools,
    /// To their right.
    Tabs,
    /// Below them: embedded documents.
    Cork,
    /// At the foot.
    Commands,
}

/// Contents under a title bar. It can lie in any layout, or float above the app, where the user
/// drags it by its title, resizes it by its corner, and zooms it with a double tap.
pub struct Frame<A> {
    window: Window<A>,
    title: Window<A>,
    slots: [Window<A>; 5],
    inner: Rc<Inner<A>>,
}

struct Inner<A> {
    session: Session<A>,
    window: WeakWindow<A>,
    /// Those shown only while it floats.
    handles: [Window<A>; 2],
    close: Button<A>,
    on_close: RefCell<Option<Handler<A>>>,
    floating: Floating<A>,
}

impl<A> Clone for Frame<A> {
    fn clone(&self) -> Self {
        let Self { window, title, slots, inner } = self;
        Self {
            window: window.clone(),
            title: title.clone(),
            slots: slots.clone(),
            inner: inner.clone(),
        }
    }
}

impl<A: 'static> Frame<A> {
    /// A frame with no bars but its title's.
    pub fn new(session: &Session<A>, title: &str, contents: &Window<A>) -> Self {
        let slots = ["title-slot", "tools-slot", "tabs-slot", "cork-slot", "commands-slot"]
            .map(|class| session.window(class).visible(false));
        let [beside_title, tools, tabs, cork, commands] = &slots;
        let words = session.window("frame-title").font(&THEME.strong).weight(1).padding(10, 0);
        let zoom = Button::icon(session, Icon::ZOOM, "Zoom");
        let close = Button::icon(session, Icon::CLOSE, "Close");
        let bar = session.window("frame-bar").row(2).padding(4, 2).limit(
            Axis::Y,
            THEME.target + 4,
            u32::MAX,
        );
        bar.add(&words)
            .add(beside_title)
            .add(&zoom.window().visible(false))
            .add(&close.window().visible(false));

        let middle =
            session.window("frame-contents").row(0).weight(1).add(&contents.weight(1)).add(tabs);
        let column = session
            .window("frame-column")
            .column(0)
            .padding_each(0, 6, 0, 0)
            .style(Style::Delegates, true);
        column
            .add(&bar)
            .add(&super::divider(session))
            .add(tools)
            .add(&middle)
            .add(cork)
            .add(&commands.padding_each(14, 8, 26, 8));
        let grip = Icon::GRIP
            .window(session, THEME.faint)
            .height(24)
            .origin(Origin::Centre)
            .align(Align::Max, Align::Min);
        let window = session
            .window("frame")
            .kind(Kind::Dialog)
            .raised()
            .add(&column)
            .add(&grip.visible(false));

        let (handles, floating) = ([zoom.window(), grip], Floating::new(&window, &bar));
        let inner = Rc::new(Inner {
            session: session.clone(),
            window: window.downgrade(),
            handles,
            close,
            on_close: RefCell::default(),
            floating,
        });
        window.hold(inner.clone());
        let (closed, zoomed) = (Rc::downgrade(&inner), Rc::downgrade(&inner));
        let closing = Action::new("Close", move |app| {
            closed.upgrade().map_or(Ok(()), |inner| inner.ask_to_close(app))
        })
        .gesture(Gesture::CrossOut);
        let [zooming, up, down] = [
            (Gesture::DoubleTap, None),
            (Gesture::FlickUp, Some(true)),
            (Gesture::FlickDown, Some(false)),
        ]
        .map(|(gesture, is_zoomed)| {
            let inner = zoomed.clone();
            Action::new("Zoom", move |_| {
                _ = inner.upgrade().map(|inner| inner.floating.zoom(is_zoomed))
            })
            .gesture(gesture)
        });
        inner.close.performing(&closing).key(Key::ESCAPE);
        zoom.performing(&zooming);
        bar.bind(&closing).bind(&zooming).bind(&up).bind(&down);
        Self { window, title: words, slots, inner }.title(title)
    }

    /// The window to put in a parent, for a frame that does not float.
    pub fn window(&self) -> Window<A> {
        self.window.clone()
    }

    /// Changes the title.
    pub fn title(&self, title: &str) -> Self {
        self.title.text(title);
        self.window.label(title);
        self.clone()
    }

    /// Puts a window in one of the places around the contents, or with `None` empties it.
    pub fn set_bar(&self, bar: Bar, window: Option<&Window<A>>) -> Self {
        let slot = self.slots[bar as usize].remove_children().visible(window.is_some());
        window.map(|window| slot.add(window));
        self.clone()
    }

    /// Shows the frame as the thing that is selected, or not.
    pub fn selected(&self, is_selected: bool) -> Self {
        self.window.border(if is_selected { THEME.accent } else { THEME.hairline }, 1.0);
        self.clone()
    }

    /// Gives the frame a close box, which runs `asked` in place of closing it.
    pub fn on_close<R: Outcome>(&self, asked: impl Fn(&mut A) -> R + 'static) -> Self {
        self.inner.on_close.replace(Some(handler(asked)));
        self.inner.close.window().visible(true);
        self.clone()
    }

    /// Floats the frame in front of the app, in the middle and at the size it desires. It stays
    /// until it is closed, whether or not a handle is kept. One that floats already comes to the front.
    pub fn float(&self) -> Self {
        self.inner.handles.iter().for_each(|handle| _ = handle.visible(true));
        self.inner.close.window().visible(true);
        self.inner.floating.show(&self.inner.session.stage.floats);
        self.clone()
    }

    /// Floats it at [`bounds`](Self::bounds) that it once had, or as near as leaves it on screen.
    pub fn float_at(&self, bounds: Bounds) -> Self {
        self.inner.floating.place(bounds);
        self.float()
    }

    /// Where it floats when it is not zoomed, measured from the app's upper left corner.
    pub fn bounds(&self) -> Option<Bounds> {
        self.inner.floating.bounds()
    }

    /// Has a floating frame fill the app, or take its size again.
    pub fn zoom(&self, is_zoomed: bool) -> Self {
        self.inner.floating.zoom(Some(is_zoomed));
        self.clone()
    }

    /// Whether it floats.
    pub fn is_floating(&self) -> bool {
        self.inner.floating.layer().is_some()
    }

    /// Takes a floating frame away.
    pub fn close(&self) {
        self.inner.close();
    }

    pub(super) fn grow_to_fit(&self) {
        // Until it has a place, it is fitted as it floats.
        if self.inner.floating.bounds().is_some() {
            self.inner.floating.fit();
        }
    }
}

impl<A: 'static> Inner<A> {
    fn ask_to_close(&self, app: &mut A) -> crate::Result<()> {
        let asked = self.on_close.borrow().clone();
        let Some(asked) = asked else {
            self.close();
            return Ok(());
        };
        asked(app)
    }

    fn close(&self) {
        let _until_the_end = self.window.upgrade();
        self.floating.layer().inspect(|layer| layer.remove_children().extract());
    }
}
