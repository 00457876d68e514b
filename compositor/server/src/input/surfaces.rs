//! Pen, mouse and touch for ordinary clients: tablet-v2, `wl_pointer` and `wl_touch`.

use quire_windows::{Device, Phase, Pointer, Tool, WindowId};
use smithay::backend::input::{
    Axis, ButtonState, TabletToolCapabilities, TabletToolDescriptor, TabletToolType,
};
use smithay::input::pointer::{AxisFrame, ButtonEvent, MotionEvent};
use smithay::input::touch;
use smithay::utils::{Logical, Point, SERIAL_COUNTER};
use smithay::wayland::tablet_manager::{
    TabletDescriptor, TabletHandle, TabletSeatTrait, TabletToolHandle,
};
use wayland_server::protocol::wl_surface::WlSurface;

use crate::state::State;

/// Measured from the top left of the leaf.
type Location = Point<f64, Logical>;
type Focus = Option<(WlSurface, Location)>;

/// Every pen appears to clients as one tablet, with a tip and an eraser.
#[derive(Default)]
pub(super) struct Tablet {
    handle: TabletHandle,
    tip: TabletToolHandle,
    eraser: TabletToolHandle,
    /// The surface that keeps the pen until it lifts.
    pressed: Focus,
    barrel: bool,
}

fn button_state(is_pressed: bool) -> ButtonState {
    if is_pressed { ButtonState::Pressed } else { ButtonState::Released }
}

impl State {
    pub fn add_tablet(&mut self) {
        let (seat, display) = (self.globals.seat.tablet_seat(), self.clients.display.clone());
        let tablet = TabletDescriptor { name: "Quire".to_owned(), usb_id: None, syspath: None };
        let handle = seat.add_tablet::<Self>(&display, &tablet);
        let [tip, eraser] = [TabletToolType::Pen, TabletToolType::Eraser].map(|tool_type| {
            let capabilities = TabletToolCapabilities::PRESSURE | TabletToolCapabilities::TILT;
            seat.add_tool(
                self,
                &display,
                &TabletToolDescriptor {
                    tool_type,
                    hardware_serial: 1,
                    hardware_id_wacom: 0,
                    capabilities,
                },
            )
        });
        self.input.tablet = Tablet { handle, tip, eraser, ..Tablet::default() };
    }

    pub(super) fn point_at_surface(&mut self, leaf: WindowId, phase: Phase, pointer: &Pointer) {
        let location = Location::from((pointer.position.x, -pointer.position.y));
        let main = self.programs.surface(leaf).filter(|_| phase != Phase::Leave);
        let focus = main.and_then(|main| crate::wayland::surface_at(main, location));
        match pointer.device {
            Device::Pen => self.input.tablet.send(phase, pointer, location, focus),
            Device::Mouse => self.send_mouse(phase, pointer.time, location, focus),
            Device::Touch(slot) => self.send_touch(phase, pointer.time, slot, location, focus),
        }
    }

    pub(super) fn scroll_surface(&mut self, time: u32, right: f64, down: f64) {
        let Some(mouse) = self.globals.seat.get_pointer() else { return };
        mouse.axis(
            self,
            AxisFrame::new(time).value(Axis::Horizontal, right).value(Axis::Vertical, down),
        );
        mouse.frame(self);
    }

    fn send_mouse(&mut self, phase: Phase, time: u32, location: Location, focus: Focus) {
        let (Some(mouse), serial) = (self.globals.seat.get_pointer(), SERIAL_COUNTER.next_serial())
        else {
            return;
        };
        mouse.motion(self, focus, &MotionEvent { location, serial, time });
        if matches!(phase, Phase::Down | Phase::Up | Phase::Cancel) {
            let (button, state) = (self.input.mouse.button, button_state(phase == Phase::Down));
            mouse.button(
                self,
                &ButtonEvent { serial: SERIAL_COUNTER.next_serial(), time, button, state },
            );
        }
        mouse.frame(self);
    }

    fn send_touch(&mut self, phase: Phase, time: u32, slot: u32, location: Location, focus: Focus) {
        let (Some(screen), serial) = (self.globals.seat.get_touch(), SERIAL_COUNTER.next_serial())
        else {
            return;
        };
        let slot = Some(slot).into();
        match phase {
            Phase::Down => {
                screen.down(self, focus, &touch::DownEvent { slot, location, serial, time })
            }
            Phase::Move => screen.motion(self, focus, &touch::MotionEvent { slot, location, time }),
            Phase::Up => screen.up(self, &touch::UpEvent { slot, serial, time }),
            _ => {
                // smithay cancels only the touches that have moved since its last frame.
                screen.motion(self, focus, &touch::MotionEvent { slot, location, time });
                return screen.cancel(self);
            }
        }
        screen.frame(self);
    }
}

impl Tablet {
    fn send(&mut self, phase: Phase, pointer: &Pointer, location: Location, under: Focus) {
        let (tool, time) =
            (if pointer.tool == Tool::Eraser { &self.eraser } else { &self.tip }, pointer.time);
        let focus = self.pressed.clone().or(under);
        let barrel = pointer.barrel && phase != Phase::Leave;
        // The lift's own axes are left out: its pressure of zero would pinch the client's line.
        if matches!(phase, Phase::Enter | Phase::Down | Phase::Move) {
            // smithay leaves the axes out of the motion that brings a tool into proximity.
            if matches!(phase, Phase::Enter | Phase::Down) {
                tool.motion(
                    location,
                    focus.clone(),
                    &self.handle,
                    SERIAL_COUNTER.next_serial(),
                    time,
                );
            }
            tool.pressure(pointer.pressure);
            tool.tilt((pointer.tilt[0], -pointer.tilt[1]));
            tool.motion(location, focus.clone(), &self.handle, SERIAL_COUNTER.next_serial(), time);
        }
        if std::mem::replace(&mut self.barrel, barrel) != barrel {
            tool.button(
                super::BTN_STYLUS,
                button_state(barrel),
                SERIAL_COUNTER.next_serial(),
                time,
            );
        }
        match phase {
            Phase::Down => {
                self.pressed = focus;
                tool.tip_down(SERIAL_COUNTER.next_serial(), time);
            }
            Phase::Up | Phase::Cancel => {
                self.pressed = None;
                tool.tip_up(time);
            }
            Phase::Leave => tool.proximity_out(time),
            _ => {}
        }
    }
}
