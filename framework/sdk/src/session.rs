//! An app's handle on the desktop.

use std::marker::PhantomData;
use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::link::{Link, with_app};
use crate::objects::Post;
use crate::toolkit::Theme;
use crate::{Outcome, Result, Window};

/// The connection of an app whose state is an `A`. Clones share it.
pub struct Session<A> {
    pub(crate) link: Rc<Link>,
    pub(crate) post: Rc<Post>,
    app: PhantomData<fn(&mut A)>,
}

impl<A> Clone for Session<A> {
    fn clone(&self) -> Self {
        Self { link: self.link.clone(), post: self.post.clone(), app: PhantomData }
    }
}

impl<A: 'static> Session<A> {
    pub(crate) fn connect() -> Result<Self> {
        let link = Link::connect()?;
        Ok(Self { post: Post::bind(&link)?, link, app: PhantomData })
    }

    /// Makes a window. `class` says what kind of thing it is, for tools that read the tree.
    pub fn window(&self, class: &'static str) -> Window<A> {
        Window::new(&self.link, class)
    }

    /// The colours and fonts of the desktop.
    pub fn theme(&self) -> &'static Theme {
        static THEME: Theme = Theme::LIGHT;
        &THEME
    }

    /// Runs `handler` after `delay`, unless the timer has been dropped.
    pub fn after<R: Outcome>(
        &self,
        delay: Duration,
        handler: impl FnOnce(&mut A) -> R + 'static,
    ) -> Timer {
        let key = (Instant::now() + delay, self.link.next_serial());
        self.link.timers.borrow_mut().insert(key, Box::new(|app| with_app(app, handler)));
        Timer { link: self.link.clone(), key }
    }
}

/// A handler that waits for its time. Dropping this calls it off.
#[must_use = "a timer that is dropped never runs"]
pub struct Timer {
    link: Rc<Link>,
    key: (Instant, u32),
}

impl Timer {
    pub(crate) fn is_waiting(&self) -> bool {
        self.link.timers.borrow().contains_key(&self.key)
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        let handler = self.link.timers.borrow_mut().remove(&self.key);
        drop(handler);
    }
}
