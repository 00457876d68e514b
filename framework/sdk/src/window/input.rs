//! What a window hears.

use std::cell::RefCell;

use quire_imagepoint::ink::{Nib, Pen, Sample, Stroke};
use quire_imagepoint::{Color, Point};
use quire_protocols::client::quire_window_v1::{self as wire, Event, Input, PointerState};
use wayland_client::{Proxy, WEnum};

use super::{Key, Window};
use crate::Outcome;

/// What a device acts as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tool {
    /// The pen's tip, or the mouse.
    Pen,
    /// The pen's other end.
    Eraser,
    /// A finger.
    Finger,
}

/// A step in a device's visit to a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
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
    /// The contact became a scroll, or its device left.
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

/// Something that a pen, mouse or finger did.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pointer {
    /// What it did.
    pub phase: Phase,
    /// What it acts as.
    pub tool: Tool,
    /// Tells simultaneous contacts apart.
    pub device: u32,
    /// Where it is, from the window's origin.
    pub position: Point,
    /// Where it is, from the screen's lower left corner.
    pub on_screen: Point,
    /// From 0 to 1.
    pub pressure: f64,
    /// The lean of the pen's top towards +x and towards +y, in degrees.
    pub tilt: [f64; 2],
    /// Milliseconds, from any start.
    pub time: u32,
    /// Whether the window is under it.
    pub is_inside: bool,
    /// Whether the pen's button is held.
    pub barrel: bool,
}

impl Pointer {
    pub(super) fn from_event(event: &Event) -> Option<Self> {
        let &Event::Pointer {
            phase,
            tool,
            device,
            time,
            x,
            y,
            pressure,
            tilt_x,
            tilt_y,
            state,
            screen_x,
            screen_y,
            taps,
        } = event
        else {
            return None;
        };
        let phase = match phase.into_result().ok()? {
            wire::Phase::Enter => Phase::Enter,
            wire::Phase::Leave => Phase::Leave,
            wire::Phase::Down => Phase::Down,
            wire::Phase::Move => Phase::Move,
            wire::Phase::Up => Phase::Up,
            wire::Phase::Hover => Phase::Hover,
            wire::Phase::DragIn => Phase::DragIn,
            wire::Phase::DragOut => Phase::DragOut,
            wire::Phase::InRange => Phase::InRange,
            wire::Phase::OutOfRange => Phase::OutOfRange,
            wire::Phase::Tap => Phase::Tap(taps),
            wire::Phase::Hold => Phase::Hold(taps),
            wire::Phase::Pause => Phase::Pause,
            _ => Phase::Cancel,
        };
        let tool = match tool {
            WEnum::Value(wire::Tool::Eraser) => Tool::Eraser,
            WEnum::Value(wire::Tool::Finger) => Tool::Finger,
            _ => Tool::Pen,
        };
        let state = PointerState::from_bits_truncate(state.into());
        let (is_inside, barrel) =
            (state.contains(PointerState::Inside), state.contains(PointerState::Barrel));
        let (position, pressure) = (Point::new(x, y), f64::from(pressure) / 65535.0);
        Some(Self {
            phase,
            tool,
            device,
            position,
            on_screen: Point::new(screen_x, screen_y),
            pressure,
            tilt: [tilt_x, tilt_y],
            time,
            is_inside,
            barrel,
        })
    }
}

/// A window's size and scroll position, in logical pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Geometry {
    /// Its width.
    pub width: u32,
    /// Its height.
    pub height: u32,
    /// How far it is scrolled right of its contents' left edge.
    pub scrolled_right: u32,
    /// How far it is scrolled down from its contents' upper edge.
    pub scrolled_down: u32,
}

