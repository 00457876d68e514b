//! What goes into the router and what comes out.

use quire_imagepoint::Point;

use crate::{Chord, Owner, WindowId};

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
    /// It moves while it touches.
    Move,
    /// It lifts.
    Up,
    /// The contact is called off.
    Cancel,
    /// It moves while it hovers.
    Hover,
    /// It comes in while it touches.
    DragIn,
    /// It goes out while it touches.
    DragOut,
    /// The pen comes into range.
    InRange,
    /// The pen goes out of range.
    OutOfRange,
    /// A short, still contact has ended: this many in a row so far.
    Tap(u32),
    /// A contact has stayed still, after this many taps.
    Hold(u32),
    /// No more handwriting follows for now.
    Pause,
}

/// What a key does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyPhase {
    /// It goes down.
    Down,
    /// It types, for the first time.
    Typed,
    /// It has typed this many times more.
    Repeated(u32),
    /// It comes up.
    Up,
}

/// An event of the keyboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    /// What it does.
    pub phase: KeyPhase,
    /// Its evdev code.
    pub code: u32,
    /// The key with the modifiers held.
    pub chord: Chord,
    /// What it types.
    pub character: Option<char>,
}

/// Anything that is routed. Its position is the screen's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// Of a pen, mouse or finger.
    Pointer(Phase, Pointer),
    /// Of the keyboard.
    Key(Key),
    /// Of a program's own making.
    Injected(Injection),
}

/// An event that a program makes. It reaches only that program's windows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Injection {
    /// The program.
    pub owner: Owner,
    /// The window that it comes from.
    pub from: WindowId,
    /// The program's name for this one.
    pub serial: u32,
    /// Its type and data, which mean what the program likes.
    pub words: [u32; 2],
    /// With a position it rises through the tree; with none it goes to the target.
    pub position: Option<Point>,
    /// The window that gets it in either case.
    pub listener: Option<WindowId>,
    /// When it joined the queue's tail, or 0 if it was put at the head.
    pub time: u32,
}

bitflags::bitflags! {
    /// The events that a window asks for, and how. The bits are the protocol's.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct InputFlags: u32 {
        /// The touching and lifting of the pen, its eraser and the mouse.
        const PEN = 1;
        /// Those of a finger.
        const FINGER = 1 << 1;
        /// The moves of those contacts, which then never turn into scrolling.
        const MOTION = 1 << 2;
        /// The pen's or mouse's hovering in and out.
        const HOVER = 1 << 3;
        /// Changes of size and of scroll position.
        const GEOMETRY = 1 << 4;
        /// Moves while hovering.
        const HOVER_MOTION = 1 << 5;
        /// A contact's coming in and going out.
        const CROSSING = 1 << 6;
        /// The pen's coming into range and leaving it.
        const RANGE = 1 << 7;
        /// Taps.
        const TAP = 1 << 8;
        /// Holds.
        const HOLD = 1 << 9;
        /// Keys going down and up.
        const KEYS = 1 << 10;
        /// What keys type.
        const TEXT = 1 << 11;
        /// Injected events.
        const INJECTED = 1 << 12;
        /// Moves of less than a pixel too.
        const FINE = 1 << 13;
        /// No move or repeat is sent until the one before has been answered.
        const COMPRESS = 1 << 14;
        /// Its owner says of each event whether it goes on to the ancestors.
        const ANSWERS = 1 << 15;
        /// Nothing that rises from a child.
        const DESTINATION_ONLY = 1 << 16;
        /// Hit detection looks through it, though not through its children.
        const TRANSPARENT = 1 << 17;
        /// Neither it nor anything in it gets input.
        const DISABLED = 1 << 18;
        /// It never brings up the busy clock.
        const NO_BUSY_CLOCK = 1 << 19;
        /// No ancestor's ink or gesture starts on it.
        const NO_INK = 1 << 20;
        /// Dragging outside its scroll window scrolls.
        const AUTOSCROLL = 1 << 21;
        /// Tab makes it the target.
        const FOCUSABLE = 1 << 22;
        /// As the target it edits text, so its keys come before any binding.
        const ENTRY = 1 << 23;
        /// Its ink is handwriting: it leaves the focus alone, and is followed by a pause.
        const WRITING = 1 << 24;
        /// It takes what is dragged.
        const DROPS = 1 << 25;
    }
}

