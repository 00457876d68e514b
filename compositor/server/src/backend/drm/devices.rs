//! libinput's events, as ours.

use std::collections::HashMap;

use smithay::input::keyboard::LedState;
use smithay::reexports::input::event::gesture::{
    GestureEndEvent, GestureEvent, GestureEventCoordinates, GestureEventTrait, GestureHoldEvent,
    GesturePinchEvent, GesturePinchEventTrait, GestureSwipeEvent,
};
use smithay::reexports::input::event::keyboard::{KeyState, KeyboardEventTrait};
use smithay::reexports::input::event::pointer::{
    Axis, ButtonState, PointerEventTrait, PointerScrollEvent,
};
use smithay::reexports::input::event::switch::{Switch, SwitchState};
use smithay::reexports::input::event::tablet_tool::{
    ProximityState, TabletToolEventTrait, TabletToolType, TipState,
};
use smithay::reexports::input::event::touch::{
    TouchEventPosition, TouchEventSlot, TouchEventTrait,
};
use smithay::reexports::input::event::{
    DeviceEvent, EventTrait, PointerEvent, SwitchEvent, TabletToolEvent, TouchEvent,
};
use smithay::reexports::input::{Device, DeviceCapability, Event};

use super::mapping::{Digitiser, Screen};
use super::view::View;
use crate::backend::{BackendEvent, WHEEL_NOTCH};
use crate::config::Config;
use crate::input::{BTN_STYLUS, InputEvent, PLAIN_PRESSURE, PenState, TouchpadGesture, now};
use crate::mode::{Mode, OutputPoint};

const INPUT_PROP_DIRECT: u64 = 1 << 1;
/// libinput scales positions to a whole number; this one loses nothing.
const FINE: u32 = 1 << 24;
/// libinput's unit of finger scrolling is that of pointer motion, which is too slow for pages.
const FINGER_SCROLL: f64 = 2.5;

#[derive(Default)]
pub(super) struct Devices {
    config: Config,
    mode: Option<Mode>,
    all: HashMap<Device, Digitiser>,
    /// The pen that is in range. Of two, the one that came last counts.
    pen: Option<(Device, PenState)>,
    pub last_pen: Option<(String, View)>,
}

