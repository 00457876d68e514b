//! tablet-v2. Every pen appears to clients as one tablet, with a tip and an eraser.
//!
//! smithay's is not used because it does not tell which clients speak the protocol, and the pen
//! must be a pointer for the rest.

use quire_windows::{Phase, Pointer, Tool};
use smithay::reexports::wayland_protocols::wp::tablet::zv2::server::{
    zwp_tablet_manager_v2::{Request, ZwpTabletManagerV2},
    zwp_tablet_seat_v2::ZwpTabletSeatV2,
    zwp_tablet_tool_v2::{ButtonState, Capability, Type, ZwpTabletToolV2},
    zwp_tablet_v2::ZwpTabletV2,
};
use smithay::utils::Serial;
use wayland_server::protocol::wl_surface::WlSurface;
use wayland_server::{DataInit, DisplayHandle, Resource};

use super::Position;
use super::objects::{Audience, Object, Served, is_same_client};
use crate::input::BTN_STYLUS;
use crate::state::State;

const FULL_PRESSURE: f64 = 65535.0;

/// A tool as one client knows it.
struct Binding {
    tablet: ZwpTabletV2,
    tool: ZwpTabletToolV2,
    is_eraser: bool,
}

/// The pen's stay over one surface.
struct Visit {
    surface: WlSurface,
    tools: Vec<ZwpTabletToolV2>,
    is_down: bool,
    barrel: bool,
}

pub struct Tablet {
    bindings: Vec<Binding>,
    visit: Option<Visit>,
}

impl Tablet {
    pub(super) fn new(display: &DisplayHandle) -> Self {
        display.create_global::<State, ZwpTabletManagerV2, _>(1, Audience::Everyone);
        Self { bindings: Vec::new(), visit: None }
    }

    pub fn is_known_to(&self, surface: &WlSurface) -> bool {
        self.bindings.iter().any(|binding| is_same_client(&binding.tool, surface))
    }

    /// Sends one frame. `at` is in the surface's coordinates, and `serial` is that of a touch.
    pub fn report(
        &mut self,
        surface: &WlSurface,
        at: Position,
        phase: Phase,
        pen: &Pointer,
        serial: Serial,
    ) {
        if self.visit.as_ref().is_some_and(|visit| visit.surface != *surface) {
            self.leave(pen.time);
        }
        let visit = self.visit.get_or_insert_with(|| {
            let is_theirs = |binding: &&Binding| {
                is_same_client(&binding.tool, surface)
                    && binding.is_eraser == (pen.tool == Tool::Eraser)
            };
            let enter = |binding: &Binding| {
                binding.tool.proximity_in(serial.into(), &binding.tablet, surface);
                binding.tool.motion(at.x, at.y);
                binding.tool.frame(pen.time);
                binding.tool.clone()
            };
            let tools = self.bindings.iter().filter(is_theirs).map(enter).collect();
            Visit { surface: surface.clone(), tools, is_down: false, barrel: false }
        });
        let lifts = matches!(phase, Phase::Up | Phase::Cancel);
        for tool in &visit.tools {
            // The lift's own axes are left out: its pressure of zero would pinch the client's line.
            if !lifts {
                tool.motion(at.x, at.y);
                tool.pressure((pen.pressure * FULL_PRESSURE).round() as u32);
                tool.tilt(pen.tilt[0], -pen.tilt[1]);
            }
            if visit.barrel != pen.barrel {
                let state = if pen.barrel { ButtonState::Pressed } else { ButtonState::Released };
                tool.button(serial.into(), BTN_STYLUS, state);
                // GTK keeps only one press from each frame.
                tool.frame(pen.time);
            }
            if phase == Phase::Down {
                tool.down(serial.into());
            } else if lifts && visit.is_down {
                tool.up();
            }
            tool.frame(pen.time);
        }
        visit.is_down = (visit.is_down || phase == Phase::Down) && !lifts;
        visit.barrel = pen.barrel;
    }

    /// Lets go of whatever is pressed, and takes the pen out of range.
    pub fn leave(&mut self, time: u32) {
        let Some(visit) = self.visit.take() else { return };
        for tool in &visit.tools {
            if visit.barrel {
                let serial = smithay::utils::SERIAL_COUNTER.next_serial();
                tool.button(serial.into(), BTN_STYLUS, ButtonState::Released);
                tool.frame(time);
            }
            if visit.is_down {
                tool.up();
                tool.frame(time);
            }
            tool.proximity_out();
            tool.frame(time);
        }
    }

    fn introduce(&mut self, seat: &ZwpTabletSeatV2, display: &DisplayHandle) -> Option<()> {
        let client = seat.client()?;
        let tablet: ZwpTabletV2 = client.create_resource::<_, _, State>(display, 1, Served).ok()?;
        seat.tablet_added(&tablet);
        tablet.name("Quire".to_owned());
        tablet.done();
        for kind in [Type::Pen, Type::Eraser] {
            let tool: ZwpTabletToolV2 =
                client.create_resource::<_, _, State>(display, 1, Served).ok()?;
            seat.tool_added(&tool);
            tool._type(kind);
            tool.hardware_serial(0, 1);
            tool.capability(Capability::Pressure);
            tool.capability(Capability::Tilt);
            tool.done();
            self.bindings.push(Binding {
                tablet: tablet.clone(),
                tool,
                is_eraser: kind == Type::Eraser,
            });
        }
        Some(())
    }
}

impl Object for ZwpTabletManagerV2 {
    fn hear(&self, state: &mut State, request: Request, init: &mut DataInit<State>) {
        if let Request::GetTabletSeat { tablet_seat, .. } = request {
            state.globals.tablet.introduce(&init.init(tablet_seat, Served), &state.clients.display);
        }
    }
}

impl Object for ZwpTabletSeatV2 {}

impl Object for ZwpTabletV2 {
    fn end(&self, state: &mut State) {
        state.globals.tablet.bindings.retain(|binding| binding.tablet != *self);
    }
}

impl Object for ZwpTabletToolV2 {
    fn end(&self, state: &mut State) {
        state.globals.tablet.bindings.retain(|binding| binding.tool != *self);
    }
}
