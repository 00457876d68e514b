//! From device events to the router, and from the router to windows, live ink and programs.

mod badge;
mod busy;
mod delivery;
mod event;
mod gestures;
mod guard;
mod keyboard;
mod surfaces;
mod typing;

use std::collections::HashMap;

pub use event::{InputEvent, PenState};
pub use keyboard::{Keymap, Locks, XKB_OFFSET};
use quire_windows::{Device, Owner, PerAxis, Pointer, Router, Tool, WindowId};
pub use surfaces::TouchpadGesture;

use crate::config::ButtonAction;
use crate::mode::OutputPoint;
use crate::render::CursorShape;
use crate::state::State;

pub const BTN_STYLUS: u32 = 0x14b;
pub const LEFT_BUTTON: u32 = 0x110;
pub const RIGHT_BUTTON: u32 = 0x111;
pub const MIDDLE_BUTTON: u32 = 0x112;
/// That of a mouse or a finger, which have no sensor for it.
pub const PLAIN_PRESSURE: f64 = 0.5;

/// Milliseconds on the clock that input devices use.
pub fn now() -> u32 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::Monotonic);
    (time.tv_sec * 1000 + time.tv_nsec / 1_000_000) as u32
}

#[derive(Default)]
struct Mouse {
    at: OutputPoint,
    /// The button that began the present or the last contact.
    button: u32,
    is_touching: bool,
    /// Wheel travel that has not made a whole pixel yet.
    remainder: (f64, f64),
}

#[derive(Default)]
pub struct Input {
    /// Where the user has last pressed, drawn a gesture or dropped something.
    pub last_press: quire_imagepoint::Point,
    pub router: Router,
    busy: Option<busy::BusyClock>,
    gestures: gestures::Gestures,
    clocks: delivery::Clocks,
    mouse: Mouse,
    guard: guard::Guard,
    /// The pen as last reported, and what it acts as.
    pen: Option<(PenState, Tool)>,
    fingers: HashMap<u32, OutputPoint>,
    pub surfaces: surfaces::Surfaces,
    keys: keyboard::Keys,
    /// Presses that have ended on a window, and so may be changing the screen.
    pub presses_ended: u64,
}

impl Input {
    /// The class of a window that input itself has put on the screen.
    pub fn class_of(&self, id: WindowId) -> Option<&'static str> {
        self.busy
            .map(|clock| clock.badge)
            .into_iter()
            .chain(self.gestures.puzzled)
            .find_map(|badge| badge.class_of(id))
    }

    pub fn ignore_waking_press(&mut self, time: u32) {
        self.guard.wake(time);
    }
}

impl State {
    pub fn handle_input(&mut self, time: u32, event: InputEvent) {
        self.control.note_activity();
        self.screen.stats.note_order();
        let scrolls = self.tree.scrolls;
        self.input.clocks.last_event = Some((time, std::time::Instant::now()));
        if event.shows_presence() && self.note_input() {
            self.input.guard.wake(time);
        }
        let (event, palms) = self.input.guard.filter(time, event, &self.session.config.touch);
        for guard::Palm { slot, is_mistake } in palms {
            self.input.fingers.remove(&slot);
            self.input.router.leave(Device::Touch(slot), is_mistake);
        }
        if let Some(event) = event {
            let event = self.steer_mouse(time, event);
            self.move_cursor(event);
            self.act_on(time, event);
        }
        self.route_input();
        if self.tree.scrolls != scrolls {
            self.screen.stats.note_scroll(self.tree.revision() + 1);
        }
    }

    fn move_cursor(&mut self, event: InputEvent) {
        match event {
            InputEvent::Mouse(at) => self.screen.set_cursor(Some((CursorShape::Arrow, at))),
            InputEvent::Pen(at, pen) => {
                self.screen.set_cursor((!pen.is_touching).then_some((CursorShape::Dot, at)))
            }
            InputEvent::PenOut | InputEvent::Touch(..) => self.screen.set_cursor(None),
            _ => {}
        }
    }

    fn act_on(&mut self, time: u32, event: InputEvent) {
        match event {
            InputEvent::Pen(at, pen) => self.move_pen(time, at, pen),
            InputEvent::PenOut => {
                self.input.pen = None;
                self.input.router.leave(Device::Pen, false);
                self.route_input();
                self.wipe_acetate();
            }
            InputEvent::Mouse(at) => {
                self.input.mouse.at = at;
                self.move_mouse(time);
            }
            InputEvent::MouseButton { button, is_pressed } => {
                self.press_mouse(time, button, is_pressed)
            }
            InputEvent::Wheel(right, down) => self.turn_wheel(time, right, down),
            InputEvent::Touchpad(gesture) => self.send_touchpad_gesture(time, gesture),
            // It has been made a position.
            InputEvent::MouseBy { .. } => {}
            InputEvent::MouseOut => {
                self.input.mouse.is_touching = false;
                self.input.router.leave(Device::Mouse, false);
            }
            InputEvent::Touch(slot, at) => {
                self.input.fingers.insert(slot, at);
                self.point(self.pointer(Device::Touch(slot), Tool::Finger, at, time), true);
            }
            InputEvent::TouchUp(slot) => {
                let Some(at) = self.input.fingers.remove(&slot) else { return };
                self.point(self.pointer(Device::Touch(slot), Tool::Finger, at, time), false);
            }
            InputEvent::TouchCancel => {
                self.input
                    .fingers
                    .drain()
                    .for_each(|(slot, _)| self.input.router.leave(Device::Touch(slot), false));
            }
            InputEvent::Key { code, is_pressed } => {
                self.restore_real_keymap();
                self.press_key(time, code, is_pressed)
            }
            InputEvent::KeysUp => self.release_keys(time),
        }
    }

