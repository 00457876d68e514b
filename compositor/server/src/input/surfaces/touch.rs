//! `wl_touch`.

use quire_windows::{Device, Phase};
use smithay::input::touch::{DownEvent, MotionEvent, UpEvent};
use smithay::utils::SERIAL_COUNTER;
use wayland_server::protocol::wl_surface::WlSurface;

use super::{Contact, Report};
use crate::state::State;

impl State {
    pub(super) fn send_touch(&mut self, slot: u32, report: Report) {
        let Some(screen) = self.globals.seat.get_touch() else { return };
        let Report { phase, at: location, under, serial, time, .. } = report;
        let (slot, focus) = (Some(slot).into(), under.map(|hit| (hit.surface, hit.origin)));
        match phase {
            Phase::Down => {
                // smithay would give every finger to the surface of the first.
                if self.input.surfaces.drag.is_none() {
                    screen.unset_grab(self);
                }
                screen.down(self, focus, &DownEvent { slot, location, serial, time })
            }
            Phase::Move => screen.motion(self, focus, &MotionEvent { slot, location, time }),
            Phase::Up => screen.up(self, &UpEvent { slot, serial, time }),
            _ => {
                // smithay cancels only the touches that have moved since its last frame.
                screen.motion(self, focus, &MotionEvent { slot, location, time });
                return screen.cancel(self);
            }
        }
        screen.frame(self);
    }

    /// A client counts its touches, and so must hear the end of those on a surface that it destroys.
    pub fn lift_fingers_from(&mut self, surface: &WlSurface) {
        let is_on_it = |device: &Device, contact: &mut Contact| {
            matches!(device, Device::Touch(_))
                && contact.hit.as_ref().is_some_and(|hit| hit.surface == *surface)
        };
        let lifted: Vec<_> = self.input.surfaces.contacts.extract_if(is_on_it).collect();
        for (device, Contact { at, .. }) in lifted {
            let (serial, time) = (SERIAL_COUNTER.next_serial(), crate::input::now());
            if let Device::Touch(slot) = device {
                self.send_touch(
                    slot,
                    Report { device, phase: Phase::Up, at, under: None, serial, time },
                );
            }
        }
    }
}
