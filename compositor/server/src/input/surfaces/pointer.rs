//! `wl_pointer`, which belongs to whichever of the mouse and the pen moved last, or is pressed.

use quire_windows::{Device, Phase};
use smithay::backend::input::{Axis, AxisSource, ButtonState};
use smithay::input::pointer::{AxisFrame, ButtonEvent, MotionEvent};
use smithay::utils::SERIAL_COUNTER;
use wayland_server::protocol::wl_surface::WlSurface;

use super::Report;
use crate::backend::WHEEL_NOTCH;
use crate::input::now;
use crate::state::State;
use crate::wayland::{Hit, Position, root_of};

/// What Wayland clients take for one notch of a wheel.
const NOTCH_DISTANCE: f64 = 15.0;

#[derive(Default)]
pub(super) struct Sharing {
    pub device: Option<Device>,
    button: Option<u32>,
    /// Where it was last said to be, and over what.
    pub last: (Position, Option<Hit>),
}

impl State {
    pub(super) fn send_pointer(&mut self, report: Report, button: u32) {
        let Report { device, phase, at, under, serial, time } = report;
        let (surfaces, Some(pointer)) = (&mut self.input.surfaces, self.globals.seat.get_pointer())
        else {
            return;
        };
        let sharing = &mut surfaces.pointer;
        if sharing.device != Some(device) && (sharing.button.is_some() || phase == Phase::Leave) {
            return;
        }
        sharing.device = Some(device);
        let has_moved =
            std::mem::replace(&mut sharing.last, (at, under.clone())) != (at, under.clone());
        let click = match phase {
            Phase::Down => Some((*sharing.button.insert(button), ButtonState::Pressed)),
            Phase::Up | Phase::Cancel => {
                sharing.button.take().map(|button| (button, ButtonState::Released))
            }
            _ => None,
        };
        // A press that opens a menu may be dragged to one of its items.
        let is_let_loose = has_moved
            && pointer.is_grabbed()
            && surfaces.drag.is_none()
            && self.programs.has_open_menu();
        if is_let_loose {
            pointer.unset_grab(self, SERIAL_COUNTER.next_serial(), time);
        }
        let travel = |state: &mut Self| {
            let motion = MotionEvent { location: at, serial: SERIAL_COUNTER.next_serial(), time };
            pointer.motion(state, under.clone().map(|hit| (hit.surface, hit.origin)), &motion);
        };
        if has_moved {
            travel(self);
        }
        if let Some((button, state)) = click {
            pointer.button(self, &ButtonEvent { serial, time, button, state });
        }
        if has_moved || click.is_some() {
            pointer.frame(self);
        }
        // smithay leaves it with the surface that was pressed until it next moves.
        if !pointer.is_grabbed()
            && pointer.current_focus().as_ref() != under.as_ref().map(|hit| &hit.surface)
        {
            travel(self);
            pointer.frame(self);
        }
    }

    /// Takes the pointer from its surface, which hears nothing of the button's release.
    pub(super) fn withdraw_pointer(&mut self, device: Device, at: Position, time: u32) {
        for phase in [Phase::Move, Phase::Up] {
            let serial = SERIAL_COUNTER.next_serial();
            self.send_pointer(Report { device, phase, at, under: None, serial, time }, 0);
            self.globals
                .seat
                .get_pointer()
                .inspect(|pointer| pointer.unset_grab(self, serial, time));
        }
    }

    /// Says that the pointer has left a window that is going, while its surface can still be named.
    pub fn take_pointer_from(&mut self, root: &WlSurface) {
        let (sharing, serial) = (&self.input.surfaces.pointer, SERIAL_COUNTER.next_serial());
        if let (Some(device), (at, Some(hit))) = (sharing.device, &sharing.last)
            && root_of(&hit.surface) == *root
        {
            self.send_pointer(
                Report { device, phase: Phase::Move, at: *at, under: None, serial, time: now() },
                0,
            );
        }
    }

    /// The distances are in logical pixels, as our own windows would scroll.
    pub(in crate::input) fn scroll_surface(&mut self, time: u32, right: f64, down: f64) {
        let Some(pointer) = self.globals.seat.get_pointer() else { return };
        let is_wheel = [right, down].iter().all(|travel| travel % WHEEL_NOTCH == 0.0);
        let mut frame = AxisFrame::new(time).source(if is_wheel {
            AxisSource::Wheel
        } else {
            AxisSource::Continuous
        });
        for (axis, travel) in [(Axis::Horizontal, right), (Axis::Vertical, down)] {
            let notches = travel / WHEEL_NOTCH;
            frame = frame.value(axis, notches * NOTCH_DISTANCE);
            if is_wheel {
                frame = frame.v120(axis, notches as i32 * 120);
            }
        }
        pointer.axis(self, frame);
        pointer.frame(self);
    }
}
