//! What goes into the router and what comes out.

use quire_imagepoint::Point;

use crate::WindowId;

/// A thing that points. Each has at most one contact at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Device {
    /// The stylus, by either end.
    Pen,
    /// The mouse or touchpad.
    Mouse,
    /// One finger.
    Touch(u32),
}

/// What a device acts as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    /// The writing tip.
    Pen,
    /// The other end.
    Eraser,
    /// A finger, which scrolls wherever it is not asked for.
    Finger,
}

/// The state of a device at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pointer {
    /// Which device.
    pub device: Device,
    /// What it acts as.
    pub tool: Tool,
    /// Where it is, in logical pixels with y upward.
    pub position: Point,
    /// From 0 to 1.
    pub pressure: f64,
    /// The lean of its top towards +x and towards +y, in degrees.
    pub tilt: [f64; 2],
    /// Whether the button on its barrel is held.
    pub barrel: bool,
    /// Milliseconds, from any start.
    pub time: u32,
}

/// A step in a device's visit to a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// It hovers in.
    Enter,
    /// It hovers out.
    Leave,
    /// It touches.
    Down,
    /// It moves.
    Move,
    /// It lifts.
    Up,
    /// The contact is called off.
    Cancel,
}

/// An event with its recipient. The position is measured from that window's origin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields are the same in each variant")]
pub enum Routed {
    /// For the window's owner. `is_inside` tells whether the window is under the pointer.
    Pointer { window: WindowId, phase: Phase, pointer: Pointer, is_inside: bool },
    /// For the acetate.
    Ink { window: WindowId, phase: Phase, pointer: Pointer },
    /// For an ordinary client.
    Surface { window: WindowId, phase: Phase, pointer: Pointer },
}