    /// Ends the contacts that a client has, so that it gets a stroke in progress before it closes.
    pub fn release_contacts(&mut self, owner: Owner) {
        self.input.router.release(&self.tree, owner);
        self.route_input();
    }

    fn pointer(&self, device: Device, tool: Tool, at: OutputPoint, time: u32) -> Pointer {
        let position = self.screen.mode().to_logical(OutputPoint(sane(at.0, 1e6), sane(at.1, 1e6)));
        Pointer {
            device,
            tool,
            position,
            pressure: PLAIN_PRESSURE,
            tilt: [0.0; 2],
            barrel: false,
            time,
        }
    }

    fn point(&mut self, pointer: Pointer, is_touching: bool) {
        self.aim(&pointer, is_touching);
        self.input.router.report(pointer, is_touching);
    }

    /// The tool is decided at each contact: a button that changes meanwhile does not change it.
    fn move_pen(&mut self, time: u32, at: OutputPoint, pen: PenState) {
        let config = &self.session.config.pen;
        let is_held = |action| {
            [config.button, config.second_button]
                .into_iter()
                .zip(pen.buttons)
                .any(|pair| pair == (action, true))
        };
        let tool = match self.input.pen {
            Some((before, tool)) if before.is_touching && before.is_eraser == pen.is_eraser => tool,
            _ if pen.is_eraser || is_held(ButtonAction::Eraser) => Tool::Eraser,
            _ if is_held(ButtonAction::Scroll) => Tool::Finger,
            _ => Tool::Pen,
        };
        let (pressure, tilt) = (
            config.pressure.apply(sane(pen.pressure, 1.0)),
            [sane(pen.tilt[0], 90.0), -sane(pen.tilt[1], 90.0)],
        );
        let pointer = Pointer {
            pressure,
            tilt,
            barrel: is_held(ButtonAction::Barrel),
            ..self.pointer(Device::Pen, tool, at, time)
        };
        if self.input.pen.replace((pen, tool)).is_some_and(|(_, before)| before != tool) {
            self.input.router.leave(Device::Pen, false);
        }
        self.point(pointer, pen.is_touching);
    }

    /// The left button is the tip, the right the tip with the barrel button, the middle a finger.
    fn move_mouse(&mut self, time: u32) {
        let Mouse { at, button, is_touching, .. } = self.input.mouse;
        let tool = if is_touching && button == MIDDLE_BUTTON { Tool::Finger } else { Tool::Pen };
        let barrel = is_touching && button == RIGHT_BUTTON;
        self.point(Pointer { barrel, ..self.pointer(Device::Mouse, tool, at, time) }, is_touching);
    }

    fn press_mouse(&mut self, time: u32, button: u32, is_pressed: bool) {
        let mouse = &mut self.input.mouse;
        let begins_or_ends =
            if mouse.is_touching { !is_pressed && button == mouse.button } else { is_pressed };
        if begins_or_ends && (LEFT_BUTTON..=MIDDLE_BUTTON).contains(&button) {
            (mouse.button, mouse.is_touching) = (button, is_pressed);
            self.move_mouse(time);
        }
    }

    fn turn_wheel(&mut self, time: u32, right: f64, down: f64) {
        let (mouse, right, down) = (&mut self.input.mouse, sane(right, 1e6), sane(down, 1e6));
        let travel = (mouse.remainder.0 + right, mouse.remainder.1 + down);
        mouse.remainder = (travel.0.fract(), travel.1.fract());
        self.tree.lay_out();
        self.aim_at_canopy(self.mouse_position());
        let position = self.pointer(Device::Mouse, Tool::Pen, self.input.mouse.at, time).position;
        if self
            .input
            .router
            .wheel(&mut self.tree, position, PerAxis::new(travel.0 as i64, travel.1 as i64))
            .is_some()
        {
            self.scroll_surface(time, right, down);
        }
    }
}

/// A number from a device or a file, made finite and no further than `limit` from zero.
fn sane(value: f64, limit: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(-limit, limit) }
}
