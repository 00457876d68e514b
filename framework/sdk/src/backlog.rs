//! Input that comes after handwriting waits until that has been read, so that a key or a button
//! acts on what the user has written.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use quire_protocols::client::quire_window_v1::Event;
use wayland_client::backend::ObjectId;

use crate::Timer;
use crate::link::Task;

pub(crate) type Arrival = (ObjectId, Box<dyn Any>);

#[derive(Default)]
pub(crate) struct Backlog {
    /// Has the paper that was last written on read its ink, as a pause of the pen does.
    pub pause: Cell<Option<Task>>,
    readings: RefCell<Vec<Weak<Timer>>>,
    held: RefCell<VecDeque<Arrival>>,
}

impl Backlog {
    /// Holds input until the timer has run, or the result is dropped.
    pub fn hold(&self, patience: Timer) -> Rc<Timer> {
        let reading = Rc::new(patience);
        self.readings.borrow_mut().push(Rc::downgrade(&reading));
        reading
    }

    pub fn is_empty(&self) -> bool {
        self.held.borrow().is_empty()
    }

    pub fn is_due(&self) -> bool {
        !self.is_empty() && !self.is_reading()
    }

    /// The compositor reports no pause when the user goes from the pen to the keys.
    pub fn pause_before(&self, event: &dyn Any) -> Option<Task> {
        let is_key =
            matches!(event.downcast_ref(), Some(Event::Key { .. } | Event::Character { .. }));
        if is_key && self.is_empty() { self.pause.take() } else { None }
    }

    /// Gives the event back, unless it must wait.
    pub fn admit(&self, arrival: Arrival) -> Option<Arrival> {
        if !arrival.1.downcast_ref().is_some_and(is_input)
            || (!self.is_reading() && self.is_empty())
        {
            return Some(arrival);
        }
        self.held.borrow_mut().push_back(arrival);
        None
    }

    pub fn release(&self) -> VecDeque<Arrival> {
        if self.is_due() { self.held.take() } else { VecDeque::new() }
    }

    /// For when no answer can come.
    pub fn give_up(&self) {
        self.readings.take();
    }

    fn is_reading(&self) -> bool {
        let readings = &mut *self.readings.borrow_mut();
        readings.retain(|reading| reading.upgrade().is_some_and(|patience| patience.is_waiting()));
        !readings.is_empty()
    }
}

fn is_input(event: &Event) -> bool {
    matches!(
        event,
        Event::Pointer { .. }
            | Event::Samples { .. }
            | Event::Stroke { .. }
            | Event::Gesture { .. }
            | Event::Key { .. }
            | Event::KeyState { .. }
            | Event::Character { .. }
            | Event::Activated
            | Event::Dropped { .. }
            | Event::Dismissed
            | Event::CloseRequested
    )
}
