//! Pen, mouse and touch for ordinary clients.
//!
//! The pen is a tablet tool for those that speak tablet-v2, and shares `wl_pointer` with the mouse
//! for the rest.

mod carrying;
mod drops;
mod mouse;
mod pointer;
mod touch;
mod touchpad;

use std::collections::HashMap;

use quire_windows::{Device, Phase, Pointer, WindowId};
use smithay::input::pointer::CursorImageStatus;
use smithay::utils::{SERIAL_COUNTER, Serial};
pub use touchpad::TouchpadGesture;
use wayland_server::Client;

use super::{LEFT_BUTTON, RIGHT_BUTTON};
use crate::state::State;
use crate::wayland::{Hit, Position};

/// A contact that began on a leaf.
struct Contact {
    /// What it landed on.
    hit: Option<Hit>,
    serial: Serial,
    at: Position,
}

#[derive(Default)]
pub struct Surfaces {
    pub last_pressed: Option<Client>,
    /// What the client under the pointer wants it to look like.
    pub cursor: Option<CursorImageStatus>,
    pub drag: Option<carrying::Drag>,
    carry: Option<carrying::Carry>,
    outgoing: drops::Outgoing,
    contacts: HashMap<Device, Contact>,
    pointer: pointer::Sharing,
    mouse: mouse::Following,
}

impl State {
    /// Prepares for the router to be told of a device.
    pub(super) fn aim(&mut self, pointer: &Pointer, is_touching: bool) {
        let is_taken = self.aim_at_canopy(self.on_screen(self.tree.root(), pointer));
        if is_touching && !is_taken && self.input.surfaces.contacts.is_empty() {
            self.note_press(None, None);
        }
    }

    pub(super) fn point_at_surface(&mut self, leaf: WindowId, phase: Phase, pointer: &Pointer) {
        let (device, at) = (pointer.device, self.on_screen(leaf, pointer));
        let is_dragging =
            self.input.surfaces.drag.as_ref().is_some_and(|drag| drag.device == device);
        let is_over = !matches!(phase, Phase::Leave | Phase::Cancel);
        let reached = match is_dragging {
            true => self.tree.reachable_at(self.tree.screen_origin(leaf) + pointer.position),
            false => Some(leaf),
        };
        let under = reached.filter(|_| is_over).and_then(|leaf| self.programs.hit(Some(leaf), at));
        let serial = SERIAL_COUNTER.next_serial();
        if phase == Phase::Down {
            self.input.surfaces.contacts.insert(device, Contact { hit: under.clone(), serial, at });
            self.note_press(Some(leaf), under.as_ref().map(|hit| &hit.surface));
        }
        self.input.surfaces.contacts.entry(device).and_modify(|contact| contact.at = at);

        let source = self.input.surfaces.drag.as_ref().and_then(|drag| drag.source.clone());
        if let Some(source) =
            source.filter(|_| is_dragging && phase == Phase::Up && under.is_none())
        {
            self.take_from_program(&source, leaf, self.tree.screen_origin(leaf) + pointer.position);
        }

        let report = Report { device, phase, at, under, serial, time: pointer.time };
        match device {
            _ if self.carry_window(&report) => {}
            Device::Touch(slot) => self.send_touch(slot, report),
            Device::Mouse => self.send_pointer(report, self.input.mouse.button),
            Device::Pen => self.send_pen(report, pointer, is_dragging),
        }
        if matches!(phase, Phase::Up | Phase::Cancel) {
            self.input.surfaces.contacts.remove(&device);
        }
    }

    fn send_pen(&mut self, mut report: Report, pen: &Pointer, is_dragging: bool) {
        if report.phase == Phase::Move && self.input.surfaces.contacts.contains_key(&Device::Pen) {
            self.screen.stats.note_pen_in_program();
        }
        // The surface that the pen lands on keeps it until it lifts.
        let contact = self.input.surfaces.contacts.get(&Device::Pen);
        let hit = contact.map_or(&report.under, |contact| &contact.hit).as_ref();
        let tablet = &mut self.globals.tablet;
        match hit.filter(|hit| tablet.is_known_to(&hit.surface) && !is_dragging) {
            Some(hit) => {
                tablet.report(
                    &hit.surface,
                    report.at - hit.origin,
                    report.phase,
                    pen,
                    report.serial,
                );
                // Pressed over nothing, the pointer lets smithay accept this touch as a drag's start.
                report.under = None;
            }
            None => tablet.leave(pen.time),
        }
        self.send_pointer(report, if pen.barrel { RIGHT_BUTTON } else { LEFT_BUTTON });
    }

    /// The pointer's position is from the origin of `window`.
    fn on_screen(&self, window: WindowId, pointer: &Pointer) -> Position {
        let at = self.tree.screen_origin(window) + pointer.position;
        (at.x, self.screen.mode().logical_size().1 as f64 - at.y).into()
    }
}

/// One step of a device, on the screen.
struct Report {
    device: Device,
    phase: Phase,
    at: Position,
    under: Option<Hit>,
    serial: Serial,
    time: u32,
}