impl Devices {
    pub fn configure(&mut self, config: &Config, mode: Mode) {
        (self.config, self.mode) = (config.clone(), Some(mode));
        self.all
            .keys()
            .cloned()
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|device| self.add(device));
    }

    pub fn set_lights(&mut self, lights: LedState) {
        self.all.keys().for_each(|device| device.clone().led_update(lights.into()));
    }

    pub fn translate(&mut self, event: Event, screens: &[Screen]) -> Option<BackendEvent> {
        let (time, input) = match event {
            Event::Device(DeviceEvent::Added(event)) => {
                self.add(event.device());
                return None;
            }
            Event::Device(DeviceEvent::Removed(event)) => {
                // libinput itself ends the touches, buttons and keys of a device that goes.
                self.all.remove(&event.device());
                self.pen
                    .take_if(|(pen, _)| *pen == event.device())
                    .map(|_| (now(), InputEvent::PenOut))?
            }
            Event::Switch(SwitchEvent::Toggle(event)) if event.switch() == Some(Switch::Lid) => {
                return Some(BackendEvent::Lid {
                    is_closed: event.switch_state() == SwitchState::On,
                });
            }
            Event::Keyboard(event) => (
                event.time(),
                InputEvent::Key {
                    code: event.key(),
                    is_pressed: event.key_state() == KeyState::Pressed,
                },
            ),
            Event::Pointer(event) => (event.time(), self.pointer(event)?),
            Event::Gesture(event) => (event.time(), InputEvent::Touchpad(gesture(event)?)),
            Event::Touch(event) => (event.time(), self.touch(event, screens)?),
            Event::Tablet(event) => (event.time(), self.pen(event, screens)?),
            _ => return None,
        };
        Some(BackendEvent::Upright(time, input))
    }

    /// A device ignores the settings that it lacks.
    fn add(&mut self, mut device: Device) {
        let pointer = &self.config.pointer;
        device.config_accel_set_speed(pointer.speed.0).ok();
        if device.config_tap_finger_count() > 0 {
            device.config_tap_set_enabled(pointer.tap_to_click).ok();
            device.config_scroll_set_natural_scroll_enabled(pointer.natural_scroll).ok();
        }
        let properties = std::fs::read_to_string(format!(
            "/sys/class/input/{}/device/properties",
            device.sysname()
        ));
        let properties =
            properties.ok().and_then(|text| u64::from_str_radix(text.trim(), 16).ok()).unwrap_or(0);
        let settings = self.config.device.get(device.name()).cloned().unwrap_or_default();
        let digitiser = Digitiser {
            is_direct: properties & INPUT_PROP_DIRECT != 0
                || device.has_capability(DeviceCapability::Touch),
            millimetres: device.size(),
            output: settings.output.or(device.output_name().map(str::to_owned)),
            calibration: settings.calibration,
        };
        self.all.insert(device, digitiser);
    }

    fn pen(&mut self, event: TabletToolEvent, screens: &[Screen]) -> Option<InputEvent> {
        let (device, tool) = (event.device(), event.tool());
        if let TabletToolEvent::Proximity(proximity) = &event {
            if proximity.proximity_state() == ProximityState::Out {
                return self.pen.take_if(|(pen, _)| *pen == device).map(|_| InputEvent::PenOut);
            }
            self.pen = None;
            self.last_pen =
                self.all.get(&device)?.view(screens).map(|view| (device.name().to_owned(), view));
        }
        let (_, pen) = Some(self.pen.get_or_insert((device.clone(), PenState::default())))
            .filter(|(pen, _)| *pen == device)?;
        match &event {
            TabletToolEvent::Tip(tip) => pen.is_touching = tip.tip_state() == TipState::Down,
            TabletToolEvent::Button(button) => {
                pen.buttons[usize::from(button.button() != BTN_STYLUS)] =
                    button.button_state() == ButtonState::Pressed;
            }
            _ => {}
        }
        pen.is_eraser = tool.tool_type() == Some(TabletToolType::Eraser);
        pen.pressure = if tool.has_pressure() { event.pressure() } else { PLAIN_PRESSURE };
        let share =
            [event.x_transformed(FINE), event.y_transformed(FINE)].map(|at| at / f64::from(FINE));
        let (at, tilt) = self.all.get(&device)?.place(
            share,
            [event.tilt_x(), event.tilt_y()],
            screens,
            self.mode?.screen(),
        );
        Some(InputEvent::Pen(at, PenState { tilt, ..*pen }))
    }

    fn touch(&self, event: TouchEvent, screens: &[Screen]) -> Option<InputEvent> {
        let (slot, x, y) = match &event {
            TouchEvent::Down(down) => {
                (down.seat_slot(), down.x_transformed(FINE), down.y_transformed(FINE))
            }
            TouchEvent::Motion(motion) => {
                (motion.seat_slot(), motion.x_transformed(FINE), motion.y_transformed(FINE))
            }
            TouchEvent::Up(up) => return Some(InputEvent::TouchUp(up.seat_slot())),
            TouchEvent::Cancel(_) => return Some(InputEvent::TouchCancel),
            _ => return None,
        };
        let share = [x, y].map(|at| at / f64::from(FINE));
        Some(InputEvent::Touch(
            slot,
            self.all.get(&event.device())?.place(share, [0.0; 2], screens, self.mode?.screen()).0,
        ))
    }

    fn pointer(&self, event: PointerEvent) -> Option<InputEvent> {
        fn travel(
            event: &impl PointerScrollEvent,
            value: impl Fn(Axis) -> f64,
        ) -> Option<InputEvent> {
            let [right, down] = [Axis::Horizontal, Axis::Vertical]
                .map(|axis| if event.has_axis(axis) { value(axis) } else { 0.0 });
            Some(InputEvent::Wheel(right, down))
        }
        let screen = self.mode?.screen();
        let (width, height) = (screen.width() as u32, screen.height() as u32);
        let (x, y) = match event {
            PointerEvent::Motion(motion) => {
                return Some(InputEvent::MouseBy {
                    by: (motion.dx(), motion.dy()),
                    unaccelerated: (motion.dx_unaccelerated(), motion.dy_unaccelerated()),
                });
            }
            PointerEvent::MotionAbsolute(motion) => {
                (motion.absolute_x_transformed(width), motion.absolute_y_transformed(height))
            }
            PointerEvent::Button(button) => {
                return Some(InputEvent::MouseButton {
                    button: button.button(),
                    is_pressed: button.button_state() == ButtonState::Pressed,
                });
            }
            PointerEvent::ScrollWheel(wheel) => {
                return travel(&wheel, |axis| wheel.scroll_value_v120(axis) / 120.0 * WHEEL_NOTCH);
            }
            PointerEvent::ScrollFinger(fingers) => {
                return travel(&fingers, |axis| fingers.scroll_value(axis) * FINGER_SCROLL);
            }
            PointerEvent::ScrollContinuous(stick) => {
                return travel(&stick, |axis| stick.scroll_value(axis));
            }
            _ => return None,
        };
        Some(InputEvent::Mouse(OutputPoint(
            x.clamp(0.0, f64::from(width - 1)),
            y.clamp(0.0, f64::from(height - 1)),
        )))
    }
}

fn gesture(event: GestureEvent) -> Option<TouchpadGesture> {
    use GestureEvent::{Hold, Pinch, Swipe};
    let fingers = event.finger_count() as u32;
    Some(match event {
        Swipe(GestureSwipeEvent::Begin(_)) => TouchpadGesture::SwipeBegin { fingers },
        Swipe(GestureSwipeEvent::Update(step)) => {
            TouchpadGesture::Swipe { by: (step.dx(), step.dy()) }
        }
        Swipe(GestureSwipeEvent::End(end)) => {
            TouchpadGesture::SwipeEnd { cancelled: end.cancelled() }
        }
        Pinch(GesturePinchEvent::Begin(_)) => TouchpadGesture::PinchBegin { fingers },
        Pinch(GesturePinchEvent::Update(step)) => TouchpadGesture::Pinch {
            by: (step.dx(), step.dy()),
            scale: step.scale(),
            rotation: step.angle_delta(),
        },
        Pinch(GesturePinchEvent::End(end)) => {
            TouchpadGesture::PinchEnd { cancelled: end.cancelled() }
        }
        Hold(GestureHoldEvent::Begin(_)) => TouchpadGesture::HoldBegin { fingers },
        Hold(GestureHoldEvent::End(end)) => TouchpadGesture::HoldEnd { cancelled: end.cancelled() },
        _ => return None,
    })
}
