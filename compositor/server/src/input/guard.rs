//! Contacts that were not meant: a resting palm, and the press that wakes the screen.

use std::collections::{HashMap, HashSet};

use super::InputEvent;
use crate::config::Touch;

/// A finger that landed this shortly before the pen came was the writing hand.
const PALM_LEAD_MS: u32 = 1000;
/// A press this soon after waking was made before the screen could be seen.
const WAKING_MS: u32 = 400;

/// A finger that was let through, and must be let through no longer.
#[derive(Debug, PartialEq)]
pub struct Palm {
    pub slot: u32,
    /// Whether what it did should be undone.
    pub is_mistake: bool,
}

#[derive(Default)]
pub struct Guard {
    is_pen_in_range: bool,
    is_pen_touching: bool,
    is_pen_ignored: bool,
    pen_left: Option<u32>,
    woken: Option<u32>,
    /// When each finger that was let through landed.
    fingers: HashMap<u32, u32>,
    ignored: HashSet<u32>,
}

fn is_within(time: u32, since: Option<u32>, span: u32) -> bool {
    // An event may be stamped a little before the moment that it is compared with.
    since.is_some_and(|since| {
        (-(span as i32)..span as i32).contains(&(time.wrapping_sub(since) as i32))
    })
}

impl Guard {
    pub fn wake(&mut self, time: u32) {
        self.woken = Some(time);
    }

    /// What is left of an event, and the fingers that it shows to be a palm.
    pub fn filter(
        &mut self,
        time: u32,
        event: InputEvent,
        config: &Touch,
    ) -> (Option<InputEvent>, Vec<Palm>) {
        let is_waking = is_within(time, self.woken, WAKING_MS);
        let mut palms = Vec::new();
        let passed = match event {
            InputEvent::Pen(at, mut pen) => {
                let lands = !std::mem::replace(&mut self.is_pen_touching, pen.is_touching);
                self.is_pen_ignored =
                    pen.is_touching && if lands { is_waking } else { self.is_pen_ignored };
                pen.is_touching &= !self.is_pen_ignored;
                self.is_pen_in_range = true;
                if config.palm_rejection {
                    let palm = |(slot, landed)| Palm {
                        slot,
                        is_mistake: is_within(time, Some(landed), PALM_LEAD_MS),
                    };
                    palms.extend(self.fingers.drain().map(palm));
                    self.ignored.extend(palms.iter().map(|palm| palm.slot));
                }
                Some(InputEvent::Pen(at, pen))
            }
            InputEvent::PenOut => {
                if std::mem::take(&mut self.is_pen_in_range) {
                    self.pen_left = Some(time);
                }
                self.is_pen_touching = false;
                Some(event)
            }
            InputEvent::Touch(slot, _) => {
                let is_near_pen = self.is_pen_in_range
                    || is_within(time, self.pen_left, config.palm_delay.0 as u32);
                if !self.fingers.contains_key(&slot)
                    && (is_waking || (is_near_pen && config.palm_rejection))
                {
                    self.ignored.insert(slot);
                }
                (!self.ignored.contains(&slot))
                    .then(|| self.fingers.entry(slot).or_insert(time))
                    .and(Some(event))
            }
            InputEvent::TouchUp(slot) => {
                self.ignored.remove(&slot);
                self.fingers.remove(&slot).and(Some(event))
            }
            InputEvent::TouchCancel => {
                (self.fingers, self.ignored) = Default::default();
                Some(event)
            }
            InputEvent::MouseButton { is_pressed: true, .. }
            | InputEvent::Key { is_pressed: true, .. }
                if is_waking =>
            {
                None
            }
            _ => Some(event),
        };
        (passed, palms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::PenState;
    use crate::mode::OutputPoint;

    const TOUCH: InputEvent = InputEvent::Touch(0, OutputPoint(1.0, 1.0));
    const LIFT: InputEvent = InputEvent::TouchUp(0);

    fn pen(is_touching: bool) -> InputEvent {
        InputEvent::Pen(OutputPoint::default(), PenState { is_touching, ..PenState::default() })
    }

    fn passed(guard: &mut Guard, events: &[(u32, InputEvent)]) -> Vec<u32> {
        events
            .iter()
            .filter(|(time, event)| {
                guard.filter(*time, *event, &Touch::default()).0 == Some(*event)
            })
            .map(|(time, _)| *time)
            .collect()
    }

    #[test]
    fn touch_does_nothing_while_the_pen_is_in_range_or_just_after() {
        let events = [
            (0, pen(false)),
            (10, TOUCH),
            (20, LIFT),
            (30, InputEvent::PenOut),
            (500, TOUCH),
            (900, TOUCH),
            (910, LIFT),
            (920, TOUCH),
            (930, LIFT),
        ];
        assert_eq!(passed(&mut Guard::default(), &events), [0, 30, 920, 930]);
    }

    #[test]
    fn a_hand_that_lands_just_before_the_pen_is_a_mistake_and_a_long_scroll_is_not() {
        for (pen_comes, is_mistake) in [(300, true), (3000, false)] {
            let mut guard = Guard::default();
            passed(&mut guard, &[(0, TOUCH), (pen_comes - 1, TOUCH)]);
            assert_eq!(
                guard.filter(pen_comes, pen(false), &Touch::default()).1,
                [Palm { slot: 0, is_mistake }]
            );
            assert_eq!(
                passed(&mut guard, &[(5000, InputEvent::PenOut), (9000, TOUCH), (9001, LIFT)]),
                [5000]
            );
        }
    }

    #[test]
    fn the_waking_press_is_ignored_until_it_lifts_even_as_the_clock_wraps() {
        let key = InputEvent::Key { code: 30, is_pressed: true };
        for (press, lift) in [(pen(true), pen(false)), (TOUCH, LIFT)] {
            let mut guard = Guard::default();
            guard.wake(u32::MAX - 5);
            assert_eq!(passed(&mut guard, &[(1, press), (2, key), (2000, press)]), [0; 0]);
            passed(&mut guard, &[(2001, lift)]);
            assert_eq!(passed(&mut guard, &[(2002, press), (2003, key)]), [2002, 2003]);
        }
    }
}
