//! pointer-gestures: a touchpad's swipes, pinches and holds go to the surface under the pointer.

use serde::{Deserialize, Serialize};
use smithay::input::pointer::{
    GestureHoldBeginEvent, GestureHoldEndEvent, GesturePinchBeginEvent, GesturePinchEndEvent,
    GesturePinchUpdateEvent, GestureSwipeBeginEvent, GestureSwipeEndEvent, GestureSwipeUpdateEvent,
};
use smithay::utils::SERIAL_COUNTER;

use crate::state::State;

/// Travel is to the right and downward, in logical pixels.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum TouchpadGesture {
    SwipeBegin {
        fingers: u32,
    },
    Swipe {
        by: (f64, f64),
    },
    SwipeEnd {
        cancelled: bool,
    },
    PinchBegin {
        fingers: u32,
    },
    /// The scale is since the beginning, and the rotation in degrees since the last event.
    Pinch {
        by: (f64, f64),
        scale: f64,
        rotation: f64,
    },
    PinchEnd {
        cancelled: bool,
    },
    HoldBegin {
        fingers: u32,
    },
    HoldEnd {
        cancelled: bool,
    },
}

impl State {
    pub(in crate::input) fn send_touchpad_gesture(&mut self, time: u32, gesture: TouchpadGesture) {
        use TouchpadGesture::*;
        let (Some(pointer), serial) =
            (self.globals.seat.get_pointer(), SERIAL_COUNTER.next_serial())
        else {
            return;
        };
        match gesture {
            SwipeBegin { fingers } => {
                pointer.gesture_swipe_begin(self, &GestureSwipeBeginEvent { serial, time, fingers })
            }
            Swipe { by } => pointer
                .gesture_swipe_update(self, &GestureSwipeUpdateEvent { time, delta: by.into() }),
            SwipeEnd { cancelled } => {
                pointer.gesture_swipe_end(self, &GestureSwipeEndEvent { serial, time, cancelled })
            }
            PinchBegin { fingers } => {
                pointer.gesture_pinch_begin(self, &GesturePinchBeginEvent { serial, time, fingers })
            }
            Pinch { by, scale, rotation } => pointer.gesture_pinch_update(
                self,
                &GesturePinchUpdateEvent { time, delta: by.into(), scale, rotation },
            ),
            PinchEnd { cancelled } => {
                pointer.gesture_pinch_end(self, &GesturePinchEndEvent { serial, time, cancelled })
            }
            HoldBegin { fingers } => {
                pointer.gesture_hold_begin(self, &GestureHoldBeginEvent { serial, time, fingers })
            }
            HoldEnd { cancelled } => {
                pointer.gesture_hold_end(self, &GestureHoldEndEvent { serial, time, cancelled })
            }
        }
    }
}