impl InputFlags {
    pub(super) fn for_tool(tool: Tool) -> Self {
        if tool == Tool::Finger { Self::FINGER } else { Self::PEN }
    }
}

impl Event {
    /// The flags that a window must have to get it.
    pub(super) fn kind(&self) -> InputFlags {
        match *self {
            Self::Pointer(phase, pointer) => match phase {
                Phase::Down | Phase::Up | Phase::Cancel => InputFlags::for_tool(pointer.tool),
                Phase::Move => InputFlags::for_tool(pointer.tool) | InputFlags::MOTION,
                Phase::Enter | Phase::Leave => InputFlags::HOVER,
                Phase::Hover => InputFlags::HOVER_MOTION,
                Phase::DragIn | Phase::DragOut => InputFlags::CROSSING,
                Phase::InRange | Phase::OutOfRange => InputFlags::RANGE,
                Phase::Tap(_) => InputFlags::TAP,
                Phase::Hold(_) => InputFlags::HOLD,
                Phase::Pause => InputFlags::WRITING,
            },
            Self::Key(Key { phase: KeyPhase::Down | KeyPhase::Up, .. }) => InputFlags::KEYS,
            Self::Key(_) => InputFlags::TEXT,
            Self::Injected(_) => InputFlags::INJECTED,
        }
    }
}

/// What becomes of an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It goes on.
    Continue,
    /// It ends here.
    Terminate,
    /// For filters only: it goes on to the first filter of at least this priority.
    SkipTo(u16),
    /// For filters only: it ends here, and so does the rest of its contact.
    Purge,
}

/// A recipient's word on an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answer {
    /// What becomes of the event.
    pub verdict: Verdict,
    /// Whether the recipient takes, or keeps, the grab.
    pub grabs: bool,
}

/// A change in a window's standing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It has become the target, or with `false` has ceased to be.
    Target(bool),
    /// It has the grab, which this window let go of, if any.
    Grabbing(Option<WindowId>),
    /// It has lost the grab: for now to this window, or else for good.
    NotGrabbing(Option<WindowId>),
    /// It is no longer a filter.
    NotFiltering,
}

/// What the router has for the server to pass on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Routed {
    /// For a window's owner, who owes an answer to `question`. The window's origin is at `origin`
    /// on the screen, and `is_inside` tells whether it is under the event.
    Window { window: WindowId, event: Event, origin: Point, is_inside: bool, question: Option<u32> },
    /// For the acetate, measured from the window's origin.
    Ink { window: WindowId, phase: Phase, pointer: Pointer },
    /// For an ordinary client, measured likewise.
    Surface { window: WindowId, phase: Phase, pointer: Pointer },
    /// For the server, which is dragging a parcel. It is measured on the screen.
    Carry { phase: Phase, pointer: Pointer },
    /// For a window's owner.
    Role(WindowId, Role),
    /// For the maker of an injected event: whether anybody ended it.
    Ended { owner: Owner, serial: u32, is_terminated: bool },
}

/// What tells a tap from a hold from a drag.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timing {
    /// The longest tap, in milliseconds.
    pub tap: u32,
    /// The longest pause between taps in a row.
    pub between_taps: u32,
    /// The shortest hold.
    pub hold: u32,
    /// How far either may stray, in logical pixels.
    pub slop: f64,
    /// The longest pause between the strokes of a gesture.
    pub gesture: u32,
    /// The longest pause within a piece of handwriting.
    pub writing: u32,
    /// Whether what is dragged goes on scrolling after the contact lifts.
    pub coasts: bool,
}

impl Default for Timing {
    fn default() -> Self {
        Self {
            tap: 250,
            between_taps: 300,
            hold: 500,
            slop: 6.0,
            gesture: 400,
            writing: 700,
            coasts: true,
        }
    }
}
