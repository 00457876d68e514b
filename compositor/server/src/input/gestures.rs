//! Recognising gestures, and offering each to the windows under it.

use std::time::Duration;

use quire_gestures::{Candidate, Gesture, Recognizer};
use quire_imagepoint::ink::Pen;
use quire_imagepoint::{Color, Point, Tone};
use quire_windows::{GestureInk, Owner, Pointer, WindowId};

use super::badge::Badge;
use crate::state::State;

const QUESTION_MARK: &str = "M-4 3.5a4 4 0 1 0 5.5-3.7Q0-.8 0-2.5M0-6.5v-.1";
const PUZZLED_FOR: Duration = Duration::from_millis(900);

#[derive(Default)]
pub(super) struct Gestures {
    serial: u32,
    /// The last gesture, which its recipient may yet decline.
    offer: Option<Offer>,
    /// Shown for a gesture that is unknown, or means nothing where it was drawn.
    pub puzzled: Option<Badge>,
}

#[derive(Clone, Copy)]
struct Offer {
    reading: Candidate,
    under: WindowId,
    recipient: WindowId,
}

fn on_screen(point: quire_gestures::Point) -> Point {
    Point::new(point.x.into(), point.y.into())
}

impl State {
    /// Gestures are drawn on the root's acetate.
    pub fn prepare_gesture_ink(&mut self) {
        self.tree.set_ink(self.tree.root(), Some(Pen::new(Color::tone(Tone::Accent), 2.6)), true);
    }

    pub(super) fn recognize_gesture(&mut self, ink: &GestureInk) {
        let root = self.tree.root();
        if self.acetate.wipe(|window| window == root) {
            self.screen.invalidate();
        }
        let Some(start) = ink.iter().flatten().next().map(|sample| sample.position) else { return };
        let point = |sample: &Pointer| {
            quire_gestures::Point::new(sample.position.x as f32, sample.position.y as f32)
                .at(sample.time)
        };
        let strokes: Vec<Vec<_>> =
            ink.iter().map(|stroke| stroke.iter().map(point).collect()).collect();
        self.input.presses_ended += 1;
        ink.iter().flatten().take(1).for_each(|first| self.panel.note_press(first.device));
        self.control.note_activity();
        let Some(&reading) = Recognizer::new().recognize(&strokes).first() else {
            return self.look_puzzled(start);
        };
        // The apex of a caret easily overshoots a small control that the pen landed on.
        let offer = [on_screen(reading.hot_point), start].into_iter().find_map(|point| {
            let under = self.tree.reachable_at(point)?;
            Some(Offer {
                reading,
                under,
                recipient: self.tree.gesture_recipient(under, reading.gesture.name())?,
            })
        });
        self.offer_gesture(reading, offer);
    }

    pub fn decline_gesture(&mut self, owner: Owner, serial: u32) {
        let gestures = &mut self.input.gestures;
        let is_theirs = |offer: &mut Offer| {
            serial == gestures.serial && self.tree.owner_of(offer.recipient) == Some(owner)
        };
        let Some(offer) = gestures.offer.take_if(is_theirs) else { return };
        let parent = self.tree.get(offer.recipient).and_then(|window| window.parent());
        let next = parent
            .and_then(|parent| self.tree.gesture_recipient(parent, offer.reading.gesture.name()));
        let next = next.filter(|id| self.tree.is_reachable(*id));
        self.offer_gesture(offer.reading, next.map(|recipient| Offer { recipient, ..offer }));
    }

    fn offer_gesture(&mut self, reading: Candidate, offer: Option<Offer>) {
        let (gestures, hot_point) = (&mut self.input.gestures, on_screen(reading.hot_point));
        (gestures.serial, gestures.offer) = (gestures.serial.wrapping_add(1), offer);
        let Some((window, Offer { under, recipient, .. })) =
            offer.and_then(|offer| Some((self.windows.resource(offer.recipient)?, offer)))
        else {
            if reading.gesture != Gesture::Tap {
                self.look_puzzled(hot_point);
            }
            return;
        };
        self.note_user_in(recipient);
        self.input.last_press = hot_point;
        let (origin, bounds) = (self.tree.screen_origin(recipient), reading.bounds);
        let (at, corner) =
            (hot_point - origin, Point::new(bounds.left.into(), bounds.bottom.into()) - origin);
        let [width, height] =
            [bounds.right - bounds.left, bounds.top - bounds.bottom].map(f64::from);
        let (name, under) = (reading.gesture.name().to_owned(), self.known_to(recipient, under));
        window.gesture(
            self.input.gestures.serial,
            name,
            at.x,
            at.y,
            corner.x,
            corner.y,
            width,
            height,
            under.as_ref(),
        );
    }

    fn look_puzzled(&mut self, at: Point) {
        let badge = Badge::show(&mut self.tree, "unknown-gesture", QUESTION_MARK, at);
        self.input
            .gestures
            .puzzled
            .replace(badge)
            .into_iter()
            .for_each(|old| old.hide(&mut self.tree));
        self.after(PUZZLED_FOR, move |state| {
            state.input.gestures.puzzled.take_if(|shown| *shown == badge);
            badge.hide(&mut state.tree);
        });
    }
}
