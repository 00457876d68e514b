//! Gestures. The compositor recognises them.

use quire_gestures::Gesture;
use quire_imagepoint::{Point, Rect};
use quire_protocols::client::quire_window_v1::{Event, Input};

use super::{Phase, Window};
use crate::Outcome;

/// A gesture as it was drawn. Its places are measured from the origin of the window that got it.
#[non_exhaustive]
pub struct Drawn<A> {
    /// The point that it acts on: the apex of a caret, say.
    pub hot_point: Point,
    /// Around all of its ink.
    pub bounds: Rect,
    /// The window that it rose from, if that is this app's.
    pub under: Option<Window<A>>,
    offer: Option<(Window<A>, u32)>,
}

impl<A: 'static> Drawn<A> {
    /// Passes the gesture on to the ancestors, in this app or its hosts. Taps and presses end here.
    pub fn decline(&self) {
        self.offer
            .iter()
            .for_each(|(window, serial)| window.node.link.edit().decline_gesture(*serial));
    }
}

impl<A: 'static> Window<A> {
    /// Handles a gesture that is drawn on the window, or on anything in it that does not want it.
    /// A finger can tap and press too.
    pub fn on_gesture<R: Outcome>(
        &self,
        gesture: Gesture,
        handler: impl Fn(&mut A, &Drawn<A>) -> R + 'static,
    ) -> Self {
        let (flags, phase) = match gesture {
            // However slow, as for a button.
            Gesture::Tap => (Input::Pen | Input::Finger, Phase::Up),
            Gesture::DoubleTap => (Input::Tap, Phase::Tap(2)),
            Gesture::TripleTap => (Input::Tap, Phase::Tap(3)),
            Gesture::QuadrupleTap => (Input::Tap, Phase::Tap(4)),
            Gesture::Press => (Input::Hold, Phase::Hold(0)),
            Gesture::TapPress => (Input::Hold, Phase::Hold(1)),
            _ => return self.on_shape(gesture, handler),
        };
        self.on_pointer(flags, move |app, pointer| {
            let (hot_point, is_it) =
                (pointer.position, pointer.phase == phase && pointer.is_inside);
            let drawn = Drawn {
                hot_point,
                bounds: Rect::spanning(hot_point, hot_point),
                under: None,
                offer: None,
            };
            if is_it { handler(app, &drawn).into_result() } else { Ok(()) }
        })
    }

    fn on_shape<R: Outcome>(
        &self,
        gesture: Gesture,
        handler: impl Fn(&mut A, &Drawn<A>) -> R + 'static,
    ) -> Self {
        let itself = self.downgrade();
        self.edit().bind_gesture(gesture.name().to_owned(), 1);
        self.on_event(move |app, event| {
            let &Event::Gesture { serial, ref name, x, y, left, bottom, width, height, ref under } =
                event
            else {
                return None;
            };
            let window = itself.upgrade().filter(|_| name == gesture.name())?;
            let (hot_point, bounds) = (Point::new(x, y), Rect::new(left, bottom, width, height));
            let under = Self::named(&window.node.link, under.as_ref());
            Some(handler(app, &Drawn { hot_point, bounds, under, offer: Some((window, serial)) }))
        })
    }
}