/// A contact goes to the frontmost window under it, and rises to the first that handles its kind.
impl<A: 'static> Window<A> {
    /// Handles hovering, and presses of any device. A press that turns into a drag is cancelled,
    /// and scrolls.
    pub fn on_press<R: Outcome>(&self, handler: impl Fn(&mut A, Pointer) -> R + 'static) -> Self {
        self.on_pointer(Input::Pen | Input::Finger | Input::Hover, handler)
    }

    /// Handles every move of the contacts of the pen and mouse, but for those that become ink.
    /// Fingers still scroll.
    pub fn on_pen<R: Outcome>(&self, handler: impl Fn(&mut A, Pointer) -> R + 'static) -> Self {
        self.on_pointer(Input::Pen | Input::Motion, handler)
    }

    /// With a pen, lets the tip write here. The compositor draws the ink as it is written.
    pub fn ink(&self, pen: Option<Pen>) -> Self {
        self.set_ink(pen, false)
    }

    /// The same, but the ink lies above all windows and goes when the pen leaves, as for a gesture.
    pub fn acetate(&self, pen: Option<Pen>) -> Self {
        self.set_ink(pen, true)
    }

    /// Handles finished strokes. The compositor's ink goes in the frame that shows what `handler`
    /// drew, so a stroke that it draws as it came never flickers.
    pub fn on_stroke<R: Outcome>(&self, handler: impl Fn(&mut A, Stroke) -> R + 'static) -> Self {
        let (bytes, link) = (RefCell::new(Vec::new()), self.node.link.clone());
        self.on_event(move |app, event| match event {
            Event::Samples { samples } => {
                bytes.borrow_mut().extend(samples);
                None
            }
            &Event::Stroke { id_hi, id_lo, nib, color, width } => {
                link.edit().retire_stroke(id_hi, id_lo);
                let mut pen = Pen::new(Color::rgba(color), width);
                pen.nib = Nib::from_code(nib).unwrap_or_default();
                let (samples, id) = (bytes.take(), u64::from(id_hi) << 32 | u64::from(id_lo));
                let stroke = Stroke::new(pen, Sample::from_bytes(&samples)?);
                link.stroke_clerk
                    .get()
                    .is_none_or(|is_new| is_new(id))
                    .then(|| handler(app, stroke))
            }
            _ => None,
        })
    }

    /// Handles a key while the window is on screen. Of several windows that do, one around the target
    /// gets it, or else the frontmost.
    pub fn on_key<R: Outcome>(&self, key: Key, handler: impl Fn(&mut A) -> R + 'static) -> Self {
        self.edit().bind_key(key.keysym, key.modifiers());
        self.node.keys.borrow_mut().push(key);
        self.on_event(move |app, event| {
            let &Event::Key { keysym, modifiers } = event else { return None };
            (key == Key::from_wire(keysym, modifiers)).then(|| handler(app))
        })
    }

    /// Gives a key to the nearest window that handles it, in the same frame or note.
    pub(crate) fn pass_key(&self, key: Key) {
        let mut around = std::iter::successors(self.parent(), |window| {
            window.parent().filter(|_| !window.is_a(&["frame", "note", "contents"]))
        });
        let bound = around.find_map(|window| {
            window.descendants().find(|other| other.node.keys.borrow().contains(&key))
        });
        let event = Event::Key { keysym: key.keysym, modifiers: WEnum::Value(key.modifiers()) };
        bound.inspect(|window| self.node.link.deliver(window.node.proxy.id(), Box::new(event)));
    }

    pub(crate) fn is_a(&self, classes: &[&str]) -> bool {
        classes.contains(&self.node.class.as_str())
    }

    /// Asks for the keys that no window has bound. Of the windows on screen, the last to ask gets them.
    pub fn become_target(&self) -> Self {
        self.set(|window| window.become_target())
    }

    /// Takes that back.
    pub fn resign_target(&self) -> Self {
        self.set(|window| window.resign_target())
    }

    /// Handles the keys pressed while the window is the target, with the text that each types.
    pub fn on_typing<R: Outcome>(
        &self,
        handler: impl Fn(&mut A, Key, &str) -> R + 'static,
    ) -> Self {
        self.input(Input::Text, true).on_event(move |app, event| {
            let Event::Character { text, keysym, modifiers, .. } = event else { return None };
            Some(handler(app, Key::from_wire(*keysym, *modifiers), text))
        })
    }

    /// Handles changes of the window's size and scroll position.
    pub fn on_geometry<R: Outcome>(
        &self,
        handler: impl Fn(&mut A, Geometry) -> R + 'static,
    ) -> Self {
        self.input(Input::Geometry, true).on_event(move |app, event| {
            let &Event::Geometry { width, height, scrolled_right, scrolled_down } = event else {
                return None;
            };
            let [width, height, scrolled_right, scrolled_down] =
                [width, height, scrolled_right, scrolled_down].map(|length| length.max(0) as u32);
            Some(handler(app, Geometry { width, height, scrolled_right, scrolled_down }))
        })
    }

    /// Turns kinds of event, or ways of getting them, on or off. Handlers turn on what they need.
    pub fn input(&self, flags: Input, is_on: bool) -> Self {
        let before = self.node.input.get();
        let all = if is_on { before | flags } else { before - flags };
        if self.node.input.replace(all) != all {
            self.edit().set_input(all);
        }
        self.clone()
    }

    pub(crate) fn has_input(&self, flags: Input) -> bool {
        self.node.input.get().contains(flags)
    }

    /// Handles the kinds of pointer event in `flags`, and any others that the window has asked for.
    pub fn on_pointer<R: Outcome>(
        &self,
        flags: Input,
        handler: impl Fn(&mut A, Pointer) -> R + 'static,
    ) -> Self {
        self.input(flags, true)
            .on_event(move |app, event| Some(handler(app, Pointer::from_event(event)?)))
    }

    fn set_ink(&self, pen: Option<Pen>, is_acetate: bool) -> Self {
        let Pen { nib, color, width, .. } = pen.unwrap_or(Pen::new(Color::CLEAR, 0.0));
        self.set(|window| window.set_ink(nib as u32, color.to_rgba(), width, is_acetate.into()))
    }
}
