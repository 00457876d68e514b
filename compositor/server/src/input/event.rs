//! The one form that input takes, from a back end or from a file.

use serde::{Deserialize, Serialize};

use super::TouchpadGesture;
use crate::mode::{Mode, OutputPoint, PanelPoint};

/// The state of a pen that is in range.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PenState {
    pub is_eraser: bool,
    pub is_touching: bool,
    /// Those on its barrel, the one nearer the tip first.
    pub buttons: [bool; 2],
    /// From 0 to 1.
    pub pressure: f64,
    /// The lean of its top to the right and downward, in degrees.
    pub tilt: [f64; 2],
}

/// `P` is the space of its positions.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum InputEvent<P = OutputPoint> {
    Pen(P, PenState),
    PenOut,
    Mouse(P),
    /// Right and down, in logical pixels.
    MouseBy {
        by: (f64, f64),
        unaccelerated: (f64, f64),
    },
    Touchpad(TouchpadGesture),
    /// With an evdev button code.
    MouseButton {
        button: u32,
        is_pressed: bool,
    },
    /// Right and down, in logical pixels.
    Wheel(f64, f64),
    MouseOut,
    /// A finger lands or moves.
    Touch(u32, P),
    TouchUp(u32),
    TouchCancel,
    /// With an evdev key code.
    Key {
        code: u32,
        is_pressed: bool,
    },
    /// The keyboard has gone elsewhere, so no release will come.
    KeysUp,
}

impl InputEvent {
    /// Whether it may wake the screen. The end of the press that blanked it must not.
    pub fn shows_presence(&self) -> bool {
        match *self {
            Self::Pen(..) | Self::Mouse(_) | Self::Wheel(..) | Self::Touch(..) => true,
            Self::MouseBy { .. } | Self::Touchpad(_) => true,
            Self::MouseButton { is_pressed, .. } | Self::Key { is_pressed, .. } => is_pressed,
            _ => false,
        }
    }
}

impl InputEvent<PanelPoint> {
    pub fn upright(self, mode: Mode) -> InputEvent {
        match self {
            Self::Pen(at, pen) => InputEvent::Pen(
                mode.to_upright(at),
                PenState { tilt: mode.rotation.upright(pen.tilt), ..pen },
            ),
            Self::Mouse(at) => InputEvent::Mouse(mode.to_upright(at)),
            Self::Touch(slot, at) => InputEvent::Touch(slot, mode.to_upright(at)),
            Self::MouseBy { by, unaccelerated } => InputEvent::MouseBy { by, unaccelerated },
            Self::Touchpad(gesture) => InputEvent::Touchpad(gesture),
            Self::PenOut => InputEvent::PenOut,
            Self::MouseButton { button, is_pressed } => {
                InputEvent::MouseButton { button, is_pressed }
            }
            Self::Wheel(right, down) => InputEvent::Wheel(right, down),
            Self::MouseOut => InputEvent::MouseOut,
            Self::TouchUp(slot) => InputEvent::TouchUp(slot),
            Self::TouchCancel => InputEvent::TouchCancel,
            Self::Key { code, is_pressed } => InputEvent::Key { code, is_pressed },
            Self::KeysUp => InputEvent::KeysUp,
        }
    }
}
